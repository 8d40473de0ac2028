//! PLS, MPLS and GPLS.

use std::ops::ControlFlow;

use proptest::prelude::*;

use super::cases::*;
use crate::{
    Archive, Error, Generator, Gpls, Mpls, Permutation, Pls, Problem, Progress, Random, Run,
    Solver, StopReason, Swap,
};

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn small_problems_agree_with_brute_force(case in cases(1..=5usize, 1..=3), strategy in 0..3usize) {
        let (integers, decimals) = (case.integers(), case.decimals());
        let mpls = Mpls::new().improvement(STRATEGIES[strategy]).max_restarts(1500);
        let run = || Run::new().seed(case.seed);
        let front = mpls.run(&integers, run()).unwrap().front;
        prop_assert_eq!(case.costs_of(&front), case.brute_force(&integers));
        let front = Gpls::from(mpls).q_range(2..=5).run(&decimals, run()).unwrap().front;
        prop_assert_eq!(case.costs_of(&front), case.brute_force(&decimals));
    }

    #[test]
    fn a_budget_is_overshot_by_less_than_a_neighbourhood(
        case in cases(5..30usize, 1..=3), budget in 1..20_000u64, strategy in 0..3usize, deactivation: bool,
    ) {
        let qap = Case { pins: 0, ..case.clone() }.integers();
        let mpls = Mpls::new().improvement(STRATEGIES[strategy]).deactivation(deactivation);
        let outcome = Gpls::from(mpls).initial_restarts(1).run(&qap, Run::new().max_swaps(budget).seed(1)).unwrap();
        let slack = (Swap::count(qap.size()) + qap.size()) as u64;
        prop_assert!((budget..budget + slack).contains(&outcome.swaps));
        prop_assert_eq!(outcome.stop_reason, StopReason::MaxSwaps);
        case.assert_valid(&qap, &outcome.front);

        let samples = &outcome.history.samples;
        prop_assert!(samples.windows(2).all(|pair| pair[0].swaps < pair[1].swaps));
        prop_assert!(samples.windows(2).all(|pair| pair[0].hypervolume <= pair[1].hypervolume * (1.0 + 1e-12)));
        let last = samples.last().unwrap();
        prop_assert_eq!((last.swaps, last.front_size), (outcome.swaps, outcome.front.len()));
    }

    #[test]
    fn no_search_ends_worse_than_its_start(case in cases(2..25usize, 1..=3), budget in 1..3000u64) {
        let qap = case.decimals();
        let start = Gpls::new().run(&qap, Run::new().max_swaps(5000).seed(1)).unwrap().front;
        let run = || Run::new().max_swaps(budget).seed(2).initial(start.iter().map(|(_, layout)| layout));
        let outcomes = [Pls::new().run(&qap, run()), Gpls::new().run(&qap, run()), Solver::new().run(&qap, run())];
        for outcome in outcomes {
            prop_assert!(covers_all(&case.costs_of(&outcome.unwrap().front), &case.costs_of(&start)));
        }
    }

    /// Deactivation is a view of the archive, and its size is counted without building it.
    #[test]
    fn the_mean_local_size_is_that_of_the_local_archives(case in cases(4..9usize, 1..=3), deactivation: bool) {
        let mpls = Mpls::new().deactivation(deactivation).max_restarts(20).keep_local_fronts(20);
        let outcome = Gpls::from(mpls).initial_restarts(2).run(&case.integers(), Run::new().seed(1)).unwrap();
        let sizes = outcome.local_fronts.iter().map(|front| front.len() as f64);
        prop_assert_eq!(outcome.mean_local_size, sizes.sum::<f64>() / outcome.restarts as f64);
        let all = outcome.local_fronts.iter().flat_map(|front| case.costs_of(front));
        prop_assert_eq!(nondominated(all), case.costs_of(&outcome.front));
    }

    #[test]
    fn a_deactivated_search_begins_with_what_deactivate_copies(case in bare_cases(4..=9, 1..=3)) {
        let (qap, random) = (case.integers(), &mut Random::new(case.seed));
        let mut draw = || Permutation::shuffled(case.locations, random);
        let (start, others) = (draw(), [(); 30].map(|()| draw()));
        let mut archive = Archive::new(case.locations, case.objectives).unwrap();
        archive.offer_all(&qap, &others, true, &endless_clock());
        let costs = qap.evaluate(&start.to_vec()).unwrap();
        let kept: Vec<_> = archive.deactivate(&costs, &start).unwrap().costs().map(<[_]>::to_vec).collect();

        let (best, order) = (STRATEGIES[0], crate::Order::Random(0));
        let (found, _) = best.apply(&qap, &start.to_vec(), &kept.concat(), order).unwrap();
        let one_step = Run::new().initial([start.to_vec()]).max_swaps(1);
        let pls = Pls::new().improvement(best).against(others.iter().map(Permutation::to_vec));
        let expected = nondominated(kept.into_iter().chain(points(&found)));
        prop_assert_eq!(points(&pls.run(&qap, one_step).unwrap().front), expected);
    }
}

#[test]
fn an_observer_sees_progress_and_can_stop_a_search() {
    let qap = Generator::new(30).uniform(1).unwrap();
    let mut seen = Vec::new();
    let mut observer = |progress: &Progress| {
        seen.push(progress.swaps);
        if seen.len() == 3 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let outcome =
        Gpls::new().run(&qap, Run::new().time_limit(600.0).observer(&mut observer)).unwrap();
    assert_eq!(outcome.stop_reason, StopReason::Observer);
    assert!(seen.len() == 3 && seen.is_sorted());
}

#[test]
fn options_out_of_range_are_refused_by_name() {
    let qap = Generator::new(8).uniform(1).unwrap();
    let refusals = [
        (Gpls::new().alpha(f64::NAN).run(&qap, Run::new()), "alpha"),
        (Gpls::new().q_range(1..=4).run(&qap, Run::new()), "q_range"),
        (Mpls::new().max_restarts(0).run(&qap, Run::new()), "max_restarts"),
        (Pls::new().run(&qap, Run::new().time_limit(-1.0)), "time_limit"),
        (Pls::new().run(&qap, Run::new().max_swaps(0)), "max_swaps"),
        (Pls::new().run(&qap, Run::new().initial([[0, 1]])), "initial"),
        (Solver::new().threads(0).run(&qap, Run::new()), "threads"),
        (Solver::new().max_front(1).run(&qap, Run::new()), "max_front"),
    ];
    for (outcome, name) in refusals {
        assert!(matches!(outcome, Err(Error::Argument { name: found, .. }) if found == name));
    }
}

#[test]
fn an_error_says_which_layout_is_at_fault() {
    let (qap, starts) = (Generator::new(2).uniform(1).unwrap(), [[0, 1], [1, 1]]);
    let error = Pls::new().run(&qap, Run::new().initial(starts)).unwrap_err();
    assert!(matches!(error, Error::Argument { name: "initial", position: Some(1), .. }));
}

/// Has costs only where entry 0 is at one of the first so many positions.
struct Patchy(usize);

impl Problem for Patchy {
    type Cost = f64;
    fn size(&self) -> usize {
        10
    }
    fn objectives(&self) -> usize {
        2
    }
    fn costs(&self, permutation: &Permutation, costs: &mut [f64]) {
        let place = permutation.inverse().at(0);
        costs.copy_from_slice(&[
            place as f64,
            if place < self.0 { -(place as f64) } else { f64::NAN },
        ]);
    }
}

#[test]
fn costs_that_are_not_finite_never_reach_a_front() {
    let run = || Run::new().max_swaps(50_000).seed(1);
    for outcome in [Gpls::new().run(&Patchy(4), run()), Solver::new().run(&Patchy(4), run())] {
        assert_eq!(
            outcome.unwrap().front.objectives(),
            [0.0, 0.0, 1.0, -1.0, 2.0, -2.0, 3.0, -3.0]
        );
    }
    for outcome in [Gpls::new().run(&Patchy(0), run()), Solver::new().run(&Patchy(0), run())] {
        assert!(outcome.unwrap_err().to_string().contains("NaN"));
    }
}
