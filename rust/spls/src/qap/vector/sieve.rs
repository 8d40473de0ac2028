//! Finds the few neighbours that the rivals do not cover, without looking most of them up.
//!
//! Neighbours that the centre covers fall out in the scan. The rest are packed together, and
//! looked up one at a time; but each rival found that way becomes a *blocker*, which all later
//! neighbours are tested against sixteen at a time.
//!
//! Every delta here has had its margin taken off, so the true one is no smaller.

use super::grid::{Square, wide_mut};
use super::lanes::{Block, HALF, LANES, Lanes};
use super::layer::Scale;
use super::scan::{Scan, Tile};
use crate::cost::scratch;
use crate::pareto::Rivals;
use crate::{Cost, Swap};

/// The packed neighbours are sifted whenever they fill this many blocks.
const BATCH: usize = 32;
/// A batch, and what one more tile can add.
type Column = [Block; BATCH + HALF + 1];

/// One neighbourhood's question.
#[derive(Clone, Copy)]
pub(super) struct Query<'a, C: Cost> {
    pub(super) centre: &'a [C],
    pub(super) rivals: &'a Rivals<'a, C>,
    pub(super) scales: &'a [Scale],
}

pub(super) struct Sieve {
    /// By layer.
    deltas: Vec<Column>,
    /// The row in the high 16 bits, and the column in the low.
    positions: Box<Column>,
    tile: Vec<[Block; HALF]>,
    /// One bound for each layer, blocker after blocker. Deltas at or above all of them are out.
    blockers: Vec<i32>,
    /// The lanes of the block in hand that are still in, and the bounds that they have passed.
    alive: u16,
    tested: usize,
}

impl Sieve {
    pub(super) fn new(layers: usize) -> Self {
        Self {
            deltas: vec![[Block::default(); _]; layers],
            positions: Box::new([Block::default(); _]),
            tile: vec![[Block::default(); HALF]; layers],
            blockers: Vec::new(),
            alive: 0,
            tested: 0,
        }
    }

    pub(super) fn forget_blockers(&mut self) {
        self.blockers.clear();
    }

    /// Goes through a whole neighbourhood. With `undominated`, survivors block too.
    #[inline(always)]
    pub(super) fn sift_all<L: Lanes, C: Cost>(
        &mut self,
        lanes: L,
        (scan, tiles): (Scan<'_>, &[Tile]),
        query: Query<'_, C>,
        undominated: bool,
        survivors: &mut Vec<Swap>,
    ) {
        let mut tiles = tiles.iter();
        while tiles.len() > 0 {
            let mut count = 0;
            while count < BATCH * LANES
                && let Some(tile) = tiles.next()
            {
                count = self.pack(lanes, scan, tile, query.scales, count);
            }
            for block in 0..count.div_ceil(LANES) {
                (self.alive, self.tested) = (first_lanes(count - block * LANES), 0);
                while let Some(lane) = self.next_survivor(lanes, block, query) {
                    let positions = self.positions[block].0[lane] as usize;
                    survivors.push(Swap::new(positions >> 16, positions & 0xffff));
                    if undominated {
                        for (column, scale) in self.deltas.iter().zip(query.scales) {
                            self.blockers.push(column[block].0[lane] + 2 * scale.margin + 1);
                        }
                    }
                }
            }
        }
    }

    /// Takes in hand, as block 0, the first `count` deltas of `Probe::spread_deltas`.
    #[inline(always)]
    pub(super) fn take_probes<L: Lanes>(&mut self, lanes: L, squares: &[Square], scales: &[Scale], count: usize) {
        let mut lowest = lanes.splat(0);
        for ((column, square), scale) in self.deltas.iter_mut().zip(squares).zip(scales) {
            let deltas = lanes.sub(lanes.row_sums(square), lanes.splat(scale.margin));
            (column[0], lowest) = (lanes.to_block(deltas), lanes.min(lowest, deltas));
        }
        (self.alive, self.tested) = (lanes.less(lowest, lanes.splat(0)) & first_lanes(count), 0);
    }

    /// Appends the tile's neighbours that may beat the centre somewhere, and returns the count.
    #[inline(always)]
    fn pack<L: Lanes>(&mut self, lanes: L, scan: Scan<'_>, tile: &Tile, scales: &[Scale], count: usize) -> usize {
        if let ([first, second], [firsts, seconds]) = (scales, &mut self.deltas[..]) {
            // Two layers fit the registers.
            let sources = scan.sources(lanes, tile, 2);
            let deltas = [sources.deltas(lanes, 0, first.margin), sources.deltas(lanes, 1, second.margin)];
            let mut end = count;
            for row in 0..HALF {
                let mask = promising(lanes, lanes.min(deltas[0][row], deltas[1][row]), tile, row);
                lanes.compress(positions(lanes, tile, row), mask, window(&mut self.positions, end));
                lanes.compress(deltas[0][row], mask, window(firsts, end));
                lanes.compress(deltas[1][row], mask, window(seconds, end));
                end += mask.count_ones() as usize;
            }
            return end;
        }
        let sources = scan.sources(lanes, tile, scales.len());
        let mut lowest = [lanes.splat(0); HALF];
        for (k, (stored, scale)) in self.tile.iter_mut().zip(scales).enumerate() {
            for (row, deltas) in sources.deltas(lanes, k, scale.margin).into_iter().enumerate() {
                (stored[row], lowest[row]) = (lanes.to_block(deltas), lanes.min(lowest[row], deltas));
            }
        }
        let mut end = count;
        for (row, lowest) in lowest.into_iter().enumerate() {
            let mask = promising(lanes, lowest, tile, row);
            lanes.compress(positions(lanes, tile, row), mask, window(&mut self.positions, end));
            for (column, stored) in self.deltas.iter_mut().zip(&self.tile) {
                lanes.compress(lanes.load(&stored[row]), mask, window(column, end));
            }
            end += mask.count_ones() as usize;
        }
        end
    }

    /// The next lane of the block in hand that no rival covers.
    #[inline(always)]
    pub(super) fn next_survivor<L: Lanes, C: Cost>(&mut self, lanes: L, block: usize, query: Query<'_, C>) -> Option<usize> {
        match query.scales.len() {
            2 => self.next_survivor_of(lanes, block, query, 2),
            3 => self.next_survivor_of(lanes, block, query, 3),
            4 => self.next_survivor_of(lanes, block, query, 4),
            count => self.next_survivor_of(lanes, block, query, count),
        }
    }

    #[inline(always)]
    fn next_survivor_of<L: Lanes, C: Cost>(
        &mut self,
        lanes: L,
        block: usize,
        query: Query<'_, C>,
        count: usize,
    ) -> Option<usize> {
        let (deltas, scales, centre) = (&self.deltas[..count], &query.scales[..count], &query.centre[..count]);
        let (mut alive, mut tested) = (self.alive, self.tested);
        loop {
            for bounds in self.blockers[tested..].chunks_exact(count) {
                let mut passes = 0;
                for k in 0..count {
                    passes |= lanes.less(lanes.load(&deltas[k][block]), lanes.splat(bounds[k]));
                }
                alive &= passes;
                if alive == 0 {
                    break;
                }
            }
            if alive == 0 {
                return None;
            }
            let lane = alive.trailing_zeros() as usize;
            (alive, tested) = (alive & (alive - 1), self.blockers.len());
            let at_best = &mut scratch()[..count];
            for k in 0..count {
                at_best[k] = scales[k].cost_after(centre[k], deltas[k][block].0[lane]);
            }
            let Some(rival) = query.rivals.dominator(at_best) else {
                (self.alive, self.tested) = (alive, tested);
                return Some(lane);
            };
            for k in 0..count {
                self.blockers.push(scales[k].delta_past(rival[k].above(centre[k])));
            }
        }
    }
}

#[inline(always)]
fn promising<L: Lanes>(lanes: L, lowest: L::Vector, tile: &Tile, row: usize) -> u16 {
    lanes.less(lowest, lanes.splat(0)) & tile.valid[row]
}

#[inline(always)]
fn positions<L: Lanes>(lanes: L, tile: &Tile, row: usize) -> L::Vector {
    let offsets = Block(std::array::from_fn(|lane| (row << 16 | lane) as i32));
    lanes.add(lanes.splat((tile.first_row << 16 | (tile.strip * LANES)) as i32), lanes.load(&offsets))
}

#[inline(always)]
fn first_lanes(count: usize) -> u16 {
    ((1u32 << count.min(LANES)) - 1) as u16
}

#[inline(always)]
fn window(column: &mut Column, start: usize) -> &mut [i32; LANES] {
    &mut wide_mut(column)[start..start + LANES].as_chunks_mut().0[0]
}
