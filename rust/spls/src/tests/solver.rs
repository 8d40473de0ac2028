//! The default solver.

use std::ops::ControlFlow;

use proptest::prelude::*;

use super::cases::*;
use crate::model::Assignment;
use crate::{Generator, Gpls, Progress, Qap, Run, Solver, StopReason, hypervolume};

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn tiny_problems_are_proven_optimal(case in full_cases(1..=6usize, 1..=4)) {
        let (integers, decimals) = (case.integers(), case.decimals());
        let outcome = Solver::new().run(&integers, Run::new().time_limit(600.0)).unwrap();
        prop_assert_eq!(outcome.stop_reason, StopReason::Optimal);
        prop_assert_eq!(case.costs_of(&outcome.front), case.brute_force(&integers));
        let outcome = Solver::new().threads(1).run(&decimals, Run::new().time_limit(600.0)).unwrap();
        prop_assert_eq!(case.costs_of(&outcome.front), case.brute_force(&decimals));
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn any_thread_count_gives_one_valid_result(case in full_cases(15..35usize, 1..=3), budget in 1..2_000_000u64) {
        let qap = case.decimals();
        let solve = |threads| {
            let solver = Solver::new().threads(threads).max_front(500);
            solver.run(&qap, Run::new().max_swaps(budget).seed(case.seed)).unwrap()
        };
        let (one, many) = (solve(1), solve(2 + case.seed as usize % 4));
        case.assert_valid(&qap, &one.front);
        // Tight rules can leave so few layouts that all are tried.
        let is_exhausted = qap.rules().is_some() && one.stop_reason == StopReason::Optimal;
        prop_assert!(is_exhausted || (one.swaps >= budget && one.stop_reason == StopReason::MaxSwaps));
        prop_assert_eq!((one.front, one.swaps, one.restarts), (many.front, many.swaps, many.restarts));
    }
}

#[test]
fn the_search_finds_what_enumeration_proves() {
    let qap = Generator::new(9).uniform(3).unwrap();
    let solve = |swaps| Solver::new().run(&qap, Run::new().max_swaps(swaps).seed(1)).unwrap();
    let (searched, proven) = (solve(90_000), solve(u64::MAX));
    assert_eq!(
        (searched.stop_reason, proven.stop_reason),
        (StopReason::MaxSwaps, StopReason::Optimal)
    );
    assert_eq!(searched.front.objectives(), proven.front.objectives());
}

#[test]
fn each_part_can_be_switched_off() {
    let qap = Generator::new(16).objectives(3).structured(&Default::default(), 1).unwrap();
    let solve = |solver: Solver| solver.run(&qap, Run::new().max_swaps(1_000_000).seed(1));
    let effort = |solver| solve(solver).map(|outcome| (outcome.restarts, outcome.front)).unwrap();
    let whole = effort(Solver::new());
    let tabu = ["crossover_tabu", "epsilon_constraint_tabu", "iterated_tabu"];
    let methods = tabu.into_iter().chain(["pareto_local_search", "annealing"]);
    for part in methods.clone().chain(["aimed_weights", "tuning", "sharing"]) {
        assert!(effort(Solver::new().without(part)) != whole, "{part}");
    }
    let idle = solve(methods.fold(Solver::new(), Solver::without));
    assert_eq!(idle.unwrap().stop_reason, StopReason::Converged);
    assert!(
        solve(Solver::new().without("luck")).unwrap_err().to_string().contains("iterated_tabu")
    );
}

#[test]
fn four_objectives_give_one_front_on_any_thread_count() {
    let qap = Generator::new(20).objectives(4).uniform(1).unwrap();
    let run = || Run::new().max_swaps(1_500_000).seed(1);
    let solve = |threads| Solver::new().threads(threads).run(&qap, run()).unwrap().front;
    assert_eq!(solve(1), solve(3));
}

#[test]
fn a_target_stops_every_search_at_the_same_point_each_time() {
    let qap = Generator::new(25).uniform(1).unwrap();
    let run = || Run::new().max_swaps(5_000_000).seed(1);
    let early = Gpls::new().run(&qap, Run::new().max_swaps(20_000).seed(2)).unwrap();
    let target = early.front.iter().next().unwrap().0.to_vec();
    let aimed = || run().target(target.clone());
    let solve = |threads| Solver::new().threads(threads).run(&qap, aimed()).unwrap();
    for outcome in [solve(1), Gpls::new().run(&qap, aimed()).unwrap()] {
        assert_eq!(outcome.stop_reason, StopReason::Target);
        assert!(
            outcome.front.iter().any(|(costs, _)| costs[0] <= target[0] && costs[1] <= target[1])
        );
    }
    assert_eq!(solve(1).front, solve(3).front);
    let reason =
        |target: [f64; 2]| Solver::new().run(&qap, run().target(target)).unwrap().stop_reason;
    assert_eq!(reason([0.0, f64::INFINITY]), StopReason::MaxSwaps);
    assert_eq!(reason([target[0] as f64 + 0.5, f64::INFINITY]), StopReason::Target);
    let brief = || Run::new().max_swaps(30_000).seed(1);
    let reached = Solver::new().run(&qap, brief()).unwrap().front.objectives()[..2].to_vec();
    assert_eq!(
        Solver::new().run(&qap, brief().target(reached)).unwrap().stop_reason,
        StopReason::Target
    );
    assert!(Solver::new().run(&qap, run().target([1])).is_err());
}

#[test]
fn progress_has_the_best_of_each_objective_in_its_own_sign() {
    let base = Generator::new(7).uniform(1).unwrap();
    let builder =
        base.flows().fold(Qap::builder(base.distances().to_vec()), |b, f| b.flows(f.to_vec()));
    let (qap, mut best) = (builder.maximise(1).build().unwrap(), Vec::new());
    let mut observer = |now: &Progress| {
        best = now.best::<i64>();
        ControlFlow::Continue(())
    };
    let front = Solver::new().run(&qap, Run::new().observer(&mut observer)).unwrap().front;
    let column = |k: usize| front.iter().map(move |(costs, _)| costs[k]);
    assert_eq!(best, [column(0).min().unwrap(), column(1).max().unwrap()]);
}

#[test]
fn thinning_keeps_the_extremes_and_says_so() {
    let qap = Generator::new(20).objectives(3).uniform(1).unwrap();
    let solve =
        |most| Solver::new().max_front(most).run(&qap, Run::new().max_swaps(500_000).seed(1));
    let (whole, thin) = (solve(100_000).unwrap(), solve(40).unwrap());
    assert!(!whole.thinned && thin.thinned && thin.front.len() == 40);
    for k in 0..3 {
        let least = |front| points(front).iter().map(|point: &Vec<i64>| point[k]).min();
        assert_eq!(least(&thin.front), least(&whole.front));
    }
}

/// A swap of tabu search is the cheaper, so this is harder than winning in equal time. The lead
/// takes a few rounds to open, and is about as large as the scatter of single runs.
#[test]
#[ignore = "slow: set SPLS_THOROUGH for scripts/test"]
fn it_beats_fgpls_for_the_same_swaps() {
    for objectives in [1, 2, 3] {
        let qap = Generator::new(40).objectives(objectives).correlation(0.5).uniform(1).unwrap();
        let lead = |seed| {
            let run = || Run::new().max_swaps(60_000_000).seed(seed);
            let (ours, theirs) =
                (Solver::new().run(&qap, run()).unwrap(), Gpls::new().run(&qap, run()).unwrap());
            let reference: Vec<i64> =
                ours.history.reference.iter().map(|&far| far as i64).collect();
            let volume = |points| hypervolume(points, &reference, &[]).unwrap();
            volume(ours.front.objectives()) / volume(theirs.front.objectives()) - 1.0
        };
        assert!((1..=3).map(lead).sum::<f64>() > 0.0, "{objectives}");
    }
}
