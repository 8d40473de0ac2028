//! Deltas without the table, in O(n) each: for strategies that are about to stop anyway.
//!
//! ```text
//! delta(i, j) / 2 = sum over g, but not i or j, of (F[i][g] - F[j][g]) * (P[j][g] - P[i][g])
//! ```
//!
//! In an antisymmetric part `i` and `j` count too. In a symmetric one the sum still runs over all
//! `g`, which vectorises, and their two terms are taken out again. They are `-F[i][j] * P[i][j]`
//! each, and in short rows fetching those would take as long as the sum. So there the diagonals
//! hold the least 16-bit number, and all else is from zero up. The differences at `i` and `j` then
//! saturate, and the two terms are the same for every swap.

use super::grid::{Grid, Square, paired, paired_mut, paired_strips, place, strips, wide};
use super::layer::Layers;
use super::locations::Locations;
use super::permuted::PermutedDistances;
use crate::lanes::{Block, LANES, Lanes, each_lane};

/// The most blocks of a short row.
const SHORT: usize = 4;
/// The two terms that saturate, together.
const SATURATED: i32 = 2 * i16::MAX as i32 * i16::MIN as i32;

/// The flows as short rows hold them: by two layers, then part, facility and layer. Empty if the
/// rows are not short, or a distance is negative.
pub(super) fn short_rows(layers: &Layers, incoming: &[Grid]) -> Vec<Vec<Block>> {
    let (width, mut distances) = (paired_strips(layers.size), incoming[..layers.symmetric].iter());
    if width > SHORT || distances.any(|grid| wide(&grid.blocks).iter().any(|&entry| entry < 0)) {
        return Vec::new();
    }
    let two_layers = |first: usize, part: usize| {
        let flows = &layers.flows[part];
        let mut rows = vec![Block::default(); layers.size * 2 * width];
        let least = paired(&flows.blocks).iter().fold(0, |least, &flow| flow.min(least));
        for (index, row) in rows.chunks_mut(width).enumerate() {
            let (facility, k) = (index / 2, (first + index % 2).min(layers.count() - 1));
            row.copy_from_slice(&flows.row(facility)[k * width..][..width]);
            if part < layers.symmetric {
                paired_mut(row).iter_mut().for_each(|flow| *flow -= least);
                paired_mut(row)[place(facility)] = i16::MIN;
            }
        }
        rows
    };
    let firsts = (0..layers.count()).step_by(2);
    firsts
        .flat_map(|first| (0..layers.flows.len()).map(move |part| two_layers(first, part)))
        .collect()
}

/// Up to sixteen swaps of a permutation, with the distances permuted for it in every part.
#[derive(Clone, Copy)]
pub(super) struct Probe<'a> {
    pub(super) permuted: &'a [PermutedDistances],
    pub(super) locations: &'a Locations,
    /// A pair of positions in each lane, and the lanes that count.
    pub(super) swaps: &'a Block,
    pub(super) wanted: u16,
}

impl Probe<'_> {
    /// Writes a block of deltas for each layer. `spread` is room to work in.
    #[inline(always)]
    pub(super) fn deltas<L: Lanes>(
        self,
        lanes: L,
        layers: &Layers,
        spread: &mut [Square; 2],
        deltas: &mut [Block],
    ) {
        let mut short_rows = layers.short_rows.iter();
        for (two, deltas) in deltas.chunks_mut(2).enumerate() {
            let mut sums = [lanes.splat(0); 2];
            for (part, distances) in self.permuted.iter().enumerate() {
                let (flows, is_symmetric) = (short_rows.next(), part < layers.symmetric);
                // Loops this short are mostly overhead unless the compiler knows their lengths.
                match (flows, self.locations.len()) {
                    (Some(flows), 1) => self.spread_short::<L, 1>(lanes, distances, flows, spread),
                    (Some(flows), 2) => self.spread_short::<L, 2>(lanes, distances, flows, spread),
                    (Some(flows), 3) => self.spread_short::<L, 3>(lanes, distances, flows, spread),
                    (Some(flows), _) => {
                        self.spread_short::<L, SHORT>(lanes, distances, flows, spread)
                    }
                    (None, _) => {
                        self.spread_long(lanes, layers, part, 2 * two, &mut spread[..deltas.len()])
                    }
                }
                let excess =
                    lanes.splat(if is_symmetric && flows.is_some() { SATURATED } else { 0 });
                for (sum, square) in sums.iter_mut().zip(&*spread) {
                    *sum = lanes.add(lanes.sub(*sum, excess), self.row_sums(lanes, square));
                }
            }
            deltas[0] = lanes.to_block(sums[0]);
            if let [_, second] = deltas {
                *second = lanes.to_block(sums[1]);
            }
        }
        if let Some(start) = &layers.start {
            self.add_start(start, layers.size, deltas);
        }
    }

    #[inline(always)]
    fn row_sums<L: Lanes>(self, lanes: L, square: &Square) -> L::Vector {
        match self.wanted.is_power_of_two() {
            true => lanes.splat(lanes.sum(lanes.load(&square[self.wanted.ilog2() as usize]))),
            false => lanes.row_sums(square),
        }
    }

    /// Writes each swap's sum in two layers, as the total of the lanes of its row in a square.
    #[inline(always)]
    fn spread_short<L: Lanes, const WIDTH: usize>(
        self,
        lanes: L,
        distances: &PermutedDistances,
        flows: &[Block],
        spread: &mut [Square; 2],
    ) {
        let flows = flows.as_chunks::<WIDTH>().0.as_chunks::<2>().0;
        let mut columns = [&distances.blocks[..flows.len()]; WIDTH];
        for (block, column) in columns.iter_mut().enumerate() {
            *column = &distances.blocks[block * distances.height..][..flows.len()];
        }
        for lane in each_lane(self.wanted).map(|lane| lane % LANES) {
            let (i, j) = self.positions(lane);
            let (mine, theirs, mut sums) = (&flows[i], &flows[j], [lanes.splat(0); 2]);
            for (block, column) in columns.iter().enumerate() {
                let change = difference(lanes, &column[j], &column[i]);
                for (k, sum) in sums.iter_mut().enumerate() {
                    let flows = difference(lanes, &mine[k][block], &theirs[k][block]);
                    *sum = lanes.add_dot(*sum, flows, change);
                }
            }
            (spread[0][lane], spread[1][lane]) = (lanes.to_block(sums[0]), lanes.to_block(sums[1]));
        }
    }

    /// The same for any rows, in a layer for each square from `first` on.
    #[inline(always)]
    fn spread_long<L: Lanes>(
        self,
        lanes: L,
        layers: &Layers,
        part: usize,
        first: usize,
        spread: &mut [Square],
    ) {
        let (distances, flows, width) =
            (&self.permuted[part], &layers.flows[part], self.locations.len());
        for lane in each_lane(self.wanted) {
            let (i, j) = self.positions(lane);
            let apart = match part < layers.symmetric {
                true => paired(&distances.column(j / (2 * LANES))[i..])[place(j % (2 * LANES))],
                false => 0,
            };
            for (k, square) in (first..).zip(&mut *spread) {
                let (mine, theirs) =
                    (&flows.row(i)[k * width..][..width], &flows.row(j)[k * width..][..width]);
                let mut sum = lanes.splat(0);
                for (block, (mine, theirs)) in mine.iter().zip(theirs).enumerate() {
                    let top = block * distances.height;
                    let change =
                        difference(lanes, &distances.blocks[top + j], &distances.blocks[top + i]);
                    sum = lanes.add_dot(sum, difference(lanes, mine, theirs), change);
                }
                square[lane] = lanes.to_block(sum);
                let both = 2 * i32::from(apart) * i32::from(paired(mine)[place(j)]);
                square[lane].0[0] = square[lane].0[0].wrapping_add(both);
            }
        }
    }

    /// Adds the change in the costs that depend on one location alone.
    fn add_start(self, start: &Grid, size: usize, deltas: &mut [Block]) {
        for lane in each_lane(self.wanted) {
            let ((i, j), locations) = (self.positions(lane), self.locations.as_flattened());
            let [old, new] = [i, j].map(|facility| wide(start.row(locations[facility].into())));
            for (k, deltas) in deltas.iter_mut().enumerate() {
                let [i, j] = [i, j].map(|facility| k * strips(size) * LANES + facility);
                deltas.0[lane] = deltas.0[lane].wrapping_add((new[i] - old[i]) + (old[j] - new[j]));
            }
        }
    }

    #[inline(always)]
    fn positions(self, lane: usize) -> (usize, usize) {
        let [i, j] = bytemuck::cast_ref::<_, [[u16; 2]; LANES]>(self.swaps)[lane % LANES];
        (i.into(), j.into())
    }
}

#[inline(always)]
fn difference<L: Lanes>(lanes: L, plus: &Block, minus: &Block) -> L::Vector {
    lanes.saturating_sub_pairs(lanes.load(plus), lanes.load(minus))
}
