//! The vector path against the plain one, on every instruction set that this processor has.

use proptest::prelude::*;

use crate::lanes::InstructionSet;
use crate::model::{Assignment, Attribute, Neighbours};
use crate::tests::cases::*;
use crate::tests::extras::Extras;
use crate::{
    Cost, Generator, Gpls, Mpls, Outcome, Permutation, Problem, Qap, Random, Run, Solver,
    Structure, Swap,
};

/// The same QAP on each instruction set, the portable one first.
fn on_each_set<C: Cost>(qap: &Qap<C>) -> impl Iterator<Item = (Qap<C>, &'static str)> {
    InstructionSet::available().map(|set| {
        let mut qap = qap.clone();
        qap.quantised.iter_mut().for_each(|quantised| quantised.instructions = set);
        (qap, set.name())
    })
}

fn sizes() -> impl Strategy<Value = usize> {
    proptest::sample::select(
        &[2, 3, 7, 8, 9, 15, 16, 17, 24, 31, 32, 33, 47, 48, 49, 63, 64, 65][..],
    )
}

/// Past those at which the kernels split their work into blocks.
fn large_sizes() -> impl Strategy<Value = usize> {
    proptest::sample::select(&[96, 127, 129, 160, 257][..])
}

fn summary<C: Cost>(outcome: Outcome<C>) -> impl PartialEq + std::fmt::Debug {
    (outcome.front, outcome.swaps, outcome.explorations, outcome.restarts, outcome.mean_local_size)
}

fn assert_searches_agree<C: Cost>(qap: &Qap<C>, seed: u64, swaps: u64) {
    let search = Mpls::new()
        .improvement(STRATEGIES[(seed / 3 % 3) as usize])
        .deactivation(!seed.is_multiple_of(5));
    let search = Gpls::from(search).initial_restarts(1);
    let run = || Run::new().max_swaps(swaps).seed(seed);
    let (plain, mut portable) = (summary(search.run(qap, run().plain(true)).unwrap()), None);
    for (qap, set) in on_each_set(qap) {
        assert_eq!(summary(search.run(&qap, run()).unwrap()), plain, "{set}");
        let solved = Solver::new().threads(1).run(&qap, run().max_swaps(5 * swaps.min(20_000)));
        let solved = summary(solved.unwrap());
        match &portable {
            Some(portable) => assert_eq!(&solved, portable, "{set}"),
            None => portable = Some(solved),
        }
    }
}

/// Both with the table and without it, after walks of every length.
fn assert_neighbours_agree<C: Cost>(qap: &Qap<C>, seed: u64) {
    let size = qap.size();
    for (problem, set) in on_each_set(qap) {
        let Some(mut neighbourhood) = problem.neighbourhood() else { return };
        let random = &mut Random::new(seed);
        let mut centre = Permutation::shuffled(size, random);
        for visit in 0..6 {
            centre.rotate_some(random.below(size) >> (visit % 3 * 2), random);
            let costs = costs_of(qap, &centre);
            neighbourhood.centre(&centre, &costs);
            if visit % 2 == 1 {
                let mut own = crate::Archive::empty(size, costs.len(), false);
                own.offer_all(qap, &[centre.clone()], true, &endless_clock());
                let known = crate::pareto::DominanceView { own: &own, base: None };
                neighbourhood.batch().unwrap().shortlist(
                    &known,
                    false,
                    &mut Neighbours::new(),
                    &mut |_| true,
                );
            }
            for swap in Swap::all(size).filter(|_| random.chance(30.0 / Swap::count(size) as f64)) {
                let mut neighbour = centre.clone();
                neighbour.apply(swap);
                let (expected, mut found) = (costs_of(qap, &neighbour), costs.clone());
                neighbourhood.costs(swap, &mut found);
                assert_eq!(found, expected, "{set}");
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn neighbours_cost_what_a_full_evaluation_says(case in full_cases(sizes(), 1..=3)) {
        assert_neighbours_agree(&case.integers(), case.seed);
        assert_neighbours_agree(&case.decimals(), case.seed);
    }

    /// After walks of every length, and after updates that were cut short.
    #[test]
    fn a_shortlist_has_the_neighbours_that_the_centre_does_not_cover(case in cases(sizes(), 1..=3)) {
        let (qap, random) = (case.integers(), &mut Random::new(case.seed));
        let (size, problems) = (qap.size(), on_each_set(&qap).collect::<Vec<_>>());
        let mut neighbourhoods: Vec<_> = problems.iter().filter_map(|(qap, _)| qap.neighbourhood()).collect();
        let mut centre = Permutation::shuffled(size, random);
        for visit in 0..5 {
            centre.rotate_some(random.below(size) >> (visit % 3), random);
            let costs = costs_of(&qap, &centre);
            let mut own = crate::Archive::empty(size, costs.len(), false);
            own.add(&costs, &centre, true).unwrap();
            let known = crate::pareto::DominanceView { own: &own, base: None };
            let is_uncovered = |&swap: &Swap| {
                let mut after = costs.clone();
                qap.costs_after(&centre, &costs, swap, &mut after);
                !known.cover(&after)
            };
            let mut expected: Vec<_> = Swap::all(size).filter(is_uncovered).collect();
            expected.sort();
            for neighbourhood in &mut neighbourhoods {
                neighbourhood.centre(&centre, &costs);
                let (batch, mut found) = (neighbourhood.batch().unwrap(), Neighbours::new());
                if !batch.can_filter() {
                    continue;
                }
                if visit % 2 == case.seed % 2 {
                    batch.shortlist(&known, false, &mut Neighbours::new(), &mut |_| false);
                }
                batch.shortlist(&known, false, &mut found, &mut |_| true);
                let mut swaps: Vec<_> = found.moves.iter().map(|&(swap, _)| swap).collect();
                swaps.sort();
                prop_assert_eq!(&swaps, &expected);
            }
        }
    }

    /// Over several steps, so that the bars of rules have to follow.
    #[test]
    fn the_best_move_is_the_cheapest_allowed(case in full_cases(sizes(), 1..=3)) {
        let extras = Extras { penalty: None, ..case.extras };
        let qap = Case { largest: (100, 100), extras, ..case.clone() }.integers();
        let (random, weights) = (&mut Random::new(case.seed), vec![1.0; case.objectives]);
        let mut start = crate::model::Model::start(&qap, random);
        qap.rules().inspect(|rules| _ = rules.repair(&mut start, 100, random, &mut |_| true));
        for (problem, _) in on_each_set(&qap) {
            let Some(mut neighbourhood) = problem.neighbourhood() else { break };
            neighbourhood.batch().unwrap().set_weights(&weights);
            let mut centre = start.clone();
            for step in (0..3).cycle().take(6) {
                let costs = costs_of(&qap, &centre);
                let allowed = |[(i, _), (j, _)]: [Attribute; 2], _| (i + j) % 3 != step;
                let total_after = |swap: Swap| {
                    let mut after = costs.clone();
                    qap.costs_after(&centre, &costs, swap, &mut after);
                    after.iter().sum::<i64>()
                };
                let is_open = |(i, j)| i < qap.occupied() && allowed([(i, 0), (j, 0)], 0.0);
                let is_lawful = |&swap: &Swap| qap.rules().is_none_or(|rules| rules.broken_after(centre.entries(), swap) == 0);
                let least = Swap::all(qap.size()).filter(|swap| is_open(swap.positions())).filter(is_lawful).map(total_after).min();
                neighbourhood.centre(&centre, &costs);
                let mut after = costs.clone();
                let best = neighbourhood.batch().unwrap().best_move(&allowed, None, &mut after, &mut |_| true);
                prop_assert_eq!(best.map(|(swap, _)| total_after(swap)), least);
                prop_assert_eq!(best.map(|_| after.iter().sum()), least);
                crate::model::Model::perturb(&qap, &mut centre, 1, random);
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(50))]

    #[test]
    fn searches_find_the_same(case in full_cases(sizes(), 1..=4), decimals: bool) {
        match decimals {
            true => assert_searches_agree(&case.decimals(), case.seed, 20_000),
            false => assert_searches_agree(&case.integers(), case.seed, 20_000),
        }
    }
}

proptest! {
    #![proptest_config(seeded(8))]

    #[test]
    fn searches_find_the_same_with_many_objectives(case in full_cases(5..20usize, 5..=16), decimals: bool) {
        match decimals {
            true => assert_searches_agree(&case.decimals(), case.seed, 3_000),
            false => assert_searches_agree(&case.integers(), case.seed, 3_000),
        }
    }

    #[test]
    fn large_problems_with_terms_and_rules_agree(case in full_cases(large_sizes(), 1..=2)) {
        assert_searches_agree(&case.integers(), case.seed, Swap::count(case.locations) as u64);
    }

    #[test]
    fn large_problems_agree(
        case in cases(large_sizes(), 1..=2), decimals: bool,
    ) {
        let swaps = 2 * Swap::count(case.locations) as u64;
        assert_neighbours_agree(&case.integers(), case.seed);
        match decimals {
            true => assert_searches_agree(&case.decimals(), case.seed, swaps),
            false => assert_searches_agree(&case.integers(), case.seed, swaps),
        }
    }
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn each_kind_of_penalty_is_lowered(case in full_cases(24..=24usize, 1..=2)) {
        let extras = Extras { penalty: case.extras.penalty, ..Extras::default() };
        let qap = Case { extras, maximise: false, extreme: false, ..case }.integers();
        prop_assert_eq!(qap.penalties.is_some(), extras.penalty.is_some());
    }
}

#[test]
#[ignore = "slow: set SPLS_THOROUGH for scripts/test"]
fn a_problem_past_a_thousand_locations_agrees() {
    let qap = Generator::new(1030).uniform(1).unwrap();
    let explore = |plain| {
        let run = Run::new().max_swaps(1).seed(1).plain(plain);
        summary(crate::Pls::new().improvement(STRATEGIES[0]).run(&qap, run).unwrap())
    };
    assert_eq!(explore(false), explore(true));
}

/// Clustered points are nearly a metric, and the flows are too wide to be held exactly, so the
/// scan's margin then depends on the distance of each swap: also of one to an empty location.
#[test]
fn searches_find_the_same_on_structured_problems() {
    for seed in 0..18 {
        let cluster_size = 1 + seed as usize % 5;
        let shape = Structure {
            cluster_size,
            site_radius: 1000.0,
            cluster_radius: 20.0,
            ..Structure::default()
        };
        let qap = Generator::new(20 + seed as usize).structured(&shape, seed).unwrap();
        let (size, facilities) = (qap.size(), qap.size() - seed as usize % 2 * 7);
        let kept = |flows: &[i64]| {
            flows.chunks(size).take(facilities).flat_map(|row| row[..facilities].to_vec()).collect()
        };
        let qap = Qap::new(qap.distances().to_vec(), qap.flows().map(kept).collect()).unwrap();
        let scale = qap.quantised.as_ref().unwrap().layers.scales[0];
        assert!(scale.scan_margin < scale.margin);
        assert_searches_agree(&qap, seed, 100_000);
    }
}

/// Long enough for every table in the cache to be reused many times.
#[test]
fn searches_find_the_same_across_a_wide_front() {
    for seed in [3, 9] {
        let qap = Generator::new(40).correlation(-0.5).uniform(seed).unwrap();
        assert_searches_agree(&qap, seed, 1_500_000);
    }
}

#[test]
fn ordinary_problems_take_the_vector_path() {
    let generator = Generator::new(75).objectives(16);
    assert!(generator.uniform(1).unwrap().quantised.unwrap().exact);
    assert!(generator.structured(&Default::default(), 1).unwrap().quantised.is_some());
}
