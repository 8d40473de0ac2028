//! Solutions on their way into the archive. With many objectives merging is slow, so it must be
//! possible to stop half-way, save the rest, and go on later to the same effect.

use std::collections::VecDeque;
use std::sync::{Mutex, PoisonError};

use super::scoped_threads::Threads;
use crate::{Archive, Cost, Member};

/// The offers made between two looks at the clock.
const STRIDE: usize = 16;
/// With fewer objectives or finds, looking them up is too quick to be worth waking a thread.
const LEAST_SHARED_OBJECTIVES: usize = 4;
const LEAST_SHARED_FINDS: usize = 64;
/// Over the square of the objectives, the most finds that are looked up at once. Nobody reads the
/// clock meanwhile, and so many take a few milliseconds.
const MOST_SHARED_WORK: usize = 1 << 16;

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
        threads: Threads<'_>,
        mut go_on: impl FnMut() -> bool,
    ) -> bool {
        let mut offers = 0;
        while let Some(part) = self.parts.front() {
            let mut covered = Vec::new().into_iter();
            while self.done < part.len() {
                if offers % STRIDE == 0 && offers > 0 && !go_on() {
                    return false;
                }
                if covered.len() == 0 {
                    covered = look_up_together(archive, part, self.done, threads).into_iter();
                }
                let find = part.member(self.done);
                match covered.next() {
                    Some(true) => {}
                    Some(false) => archive.add_uncovered(find),
                    None => _ = archive.offer(find),
                }
                (self.done, offers) = (self.done + 1, offers + 1);
            }
            self.parts.pop_front();
            self.done = 0;
        }
        true
    }
}

/// Whether the archive covers each of a part's next finds, or nothing if threads would not help.
/// The answers stay true while those finds join, since none of a part's members covers another.
fn look_up_together<C: Cost>(
    archive: &Archive<C>,
    part: &Archive<C>,
    first: usize,
    threads: Threads<'_>,
) -> Vec<bool> {
    let (objectives, left) = (archive.objectives(), part.len() - first);
    if threads.is_empty() || objectives < LEAST_SHARED_OBJECTIVES || left < LEAST_SHARED_FINDS {
        return Vec::new();
    }
    let mut covered = vec![false; left.min(MOST_SHARED_WORK / objectives.pow(2))];
    let helpers = covered.len() / LEAST_SHARED_FINDS;
    let chunks = Mutex::new(covered.chunks_mut(STRIDE).zip((first..).step_by(STRIDE)));
    let next = || chunks.lock().unwrap_or_else(PoisonError::into_inner).next();
    threads.share(helpers, &|| {
        while let Some((chunk, start)) = next() {
            for (is_covered, place) in chunk.iter_mut().zip(start..) {
                *is_covered = archive.covers(part.member(place).costs);
            }
        }
    });
    covered
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::Random;
    use crate::tests::cases::seeded;

    /// Points near a plane, on so coarse a grid that many cover or equal one another.
    fn part(objectives: usize, random: &mut Random) -> Archive {
        let mut part = Archive::empty(1, objectives, false);
        for label in 0..random.below(700) as u16 {
            let mut costs = vec![0; objectives];
            for _ in 0..random.between(40 / objectives + 1, 40 / objectives + 2) {
                costs[random.below(objectives)] += 1;
            }
            part.offer(Member { costs: &costs, entries: &[label], visited: random.chance(0.5) });
        }
        part
    }

    proptest! {
        #![proptest_config(seeded(12))]

        #[test]
        fn a_shared_and_interrupted_merge_equals_offering_each(is_wide: bool, seed: u64) {
            let (objectives, random) = (if is_wide { 16 } else { 4 }, &mut Random::new(seed));
            let mut plain = Archive::empty(1, objectives, true);
            let (mut merged, mut queue) = (Archive::empty(1, objectives, false), MergeQueue::default());
            for _ in 0..4 {
                let part = part(objectives, random);
                plain.absorb(&part);
                queue.push(part);
            }
            Threads::with(2, &mut |threads| {
                while !queue.merge(&mut merged, threads, || random.chance(0.95)) {}
            });
            let whole = |m: Member<'_, i64>| (m.costs.to_vec(), m.entries[0], m.visited);
            prop_assert!(merged.iter().map(whole).eq(plain.iter().map(whole)));
        }
    }
}
