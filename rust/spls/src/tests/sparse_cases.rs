//! Random problems in compact form, with a naive evaluation to hold the crate against.

use proptest::prelude::*;

use crate::qap::{Distances, Rule, Term};
use crate::{Permutation, Qap, QapBuilder, Random};

type Entries = Vec<(usize, usize, i64)>;

#[derive(Clone, Debug)]
pub(crate) struct SparseCase {
    pub(crate) seed: u64,
    /// Of four locations each.
    groups: usize,
    /// Points, a hierarchy, or sparse distances that are asymmetric and have a diagonal.
    kind: usize,
    spare: usize,
    pins: usize,
    pub(crate) objectives: usize,
    maximises: bool,
    relocates: bool,
    has_rules: bool,
}

/// Half of them are past the limit for dense matrices.
pub(crate) fn sparse_cases() -> impl Strategy<Value = SparseCase> {
    let groups = prop_oneof![16..40usize, 513..530usize];
    let counts = (groups, 0..3usize, prop_oneof![Just(0), 1..30usize], 0..4usize, 1..=3usize);
    (any::<u64>(), counts, any::<[bool; 3]>()).prop_map(|(seed, counts, flags)| {
        let ((groups, kind, spare, pins, objectives), [maximises, relocates, has_rules]) =
            (counts, flags);
        SparseCase { seed, groups, kind, spare, pins, objectives, maximises, relocates, has_rules }
    })
}

impl SparseCase {
    fn locations(&self) -> usize {
        4 * self.groups
    }

    fn facilities(&self) -> usize {
        self.locations() - self.spare
    }

    /// With repeats, loops and both signs.
    fn entries(&self, side: usize, stream: usize) -> Entries {
        let random = &mut Random::stream(self.seed, stream as u64 + 1);
        let entry = |index: usize| {
            let from = random.below(side);
            let to = if index.is_multiple_of(16) { from } else { random.below(side) };
            (from, to, random.below(12) as i64 - 2)
        };
        (0..3 * side).map(entry).collect()
    }

    fn point(&self, location: usize) -> [i64; 2] {
        let random = &mut Random::stream(!self.seed, location as u64);
        [0; 2].map(|_| random.below(200) as i64 - 50)
    }

    fn distance(&self, listed: &Entries, x: usize, y: usize) -> i64 {
        match self.kind {
            0 => self.point(x).into_iter().zip(self.point(y)).map(|(a, b)| (a - b).abs()).sum(),
            1 => i64::from(x != y) + 9 * i64::from(x / 4 != y / 4),
            _ => listed
                .iter()
                .filter(|entry| (entry.0, entry.1) == (x, y))
                .map(|entry| entry.2)
                .sum(),
        }
    }

    /// It keeps the pins and the rules.
    pub(crate) fn today(&self) -> Vec<usize> {
        Permutation::shuffled(self.locations(), &mut Random::new(self.seed)).to_vec()
            [..self.facilities()]
            .to_vec()
    }

    pub(crate) fn build(&self) -> Qap {
        let (locations, facilities, today) = (self.locations(), self.facilities(), self.today());
        let listed = self.entries(locations, 99);
        let mut builder = Qap::on(match self.kind {
            0 => Distances::rectilinear((0..locations).flat_map(|at| self.point(at)).collect(), 2),
            1 => Distances::hierarchy([(4, 1), (1, 5), (self.groups, 10)]),
            _ => Distances::sparse(locations, listed.clone()),
        });
        for k in 0..self.objectives {
            let moving = (self.relocates && k == 0).then(|| Term::relocation(vec![3], vec![2]));
            builder = builder.objective(
                moving.into_iter().chain([Term::sparse(facilities, self.entries(facilities, k))]),
            );
        }
        builder = (0..self.pins).fold(builder, |builder, pin| builder.pin(5 * pin, today[5 * pin]));
        builder = self
            .maximises
            .then_some(self.objectives - 1)
            .into_iter()
            .fold(builder, QapBuilder::maximise);
        for facility in (0..12).filter(|_| self.has_rules) {
            let (x, y) = (today[facility], today[facility + 12]);
            let both = [self.distance(&listed, x, y), self.distance(&listed, y, x)];
            builder = match facility % 3 {
                0 => builder.rule(Rule::near(facility, facility + 12, both[0].max(both[1]))),
                1 => builder.rule(Rule::apart(facility, facility + 12, both[0].min(both[1]))),
                _ => builder.allow(facility, (x % 2..locations).step_by(2)),
            };
        }
        builder.current(today).build().unwrap()
    }

    pub(crate) fn evaluate(&self, layout: &[usize]) -> Vec<i64> {
        let (listed, today) = (self.entries(self.locations(), 99), self.today());
        let objective = |k: usize| {
            let flows = self.entries(layout.len(), k).into_iter();
            let moved = today
                .iter()
                .zip(layout)
                .filter(|(old, new)| old != new && self.relocates && k == 0);
            flows
                .map(|(i, j, flow)| flow * self.distance(&listed, layout[i], layout[j]))
                .sum::<i64>()
                + moved.map(|(&old, &new)| 3 + 2 * self.distance(&listed, old, new)).sum::<i64>()
        };
        (0..self.objectives).map(objective).collect()
    }
}

/// The edges of a square mesh whose nodes are numbered at random, one way each.
pub(crate) fn mesh(side: usize, seed: u64) -> Term {
    let nodes = Permutation::shuffled(side * side, &mut Random::new(seed)).to_vec();
    let across =
        (0..side * side).filter(|at| at % side > 0).map(|at| (nodes[at - 1], nodes[at], 1));
    Term::sparse(
        side * side,
        across.chain((side..side * side).map(|at| (nodes[at - side], nodes[at], 1))),
    )
}

pub(crate) fn grid(side: usize) -> Distances {
    Distances::rectilinear(
        (0..side * side).flat_map(|at| [at / side, at % side]).map(|x| x as i64).collect(),
        2,
    )
}
