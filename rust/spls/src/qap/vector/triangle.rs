//! The swaps as the lower triangle of a matrix, cut into tiles of eight rows by sixteen lanes.

use super::grid::strips;
use crate::lanes::{Block, HALF, LANES};

/// A number for each swap of a tile.
pub(super) type Rows = [Block; HALF];

/// The swaps of eight consecutive positions (rows) with the sixteen of a strip (lanes).
#[derive(Clone, Copy, Debug)]
pub(super) struct Tile {
    pub(super) strip: usize,
    pub(super) first_row: usize,
    /// For each row, the lanes that count: each swap once, and none between two empty locations.
    pub(super) valid: [u16; HALF],
}

/// The tiles that hold every swap that can change a cost.
#[derive(Clone, Debug)]
pub(super) struct Triangle {
    /// By rows, and then by strip.
    pub(super) tiles: Vec<Tile>,
    /// Where the tiles of each eight rows begin.
    pub(super) first_tiles: Vec<usize>,
}

impl Triangle {
    pub(super) fn new(size: usize, occupied: usize) -> Self {
        let (mut tiles, mut first_tiles) = (Vec::new(), Vec::new());
        for first_row in (0..size).step_by(HALF) {
            first_tiles.push(tiles.len());
            for strip in 0..strips(occupied).min(first_row / LANES + 1) {
                let valid = std::array::from_fn(|offset| {
                    let row = first_row + offset;
                    let lanes = if row < size { row.min(occupied) - strip * LANES } else { 0 };
                    ((1u32 << lanes.min(LANES)) - 1) as u16
                });
                tiles.push(Tile { strip, first_row, valid });
            }
        }
        Self { tiles, first_tiles }
    }
}
