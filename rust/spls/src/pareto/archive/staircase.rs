//! The index for two objectives: points by rising first cost, and so by falling second. They
//! are kept in blocks, so that an insertion moves few.

use super::index::Slot;
use crate::Cost;

/// The most steps in a block, which bounds what an insertion has to move.
const BLOCK: usize = if cfg!(test) { 6 } else { 128 };

#[derive(Clone, Copy, Debug)]
struct Step<C> {
    costs: [C; 2],
    slot: Slot,
}

impl<C: Cost> Step<C> {
    fn x(&self) -> C {
        self.costs[0]
    }

    fn y(&self) -> C {
        self.costs[1]
    }
}

#[derive(Clone, Debug)]
pub(super) struct Staircase<C> {
    /// There is at least one. A block is empty only if the whole staircase is.
    blocks: Vec<Vec<Step<C>>>,
    /// The first step of each block after the first.
    block_heads: Vec<Step<C>>,
}

impl<C: Cost> Staircase<C> {
    pub(super) fn new() -> Self {
        Self { blocks: vec![Vec::new()], block_heads: Vec::new() }
    }

    pub(super) fn clear(&mut self) {
        self.blocks.truncate(1);
        self.blocks[0].clear();
        self.block_heads.clear();
    }

    /// The block and the place just past the leading steps for which `leads` holds.
    #[inline(always)]
    fn split(&self, leads: impl Fn(&Step<C>) -> bool) -> (usize, usize) {
        let block = self.block_heads.partition_point(&leads);
        (block, self.blocks[block].partition_point(&leads))
    }

    #[inline(always)]
    fn last_where(&self, leads: impl Fn(&Step<C>) -> bool) -> Option<&Step<C>> {
        let (block, place) = self.split(leads);
        self.blocks[block].get(place.wrapping_sub(1))
    }

    #[inline(always)]
    pub(super) fn dominator(&self, costs: &[C], hidden: Option<&[C]>) -> Option<(Slot, &[C])> {
        let (x, y) = (costs[0], costs[1]);
        let step = self.last_where(|step| step.x() <= x).filter(|step| step.y() <= y)?;
        match hidden {
            // The hidden steps are consecutive, so the next best is the one just before them.
            Some(&[hidden_x, hidden_y]) if step.x() <= hidden_x && step.y() <= hidden_y => {
                let before = self.last_where(|step| step.y() > hidden_y)?;
                (before.y() <= y).then_some((before.slot, &before.costs))
            }
            _ => Some((step.slot, &step.costs)),
        }
    }

    pub(super) fn count_covering(&self, costs: &[C]) -> usize {
        let rank = |(block, place): (usize, usize)| {
            self.blocks[..block].iter().map(Vec::len).sum::<usize>() + place
        };
        let end = rank(self.split(|step| step.x() <= costs[0]));
        end.saturating_sub(rank(self.split(|step| step.y() > costs[1])))
    }

    pub(super) fn insert(&mut self, costs: &[C], slot: Slot, evicted: &mut Vec<Slot>) -> bool {
        let new = Step { costs: [costs[0], costs[1]], slot };
        let mut take_dominated = |steps: &[Step<C>]| {
            let before = evicted.len();
            evicted
                .extend(steps.iter().take_while(|step| step.y() >= new.y()).map(|step| step.slot));
            evicted.len() - before
        };
        let (block, mut place) = self.split(|step| step.x() <= new.x());
        let steps = &mut self.blocks[block];
        if let Some(previous) = steps.get(place.wrapping_sub(1)) {
            if previous.y() <= new.y() {
                return false;
            }
            place -= usize::from(previous.x() == new.x());
        }
        match take_dominated(&steps[place..]) {
            0 => steps.insert(place, new),
            count => {
                steps[place] = new;
                if count > 1 {
                    steps.drain(place + 1..place + count);
                }
            }
        }
        if place == 0 && block > 0 {
            self.block_heads[block - 1] = new;
        }
        while self.block_heads.get(block).is_some_and(|step| step.y() >= new.y()) {
            let next = &mut self.blocks[block + 1];
            next.drain(..take_dominated(next));
            if let Some(&first) = next.first() {
                self.block_heads[block] = first;
            } else {
                self.blocks.remove(block + 1);
                self.block_heads.remove(block);
            }
        }
        if self.blocks[block].len() > BLOCK {
            let upper = self.blocks[block].split_off(BLOCK / 2);
            self.block_heads.insert(block, upper[0]);
            self.blocks.insert(block + 1, upper);
        }
        true
    }
}
