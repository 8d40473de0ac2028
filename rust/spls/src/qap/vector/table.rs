//! The gain table, and how it follows the search from one solution to the next.
//!
//! When facilities `a` and `b` trade places, rows `a` and `b` do, and every entry changes by an
//! outer product. With `p` the layout afterwards:
//!
//! ```text
//! G[i][j] += (D[p[i]][p[a]] - D[p[i]][p[b]]) * (F[j][a] - F[j][b])
//! ```
//!
//! Several exchanges are a sum of such products, which are added two to an instruction.

use super::grid::{Grid, Square, paired_strips, strips};
use super::layer::Layers;
use super::permuted::{Locations, PermutedDistances, nowhere};
use crate::lanes::{Block, HALF, LANES, Lanes, each_lane};
use crate::model::GoOn;

/// The most pairs of outer products that are added in one pass over the table.
const DEPTH: usize = 24;

pub(super) struct Table {
    /// What a facility (column) would cost where another (row) is now: by rows, then columns,
    /// then layer. Rows move with the facilities, so a scan reads them in order.
    pub(super) gains: Vec<Square>,
    /// `-G[i][i]`: minus what each facility costs where it is, by strip and then layer.
    pub(super) minus_diagonal: Vec<Block>,
    /// The permutation that the table is for, and its inverse, which is empty until it is built.
    pub(super) locations: Box<Locations>,
    facility_at: Vec<u16>,
    products: Vec<Product>,
    /// The two sides of a pass's products, in pairs: by strip, then layer, then pair.
    distances: Vec<Block>,
    flows: Vec<Block>,
}

/// What a table is made from.
#[derive(Clone, Copy)]
pub(super) struct Factors<'a> {
    pub(super) layers: &'a Layers,
    /// By part, and for the layout that the table is to follow.
    pub(super) permuted: &'a [PermutedDistances],
    /// Facilities from this one on have no flows.
    pub(super) occupied: usize,
}

/// An outer product: a difference of two rows of distances, by one of two rows of flows.
#[derive(Clone, Copy, Default)]
struct Product {
    part: usize,
    locations: (usize, usize),
    facilities: (usize, usize),
}

impl Table {
    pub(super) fn new(size: usize) -> Self {
        let (gains, minus_diagonal, facility_at, products, distances, flows) = Default::default();
        Self {
            gains,
            minus_diagonal,
            locations: nowhere(size),
            facility_at,
            products,
            distances,
            flows,
        }
    }

    #[inline(always)]
    pub(super) fn is_built(&self) -> bool {
        !self.facility_at.is_empty()
    }

    pub(super) fn copy_from(&mut self, other: &Self) {
        self.gains.clone_from(&other.gains);
        self.minus_diagonal.clone_from(&other.minus_diagonal);
        self.locations.copy_from_slice(&other.locations);
        self.facility_at.clone_from(&other.facility_at);
        self.distances.resize(other.distances.len(), Block::default());
        self.flows.resize(other.flows.len(), Block::default());
    }

    /// Makes the next `follow` build the table afresh.
    fn forget(&mut self) {
        self.facility_at.clear();
    }

    /// Brings the table to the target, and says whether it got there before `go_on` said no.
    #[inline(always)]
    pub(super) fn follow<L: Lanes>(
        &mut self,
        lanes: L,
        Factors { layers, permuted, occupied }: Factors<'_>,
        target: &Locations,
        go_on: GoOn<'_>,
    ) -> bool {
        self.products.clear();
        if self.is_built() {
            self.plan_walk(lanes, layers, occupied, target);
        } else {
            self.plan_build(layers, occupied, target);
        }
        // A row minus itself pads an odd count.
        self.products.resize(self.products.len().next_multiple_of(2), Product::default());
        let pairs = self.products.len() / 2;
        for first in (0..pairs).step_by(DEPTH) {
            // One pass over a large table takes a tenth of a second, and a build has many.
            if first > 0 && !go_on(layers.size) {
                self.forget();
                return false;
            }
            let depth = DEPTH.min(pairs - first);
            self.prepare(lanes, layers, permuted, first, depth);
            match depth {
                1 => self.add_products(lanes, layers, occupied, 1),
                _ => self.add_products(lanes, layers, occupied, depth),
            }
        }
        let (count, row) = (layers.count(), self.minus_diagonal.len());
        for (strip, minus_diagonal) in self.minus_diagonal.chunks_exact_mut(count).enumerate() {
            for (minus_diagonal, square) in
                minus_diagonal.iter_mut().zip(&self.gains[strip * (row + count)..])
            {
                *minus_diagonal = lanes.to_block(lanes.sub(lanes.splat(0), lanes.diagonal(square)));
            }
        }
        true
    }

    /// Plans a build: from a table without flows, each facility is added where it is.
    fn plan_build(&mut self, layers: &Layers, occupied: usize, target: &Locations) {
        let (size, count, strips) = (layers.size, layers.count(), strips(layers.size));
        self.gains.clear();
        self.gains.resize(strips * strips * count, Square::default());
        self.minus_diagonal.resize(strips * count, Block::default());
        self.distances.resize(2 * paired_strips(size) * DEPTH, Block::default());
        self.flows.resize(self.distances.len() * count, Block::default());
        self.locations.copy_from_slice(target);
        self.facility_at.resize(size, 0);
        for (facility, &location) in target.as_flattened()[..size].iter().enumerate() {
            self.facility_at[usize::from(location)] = facility as u16;
            let start = layers.start.iter().flat_map(|start| start.row(location.into()));
            for (index, block) in start.enumerate() {
                let (k, strip) = (index / strips, index % strips);
                self.gains[(facility / LANES * strips + strip) * count + k][facility % LANES] =
                    *block;
            }
            if facility < occupied {
                self.plan(layers, (location.into(), size), (facility, size));
            }
        }
    }

    /// Plans the exchanges that lead to the target, one for each facility that is elsewhere.
    #[inline(always)]
    fn plan_walk<L: Lanes>(
        &mut self,
        lanes: L,
        layers: &Layers,
        occupied: usize,
        target: &Locations,
    ) {
        for (block, target) in target.iter().enumerate() {
            for lane in each_lane(lanes.differing(&self.locations[block], target)) {
                let (old, new) = (self.locations[block][lane], target[lane]);
                if old == new {
                    continue;
                }
                let facility = block * 2 * LANES + lane;
                let other = usize::from(self.facility_at[usize::from(new)]);
                self.locations.as_flattened_mut().swap(facility, other);
                self.facility_at.swap(old.into(), new.into());
                self.swap_rows(lanes, facility, other);
                if facility < occupied {
                    self.plan(layers, (new.into(), old.into()), (facility, other));
                }
            }
        }
    }

    #[inline(always)]
    fn swap_rows<L: Lanes>(&mut self, lanes: L, upper: usize, lower: usize) {
        let squares = self.minus_diagonal.len();
        let start = |row: usize| row / LANES * squares * LANES + row % LANES;
        let blocks = self.gains.as_flattened_mut();
        for square in 0..squares {
            let (a, b) = (start(upper) + square * LANES, start(lower) + square * LANES);
            let (first, second) = (lanes.load(&blocks[a]), lanes.load(&blocks[b]));
            (blocks[a], blocks[b]) = (lanes.to_block(second), lanes.to_block(first));
        }
    }

    #[inline(always)]
    fn plan(&mut self, layers: &Layers, locations: (usize, usize), facilities: (usize, usize)) {
        for part in 0..layers.flows.len() {
            self.products.push(Product { part, locations, facilities });
        }
    }

    /// Works out the two sides of some pairs of products: the differences of rows.
    #[inline(always)]
    fn prepare<L: Lanes>(
        &mut self,
        lanes: L,
        layers: &Layers,
        permuted: &[PermutedDistances],
        first: usize,
        depth: usize,
    ) {
        let (count, width) = (layers.count(), paired_strips(layers.size));
        for (pair, [a, b]) in self.products.as_chunks().0[first..first + depth].iter().enumerate() {
            let sides =
                [(&permuted[a.part].grid, a.locations), (&permuted[b.part].grid, b.locations)];
            interleave(lanes, sides, (0, width), &mut self.distances[pair..], depth);
            let sides =
                [(&layers.flows[a.part], a.facilities), (&layers.flows[b.part], b.facilities)];
            for k in 0..count {
                interleave(
                    lanes,
                    sides,
                    (k * width, width),
                    &mut self.flows[k * depth + pair..],
                    count * depth,
                );
            }
        }
    }

    #[inline(always)]
    fn add_products<L: Lanes>(&mut self, lanes: L, layers: &Layers, occupied: usize, depth: usize) {
        let (squares, changing) = (self.minus_diagonal.len(), strips(occupied) * layers.count());
        for strip in 0..strips(layers.size) {
            let distances = &self.distances[strip * depth..][..depth];
            let rows = LANES.min(layers.size - strip * LANES);
            let (twos, rest) = self.gains[strip * squares..][..changing].as_chunks_mut::<2>();
            for (index, two) in twos.iter_mut().enumerate() {
                multiply(lanes, two, rows, distances, &self.flows[2 * index * depth..]);
            }
            if let [last] = rest {
                let flows = &self.flows[(changing - 1) * depth..];
                multiply(lanes, std::array::from_mut(last), rows, distances, flows);
            }
        }
    }
}

/// Adds to the first `rows` of some squares, with the sums held in registers. `flows` has a block
/// for each of `distances`, square after square.
#[inline(always)]
#[expect(clippy::needless_range_loop, reason = "fixed ranges unroll, and so stay in registers")]
fn multiply<L: Lanes, const SQUARES: usize>(
    lanes: L,
    squares: &mut [Square; SQUARES],
    rows: usize,
    distances: &[Block],
    flows: &[Block],
) {
    let depth = distances.len();
    let flows: [&[Block]; SQUARES] =
        std::array::from_fn(|square| &flows[square * depth..][..depth]);
    for first in (0..LANES).step_by(L::ROWS) {
        if first >= rows {
            break;
        }
        let mut sums = [[lanes.splat(0); HALF]; SQUARES];
        for square in 0..SQUARES {
            for row in 0..L::ROWS {
                sums[square][row] = lanes.load(&squares[square][first + row]);
            }
        }
        for pair in 0..depth {
            for row in 0..L::ROWS {
                let distance = lanes.splat(distances[pair].0[first + row]);
                for square in 0..SQUARES {
                    sums[square][row] = lanes.add_dot(
                        sums[square][row],
                        distance,
                        lanes.load(&flows[square][pair]),
                    );
                }
            }
        }
        for square in 0..SQUARES {
            for row in 0..L::ROWS {
                squares[square][first + row] = lanes.to_block(sums[square][row]);
            }
        }
    }
}

/// Takes a difference of rows from each of two paired grids, over some blocks, and writes the
/// two as pairs: a block for each strip, `stride` apart.
#[inline(always)]
fn interleave<L: Lanes>(
    lanes: L,
    sides: [(&Grid, (usize, usize)); 2],
    (first, width): (usize, usize),
    out: &mut [Block],
    stride: usize,
) {
    let [(a, (a_plus, a_minus)), (b, (b_plus, b_minus))] = sides;
    let (a_plus, a_minus) = (&a.row(a_plus)[first..][..width], &a.row(a_minus)[first..][..width]);
    let (b_plus, b_minus) = (&b.row(b_plus)[first..][..width], &b.row(b_minus)[first..][..width]);
    for block in 0..width {
        let a = lanes.sub_pairs(lanes.load(&a_plus[block]), lanes.load(&a_minus[block]));
        let b = lanes.sub_pairs(lanes.load(&b_plus[block]), lanes.load(&b_minus[block]));
        out[2 * block * stride] = lanes.to_block(lanes.pair_lows(a, b));
        out[(2 * block + 1) * stride] = lanes.to_block(lanes.pair_highs(a, b));
    }
}
