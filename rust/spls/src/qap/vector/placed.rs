//! Distances with their columns in the order of the facilities, so that they line up with flows.

use super::grid::{Grid, Square, paired_mut, paired_strips, place, wide};
use super::lanes::{HALF, LANES, Lanes};

/// With more changed columns than this in a block, it is quicker to write the whole blocks.
const MOST_SINGLE_COLUMNS: u32 = 5;

/// Each facility's location, 32 facilities at a time. The padding is at the zero row.
pub(super) type Locations = [[u16; 2 * LANES]];

pub(super) struct Placed {
    /// Paired: the distance from each location (row) to where each facility (column) is.
    pub(super) grid: Grid,
    /// The permutation that the grid is for.
    locations: Box<Locations>,
}

pub(super) fn nowhere(size: usize) -> Box<Locations> {
    vec![[size as u16; 2 * LANES]; paired_strips(size)].into()
}

/// A bit for each facility whose location differs.
#[inline(always)]
pub(super) fn moved(old: &[u16; 2 * LANES], new: &[u16; 2 * LANES]) -> u32 {
    let mut moved = 0;
    for facility in 0..2 * LANES {
        moved |= u32::from(old[facility] != new[facility]) << facility;
    }
    moved
}

impl Placed {
    pub(super) fn new(size: usize) -> Self {
        Self { grid: Grid::zeros(size, paired_strips(size)), locations: nowhere(size) }
    }

    /// `incoming` is wide, and has a row of the distances to each location.
    #[inline(always)]
    pub(super) fn follow<L: Lanes>(&mut self, lanes: L, incoming: &Grid, target: &Locations) {
        for (block, (locations, target)) in self.locations.iter_mut().zip(target).enumerate() {
            let moved = moved(locations, target);
            *locations = *target;
            if moved.count_ones() > MOST_SINGLE_COLUMNS {
                write_blocks(lanes, &mut self.grid, block, incoming, target);
                continue;
            }
            for column in super::lanes::each_lane(moved) {
                let distances = wide(incoming.row(target[column].into()));
                write_column(&mut self.grid, block * 2 * LANES + column, distances);
            }
        }
    }
}

#[inline(always)]
fn write_column(grid: &mut Grid, column: usize, distances: &[i32]) {
    let (stride, place) = (grid.width * 2 * LANES, place(column));
    assert!(place < stride);
    let groups = paired_mut(&mut grid.blocks).chunks_exact_mut(HALF * stride);
    for (rows, distances) in groups.zip(distances.as_chunks::<HALF>().0) {
        for (row, &distance) in distances.iter().enumerate() {
            rows[row * stride + place] = distance as i16;
        }
    }
}

#[inline(always)]
fn write_blocks<L: Lanes>(
    lanes: L,
    grid: &mut Grid,
    block: usize,
    incoming: &Grid,
    locations: &[u16; 2 * LANES],
) {
    let width = grid.width;
    let mut square = Square::default();
    for (strip, rows) in grid.blocks.chunks_exact_mut(LANES * width).enumerate() {
        let from = &incoming.blocks[strip..];
        for (lane, pair) in square.iter_mut().enumerate() {
            let low = lanes.load(&from[usize::from(locations[lane]) * incoming.width]);
            let high = lanes.load(&from[usize::from(locations[lane + LANES]) * incoming.width]);
            *pair = lanes.to_block(lanes.pair_lows(low, high));
        }
        for first in [0, HALF] {
            for (row, column) in (first..).zip(lanes.columns(&square, first > 0)) {
                rows[row * width + block] = lanes.to_block(column);
            }
        }
    }
}
