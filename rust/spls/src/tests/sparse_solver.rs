//! Problems in compact form, and the methods that find structure.

use proptest::prelude::*;

use super::cases::seeded;
use super::sparse_cases::{grid, mesh, sparse_cases};
use crate::qap::{Distances, Term};
use crate::{Error, Gpls, MAX_SPARSE_LOCATIONS, Permutation, Qap, Random, Run, Solver, StopReason};

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn compact_costs_equal_a_naive_sum(case in sparse_cases()) {
        let qap = case.build();
        let order = Permutation::shuffled(qap.locations(), &mut Random::new(!case.seed)).to_vec();
        let mut layout = order[..qap.facilities()].to_vec();
        let (before, delta) = (qap.evaluate(&layout).unwrap(), qap.delta(&layout, 1, 7).unwrap());
        prop_assert_eq!(&before, &case.evaluate(&layout));
        layout.swap(1, 7);
        let after: Vec<i64> = before.iter().zip(delta).map(|(cost, delta)| cost + delta).collect();
        prop_assert_eq!(after, qap.evaluate(&layout).unwrap());
    }
}

proptest! {
    #![proptest_config(seeded(10))]

    #[test]
    fn fronts_are_true_lawful_and_the_same_in_stages_and_on_threads(case in sparse_cases()) {
        let (qap, folder) = (case.build(), tempfile::tempdir().unwrap());
        let swaps = if qap.distances().is_empty() { 3_000_000 } else { 20_000_000 };
        let run = |swaps| Run::new().max_swaps(swaps).seed(case.seed);
        let whole = Solver::new().threads(1).run(&qap, run(swaps)).unwrap();
        prop_assert!(whole.stop_reason == StopReason::MaxSwaps && whole.swaps >= swaps);
        for (costs, layout) in whole.front.iter().take(50) {
            prop_assert_eq!(costs, qap.evaluate(layout).unwrap());
            prop_assert!(qap.violations(layout).unwrap().is_empty());
        }
        let saving = Solver::new().threads(3).checkpoint(folder.path().join("state"));
        saving.run(&qap, run(swaps * 2 / 3)).unwrap();
        prop_assert_eq!(saving.run(&qap, run(swaps)).unwrap().front, whole.front);
    }
}

fn least(qap: &Qap, solver: Solver, swaps: u64) -> i64 {
    solver.run(qap, Run::new().max_swaps(swaps).seed(1)).unwrap().front.objectives()[0]
}

#[test]
fn embedding_lays_a_large_mesh_on_its_grid() {
    let (qap, optimum) = (Qap::on(grid(48)).objective([mesh(48, 1)]).build().unwrap(), 2 * 48 * 47);
    assert!(least(&qap, Solver::new().without("multilevel"), 1_500_000) < optimum * 23 / 20);
    assert!(
        least(&qap, Solver::new().without("multilevel").without("embedding"), 1_500_000)
            > 2 * optimum
    );
}

#[test]
fn multilevel_cuts_a_mesh_into_nearly_square_blocks() {
    let site = Distances::hierarchy([(64, 0), (36, 1)]);
    let (qap, optimum) = (Qap::on(site).objective([mesh(48, 1)]).build().unwrap(), 2 * 5 * 48);
    assert!(least(&qap, Solver::new(), 1_500_000) < optimum * 6 / 5);
    assert!(least(&qap, Solver::new().without("multilevel"), 1_500_000) > optimum * 3 / 2);
}

#[test]
fn relaxation_matches_a_random_graph_with_its_copy() {
    let (size, random) = (120, &mut Random::new(1));
    let pairs = (0..size).flat_map(|i| (0..i).map(move |j| (i, j))).filter(|_| random.chance(0.1));
    let edges: Vec<_> = pairs.flat_map(|(i, j)| [(i, j, 1), (j, i, 1)]).collect();
    let order = Permutation::shuffled(size, random);
    let copy =
        Distances::sparse(size, edges.iter().map(|&(i, j, _)| (order.at(i), order.at(j), 1)));
    let qap =
        Qap::on(copy).objective([Term::sparse(size, edges.clone())]).maximise(0).build().unwrap();
    assert_eq!(least(&qap, Solver::new(), 150_000_000), edges.len() as i64);
    assert!(least(&qap, Solver::new().without("relaxation"), 150_000_000) < edges.len() as i64);
}

#[test]
fn both_ends_of_a_large_front_are_as_good_as_each_objective_alone() {
    let both = Qap::on(grid(48)).objective([mesh(48, 1)]).objective([mesh(48, 2)]).build().unwrap();
    let front = Solver::new().run(&both, Run::new().max_swaps(5_000_000).seed(1)).unwrap().front;
    for k in 0..2 {
        let end = front.iter().map(|(costs, _)| costs[k]).min().unwrap();
        assert!(end < 2 * 48 * 47 * 23 / 20 && front.len() > 2, "{end}");
    }
}

#[test]
fn what_is_too_large_or_malformed_is_refused() {
    let refusal =
        |site: Distances, flows: Term| Qap::on(site).objective([flows]).build().unwrap_err();
    let (pair, line) = (|| Term::sparse(2, [(0, 1, 1)]), || Distances::hierarchy([(3000, 1)]));
    for (error, cause) in [
        (refusal(Distances::hierarchy([(MAX_SPARSE_LOCATIONS + 1, 1)]), pair()), "50000"),
        (refusal(Distances::hierarchy([(usize::MAX, 1); 2]), pair()), "50000"),
        (refusal(Distances::rectilinear(vec![i64::MIN, i64::MAX], 1), pair()), "overflow"),
        (refusal(Distances::rectilinear(vec![1, 2, 3], 2), pair()), "4 entries"),
        (refusal(line(), Term::sparse(2, [(0, 2, 1)])), "only 2 rows"),
        (refusal(line(), Term::sparse(2, [(0, 1, i64::MAX); 2])), "overflows"),
    ] {
        assert!(error.to_string().contains(cause), "{error}");
    }
    let heavy = Term::sparse(2, [(0, 1, i64::MAX), (1, 0, 1)]);
    assert!(matches!(refusal(line(), heavy), Error::Overflow { .. }));
    let qap = Qap::on(line()).objective([pair()]).build().unwrap();
    assert!(Gpls::new().run(&qap, Run::new()).unwrap_err().to_string().contains("use solve"));
}
