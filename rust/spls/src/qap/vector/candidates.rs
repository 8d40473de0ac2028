//! The neighbours that may be acceptable, packed side by side with lower bounds on their deltas.

use super::attainment::AttainmentGrid;
use super::grid::wide_mut;
use super::triangle::{Rows, Tile};
use crate::Swap;
use crate::lanes::{Block, HALF, LANES, Lanes, each_lane};

/// The tiles that are packed together: a bit for each of their rows makes one word.
pub(super) const TILES: usize = 8;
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
}

impl Candidates {
    pub(super) fn new(layers: usize) -> Self {
        Self {
            len: 0,
            bounds: vec![[Block::default(); _]; layers],
            swaps: Box::new([Block::default(); _]),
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

    /// Packs the promising swaps of some of the tiles after the first `done`. Returns how many
    /// tiles are then done.
    #[inline(always)]
    pub(super) fn pack<L: Lanes>(
        &mut self,
        lanes: L,
        (tiles, table, promising): (&[Tile], &[Rows], &[[u16; HALF]]),
        mut done: usize,
        count: usize,
    ) -> usize {
        let (bounds, mut len) = (&mut self.bounds[..count], 0);
        while len < BATCH * LANES && done < tiles.len() {
            let (masks, mut marked) = (promising[done..][..TILES].as_flattened(), 0u64);
            for (half, masks) in masks.as_chunks().0.iter().enumerate() {
                marked |= u64::from(lanes.differing(masks, &[0; _])) << (half * 2 * LANES);
            }
            for at in each_lane(marked) {
                let (tile, row, mask) = (done + at / HALF, at % HALF, masks[at]);
                let corner = (tiles[tile].first_row << 16 | (tiles[tile].strip * LANES)) as i32;
                let swaps = lanes.add(lanes.splat(corner), lanes.load(&IN_TILE[row]));
                lanes.compress(swaps, mask, window(&mut self.swaps, len));
                for (column, rows) in bounds.iter_mut().zip(&table[tile * count..][..count]) {
                    lanes.compress(lanes.load(&rows[row]), mask, window(column, len));
                }
                len += mask.count_ones() as usize;
            }
            done += TILES;
        }
        self.len = len;
        done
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
