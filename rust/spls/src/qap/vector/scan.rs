//! Every swap's delta, a tile at a time: eight rows `i` by sixteen lanes `j`.
//!
//! ```text
//! delta(i, j) / 2 = G[i][j] + G[j][i] - G[i][i] - G[j][j] + 2 * F[i][j] * D[p[i]][p[j]]
//!                   direct    crossed   minus_diagonal      doubled_flows  distances
//! ```

use super::grid::{Grid, Square, strips};
use super::layer::Layers;
use super::permuted::PermutedDistances;
use super::table::Table;
use crate::lanes::{Block, HALF, LANES, Lanes, prefetch};

/// A table of more squares than this outgrows the nearer caches.
const MOST_CACHED_SQUARES: usize = 512;
const STRIPS_AHEAD: usize = 3;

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
    pub(super) fn all(size: usize, occupied: usize) -> Vec<Self> {
        let tile = |strip: usize, first_row: usize| {
            let valid = std::array::from_fn(|offset| {
                let row = first_row + offset;
                let lanes = if row < size { row.min(occupied) - strip * LANES } else { 0 };
                ((1u32 << lanes.min(LANES)) - 1) as u16
            });
            Self { strip, first_row, valid }
        };
        let mut tiles = Vec::new();
        for rows in 0..strips(size) {
            for strip in 0..strips(occupied).min(rows + 1) {
                let halves = [rows * LANES, rows * LANES + HALF].into_iter();
                tiles.extend(halves.filter(|&row| row < size).map(|row| tile(strip, row)));
            }
        }
        // The update ends where the scan then starts, while that is still in the cache.
        tiles.reverse();
        tiles
    }
}

/// A table and the permuted distances, both for the same permutation.
#[derive(Clone, Copy)]
pub(super) struct Scan<'a> {
    pub(super) table: &'a Table,
    pub(super) layers: &'a Layers,
    /// By part.
    permuted: &'a [PermutedDistances],
    /// That of the first part.
    pub(super) grid: &'a Grid,
}

/// What one tile's deltas are made from. The slices are by layer.
pub(super) struct Sources<'a, L: Lanes> {
    second: bool,
    /// The lanes' facilities at the rows' locations, and the other way round.
    direct: &'a [Square],
    crossed: &'a [Square],
    doubled_flows: &'a [Square],
    lane_minus_diagonal: &'a [Block],
    row_minus_diagonal: &'a [Block],
    distances: [L::Vector; HALF],
}

impl<'a> Scan<'a> {
    #[inline(always)]
    pub(super) fn new(
        table: &'a Table,
        layers: &'a Layers,
        permuted: &'a [PermutedDistances],
    ) -> Self {
        Self { table, layers, permuted, grid: &permuted[0].grid }
    }

    /// Whether `Sources::deltas` needs `further_sites` added.
    #[inline(always)]
    pub(super) fn has_further_sites(self) -> bool {
        self.layers.symmetric > 1
    }

    /// The last term of the formula for the other sites, in one row of a tile.
    #[inline(always)]
    pub(super) fn further_sites<L: Lanes>(
        self,
        lanes: L,
        tile: &Tile,
        row: usize,
        k: usize,
    ) -> L::Vector {
        let (facility, block) = (tile.first_row + row, tile.strip / 2);
        let location = usize::from(self.table.locations.as_flattened()[facility]);
        let (half, mut sum) = (lanes.splat(0xffff << (tile.strip % 2 * 16)), lanes.splat(0));
        for part in 1..self.layers.symmetric {
            let (grid, flows) = (&self.permuted[part].grid, &self.layers.flows[part]);
            let distances =
                lanes.and(half, lanes.load(&grid.blocks[location * grid.width + block]));
            let flows = lanes.load(&flows.blocks[facility * flows.width + k * grid.width + block]);
            sum = lanes.add_dot(sum, distances, flows);
        }
        lanes.add(sum, sum)
    }

    /// `count` is the number of layers, for callers that know it when they are compiled.
    #[inline(always)]
    pub(super) fn sources<L: Lanes>(self, lanes: L, tile: &Tile, count: usize) -> Sources<'a, L> {
        let (Table { gains, minus_diagonal, locations, .. }, grid) = (self.table, self.grid);
        let (rows, strip) = (tile.first_row / LANES, tile.strip);
        if gains.len() > MOST_CACHED_SQUARES && strip >= STRIPS_AHEAD {
            self.fetch_ahead(tile.first_row, strip - STRIPS_AHEAD, count);
        }
        let column = &grid.blocks[strip / 2..];
        let mut distances = [lanes.splat(0xffff << (strip % 2 * 16)); HALF];
        let locations = &locations.as_flattened().as_chunks::<HALF>().0[tile.first_row / HALF];
        for (half, &location) in distances.iter_mut().zip(locations) {
            *half = lanes.and(*half, lanes.load(&column[usize::from(location) * grid.width]));
        }
        Sources {
            second: !tile.first_row.is_multiple_of(LANES),
            direct: &gains[rows * minus_diagonal.len() + strip * count..][..count],
            crossed: &gains[strip * minus_diagonal.len() + rows * count..][..count],
            doubled_flows: &self.layers.doubled[(rows * grid.width + strip / 2) * count..][..count],
            lane_minus_diagonal: &minus_diagonal[strip * count..][..count],
            row_minus_diagonal: &minus_diagonal[rows * count..][..count],
            distances,
        }
    }

    /// Prefetches by hand: the scan goes backwards and in jumps, which the hardware cannot predict.
    #[inline(always)]
    fn fetch_ahead(self, first_row: usize, strip: usize, count: usize) {
        let (Table { gains, minus_diagonal, locations, .. }, grid) = (self.table, self.grid);
        let (rows, half) = (first_row / LANES, first_row % LANES);
        for k in 0..count {
            let direct = &gains[rows * minus_diagonal.len() + strip * count + k];
            let crossed = &gains[strip * minus_diagonal.len() + rows * count + k];
            let flows = &self.layers.doubled[(rows * grid.width + strip / 2) * count + k];
            for square in [direct, crossed, flows] {
                square[half..][..HALF].iter().for_each(prefetch);
            }
        }
        for &location in &locations.as_flattened()[first_row..][..HALF] {
            prefetch(&grid.row(location.into())[strip / 2]);
        }
    }
}

impl<L: Lanes> Sources<'_, L> {
    /// The deltas of the whole tile, without the last term for any further sites, and less `margin` and the layer's `slack`.
    #[inline(always)]
    pub(super) fn deltas(&self, lanes: L, k: usize, margin: i32) -> [L::Vector; HALF] {
        let half = usize::from(self.second);
        let direct = &self.direct[k].as_chunks::<HALF>().0[half];
        let flows = &self.doubled_flows[k].as_chunks::<HALF>().0[half];
        let row_minus_diagonal = &self.row_minus_diagonal[k].0.as_chunks::<HALF>().0[half];
        let lane_minus_diagonal =
            lanes.sub(lanes.load(&self.lane_minus_diagonal[k]), lanes.splat(margin));
        let mut deltas = lanes.columns(&self.crossed[k], self.second);
        for row in 0..HALF {
            let minus_diagonal =
                lanes.add(lane_minus_diagonal, lanes.splat(row_minus_diagonal[row]));
            let moved = lanes.add(lanes.add(minus_diagonal, lanes.load(&direct[row])), deltas[row]);
            deltas[row] = lanes.add_dot(moved, self.distances[row], lanes.load(&flows[row]));
        }
        deltas
    }
}
