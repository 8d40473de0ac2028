//! Solutions on their way into the archive. With many objectives merging is slow, so it must be
//! possible to stop half-way, save the rest, and go on later to the same effect.

use std::collections::VecDeque;

use crate::{Archive, Cost, Member};

/// The offers made between two looks at the clock.
const STRIDE: usize = 16;

#[derive(Default)]
pub(super) struct MergeQueue<C: Cost> {
    /// Each task's finds, as it reported them.
    parts: VecDeque<Archive<C>>,
    /// How many of the first part have been offered already.
    done: usize,
}

impl<C: Cost> MergeQueue<C> {
    pub(super) fn iter(&self) -> impl Iterator<Item = Member<'_, C>> {
        self.parts.iter().flat_map(Archive::iter).skip(self.done)
    }

    pub(super) fn len(&self) -> usize {
        self.parts.iter().map(Archive::len).sum::<usize>() - self.done
    }

    pub(super) fn push(&mut self, found: Archive<C>) {
        self.parts.push_back(found);
    }

    /// `other` has not begun to merge.
    pub(super) fn append(&mut self, other: &mut Self) {
        self.parts.append(&mut other.parts);
    }

    /// Offers them in order for as long as `go_on` agrees, and says whether none is left.
    pub(super) fn merge(
        &mut self,
        archive: &mut Archive<C>,
        mut go_on: impl FnMut() -> bool,
    ) -> bool {
        let mut offers = 0;
        while let Some(part) = self.parts.front() {
            while self.done < part.len() {
                if offers % STRIDE == 0 && offers > 0 && !go_on() {
                    return false;
                }
                archive.offer(part.member(self.done));
                (self.done, offers) = (self.done + 1, offers + 1);
            }
            self.parts.pop_front();
            self.done = 0;
        }
        true
    }
}
