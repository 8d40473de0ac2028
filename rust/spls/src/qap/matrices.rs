//! The problem's own numbers, and their exact evaluation. Everything faster answers to this.

use std::ops::Range;

use super::resolution::{Resolution, Terms};
use crate::{Cost, Error, Result};

const GATHERED: usize = 8;

#[derive(Clone, Debug)]
pub(super) struct Matrices<C> {
    pub(super) facilities: usize,
    pub(super) locations: usize,
    pub(super) distances: Vec<C>,
    pub(super) flows: Vec<Vec<C>>,
    /// Empty for an objective that has no linear costs.
    pub(super) linear: Vec<Vec<C>>,
    pub(super) resolutions: Vec<Resolution>,
    pub(super) symmetric_distances: bool,
    pub(super) symmetric_flows: bool,
}

/// One or two facilities changing places.
#[derive(Clone, Copy)]
pub(super) struct Move {
    pub(super) facility: usize,
    pub(super) destination: usize,
    /// Who is at the destination now, and goes the other way.
    pub(super) occupant: Option<usize>,
}

impl<C: Cost> Matrices<C> {
    pub(super) fn new(distances: Vec<C>, flows: Vec<Vec<C>>, linear: Vec<Vec<C>>) -> Result<Self> {
        let resolve = |(objective, (flows, linear)): (usize, (&Vec<C>, &Vec<C>))| {
            let terms = Terms { distances: &distances, flows, linear };
            terms.resolution().ok_or(Error::Overflow { objective })
        };
        Ok(Self {
            facilities: flows[0].len().isqrt(),
            locations: distances.len().isqrt(),
            resolutions: flows
                .iter()
                .zip(&linear)
                .enumerate()
                .map(resolve)
                .collect::<Result<_>>()?,
            symmetric_distances: is_symmetric(&distances),
            symmetric_flows: flows.iter().all(|matrix| is_symmetric(matrix)),
            distances,
            flows,
            linear,
        })
    }

    #[inline(always)]
    fn distances_from(&self, location: usize) -> &[C] {
        &self.distances[location * self.locations..][..self.locations]
    }

    #[inline(always)]
    fn flows_from(&self, objective: usize, facility: usize) -> &[C] {
        &self.flows[objective][facility * self.facilities..][..self.facilities]
    }

    #[inline(always)]
    pub(super) fn linear_cost(&self, objective: usize, facility: usize, location: usize) -> C {
        self.linear[objective]
            .get(facility * self.locations + location)
            .copied()
            .unwrap_or_default()
    }

    pub(super) fn evaluate(&self, objective: usize, layout: &[u16]) -> C {
        match self.resolutions[objective].scale {
            Some(scale) => {
                let add = |sum: i64, term: C| sum.wrapping_add(term.ticks(scale));
                C::from_ticks(self.sum(objective, layout, add, i64::wrapping_add), scale)
            }
            None => {
                let add = |sum: f64, term: C| sum + term.as_f64();
                C::default().plus(self.sum(objective, layout, add, |a, b| a + b))
            }
        }
    }

    fn sum<T: Copy + Default>(
        &self,
        objective: usize,
        layout: &[u16],
        add_term: impl Fn(T, C) -> T,
        add: impl Fn(T, T) -> T,
    ) -> T {
        let rows = layout.iter().enumerate().map(|(facility, &location)| {
            let (flows, distances) =
                (self.flows_from(objective, facility), self.distances_from(location.into()));
            let terms = |others: Range<usize>| {
                let pairs = flows[others.clone()].iter().zip(&layout[others]);
                pairs
                    .map(|(flow, &at)| flow.times(distances[usize::from(at)]))
                    .fold(T::default(), &add_term)
            };
            let linear = self.linear_cost(objective, facility, location.into());
            let quadratic = if self.symmetric_distances && self.symmetric_flows {
                let below = terms(0..facility);
                add(add(below, below), terms(facility..facility + 1))
            } else {
                terms(0..layout.len())
            };
            add_term(quadratic, linear)
        });
        rows.fold(T::default(), &add)
    }

    /// An objective's value after a move, given its value before: in O(n), where ticks allow.
    #[inline(always)]
    pub(super) fn evaluate_after(
        &self,
        objective: usize,
        layout: &[u16],
        before: C,
        step: Move,
    ) -> C {
        let Move { facility, destination, occupant } = step;
        let origin = usize::from(layout[facility]);
        let Some(scale) = self.resolutions[objective].scale else {
            let mut after = layout.to_vec();
            after[facility] = destination as u16;
            occupant.inspect(|&occupant| after[occupant] = origin as u16);
            return self.evaluate(objective, &after);
        };
        let term = |from: usize, to: usize, at: usize, to_at: usize| {
            self.flows_from(objective, from)[to].times(self.distances_from(at)[to_at]).ticks(scale)
        };
        let mut ticks = std::num::Wrapping(before.ticks_of_sum(scale));
        ticks += self.change_against_all(objective, layout, step, scale);
        // That took each mover's partners to stay put, which is wrong for the movers themselves.
        let movers =
            [Some((facility, origin, destination)), occupant.map(|o| (o, destination, origin))];
        for &(f, old, new) in movers.iter().flatten() {
            ticks += self.linear_cost(objective, f, new).ticks(scale);
            ticks -= self.linear_cost(objective, f, old).ticks(scale);
            for &(g, g_old, g_new) in movers.iter().flatten() {
                ticks += term(f, g, new, g_new).wrapping_add(term(f, g, old, g_old));
                ticks -= term(f, g, new, g_old).wrapping_add(term(f, g, old, g_new));
            }
        }
        C::from_ticks(ticks.0, scale)
    }

    /// The change in the movers' flows to and from every facility, as it stood before the move.
    #[inline(always)]
    fn change_against_all(&self, objective: usize, layout: &[u16], step: Move, scale: f64) -> i64 {
        let Move { facility, destination, occupant } = step;
        let origin = usize::from(layout[facility]);
        let change = |mine: C, theirs: C, old: C, new: C| {
            let ticks = |flow: C, distance| flow.times(distance).ticks(scale);
            if C::INTEGER {
                let flow = mine.ticks(scale).wrapping_sub(theirs.ticks(scale));
                return flow.wrapping_mul(new.ticks(scale).wrapping_sub(old.ticks(scale)));
            }
            (ticks(mine, new) - ticks(mine, old)) - (ticks(theirs, new) - ticks(theirs, old))
        };
        let (old, new) = (self.distances_from(origin), self.distances_from(destination));
        let mine = self.flows_from(objective, facility);
        let theirs = self.flows_from(objective, occupant.unwrap_or(facility));
        let their = |flow: C| if occupant.is_some() { flow } else { C::default() };
        let mut sums = [0; GATHERED];
        let at = |location: u16| usize::from(location).min(old.len().saturating_sub(1));
        let mut gathered = 0;
        // Gathering first lets the compiler vectorise the rounding, which integers do not need.
        while !C::INTEGER && gathered + GATHERED <= layout.len() {
            let places = &layout[gathered..][..GATHERED];
            let (mine, theirs) = (&mine[gathered..][..GATHERED], &theirs[gathered..][..GATHERED]);
            let (mut before, mut after) = ([C::default(); GATHERED], [C::default(); GATHERED]);
            for lane in 0..GATHERED {
                (before[lane], after[lane]) = (old[at(places[lane])], new[at(places[lane])]);
            }
            for lane in 0..GATHERED {
                let change = change(mine[lane], their(theirs[lane]), before[lane], after[lane]);
                sums[lane] = change.wrapping_add(sums[lane]);
            }
            gathered += GATHERED;
        }
        let mut outgoing = sums.into_iter().fold(0, i64::wrapping_add);
        for ((&mine, &theirs), &place) in mine.iter().zip(theirs).zip(layout).skip(gathered) {
            let change = change(mine, their(theirs), old[at(place)], new[at(place)]);
            outgoing = outgoing.wrapping_add(change);
        }
        if self.symmetric_distances && self.symmetric_flows {
            return outgoing.wrapping_mul(2);
        }
        let rows = self.flows[objective].chunks_exact(self.facilities).zip(layout);
        rows.fold(outgoing, |sum, (flows, &at)| {
            let distances = self.distances_from(at.into());
            let theirs = their(flows[occupant.unwrap_or(facility)]);
            sum.wrapping_add(change(
                flows[facility],
                theirs,
                distances[origin],
                distances[destination],
            ))
        })
    }
}

fn is_symmetric<C: Cost>(matrix: &[C]) -> bool {
    let side = matrix.len().isqrt();
    (0..side).all(|i| (0..i).all(|j| matrix[i * side + j] == matrix[j * side + i]))
}
