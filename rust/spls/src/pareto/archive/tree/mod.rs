//! The index for three objectives and more: an ND-tree (Jaszkiewicz and Lust, arXiv:1603.04798)
//! that splits upwards like a B-tree, so that it stays balanced.
//!
//! Boxes are held in `f32`, sixteen to a test. Rounding keeps order, so a box never hides a
//! point that matches, and each match is confirmed on the exact costs.

mod insertion;
mod nodes;
mod walk;

use insertion::{Full, Insertion, insert};
use nodes::{FAN, Key, Nodes, widest};
use walk::{Walk, walk};

use super::index::{Points, Slot};
use crate::Cost;
use crate::pareto::weakly_dominates;

/// How full a rebuilt node is, which leaves room for it to grow.
const REBUILT_FAN: usize = 13;

#[derive(Clone, Debug)]
pub(super) struct Tree<C> {
    nodes: Nodes,
    root: u32,
    /// The levels above the leaves.
    height: u32,
    /// Keys count from a point on the front, so that large costs keep their small differences.
    origin: Vec<C>,
    /// Boxes come to overlap as points come and go, so now and then the tree is rebuilt.
    insertions_until_rebuild: usize,
}

impl<C: Cost> Tree<C> {
    pub(super) fn new(objectives: usize) -> Self {
        let nodes = Nodes::new(objectives);
        let mut tree =
            Self { nodes, root: 0, height: 0, origin: Vec::new(), insertions_until_rebuild: 0 };
        tree.clear();
        tree
    }

    pub(super) fn clear(&mut self) {
        self.nodes.clear();
        self.origin.clear();
        (self.root, self.height) = (self.nodes.create(), 0);
        self.insertions_until_rebuild = FAN * FAN;
    }

    #[inline]
    fn key(&self, costs: &[C]) -> Key {
        const FARTHEST: f64 = 1e36;
        let mut key = Key::default();
        for ((key, cost), &origin) in key.iter_mut().zip(costs).zip(&self.origin) {
            *key = cost.above(origin).clamp(-FARTHEST, FARTHEST) as f32;
        }
        key
    }

    #[inline(never)]
    pub(super) fn dominator(
        &self,
        points: &Points<C>,
        costs: &[C],
        hidden: Option<&[C]>,
    ) -> Option<Slot> {
        let key = self.key(costs);
        // A match that is not hidden is worse than `hidden` somewhere that `costs` is too.
        let bar = hidden.map(|hidden| {
            let mut bar = self.key(hidden);
            for (bar, _) in
                bar.iter_mut().zip(costs.iter().zip(hidden)).filter(|(_, (c, h))| c <= h)
            {
                *bar = f32::INFINITY;
            }
            bar
        });
        let mut confirm = |slot| points.covers(slot, costs, hidden);
        self.find(&key, bar.as_ref(), &mut confirm)
    }

    pub(super) fn count_covering(&self, points: &Points<C>, costs: &[C]) -> usize {
        let mut count = 0;
        self.find(&self.key(costs), None, &mut |slot| {
            count += usize::from(points.covers(slot, costs, None));
            false
        });
        count
    }

    /// See `Walk`.
    fn find(
        &self,
        key: &Key,
        bar: Option<&Key>,
        confirm: &mut dyn FnMut(Slot) -> bool,
    ) -> Option<Slot> {
        let Self { nodes, root, height, .. } = self;
        walk(Walk { nodes, root: *root, height: *height as usize, key, bar, confirm })
    }

    #[inline(never)]
    pub(super) fn insert(&mut self, points: &Points<C>, slot: Slot, evicted: &mut Vec<Slot>) {
        let costs = points.get(slot);
        if self.origin.is_empty() {
            self.origin.extend_from_slice(costs);
        }
        let mut evicts = |other| {
            let dominated = weakly_dominates(costs, points.get(other));
            evicted.extend(dominated.then_some(other));
            dominated
        };
        self.place(slot, &self.key(costs), &mut evicts);
        self.insertions_until_rebuild -= 1;
        if self.insertions_until_rebuild == 0 {
            let mut slots = Vec::new();
            self.find(&[f32::MAX; _], None, &mut |slot| {
                slots.push(slot);
                false
            });
            self.rebuild(points, &slots);
        }
    }

    fn place(&mut self, slot: Slot, key: &Key, evicts: &mut dyn FnMut(Slot) -> bool) {
        let mut evicts = Some(evicts);
        loop {
            let (nodes, root, height) = (&mut self.nodes, self.root, self.height as usize);
            let evicts = evicts.take().map(|evicts| evicts as _);
            match insert(Insertion { nodes, root, height, slot, key, evicts }) {
                Ok(()) => return,
                Err(Full::Child { parent, lane }) => self.nodes.split(parent, lane),
                Err(Full::Root) => {
                    (self.root, self.height) = (self.nodes.create(), self.height + 1);
                    self.nodes.adopt(self.root, root);
                }
            }
        }
    }

    /// Builds the tree from the top by median cuts, which gives boxes that do not overlap.
    pub(super) fn rebuild(&mut self, points: &Points<C>, slots: &[Slot]) {
        self.clear();
        let Some(&first) = slots.first() else { return };
        self.origin.extend_from_slice(points.get(first));
        self.insertions_until_rebuild += slots.len();
        self.height = (slots.len() - 1).checked_ilog(REBUILT_FAN).unwrap_or(0);
        let mut keyed: Vec<_> = slots.iter().map(|&slot| (0.0, slot)).collect();
        self.fill(self.root, self.height, points, &mut keyed);
    }

    fn fill(&mut self, node: u32, height: u32, points: &Points<C>, keyed: &mut [(f32, Slot)]) {
        if height == 0 {
            for &(_, slot) in &*keyed {
                let (lane, key) = (self.nodes.push(node, slot), self.key(points.get(slot)));
                self.nodes.stretch(node, lane, &key, self.nodes.objectives);
            }
            return;
        }
        let children = keyed.len().div_ceil(REBUILT_FAN.pow(height));
        if children <= 1 {
            let child = self.nodes.create();
            self.fill(child, height - 1, points, keyed);
            return self.nodes.adopt(node, child);
        }
        let (mut ideal, mut nadir): (Key, Key) = ([f32::MAX; _], [f32::MIN; _]);
        for &(_, slot) in keyed.iter().step_by(keyed.len().div_ceil(32)) {
            for (k, &value) in
                self.key(points.get(slot))[..self.nodes.objectives].iter().enumerate()
            {
                (ideal[k], nadir[k]) = (value.min(ideal[k]), value.max(nadir[k]));
            }
        }
        let axis = widest(self.nodes.objectives, |k| nadir[k] - ideal[k]);
        for (key, slot) in keyed.iter_mut() {
            *key = points.get(*slot)[axis].above(self.origin[axis]) as f32;
        }
        let cut = (keyed.len() as u64 * (children / 2) as u64 / children as u64) as usize;
        keyed.select_nth_unstable_by(cut, |a, b| a.0.total_cmp(&b.0));
        let (lower, upper) = keyed.split_at_mut(cut);
        self.fill(node, height, points, lower);
        self.fill(node, height, points, upper);
    }
}
