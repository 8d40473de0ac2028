//! Hypervolume against counting cells. The Python tests hold it against moocore too.

use proptest::collection::vec;
use proptest::prelude::*;

use super::cases::seeded;
use crate::pareto::{Rays, exclusive_share, weakly_dominates};
use crate::{Random, hypervolume};

const SIDE: i64 = 5;

fn point_sets() -> impl Strategy<Value = (usize, Vec<Vec<i64>>)> {
    (1..=5usize).prop_flat_map(|d| (Just(d), vec(vec(0..=SIDE + 1, d), 0..25)))
}

fn cells(dimensions: usize, points: &[Vec<i64>]) -> f64 {
    let corner =
        |cell: i64| (0..dimensions as u32).map(|k| cell / SIDE.pow(k) % SIDE).collect::<Vec<_>>();
    let covered = |cell: &i64| points.iter().any(|point| weakly_dominates(point, &corner(*cell)));
    (0..SIDE.pow(dimensions as u32)).filter(covered).count() as f64
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn hypervolume_counts_the_dominated_cells((d, points) in point_sets(), far: bool) {
        let offset = if far { i64::MAX - 2 * SIDE } else { 0 };
        let moved: Vec<i64> = points.concat().iter().map(|value| value + offset).collect();
        prop_assert_eq!(hypervolume(&moved, &vec![SIDE + offset; d], &[]).unwrap(), cells(d, &points));
        let negated: Vec<i64> = moved.iter().map(|value| -value).collect();
        let volume = hypervolume(&negated, &vec![-SIDE - offset; d], &vec![true; d]);
        prop_assert_eq!(volume.unwrap(), cells(d, &points));
    }

    #[test]
    fn a_point_has_a_region_of_its_own_unless_it_is_covered((_, points) in point_sets()) {
        let Some((point, others)) = points.split_first() else { return Ok(()) };
        let others: Vec<&[i64]> = others.iter().map(Vec::as_slice).collect();
        let covered = others.iter().any(|other| weakly_dominates(other, point));
        prop_assert_eq!(exclusive_share(point, &others) > 0.0, !covered);
    }
}

#[test]
fn an_exclusive_share_is_the_regions_volume() {
    // In ranks the box is 2 by 2, and the other two points leave one cell of it.
    assert_eq!(exclusive_share(&[10, 10], &[&[0, 50], &[70, 0]]), 0.25);
}

#[test]
fn the_estimate_is_near_the_exact_volume() {
    let mut random = Random::new(1);
    let corners: Vec<f64> = (0..4 * 300).map(|_| 10.0 * random.fraction()).collect();
    let exact = hypervolume(&corners, &[0.0; 4], &[true; 4]).unwrap();
    assert!((Rays::new(4).estimate(&corners, &[3.0; 4]) / exact - 1.0).abs() < 0.1);
}
