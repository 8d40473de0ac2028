//! Checks a block layout's sizes and limits.

use super::BlockLayout;
use super::floor::{Floor, TOLERANCE};
use super::objectives::Objectives;
use crate::error::{check_length, check_range};
use crate::sizes::{check_positive, flows::Flows};
use crate::{Error, Result};

/// Sizes stay within this factor of 1, so that their products and quotients are ordinary floats.
const MOST_EXTREME: f64 = 1e60;

/// Describes a [`BlockLayout`].
#[derive(Clone, Debug)]
#[must_use]
pub struct BlockLayoutBuilder {
    areas: Vec<f64>,
    size: [f64; 2],
    flows: Flows<f64>,
    max_aspects: Vec<f64>,
    min_sides: Vec<f64>,
}

impl BlockLayoutBuilder {
    pub(super) fn new(areas: Vec<f64>, size: [f64; 2]) -> Self {
        let (max_aspects, min_sides) = (vec![f64::INFINITY; areas.len()], vec![0.0; areas.len()]);
        Self { areas, size, flows: Flows::default(), max_aspects, min_sides }
    }

    /// Adds an objective, with its flows between facilities, row after row.
    pub fn flows(mut self, flows: Vec<f64>) -> Self {
        self.flows.matrices.push(flows);
        self
    }

    /// Makes an objective one to maximise.
    pub fn maximise(mut self, objective: usize) -> Self {
        self.flows.maximised.push(objective);
        self
    }

    /// Keeps every facility's longer side within this multiple of its shorter one.
    pub fn max_aspect(self, limit: f64) -> Self {
        Self { max_aspects: vec![limit; self.areas.len()], ..self }
    }

    /// The same with a limit for each facility. Infinity is none.
    pub fn max_aspects(self, limits: Vec<f64>) -> Self {
        Self { max_aspects: limits, ..self }
    }

    /// Keeps both sides of every facility at least this long.
    pub fn min_side(self, limit: f64) -> Self {
        Self { min_sides: vec![limit; self.areas.len()], ..self }
    }

    /// The same with a limit for each facility.
    pub fn min_sides(self, limits: Vec<f64>) -> Self {
        Self { min_sides: limits, ..self }
    }

    /// The problem, unless something does not fit or a cost could overflow.
    ///
    /// If one facility cannot keep its limits even alone, the error is [`Error::NoShape`].
    pub fn build(self) -> Result<BlockLayout> {
        let (count, [width, height]) = (self.areas.len(), self.size);
        check_range("the number of areas", count, 1..=BlockLayout::MAX_FACILITIES)?;
        check_sizes("areas", &self.areas)?;
        check_sizes("width", &[width])?;
        check_sizes("height", &[height])?;
        let total: f64 = self.areas.iter().sum();
        if total > width * height * (1.0 + TOLERANCE) {
            let [total, room] = [total, width * height].map(shown);
            let reason =
                format!("add up to {total}, but a floor of {width} by {height} has only {room}");
            return Err(Error::argument("areas", reason));
        }
        let least_sides = self.least_sides()?;
        // No plan is longer than all its facilities' longest sides, even if it overflows the floor.
        let longest = count as f64 * (width + height);
        let objectives = Objectives::new(self.flows.checked(count)?, total.sqrt(), longest)?;
        Ok(BlockLayout { floor: Floor::new(self.size, self.areas, least_sides), objectives })
    }

    fn least_sides(&self) -> Result<Vec<f64>> {
        let limits = [("max_aspect", &self.max_aspects, 1.0), ("min_side", &self.min_sides, 0.0)];
        for (name, limits, least) in limits {
            check_length(name, limits.len(), self.areas.len())?;
            if let Some(at) = limits.iter().position(|limit| limit.is_nan() || *limit < least) {
                let reason = format!("must be at least {least}, not {}", limits[at]);
                return Err(Error::argument(name, reason).at(at));
            }
        }
        let side = |(facility, area): (usize, &f64)| {
            let needed = self.min_sides[facility].max((area / self.max_aspects[facility]).sqrt());
            let possible = area.sqrt().min(self.size[0]).min(self.size[1]);
            match needed <= possible * (1.0 + TOLERANCE) {
                true => Ok(needed.min(possible)),
                false => Err(Error::NoShape { facility, needed, possible }),
            }
        };
        self.areas.iter().enumerate().map(side).collect()
    }
}

fn check_sizes(name: &'static str, sizes: &[f64]) -> Result<()> {
    check_positive(name, sizes)?;
    match sizes.iter().position(|size| size.max(1.0 / size) > MOST_EXTREME) {
        None => Ok(()),
        Some(at) => Err(Error::argument(name, "must be from 1e-60 to 1e60").at(at)),
    }
}

/// Without the last digits, which a sum has only from rounding.
fn shown(value: f64) -> f64 {
    format!("{value:.11e}").parse().unwrap_or(value)
}
