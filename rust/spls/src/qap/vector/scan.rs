//! Every swap's delta, a tile at a time: eight rows `i` by sixteen lanes `j`.
//!
//! ```text
//! delta(i, j) / 2 = G[i][j] + G[j][i] - G[i][i] - G[j][j] + 2 * F[i][j] * D[p[i]][p[j]]
//!                   direct    crossed   minus_diagonal      doubled_flows  distances
//! ```

use super::grid::{Square, paired_strips, strips};
use super::layer::Layers;
use super::permuted::PermutedDistances;
use super::table::Table;
use crate::lanes::{Block, HALF, LANES, Lanes, prefetch};

/// A table of more squares than this outgrows the nearer caches.
const MOST_CACHED_SQUARES: usize = 512;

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

/// Eight rows of one strip.
pub(super) type Rows = [Block; HALF];

/// A tile, with where the terms of its deltas begin in the slices of a `Scan`.
#[derive(Clone, Copy)]
pub(super) struct ScanTile {
    pub(super) valid: [u16; HALF],
    /// Its first row in the high half, and its first column in the low.
    pub(super) corner: i32,
    direct: u32,
    crossed: u32,
    doubled_flows: u32,
    distances: u32,
    lane_diagonal: u32,
    row_diagonal: u32,
    /// Selects the strip's half of a pair.
    half_of_pair: i32,
    is_second_half: bool,
}

impl ScanTile {
    /// `height` is that of the permuted distances.
    pub(super) fn new(
        Tile { strip, first_row, valid }: Tile,
        layers: &Layers,
        height: usize,
    ) -> Self {
        let (rows, count) = (first_row / LANES, layers.count());
        let square =
            |row: usize, width: usize, column: usize| ((row * width + column) * count) as u32;
        Self {
            valid,
            corner: (first_row << 16 | (strip * LANES)) as i32,
            direct: square(rows, strips(layers.size), strip),
            crossed: square(strip, strips(layers.size), rows),
            doubled_flows: square(rows, paired_strips(layers.size), strip / 2),
            distances: (strip / 2 * height + first_row) as u32,
            lane_diagonal: (strip * count) as u32,
            row_diagonal: (rows * count) as u32,
            half_of_pair: 0xffff << (strip % 2 * 16),
            is_second_half: !first_row.is_multiple_of(LANES),
        }
    }
}

/// A table and the permuted distances, both for the same permutation.
#[derive(Clone, Copy)]
pub(super) struct Scan<'a> {
    gains: &'a [Square],
    minus_diagonal: &'a [Block],
    doubled_flows: &'a [Square],
    /// Those of the first part.
    distances: &'a [Block],
    /// By part.
    permuted: &'a [PermutedDistances],
    pub(super) layers: &'a Layers,
}

impl<'a> Scan<'a> {
    #[inline(always)]
    pub(super) fn new(
        table: &'a Table,
        layers: &'a Layers,
        permuted: &'a [PermutedDistances],
    ) -> Self {
        let Table { gains, minus_diagonal, .. } = table;
        let (doubled_flows, distances) = (&layers.doubled, &permuted[0].blocks);
        Self { gains, minus_diagonal, doubled_flows, distances, permuted, layers }
    }

    /// Writes a tile's deltas in as many layers as there are margins, less those and any slack.
    #[inline(always)]
    pub(super) fn deltas<L: Lanes>(
        self,
        lanes: L,
        tile: &ScanTile,
        margins: &[i32],
        out: &mut [Rows],
    ) {
        let (count, half) = (margins.len(), usize::from(tile.is_second_half));
        let from = |first: u32, length: usize| first as usize..first as usize + length;
        let direct = &self.gains[from(tile.direct, count)];
        let crossed = &self.gains[from(tile.crossed, count)];
        let flows = &self.doubled_flows[from(tile.doubled_flows, count)];
        let of_lanes = &self.minus_diagonal[from(tile.lane_diagonal, count)];
        let of_rows = &self.minus_diagonal[from(tile.row_diagonal, count)];
        let mut distances = [lanes.splat(tile.half_of_pair); HALF];
        for (half, pairs) in distances.iter_mut().zip(&self.distances[from(tile.distances, HALF)]) {
            *half = lanes.and(*half, lanes.load(pairs));
        }
        for (k, out) in out[..count].iter_mut().enumerate() {
            let direct = &direct[k].as_chunks::<HALF>().0[half];
            let flows = &flows[k].as_chunks::<HALF>().0[half];
            let of_rows = &of_rows[k].0.as_chunks::<HALF>().0[half];
            let of_lanes = lanes.sub(lanes.load(&of_lanes[k]), lanes.splat(margins[k]));
            let crossed = lanes.columns(&crossed[k], tile.is_second_half);
            for row in 0..HALF {
                let minus_diagonal = lanes.add(of_lanes, lanes.splat(of_rows[row]));
                let moved =
                    lanes.add(lanes.add(minus_diagonal, lanes.load(&direct[row])), crossed[row]);
                out[row] =
                    lanes.to_block(lanes.add_dot(moved, distances[row], lanes.load(&flows[row])));
            }
        }
    }

    /// Whether `deltas` alone is right and quick: there is one site, and the table is small.
    #[inline(always)]
    pub(super) fn is_simple(self) -> bool {
        self.layers.symmetric == 1 && self.gains.len() <= MOST_CACHED_SQUARES
    }

    /// Adds to `deltas` the last term of the formula for the other sites.
    #[inline(always)]
    pub(super) fn add_further_sites<L: Lanes>(
        self,
        lanes: L,
        tile: &ScanTile,
        deltas: &mut [Rows],
    ) {
        let (first_row, block) =
            (tile.corner as usize >> 16, (tile.corner as usize & 0xffff) / (2 * LANES));
        let (half, width) = (lanes.splat(tile.half_of_pair), paired_strips(self.layers.size));
        for part in 1..self.layers.symmetric {
            let (distances, flows) = (self.permuted[part].column(block), &self.layers.flows[part]);
            for (k, deltas) in deltas.iter_mut().enumerate() {
                for (row, delta) in (first_row..).zip(deltas) {
                    let distances = lanes.and(half, lanes.load(&distances[row]));
                    let flows = lanes.load(&flows.row(row)[k * width + block]);
                    let once = lanes.add_dot(lanes.splat(0), distances, flows);
                    *delta = lanes.to_block(lanes.add(lanes.load(delta), lanes.add(once, once)));
                }
            }
        }
    }

    /// Prefetches by hand: the scan goes backwards and in jumps, which the hardware cannot predict.
    #[inline(always)]
    pub(super) fn fetch(self, tile: &ScanTile) {
        if self.gains.len() <= MOST_CACHED_SQUARES {
            return;
        }
        let half = usize::from(tile.is_second_half) * HALF;
        for k in 0..self.layers.count() {
            let (direct, crossed) = (tile.direct as usize + k, tile.crossed as usize + k);
            let flows = &self.doubled_flows[tile.doubled_flows as usize + k];
            for square in [&self.gains[direct], &self.gains[crossed], flows] {
                square[half..][..HALF].iter().for_each(prefetch);
            }
        }
        self.distances[tile.distances as usize..][..HALF].iter().for_each(prefetch);
    }
}
