//! Finds the few neighbours that the rivals do not cover, without looking most of them up.
//!
//! Neighbours that the centre covers fall out in the scan. The rest are packed together, and
//! looked up one at a time; but each rival found that way becomes a *blocker*, which all later
//! neighbours are tested against sixteen at a time.
//!
//! Every delta here has had its margin taken off, so the true one is no smaller.

use super::grid::{Square, wide_mut};
use super::lanes::{Block, HALF, LANES, Lanes, each_lane};
use super::layer::Scale;
use super::scan::{Scan, Tile};
use crate::cost::scratch;
use crate::pareto::Rivals;
use crate::problem::Neighbours;
use crate::{Cost, Swap};

/// The tiles that are scanned before their promising lanes are packed.
const TILES: usize = 8;
const ROWS: usize = TILES * HALF;
/// The packed neighbours are sifted once they fill this many blocks.
const BATCH: usize = 16;
/// Past this many, blockers cost more to test than the look-ups that they save.
const MOST_BLOCKERS: usize = 256;

/// A batch, and what one more packing can add.
type Column = [Block; BATCH + ROWS + 1];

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
    /// The rows of the tiles just scanned, each with its layers side by side.
    rows: Vec<Block>,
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
            rows: vec![Block::default(); ROWS * layers],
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
        (found, go_on): (&mut Neighbours<C>, &mut dyn FnMut() -> bool),
    ) {
        let mut groups = tiles.chunks(TILES);
        while groups.len() > 0 {
            let mut count = 0;
            while count < BATCH * LANES
                && let Some(tiles) = groups.next()
            {
                count = match query.scales {
                    [_, _] => self.pack(lanes, scan, tiles, &query.scales[..2], count),
                    _ => self.pack(lanes, scan, tiles, query.scales, count),
                };
            }
            for block in 0..count.div_ceil(LANES) {
                if block % 4 == 3 && !go_on() {
                    return;
                }
                (self.alive, self.tested) = (first_lanes(count - block * LANES), 0);
                while let Some(lane) = self.next_survivor(lanes, block, query, found) {
                    if undominated && self.blockers.len() < MOST_BLOCKERS * self.deltas.len() {
                        for (column, scale) in self.deltas.iter().zip(query.scales) {
                            self.blockers.push(column[block].0[lane] + scale.most_lowered + 1);
                        }
                    }
                }
            }
        }
    }

    /// Takes in hand, as block 0, the deltas of `Probe::spread_deltas`.
    #[inline(always)]
    pub(super) fn take_probes<L: Lanes>(
        &mut self,
        lanes: L,
        squares: &[Square],
        scales: &[Scale],
        swaps: &[Swap],
    ) -> bool {
        let mut lowest = lanes.splat(0);
        for ((column, square), scale) in self.deltas.iter_mut().zip(squares).zip(scales) {
            let deltas = lanes.sub(lanes.row_sums(square), lanes.splat(scale.margin));
            (column[0], lowest) = (lanes.to_block(deltas), lanes.min(lowest, deltas));
        }
        (self.alive, self.tested) =
            (lanes.less(lowest, lanes.splat(0)) & first_lanes(swaps.len()), 0);
        self.alive != 0
    }

    /// Appends the tiles' neighbours that may beat the centre somewhere, and returns the count.
    /// Few rows have any, so the scan only stores and marks them, with no branch.
    #[inline(always)]
    fn pack<L: Lanes>(
        &mut self,
        lanes: L,
        scan: Scan<'_>,
        tiles: &[Tile],
        scales: &[Scale],
        mut count: usize,
    ) -> usize {
        let layers = scales.len();
        let mut masks = [[0; HALF]; TILES];
        let stores = self.rows.chunks_exact_mut(HALF * layers).zip(&mut masks);
        for (tile, (rows, masks)) in tiles.iter().zip(stores) {
            let sources = scan.sources(lanes, tile, layers);
            for (k, scale) in scales.iter().enumerate() {
                let deltas = sources.deltas(lanes, k, scale.scan_margin);
                for row in 0..HALF {
                    rows[row * layers + k] = lanes.to_block(deltas[row]);
                }
            }
            // Reading them back is cheaper than running out of registers.
            for row in 0..HALF {
                let mut lowest = lanes.load(&rows[row * layers]);
                for k in 1..layers {
                    lowest = lanes.min(lowest, lanes.load(&rows[row * layers + k]));
                }
                masks[row] = lanes.less(lowest, lanes.splat(0)) & tile.valid[row];
            }
        }

        let (masks, mut marked) = (masks.as_flattened(), 0u64);
        for (half, masks) in masks.as_chunks().0.iter().enumerate() {
            marked |= u64::from(lanes.differing(masks, &[0; _])) << (half * 2 * LANES);
        }
        let offsets = lanes.load(&Block(std::array::from_fn(|lane| lane as i32)));
        for row in each_lane(marked) {
            let (tile, mask) = (&tiles[row / HALF], masks[row]);
            let first = (tile.first_row + row % HALF) << 16 | (tile.strip * LANES);
            let positions = lanes.add(lanes.splat(first as i32), offsets);
            lanes.compress(positions, mask, window(&mut self.positions, count));
            for (column, deltas) in
                self.deltas[..layers].iter_mut().zip(&self.rows[row * layers..][..layers])
            {
                lanes.compress(lanes.load(deltas), mask, window(column, count));
            }
            count += mask.count_ones() as usize;
        }
        count
    }

    #[inline(always)]
    fn swap_at(&self, block: usize, lane: usize) -> Swap {
        let positions = self.positions[block].0[lane] as usize;
        Swap::new(positions >> 16, positions & 0xffff)
    }

    /// The next lane of the block in hand that no rival covers. It is added to `found`, with the
    /// least that it can cost.
    #[inline(always)]
    pub(super) fn next_survivor<L: Lanes, C: Cost>(
        &mut self,
        lanes: L,
        block: usize,
        query: Query<'_, C>,
        found: &mut Neighbours<C>,
    ) -> Option<usize> {
        match query.scales.len() {
            2 => self.next_survivor_of(lanes, block, query, found, 2),
            3 => self.next_survivor_of(lanes, block, query, found, 3),
            4 => self.next_survivor_of(lanes, block, query, found, 4),
            count => self.next_survivor_of(lanes, block, query, found, count),
        }
    }

    #[inline(always)]
    fn next_survivor_of<L: Lanes, C: Cost>(
        &mut self,
        lanes: L,
        block: usize,
        query: Query<'_, C>,
        found: &mut Neighbours<C>,
        count: usize,
    ) -> Option<usize> {
        let (deltas, scales, centre) =
            (&self.deltas[..count], &query.scales[..count], &query.centre[..count]);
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
                found.push(self.swap_at(block, lane), at_best);
                return Some(lane);
            };
            if self.blockers.len() < MOST_BLOCKERS * count {
                let gaps =
                    rival[..count].iter().zip(centre).map(|(rival, &centre)| rival.above(centre));
                self.blockers.extend(gaps.zip(scales).map(|(gap, scale)| scale.delta_past(gap)));
            }
        }
    }
}

#[inline(always)]
fn first_lanes(count: usize) -> u16 {
    ((1u32 << count.min(LANES)) - 1) as u16
}

#[inline(always)]
fn window(column: &mut Column, start: usize) -> &mut [i32; LANES] {
    &mut wide_mut(column)[start..start + LANES].as_chunks_mut().0[0]
}
