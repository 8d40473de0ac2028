//! The paper's propositions, as docs/algorithms.md states them.

use proptest::prelude::*;

use super::cases::*;
use crate::Improvement::{Best, First, Hypervolume, Neutral};
use crate::{
    Improvement, Order, Permutation, Pls, Problem, Qap, Random, Run, StopReason, Swap, dominates,
    expected_evaluations, stop_probability,
};

/// A solution, an archive of others that are incomparable with it, and one order for all.
struct Scene {
    qap: Qap,
    layout: Vec<usize>,
    own: Vec<i64>,
    others: Vec<Vec<i64>>,
    order: Vec<(usize, usize)>,
}

impl Scene {
    fn new(qap: Qap, seed: u64) -> Self {
        let random = &mut Random::new(seed);
        let parent = Permutation::shuffled(qap.size(), random);
        let own = qap.evaluate(&parent.to_vec()).unwrap();
        let nearby = (0..12).map(|_| parent.mutate(random.between(1, 2), random).unwrap());
        let mut others = nondominated(nearby.map(|near| qap.evaluate(&near.to_vec()).unwrap()));
        others.retain(|other| *other != own && !dominates(other, &own) && !dominates(&own, other));
        let mut order: Vec<_> = Swap::all(qap.size()).map(Swap::positions).collect();
        random.shuffle(&mut order);
        Self { layout: parent.to_vec(), qap, own, others, order }
    }

    fn improve(&self, strategy: Improvement, others: &[Vec<i64>]) -> (Vec<Vec<i64>>, usize) {
        let order = Order::Given(&self.order);
        let (front, count) =
            strategy.apply(&self.qap, &self.layout, &others.concat(), order).unwrap();
        (points(&front), count)
    }

    fn merged(&self, found: &[Vec<i64>]) -> Vec<Vec<i64>> {
        nondominated([&self.own].into_iter().chain(&self.others).chain(found).cloned())
    }

    fn neighbours(&self) -> impl Iterator<Item = Vec<i64>> {
        self.order.iter().map(|&swap| self.qap.evaluate(&swapped(&self.layout, swap)).unwrap())
    }
}

fn scenes() -> impl Strategy<Value = Case> {
    bare_cases(3..=18, 1..=4)
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_strategies_are_as_defined(case in scenes()) {
        let scene = Scene::new(case.integers(), case.seed);
        for strategy in STRATEGIES {
            let (mut kept, mut count) = (Vec::new(), 0);
            for neighbour in scene.neighbours() {
                count += 1;
                let acceptable = !covers(&scene.merged(&kept), &neighbour);
                let dominating = dominates(&neighbour, &scene.own);
                kept.extend(acceptable.then_some(neighbour));
                if strategy == First && dominating || strategy == Neutral && acceptable {
                    break;
                }
            }
            prop_assert_eq!(scene.improve(strategy, &scene.others), (nondominated(kept), count));
        }
    }

    #[test]
    fn best_keeps_the_lowest_of_equal_neighbours(case in bare_cases(3..=18, 1..=2)) {
        let scene = Scene::new(Case { largest: (1, 1), ..case.clone() }.integers(), case.seed);
        let (front, _) = Best.apply(&scene.qap, &scene.layout, &[], Order::Given(&scene.order)).unwrap();
        for (objectives, layout) in front.iter() {
            let mut ascending = Swap::all(case.locations).map(|s| swapped(&scene.layout, s.positions()));
            let lowest = ascending.find(|other| scene.qap.evaluate(other).unwrap() == objectives);
            prop_assert_eq!(lowest.as_deref(), Some(layout));
        }
    }

    #[test]
    fn propositions_1_2_and_4_the_archive_only_filters_best_and_first(case in scenes()) {
        let scene = Scene::new(case.integers(), case.seed);
        for strategy in [Best, First] {
            let (given, alone) = (scene.improve(strategy, &scene.others).0, scene.improve(strategy, &[]).0);
            prop_assert!(given.iter().all(|point| alone.contains(point)));
            prop_assert!(alone.iter().all(|point| given.contains(point) || covers(&scene.others, point)));
            prop_assert_eq!(scene.merged(&given), scene.merged(&alone));
        }
    }

    #[test]
    fn proposition_3_the_archive_does_not_hurt_neutral(case in scenes()) {
        let scene = Scene::new(case.integers(), case.seed);
        let given = scene.improve(Neutral, &scene.others).0;
        prop_assert!(covers_all(&scene.merged(&given), &scene.improve(Neutral, &[]).0));
    }

    #[test]
    fn proposition_5_hypervolume_equals_neutral(
        case in bare_cases(3..=12, 1..=6),
        offset in proptest::sample::select(&[0i64, 1 << 49, 1 << 53, 1 << 57][..]),
    ) {
        // A large linear cost everywhere lifts the costs, and leaves their small differences.
        let (small, size) = (case.integers(), case.locations);
        let mut builder = Qap::builder(small.distances().to_vec());
        for (k, flows) in small.flows().enumerate() {
            builder = builder.flows(flows.to_vec()).linear(k, vec![offset; size * size]);
        }
        let scene = Scene::new(builder.build().unwrap(), case.seed);
        prop_assert_eq!(scene.improve(Hypervolume, &scene.others), scene.improve(Neutral, &scene.others));
    }

    #[test]
    fn proposition_6_more_evaluations_buy_better_output(case in scenes()) {
        let scene = Scene::new(case.integers(), case.seed);
        let [best, first, neutral] = STRATEGIES.map(|strategy| scene.improve(strategy, &scene.others));
        prop_assert!(neutral.1 <= first.1 && first.1 <= best.1);
        prop_assert!(covers_all(&best.0, &first.0) && covers_all(&first.0, &neutral.0));
    }

    #[test]
    fn theorem_1_pls_ends_in_a_pareto_local_optimum(case in bare_cases(2..=8, 1..=3)) {
        let qap = case.integers();
        for strategy in [Best, First, Neutral, Hypervolume] {
            let run = Run::new().max_swaps(u64::MAX).seed(case.seed);
            let outcome = Pls::new().improvement(strategy).run(&qap, run).unwrap();
            prop_assert_eq!(outcome.stop_reason, StopReason::Converged);
            let front = points(&outcome.front);
            for (_, layout) in outcome.front.iter().filter(|_| matches!(strategy, Best | First)) {
                for swap in Swap::all(case.locations) {
                    prop_assert!(covers(&front, &qap.evaluate(&swapped(layout, swap.positions())).unwrap()));
                }
            }
        }
    }

    #[test]
    fn proposition_7_matches_its_closed_form(size in 2..=9usize, share in 0.0..1.0) {
        let count = Swap::count(size);
        let z = 1 + (share * count as f64) as usize;
        let choose = |n: usize, k: usize| (0..k).map(|t| (n as f64 - t as f64) / (t + 1) as f64).product::<f64>();
        let mut mean = 0.0;
        for i in 1..=count {
            let probability = stop_probability(size, z, i).unwrap();
            let closed = z as f64 / i as f64 * choose(count - z, i - 1) / choose(count, i);
            prop_assert!((probability - closed).abs() < 1e-12);
            mean += i as f64 * probability;
        }
        prop_assert!((mean - expected_evaluations(size, z).unwrap()).abs() < 1e-9);
    }

    #[test]
    fn proposition_8_expectations_grow_with_n_and_fall_with_z(size in 3..500usize, share in 0.0..1.0) {
        let z = (share * Swap::count(size) as f64) as usize;
        let here = expected_evaluations(size, z).unwrap();
        prop_assert!(expected_evaluations(size + 1, z).unwrap() > here);
        prop_assert!(expected_evaluations(size, z + 1).unwrap() < here);
    }
}

proptest! {
    #![proptest_config(seeded(12))]

    /// Sizes on both sides of where a shuffle gives way to a Feistel order.
    #[test]
    fn lemma_1_random_orders_stop_where_expected(case in bare_cases(12..=20, 2..=3)) {
        const DRAWS: usize = 1500;
        let scene = Scene::new(case.integers(), case.seed);
        let known = scene.merged(&[]);
        let dominating = scene.neighbours().filter(|neighbour| dominates(neighbour, &scene.own)).count();
        let acceptable = scene.neighbours().filter(|neighbour| !covers(&known, neighbour)).count();
        for (strategy, z) in [(First, dominating), (Neutral, acceptable)] {
            let mut tallies = vec![0; scene.order.len() + 1];
            for seed in 0..DRAWS as u64 {
                let order = Order::Random(seed ^ case.seed);
                tallies[strategy.apply(&scene.qap, &scene.layout, &scene.others.concat(), order).unwrap().1] += 1;
            }
            // Kolmogorov-Smirnov, at a level of one in a million.
            let mut gap = 0.0;
            for (count, tally) in tallies.into_iter().enumerate() {
                gap += f64::from(tally) / DRAWS as f64 - stop_probability(case.locations, z, count).unwrap();
                prop_assert!(gap.abs() < 2.7 / (DRAWS as f64).sqrt());
            }
        }
    }
}
