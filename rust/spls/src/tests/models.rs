//! Models with their own moves, with rules, and with evaluations that fail.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use proptest::prelude::*;

use super::cases::*;
use crate::model::{Centre, Evaluation, Failure, Model, MoveOrder, Moves, Swaps, Violation};
use crate::{Error, Generator, Gpls, Mpls, Outcome, Permutation, Pls, Qap, Random, Result, Run};
use crate::{Solver, StopReason};

/// A QAP that is searched by moving one entry elsewhere.
struct Shifted {
    qap: Qap,
    /// The rule is that the first so many facilities' locations rise.
    rising: usize,
    calls: AtomicU64,
    failing_call: Option<(u64, fn() -> Failure)>,
}

impl Shifted {
    fn new(size: usize, rising: usize) -> Self {
        let qap = Generator::new(size).uniform(size as u64).unwrap();
        Self { qap, rising, calls: AtomicU64::new(0), failing_call: None }
    }

    fn descents(&self, layout: &[usize]) -> usize {
        layout[..self.rising].windows(2).filter(|pair| pair[0] > pair[1]).count()
    }

    fn assert_lawful_and_exact(&self, outcome: &Outcome) {
        for (objectives, layout) in outcome.front.iter() {
            assert_eq!(objectives, self.qap.evaluate(layout).unwrap());
            assert_eq!(self.descents(layout), 0);
        }
    }
}

impl Model for Shifted {
    type Cost = i64;
    type Moves<'m> = &'m Self;

    fn size(&self) -> usize {
        self.qap.facilities()
    }
    fn objectives(&self) -> usize {
        2
    }
    fn moves(&self) -> &Self {
        self
    }
    fn evaluate(&self, solution: &Permutation, costs: &mut [i64]) -> Evaluation {
        let call = self.calls.fetch_add(1, Relaxed);
        if let Some((_, failure)) = self.failing_call.filter(|&(failing, _)| failing == call) {
            // These would beat every true solution, if they were kept.
            costs.fill(-1);
            return Err(failure());
        }
        costs.copy_from_slice(&self.qap.evaluate(&solution.to_vec())?);
        Ok(Violation::new(self.descents(&solution.to_vec()) as f64))
    }
}

impl Moves<i64> for &Shifted {
    type Move = (usize, usize);

    fn count(&self) -> usize {
        self.size().pow(2)
    }
    fn nth(&self, _: &Permutation, number: usize) -> Option<Self::Move> {
        Some((number / self.size(), number % self.size())).filter(|(from, to)| from != to)
    }
    fn apply(&self, (from, to): Self::Move, solution: &mut Permutation) {
        solution.shift(from, to);
    }
    fn evaluate(&mut self, centre: Centre<i64>, step: Self::Move, costs: &mut [i64]) -> Evaluation {
        let mut neighbour = centre.solution.clone();
        self.apply(step, &mut neighbour);
        Model::evaluate(*self, &neighbour, costs)
    }
}

const SEARCHES: [fn(&Shifted, Run) -> Result<Outcome>; 4] = [
    |model, run| Solver::new().threads(1).run(model, run),
    |model, run| Gpls::new().run(model, run),
    |model, run| Mpls::new().improvement(STRATEGIES[0]).run(model, run),
    |model, run| Mpls::new().improvement(STRATEGIES[2]).run(model, run),
];

fn run<'a>(swaps: u64) -> Run<'a> {
    Run::new().max_swaps(swaps).seed(1)
}

#[test]
fn every_search_finds_the_lawful_front() {
    let model = Shifted::new(6, 3);
    let every = (0..6usize.pow(6)).map(|k| (0..6).map(|at| k / 6usize.pow(at) % 6).collect());
    let lawful = every.filter(|layout: &Vec<_>| model.descents(layout) == 0);
    let exact = nondominated(lawful.filter_map(|layout| model.qap.evaluate(&layout).ok()));
    for search in SEARCHES {
        assert_eq!(points(&search(&model, run(50_000)).unwrap().front), exact);
    }
}

/// One random solution in 40,320 is lawful.
#[test]
fn tight_rules_are_met_on_any_number_of_threads() {
    let model = Shifted::new(18, 8);
    for search in SEARCHES {
        model.assert_lawful_and_exact(&search(&model, run(20_000)).unwrap());
    }
    let solve = |threads| Solver::new().threads(threads).run(&model, run(60_000)).unwrap().front;
    assert_eq!(solve(1), solve(3));
}

/// Gives no costs for an unlawful solution, has true deltas, and shows layouts of many lengths.
struct Terse(Shifted);

impl Model for Terse {
    type Cost = i64;
    type Moves<'m> = Swaps<'m, Self>;

    fn size(&self) -> usize {
        self.0.size()
    }
    fn objectives(&self) -> usize {
        2
    }
    fn evaluate(&self, solution: &Permutation, costs: &mut [i64]) -> Evaluation {
        match self.0.descents(&solution.to_vec()) {
            0 => Model::evaluate(&self.0, solution, costs),
            descents => Ok(Violation::new(descents as f64)),
        }
    }
    fn moves(&self) -> Swaps<'_, Self> {
        Swaps::new(self).delta(|Self(model), centre, swap, costs| {
            let (layout, (i, j)) = (centre.solution.to_vec(), swap.positions());
            let delta = model.qap.delta(&layout, i, j)?;
            (0..2).for_each(|k| costs[k] = centre.costs[k] + delta[k]);
            Ok(Violation::new(model.descents(&swapped(&layout, (i, j))) as f64))
        })
    }
    fn to_layout(&self, solution: &Permutation) -> Vec<usize> {
        solution.iter().chain(0..solution.at(9)).collect()
    }
}

#[test]
fn costs_that_an_unlawful_solution_lacks_never_reach_a_front() {
    let model = Terse(Shifted::new(10, 4));
    let outcomes = [Solver::new().run(&model, run(30_000)), Gpls::new().run(&model, run(30_000))];
    for outcome in outcomes {
        for (objectives, layout) in outcome.unwrap().front.iter() {
            assert_eq!(objectives, model.0.qap.evaluate(&layout[..10]).unwrap());
            assert_eq!(layout.len(), 10 + layout[9]);
        }
    }
}

#[test]
fn an_unlawful_warm_start_is_repaired() {
    let model = Shifted::new(9, 4);
    let start = run(10_000).initial([[8, 7, 6, 5, 4, 3, 2, 1, 0]]);
    model.assert_lawful_and_exact(&Pls::new().run(&model, start).unwrap());
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn a_failure_ends_the_run_at_once(call in 0..3000u64, search in 0..4usize, interrupt: bool) {
        let failure = if interrupt { Failure::interrupt } else { || Failure::new("no such part") };
        let model = Shifted { failing_call: Some((call, failure)), ..Shifted::new(10, 2) };
        match SEARCHES[search](&model, run(10_000)) {
            Ok(outcome) => {
                prop_assert!(interrupt && outcome.stop_reason == StopReason::Interrupted);
                model.assert_lawful_and_exact(&outcome);
            }
            // An interrupt is an error only before there is a front.
            Err(Error::Evaluation { source }) if interrupt => prop_assert!(call < 200, "{source}"),
            Err(error) => prop_assert_eq!(error.to_string(), "an evaluation failed: no such part"),
        }
        prop_assert_eq!(model.calls.load(Relaxed), call + 1);
    }

    #[test]
    fn a_failure_leaves_no_trace_in_a_checkpoint(size in 5..10usize, call in 0..100u64, scale in 0..3u32) {
        let folder = tempfile::tempdir().unwrap();
        let saving = Solver::new().threads(1).checkpoint(folder.path().join("state"));
        let call = if size > 6 { call * 7u64.pow(scale) } else { call };
        let failing = Shifted { failing_call: Some((call, || Failure::new("no"))), ..Shifted::new(size, 2) };
        prop_assert!(saving.run(&failing, run(8000)).is_err());
        let sound = Shifted::new(size, 2);
        let (resumed, whole) = (saving.run(&sound, run(8000)).unwrap(), SEARCHES[0](&sound, run(8000)).unwrap());
        prop_assert_eq!((resumed.front, resumed.stop_reason), (whole.front, whole.stop_reason));
    }

    #[test]
    fn an_order_holds_every_move_once(count in 0..3000usize, seed: u64) {
        let mut order = MoveOrder::new(count);
        order.shuffle(&mut Random::new(seed));
        let batches = (0..order.len()).step_by(crate::model::BATCH);
        let numbers = batches.flat_map(|first| order.numbers_from(first)).take(order.len());
        let mut numbers: Vec<usize> = numbers.map(|n| n as usize).filter(|&n| n < count).collect();
        numbers.sort_unstable();
        prop_assert_eq!(numbers, (0..count).collect::<Vec<_>>());
    }
}

#[test]
fn a_checkpoint_of_other_rules_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let saving = Solver::new().checkpoint(folder.path().join("state"));
    saving.run(&Shifted::new(10, 0), run(5000)).unwrap();
    let refusal = saving.run(&Shifted::new(10, 6), run(9000)).unwrap_err();
    assert!(matches!(refusal, Error::File { .. }), "{refusal}");
}
