//! A program that was written against the first release, and must keep compiling.
//!
//! `scripts/semver` checks that every name is still there, but it cannot see changed types.

use std::ops::ControlFlow;
use std::time::Instant;

use spls::*;

/// Names of the program's own, which `use spls::*` must not make ambiguous.
mod own {
    pub trait Model {}
    pub struct Moves;
    impl Model for Moves {}
}
use own::*;

/// Overrides every method.
struct Line;

impl Problem for Line {
    type Cost = f64;
    fn size(&self) -> usize {
        3
    }
    fn objectives(&self) -> usize {
        1
    }
    fn costs(&self, permutation: &Permutation, costs: &mut [f64]) {
        costs[0] = permutation.to_vec()[0] as f64;
    }
    fn costs_after(
        &self,
        permutation: &Permutation,
        before: &[f64],
        swap: Swap,
        costs: &mut [f64],
    ) {
        let (i, j) = swap.positions();
        costs[0] = if i == 0 { permutation.to_vec()[j] as f64 } else { before[0] };
    }
    fn neighbourhood(&self) -> Option<Box<dyn Neighbourhood<f64> + '_>> {
        Some(Box::new(Around(Permutation::new(&[]).ok()?, Vec::new())))
    }
    fn maximises(&self, _: usize) -> bool {
        true
    }
    fn to_layout(&self, permutation: &Permutation) -> Vec<usize> {
        permutation.iter().take(1).collect()
    }
    fn to_permutation(&self, _: &[usize]) -> Result<Permutation> {
        Err(Error::argument("layout", "is refused"))
    }
    fn occupied(&self) -> usize {
        1
    }
    fn fingerprint(&self) -> u64 {
        7
    }
}

struct Around(Permutation, Vec<f64>);

impl Neighbourhood<f64> for Around {
    fn centre(&mut self, permutation: &Permutation, costs: &[f64]) {
        *self = Self(permutation.clone(), costs.to_vec());
    }
    fn costs(&mut self, swap: Swap, costs: &mut [f64]) {
        Line.costs_after(&self.0, &self.1, swap, costs);
    }
    fn lower_bounds(&mut self, _: Swap, bounds: &mut [f64]) -> bool {
        bounds[0] = -1.0;
        true
    }
}

fn solve<P: Problem + Sync>(problem: &P) -> Result<Outcome<P::Cost>> {
    Solver::new().threads(2).max_front(9).run::<P>(problem, Run::new().max_swaps(99))
}

#[test]
fn a_released_problem_is_solved() {
    let outcome = solve(&Line).unwrap();
    assert_eq!((outcome.stop_reason, Line.size()), (StopReason::Optimal, 3));
    assert_eq!(outcome.front.into_parts(), (vec![0.0], vec![0]));
}

/// It only has to compile.
#[expect(dead_code)]
fn every_other_call<P: Problem<Cost = i64>>(problem: &P, _: impl Model, _: Moves) -> Result<()> {
    let mut observer = |_: &Progress| ControlFlow::Continue(());
    let run = Run::new().time_limit(DEFAULT_SECONDS).seed(1).initial([[0, 1]]).plain(true);
    let run = run.started(Instant::now()).observer(&mut observer as &mut dyn Observer);
    let mpls = Mpls::new().improvement(Improvement::Best).deactivation(true).max_restarts(1u64);
    let gpls = Gpls::from(mpls.clone().keep_local_fronts(1usize)).alpha(0.5).initial_restarts(1u64);
    let Outcome { front, history: History { samples, .. }, .. } =
        gpls.q_range(2..=3).run::<P>(problem, run)?;
    let _: (Vec<Sample>, &[i64], usize) = (samples, front.objectives(), front.len());
    let _: Outcome = mpls.run(problem, Run::new())?;
    let _: Outcome =
        Pls::new().improvement("first".parse()?).against([[0]]).run(problem, Run::new())?;
    let _: (Front, usize) =
        Improvement::First.apply(problem, &[0], &[1], Order::Given(&[(0, 1)]))?;

    let qap: Qap =
        Qap::builder(vec![0]).flows(vec![0]).linear(0, vec![0]).pin(0, 0).maximise(0).build()?;
    let _: Outcome = Solver::new().checkpoint("state").run(&qap, Run::new())?;
    let _: [Vec<i64>; 2] = [qap.evaluate(&[0])?, qap.delta(&[0], 0, 0)?];
    let _: [usize; 6] = [
        qap.size(),
        qap.objectives(),
        qap.facilities(),
        qap.locations(),
        MAX_LOCATIONS,
        MAX_OBJECTIVES,
    ];
    let _: [Option<&[i64]>; 3] = [Some(qap.distances()), qap.flows().next(), qap.linear(0)];
    let _: (u64, String, ()) = (qap.fingerprint(), qap.to_text()?, qap.write("file")?);
    let _: [Qap<f64>; 2] = [Qap::read("file")?, Qap::new(vec![0.0], vec![vec![0.0]])?];
    let generator = Generator::new(2).objectives(2).correlation(0.0);
    let _: [Qap; 2] = [generator.uniform(1)?, generator.structured(&Structure::default(), 1)?];
    let _: (Vec<PointSet>, &str, u64) = (read_fronts("file")?, instruction_set(), MAX_FILE_BYTES);

    let random = &mut Random::new(1);
    let p = Permutation::random(3, random)?.mutate(1, random)?.mutate_blindly(1, random)?;
    let q = p.path_mutate(&p, 0, random)?.path_mutate_blindly(&p, 0, random)?;
    let _: (Vec<Vec<usize>>, usize) = (p.cycles(&q)?, p.distance(&q)?);
    let mut archive: Archive = Archive::new(3, 1)?;
    let _: [bool; 2] = [archive.add(&[1], &p, false)?, archive.mark_visited(&[1])];
    let _: usize = archive.merge(&archive.deactivate(&[1], &q)?)?;
    let member: Member<'_, i64> = archive.sorted()[0];
    let _: (&[i64], Permutation, bool) =
        (member.costs(), member.permutation(), member.is_visited());
    let _: [f64; 3] =
        [hypervolume(&[1], &[2], &[])?, expected_evaluations(3, 1)?, stop_probability(3, 1, 1)?];
    let _: (Vec<f64>, bool) = (normalise(&[1], 1, None, None, (0.0, 1.0))?, dominates(&[1], &[2]));
    Ok(())
}
