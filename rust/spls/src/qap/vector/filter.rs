//! Finds the few neighbours that no known solution covers, without looking most of them up.
//!
//! ```text
//! keep (i, j) unless some known solution s has  s[k] <= centre[k] + delta[k](i, j)  for all k
//! ```
//!
//! Neighbours that the centre covers fall out in the scan. The rest are packed together, and
//! looked up in the archives one at a time. Each solution that a look-up finds becomes a
//! *blocker*, which all later neighbours are tested against sixteen at a time.
//!
//! Every delta here has had its margin taken off, so the true one is no smaller.

use super::grid::{Square, wide_mut};
use super::layer::Scale;
use super::probe::Changes;
use super::scan::{Scan, Tile};
use crate::assignment::Rules;
use crate::cost::scratch;
use crate::lanes::{Block, HALF, LANES, Lanes, each_lane};
use crate::model::{GoOn, Neighbours};
use crate::pareto::DominanceView;
use crate::{Cost, Swap};

/// The tiles that are scanned before their promising lanes are packed.
const TILES: usize = 8;
const ROWS: usize = TILES * HALF;
/// The packed neighbours are filtered once they fill this many blocks.
const BATCH: usize = 16;
/// Past this many, blockers cost more to test than the look-ups that they save.
const MOST_BLOCKERS: usize = 256;

/// A buffer with room for one batch, and the most that one more packing can add.
type Column = [Block; BATCH + ROWS + 1];

/// What the neighbours are tested against.
#[derive(Clone, Copy)]
pub(super) struct Query<'a, C: Cost> {
    pub(super) centre: &'a [C],
    pub(super) known: &'a DominanceView<'a, C>,
    pub(super) scales: &'a [Scale],
    /// With these, neighbours are looked up by their true costs, and not by bounds.
    pub(super) changes: Option<Changes<'a>>,
    /// The rules, with the centre's entries.
    pub(super) rules: Option<(&'a Rules, &'a [u16])>,
}

/// Which of the uncovered neighbours a search needs.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Wanted {
    /// The next one of those that were probed.
    Next,
    All,
    /// Those that another neighbour dominates may be left out, so survivors become blockers too.
    Undominated,
}

pub(super) struct DominanceFilter {
    /// By layer.
    deltas: Vec<Column>,
    /// The row in the high 16 bits, and the column in the low.
    positions: Box<Column>,
    /// The rows of the tiles just scanned, each with its layers side by side.
    rows: Vec<Block>,
    /// One bound for each layer, blocker after blocker. Deltas at or above all of them are out.
    blockers: Vec<i32>,
    /// How many neighbours are packed.
    packed: usize,
    /// The lanes of the block in hand that are still in, and the bounds that they have passed.
    alive: u16,
    tested: usize,
}

impl DominanceFilter {
    pub(super) fn new(layers: usize) -> Self {
        Self {
            deltas: vec![[Block::default(); _]; layers],
            positions: Box::new([Block::default(); _]),
            rows: vec![Block::default(); ROWS * layers],
            blockers: Vec::new(),
            packed: 0,
            alive: 0,
            tested: 0,
        }
    }

    pub(super) fn forget_blockers(&mut self) {
        self.blockers.clear();
    }

    /// Scans some of the tiles, and packs their neighbours that may beat the centre somewhere.
    /// Returns the tiles that are left.
    #[inline(always)]
    pub(super) fn pack_some<'t, L: Lanes>(
        &mut self,
        lanes: L,
        scan: Scan<'_>,
        mut tiles: &'t [Tile],
    ) -> &'t [Tile] {
        let (scales, mut count) = (&scan.layers.scales[..], 0);
        while count < BATCH * LANES && !tiles.is_empty() {
            let (group, rest) = tiles.split_at(TILES.min(tiles.len()));
            count = match scales {
                [_, _] => self.pack(lanes, scan, group, &scales[..2], count),
                _ => self.pack(lanes, scan, group, scales, count),
            };
            tiles = rest;
        }
        self.packed = count;
        (self.alive, self.tested) = (first_lanes(count), 0);
        tiles
    }

    /// Whether any packed neighbour is yet to be tested.
    #[inline(always)]
    pub(super) fn has_candidates(&self) -> bool {
        self.alive != 0
    }

    /// Adds to `found` the packed neighbours that no known solution covers, each with the least
    /// that it can cost. Returns the lane of the first, if it is to stop there.
    #[inline(always)]
    pub(super) fn filter<L: Lanes, C: Cost>(
        &mut self,
        lanes: L,
        query: Query<'_, C>,
        wanted: Wanted,
        found: &mut Neighbours<C, Swap>,
        go_on: GoOn<'_>,
    ) -> Option<usize> {
        let mut block = 0;
        loop {
            while let Some(lane) = self.next_survivor(lanes, block, query, found) {
                if wanted == Wanted::Next {
                    return Some(lane);
                }
                if wanted == Wanted::Undominated
                    && self.blockers.len() < MOST_BLOCKERS * self.deltas.len()
                {
                    for (column, scale) in self.deltas.iter().zip(query.scales) {
                        self.blockers.push(column[block].0[lane] + scale.most_lowered + 1);
                    }
                }
            }
            block += 1;
            if block * LANES >= self.packed || (block % 4 == 3 && !go_on(8)) {
                return None;
            }
            (self.alive, self.tested) = (first_lanes(self.packed - block * LANES), 0);
        }
    }

    /// Packs the deltas of `Probe::spread_deltas`, as one block.
    #[inline(always)]
    pub(super) fn take_probes<L: Lanes>(
        &mut self,
        lanes: L,
        squares: &[Square],
        scales: &[Scale],
        swaps: &[Swap],
    ) {
        let mut lowest = lanes.splat(0);
        for ((column, square), scale) in self.deltas.iter_mut().zip(squares).zip(scales) {
            let deltas = lanes.sub(lanes.row_sums(square), lanes.splat(scale.margin));
            (column[0], lowest) = (lanes.to_block(deltas), lanes.min(lowest, deltas));
        }
        (self.alive, self.tested) =
            (lanes.less(lowest, lanes.splat(0)) & first_lanes(swaps.len()), 0);
        self.packed = swaps.len();
        for (position, swap) in self.positions[0].0.iter_mut().zip(swaps) {
            *position = (swap.positions().0 << 16 | swap.positions().1) as i32;
        }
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
            if scan.has_further_sites() {
                for (index, stored) in rows.iter_mut().enumerate() {
                    let further = scan.further_sites(lanes, tile, index / layers, index % layers);
                    *stored = lanes.to_block(lanes.add(lanes.load(stored), further));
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
        let offsets = lanes.load(&Block([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]));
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
        Swap::of(positions >> 16, positions & 0xffff)
    }

    /// The next lane of the block in hand that no known solution covers. It is added to `found`,
    /// with the least that it can cost.
    #[inline(always)]
    fn next_survivor<L: Lanes, C: Cost>(
        &mut self,
        lanes: L,
        block: usize,
        query: Query<'_, C>,
        found: &mut Neighbours<C, Swap>,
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
        found: &mut Neighbours<C, Swap>,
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
            // An unlawful neighbour must never become a blocker: it would hide lawful ones.
            if let Some((rules, entries)) = query.rules
                && !rules.allows(entries, self.swap_at(block, lane))
            {
                continue;
            }
            let at_best = &mut scratch()[..count];
            if let Some(exact) = &query.changes {
                let changes = &mut scratch()[..count];
                exact.write(exact.problem.instructions, self.swap_at(block, lane), changes);
                (0..count).for_each(|k| at_best[k] = centre[k].plus(changes[k]));
            } else {
                for k in 0..count {
                    at_best[k] = scales[k].cost_after(centre[k], deltas[k][block].0[lane]);
                }
            }
            let Some(cover) = query.known.dominator(at_best) else {
                (self.alive, self.tested) = (alive, tested);
                found.push(self.swap_at(block, lane), at_best);
                return Some(lane);
            };
            if self.blockers.len() < MOST_BLOCKERS * count {
                for k in 0..count {
                    self.blockers.push(scales[k].delta_past(cover[k].above(centre[k])));
                }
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
