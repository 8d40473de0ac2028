//! The walk down the tree that looks for a dominator. With three objectives or more it is the
//! search's inner loop, so it is compiled for each instruction set.

use super::nodes::{Key, MOST_LEVELS, Nodes};
use crate::lanes::{InstructionSet, Kernel, Lanes, each_lane};
use crate::pareto::archive::index::Slot;

/// Finds the first slot to be confirmed, of those at most `key` everywhere and not wholly below
/// `bar`.
pub(super) struct Walk<'a> {
    pub(super) nodes: &'a Nodes,
    pub(super) root: u32,
    pub(super) height: usize,
    pub(super) key: &'a Key,
    pub(super) bar: Option<&'a Key>,
    pub(super) confirm: &'a mut dyn FnMut(Slot) -> bool,
}

pub(super) fn walk(walk: Walk<'_>) -> Option<Slot> {
    InstructionSet::chosen().run(walk)
}

impl Kernel for Walk<'_> {
    const HAS_DOTS: bool = false;
    type Output = Option<Slot>;

    #[inline(always)]
    fn run<L: Lanes>(mut self, lanes: L) -> Option<Slot> {
        // Common counts are compiled in, so that the key stays in registers.
        match self.nodes.objectives {
            3 => self.walk(lanes, 3),
            4 => self.walk(lanes, 4),
            count => self.walk(lanes, count),
        }
    }
}

impl Walk<'_> {
    #[inline(always)]
    fn walk<L: Lanes>(&mut self, lanes: L, count: usize) -> Option<Slot> {
        // For each level above this one: a node, and its children that are yet to be entered.
        let mut above = [(0, 0u16); MOST_LEVELS];
        let (mut node, mut depth) = (self.root, 0);
        loop {
            let mut open = self.matches(lanes, node, depth == self.height, count);
            if depth == self.height {
                for lane in each_lane(open) {
                    let slot = self.nodes.id(node, lane);
                    if (self.confirm)(slot) {
                        return Some(slot);
                    }
                }
                open = 0;
            }
            while open == 0 {
                depth = depth.checked_sub(1)?;
                (node, open) = above[depth % MOST_LEVELS];
            }
            above[depth % MOST_LEVELS] = (node, open & (open - 1));
            (node, depth) = (self.nodes.id(node, open.trailing_zeros() as usize), depth + 1);
        }
    }

    #[inline(always)]
    fn matches<L: Lanes>(&self, lanes: L, node: u32, is_leaf: bool, count: usize) -> u16 {
        let (ideals, mut misses) = (self.nodes.ideals(node, count), 0);
        for (row, value) in ideals.iter().zip(self.key) {
            misses |= lanes.less_as_floats(lanes.splat(value.to_bits() as i32), row.load(lanes));
        }
        let Some(bar) = self.bar.filter(|_| misses != u16::MAX) else { return !misses };
        // In a leaf the two corners are equal, and the ideal one is in the cache.
        let (nadirs, mut below) =
            (if is_leaf { ideals } else { self.nodes.nadirs(node, count) }, u16::MAX);
        for (row, value) in nadirs.iter().zip(bar) {
            below &= lanes.less_as_floats(row.load(lanes), lanes.splat(value.to_bits() as i32));
        }
        !(misses | below)
    }
}
