//! Solutions on their way into the archive. With many objectives merging is slow, so it must be
//! possible to stop half-way, save the rest, and go on later to the same effect.

use crate::{Archive, Cost, Member};

/// The offers made between two looks at the clock.
const STRIDE: usize = 16;

#[derive(Default)]
pub(super) struct Backlog<C> {
    costs: Vec<C>,
    entries: Vec<u16>,
    visited: Vec<bool>,
    /// How many have been offered already.
    done: usize,
}

impl<C: Cost> Backlog<C> {
    pub(super) fn len(&self) -> usize {
        self.visited.len() - self.done
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = Member<'_, C>> {
        let count = self.visited.len().max(1);
        let (objectives, size) = (self.costs.len() / count, self.entries.len() / count);
        (self.done..self.visited.len()).map(move |row| Member {
            costs: &self.costs[row * objectives..][..objectives],
            entries: &self.entries[row * size..][..size],
            visited: self.visited[row],
        })
    }

    pub(super) fn extend<'a>(&mut self, solutions: impl Iterator<Item = Member<'a, C>>) {
        for solution in solutions {
            self.costs.extend(solution.costs);
            self.entries.extend(solution.entries);
            self.visited.push(solution.visited);
        }
    }

    /// Offers them in order for as long as `go_on` agrees, and says whether none is left.
    pub(super) fn merge(
        &mut self,
        archive: &mut Archive<C>,
        mut go_on: impl FnMut() -> bool,
    ) -> bool {
        while self.len() > 0 {
            self.iter().take(STRIDE).for_each(|solution| _ = archive.offer(solution));
            self.done += STRIDE.min(self.len());
            if self.len() > 0 && !go_on() {
                return false;
            }
        }
        *self = Self::default();
        true
    }
}
