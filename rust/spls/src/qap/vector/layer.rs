//! One objective, or one weighted sum of them, in the table's number format.

use super::grid::Grid;
use super::lanes::{Kernel, Lanes};
use crate::Cost;
use crate::cost::sealed::Number;

/// The largest distance or flow. Differences and doubles of such still fit 16 bits.
pub(super) const LARGEST_FACTOR: f64 = 16383.0;
/// The largest delta, with room for rounding. Twice a delta still fits 32 bits.
pub(super) const LARGEST_DELTA: f64 = 0.9 * (1 << 30) as f64;

/// A matrix is split into *parts*: its symmetric part, and its antisymmetric one. The second
/// counts only if distances and flows both have one. Diagonals are zero, and are in `start`.
#[derive(Clone, Debug)]
pub(super) struct Layer {
    /// By part.
    pub(super) flows: Vec<Grid>,
    /// By part: twice the transpose of the flows, paired.
    pub(super) doubled: Vec<Grid>,
    /// What a facility (column) costs at a location (row) wherever the others are.
    pub(super) start: Option<Grid>,
    /// The cost that 1 in the table stands for.
    pub(super) unit: f64,
    /// How far a delta from the table can be from the true one.
    pub(super) margin: i32,
    /// Bounds on the size of a flow and of a delta.
    pub(super) largest_flow: f64,
    pub(super) largest_delta: f64,
}

impl Layer {
    /// The least that a neighbour with this delta can cost. With no margin, it is what it costs.
    #[inline(always)]
    pub(super) fn cost_at_best<C: Cost>(&self, centre: C, delta: i32) -> C {
        centre.plus(f64::from(delta - self.margin) * self.unit)
    }

    /// A delta from which on a neighbour costs at least `gap` more than the centre.
    #[inline(always)]
    pub(super) fn delta_surely_past(&self, gap: f64) -> i32 {
        // The cast saturates, and rounds towards zero: so down by less than one.
        ((gap / self.unit) as i32).saturating_add(self.margin + 2)
    }

    #[inline(always)]
    pub(super) fn fill_doubled(&mut self) {
        for ((doubled, flows), factor) in self.doubled.iter_mut().zip(&self.flows).zip([2, -2]) {
            doubled.pair_from(flows, factor);
        }
    }
}

/// Makes `sum`, which has the layers' shape, their weighted sum, as finely as it can be held.
pub(super) struct Blend<'a> {
    pub(super) layers: &'a [Layer],
    pub(super) weights: &'a [f64],
    pub(super) sum: &'a mut Layer,
}

impl Kernel for Blend<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, _: L) {
        let Self { layers, weights, sum } = self;
        let mut factors: Vec<f64> = layers.iter().zip(weights).map(|(l, w)| l.unit * w).collect();
        let total = |bound: fn(&Layer) -> f64| -> f64 {
            layers.iter().zip(&factors).map(|(layer, factor)| bound(layer) * factor).sum()
        };
        let room = f64::min(
            LARGEST_FACTOR / total(|layer| layer.largest_flow),
            LARGEST_DELTA / total(|layer| layer.largest_delta),
        );
        // The heaviest layer gets a power of two, so a lone one is copied without rounding.
        let heaviest = factors.iter().copied().fold(0.0, f64::max);
        let scale = libm::scalbn(1.0, libm::ilogb((room * heaviest).min(LARGEST_DELTA)));
        for factor in &mut factors {
            *factor = if heaviest.is_normal() { *factor / heaviest * scale } else { 0.0 };
        }
        for (part, grid) in sum.flows.iter_mut().enumerate() {
            let parts = layers.iter().map(|layer| &layer.flows[part]);
            blend(grid, &parts.zip(factors.iter().copied()).collect::<Vec<_>>());
        }
        let starts = layers.iter().zip(factors).filter_map(|(l, f)| Some((l.start.as_ref()?, f)));
        let starts: Vec<_> = starts.collect();
        if let Some((first, _)) = starts.first() {
            blend(sum.start.get_or_insert_with(|| (*first).clone()), &starts);
        }
        sum.fill_doubled();
    }
}

#[inline(always)]
fn blend(sum: &mut Grid, terms: &[(&Grid, f64)]) {
    for (index, block) in sum.blocks.iter_mut().enumerate() {
        let mut total = [0.0; _];
        for (grid, factor) in terms {
            for (total, value) in total.iter_mut().zip(grid.blocks[index].0) {
                *total += f64::from(value) * factor;
            }
        }
        block.0 = total.map(|value: f64| value.ticks(1.0) as i32);
    }
}
