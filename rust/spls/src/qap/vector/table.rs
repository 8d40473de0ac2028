//! The gain table, and how it follows the search from one solution to the next.
//!
//! When facilities `a` and `b` trade places, rows `a` and `b` do, and every entry changes by an
//! outer product. With `p` the layout afterwards:
//!
//! ```text
//! G[i][j] += (D[p[i]][p[a]] - D[p[i]][p[b]]) * (F[j][a] - F[j][b])
//! ```

use std::cell::Cell;

use super::grid::{Square, strips};
use super::layer::Layers;
use super::locations::{Locations, holder, nowhere};
use super::products::{Factors, Products};
use crate::lanes::{Block, LANES, Lanes, each_lane};
use crate::model::GoOn;

pub(super) struct Table {
    /// What a facility (column) would cost where another (row) is now: by rows, then columns,
    /// then layer. Rows move with the facilities, so a scan reads them in order. Empty until the
    /// table is built.
    pub(super) gains: Vec<Square>,
    /// `-G[i][i]`: minus what each facility costs where it is, by strip and then layer.
    pub(super) minus_diagonal: Vec<Block>,
    /// The permutation that the table is for.
    pub(super) locations: Box<Locations>,
}

impl Table {
    pub(super) fn new(size: usize) -> Self {
        Self { gains: Vec::new(), minus_diagonal: Vec::new(), locations: nowhere(size) }
    }

    #[inline(always)]
    pub(super) fn is_built(&self) -> bool {
        !self.gains.is_empty()
    }

    pub(super) fn copy_from(&mut self, other: &Self) {
        self.gains.clone_from(&other.gains);
        self.minus_diagonal.clone_from(&other.minus_diagonal);
        self.locations.copy_from_slice(&other.locations);
    }

    /// Brings the table to the target, and says whether it got there before `go_on` said no.
    #[inline(always)]
    pub(super) fn follow<L: Lanes>(
        &mut self,
        lanes: L,
        factors: Factors<'_>,
        products: &mut Products,
        target: &Locations,
        go_on: GoOn<'_>,
    ) -> bool {
        match self.is_built() {
            true => self.plan_walk(lanes, factors, products, target),
            false => self.plan_build(factors.layers, factors.occupied, products, target),
        }
        let is_done = products.add_to(lanes, self, factors, go_on);
        if !is_done {
            self.gains.clear();
        }
        is_done
    }

    /// Plans a build: from a table without flows, each facility is added where it is.
    fn plan_build(
        &mut self,
        layers: &Layers,
        occupied: usize,
        products: &mut Products,
        target: &Locations,
    ) {
        let (size, count, strips) = (layers.size, layers.count(), strips(layers.size));
        self.gains.resize(strips * strips * count, Square::default());
        self.minus_diagonal.resize(strips * count, Block::default());
        self.locations.copy_from_slice(target);
        for (facility, &location) in target.as_flattened()[..size].iter().enumerate() {
            let start = layers.start.iter().flat_map(|start| start.row(location.into()));
            for (index, block) in start.enumerate() {
                let (k, strip) = (index / strips, index % strips);
                self.gains[(facility / LANES * strips + strip) * count + k][facility % LANES] =
                    *block;
            }
            if facility < occupied {
                products.plan(layers, [facility, size], [facility, size]);
            }
        }
    }

    /// Plans the exchanges that lead to the target, one for each facility that is elsewhere.
    #[inline(always)]
    fn plan_walk<L: Lanes>(
        &mut self,
        lanes: L,
        factors: Factors<'_>,
        products: &mut Products,
        target: &Locations,
    ) {
        for (block, wanted) in target.iter().enumerate() {
            for lane in each_lane(lanes.differing(&self.locations[block], wanted)) {
                let (old, new) = (self.locations[block][lane], wanted[lane]);
                if old == new {
                    continue;
                }
                let (facility, other) =
                    (block * 2 * LANES + lane, holder(lanes, &self.locations, new));
                self.locations.as_flattened_mut().swap(facility, other);
                self.swap_rows(lanes, facility, other);
                if facility < factors.occupied {
                    let distances = [facility, holder(lanes, target, old)];
                    products.plan(factors.layers, distances, [facility, other]);
                }
            }
        }
    }

    #[inline(always)]
    fn swap_rows<L: Lanes>(&mut self, lanes: L, upper: usize, lower: usize) {
        let length = self.minus_diagonal.len();
        let blocks = Cell::from_mut(self.gains.as_flattened_mut()).as_slice_of_cells();
        let squares = blocks.as_chunks::<LANES>().0;
        let strip_of = |row: usize| &squares[row / LANES * length..][..length];
        for (a, b) in strip_of(upper).iter().zip(strip_of(lower)) {
            let (a, b) = (&a[upper % LANES], &b[lower % LANES]);
            let (first, second) = (lanes.load(&a.get()), lanes.load(&b.get()));
            a.set(lanes.to_block(second));
            b.set(lanes.to_block(first));
        }
    }
}
