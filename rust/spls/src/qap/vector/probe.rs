//! Deltas without the table, in O(n) each: for strategies that are about to stop anyway.
//!
//! ```text
//! delta(i, j) / 2 = sum over g of (F[i][g] - F[j][g]) * (D[p[j]][p[g]] - D[p[i]][p[g]])
//!                   + 2 * F[i][j] * D[p[i]][p[j]]
//! ```
//!
//! The sum runs over all `g`, which vectorises. The last term takes `g = i` and `g = j` out again.

use super::grid::{Grid, Square, paired, place, strips, wide};
use super::layer::Layers;
use super::permuted::{Locations, PermutedDistances};
use super::quantise::Quantised;
use crate::Swap;
use crate::lanes::{Block, InstructionSet, Kernel, LANES, Lanes};

/// A permutation, and the distances permuted for it in every part.
#[derive(Clone, Copy)]
pub(super) struct Probe<'a> {
    pub(super) layers: &'a Layers,
    pub(super) permuted: &'a [PermutedDistances],
    pub(super) locations: &'a Locations,
}

impl Probe<'_> {
    /// Writes each swap's delta to a row of each layer's square, as the sum of the row's lanes.
    #[inline(always)]
    pub(super) fn spread_deltas<L: Lanes>(self, lanes: L, swaps: &[Swap], squares: &mut [Square]) {
        // Loops this short are mostly overhead unless the compiler knows their lengths.
        match (self.permuted[0].grid.width, squares.len()) {
            (1, 2) => self.symmetric_part(lanes, swaps, &mut squares[..2], 1),
            (2, 2) => self.symmetric_part(lanes, swaps, &mut squares[..2], 2),
            (3, 2) => self.symmetric_part(lanes, swaps, &mut squares[..2], 3),
            (4, 2) => self.symmetric_part(lanes, swaps, &mut squares[..2], 4),
            (width, _) => self.symmetric_part(lanes, swaps, squares, width),
        }
        for part in 1..self.permuted.len() {
            self.further_part(lanes, swaps, squares, part);
        }
        if let Some(start) = &self.layers.start {
            self.add_start(lanes, swaps, squares, start);
        }
    }

    #[inline(always)]
    fn symmetric_part<L: Lanes>(
        self,
        lanes: L,
        swaps: &[Swap],
        squares: &mut [Square],
        width: usize,
    ) {
        let (distances, flows) =
            (&self.permuted[0].grid.blocks[..], &self.layers.flows[0].blocks[..]);
        let all = width * squares.len();
        for (row, swap) in swaps.iter().enumerate().take(LANES) {
            let ((i, j), (a, b)) = self.ends(*swap);
            let (old, new) = (&distances[a * width..][..width], &distances[b * width..][..width]);
            let (mine, theirs) = (&flows[i * all..][..all], &flows[j * all..][..all]);
            let between = place(j).min(width * 2 * LANES - 1);
            let apart = 2 * i32::from(paired(old)[between]);
            for (k, square) in squares.iter_mut().enumerate() {
                let (mine, theirs) = (&mine[k * width..][..width], &theirs[k * width..][..width]);
                // The sum counts the flow between the two as if the other one stayed.
                let correction = lanes.first_lane(apart * i32::from(paired(mine)[between]));
                square[row] =
                    lanes.to_block(add_change(lanes, correction, [mine, theirs, new, old]));
            }
        }
    }

    #[inline(always)]
    fn further_part<L: Lanes>(self, lanes: L, swaps: &[Swap], squares: &mut [Square], part: usize) {
        let (distances, flows) = (&self.permuted[part].grid, &self.layers.flows[part]);
        let (width, is_symmetric) = (distances.width, part < self.layers.symmetric);
        for (row, swap) in swaps.iter().enumerate().take(LANES) {
            let ((i, j), (a, b)) = self.ends(*swap);
            let (new, old, mine, theirs) =
                (distances.row(b), distances.row(a), flows.row(i), flows.row(j));
            for (k, square) in squares.iter_mut().enumerate() {
                let (mine, theirs) = (&mine[k * width..][..width], &theirs[k * width..][..width]);
                let mut sum = add_change(lanes, lanes.load(&square[row]), [mine, theirs, new, old]);
                if is_symmetric {
                    let (apart, flow) = (paired(old)[place(j)], paired(mine)[place(j)]);
                    sum = lanes.add(sum, lanes.first_lane(2 * i32::from(apart) * i32::from(flow)));
                }
                square[row] = lanes.to_block(sum);
            }
        }
    }

    /// Adds the change in the costs that depend on one location alone.
    #[inline(always)]
    fn add_start<L: Lanes>(self, lanes: L, swaps: &[Swap], squares: &mut [Square], start: &Grid) {
        let columns = strips(self.layers.size) * LANES;
        for (row, swap) in swaps.iter().enumerate().take(LANES) {
            let ((i, j), (a, b)) = self.ends(*swap);
            for (k, square) in squares.iter_mut().enumerate() {
                let (new, old) =
                    (&wide(start.row(b))[k * columns..], &wide(start.row(a))[k * columns..]);
                let change = lanes.first_lane((new[i] - old[i]) + (old[j] - new[j]));
                square[row] = lanes.to_block(lanes.add(lanes.load(&square[row]), change));
            }
        }
    }

    /// One swap's delta in layer `k`.
    #[inline(always)]
    pub(super) fn delta<L: Lanes>(self, lanes: L, swap: Swap, k: usize) -> i32 {
        let (((i, j), (a, b)), mut sum, mut rest) = (self.ends(swap), lanes.splat(0), 0i32);
        for (part, (permuted, flows)) in self.permuted.iter().zip(&self.layers.flows).enumerate() {
            let (new, old, width) =
                (permuted.grid.row(b), permuted.grid.row(a), permuted.grid.width);
            let own = |facility| &flows.blocks[facility * flows.width + k * width..][..width];
            sum = add_change(lanes, sum, [own(i), own(j), new, old]);
            if part < self.layers.symmetric {
                let (apart, flow) = (paired(old)[place(j)], paired(own(i))[place(j)]);
                rest = rest.wrapping_add(2 * i32::from(apart) * i32::from(flow));
            }
        }
        if let Some(start) = &self.layers.start {
            let first = k * strips(self.layers.size) * LANES;
            let (new, old) = (&wide(start.row(b))[first..], &wide(start.row(a))[first..]);
            rest = rest.wrapping_add((new[i] - old[i]) + (old[j] - new[j]));
        }
        lanes.sum(sum).wrapping_add(rest)
    }

    /// The two facilities, and their locations.
    #[inline(always)]
    fn ends(self, swap: Swap) -> ((usize, usize), (usize, usize)) {
        let ((i, j), locations) = (swap.positions(), self.locations.as_flattened());
        ((i, j), (locations[i].into(), locations[j].into()))
    }
}

/// Adds `(mine - theirs) * (new - old)` over rows of one length.
#[inline(always)]
fn add_change<L: Lanes>(lanes: L, mut sum: L::Vector, rows: [&[Block]; 4]) -> L::Vector {
    let [mine, theirs, new, old] = rows;
    for block in 0..mine.len() {
        let flows = lanes.sub_pairs(lanes.load(&mine[block]), lanes.load(&theirs[block]));
        let distances = lanes.sub_pairs(lanes.load(&new[block]), lanes.load(&old[block]));
        sum = lanes.add_dot(sum, flows, distances);
    }
    sum
}

/// Gives the changes in cost of single swaps, with the remainders if there are any.
#[derive(Clone, Copy)]
pub(super) struct Changes<'a> {
    pub(super) problem: &'a Quantised,
    pub(super) permuted: &'a [PermutedDistances],
    pub(super) centre: &'a Locations,
}

impl Changes<'_> {
    pub(super) fn write(&self, instructions: InstructionSet, swap: Swap, changes: &mut [f64]) {
        instructions.run(OneSwap { of: self, swap, changes });
    }
}

struct OneSwap<'a> {
    of: &'a Changes<'a>,
    swap: Swap,
    changes: &'a mut [f64],
}

impl Kernel for OneSwap<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let &Changes { problem, permuted, centre: locations } = self.of;
        for (k, change) in self.changes.iter_mut().enumerate() {
            let (layers, swap) = (&problem.layers, self.swap);
            let delta = Probe { layers, permuted, locations }.delta(lanes, swap, k);
            *change = f64::from(delta) * layers.scales[k].unit;
            if let Some(layers) = &problem.remainders {
                let delta = Probe { layers, permuted, locations }.delta(lanes, swap, k);
                *change += f64::from(delta) * layers.scales[k].unit;
            }
        }
    }
}
