//! What a facility costs at a location, wherever the unpinned others are.

use crate::matrix::Metric;

/// In floats, and only up to a constant for each facility.
#[derive(Clone, Debug, Default)]
pub(crate) struct OwnCosts {
    size: usize,
    objectives: usize,
    /// By facility, then location, then objective. Empty if all are zero.
    table: Vec<f64>,
    /// For a problem that is too large for the table: by facility, each with its objective and its
    /// factor. Empty if there are none.
    listed: Vec<Vec<(usize, f64, OwnCost)>>,
    /// What those refer to: each site's distances, with its diagonal apart.
    pub(crate) sites: Vec<(Metric<f64>, Vec<f64>)>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum OwnCost {
    /// The distance on a site to a location.
    To(usize, usize),
    /// The distance on a site from a location.
    From(usize, usize),
    /// The distance on a site from the facility's location to itself.
    Loop(usize),
    /// 1 anywhere but at this location.
    Away(usize),
}

impl OwnCosts {
    pub(crate) fn new(size: usize, objectives: usize) -> Self {
        Self { size, objectives, ..Self::default() }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.table.is_empty() && self.listed.is_empty()
    }

    /// Sets an objective's costs for so many facilities, by facility and location.
    pub(crate) fn tabulate(&mut self, k: usize, count: usize, cost: impl Fn(usize, usize) -> f64) {
        self.table.resize(count * self.size * self.objectives, 0.0);
        for (index, entry) in self.table[k..].iter_mut().step_by(self.objectives).enumerate() {
            *entry = cost(index / self.size, index % self.size);
        }
    }

    pub(crate) fn add(&mut self, facility: usize, objective: usize, factor: f64, cost: OwnCost) {
        if factor != 0.0 {
            self.listed.resize(self.size, Vec::new());
            self.listed[facility].push((objective, factor, cost));
        }
    }

    /// Visits objectives, each with a change in its cost. One may be visited several times.
    #[inline(always)]
    pub(crate) fn changes(
        &self,
        facility: usize,
        (from, to): (usize, usize),
        mut visit: impl FnMut(usize, f64),
    ) {
        if !self.table.is_empty() {
            let at = |location: usize| {
                &self.table[(facility * self.size + location) * self.objectives..]
                    [..self.objectives]
            };
            let changes = at(to).iter().zip(at(from)).map(|(new, old)| new - old);
            changes.enumerate().for_each(|(k, change)| visit(k, change));
        }
        for &(k, factor, cost) in self.listed.get(facility).into_iter().flatten() {
            visit(k, factor * (self.value(cost, to) - self.value(cost, from)));
        }
    }

    fn value(&self, cost: OwnCost, at: usize) -> f64 {
        match cost {
            OwnCost::To(site, location) => self.sites[site].0.between(at, location),
            OwnCost::From(site, location) => self.sites[site].0.between(location, at),
            OwnCost::Loop(site) => self.sites[site].1[at],
            OwnCost::Away(location) => f64::from(at != location),
        }
    }
}
