//! Distances with their columns in the order of the facilities, so that they line up with flows.

use bytemuck::cast_slice_mut;

use super::grid::Grid;
use super::lanes::{Block, HALF, LANES, Lanes};
use super::layer::Layer;
use super::quantise::Quantised;

/// With more changed columns than this in a strip, it is quicker to write the whole strip.
const MOST_SINGLE_COLUMNS: u32 = 4;

pub(super) struct Placed {
    part: usize,
    /// Paired: the distance to each location (row) from where each facility (column) is.
    pub(super) grid: Grid,
    /// The permutation that the grid is for. Facilities that are nowhere have the zero row.
    locations: Vec<[u16; 2 * LANES]>,
}

impl Placed {
    pub(super) fn new(size: usize, part: usize) -> Self {
        let nowhere = vec![[size as u16; 2 * LANES]; size.div_ceil(2 * LANES)];
        Self { part, grid: Grid::paired(size), locations: nowhere }
    }

    #[inline(always)]
    pub(super) fn follow<L: Lanes>(&mut self, lanes: L, problem: &Quantised, target: &[u16]) {
        let distances = &problem.distances[self.part];
        let strips = self.locations.iter_mut().zip(target.chunks(2 * LANES));
        for (strip, (locations, target)) in strips.enumerate() {
            let before = *locations;
            locations[..target.len()].copy_from_slice(target);
            let mut changed = 0u32;
            for column in 0..2 * LANES {
                changed |= u32::from(before[column] != locations[column]) << column;
            }
            let rows = self.grid.strip_mut(strip).as_chunks_mut().0;
            if changed.count_ones() > MOST_SINGLE_COLUMNS {
                write_strip(lanes, distances, locations, rows);
                continue;
            }
            while changed != 0 {
                let column = changed.trailing_zeros() as usize;
                write_column(distances, locations[column].into(), column, rows);
                changed &= changed - 1;
            }
        }
    }

    /// Twice this part's share of a swap's delta, but for the flow between the two: O(n).
    #[inline(always)]
    pub(super) fn doubled_change<L: Lanes>(
        &self,
        lanes: L,
        layer: &Layer,
        (i, j): (usize, usize),
        (a, b): (usize, usize),
    ) -> L::Vector {
        let flows = &layer.doubled[self.part];
        let (mut gained, mut lost) = (lanes.splat(0), lanes.splat(0));
        for strip in 0..self.grid.paired_strips() {
            let (new, old) = (self.grid.block(strip, b), self.grid.block(strip, a));
            let change = lanes.sub_pairs(lanes.load(new), lanes.load(old));
            gained = lanes.add_dot(gained, change, lanes.load(flows.block(strip, i)));
            lost = lanes.add_dot(lost, change, lanes.load(flows.block(strip, j)));
        }
        lanes.sub(gained, lost)
    }
}

#[inline(always)]
fn write_column(distances: &Grid, location: usize, column: usize, rows: &mut [[Block; LANES]]) {
    let high = (column / LANES % 2) ^ usize::from(cfg!(target_endian = "big"));
    let place = 2 * (column % LANES) + high;
    for (strip, rows) in rows.iter_mut().enumerate() {
        for (row, &distance) in rows.iter_mut().zip(&distances.block(strip, location).0) {
            cast_slice_mut::<i32, i16>(&mut row.0)[place] = distance as i16;
        }
    }
}

#[inline(always)]
fn write_strip<L: Lanes>(
    lanes: L,
    distances: &Grid,
    locations: &[u16; 2 * LANES],
    rows: &mut [[Block; LANES]],
) {
    let mut pairs = [Block::default(); LANES];
    for (strip, rows) in rows.iter_mut().enumerate() {
        let distances = distances.strip(strip);
        for (lane, pair) in pairs.iter_mut().enumerate() {
            let low = lanes.load(&distances[usize::from(locations[lane])]);
            let high = lanes.load(&distances[usize::from(locations[lane + LANES])]);
            *pair = lanes.to_block(lanes.pair_up(low, high));
        }
        for (half, rows) in rows.chunks_exact_mut(HALF).enumerate() {
            for (row, column) in rows.iter_mut().zip(lanes.columns(&pairs.each_ref(), half == 1)) {
                *row = lanes.to_block(column);
            }
        }
    }
}
