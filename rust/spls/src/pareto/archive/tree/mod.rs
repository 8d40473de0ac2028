//! The index for three objectives and more: an ND-tree (Jaszkiewicz and Lust, arXiv:1603.04798)
//! that splits upwards like a B-tree, so that it stays balanced.
//!
//! Boxes are held in `f32`, sixteen to a test. Rounding keeps order, so a box never hides a
//! point that matches, and each match is confirmed on the exact costs.

mod nodes;
mod walk;

use nodes::{Child, FAN, Key, Nodes, Row, each_lane, lanes_where};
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

    fn leaf_child(&self, points: &Points<C>, slot: Slot) -> Child {
        let key = self.key(points.get(slot));
        Child { id: slot, ideal: key, nadir: key }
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

    /// In a leaf the two corners are equal, and the ideal one is likelier to be in the cache.
    #[inline]
    fn nadirs(&self, node: u32, height: u32) -> &[Row] {
        if height == 0 { self.nodes.ideals(node) } else { self.nodes.nadirs(node) }
    }

    #[inline(never)]
    pub(super) fn insert(&mut self, points: &Points<C>, slot: Slot, evicted: &mut Vec<Slot>) {
        let costs = points.get(slot);
        if self.origin.is_empty() {
            self.origin.extend_from_slice(costs);
        }
        let new = self.leaf_child(points, slot);
        self.remove_where(self.root, self.height, &new.ideal, &mut |other| {
            let dominated = weakly_dominates(costs, points.get(other));
            evicted.extend(dominated.then_some(other));
            dominated
        });
        if self.nodes.len(self.root) == 0 {
            self.height = 0;
        }
        if let Some(sibling) = self.place(self.root, self.height, &new) {
            let halves = [self.nodes.as_child(self.root), sibling];
            (self.root, self.height) = (self.nodes.create(), self.height + 1);
            halves.iter().for_each(|half| self.nodes.push(self.root, half));
        }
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

    /// Removes the confirmed slots that are at least `key` everywhere, and says if there were any.
    fn remove_where(
        &mut self,
        node: u32,
        height: u32,
        key: &Key,
        confirm: &mut impl FnMut(Slot) -> bool,
    ) -> bool {
        let mut changed = false;
        let mask = lanes_where(self.nadirs(node, height), key, |nadir, key| nadir >= key);
        for lane in each_lane(mask & ((1 << self.nodes.len(node)) - 1)) {
            let id = self.nodes.id(node, lane);
            let hit = match height {
                0 => confirm(id),
                _ => self.remove_where(id, height - 1, key, confirm),
            };
            if hit && height > 0 && self.nodes.len(id) > 0 {
                self.nodes.set(node, lane, &self.nodes.as_child(id));
            } else if hit {
                self.nodes.remove(node, lane);
                if height > 0 {
                    self.nodes.recycle(id);
                }
            }
            changed |= hit;
        }
        changed
    }

    /// Adds a point below `node`. If that splits the node, returns the other half.
    fn place(&mut self, node: u32, height: u32, new: &Child) -> Option<Child> {
        if height == 0 {
            return self.adopt(node, new);
        }
        let lane = self.nearest_lane(node, &new.ideal);
        let child = self.nodes.id(node, lane);
        self.nodes.stretch(node, lane, &new.ideal);
        let sibling = self.place(child, height - 1, new)?;
        self.nodes.set(node, lane, &self.nodes.as_child(child));
        self.adopt(node, &sibling)
    }

    /// The child whose box has to grow least; of several, the one with the nearest centre.
    fn nearest_lane(&self, node: u32, key: &Key) -> usize {
        let mut scores = [0.0f32; FAN];
        let boxes = self.nodes.ideals(node).iter().zip(self.nodes.nadirs(node));
        for ((ideals, nadirs), &value) in boxes.zip(key) {
            for ((score, ideal), nadir) in scores.iter_mut().zip(ideals.0).zip(nadirs.0) {
                let (below, above) = (ideal - value, value - nadir);
                let outside = if below > above { below } else { above };
                *score += if outside > 0.0 { outside } else { 0.0 } + (below - above).abs() / 64.0;
            }
        }
        (0..self.nodes.len(node))
            .fold(0, |best, lane| if scores[lane] < scores[best] { lane } else { best })
    }

    fn adopt(&mut self, node: u32, child: &Child) -> Option<Child> {
        if self.nodes.len(node) < FAN {
            self.nodes.push(node, child);
            return None;
        }
        let bounds = self.nodes.as_child(node);
        let axis = widest(&bounds.ideal, &bounds.nadir, self.nodes.objectives);
        let mut children: Vec<_> =
            (0..FAN).rev().map(|lane| self.nodes.remove(node, lane)).collect();
        children.push(*child);
        let middle = |child: &Child| child.ideal[axis] + child.nadir[axis];
        children.sort_unstable_by(|a, b| middle(a).total_cmp(&middle(b)));
        let sibling = self.nodes.create();
        for (rank, child) in children.iter().enumerate() {
            self.nodes.push(if rank <= FAN / 2 { node } else { sibling }, child);
        }
        Some(self.nodes.as_child(sibling))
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
            keyed
                .iter()
                .for_each(|&(_, slot)| self.nodes.push(node, &self.leaf_child(points, slot)));
            return;
        }
        let children = keyed.len().div_ceil(REBUILT_FAN.pow(height));
        if children <= 1 {
            let child = self.nodes.create();
            self.fill(child, height - 1, points, keyed);
            return self.nodes.push(node, &self.nodes.as_child(child));
        }
        let (mut ideal, mut nadir) = ([f32::MAX; _], [f32::MIN; _]);
        for &(_, slot) in keyed.iter().step_by(keyed.len().div_ceil(32)) {
            for (k, &value) in
                self.key(points.get(slot))[..self.nodes.objectives].iter().enumerate()
            {
                (ideal[k], nadir[k]) = (value.min(ideal[k]), value.max(nadir[k]));
            }
        }
        let axis = widest(&ideal, &nadir, self.nodes.objectives);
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

fn widest(ideal: &Key, nadir: &Key, objectives: usize) -> usize {
    let width = |k: usize| nadir[k] - ideal[k];
    (0..objectives).fold(0, |best, k| if width(k) > width(best) { k } else { best })
}
