//! Which slots hold members, in an order that allows O(1) draws, removals and flag changes.

use super::index::Slot;
use crate::Random;

#[derive(Clone, Debug, Default)]
pub(super) struct SlotOrder {
    /// The visited members, then the unvisited ones.
    slots: Vec<Slot>,
    visited: usize,
    /// Where each slot stands in `slots`.
    places: Vec<u32>,
    vacant: Vec<Slot>,
}

impl SlotOrder {
    #[inline]
    pub(super) fn slots(&self) -> &[Slot] {
        &self.slots
    }

    #[inline]
    pub(super) fn visited(&self) -> usize {
        self.visited
    }

    pub(super) fn clear(&mut self) {
        self.slots.clear();
        self.places.clear();
        self.vacant.clear();
        self.visited = 0;
    }

    /// A slot that no member holds.
    #[inline]
    pub(super) fn vacancy(&self) -> Slot {
        self.vacant.last().copied().unwrap_or(self.places.len() as Slot)
    }

    #[inline]
    pub(super) fn fill_vacancy(&mut self) {
        if self.vacant.pop().is_none() {
            self.places.push(0);
        }
    }

    #[inline]
    pub(super) fn push(&mut self, slot: Slot, visited: bool) {
        self.places[slot as usize] = self.slots.len() as u32;
        self.slots.push(slot);
        if visited {
            self.mark_visited(slot);
        }
    }

    #[inline]
    pub(super) fn mark_visited(&mut self, slot: Slot) {
        if self.place(slot) >= self.visited {
            self.move_to(slot, self.visited);
            self.visited += 1;
        }
    }

    #[inline]
    pub(super) fn draw_unvisited(&self, random: &mut Random) -> Option<Slot> {
        let open = &self.slots[self.visited..];
        (!open.is_empty()).then(|| open[random.below(open.len())])
    }

    /// Drains `leaving`. The order of the slots that stay does not depend on the order given.
    #[inline]
    pub(super) fn remove_all(&mut self, leaving: &mut Vec<Slot>) {
        leaving.sort_unstable_by_key(|&slot| self.place(slot));
        while let Some(slot) = leaving.pop() {
            if self.place(slot) < self.visited {
                self.visited -= 1;
                self.move_to(slot, self.visited);
            }
            self.move_to(slot, self.slots.len() - 1);
            self.slots.pop();
            self.vacant.push(slot);
        }
    }

    #[inline]
    fn place(&self, slot: Slot) -> usize {
        self.places[slot as usize] as usize
    }

    #[inline]
    fn move_to(&mut self, slot: Slot, place: usize) {
        let (from, other) = (self.place(slot), self.slots[place]);
        self.slots.swap(from, place);
        self.places.swap(slot as usize, other as usize);
    }
}
