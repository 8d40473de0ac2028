//! The costs to minimise, in floats, and in the form that fast deltas need.
//!
//! Each site's distances, and the flows over them, are split into a symmetric and an antisymmetric
//! *part*. Products of unlike parts cancel, so the second counts only if distances and flows both
//! have one. Parts have zero diagonals and no pinned facilities: all that depends on one facility's
//! location alone is in the *start*.

use super::matrices::Matrices;
use super::placement::Placement;
use crate::Cost;

/// A matrix in floats.
pub(super) struct Part {
    pub(super) width: usize,
    pub(super) values: Vec<f64>,
}

pub(super) struct Parts<'a, C> {
    pub(super) matrices: &'a Matrices<C>,
    pub(super) placement: &'a Placement,
    /// Each part's site, with 1 if it is symmetric and -1 if not. The symmetric ones come first.
    pub(super) kinds: Vec<(usize, f64)>,
}

impl<'a, C: Cost> Parts<'a, C> {
    pub(super) fn new(matrices: &'a Matrices<C>, placement: &'a Placement) -> Self {
        let terms = matrices.objectives.iter().flat_map(|objective| &objective.terms);
        let mut used: Vec<usize> = terms.map(|term| term.site).collect();
        used.extend(used.is_empty().then_some(0));
        used.sort_unstable();
        used.dedup();
        let sites = &matrices.sites;
        let lopsided =
            used.iter().filter(|&&s| !sites[s].is_symmetric && !sites[s].has_symmetric_flows);
        let kinds = used.iter().map(|&site| (site, 1.0)).chain(lopsided.map(|&site| (site, -1.0)));
        Self { matrices, placement, kinds: kinds.collect() }
    }

    pub(super) fn count(&self) -> usize {
        self.kinds.len()
    }

    pub(super) fn distances(&self, part: usize) -> Part {
        let (site, mirror) = self.kinds[part];
        let distances = &self.matrices.sites[site].distances;
        Part::of([&distances[..]].into_iter(), &self.placement.free_locations, 1.0, mirror)
    }

    pub(super) fn flows(&self, objective: usize, part: usize) -> Part {
        let (objective, (site, mirror)) = (&self.matrices.objectives[objective], self.kinds[part]);
        let flows =
            objective.terms.iter().filter(|term| term.site == site).map(|term| &term.flows[..]);
        Part::of(flows, &self.placement.free_facilities, objective.sign(), mirror)
    }

    /// Linear costs, diagonals and flows to pinned facilities, above each facility's least. There
    /// is a row for each location, or none if all would be zero.
    pub(super) fn start(&self, k: usize) -> Part {
        let (matrices, objective) = (self.matrices, &self.matrices.objectives[k]);
        let Placement { free_facilities, free_locations, pins } = self.placement;
        let width = free_facilities.len();
        let is_looped = |&f: &usize| {
            objective
                .terms
                .iter()
                .any(|term| term.flows[f * matrices.facilities + f] != C::default())
        };
        if !free_facilities.iter().any(is_looped) && pins.is_empty() && objective.linear.is_empty()
        {
            return Part { width, values: Vec::new() };
        }
        let mut values = vec![0.0; width * free_locations.len()];
        for (column, &facility) in free_facilities.iter().enumerate() {
            let pins = &matrices.pinned_partners(k, facility, pins);
            let cost = |&location: &usize| {
                let mut total = 0.0;
                matrices.own_costs(k, (facility, location), pins, |cost| total += cost.as_f64());
                objective.sign() * total
            };
            let costs: Vec<f64> = free_locations.iter().map(cost).collect();
            let least = costs.iter().copied().fold(f64::MAX, f64::min);
            for (row, cost) in costs.into_iter().enumerate() {
                values[row * width + column] = cost - least;
            }
        }
        Part { width, values }
    }
}

impl Part {
    /// One part of the sum of some matrices, for some of their rows and columns.
    fn of<'m, C: Cost>(
        matrices: impl Iterator<Item = &'m [C]>,
        kept: &[usize],
        sign: f64,
        mirror: f64,
    ) -> Self {
        let mut values = vec![0.0; kept.len() * kept.len()];
        for matrix in matrices {
            let side = matrix.len().isqrt();
            let at = |i: usize, j: usize| if i == j { 0.0 } else { matrix[i * side + j].as_f64() };
            for (row, &i) in values.chunks_mut(kept.len().max(1)).zip(kept) {
                for (value, &j) in row.iter_mut().zip(kept) {
                    *value += sign * (at(i, j) + mirror * at(j, i)) / 2.0;
                }
            }
        }
        Self { width: kept.len(), values }
    }
}
