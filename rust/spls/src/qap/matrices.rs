//! The problem's own numbers.

use super::resolution::Resolution;
use crate::{Cost, Error, Result};

#[derive(Clone, Debug)]
pub(super) struct Matrices<C> {
    pub(super) facilities: usize,
    pub(super) locations: usize,
    /// The problem's distances, and then those of terms that have their own.
    pub(super) sites: Vec<Site<C>>,
    pub(super) objectives: Vec<Objective<C>>,
}

/// One kind of distance.
#[derive(Clone, Debug)]
pub(super) struct Site<C> {
    pub(super) distances: Vec<C>,
    pub(super) is_symmetric: bool,
    /// Whether all flows over it are.
    pub(super) has_symmetric_flows: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Objective<C> {
    pub(super) terms: Vec<Quadratic<C>>,
    /// A row for each facility, or nothing.
    pub(super) linear: Vec<C>,
    pub(super) is_maximised: bool,
    pub(super) resolution: Resolution,
}

/// Flows times the distances of a site.
#[derive(Clone, Debug)]
pub(super) struct Quadratic<C> {
    pub(super) site: usize,
    pub(super) flows: Vec<C>,
}

impl<C> Objective<C> {
    /// The factor that makes it a cost to minimise.
    pub(super) fn sign(&self) -> f64 {
        if self.is_maximised { -1.0 } else { 1.0 }
    }
}

impl<C: Cost> Matrices<C> {
    /// With objectives that are yet to be filled in, and then `resolved`.
    pub(super) fn new(distances: Vec<C>, facilities: usize, objectives: usize) -> Self {
        let (locations, objectives) =
            (distances.len().isqrt(), vec![Objective::default(); objectives]);
        let mut matrices = Self { facilities, locations, sites: Vec::new(), objectives };
        matrices.add_site(distances);
        matrices
    }

    pub(super) fn add_site(&mut self, distances: Vec<C>) -> usize {
        self.sites.push(Site { distances, is_symmetric: false, has_symmetric_flows: false });
        self.sites.len() - 1
    }

    /// Terms with equal distances share a site, which the vector path then follows only once.
    pub(super) fn site_of(&mut self, distances: Vec<C>) -> usize {
        let known = self.sites.iter().position(|site| site.distances == distances);
        known.unwrap_or_else(|| self.add_site(distances))
    }

    /// Works out the symmetries and the resolutions, unless a cost could overflow.
    pub(super) fn resolved(mut self) -> Result<Self> {
        for (index, site) in self.sites.iter_mut().enumerate() {
            let terms = self.objectives.iter().flat_map(|objective| &objective.terms);
            site.has_symmetric_flows =
                terms.filter(|term| term.site == index).all(|term| is_symmetric(&term.flows));
            site.is_symmetric = is_symmetric(&site.distances);
        }
        for objective in 0..self.objectives.len() {
            self.objectives[objective].resolution =
                Resolution::of(&self, objective).ok_or(Error::Overflow { objective })?;
        }
        Ok(self)
    }

    /// Whether an objective has no flow between any two of these facilities.
    pub(super) fn is_linear(&self, objective: usize, facilities: &[usize]) -> bool {
        self.objectives[objective].terms.iter().all(|term| {
            let is_idle =
                |i: usize, j: usize| i == j || term.flows[i * self.facilities + j] == C::default();
            facilities.iter().all(|&i| facilities.iter().all(|&j| is_idle(i, j)))
        })
    }

    /// Visits what a facility pays at a location, wherever the unpinned others are.
    pub(super) fn own_costs(
        &self,
        objective: usize,
        (facility, location): (usize, usize),
        pins: &[(usize, usize)],
        mut visit: impl FnMut(C),
    ) {
        visit(self.linear_cost(objective, facility, location));
        for Quadratic { site, flows } in &self.objectives[objective].terms {
            let cost = |(i, x): (usize, usize), (j, y): (usize, usize)| {
                flows[i * self.facilities + j]
                    .times(self.sites[*site].distances[x * self.locations + y])
            };
            visit(cost((facility, location), (facility, location)));
            for &pin in pins {
                visit(cost((facility, location), pin));
                visit(cost(pin, (facility, location)));
            }
        }
    }

    #[inline(always)]
    pub(super) fn linear_cost(&self, objective: usize, facility: usize, location: usize) -> C {
        let linear = &self.objectives[objective].linear;
        linear.get(facility * self.locations + location).copied().unwrap_or_default()
    }

    /// A bound on what one swap changes an objective's flows by.
    pub(super) fn quadratic_reach(&self, objective: usize) -> f64 {
        let (side, size) = (self.facilities, |value: &C| value.as_f64().abs());
        let reach = |Quadratic { site, flows }: &Quadratic<C>| {
            let mut totals = vec![0.0; side];
            for (i, row) in flows.chunks(side).enumerate() {
                totals.iter_mut().zip(row).for_each(|(total, flow)| *total += size(flow));
                totals[i] += row.iter().map(size).sum::<f64>();
            }
            let longest = self.sites[*site].distances.iter().map(size).fold(0.0, f64::max);
            2.0 * totals.into_iter().fold(0.0, f64::max) * longest
        };
        self.objectives[objective].terms.iter().map(reach).sum()
    }
}

fn is_symmetric<C: Cost>(matrix: &[C]) -> bool {
    let side = matrix.len().isqrt();
    (0..side).all(|i| (0..i).all(|j| matrix[i * side + j] == matrix[j * side + i]))
}
