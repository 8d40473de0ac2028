//! The objectives in the table's number format.

use super::grid::{Grid, paired_mut, paired_strips, place, strips};
use super::moved_rows::{FlowPairs, flow_pairs};
use crate::Cost;
use crate::cost::sealed::Number;
use crate::lanes::Block;

/// The largest distance or flow. Differences and doubles of such still fit 16 bits.
pub(super) const LARGEST_FACTOR: f64 = 16383.0;
/// The largest delta, with room for rounding and for margins.
pub(super) const LARGEST_DELTA: f64 = 0.9 * (1 << 30) as f64;

/// How one layer's numbers relate to costs.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Scale {
    /// The cost that 1 in the table stands for. It is a power of two.
    pub(super) unit: f64,
    pub(super) per_unit: f64,
    /// `unit` for integer costs, as a shift and a factor.
    pub(super) integer_unit: (u32, i64),
    /// How far a delta from the table can be from the true one.
    pub(super) margin: i32,
    /// The margin that the scan needs on top of its `slack`.
    pub(super) scan_margin: i32,
    /// The most that this margin and the slack together can take off a true delta.
    pub(super) most_lowered: i32,
    /// Bounds on the size of a flow and of a delta.
    pub(super) largest_flow: f64,
    pub(super) largest_delta: f64,
}

impl Scale {
    /// The cost after a delta. Given a delta less its margin, it is the least possible cost.
    #[inline(always)]
    pub(super) fn cost_after<C: Cost>(&self, centre: C, delta: i32) -> C {
        if !C::INTEGER {
            return centre.plus(f64::from(delta) * self.unit);
        }
        let (halvings, factor) = self.integer_unit;
        let change = i64::from(delta >> halvings).saturating_mul(factor);
        C::from_ticks(centre.ticks(1.0).saturating_add(change), 1.0)
    }

    /// How often the unit of a coarser scale is halved to give this one's, up to 31.
    #[inline(always)]
    pub(super) fn halvings_of(&self, coarser: &Self) -> u32 {
        let exponent = |scale: &Self| (scale.unit.to_bits() >> 52) as u32;
        exponent(coarser).saturating_sub(exponent(self)).min(31)
    }

    /// A delta that is at least `gap`, and barely more.
    #[inline(always)]
    pub(super) fn delta_past(&self, gap: f64) -> i32 {
        const FARTHEST: f64 = (i32::MAX - 1) as f64;
        (gap * self.per_unit).clamp(-FARTHEST, FARTHEST).ticks(1.0) as i32 + 1
    }
}

/// The flows and the start, as `Parts` splits them.
#[derive(Clone, Debug)]
pub(super) struct Layers {
    pub(super) size: usize,
    pub(super) scales: Vec<Scale>,
    /// By part, paired: a row for each facility, which holds one layer after another.
    pub(super) flows: Vec<Grid>,
    /// How many leading parts are symmetric: one for each site.
    pub(super) symmetric: usize,
    /// Wide, a row for each location, layer after layer: what each facility costs there,
    /// wherever the others are.
    pub(super) start: Option<Grid>,
    /// Twice the flows of the symmetric parts. Less their *slack*, if they have any: a margin that
    /// grows with the distance of the swap.
    pub(super) doubled: Vec<Grid>,
    pub(super) has_slack: bool,
    /// By part, as `moved_rows::flow_pairs` lays them out.
    pub(super) pairs: Vec<Vec<FlowPairs>>,
    /// The flows once more, as `probe::short_rows` lays them out.
    pub(super) short_rows: Vec<Vec<Block>>,
}

impl Layers {
    pub(super) fn zeros(size: usize, count: usize, parts: usize, symmetric: usize) -> Self {
        let width = count * paired_strips(size);
        Self {
            size,
            scales: vec![Scale::default(); count],
            flows: vec![Grid::zeros(size, width); parts],
            symmetric,
            start: None,
            doubled: Vec::new(),
            has_slack: false,
            pairs: Vec::new(),
            short_rows: Vec::new(),
        }
    }

    #[inline(always)]
    pub(super) fn count(&self) -> usize {
        self.scales.len()
    }

    pub(super) fn doubled_mut(&mut self, k: usize, row: usize, column: usize) -> &mut i16 {
        let first = k * paired_strips(self.size);
        &mut paired_mut(&mut self.doubled[0].row_mut(row)[first..])[place(column)]
    }

    pub(super) fn start_mut(&mut self) -> &mut Grid {
        let (size, count) = (self.size, self.count());
        self.start.get_or_insert_with(|| Grid::zeros(size, count * strips(size)))
    }

    /// Lays the flows out in the further ways that a bound table needs.
    pub(super) fn prepare_for_table(&mut self, occupied: usize) {
        self.doubled = self.flows[..self.symmetric].to_vec();
        for grid in &mut self.doubled {
            paired_mut(&mut grid.blocks).iter_mut().for_each(|flow| *flow *= 2);
        }
        self.pairs = (0..self.flows.len()).map(|part| flow_pairs(self, part, occupied)).collect();
    }
}
