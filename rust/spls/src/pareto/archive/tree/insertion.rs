//! Puts a point into the tree, and takes out those that it dominates. Like the walk, it is
//! compiled for each instruction set.

use super::nodes::{FAN, Key, MOST_LEVELS, Nodes, greater};
use crate::lanes::{Block, InstructionSet, Kernel, Lanes};
use crate::pareto::archive::index::Slot;

pub(super) struct Insertion<'a> {
    pub(super) nodes: &'a mut Nodes,
    pub(super) root: u32,
    pub(super) height: usize,
    pub(super) slot: Slot,
    pub(super) key: &'a Key,
    /// Says whether a slot that is at least `key` everywhere is to go. `None` if all have gone.
    pub(super) evicts: Option<&'a mut dyn FnMut(Slot) -> bool>,
}

/// The node that has to split before the point has room.
pub(super) enum Full {
    Root,
    Child { parent: u32, lane: usize },
}

pub(super) fn insert(insertion: Insertion<'_>) -> Result<(), Full> {
    InstructionSet::chosen().run(insertion)
}

impl Kernel for Insertion<'_> {
    const HAS_DOTS: bool = false;
    type Output = Result<(), Full>;

    #[inline(always)]
    fn run<L: Lanes>(mut self, lanes: L) -> Self::Output {
        match self.nodes.objectives {
            3 => self.insert(lanes, 3),
            count => self.insert(lanes, count),
        }
    }
}

impl Insertion<'_> {
    #[inline(always)]
    fn insert<L: Lanes>(&mut self, lanes: L, count: usize) -> Result<(), Full> {
        if let Some(evicts) = self.evicts.take()
            && self.replace(lanes, evicts, count)
        {
            return Ok(());
        }
        let (mut node, mut full) = (self.root, Full::Root);
        for _ in 0..self.height {
            let lane = self.nearest_lane(lanes, node, count);
            self.nodes.stretch(node, lane, self.key, count);
            if self.nodes.len(node) < FAN {
                full = Full::Child { parent: node, lane };
            }
            node = self.nodes.id(node, lane);
        }
        if self.nodes.len(node) == FAN {
            return Err(full);
        }
        self.put_in(node, count);
        Ok(())
    }

    #[inline(always)]
    fn put_in(&mut self, leaf: u32, count: usize) {
        let lane = self.nodes.push(leaf, self.slot);
        self.nodes.stretch(leaf, lane, self.key, count);
    }

    /// Evicts, and says whether any point went. The new one then has the leaf of the first.
    #[inline(always)]
    fn replace<L: Lanes>(
        &mut self,
        lanes: L,
        evicts: &mut dyn FnMut(Slot) -> bool,
        count: usize,
    ) -> bool {
        // For each level above this one: a node, and its children from the one that was entered
        // down. Going down the lanes lets children be removed along the way.
        let mut above = [(0, 0u16); MOST_LEVELS];
        let (mut node, mut depth, mut is_placed) = (self.root, 0, false);
        let mut open = self.reaching(lanes, node, depth, count);
        // The nodes on the way down to this depth have lost a point.
        let mut changed_to = 0;
        loop {
            if depth < self.height && open != 0 {
                above[depth % MOST_LEVELS] = (node, open);
                (node, depth) = (self.nodes.id(node, open.ilog2() as usize), depth + 1);
                open = self.reaching(lanes, node, depth, count);
                continue;
            }
            while let Some(lane) = open.checked_ilog2() {
                open ^= 1 << lane;
                if evicts(self.nodes.id(node, lane as usize)) {
                    self.nodes.remove(node, lane as usize, count);
                    if !std::mem::replace(&mut is_placed, true) {
                        self.put_in(node, count);
                    }
                    changed_to = depth;
                }
            }
            let (child, Some(up)) = (node, depth.checked_sub(1)) else { return is_placed };
            (node, open) = above[up % MOST_LEVELS];
            let lane = open.ilog2() as usize;
            if changed_to == depth {
                changed_to = up;
                if self.nodes.len(child) > 0 {
                    self.nodes.fit(node, lane, count);
                } else {
                    self.nodes.remove(node, lane, count);
                    self.nodes.recycle(child);
                }
            }
            (open, depth) = (open ^ 1 << lane, up);
        }
    }

    /// The children whose boxes reach as far as `key` everywhere.
    #[inline(always)]
    fn reaching<L: Lanes>(&self, lanes: L, node: u32, depth: usize, count: usize) -> u16 {
        // In a leaf the two corners are equal, and the ideal one is likelier to be in the cache.
        let nadirs = match depth == self.height {
            true => self.nodes.ideals(node, count),
            false => self.nodes.nadirs(node, count),
        };
        let mut short = 0;
        for (row, value) in nadirs.iter().zip(self.key) {
            short |= lanes.less_as_floats(row.load(lanes), lanes.splat(value.to_bits() as i32));
        }
        !short & ((1u32 << self.nodes.len(node)) - 1) as u16
    }

    /// The child whose box has to grow least; of several, the one with the nearest centre.
    #[inline(always)]
    fn nearest_lane<L: Lanes>(&self, lanes: L, node: u32, count: usize) -> usize {
        let mut scores = [0.0f32; FAN];
        let boxes = self.nodes.ideals(node, count).iter().zip(self.nodes.nadirs(node, count));
        for ((ideals, nadirs), &value) in boxes.zip(self.key) {
            for (lane, score) in scores.iter_mut().enumerate() {
                let (below, above) = (ideals.0[lane] - value, value - nadirs.0[lane]);
                *score += greater(greater(below, above), 0.0) + (below - above).abs() / 64.0;
            }
        }
        // Without a sign, floats are in the order of their bits. An unused lane's score is NaN,
        // which comes last.
        let scores =
            lanes.and(lanes.load(&bytemuck::cast::<_, Block>(scores)), lanes.splat(i32::MAX));
        lanes.less(lanes.splat(lanes.least(scores)), scores).trailing_ones() as usize
    }
}
