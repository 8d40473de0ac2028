//! Distances with their columns in the order of the facilities, so that they line up with flows:
//! `grid[location][facility] = D[location][p[facility]]`.

use super::grid::{Grid, Square, paired_mut, paired_strips, place};
use crate::lanes::{Block, HALF, LANES, Lanes, each_lane};

/// With more changed columns than this in a block, it is quicker to write the whole blocks.
const MOST_SINGLE_COLUMNS: u32 = 5;

/// Each facility's location, 32 facilities at a time. The padding is at the zero row.
pub(super) type Locations = [[u16; 2 * LANES]];

pub(super) struct PermutedDistances {
    /// Paired: the distance from each location (row) to where each facility (column) is.
    pub(super) grid: Grid,
    /// The permutation that the grid is for.
    locations: Box<Locations>,
}

pub(super) fn nowhere(size: usize) -> Box<Locations> {
    vec![[size as u16; 2 * LANES]; paired_strips(size)].into()
}

impl PermutedDistances {
    pub(super) fn new(size: usize) -> Self {
        Self { grid: Grid::zeros(size, paired_strips(size)), locations: nowhere(size) }
    }

    /// `incoming` is wide, and has a row of the distances to each location.
    #[inline(always)]
    pub(super) fn follow<L: Lanes>(&mut self, lanes: L, incoming: &Grid, target: &Locations) {
        for (block, (locations, target)) in self.locations.iter_mut().zip(target).enumerate() {
            let moved = lanes.differing(locations, target);
            *locations = *target;
            if moved.count_ones() > MOST_SINGLE_COLUMNS {
                write_blocks(lanes, &mut self.grid, block, incoming, target);
                continue;
            }
            for column in each_lane(moved) {
                let distances = incoming.row(target[column].into());
                write_column(&mut self.grid, block * 2 * LANES + column, distances);
            }
        }
    }
}

#[inline(always)]
fn write_column(grid: &mut Grid, column: usize, distances: &[Block]) {
    // A known width makes the rows' addresses constants.
    match grid.width {
        1 => write_strided(&mut grid.blocks, 1, column, distances),
        2 => write_strided(&mut grid.blocks, 2, column, distances),
        3 => write_strided(&mut grid.blocks, 3, column, distances),
        4 => write_strided(&mut grid.blocks, 4, column, distances),
        width => write_strided(&mut grid.blocks, width, column, distances),
    }
}

#[inline(always)]
fn write_strided(blocks: &mut [Block], width: usize, column: usize, distances: &[Block]) {
    let stride = width * 2 * LANES;
    let place = place(column).min(stride - 1);
    for (rows, distances) in paired_mut(blocks).chunks_exact_mut(LANES * stride).zip(distances) {
        for row in 0..LANES {
            rows[row * stride + place] = distances.0[row] as i16;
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
