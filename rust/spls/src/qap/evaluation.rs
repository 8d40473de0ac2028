//! Exact evaluation on the problem's own numbers. Everything faster answers to this.

use std::num::Wrapping;

use super::matrices::{Matrices, Quadratic, Relocation};
use crate::Cost;
use crate::matrix::SparseMatrix;

const GATHERED: usize = 8;

/// One or two facilities changing places.
#[derive(Clone, Copy)]
pub(super) struct Move {
    pub(super) facility: usize,
    pub(super) destination: usize,
    /// Who is at the destination now, and goes the other way.
    pub(super) occupant: Option<usize>,
}

impl Move {
    /// Each facility that moves, with its old and its new location.
    #[inline(always)]
    fn movers(self, layout: &[u16]) -> [Option<(usize, usize, usize)>; 2] {
        let Self { facility, destination, occupant } = self;
        let origin = usize::from(layout[facility]);
        [Some((facility, origin, destination)), occupant.map(|o| (o, destination, origin))]
    }
}

impl<C: Cost> Matrices<C> {
    #[inline(always)]
    fn view<'a>(&'a self, term: &'a Quadratic<C>) -> TermView<'a, C> {
        let site = &self.sites[term.site];
        TermView {
            facilities: self.facilities,
            locations: self.locations,
            flows: &term.flows,
            listed: term.listed.as_ref(),
            distances: &site.distances,
            is_symmetric: site.is_symmetric && site.has_symmetric_flows,
        }
    }

    pub(super) fn evaluate(&self, objective: usize, layout: &[u16]) -> C {
        let own = &self.objectives[objective];
        match own.resolution.scale {
            Some(scale) => {
                let add = |sum: i64, term: C| sum.wrapping_add(term.ticks(scale));
                let ticks = match self.is_large() {
                    true => self.sum_of_large(objective, layout, add),
                    false => self.sum(objective, layout, add, i64::wrapping_add),
                };
                C::from_ticks(ticks, scale)
            }
            None if self.is_large() => self.sum_of_large(objective, layout, C::add),
            None => {
                let add = |sum: f64, term: C| sum + term.as_f64();
                C::default().plus(self.sum(objective, layout, add, |a, b| a + b))
            }
        }
    }

    /// For a large problem.
    fn sum_of_large<T: Default>(
        &self,
        objective: usize,
        layout: &[u16],
        add: impl Fn(T, C) -> T + Copy,
    ) -> T {
        let (own, at) = (&self.objectives[objective], |f: usize| usize::from(layout[f]));
        let mut total = T::default();
        if !own.linear.is_empty() {
            total =
                (0..layout.len()).map(|f| self.linear_cost(objective, f, at(f))).fold(total, add);
        }
        for Relocation { homes, cost, rate } in &own.relocations {
            let moving =
                |f: usize| cost[f].add(rate[f].times(self.distance(homes[f].into(), at(f))));
            total =
                (0..layout.len()).filter(|&f| layout[f] != homes[f]).map(moving).fold(total, add);
        }
        for (term, listed) in
            own.terms.iter().filter_map(|term| Some((term, term.listed.as_ref()?)))
        {
            let distance = |i, j| self.sites[term.site].between(self.locations, at(i), at(j));
            total =
                listed.entries().map(|(i, j, flow)| flow.times(distance(i, j))).fold(total, add);
        }
        total
    }

    /// About how many products `evaluate_after` takes for all objectives: at least 1.
    pub(super) fn products_per_delta(&self) -> usize {
        let of = |k: usize, term: &Quadratic<C>| match (self.delta_scale(k), &term.listed) {
            (Some(_), _) => self.facilities,
            (None, Some(listed)) => listed.values().len() + self.facilities,
            (None, None) => term.flows.len(),
        };
        let objectives = self.objectives.iter().enumerate();
        objectives
            .flat_map(|(k, own)| own.terms.iter().map(move |term| of(k, term)))
            .sum::<usize>()
            .max(1)
    }

    /// The ticks in which `evaluate_after` adds a change, unless it evaluates afresh.
    #[inline(always)]
    pub(super) fn delta_scale(&self, objective: usize) -> Option<f64> {
        self.objectives[objective].resolution.scale.filter(|_| !self.is_large())
    }

    fn sum<T: Copy + Default>(
        &self,
        objective: usize,
        layout: &[u16],
        add_product: impl Fn(T, C) -> T + Copy,
        add: impl Fn(T, T) -> T + Copy,
    ) -> T {
        let own = &self.objectives[objective];
        let Some((first, others)) = own.terms.split_first() else {
            let linear = |f: usize| self.linear_cost(objective, f, layout[f].into());
            return (0..layout.len()).map(linear).fold(T::default(), add_product);
        };
        let first = self.view(first).sum(layout, &own.linear, add_product, add);
        others
            .iter()
            .map(|term| self.view(term).sum(layout, &[], add_product, add))
            .fold(first, add)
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
        let (own, movers) = (&self.objectives[objective], step.movers(layout));
        let Some(scale) = self.delta_scale(objective) else {
            let mut after = layout.to_vec();
            movers.iter().flatten().for_each(|&(facility, _, new)| after[facility] = new as u16);
            return self.evaluate(objective, &after);
        };
        let mut ticks = Wrapping(before.ticks_of_sum(scale));
        if !own.linear.is_empty() {
            for &(facility, old, new) in movers.iter().flatten() {
                ticks += self.linear_cost(objective, facility, new).ticks(scale);
                ticks -= self.linear_cost(objective, facility, old).ticks(scale);
            }
        }
        for term in &own.terms {
            ticks += self.view(term).change(layout, step, scale);
        }
        C::from_ticks(ticks.0, scale)
    }
}

/// One quadratic term, with all that it needs at hand.
#[derive(Clone, Copy)]
struct TermView<'a, C> {
    facilities: usize,
    locations: usize,
    flows: &'a [C],
    listed: Option<&'a SparseMatrix<C>>,
    distances: &'a [C],
    /// Whether both matrices are.
    is_symmetric: bool,
}

impl<'a, C: Cost> TermView<'a, C> {
    #[inline(always)]
    fn distances_from(self, location: usize) -> &'a [C] {
        &self.distances[location * self.locations..][..self.locations]
    }

    #[inline(always)]
    fn flows_from(self, facility: usize) -> &'a [C] {
        &self.flows[facility * self.facilities..][..self.facilities]
    }

    /// Floats that are added in another order round differently, and saved costs would no longer
    /// match. So each facility's `linear` cost goes in with its row.
    #[inline(always)]
    fn sum<T: Copy + Default>(
        self,
        layout: &[u16],
        linear: &[C],
        add_product: impl Fn(T, C) -> T,
        add: impl Fn(T, T) -> T,
    ) -> T {
        let mut total = T::default();
        for (facility, &location) in layout.iter().enumerate() {
            let (flows, distances) =
                (self.flows_from(facility), self.distances_from(location.into()));
            let count = if self.is_symmetric { facility } else { layout.len() };
            let mut row = T::default();
            if let Some(listed) = self.listed {
                for (other, flow) in listed.row(facility).take_while(|&(other, _)| other < count) {
                    row = add_product(row, flow.times(distances[usize::from(layout[other])]));
                }
            } else {
                for (flow, &at) in flows[..count].iter().zip(layout) {
                    row = add_product(row, flow.times(distances[usize::from(at)]));
                }
            }
            if self.is_symmetric {
                row = add_product(
                    add(row, row),
                    flows[facility].times(distances[usize::from(location)]),
                );
            }
            if let Some(&cost) = linear.get(facility * self.locations + usize::from(location)) {
                row = add_product(row, cost);
            }
            total = add(total, row);
        }
        total
    }

    /// In ticks.
    #[inline(always)]
    fn change(self, layout: &[u16], step: Move, scale: f64) -> i64 {
        let product = |from: usize, to: usize, at: usize, to_at: usize| {
            self.flows_from(from)[to].times(self.distances_from(at)[to_at]).ticks(scale)
        };
        let mut ticks = Wrapping(self.change_against_all(layout, step, scale));
        // That took each mover's partners to stay put, which is wrong for the movers themselves.
        let movers = step.movers(layout);
        for &(f, old, new) in movers.iter().flatten() {
            for &(g, g_old, g_new) in movers.iter().flatten() {
                ticks += product(f, g, new, g_new).wrapping_add(product(f, g, old, g_old));
                ticks -= product(f, g, new, g_old).wrapping_add(product(f, g, old, g_new));
            }
        }
        ticks.0
    }

    /// The change in the movers' flows to and from every facility, as it stood before the move.
    #[inline(always)]
    fn change_against_all(self, layout: &[u16], step: Move, scale: f64) -> i64 {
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
        let mine = self.flows_from(facility);
        let theirs = self.flows_from(occupant.unwrap_or(facility));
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
        if self.is_symmetric {
            return outgoing.wrapping_mul(2);
        }
        let rows = self.flows.chunks_exact(self.facilities).zip(layout);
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
