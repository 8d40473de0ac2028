//! A slicing tree, and the permutation that stands for it.
//!
//! With `n` facilities a permutation has `3 n + 3` entries, of three kinds. Each kind is read in
//! the order in which it occurs, so every permutation is a tree.
//!
//! | Entries | Mean |
//! |---|---|
//! | Below `n` | The facilities, as the leaves from first to last |
//! | The next `2 (n - 1)` | The first `n - 1` of them lie in the gaps between the leaves. Of a run of leaves, the gap with the least is cut first: along x if it is an even number above `n`, and else along y |
//! | The last 5 | Their order is the number of the frame, from 0 to 119 |
//!
//! Saved results hold these permutations, so their meaning must never change.

use crate::Permutation;

const FRAME_ENTRIES: usize = 5;
/// The orders of those entries.
pub(super) const FRAMES: usize = 120;

/// The leaves come first, then the cuts, and last a holder whose first child is the root.
pub(super) type NodeId = usize;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Node {
    pub(super) parent: u16,
    pub(super) children: [u16; 2],
    /// 0 if the children lie side by side, and 1 if the second is above the first.
    pub(super) axis: u16,
}

#[derive(Debug, Default)]
pub(super) struct Tree {
    pub(super) nodes: Vec<Node>,
    /// Which shape the plan as a whole aims at, on a floor with room to spare.
    pub(super) frame: usize,
}

pub(super) fn permutation_size(facilities: usize) -> usize {
    3 * facilities - 2 + FRAME_ENTRIES
}

impl Tree {
    /// `gaps` has one entry fewer than `leaves`. Each is twice a rank, plus an axis.
    pub(super) fn new(leaves: &[u16], gaps: &[u16], frame: usize) -> Self {
        let size = leaves.len();
        let mut tree = Self { nodes: vec![Node::default(); 2 * size], frame };
        // The cuts that still wait for their second child, from the root down.
        let mut open: Vec<NodeId> = Vec::with_capacity(size);
        for (place, &leaf) in leaves.iter().enumerate() {
            let mut done = usize::from(leaf);
            let is_inner = |cut: &mut NodeId| gaps.get(place) < Some(&gaps[*cut - size]);
            while let Some(cut) = open.pop_if(is_inner) {
                tree.attach(done, cut, 1);
                done = cut;
            }
            tree.attach(done, size + place, 0);
            tree.nodes[size + place].axis = gaps.get(place).map_or(0, |gap| gap & 1);
            open.push(size + place);
        }
        tree
    }

    pub(super) fn decode(solution: &Permutation) -> Self {
        let size = (solution.len() - FRAME_ENTRIES).div_ceil(3);
        let mut kinds = [size, 2 * size, FRAME_ENTRIES].map(Vec::with_capacity);
        let firsts = [0, size as u16, 3 * size as u16 - 2];
        for &entry in solution.entries() {
            let kind = usize::from(entry >= firsts[1]) + usize::from(entry >= firsts[2]);
            kinds[kind].push(entry - firsts[kind]);
        }
        let [leaves, gaps, last] = kinds;
        let frame = (0..FRAME_ENTRIES).fold(0, |number, at| {
            number * (FRAME_ENTRIES - at) + last[at..].iter().filter(|&&e| e < last[at]).count()
        });
        Self::new(&leaves, &gaps[..size - 1], frame)
    }

    pub(super) fn encode(&self) -> Permutation {
        let size = self.facilities();
        let mut entries = vec![0; permutation_size(size)];
        let (mut above, mut node, mut place, mut rank) = (Vec::new(), self.root(), 0, 0);
        loop {
            while !self.is_leaf(node) {
                above.push((node, 2 * rank + self.nodes[node].axis));
                (node, rank) = (self.child(node, 0), rank + 1);
            }
            entries[place] = node as u16;
            let Some((cut, gap)) = above.pop() else { break };
            entries[size + place] = size as u16 + gap;
            entries[2 * size - 1 + usize::from(gap / 2)] = size as u16 + (gap ^ 1);
            (node, place) = (self.child(cut, 1), place + 1);
        }
        let (last, mut rest, mut orders) = (&mut entries[3 * size - 2..], self.frame, FRAMES);
        last.iter_mut().zip(3 * size as u16 - 2..).for_each(|(entry, value)| *entry = value);
        for at in 0..FRAME_ENTRIES {
            orders /= FRAME_ENTRIES - at;
            last[at..=at + rest / orders].rotate_right(1);
            rest %= orders;
        }
        Permutation::from_entries(&entries)
    }

    #[inline]
    pub(super) fn copy_from(&mut self, other: &Self) {
        other.nodes.clone_into(&mut self.nodes);
        self.frame = other.frame;
    }

    #[inline]
    pub(super) fn facilities(&self) -> usize {
        self.nodes.len() / 2
    }

    #[inline]
    pub(super) fn holder(&self) -> NodeId {
        self.nodes.len() - 1
    }

    #[inline]
    pub(super) fn root(&self) -> NodeId {
        self.child(self.holder(), 0)
    }

    #[inline]
    pub(super) fn is_leaf(&self, node: NodeId) -> bool {
        node < self.facilities()
    }

    #[inline]
    pub(super) fn child(&self, cut: NodeId, side: usize) -> NodeId {
        self.nodes[cut].children[side].into()
    }

    /// A node's parent, and which of its children it is.
    #[inline]
    pub(super) fn place_of(&self, node: NodeId) -> (NodeId, usize) {
        let parent = usize::from(self.nodes[node].parent);
        (parent, usize::from(self.child(parent, 0) != node))
    }

    #[inline]
    pub(super) fn attach(&mut self, node: NodeId, parent: NodeId, side: usize) {
        self.nodes[node].parent = parent as u16;
        self.nodes[parent].children[side] = node as u16;
    }

    /// Whether `node` is `top` or lies under it.
    #[inline]
    pub(super) fn is_within(&self, mut node: NodeId, top: NodeId) -> bool {
        while node != top && node != self.holder() && !self.is_leaf(top) {
            node = self.nodes[node].parent.into();
        }
        node == top
    }
}
