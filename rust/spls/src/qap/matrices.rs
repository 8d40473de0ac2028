//! The problem's own numbers.
//!
//! Up to `MAX_LOCATIONS` every matrix is held dense, however it was stated. A *large* problem, past
//! that, has only the compact forms, and its dense ones are empty.

use std::borrow::Cow;

use super::resolution::Resolution;
use crate::matrix::{Metric, SparseMatrix};
use crate::random::digest;
use crate::{Cost, Error, MAX_LOCATIONS, Result};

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
    /// How they were stated, unless that was as a dense matrix.
    pub(super) compact: Option<Metric<C>>,
    pub(super) is_symmetric: bool,
    /// Whether all flows over it are.
    pub(super) has_symmetric_flows: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Objective<C> {
    pub(super) terms: Vec<Quadratic<C>>,
    /// A row for each facility, or nothing.
    pub(super) linear: Vec<C>,
    /// Those of a large problem. Another's are part of `linear`.
    pub(super) relocations: Vec<Relocation<C>>,
    pub(super) is_maximised: bool,
    pub(super) resolution: Resolution,
}

/// Flows times the distances of a site.
#[derive(Clone, Debug)]
pub(super) struct Quadratic<C> {
    pub(super) site: usize,
    pub(super) flows: Vec<C>,
    /// The same, if they are few or the problem is large.
    pub(super) listed: Option<SparseMatrix<C>>,
}

/// By facility: where it is today, and what it costs to move at all and for each unit of distance.
#[derive(Clone, Debug)]
pub(super) struct Relocation<C> {
    pub(super) homes: Vec<u16>,
    pub(super) cost: Vec<C>,
    pub(super) rate: Vec<C>,
}

impl<C: Cost> Site<C> {
    #[inline(always)]
    pub(super) fn between(&self, locations: usize, x: usize, y: usize) -> C {
        match &self.compact {
            Some(metric) => metric.between(x, y),
            None => self.distances[x * locations + y],
        }
    }
}

impl<C: Cost> Quadratic<C> {
    pub(super) fn dense(site: usize, flows: Vec<C>) -> Self {
        Self { site, flows, listed: None }
    }

    pub(super) fn listed(&self) -> Cow<'_, SparseMatrix<C>> {
        let from_dense = || Cow::Owned(SparseMatrix::from_dense(&self.flows));
        self.listed.as_ref().map_or_else(from_dense, Cow::Borrowed)
    }
}

impl<C> Objective<C> {
    /// The factor that makes it a cost to minimise.
    pub(super) fn sign(&self) -> f64 {
        if self.is_maximised { -1.0 } else { 1.0 }
    }
}

impl<C: Cost> Matrices<C> {
    /// With objectives that are yet to be filled in, and then `resolved`.
    pub(super) fn new(distances: Metric<C>, facilities: usize, objectives: usize) -> Self {
        let (locations, objectives) = (distances.side(), vec![Objective::default(); objectives]);
        let mut matrices = Self { facilities, locations, sites: Vec::new(), objectives };
        matrices.site_of(distances);
        matrices
    }

    pub(super) fn is_large(&self) -> bool {
        self.locations > MAX_LOCATIONS
    }

    pub(super) fn add_site(&mut self, distances: Vec<C>, compact: Option<Metric<C>>) -> usize {
        let (is_symmetric, has_symmetric_flows) = (false, false);
        self.sites.push(Site { distances, compact, is_symmetric, has_symmetric_flows });
        self.sites.len() - 1
    }

    /// Terms with equal distances share a site, which the vector path then follows only once.
    pub(super) fn site_of(&mut self, distances: Metric<C>) -> usize {
        let (dense, compact) = match distances {
            Metric::Table { values, .. } => (values, None),
            compact if self.is_large() => (Vec::new(), Some(compact)),
            compact => (compact.to_dense(), Some(compact)),
        };
        let known = self.sites.iter().position(|site| match self.is_large() {
            true => site.compact == compact,
            false => site.distances == dense,
        });
        known.unwrap_or_else(|| self.add_site(dense, compact))
    }

    /// By the problem's own distances.
    pub(super) fn distance(&self, x: usize, y: usize) -> C {
        self.sites[0].between(self.locations, x, y)
    }

    /// Works out the symmetries and the resolutions, unless a cost could overflow.
    pub(super) fn resolved(mut self) -> Result<Self> {
        for (index, site) in self.sites.iter_mut().enumerate() {
            let terms = self.objectives.iter().flat_map(|objective| &objective.terms);
            site.has_symmetric_flows = terms.filter(|term| term.site == index).all(|term| {
                let listed = term.listed.as_ref();
                listed.map_or_else(|| is_symmetric(&term.flows), SparseMatrix::is_symmetric)
            });
            let compact = site.compact.as_ref();
            site.is_symmetric =
                compact.map_or_else(|| is_symmetric(&site.distances), Metric::is_symmetric);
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

    /// The pins that a facility has any flow with, which are all that `own_costs` needs.
    pub(super) fn pinned_partners(
        &self,
        objective: usize,
        facility: usize,
        pins: &[(usize, usize)],
    ) -> Vec<(usize, usize)> {
        let is_partner = |&&(pinned, _): &&(usize, usize)| {
            let ways = [facility * self.facilities + pinned, pinned * self.facilities + facility];
            let mut terms = self.objectives[objective].terms.iter();
            terms.any(|term| ways.iter().any(|&way| term.flows[way] != C::default()))
        };
        pins.iter().filter(is_partner).copied().collect()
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
        for Quadratic { site, flows, .. } in &self.objectives[objective].terms {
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

    /// Words that cover all that a large problem holds in compact form.
    pub(super) fn compact_fingerprint(&self) -> Vec<u64> {
        let of = |values: &[C]| digest(values.iter().map(|value| value.as_word()));
        let mut words: Vec<u64> =
            self.sites.iter().flat_map(|site| &site.compact).map(Metric::fingerprint).collect();
        for (k, objective) in self.objectives.iter().enumerate() {
            for Quadratic { site, listed, .. } in &objective.terms {
                words.extend([k as u64, *site as u64]);
                words.extend(listed.as_ref().map(SparseMatrix::fingerprint));
            }
            for Relocation { homes, cost, rate } in &objective.relocations {
                let homes = digest(homes.iter().map(|&home| home.into()));
                words.extend([k as u64, homes, of(cost), of(rate)]);
            }
        }
        words
    }

    /// A bound on what one swap changes an objective's flows by.
    pub(super) fn quadratic_reach(&self, objective: usize) -> f64 {
        let (side, size) = (self.facilities, |value: &C| value.as_f64().abs());
        let reach = |Quadratic { site, flows, .. }: &Quadratic<C>| {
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
