//! A weighted sum of the layers, in plain rows: what tabu search and annealing work on.

use super::grid::{paired, paired_strips, place, strips, wide};
use super::layer::{LARGEST_DELTA, LARGEST_FACTOR, Scale};
use super::quantise::Quantised;
use crate::assignment::{DenseCosts, DensePart};
use crate::cost::sealed::Number;
use crate::lanes::{Kernel, LANES, Lanes};

impl Quantised {
    pub(in crate::qap) fn dense_costs(&self, weights: &[f64]) -> DenseCosts {
        let mut costs = self.without_flows();
        self.blend(weights, LARGEST_DELTA, &mut costs);
        costs
    }

    pub(super) fn without_flows(&self) -> DenseCosts {
        let (size, symmetric) = (self.layers.size, self.layers.symmetric);
        let part = |(index, incoming): (usize, &super::grid::Grid)| {
            // These rows hold the distances to a location, and those from it are wanted.
            let (sign, mut distances) = (if index < symmetric { 1 } else { -1 }, Vec::new());
            for row in 0..size {
                distances.extend(wide(incoming.row(row))[..size].iter().map(|&d| sign * d as i16));
            }
            DensePart { flows: vec![0; size * size], distances }
        };
        let parts = self.incoming.iter().enumerate().map(part).collect();
        DenseCosts { size, occupied: self.occupied, parts, symmetric, linear: Vec::new() }
    }

    /// Sets the flows and the linear costs to the weighted sum, as finely as they can be held with
    /// no delta above the largest.
    pub(super) fn blend(&self, weights: &[f64], largest_delta: f64, costs: &mut DenseCosts) {
        let factors = &factors(&self.layers.scales, weights, largest_delta);
        self.instructions.run(Blend { problem: self, factors, costs });
    }

    pub(super) fn count_entries(&self) -> usize {
        let flows = self.layers.flows.iter().flat_map(|grid| paired(&grid.blocks));
        let distances = self.incoming.iter().flat_map(|grid| wide(&grid.blocks));
        let flows = flows.filter(|&&flow| flow != 0).count();
        flows.min(self.incoming.len() * self.occupied.pow(2))
            + distances.filter(|&&d| d != 0).count()
    }
}

struct Blend<'a> {
    problem: &'a Quantised,
    /// By layer.
    factors: &'a [f64],
    costs: &'a mut DenseCosts,
}

impl Kernel for Blend<'_> {
    const HAS_DOTS: bool = false;
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, _: L) {
        let Self { problem: Quantised { layers, .. }, factors, costs } = self;
        let (size, mut totals) = (layers.size, Vec::new());
        let mut rounded = vec![0; paired_strips(size) * 2 * LANES];
        for (part, flows) in costs.parts.iter_mut().zip(&layers.flows) {
            for (row, sums) in part.flows.chunks_mut(size).enumerate() {
                add_up(paired(flows.row(row)), factors, &mut totals, rounded.len());
                for (rounded, total) in rounded.iter_mut().zip(&totals) {
                    *rounded = total.ticks(1.0) as i16;
                }
                for (column, sum) in sums.iter_mut().enumerate() {
                    *sum = rounded[place(column)];
                }
            }
        }
        costs.linear.clear();
        if let Some(start) = &layers.start {
            costs.linear.resize(size * size, 0);
            for location in 0..size {
                add_up(wide(start.row(location)), factors, &mut totals, strips(size) * LANES);
                for (sum, total) in costs.linear[location..].iter_mut().step_by(size).zip(&totals) {
                    *sum = total.ticks(1.0) as i32;
                }
            }
        }
    }
}

/// `layers` has so many values for each factor.
#[inline(always)]
fn add_up<T: Copy + Into<f64>>(
    layers: &[T],
    factors: &[f64],
    totals: &mut Vec<f64>,
    length: usize,
) {
    totals.clear();
    totals.resize(length, 0.0);
    for (layer, factor) in layers.chunks_exact(length).zip(factors) {
        for (total, &value) in totals.iter_mut().zip(layer) {
            *total += value.into() * factor;
        }
    }
}

fn factors(scales: &[Scale], weights: &[f64], largest_delta: f64) -> Vec<f64> {
    let raw = scales.iter().zip(weights).map(|(scale, weight)| scale.unit * weight);
    let heaviest = raw.clone().fold(0.0, f64::max);
    let shares = raw.map(|factor| if heaviest.is_normal() { factor / heaviest } else { 0.0 });
    let total = |bound: fn(&Scale) -> f64| -> f64 {
        scales.iter().zip(shares.clone()).map(|(scale, share)| bound(scale) * share).sum()
    };
    let room = f64::min(
        LARGEST_FACTOR / total(|scale| scale.largest_flow),
        largest_delta / total(|scale| scale.largest_delta),
    );
    // The heaviest layer gets a power of two, so a lone one is copied without rounding.
    let heaviest = libm::scalbn(1.0, libm::ilogb(room.min(LARGEST_DELTA)));
    shares.map(|share| share * heaviest).collect()
}
