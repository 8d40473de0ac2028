//! Random problems, and naive answers to hold the crate against.

use std::ops::RangeInclusive;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::extras::{Extras, Penalty, extras};
use crate::pareto::weakly_dominates;
use crate::search::Clock;
use crate::{Cost, Front, Improvement, Permutation, Qap, Random, dominates};

pub(crate) const STRATEGIES: [Improvement; 3] =
    [Improvement::Best, Improvement::First, Improvement::Neutral];

/// Half of the cases, or all with `SPLS_THOROUGH`. `PROPTEST_CASES` sets a count for a longer hunt.
pub(crate) fn seeded(cases: u32) -> ProptestConfig {
    let cases = if std::env::var_os("SPLS_THOROUGH").is_some() { cases } else { cases.div_ceil(2) };
    let asked = std::env::var("PROPTEST_CASES").ok().and_then(|count| count.parse().ok());
    ProptestConfig {
        cases: asked.unwrap_or(cases),
        rng_seed: RngSeed::Fixed(2012),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// A recipe for a problem.
#[derive(Clone, Debug)]
pub(crate) struct Case {
    pub(crate) locations: usize,
    pub(crate) objectives: usize,
    pub(crate) seed: u64,
    /// The largest distance and the largest flow.
    pub(crate) largest: (i64, i64),
    pub(crate) asymmetric: [bool; 2],
    pub(crate) signed: bool,
    pub(crate) diagonal: bool,
    /// Whether entries are only ever zero or the largest, which takes sums to their bounds.
    pub(crate) extreme: bool,
    pub(crate) linear: bool,
    pub(crate) pins: usize,
    pub(crate) spare: usize,
    pub(crate) maximise: bool,
    pub(crate) extras: Extras,
}

/// Around the bounds of 16-bit factors, of 32-bit sums, and of floats' whole numbers.
const MAGNITUDES: [(i64, i64); 14] = [
    (1, 1),
    (3, 2),
    (100, 100),
    (100, 16_383),
    (100, 16_384),
    (16_383, 100),
    (16_384, 100),
    (32_767, 32_768),
    (2_000, 4_000),
    (4_000, 8_191),
    (16_383, 16_383),
    (200, 100_000),
    (1 << 24, (1 << 24) + 1),
    (1 << 20, 1 << 29),
];

const PENALTY: i64 = 1_000_000_000_000;

/// With every feature of the model but the extras.
pub(crate) fn cases(
    locations: impl Strategy<Value = usize>,
    objectives: RangeInclusive<usize>,
) -> impl Strategy<Value = Case> {
    let rarely = || prop_oneof![2 => Just(0), 1 => 1..4usize];
    let largest = proptest::sample::select(&MAGNITUDES[..]);
    (locations, objectives, any::<u64>(), largest, any::<[bool; 7]>(), rarely(), rarely()).prop_map(
        |(locations, objectives, seed, largest, flags, pins, spare)| {
            let [by_distance, by_flow, signed, diagonal, extreme, linear, maximise] = flags;
            let spare = spare.min(locations - 1);
            Case {
                locations,
                objectives,
                seed,
                largest,
                asymmetric: [by_distance, by_flow],
                signed,
                diagonal,
                extreme,
                linear,
                pins: pins.min(locations - spare),
                spare,
                maximise,
                extras: Extras::default(),
            }
        },
    )
}

/// With terms, rules and penalties too.
pub(crate) fn full_cases(
    locations: impl Strategy<Value = usize>,
    objectives: RangeInclusive<usize>,
) -> impl Strategy<Value = Case> {
    (cases(locations, objectives), extras()).prop_map(|(case, extras)| match extras.penalty {
        Some(_) => Case { extras, largest: (100, 100), signed: false, ..case },
        // Several terms must not overflow together.
        None if extras.terms => {
            Case { extras, largest: (case.largest.0, case.largest.1.min(1 << 26)), ..case }
        }
        None => Case { extras, ..case },
    })
}

/// With layouts that are the permutations searched, and objectives that are the costs.
pub(crate) fn bare_cases(
    locations: RangeInclusive<usize>,
    objectives: RangeInclusive<usize>,
) -> impl Strategy<Value = Case> {
    cases(locations, objectives).prop_map(|case| Case {
        pins: 0,
        spare: 0,
        maximise: false,
        ..case
    })
}

impl Case {
    pub(crate) fn integers(&self) -> Qap<i64> {
        self.build(|value, _| value)
    }

    /// By the seed: tenths, numbers with no short decimal form, or those over many magnitudes.
    pub(crate) fn decimals(&self) -> Qap<f64> {
        self.build(|value, random| match self.seed % 3 {
            0 => value as f64 / 10.0,
            1 => value as f64 * std::f64::consts::LN_2,
            _ => value as f64 * libm::pow(10.0, 12.0 * random.fraction() - 9.0),
        })
    }

    fn build<C: Cost>(&self, convert: impl Fn(i64, &mut Random) -> C) -> Qap<C> {
        let (locations, facilities) = (self.locations, self.locations - self.spare);
        let random = &mut Random::new(self.seed);
        let mut entry = |largest: i64| {
            let size = match self.extreme {
                true => largest * random.below(2) as i64,
                false => random.between(0, largest as usize) as i64,
            };
            convert(if self.signed && random.chance(0.5) { -size } else { size }, random)
        };
        let mut square = |side: usize, largest: i64, asymmetric: bool| {
            let mut matrix: Vec<C> = (0..side * side).map(|_| entry(largest)).collect();
            for i in 0..side {
                for j in (0..i).filter(|_| !asymmetric) {
                    matrix[i * side + j] = matrix[j * side + i];
                }
                if !self.diagonal {
                    matrix[i * side + i] = C::default();
                }
            }
            matrix
        };
        let number = |value: i64| convert(value, &mut Random::new(0));
        let (marks, penalty) = (&mut Random::new(!self.seed), self.extras.penalty);
        let mut scatter = |matrix: &mut [C], share: f64, value: C| {
            matrix.iter_mut().filter(|_| marks.chance(share)).for_each(|entry| *entry = value);
        };
        let mut distances = square(locations, self.largest.0, self.asymmetric[0]);
        match penalty {
            Some(Penalty::Distance) => scatter(&mut distances, 0.1, number(PENALTY / 1000)),
            Some(Penalty::Flow) => scatter(&mut distances, 0.4, C::default()),
            _ => {}
        }
        let mut builder = Qap::builder(distances.clone());
        for objective in 0..self.objectives {
            let draw = |is_site: bool| {
                if is_site {
                    return square(locations, self.largest.0, self.asymmetric[0]);
                }
                let mut flows = square(facilities, self.largest.1, self.asymmetric[1]);
                match penalty {
                    Some(Penalty::Distance) => scatter(&mut flows, 0.9, C::default()),
                    Some(Penalty::Flow) => scatter(&mut flows, 0.02, number(PENALTY / 1000)),
                    _ => {}
                }
                flows
            };
            builder = builder.objective(self.extras.terms(objective, draw, number));
        }
        if self.linear || penalty == Some(Penalty::Linear) {
            let costs = (0..facilities * locations).map(|_| entry(self.largest.0 * self.largest.1));
            let mut costs: Vec<C> = costs.collect();
            if penalty == Some(Penalty::Linear) {
                let is_maximised = self.maximise && self.objectives == 1;
                scatter(&mut costs, 0.3, number(if is_maximised { -PENALTY } else { PENALTY }));
            }
            builder = builder.linear(self.objectives - 1, costs);
        }
        let hidden = &Permutation::shuffled(locations, random).to_vec()[..facilities];
        for facility in Permutation::shuffled(facilities, random).iter().take(self.pins) {
            builder = builder.pin(facility, hidden[facility]);
        }
        builder = self.extras.restrict(builder, &distances, hidden, random);
        (if self.maximise { builder.maximise(0) } else { builder }).build().unwrap()
    }

    /// Objectives as costs to minimise.
    pub(crate) fn minimised<C: Cost>(&self, objectives: &[C]) -> Vec<C> {
        let mut costs = objectives.to_vec();
        if self.maximise {
            costs[0] = costs[0].negated();
        }
        costs
    }

    pub(crate) fn costs_of<C: Cost>(&self, front: &Front<C>) -> Vec<Vec<C>> {
        nondominated(front.iter().map(|(objectives, _)| self.minimised(objectives)))
    }

    /// The exact front's costs, from every lawful layout.
    pub(crate) fn brute_force<C: Cost>(&self, qap: &Qap<C>) -> Vec<Vec<C>> {
        let layouts = self.lawful_layouts(qap);
        nondominated(layouts.iter().map(|layout| self.minimised(&qap.evaluate(layout).unwrap())))
    }

    /// In ascending order.
    pub(crate) fn lawful_layouts<C: Cost>(&self, qap: &Qap<C>) -> Vec<Vec<usize>> {
        let mut layouts = vec![vec![]];
        for _ in 0..qap.facilities() {
            let longer = |start: &Vec<usize>| {
                let free = (0..self.locations).filter(|location| !start.contains(location));
                free.map(|location| [&start[..], &[location]].concat()).collect::<Vec<_>>()
            };
            layouts = layouts.iter().flat_map(longer).collect();
        }
        layouts.retain(|layout| qap.violations(layout).unwrap().is_empty());
        layouts
    }

    /// The front's layouts are lawful, and its objectives true, sorted and mutually incomparable.
    pub(crate) fn assert_valid<C: Cost>(&self, qap: &Qap<C>, front: &Front<C>) {
        for (objectives, layout) in front.iter() {
            assert_eq!(objectives, qap.evaluate(layout).unwrap());
            assert_eq!(qap.violations(layout).unwrap(), []);
        }
        assert!(front.iter().is_sorted_by_key(|(objectives, _)| objectives));
        assert_eq!(self.costs_of(front).len(), front.len());
    }
}

pub(crate) fn costs_of<P: crate::Problem>(problem: &P, permutation: &Permutation) -> Vec<P::Cost> {
    let mut costs = vec![P::Cost::default(); problem.objectives()];
    problem.costs(permutation, &mut costs);
    costs
}

pub(crate) fn endless_clock() -> Clock<'static> {
    Clock::new(std::time::Instant::now(), f64::INFINITY, None)
}

/// Sorted, without repeats.
pub(crate) fn nondominated<C: Cost>(points: impl IntoIterator<Item = Vec<C>>) -> Vec<Vec<C>> {
    let mut kept: Vec<Vec<C>> = Vec::new();
    for point in points {
        if !covers(&kept, &point) {
            kept.retain(|other| !dominates(&point, other));
            kept.push(point);
        }
    }
    kept.sort_by(|a, b| a.partial_cmp(b).unwrap());
    kept
}

pub(crate) fn covers<C: Cost>(set: &[Vec<C>], point: &[C]) -> bool {
    set.iter().any(|member| weakly_dominates(member, point))
}

pub(crate) fn covers_all<C: Cost>(set: &[Vec<C>], points: &[Vec<C>]) -> bool {
    points.iter().all(|point| covers(set, point))
}

pub(crate) fn points<C: Cost>(front: &Front<C>) -> Vec<Vec<C>> {
    front.iter().map(|(objectives, _)| objectives.to_vec()).collect()
}

pub(crate) fn swapped(layout: &[usize], (i, j): (usize, usize)) -> Vec<usize> {
    let mut neighbour = layout.to_vec();
    neighbour.swap(i, j);
    neighbour
}
