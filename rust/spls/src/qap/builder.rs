//! Checks and assembles a QAP.

use super::Qap;
use super::matrices::Matrices;
use super::placement::Placement;
use crate::cost::check_finite;
use crate::error::{check_length, check_range};
use crate::{Cost, Error, MAX_LOCATIONS, MAX_OBJECTIVES, Result};

/// Describes a [`Qap`]. Matrices are given row after row.
///
/// ```
/// # use spls::Qap;
/// // Two facilities on three locations, the first pinned, with a rent for each location.
/// let problem = Qap::builder(vec![0.0, 1.5, 4.0, 1.5, 0.0, 2.5, 4.0, 2.5, 0.0])
///     .flows(vec![0.0, 2.0, 0.0, 0.0])
///     .linear(0, vec![0.0, 0.0, 0.0, 9.0, 9.0, 1.0])
///     .pin(0, 0)
///     .build()?;
/// assert_eq!(problem.evaluate(&[0, 2])?, [9.0]);
/// # Ok::<(), spls::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct QapBuilder<C = i64> {
    distances: Vec<C>,
    flows: Vec<Vec<C>>,
    linear: Vec<(usize, Vec<C>)>,
    pins: Vec<(usize, usize)>,
    maximised: Vec<usize>,
}

impl<C: Cost> QapBuilder<C> {
    pub(super) fn new(distances: Vec<C>, flows: Vec<Vec<C>>) -> Self {
        Self { distances, flows, linear: Vec::new(), pins: Vec::new(), maximised: Vec::new() }
    }

    /// Adds an objective, with its flows between facilities.
    pub fn flows(mut self, flows: Vec<C>) -> Self {
        self.flows.push(flows);
        self
    }

    /// Sets what each facility (row) adds to an objective at each location (column).
    pub fn linear(mut self, objective: usize, costs: Vec<C>) -> Self {
        self.linear.push((objective, costs));
        self
    }

    /// Keeps a facility at a location.
    pub fn pin(mut self, facility: usize, location: usize) -> Self {
        self.pins.push((facility, location));
        self
    }

    /// Makes an objective one to maximise.
    pub fn maximise(mut self, objective: usize) -> Self {
        self.maximised.push(objective);
        self
    }

    /// The problem, unless something does not fit or a cost could overflow.
    pub fn build(self) -> Result<Qap<C>> {
        let objectives = self.flows.len();
        check_range("the number of objectives in flows", objectives, 1..=MAX_OBJECTIVES)?;
        let locations = side("distances", &self.distances)?;
        let facilities = side("flows", &self.flows[0])?;
        if facilities > locations {
            let reason = format!(
                "has {facilities} facilities, but distances has only {locations} locations"
            );
            return Err(Error::argument("flows", reason));
        }
        for flows in &self.flows[1..] {
            check_length("each matrix of flows", flows.len(), facilities * facilities)?;
            check_finite("flows", flows)?;
        }
        let mut linear = vec![Vec::new(); objectives];
        for (objective, costs) in self.linear {
            check_range("linear's objective", objective, 0..=objectives - 1)?;
            check_length("linear", costs.len(), facilities * locations)?;
            check_finite("linear", &costs)?;
            linear[objective] = costs;
        }
        let mut maximised = vec![false; objectives];
        for objective in self.maximised {
            check_range("maximise's objective", objective, 0..=objectives - 1)?;
            maximised[objective] = true;
        }
        let placement = Placement::new(facilities, locations, &self.pins)?;
        let matrices = Matrices::new(self.distances, self.flows, linear)?;
        Ok(Qap::assemble(matrices, placement, maximised))
    }
}

fn side<C: Cost>(name: &'static str, matrix: &[C]) -> Result<usize> {
    let side = matrix.len().isqrt();
    if side * side != matrix.len() {
        return Err(Error::argument(
            name,
            format!("is not square: it has {} entries", matrix.len()),
        ));
    }
    if !(1..=MAX_LOCATIONS).contains(&side) {
        return Err(Error::argument(
            name,
            format!("must have 1 to {MAX_LOCATIONS} rows, not {side}"),
        ));
    }
    check_finite(name, matrix)?;
    Ok(side)
}
