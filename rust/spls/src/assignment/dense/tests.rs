//! Arrangements and their windows, against the problem's own costs.

use proptest::prelude::*;

use super::{Arrangement, Relaxation};
use crate::assignment::{Assignment, DenseCosts};
use crate::model::Model;
use crate::tests::cases::*;
use crate::tests::extras::Extras;
use crate::{Permutation, Qap, Random};

/// A problem that is held exactly, the sum of its objectives, and a lawful solution.
fn set_up(case: &Case, random: &mut Random) -> Option<(Qap, DenseCosts, Permutation)> {
    let extras = Extras { penalty: None, ..case.extras };
    let qap = Case { largest: (30, 30), extras, ..case.clone() }.integers();
    let (costs, mut start) = (qap.dense_costs(&vec![1.0; case.objectives])?, qap.start(random));
    qap.rules().inspect(|rules| _ = rules.repair(&mut start, 100, random, &mut |_| true));
    Some((qap, costs, start))
}

fn total(qap: &Qap, arrangement: &Arrangement<'_>) -> i64 {
    let solution = Permutation::new(&arrangement.solution().to_vec()).unwrap();
    assert!(qap.rules().is_none_or(|rules| rules.broken(solution.entries()) == 0));
    costs_of(qap, &solution).into_iter().sum()
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn changes_are_the_true_ones_in_one_unit(case in full_cases(prop_oneof![6..70usize, 95..200usize], 1..=2)) {
        let random = &mut Random::new(case.seed);
        let Some((qap, costs, start)) = set_up(&case, random) else { return Ok(()) };
        let (mut whole, mut changes) = (Arrangement::new(&costs, qap.rules(), &start), Vec::new());
        for _ in 0..4 {
            let before = total(&qap, &whole);
            let members: Vec<usize> = (0..whole.len()).filter(|_| random.chance(0.6)).collect();
            let mut window = whole.window(&members);
            let Some(cooling) = window.cooling(random) else { continue };
            let change = window.anneal(cooling, 20_000, random, &mut |_| true);
            whole.take_over(&window, &members);
            let between = total(&qap, &whole);
            changes.push((change, between - before));
            let a = random.below(costs.occupied);
            let b = random.other_than(a, whole.len());
            if whole.allows(a, b) {
                changes.push((whole.make(a, b), total(&qap, &whole) - between));
            }
        }
        let (rounded, exact) = changes.iter().copied().find(|change| change.1 != 0).unwrap_or((1, 1));
        prop_assert!(rounded.signum() == exact.signum());
        prop_assert!(changes.iter().all(|change| change.0 * exact == change.1 * rounded), "{:?}", changes);
    }

    #[test]
    fn trials_keep_the_rules_and_do_no_harm(case in full_cases(28..60usize, 1..=2)) {
        let random = &mut Random::new(case.seed);
        let Some((qap, costs, start)) = set_up(&case, random) else { return Ok(()) };
        let mut whole = Arrangement::new(&costs, qap.rules(), &start);
        let first = total(&qap, &whole);
        whole.iterate_descent(300_000, 0.1, random, &mut |_| true);
        let second = total(&qap, &whole);
        whole.move_groups(500_000, random, &mut |_| true);
        prop_assert!(first >= second && second >= total(&qap, &whole));
        let rounded = Relaxation::new(&costs, qap.rules(), random).solve(5, &mut |_| true).unwrap();
        prop_assert_eq!(Permutation::new(&rounded.to_vec()).unwrap().len(), costs.size);
    }
}
