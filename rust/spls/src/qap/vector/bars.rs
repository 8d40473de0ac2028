//! Keeps tabu search off unlawful swaps at no cost to the scan.
//!
//! Wherever a facility may not go, given where its linked partners are, its cost in the delta
//! table is raised by a *bar*, so that the swap's delta is above every lawful one. Only when a
//! linked facility moves do any bars change.

use super::delta_table::DeltaTable;
use super::layer::LARGEST_DELTA;
use crate::assignment::{BitMatrix, Rules, ones};

/// The largest delta in a table with bars. Two bars on top of it still fit 31 bits.
pub(super) const LARGEST_LAWFUL_DELTA: f64 = LARGEST_DELTA / 3.0;
const BAR: i32 = (0.65 * (1 << 30) as f64) as i32;
/// Lawful deltas lie below this, and barred ones above.
pub(super) const LIMIT: i32 = BAR / 2;

pub(super) struct Bars<'a> {
    rules: &'a Rules,
    /// The locations at which the table has no bar for each facility.
    open: BitMatrix,
    /// The facilities that have partners, each with where the bars take it to be.
    linked: Vec<(usize, u16)>,
    wanted: Vec<u64>,
}

impl<'a> Bars<'a> {
    pub(super) fn new(rules: &'a Rules) -> Self {
        let linked = (0..rules.occupied()).filter(|&f| rules.partners(f).next().is_some());
        let linked = linked.map(|facility| (facility, 0)).collect();
        Self { rules, open: rules.domains.clone(), linked, wanted: Vec::new() }
    }

    /// Puts all bars into a table that has just been built for these entries.
    pub(super) fn put_up(&mut self, table: &mut DeltaTable, entries: &[u16]) {
        let everywhere = BitMatrix::full(1, self.rules.size);
        for facility in 0..self.rules.occupied() {
            self.open.row_mut(facility).copy_from_slice(everywhere.row(0));
            self.adjust(facility, table, entries);
        }
        self.linked.iter_mut().for_each(|(facility, location)| *location = entries[*facility]);
    }

    /// Moves the bars of a table that has come to these entries.
    pub(super) fn follow(&mut self, table: &mut DeltaTable, entries: &[u16]) {
        for index in 0..self.linked.len() {
            let (facility, location) = self.linked[index];
            if location != entries[facility] {
                self.linked[index].1 = entries[facility];
                self.rules.partners(facility).for_each(|other| self.adjust(other, table, entries));
            }
        }
    }

    fn adjust(&mut self, facility: usize, table: &mut DeltaTable, entries: &[u16]) {
        self.rules.destinations(entries, facility, &mut self.wanted);
        let words = self.open.row_mut(facility).iter_mut().zip(&self.wanted);
        for (index, (open, &wanted)) in words.enumerate() {
            for (changed, amount) in [(*open & !wanted, BAR), (wanted & !*open, -BAR)] {
                ones(&[changed]).for_each(|bit| table.add(facility, index * 64 + bit, amount));
            }
            *open = wanted;
        }
    }
}
