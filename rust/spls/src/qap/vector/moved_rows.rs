//! What an exchange adds to the swaps of its own two facilities, beyond what it adds to all.
//!
//! Let `c[j]` be how much more facility `j` costs at `a`'s new location than at its old one, before
//! the exchange. With `u` as in `update`, but for the layout before:
//!
//! ```text
//! c[j]        = sum over g of F[j][g] * u[g]  +  the change in its start
//! bound(a, j) += c[j] - c[a] + 2 * F[a][j] * u[j]         the last term in symmetric parts,
//! bound(b, j) -= c[j] - c[b] + 2 * F[b][j] * u[j]         and not between a and b
//! ```
//!
//! `2 * F` stands for the layers' `doubled`, which may be less by some slack.

use super::grid::{paired, paired_strips, place, strips};
use super::layer::Layers;
use super::quantise::Quantised;
use super::triangle::Rows;
use super::update::{Product, strip_of};
use crate::lanes::{Block, HALF, LANES, Lanes};

/// The pairs of facilities that the sum takes at a time.
const PAIRS: usize = 4;

/// Two strips of `F[j][g]`, with two values of `g` in a lane, for eight values in all.
pub(super) type FlowPairs = [[Block; 2]; PAIRS];

/// A part's flows as the sum reads them. Its strips, by strip and then layer, go two together.
pub(super) fn flow_pairs(layers: &Layers, part: usize, occupied: usize) -> Vec<FlowPairs> {
    let (count, length) = (layers.count(), occupied.div_ceil(2 * PAIRS));
    let mut all = vec![FlowPairs::default(); (strips(layers.size) * count).div_ceil(2) * length];
    for j in 0..occupied {
        let rows = layers.flows[part].row(j).chunks(paired_strips(layers.size));
        for (column, flows) in (j / LANES * count..).zip(rows.map(paired)) {
            let pairs = all[column / 2 * length..][..length].as_flattened_mut();
            for (g, pair) in (0..).step_by(2).zip(pairs) {
                pair[column % 2].0[j % LANES] =
                    bytemuck::cast([flows[place(g)], flows[place(g + 1)]]);
            }
        }
    }
    all
}

pub(super) struct MovedRows {
    /// `c`: by product, then strip, then layer. Each product has an even number of blocks.
    changes: Vec<Block>,
    stride: usize,
    /// What the swaps of `a` get, in the same order, and then those of `b`.
    row: Vec<Block>,
}

impl MovedRows {
    pub(super) fn new(columns: usize, depth: usize) -> Self {
        let stride = columns.next_multiple_of(2);
        Self {
            changes: vec![Block::default(); depth * stride],
            stride,
            row: vec![Block::default(); 2 * columns],
        }
    }

    /// Works out `c`, and leaves `u` at zero for the two facilities.
    #[inline(always)]
    pub(super) fn multiply<L: Lanes>(
        &mut self,
        lanes: L,
        problem: &Quantised,
        planned: &[Product],
        distances: &mut [Block],
    ) {
        let (width, length) =
            (paired_strips(problem.layers.size), problem.occupied.div_ceil(2 * PAIRS));
        // This makes `u` that of the layout before.
        for (index, &Product { facilities: [a, b], .. }) in planned.iter().enumerate() {
            bytemuck::cast_slice_mut::<_, i16>(&mut distances[index * width..]).swap(a, b);
        }
        // Two strips of flows stay in the cache for all the products.
        for two in 0..self.stride / 2 {
            for (index, product) in planned.iter().enumerate() {
                let flows = &problem.layers.pairs[product.part][two * length..][..length];
                let factors: &[[i32; PAIRS]] = bytemuck::cast_slice(&distances[index * width..]);
                // Several sums, so that a multiplication need not wait for the one before.
                let (mut sums, chains) = ([[lanes.splat(0); 2]; PAIRS], PAIRS.min(L::ROWS));
                for (flows, factors) in flows.iter().zip(factors) {
                    for pair in 0..PAIRS {
                        for (sum, flows) in sums[pair % chains].iter_mut().zip(&flows[pair]) {
                            *sum =
                                lanes.add_dot(*sum, lanes.splat(factors[pair]), lanes.load(flows));
                        }
                    }
                }
                for (side, change) in
                    self.changes[index * self.stride + 2 * two..][..2].iter_mut().enumerate()
                {
                    let mut total = sums[0][side];
                    for sums in &sums[1..chains] {
                        total = lanes.add(total, sums[side]);
                    }
                    *change = lanes.to_block(total);
                }
            }
        }
        for (index, &Product { facilities: [a, b], .. }) in planned.iter().enumerate() {
            let u = bytemuck::cast_slice_mut::<_, i16>(&mut distances[index * width..]);
            (u[a], u[b]) = (0, 0);
        }
    }

    /// Adds `-c[a]` and `c[b]` to `own`, and the rest to the table.
    #[inline(always)]
    pub(super) fn add_to<L: Lanes>(
        &mut self,
        lanes: L,
        problem @ Quantised { layers, .. }: &Quantised,
        (planned, distances): (&[Product], &[Block]),
        own: &mut [Block],
        bounds: &mut [Rows],
        count: usize,
    ) {
        let (width, length) = (paired_strips(layers.size), strips(layers.size));
        for (index, &Product { part, facilities: [a, b], locations }) in planned.iter().enumerate()
        {
            let changes = &mut self.changes[index * self.stride..][..length * count];
            if let Some(start) = layers.start.as_ref().filter(|_| part == 0) {
                let rows = start.row(locations[0]).iter().zip(start.row(locations[1]));
                for (at, (new, old)) in rows.enumerate() {
                    let change = &mut changes[at % length * count + at / length];
                    *change = lanes.to_block(
                        lanes.add(lanes.load(change), lanes.sub(lanes.load(new), lanes.load(old))),
                    );
                }
            }
            // An antisymmetric part takes the zero row.
            let (doubled, rows) = match layers.doubled.get(part) {
                Some(doubled) => (doubled, [a, b]),
                None => (&layers.doubled[0], [layers.size; 2]),
            };
            let (of_a, of_b) = (doubled.row(rows[0]), doubled.row(rows[1]));
            let (for_a, for_b) = self.row.split_at_mut(length * count);
            for strip in 0..length {
                let u = beside_flows(lanes, &distances[index * width..], strip);
                for k in 0..count {
                    let (at, column) = (k * width + strip / 2, strip * count + k);
                    let change = lanes.load(&changes[column]);
                    for_a[column] = lanes.to_block(lanes.add_dot(change, u, lanes.load(&of_a[at])));
                    for_b[column] = lanes.to_block(
                        lanes.sub(lanes.splat(0), lanes.add_dot(change, u, lanes.load(&of_b[at]))),
                    );
                }
            }
            add_to_row(lanes, problem, bounds, a, for_a, count);
            add_to_row(lanes, problem, bounds, b, for_b, count);
            add_to_columns(problem, bounds, own, [(a, for_a), (b, for_b)], changes);
        }
    }
}

/// Adds to a facility's swaps with those before it.
#[inline(always)]
fn add_to_row<L: Lanes>(
    lanes: L,
    Quantised { triangle, occupied, .. }: &Quantised,
    bounds: &mut [Rows],
    facility: usize,
    changes: &[Block],
    count: usize,
) {
    let first = triangle.first_tiles[facility / HALF] * count;
    let length = strips(*occupied).min(facility / LANES + 1) * count;
    for (rows, change) in bounds[first..][..length].iter_mut().zip(changes) {
        let bounds = &mut rows[facility % HALF];
        *bounds = lanes.to_block(lanes.add(lanes.load(bounds), lanes.load(change)));
    }
}

/// Adds to the two facilities' swaps with those after them, and to their own terms. Inside a kernel
/// this would be compiled to gathers and scatters, which are slower than single additions.
#[inline(never)]
fn add_to_columns(
    Quantised { layers, triangle, occupied, .. }: &Quantised,
    bounds: &mut [Rows],
    own: &mut [Block],
    both: [(usize, &[Block]); 2],
    c: &[Block],
) {
    let count = layers.count();
    for ((facility, changes), sign) in both.into_iter().zip([-1, 1]) {
        let (strip, lane) = (facility / LANES, facility % LANES);
        let bands = if facility < *occupied { triangle.first_tiles.len() } else { 0 };
        for k in 0..count {
            let own = &mut own[strip * count + k].0[lane];
            *own = own.wrapping_add(c[strip * count + k].0[lane].wrapping_mul(sign));
            for band in facility / HALF..bands {
                let rows = &mut bounds[(triangle.first_tiles[band] + strip) * count + k];
                let changes = &changes[band / 2 * count + k].0.as_chunks::<HALF>().0[band % 2];
                for (bounds, change) in rows.iter_mut().zip(changes) {
                    bounds.0[lane] = bounds.0[lane].wrapping_add(*change);
                }
            }
        }
    }
}

/// For a build, in which each product adds one facility: gives its swaps with the facilities
/// before it their last term, `2 * F[a][j] * u[j]`.
#[inline(always)]
pub(super) fn add_doubled<L: Lanes>(
    lanes: L,
    Quantised { layers, triangle, occupied, .. }: &Quantised,
    (planned, distances): (&[Product], &[Block]),
    bounds: &mut [Rows],
) {
    let (width, count) = (paired_strips(layers.size), layers.count());
    for (index, &Product { part, facilities: [a, _], .. }) in planned.iter().enumerate() {
        let Some(doubled) = layers.doubled.get(part) else { continue };
        let tiles = bounds[triangle.first_tiles[a / HALF] * count..].chunks_exact_mut(count);
        for (strip, layers) in (0..strips(*occupied).min(a / LANES + 1)).zip(tiles) {
            let u = beside_flows(lanes, &distances[index * width..], strip);
            for (k, rows) in layers.iter_mut().enumerate() {
                let flows = lanes.load(&doubled.row(a)[k * width + strip / 2]);
                rows[a % HALF] =
                    lanes.to_block(lanes.add_dot(lanes.load(&rows[a % HALF]), u, flows));
            }
        }
    }
}

/// A strip of `u`, in the half of each pair in which a paired grid has that strip.
#[inline(always)]
fn beside_flows<L: Lanes>(lanes: L, u: &[Block], strip: usize) -> L::Vector {
    let u = lanes.load(&strip_of(u, strip));
    lanes.and(lanes.pair_lows(u, u), lanes.splat(0xffff << (strip % 2 * 16)))
}
