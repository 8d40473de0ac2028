//! Terms, rules, relocation and penalties in the searches.

use proptest::prelude::*;

use super::cases::*;
use super::extras::Extras;
use crate::qap::{Breach, Rule, Term};
use crate::{Error, Generator, Gpls, Mpls, Pls, Qap, QapBuilder, Random, Run, Solver, StopReason};

fn line(size: usize) -> Vec<i64> {
    (0..size * size).map(|at| (at / size).abs_diff(at % size) as i64).collect()
}

fn on_a_line(size: usize) -> QapBuilder {
    Qap::builder(line(size)).flows(line(size))
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn every_search_is_lawful_and_covers_today(case in full_cases(2..25usize, 1..=3), budget in 1..5000u64) {
        let qap = case.decimals();
        let run = || Run::new().max_swaps(budget).seed(case.seed);
        let today = crate::Problem::assignment(&qap).and_then(|own| own.current());
        let today = today.map(|today| crate::Problem::to_layout(&qap, today));
        let today = today.filter(|today| qap.violations(today).unwrap().is_empty());
        let today = today.map(|today| case.minimised(&qap.evaluate(&today).unwrap()));
        let gpls = Gpls::new().initial_restarts(1);
        for outcome in [Pls::new().run(&qap, run()), gpls.run(&qap, run()), Solver::new().threads(1).run(&qap, run())] {
            let front = outcome.unwrap().front;
            case.assert_valid(&qap, &front);
            prop_assert!(today.iter().all(|today| covers(&case.costs_of(&front), today)));
        }
    }

    /// The proof is switched off, so the search itself must get everywhere.
    #[test]
    fn the_search_finds_what_backtracking_proves(case in full_cases(6..=7usize, 1..=2)) {
        let qap = case.integers();
        let solve = |solver: Solver, swaps| solver.threads(1).run(&qap, Run::new().max_swaps(swaps).seed(1)).unwrap();
        let (searched, proven) = (solve(Solver::new().without("enumeration"), 60_000), solve(Solver::new(), u64::MAX));
        prop_assert_eq!(proven.stop_reason, StopReason::Optimal);
        let least = |front| case.costs_of(front).iter().map(|costs| costs[0]).min();
        prop_assert_eq!(least(&searched.front), least(&proven.front));
    }

    #[test]
    fn a_linear_end_is_exact_at_once(case in full_cases(2..=7usize, 2..=2)) {
        let case = Case { extras: Extras { terms: true, current: true, ..case.extras }, ..case };
        let (qap, solver) = (case.integers(), Solver::new().threads(1).without("enumeration"));
        let found = solver.run(&qap, Run::new().max_swaps(2).seed(1)).unwrap().front;
        let least = |points: Vec<Vec<i64>>| points.iter().map(|costs| costs[1]).min();
        prop_assert_eq!(least(case.costs_of(&found)), least(case.brute_force(&qap)));
    }
}

#[test]
fn a_huge_penalty_costs_no_more_than_a_ban() {
    let (plain, random) = (Generator::new(30).uniform(1).unwrap(), &mut Random::new(1));
    let is_open: Vec<bool> = (0..900).map(|at| at % 31 == 0 || random.chance(0.5)).collect();
    let builder =
        || Qap::builder(plain.distances().to_vec()).flows(plain.flows().next().unwrap().to_vec());
    let penalties = is_open.iter().map(|&open| if open { 0 } else { 10i64.pow(15) });
    let allow =
        |builder: QapBuilder, f: usize| builder.allow(f, (0..30).filter(|l| is_open[f * 30 + l]));
    let [penalised, banned] =
        [builder().linear(0, penalties.collect()), (0..30).fold(builder(), allow)]
            .map(|builder| {
                Solver::new()
                    .run(&builder.build().unwrap(), Run::new().max_swaps(5_000_000).seed(1))
            })
            .map(|outcome| outcome.unwrap().front.objectives()[0] as f64);
    assert!(penalised < 1.005 * banned, "{penalised} against {banned}");
}

/// No swap is lawful here, since each pair must stay side by side and in order.
#[test]
fn linked_facilities_move_together() {
    let (size, follows) = (16, (0..256).map(|at| at % 16 == at / 16 + 1).collect::<Vec<_>>());
    let mut flows = vec![0; size * size];
    let order = [3, 6, 0, 5, 2, 7, 1, 4];
    order.windows(2).for_each(|two| flows[(2 * two[0] + 1) * size + 2 * two[1]] = 1);
    let link = |builder: QapBuilder, pair: usize| {
        builder.rule(Rule::linked(2 * pair, 2 * pair + 1, follows.clone()))
    };
    let qap = (0..8).fold(Qap::builder(line(size)).flows(flows), link).build().unwrap();
    let solver =
        Solver::new().without("enumeration").without("crossover_tabu").without("iterated_tabu");
    let outcome =
        solver.without("pareto_local_search").run(&qap, Run::new().max_swaps(200_000).seed(1));
    assert_eq!(outcome.unwrap().front.objectives(), [7]);
}

/// A path must be laid along the line, which only two of 30! layouts do.
#[test]
fn a_chain_of_tight_rules_is_met() {
    let qap = (1..30).fold(on_a_line(30), |builder, f| builder.rule(Rule::near(f - 1, f, 1)));
    let (qap, run) = (qap.build().unwrap(), || Run::new().max_swaps(300_000).seed(1));
    for outcome in [Solver::new().run(&qap, run()), Mpls::new().run(&qap, run())] {
        assert_eq!(outcome.unwrap().front.len(), 1);
    }
}

#[test]
fn a_small_budget_is_enough_to_prove_a_smaller_tree() {
    let qap = (0..20)
        .fold(on_a_line(20), |builder, f| builder.allow(f, [f, if f < 4 { f ^ 1 } else { f }]));
    let outcome = Solver::new().run(&qap.build().unwrap(), Run::new().max_swaps(100)).unwrap();
    assert_eq!(outcome.stop_reason, StopReason::Optimal);
}

#[test]
fn too_few_locations_name_a_least_set() {
    let builder = on_a_line(5).allow(0, [0, 1]).allow(1, [0, 1, 2, 3]).allow(2, [1, 0]).pin(4, 1);
    let Err(Error::TooFewLocations { facilities, locations }) = builder.build() else { panic!() };
    assert_eq!((facilities, locations), (vec![0, 2, 4], vec![0, 1]));
}

#[test]
fn impossible_rules_give_the_closest_layout() {
    let crowded = |size| (1..4).fold(on_a_line(size), |b, other| b.rule(Rule::near(0, other, 1)));
    let too_far = on_a_line(40).rule(Rule::apart(0, 1, 40)).rule(Rule::near(2, 3, 1));
    let torn = on_a_line(40).rule(Rule::near(0, 1, 1)).rule(Rule::apart(1, 0, 2));
    let between_pins = on_a_line(3).pin(0, 0).pin(1, 2).rule(Rule::near(0, 1, 1));
    for (builder, is_proven) in [
        (crowded(6), true),
        (crowded(40), false),
        (too_far, true),
        (torn, true),
        (between_pins, true),
    ] {
        let qap = builder.build().unwrap();
        let outcome = Solver::new().run(&qap, Run::new().max_swaps(200_000).seed(1));
        let Err(Error::Infeasible { closest, proven }) = outcome else { panic!("{outcome:?}") };
        assert!(matches!(qap.violations(&closest).unwrap()[..], [Breach::Rule(_)]));
        assert_eq!(proven, is_proven);
    }
}

#[test]
fn terms_and_rules_tell_problems_apart_but_a_warm_start_does_not() {
    let moving = |cost| on_a_line(3).objective([Term::relocation(vec![cost], vec![0])]);
    let own = |far| {
        Qap::builder(line(3)).objective([Term::new(line(3)), Term::over(line(3), vec![far; 9])])
    };
    let fingerprint = |builder: QapBuilder| crate::Problem::fingerprint(&builder.build().unwrap());
    let builders = [
        on_a_line(3),
        on_a_line(3).allow(0, [0, 1]),
        on_a_line(3).allow(1, [0, 1]),
        on_a_line(3).rule(Rule::near(0, 1, 1)),
        on_a_line(3).rule(Rule::near(0, 2, 1)),
        on_a_line(3).rule(Rule::apart(0, 1, 2)),
        moving(1).current([0, 1, 2]),
        moving(2).current([0, 1, 2]),
        moving(1).current([1, 0, 2]),
        own(1),
        own(2),
    ];
    assert_eq!(
        builders.map(fingerprint).iter().collect::<std::collections::HashSet<_>>().len(),
        11
    );
    assert_eq!(fingerprint(on_a_line(3).current([2, 1, 0])), fingerprint(on_a_line(3)));
}

#[test]
fn bad_terms_and_rules_are_refused_by_name() {
    let moving = |cost: Vec<i64>| on_a_line(3).objective([Term::relocation(cost, vec![1])]);
    let refusals = [
        (on_a_line(3).rule(Rule::near(1, 1, 1)), "pairs facility 1 with itself"),
        (on_a_line(3).rule(Rule::apart(0, 3, 1)), "a rule's facility"),
        (on_a_line(3).rule(Rule::linked(0, 1, vec![true; 8])), "a rule's matrix must have 9"),
        (on_a_line(3).allow(0, [3]), "an allowed location"),
        (on_a_line(3).allow(0, [1]).pin(0, 2), "where it is not allowed"),
        (on_a_line(3).objective([Term::over(line(3), line(2))]), "a term's distances"),
        (on_a_line(3).current([0, 0, 1]), "current is not a permutation"),
        (moving(vec![1]), "current is needed"),
        (moving(vec![1, 2]).current([0, 1, 2]), "a relocation's cost must have 3"),
        (moving(vec![i64::MAX]).current([0, 1, 2]), "objective 2 could overflow"),
    ];
    for (builder, cause) in refusals {
        let message = builder.build().unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}
