//! The sum of outer products by which a gain table changes. They are added two to an instruction.

use super::grid::{Square, paired_strips, strips};
use super::layer::Layers;
use super::permuted::PermutedDistances;
use super::table::Table;
use crate::lanes::{Block, HALF, LANES, Lanes};
use crate::model::GoOn;

/// The most pairs of products that are added in one pass over the table. It is odd, so that the
/// strips' factors do not compete for the same lines of the cache.
const DEPTH: usize = 25;

/// One strip of one side of the products, pair after pair.
type Side = [Block; DEPTH];

/// What a table is made from.
#[derive(Clone, Copy)]
pub(super) struct Factors<'a> {
    pub(super) layers: &'a Layers,
    /// By part, and for the layout that the table is to follow.
    pub(super) permuted: &'a [PermutedDistances],
    /// Facilities from this one on have no flows.
    pub(super) occupied: usize,
}

/// A difference of two rows of permuted distances, by one of two rows of flows.
#[derive(Clone, Copy, Default)]
struct Product {
    part: u16,
    distances: [u16; 2],
    flows: [u16; 2],
}

#[derive(Default)]
pub(super) struct Products {
    planned: Vec<Product>,
    /// By strip, and for flows then by layer.
    distances: Vec<Side>,
    flows: Vec<Side>,
}

impl Products {
    /// Plans a product in every part. Each side is the first row less the second.
    #[inline(always)]
    pub(super) fn plan(&mut self, layers: &Layers, distances: [usize; 2], flows: [usize; 2]) {
        let narrow = |[plus, minus]: [usize; 2]| [plus as u16, minus as u16];
        for part in 0..layers.flows.len() as u16 {
            self.planned.push(Product { part, distances: narrow(distances), flows: narrow(flows) });
        }
    }

    /// Adds all that were planned, and says whether it finished before `go_on` said no.
    #[inline(always)]
    pub(super) fn add_to<L: Lanes>(
        &mut self,
        lanes: L,
        table: &mut Table,
        factors: Factors<'_>,
        go_on: GoOn<'_>,
    ) -> bool {
        let (size, count) = (factors.layers.size, factors.layers.count());
        if self.distances.is_empty() {
            self.make_room(size, count);
        }
        // A row minus itself pads an odd count.
        let pairs = self.planned.len().div_ceil(2);
        self.planned.push(Product::default());
        let mut done = 0;
        // One pass over a large table takes a tenth of a second, and a build has many.
        while done < pairs && (done == 0 || go_on(size)) {
            let depth = DEPTH.min(pairs - done);
            match (paired_strips(size), count) {
                (1, 2) => self.prepare(lanes, factors, done..done + depth, 1, 2),
                (2, 2) => self.prepare(lanes, factors, done..done + depth, 2, 2),
                (width, _) => self.prepare(lanes, factors, done..done + depth, width, count),
            }
            match depth {
                1 => self.multiply(lanes, table, factors, 1),
                _ => self.multiply(lanes, table, factors, depth),
            }
            done += depth;
        }
        self.planned.clear();
        done == pairs
    }

    #[cold]
    fn make_room(&mut self, size: usize, count: usize) {
        self.distances.resize(2 * paired_strips(size), [Block::default(); _]);
        self.flows.resize(self.distances.len() * count, [Block::default(); _]);
    }

    /// Works out the two sides of some pairs of products: the differences of rows, side by side.
    #[inline(always)]
    fn prepare<L: Lanes>(
        &mut self,
        lanes: L,
        Factors { layers, permuted, .. }: Factors<'_>,
        pairs: std::ops::Range<usize>,
        width: usize,
        count: usize,
    ) {
        let distances = &mut self.distances.as_chunks_mut::<2>().0[..width];
        let flows = &mut self.flows[..2 * width * count];
        for (pair, [a, b]) in (0..DEPTH).zip(&self.planned.as_chunks().0[pairs]) {
            let (of_a, of_b) = (&permuted[usize::from(a.part)], &permuted[usize::from(b.part)]);
            for (block, [low, high]) in distances.iter_mut().enumerate() {
                let a = of_a.difference(lanes, block, a.distances);
                let b = of_b.difference(lanes, block, b.distances);
                low[pair] = lanes.to_block(lanes.pair_lows(a, b));
                high[pair] = lanes.to_block(lanes.pair_highs(a, b));
            }
            let ([a_plus, a_minus], [b_plus, b_minus]) =
                (a.flow_rows(layers, width * count), b.flow_rows(layers, width * count));
            for k in 0..count {
                for block in 0..width {
                    let at = k * width + block;
                    let a = lanes.sub_pairs(lanes.load(&a_plus[at]), lanes.load(&a_minus[at]));
                    let b = lanes.sub_pairs(lanes.load(&b_plus[at]), lanes.load(&b_minus[at]));
                    flows[2 * block * count + k][pair] = lanes.to_block(lanes.pair_lows(a, b));
                    flows[(2 * block + 1) * count + k][pair] =
                        lanes.to_block(lanes.pair_highs(a, b));
                }
            }
        }
    }

    #[inline(always)]
    fn multiply<L: Lanes>(&self, lanes: L, table: &mut Table, factors: Factors<'_>, depth: usize) {
        let (size, count) = (factors.layers.size, factors.layers.count());
        let (squares, changing) = (strips(size) * count, strips(factors.occupied) * count);
        let (twos, last) = self.flows[..changing].as_chunks::<2>();
        for (strip, distances) in self.distances[..strips(size)].iter().enumerate() {
            let (rows, distances) = (LANES.min(size - strip * LANES), &distances[..depth]);
            let gains = &mut table.gains[strip * squares..][..squares];
            let (sums, last_sums) = gains[..changing].as_chunks_mut::<2>();
            for (sums, flows) in sums.iter_mut().zip(twos) {
                add_products(lanes, sums, rows, distances, flows);
            }
            if let ([sums], [flows]) = (last_sums, last) {
                add_products(
                    lanes,
                    std::array::from_mut(sums),
                    rows,
                    distances,
                    std::array::from_ref(flows),
                );
            }
            // Now, while the strip is in the cache.
            let diagonal = &gains[strip * count..][..count];
            for (minus, square) in table.minus_diagonal[strip * count..].iter_mut().zip(diagonal) {
                *minus = lanes.to_block(lanes.sub(lanes.splat(0), lanes.diagonal(square)));
            }
        }
    }
}

impl Product {
    #[inline(always)]
    fn flow_rows(self, layers: &Layers, length: usize) -> [&[Block]; 2] {
        let blocks = &layers.flows[usize::from(self.part)].blocks;
        let (plus, minus) = (usize::from(self.flows[0]), usize::from(self.flows[1]));
        [
            &blocks[plus * length..plus * length + length],
            &blocks[minus * length..minus * length + length],
        ]
    }
}

/// Adds to the first `rows` of some squares, with the sums held in registers.
#[inline(always)]
#[expect(clippy::needless_range_loop, reason = "fixed ranges unroll, and so stay in registers")]
fn add_products<L: Lanes, const SQUARES: usize>(
    lanes: L,
    squares: &mut [Square; SQUARES],
    rows: usize,
    distances: &[Block],
    flows: &[Side; SQUARES],
) {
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
        for pair in 0..distances.len() {
            for row in 0..L::ROWS {
                let distance = lanes.splat(distances[pair].0[first + row]);
                for square in 0..SQUARES {
                    let flows = lanes.load(&flows[square][pair]);
                    sums[square][row] = lanes.add_dot(sums[square][row], distance, flows);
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
