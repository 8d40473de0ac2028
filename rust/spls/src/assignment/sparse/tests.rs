//! The sparse searches' parts, against the problem's own costs and against brute force.

use proptest::prelude::*;

use super::bisection::Graph;
use super::{SiteIndex, WeightedFlows};
use crate::assignment::Assignment;
use crate::matrix::Metric;
use crate::tests::cases::{costs_of, seeded};
use crate::tests::sparse_cases::sparse_cases;
use crate::{Permutation, Problem, Random};

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn deltas_by_partner_are_true(case in sparse_cases()) {
        let (qap, random) = (case.build(), &mut Random::new(case.seed));
        let weights: Vec<f64> = (1..=case.objectives).map(|k| k as f64).collect();
        let flows = WeightedFlows::new(qap.partner_costs().unwrap(), &weights, &mut |_| true).unwrap();
        let total = |entries: &[u16]| -> f64 {
            let costs = costs_of(&qap, &Permutation::from_entries(entries));
            costs.into_iter().zip(&weights).map(|(cost, weight)| cost as f64 * weight).sum()
        };
        let mut entries = qap.current().unwrap().entries().to_vec();
        let offset = total(&entries) - flows.cost(&entries);
        for _ in 0..20 {
            let i = random.below(qap.occupied());
            let partner = flows.parts[0].partners(i).first().filter(|_| random.chance(0.5));
            let j = partner.map_or(random.other_than(i, qap.size()), |&partner| partner.into());
            let (before, here, there) = (total(&entries), entries[i], entries[j]);
            let delta = flows.relocate(&mut entries, i, there) + flows.relocate(&mut entries, j, here);
            prop_assert_eq!(before + delta, total(&entries));
        }
        prop_assert_eq!(offset + flows.cost(&entries), total(&entries));
    }

    #[test]
    fn a_mapping_is_whole_wherever_it_is_stopped(case in sparse_cases(), mut calls in 0..3000) {
        let (qap, weights) = (case.build(), vec![1.0; case.objectives]);
        let flows = WeightedFlows::new(qap.partner_costs().unwrap(), &weights, &mut |_| true).unwrap();
        let go_on = &mut |_| {
            calls -= 1;
            calls > 0
        };
        if let Some(found) = flows.map(qap.rules(), 1, &mut Random::new(case.seed), go_on) {
            prop_assert_eq!(Permutation::new(&found.to_vec()).unwrap().len(), qap.size());
        }
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    /// From no edges to many, with a hub, and with pulls that fight the balance.
    #[test]
    fn a_bisection_is_balanced(size in 1..300usize, degree in 0..6usize, pull in 0..100u8, seed: u64) {
        let (random, mut edges) = (&mut Random::new(seed), vec![Vec::new(); size]);
        for _ in 0..degree * (size - 1) {
            let a = if degree == 1 { 0 } else { random.below(size) };
            let (b, weight) = (random.other_than(a, size), random.fraction() as f32 - 0.1);
            edges[a].push((b, weight));
            edges[b].push((a, weight));
        }
        let mut graph = Graph::default();
        for edges in edges {
            edges.into_iter().for_each(|(other, weight)| graph.add_edge(other, weight));
            graph.end_node(1, f32::from(pull) * random.fraction() as f32);
        }
        let wanted = random.between(0, size);
        let sides = graph.bisect(&(wanted as u32..=wanted as u32), 1, random, &mut |_| true).unwrap();
        prop_assert_eq!(sides.into_iter().filter(|&side| side).count(), wanted);
    }

    #[test]
    fn the_nearest_points_of_a_plane_are_found(size in 2..200usize, is_euclidean: bool, seed: u64) {
        let random = &mut Random::new(seed);
        let coordinates = (0..2 * size).map(|_| random.below(40) as f64).collect();
        let metric = Metric::Points { dimensions: 2, coordinates, is_euclidean };
        let (index, at) = (SiteIndex::new(&metric), random.below(size));
        let mut all: Vec<f64> = (0..size).filter(|&to| to != at).map(|to| metric.between(at, to)).collect();
        all.sort_by(f64::total_cmp);
        prop_assert!(!index.nearest(at).contains(&(at as u16)));
        for (&to, distance) in index.nearest(at).iter().zip(all) {
            prop_assert_eq!(metric.between(at, to.into()), distance);
        }
    }
}
