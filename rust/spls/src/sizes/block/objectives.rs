//! The costs of a plan.

use super::geometry::Geometry;
use crate::cost::{power_of_ten, scratch};
use crate::{Error, Result};

/// A cost keeps about this many digits. Otherwise a plan and its mirror image would differ by
/// rounding, and both could stand on a front.
const DIGITS: i32 = 12;

#[derive(Clone, Debug)]
pub(super) struct Objectives {
    /// The pairs that have a flow in any objective, the lower facility first.
    pub(super) pairs: Vec<[u16; 2]>,
    /// For each pair, each objective's flow there and back: negated, if that is maximised.
    pub(super) weights: Vec<f64>,
    pub(super) is_maximised: Vec<bool>,
    /// The decimals that each cost is rounded to, which may be fewer than 0.
    decimals: Vec<i32>,
}

impl Objectives {
    /// `typical` and `longest` are distances.
    pub(super) fn new(
        (matrices, is_maximised): (Vec<Vec<f64>>, Vec<bool>),
        typical: f64,
        longest: f64,
    ) -> Result<Self> {
        let size = matrices[0].len().isqrt();
        let (mut pairs, mut weights) = (Vec::new(), Vec::new());
        for (i, j) in (0..size).flat_map(|i| (i + 1..size).map(move |j| (i, j))) {
            let own = matrices.iter().zip(&is_maximised).map(|(flows, &is_maximised)| {
                (flows[i * size + j] + flows[j * size + i]) * if is_maximised { -1.0 } else { 1.0 }
            });
            if own.clone().any(|weight| weight != 0.0) {
                pairs.push([i as u16, j as u16]);
                weights.extend(own);
            }
        }
        let decimals = matrices.iter().enumerate().map(|(objective, flows)| {
            let total: f64 = flows.iter().map(|flow| flow.abs()).sum();
            let digits = libm::log10((total * typical).max(f64::MIN_POSITIVE)).ceil() as i32;
            let fits = total * longest < f64::MAX / 1024.0;
            fits.then(|| DIGITS - digits).ok_or(Error::Overflow { objective })
        });
        Ok(Self { decimals: decimals.collect::<Result<_>>()?, pairs, weights, is_maximised })
    }

    pub(super) fn write_costs(&self, geometry: &Geometry, costs: &mut [f64]) {
        let sums = &mut scratch::<f64>()[..costs.len()];
        for (pair, weights) in self.pairs.iter().zip(self.weights.chunks_exact(costs.len())) {
            let [a, b] = pair.map(|facility| &geometry.cells[usize::from(facility)]);
            let distance = (a.centre(0) - b.centre(0)).abs() + (a.centre(1) - b.centre(1)).abs();
            sums.iter_mut().zip(weights).for_each(|(sum, weight)| *sum += weight * distance);
        }
        for ((cost, &mut sum), &decimals) in costs.iter_mut().zip(sums).zip(&self.decimals) {
            *cost = rounded(sum, decimals);
        }
    }
}

fn rounded(value: f64, decimals: i32) -> f64 {
    let exact = |exponent: i32| (exponent <= 18).then(|| power_of_ten(exponent));
    let power =
        exact(decimals.abs()).unwrap_or_else(|| libm::exp10(decimals.abs().min(300).into()));
    // Adding 0 turns a negative zero into the usual one.
    0.0 + if decimals < 0 {
        (value / power).round() * power
    } else {
        (value * power).round() / power
    }
}
