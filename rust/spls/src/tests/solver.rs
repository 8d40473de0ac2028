//! The default solver.

use proptest::prelude::*;

use super::cases::*;
use crate::model::Assignment;
use crate::{Generator, Gpls, Run, Solver, StopReason, hypervolume};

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
    let methods =
        ["pareto_local_search", "crossover_tabu", "epsilon_constraint_tabu", "iterated_tabu"];
    for part in methods.into_iter().chain(["aimed_weights", "tuning"]) {
        assert!(effort(Solver::new().without(part)) != whole, "{part}");
    }
    let idle = solve(methods.into_iter().fold(Solver::new(), Solver::without));
    assert_eq!(idle.unwrap().stop_reason, StopReason::Converged);
    assert!(
        solve(Solver::new().without("luck")).unwrap_err().to_string().contains("iterated_tabu")
    );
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
