//! Cycles, distance, perturbations and the generator behind them.

use proptest::prelude::*;

use super::cases::seeded;
use crate::{Permutation, Random};

fn pair(size: usize, seed: u64) -> (Permutation, Permutation, Random) {
    let mut random = Random::new(seed);
    let first = Permutation::shuffled(size, &mut random);
    // Near the first as often as far from it.
    let second = first.mutate_blindly(random.below(2 * size), &mut random).unwrap();
    (first, second, random)
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn distance_is_the_fewest_exchanges(size in 2..40usize, seed: u64) {
        let (first, second, _) = pair(size, seed);
        let (mut sorted, mut exchanges) = (first.to_vec(), 0);
        for (position, wanted) in second.iter().enumerate() {
            let found = sorted.iter().position(|&entry| entry == wanted).unwrap();
            exchanges += usize::from(found != position);
            sorted.swap(position, found);
        }
        prop_assert_eq!(first.distance(&second).unwrap(), exchanges);
        let cycles = first.cycles(&second).unwrap();
        prop_assert_eq!(cycles.iter().map(|cycle| cycle.len() - 1).sum::<usize>(), exchanges);
        for cycle in cycles {
            for (&here, &next) in cycle.iter().zip(cycle.iter().cycle().skip(1)) {
                prop_assert_eq!(first.at(here), second.at(next));
            }
        }
    }

    #[test]
    fn mutation_is_one_cycle_at_the_stated_distance(size in 2..40usize, seed: u64) {
        let (parent, _, mut random) = pair(size, seed);
        let exchanges = random.between(1, size - 1);
        let child = parent.mutate(exchanges, &mut random).unwrap();
        prop_assert_eq!(parent.distance(&child).unwrap(), exchanges);
        prop_assert_eq!(parent.cycles(&child).unwrap().len(), 1);
        prop_assert!(parent.mutate(size, &mut random).is_err());
    }

    #[test]
    fn path_mutation_stays_on_a_shortest_path(size in 2..40usize, seed: u64) {
        let (parent, guide, mut random) = pair(size, seed);
        let apart = parent.distance(&guide).unwrap();
        let exchanges = random.between(0, apart);
        let child = parent.path_mutate(&guide, exchanges, &mut random).unwrap();
        prop_assert_eq!(parent.distance(&child).unwrap(), exchanges);
        prop_assert_eq!(child.distance(&guide).unwrap(), apart - exchanges);
        prop_assert!((0..size).all(|i| parent.at(i) != guide.at(i) || child.at(i) == parent.at(i)));
        prop_assert!(parent.path_mutate(&guide, apart + 1, &mut random).is_err());
    }

    #[test]
    fn the_controls_move_at_most_as_far(size in 2..40usize, seed: u64, exchanges in 0..60usize) {
        let (parent, guide, mut random) = pair(size, seed);
        let moved = parent.distance(&parent.mutate_blindly(exchanges, &mut random).unwrap()).unwrap();
        prop_assert!(moved <= exchanges && moved % 2 == exchanges % 2);
        let child = parent.path_mutate_blindly(&guide, exchanges, &mut random).unwrap();
        let moved = parent.distance(&child).unwrap();
        prop_assert!(moved <= exchanges);
        prop_assert_eq!(moved + child.distance(&guide).unwrap(), parent.distance(&guide).unwrap());
    }
}

#[test]
fn what_is_not_a_permutation_is_refused() {
    assert!(Permutation::new(&[0, 0]).unwrap_err().to_string().contains("0 twice"));
    assert!(Permutation::new(&[0, 2]).unwrap_err().to_string().contains("holds 2"));
    assert!(Permutation::random(usize::MAX, &mut Random::new(0)).is_err());
    assert!(Permutation::identity(2).distance(&Permutation::identity(3)).is_err());
}

#[test]
fn the_generator_never_changes() {
    let mut random = Random::new(1);
    assert_eq!(
        [random.bits(), random.bits()],
        [9_343_432_397_390_690_056, 5_846_305_107_314_101_937]
    );
    assert_eq!(Permutation::shuffled(6, &mut random).to_vec(), [4, 3, 5, 0, 1, 2]);
}
