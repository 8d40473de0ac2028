//! Bound tables that are left at earlier solutions. PLS jumps between distant parts of its archive,
//! and the walk from the nearest of these is several times shorter than that from the last.
//!
//! Only the most recently used are compared with a new centre. A wide front needs many more, so
//! there each accepted neighbour also leaves a *hint* of which table it was found in.

use super::locations::{Locations, count_moved, holder};
use super::quantise::Quantised;
use super::table::Table;
use super::triangle::Rows;
use crate::lanes::{LANES, Lanes};
use crate::{Random, Swap};

/// So many serve a narrow front, without hints.
const LEAST_TABLES: usize = 16;
const MOST_TABLES: usize = 256;
/// The ceiling on their size together, unless one alone is larger.
const MOST_BYTES: usize = 32 << 20;
/// From this many moved facilities on, a table stays where it is and a copy of it walks.
const FAR: usize = 6;
const HINT_BITS: u32 = 13;

pub(super) struct TableCache {
    tables: Vec<Table>,
    /// Their indices, the most recently used first, and then padding.
    order: Vec<[u16; 2 * LANES]>,
    capacity: usize,
    /// How many are worth using. More would only push one another out of the processor's cache.
    wanted: usize,
    /// A table's index, by the hash of a permutation. A wrong one costs only time.
    hints: Box<[u16; 1 << HINT_BITS]>,
    /// The hash is the dot product with these.
    keys: Vec<[i16; 2 * LANES]>,
    hash: i32,
}

impl TableCache {
    pub(super) fn new(Quantised { layers, triangle, .. }: &Quantised) -> Self {
        let bytes = triangle.tiles.len() * layers.count() * size_of::<Rows>();
        let (table, random) = (Table::new(layers.size), &mut Random::new(0));
        let mut order = vec![[u16::MAX; _]];
        order[0][0] = 0;
        Self {
            keys: table.locations.iter().map(|block| block.map(|_| random.bits() as i16)).collect(),
            tables: vec![table],
            order,
            capacity: (MOST_BYTES / bytes.max(1)).clamp(1, MOST_TABLES),
            wanted: 1,
            hints: Box::new([0; _]),
            hash: 0,
        }
    }

    /// The table that `choose` last gave.
    #[inline(always)]
    pub(super) fn current(&self) -> &Table {
        &self.tables[usize::from(self.order[0][0])]
    }

    /// Says how many solutions are waiting to be explored.
    #[inline]
    pub(super) fn expect(&mut self, waiting: usize) {
        self.wanted = (waiting / 2).max(LEAST_TABLES).min(self.capacity);
    }

    /// Notes that these neighbours of the current table's permutation may be explored.
    pub(super) fn leave_hints(&mut self, found: &[(Swap, u32)]) {
        if self.wanted <= LEAST_TABLES {
            return;
        }
        let (index, keys) = (self.order[0][0], self.keys.as_flattened());
        let locations = self.tables[usize::from(index)].locations.as_flattened();
        for (i, j) in found.iter().map(|(swap, _)| swap.positions()) {
            let change = (i32::from(keys[i]) - i32::from(keys[j]))
                * (i32::from(locations[j]) - i32::from(locations[i]));
            self.hints[place_of(self.hash.wrapping_add(change))] = index;
        }
    }

    /// The table from which the walk to `target` is shortest. If building one is quicker than
    /// that walk, it is an unbuilt one.
    #[inline(always)]
    pub(super) fn choose<L: Lanes>(
        &mut self,
        lanes: L,
        problem: &Quantised,
        target: &Locations,
    ) -> &mut Table {
        let first = match self.wanted > LEAST_TABLES {
            true => self.hint_for(lanes, target),
            false => self.order[0][0],
        };
        let (mut chosen, moved) = self.nearest(lanes, first, target);
        // Walking takes about twice as long for each facility as building does.
        let walks = 2 * moved <= problem.occupied || moved <= 2;
        if moved >= FAR || !walks {
            chosen = self.reuse_oldest(walks.then_some(chosen), problem.layers.size);
        }
        if chosen != self.order[0][0] {
            let rank = holder(lanes, &self.order, chosen);
            self.order.as_flattened_mut().copy_within(..rank, 1);
            self.order[0][0] = chosen;
        }
        &mut self.tables[usize::from(chosen)]
    }

    #[inline(always)]
    fn in_use(&self) -> usize {
        self.wanted.min(self.tables.len())
    }

    #[inline(always)]
    fn hint_for<L: Lanes>(&mut self, lanes: L, target: &Locations) -> u16 {
        let mut dots = lanes.splat(0);
        for (&keys, &locations) in self.keys.iter().zip(target) {
            let (keys, locations) = (bytemuck::cast(keys), bytemuck::cast(locations));
            dots = lanes.add_dot(dots, lanes.load(&keys), lanes.load(&locations));
        }
        self.hash = lanes.sum(dots);
        self.hints[place_of(self.hash)]
    }

    /// The nearest of one table and the recent ones, and how many facilities it has elsewhere.
    #[inline(always)]
    fn nearest<L: Lanes>(&self, lanes: L, first: u16, target: &Locations) -> (u16, usize) {
        let moved = count_moved(lanes, &self.tables[usize::from(first)].locations, target);
        let mut nearest = (first, moved);
        if moved > 2 {
            for &index in &self.order[0][..self.in_use().min(2 * LANES)] {
                let moved = count_moved(lanes, &self.tables[usize::from(index)].locations, target);
                nearest =
                    std::hint::select_unpredictable(moved < nearest.1, (index, moved), nearest);
            }
        }
        nearest
    }

    /// Makes the oldest table in use a copy of another, or else unbuilt, and returns its index.
    fn reuse_oldest(&mut self, source: Option<u16>, size: usize) -> u16 {
        let count = self.tables.len();
        if count < self.wanted && self.current().is_built() {
            self.order.resize((count + 1).div_ceil(2 * LANES), [u16::MAX; _]);
            self.order.as_flattened_mut()[count] = count as u16;
            self.tables.push(Table::new(size));
        }
        let oldest = self.order.as_flattened()[self.in_use() - 1];
        match source {
            None => self.tables[usize::from(oldest)].bounds.clear(),
            Some(source) => {
                if let Ok([from, to]) =
                    self.tables.get_disjoint_mut([source, oldest].map(usize::from))
                {
                    to.copy_from(from);
                }
            }
        }
        oldest
    }
}

#[inline(always)]
fn place_of(hash: i32) -> usize {
    ((hash as u32).wrapping_mul(0x9e37_79b9) >> (u32::BITS - HINT_BITS)) as usize
}
