//! Matching, chains, deltas and backtracking, against plain counts and evaluations.

use proptest::prelude::*;

use super::matching::rematch;
use super::{Annealing, Assignment, BitMatrix, SearchTree};
use crate::tests::cases::*;
use crate::{Permutation, Problem, Random, Swap};

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_matching_is_found_or_shown_impossible(size in 1..70usize, spare in 0..3usize, seed: u64) {
        let random = &mut Random::new(seed);
        let share = (1.0 + 4.0 * random.fraction()) / size as f64;
        let domains = BitMatrix::from_fn(size, size + spare, |_, _| random.chance(share));
        match rematch(&domains, &Permutation::shuffled(size + spare, random), random) {
            Ok(found) => {
                prop_assert!(Permutation::new(&found.to_vec()).is_ok());
                prop_assert!((0..size).all(|facility| domains.get(facility, found.at(facility))));
            }
            Err(shortage) => {
                let is_open = |at: usize| shortage.facilities.iter().any(|&f| domains.get(f, at));
                prop_assert!((0..size + spare).filter(|&at| is_open(at)).eq(shortage.locations.iter().copied()));
                prop_assert_eq!(shortage.facilities.len(), shortage.locations.len() + 1);
            }
        }
    }

    #[test]
    fn chains_stay_lawful_and_their_deltas_are_true(case in full_cases(2..70usize, 1..=3)) {
        let qap = Case { largest: (100, 100), ..case.clone() }.integers();
        let (Some(rules), Some(costs)) = (qap.rules(), qap.partner_costs()) else { return Ok(()) };
        let random = &mut Random::new(case.seed);
        let mut start = rules.start(random);
        rules.repair(&mut start, 100, random, &mut |_| true);
        prop_assert_eq!(rules.broken(start.entries()), 0);
        for swap in Swap::all(qap.size()).step_by(7) {
            prop_assert_eq!(rules.allows(start.entries(), swap), rules.broken_after(start.entries(), swap) == 0);
        }
        let (before, weights) = (costs_of(&qap, &start), vec![1.0; case.objectives]);
        let mut annealing = Annealing::new((rules, costs), &start, &weights, 40, random);
        for _ in 0..40 {
            annealing.step(random);
            let solution = Permutation::new(&annealing.solution().to_vec()).unwrap();
            prop_assert_eq!(rules.broken(solution.entries()), 0);
            for (k, after) in costs_of(&qap, &solution).into_iter().enumerate() {
                prop_assert_eq!(annealing.change(k), (after - before[k]) as f64);
            }
        }
    }

    #[test]
    fn backtracking_in_stages_visits_each_lawful_layout_once(case in full_cases(1..=6usize, 1..=1), stage in 1..40usize) {
        let qap = case.integers();
        let Some(rules) = qap.rules() else { return Ok(()) };
        let (tree, mut number, mut found) = (SearchTree::new(rules).unwrap(), 0, Vec::new());
        while number < tree.end {
            let mut nodes = 0;
            number = tree.walk(rules, number, &mut |solution| {
                found.extend(solution.map(|solution| qap.to_layout(solution)));
                nodes += 1;
                nodes < stage
            });
        }
        found.sort();
        prop_assert_eq!(found, case.lawful_layouts(&qap));
    }
}
