//! What some exchanges add to a bound table, in one pass over it.
//!
//! When facilities `a` and `b` trade places, let `p` be the layout afterwards, and
//!
//! ```text
//! u[i] = D[p[a]][p[i]] - D[p[b]][p[i]]                v[i] = F[a][i] - F[b][i]
//! ```
//!
//! Every delta then changes by `(u[i] - u[j]) * (v[j] - v[i])` in each part. That is one dot product
//! of two pairs, `u[i] * v[j] + v[i] * u[j]`, and a term of its own for each facility. The swaps of
//! `a` and `b` themselves change further: see `moved_rows`.

use super::candidates::TILES;
use super::grid::{paired_strips, strips};
use super::locations::Locations;
use super::moved_rows::{MovedRows, add_doubled};
use super::quantise::Quantised;
use super::triangle::Rows;
use crate::MAX_LOCATIONS;
use crate::lanes::{Block, HALF, LANES, Lanes};

/// The most exchanges in one pass, counting each part. More would push the table out of the cache.
const DEPTH: usize = 24;

/// A 16-bit number for each location. At this length no index needs a check.
type ByLocation = [Block; MAX_LOCATIONS / (2 * LANES)];

/// One exchange in one part.
#[derive(Clone, Copy)]
pub(super) struct Product {
    pub(super) part: usize,
    pub(super) facilities: [usize; 2],
    /// Where each has gone.
    pub(super) locations: [usize; 2],
}

pub(super) struct Update {
    planned: Vec<Product>,
    /// The most that are planned for one pass.
    depth: usize,
    /// `u` for each of them, in 16 bits and in the facilities' order.
    distances: Vec<Block>,
    /// The same by location, for the one that is being planned.
    by_location: Box<ByLocation>,
    /// By strip, then layer, then product: the pairs `(u, v)` for lanes, and `(v, u)` for rows.
    sides: Vec<[Block; 2]>,
    /// By strip and then layer: what is added to all the swaps of each facility.
    own: Vec<Block>,
    moved_rows: MovedRows,
    /// For each row of each tile, the swaps with a bound below zero after the last pass. It is
    /// padded with zeros to a multiple of eight tiles.
    pub(super) promising: Vec<[u16; HALF]>,
}

impl Update {
    pub(super) fn new(problem: &Quantised) -> Self {
        let (size, parts) = (problem.layers.size, problem.incoming.len());
        let depth = (DEPTH / parts).max(1) * parts;
        let columns = strips(size) * problem.layers.count();
        Self {
            planned: Vec::new(),
            depth,
            distances: vec![Block::default(); depth * paired_strips(size)],
            by_location: Box::new([Block::default(); _]),
            sides: vec![Default::default(); columns * depth],
            own: vec![Block::default(); columns],
            moved_rows: MovedRows::new(columns, depth),
            promising: vec![[0; HALF]; problem.triangle.tiles.len().next_multiple_of(TILES)],
        }
    }

    #[inline(always)]
    pub(super) fn has_room(&self) -> bool {
        self.planned.len() < self.depth
    }

    /// Plans an exchange that has led to `layout`. With the zero row in second place, it instead
    /// adds a facility's flows to a table that lacks them.
    #[inline(always)]
    pub(super) fn plan<L: Lanes>(
        &mut self,
        lanes: L,
        Quantised { layers, outgoing, .. }: &Quantised,
        layout: &Locations,
        facilities: [usize; 2],
        locations: [usize; 2],
    ) {
        let width = layout.len();
        for (part, distances) in outgoing.iter().enumerate() {
            let rows = distances.row(locations[0]).iter().zip(distances.row(locations[1]));
            for (change, (plus, minus)) in self.by_location.iter_mut().zip(rows) {
                *change = lanes.to_block(lanes.sub_pairs(lanes.load(plus), lanes.load(minus)));
            }
            let changes = &mut self.distances[self.planned.len() * width..][..width];
            by_facility(lanes, &self.by_location, layout, layers.size, changes);
            self.planned.push(Product { part, facilities, locations });
        }
    }

    /// Adds all that were planned, and finds the promising swaps. They are all exchanges, or none.
    #[inline(always)]
    pub(super) fn apply<L: Lanes>(
        &mut self,
        lanes: L,
        problem: &Quantised,
        bounds: &mut [Rows],
        is_exchange: bool,
    ) {
        match problem.layers.count() {
            // The portable kernel is long as it is, and gains too little from a second copy.
            2 if L::ROWS > 1 => self.apply_in(lanes, problem, bounds, is_exchange, 2),
            count => self.apply_in(lanes, problem, bounds, is_exchange, count),
        }
    }

    #[inline(always)]
    fn apply_in<L: Lanes>(
        &mut self,
        lanes: L,
        problem: &Quantised,
        bounds: &mut [Rows],
        is_exchange: bool,
        count: usize,
    ) {
        self.prepare(lanes, problem, count);
        let Self { moved_rows, planned, distances, own, .. } = self;
        if is_exchange {
            moved_rows.multiply(lanes, problem, planned, distances);
            moved_rows.add_to(lanes, problem, (planned, distances), own, bounds, count);
        } else {
            add_doubled(lanes, problem, (planned, distances), bounds);
        }
        self.pass(lanes, problem, bounds, count);
        self.planned.clear();
    }

    /// Works out the sides, and the facilities' own terms.
    #[inline(always)]
    fn prepare<L: Lanes>(&mut self, lanes: L, Quantised { layers, .. }: &Quantised, count: usize) {
        let (width, depth, zero) = (paired_strips(layers.size), self.planned.len(), lanes.splat(0));
        self.own.fill(Block::default());
        for (index, product) in self.planned.iter().enumerate() {
            let flows = &layers.flows[product.part];
            let (plus, minus) =
                (flows.row(product.facilities[0]), flows.row(product.facilities[1]));
            for strip in 0..strips(layers.size) {
                let u = lanes.load(&strip_of(&self.distances[index * width..], strip));
                for k in 0..count {
                    let (at, column) = (k * width + strip / 2, strip * count + k);
                    let v = lanes.sub_pairs(lanes.load(&plus[at]), lanes.load(&minus[at]));
                    let v = lanes.shift_right(v, strip as u32 % 2 * 16);
                    let (across, down) = (lanes.pair_lows(u, v), lanes.pair_lows(v, u));
                    self.sides[column * depth + index] =
                        [lanes.to_block(across), lanes.to_block(down)];
                    let own = lanes.sub(lanes.load(&self.own[column]), lanes.add_dot(zero, u, v));
                    self.own[column] = lanes.to_block(own);
                }
            }
        }
    }

    #[inline(always)]
    fn pass<L: Lanes>(
        &mut self,
        lanes: L,
        problem: &Quantised,
        mut bounds: &mut [Rows],
        count: usize,
    ) {
        let depth = self.planned.len();
        for (tile, promising) in problem.triangle.tiles.iter().zip(&mut self.promising) {
            let Some(layers) = bounds.split_off_mut(..count) else { return };
            let (of_rows, of_lanes) = (tile.first_row / LANES * count, tile.strip * count);
            let (half, height) = (tile.first_row / HALF % 2, problem.layers.size - tile.first_row);
            for (k, rows) in layers.iter_mut().enumerate() {
                let down = (&self.own[of_rows + k], &self.sides[(of_rows + k) * depth..][..depth]);
                let across =
                    (&self.own[of_lanes + k], &self.sides[(of_lanes + k) * depth..][..depth]);
                add_products(lanes, rows, height, half, down, across);
            }
            let mut lowest = [lanes.splat(i32::MAX); HALF];
            for rows in &*layers {
                for row in 0..HALF {
                    lowest[row] = lanes.min(lowest[row], lanes.load(&rows[row]));
                }
            }
            let [negative, valid]: [u128; 2] =
                [lanes.negative(&lowest), tile.valid].map(bytemuck::cast);
            *promising = bytemuck::cast(negative & valid);
        }
    }
}

/// Writes the value at each facility's location.
#[inline(always)]
fn by_facility<L: Lanes>(
    lanes: L,
    values: &ByLocation,
    layout: &Locations,
    size: usize,
    out: &mut [Block],
) {
    if layout.len() <= L::LOOK_UP_BLOCKS {
        for (out, &locations) in out.iter_mut().zip(layout) {
            let locations = lanes.load(&bytemuck::cast(locations));
            *out = lanes.to_block(lanes.look_up(&values[..layout.len()], locations));
        }
        return;
    }
    let values: &[i16; MAX_LOCATIONS] = bytemuck::cast_ref(values);
    let eights = &layout.as_flattened().as_chunks::<HALF>().0[..size.div_ceil(HALF)];
    for (out, locations) in bytemuck::cast_slice_mut::<_, [i16; HALF]>(out).iter_mut().zip(eights) {
        for (out, &location) in out.iter_mut().zip(locations) {
            *out = values[usize::from(location) % MAX_LOCATIONS];
        }
    }
}

/// Sixteen of some 16-bit numbers, each in the low half of a lane.
#[inline(always)]
pub(super) fn strip_of(blocks: &[Block], strip: usize) -> Block {
    let (values, mut lanes) =
        (bytemuck::cast_slice::<_, [u16; LANES]>(blocks)[strip], Block::default());
    for (lane, value) in lanes.0.iter_mut().zip(values) {
        *lane = value.into();
    }
    lanes
}

/// Adds to the first `height` rows of a tile, with the sums held in registers.
#[inline(always)]
#[expect(clippy::needless_range_loop, reason = "fixed ranges unroll, and so stay in registers")]
fn add_products<L: Lanes>(
    lanes: L,
    rows: &mut Rows,
    height: usize,
    half: usize,
    (of_rows, down): (&Block, &[[Block; 2]]),
    (of_lanes, across): (&Block, &[[Block; 2]]),
) {
    let together = HALF.min(2 * L::ROWS);
    for (group, rows) in rows.chunks_exact_mut(together).enumerate() {
        if group > 0 && group * together >= height {
            break;
        }
        let (first, mut sums) = (half * HALF + group * together, [lanes.splat(0); HALF]);
        for row in 0..together {
            let own = lanes.add(lanes.load(of_lanes), lanes.splat(of_rows.0[first + row]));
            sums[row] = lanes.add(own, lanes.load(&rows[row]));
        }
        for ([_, down], [across, _]) in down.iter().zip(across) {
            let across = lanes.load(across);
            for row in 0..together {
                sums[row] = lanes.add_dot(sums[row], lanes.splat(down.0[first + row]), across);
            }
        }
        for row in 0..together {
            rows[row] = lanes.to_block(sums[row]);
        }
    }
}
