//! The neighbours that may be acceptable, packed side by side with lower bounds on their deltas.

use super::attainment::AttainmentGrid;
use super::grid::wide_mut;
use super::scan::{Rows, Scan, ScanTile};
use crate::lanes::{Block, HALF, LANES, Lanes, each_lane};
use crate::{MAX_OBJECTIVES, Swap};

/// The tiles that are scanned before their promising lanes are packed.
const TILES: usize = 8;
/// How far ahead of the scan a large table is fetched.
const TILES_AHEAD: usize = 6;
/// The packed neighbours are filtered once they fill this many blocks.
const BATCH: usize = 32;

/// Room for one batch, and the most that one more packing can add.
pub(super) type Column = [Block; BATCH + TILES * HALF + 1];

pub(super) struct Candidates {
    pub(super) len: usize,
    /// By layer.
    pub(super) bounds: Vec<Column>,
    /// A position in each half of a lane.
    pub(super) swaps: Box<Column>,
    /// The deltas of the tiles just scanned, by tile and then layer.
    scanned: Vec<Rows>,
}

impl Candidates {
    pub(super) fn new(layers: usize) -> Self {
        Self {
            len: 0,
            bounds: vec![[Block::default(); _]; layers],
            swaps: Box::new([Block::default(); _]),
            scanned: vec![Rows::default(); TILES * layers],
        }
    }

    #[inline(always)]
    pub(super) fn swap_at(&self, block: usize, lane: usize) -> Swap {
        let positions = self.swaps[block].0[lane % LANES] as usize;
        Swap::of(positions >> 16, positions & 0xffff)
    }

    /// Takes up to sixteen swaps, whose bounds are yet to be written.
    #[inline]
    pub(super) fn set_swaps(&mut self, swaps: &[Swap]) {
        let packed = |swap: Swap| (swap.positions().0 << 16 | swap.positions().1) as i32;
        match swaps.first_chunk::<LANES>() {
            Some(all) => self.swaps[0].0 = all.map(packed),
            None => {
                self.swaps[0].0.iter_mut().zip(swaps).for_each(|(to, &swap)| *to = packed(swap))
            }
        }
        self.len = swaps.len();
    }

    /// The lanes of a block that hold a candidate.
    #[inline(always)]
    pub(super) fn lanes_of(&self, block: usize) -> u16 {
        ((1u32 << self.len.saturating_sub(block * LANES).min(LANES)) - 1) as u16
    }

    /// Scans some of the tiles, and packs their neighbours that may beat the centre somewhere.
    /// Returns the tiles that are left.
    #[inline(always)]
    pub(super) fn pack_some<'t, L: Lanes>(
        &mut self,
        lanes: L,
        scan: Scan<'_>,
        mut tiles: &'t [ScanTile],
    ) -> &'t [ScanTile] {
        let (mut margins, count) = ([0; MAX_OBJECTIVES], scan.layers.count());
        for (margin, scale) in margins.iter_mut().zip(&scan.layers.scales) {
            *margin = scale.scan_margin;
        }
        self.len = 0;
        while self.len < BATCH * LANES && !tiles.is_empty() {
            match count {
                2 if scan.is_simple() => self.pack(lanes, scan, tiles, &margins[..2], true),
                3 if scan.is_simple() => self.pack(lanes, scan, tiles, &margins[..3], true),
                _ => self.pack(lanes, scan, tiles, &margins[..count], false),
            };
            tiles = &tiles[TILES.min(tiles.len())..];
        }
        tiles
    }

    /// Takes the first few tiles. Few rows have any candidate, so the scan only stores and marks them, with no branch.
    #[inline(always)]
    fn pack<L: Lanes>(
        &mut self,
        lanes: L,
        scan: Scan<'_>,
        tiles: &[ScanTile],
        margins: &[i32],
        is_simple: bool,
    ) {
        let count = margins.len();
        let (scanned, bounds) = (&mut self.scanned[..TILES * count], &mut self.bounds[..count]);
        let (mut masks, mut valid) = ([[0; HALF]; TILES], [[0; HALF]; TILES]);
        for (index, tile) in (0..TILES).zip(tiles) {
            let deltas = &mut scanned[index * count..][..count];
            scan.deltas(lanes, tile, margins, deltas);
            if !is_simple {
                tiles.get(index + TILES_AHEAD).inspect(|tile| scan.fetch(tile));
                scan.add_further_sites(lanes, tile, deltas);
            }
            let mut lowest = [lanes.splat(i32::MAX); HALF];
            for deltas in &*deltas {
                for row in 0..HALF {
                    lowest[row] = lanes.min(lowest[row], lanes.load(&deltas[row]));
                }
            }
            (masks[index], valid[index]) = (lanes.negative(&lowest), tile.valid);
        }

        let (masks, mut marked, mut len) = (masks.as_flattened_mut(), 0u64, self.len);
        masks.iter_mut().zip(valid.as_flattened()).for_each(|(mask, valid)| *mask &= valid);
        for (half, masks) in masks.as_chunks().0.iter().enumerate() {
            marked |= u64::from(lanes.differing(masks, &[0; _])) << (half * 2 * LANES);
        }
        for at in each_lane(marked) {
            let (tile, row, mask) = (at / HALF, at % HALF, masks[at]);
            let swaps = lanes.add(lanes.splat(tiles[tile].corner), lanes.load(&IN_TILE[row]));
            lanes.compress(swaps, mask, window(&mut self.swaps, len));
            for (column, deltas) in bounds.iter_mut().zip(&scanned[tile * count..][..count]) {
                lanes.compress(lanes.load(&deltas[row]), mask, window(column, len));
            }
            len += mask.count_ones() as usize;
        }
        self.len = len;
    }

    /// Drops those that the grid shows to be covered.
    #[inline(always)]
    pub(super) fn sift<L: Lanes>(&mut self, lanes: L, grid: &AttainmentGrid) {
        let mut len = 0;
        for block in 0..self.len.div_ceil(LANES) {
            let open = grid.open(lanes, &self.bounds, block) & self.lanes_of(block);
            lanes.compress(lanes.load(&self.swaps[block]), open, window(&mut self.swaps, len));
            for column in &mut self.bounds {
                lanes.compress(lanes.load(&column[block]), open, window(column, len));
            }
            len += open.count_ones() as usize;
        }
        self.len = len;
    }
}

/// Each swap's positions, less those of its tile's corner.
static IN_TILE: Rows = {
    let (mut rows, mut cell) = ([Block([0; LANES]); HALF], 0);
    while cell < HALF * LANES {
        rows[cell / LANES].0[cell % LANES] = ((cell / LANES) << 16 | (cell % LANES)) as i32;
        cell += 1;
    }
    rows
};

#[inline(always)]
fn window(column: &mut Column, start: usize) -> &mut [i32; LANES] {
    let start = start as u32 as usize;
    &mut wide_mut(column)[start..start + LANES].as_chunks_mut().0[0]
}
