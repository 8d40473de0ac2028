//! Every swap's delta, a tile at a time.

use super::lanes::{Block, HALF, LANES, Lanes};
use super::layer::Layer;
use super::placed::Placed;
use super::quantise::Quantised;
use super::table::Table;

/// The swaps of eight consecutive positions (rows) with the sixteen of a strip (lanes).
#[derive(Clone, Copy)]
pub(super) struct Tile {
    pub(super) strip: usize,
    pub(super) first_row: usize,
    /// For each row, the lanes that count: each swap once, and none between two empty locations.
    pub(super) valid: [u16; HALF],
}

impl Tile {
    /// The tiles that hold every swap that can change a cost.
    pub(super) fn all(problem: &Quantised) -> Vec<Self> {
        let &Quantised { size, occupied, .. } = problem;
        let tile = |strip: usize, first_row: usize| {
            let valid = std::array::from_fn(|offset| {
                let row = first_row + offset;
                let lanes = if row < size { row.min(occupied) - strip * LANES } else { 0 };
                ((1u32 << lanes.min(LANES)) - 1) as u16
            });
            Self { strip, first_row, valid }
        };
        let strips = 0..occupied.div_ceil(LANES);
        strips.flat_map(|s| (s * LANES..size).step_by(HALF).map(move |row| tile(s, row))).collect()
    }
}

/// A table and the placed distances, both for the same permutation.
#[derive(Clone, Copy)]
pub(super) struct Scan<'a> {
    pub(super) table: &'a Table,
    pub(super) layers: &'a [Layer],
    pub(super) placed: &'a Placed,
}

impl Scan<'_> {
    /// What `Table::delta` gives, for a whole tile.
    #[inline(always)]
    pub(super) fn deltas<L: Lanes>(self, lanes: L, k: usize, tile: &Tile) -> [L::Vector; HALF] {
        let &Tile { strip, first_row, .. } = tile;
        let (gains, own) = (&self.table.gains[k], &self.table.own[k]);
        let locations = &self.table.locations;

        // What the rows' facilities would cost at the lanes' locations is stored the other way up.
        let of_rows = gains.strip(first_row / LANES);
        let mut crossed: [&Block; LANES] = [&of_rows[0]; LANES];
        for (block, &location) in crossed.iter_mut().zip(&locations.as_chunks::<LANES>().0[strip]) {
            *block = &of_rows[usize::from(location)];
        }
        let mut deltas = lanes.columns(&crossed, first_row % LANES != 0);

        let of_lanes = gains.strip(strip);
        let distances = &self.placed.grid.strip(strip / 2)[..of_lanes.len()];
        let flows =
            &self.layers[k].doubled[0].strip(strip / 2).as_chunks::<HALF>().0[first_row / HALF];
        let row_locations = &locations.as_chunks::<HALF>().0[first_row / HALF];
        let row_own = &bytemuck::cast_slice::<_, [i32; HALF]>(own)[first_row / HALF];
        let (lane_own, half) = (lanes.load(&own[strip]), lanes.splat(0xffff << (strip % 2 * 16)));
        for row in 0..HALF {
            let location = usize::from(row_locations[row]);
            let moved = lanes.add(deltas[row], lanes.load(&of_lanes[location]));
            let change = lanes.sub(lanes.sub(moved, lane_own), lanes.splat(row_own[row]));
            let distances = lanes.and(lanes.load(&distances[location]), half);
            deltas[row] = lanes.add_dot(change, distances, lanes.load(&flows[row]));
        }
        deltas
    }
}
