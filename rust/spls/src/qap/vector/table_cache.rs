//! A few gain tables, left at recent solutions. PLS jumps between distant parts of its archive,
//! and the walk from the nearest of these is several times shorter than that from the last.

use super::grid::{Square, strips};
use super::layer::Layers;
use super::locations::{Locations, count_moved};
use super::table::Table;
use crate::lanes::Lanes;

/// A walk of a smaller table costs no more than the search for a nearer one.
const LEAST_SIZE: usize = 33;
const MOST_TABLES: usize = 16;
/// The ceiling on their size together, unless one alone is larger.
const MOST_BYTES: usize = 32 << 20;
/// From this many moved facilities on, a table stays where it is and a copy of it walks.
const FAR: usize = 14;
/// The table last used counts as nearer by this many moved facilities, as it is still in the cache.
const HEAD_START: usize = 2;

pub(super) struct TableCache {
    tables: Vec<Table>,
    /// Their indices, the most recently used first.
    order: Vec<u8>,
    capacity: usize,
}

impl TableCache {
    pub(super) fn new(layers: &Layers) -> Self {
        let bytes = strips(layers.size).pow(2) * layers.count() * size_of::<Square>();
        let wanted = if layers.size < LEAST_SIZE { 1 } else { MOST_TABLES.min(layers.size / 5) };
        let capacity = (MOST_BYTES / bytes.max(1)).clamp(1, wanted);
        Self { tables: vec![Table::new(layers.size)], order: vec![0], capacity }
    }

    /// The table that `choose` last gave.
    #[inline(always)]
    pub(super) fn current(&self) -> &Table {
        &self.tables[usize::from(self.order[0])]
    }

    /// The table from which the walk to `target` is shortest.
    #[inline(always)]
    pub(super) fn choose<L: Lanes>(
        &mut self,
        lanes: L,
        size: usize,
        target: &Locations,
    ) -> &mut Table {
        let (mut rank, moved) = self.nearest(lanes, target);
        if moved >= FAR && self.capacity > 1 {
            rank = self.copy_over_oldest(rank, size);
        }
        let chosen = self.order[rank];
        self.order.copy_within(..rank, 1);
        self.order[0] = chosen;
        &mut self.tables[usize::from(chosen)]
    }

    /// The nearest table's rank, and how many facilities it has elsewhere.
    #[inline(always)]
    fn nearest<L: Lanes>(&self, lanes: L, target: &Locations) -> (usize, usize) {
        let mut nearest = (0, usize::MAX);
        for (rank, &index) in self.order.iter().enumerate() {
            let moved = count_moved(lanes, &self.tables[usize::from(index)].locations, target)
                + if rank == 0 { 0 } else { HEAD_START };
            if moved < nearest.1 {
                nearest = (rank, moved);
            }
            // Two swaps take one pass, as one does.
            if nearest.1 <= 4 {
                break;
            }
        }
        nearest
    }

    /// Returns the copy's rank.
    fn copy_over_oldest(&mut self, rank: usize, size: usize) -> usize {
        let source = usize::from(self.order[rank]);
        if self.tables.len() < self.capacity && self.tables[source].is_built() {
            self.order.push(self.tables.len() as u8);
            self.tables.push(Table::new(size));
        }
        let oldest = self.order.len() - 1;
        if let Ok([from, to]) = self.tables.get_disjoint_mut([source, self.order[oldest].into()]) {
            to.copy_from(from);
        }
        oldest
    }
}
