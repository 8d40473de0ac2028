//! The tree's storage. A node keeps its children's boxes side by side, one lane for each.

use std::ops::Range;

use crate::MAX_OBJECTIVES;
use crate::lanes::Lanes;

pub(super) const FAN: usize = 16;
/// A split leaves a node half full, so no tree is higher than this.
pub(super) const MOST_LEVELS: usize = 32;

/// A point in the tree's rounded coordinates.
pub(super) type Key = [f32; MAX_OBJECTIVES];

/// One coordinate of every child.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub(super) struct Row(pub(super) [f32; FAN]);

#[derive(Clone, Copy, Debug, Default)]
struct Ids {
    ids: [u32; FAN],
    len: u32,
}

#[derive(Clone, Debug)]
pub(super) struct Nodes {
    pub(super) objectives: usize,
    children: Vec<Ids>,
    /// Unused lanes hold an empty box, which no query matches.
    ideals: Vec<Row>,
    nadirs: Vec<Row>,
    vacant: Vec<u32>,
}

impl Nodes {
    pub(super) fn new(objectives: usize) -> Self {
        Self { objectives, children: vec![], ideals: vec![], nadirs: vec![], vacant: vec![] }
    }

    pub(super) fn clear(&mut self) {
        self.children.clear();
        self.ideals.clear();
        self.nadirs.clear();
        self.vacant.clear();
    }

    pub(super) fn create(&mut self) -> u32 {
        self.vacant.pop().unwrap_or_else(|| {
            self.children.push(Ids::default());
            let rows = self.children.len() * self.objectives;
            self.ideals.resize(rows, Row([f32::INFINITY; FAN]));
            self.nadirs.resize(rows, Row([f32::NEG_INFINITY; FAN]));
            self.children.len() as u32 - 1
        })
    }

    /// Takes back a node that has no children.
    #[inline(always)]
    pub(super) fn recycle(&mut self, node: u32) {
        self.vacant.push(node);
    }

    #[inline(always)]
    pub(super) fn len(&self, node: u32) -> usize {
        self.children[node as usize].len as usize
    }

    /// A slot in a leaf, and otherwise a node.
    #[inline(always)]
    pub(super) fn id(&self, node: u32, lane: usize) -> u32 {
        self.children[node as usize].ids[lane % FAN]
    }

    /// Here and below, `count` is `objectives`, which a kernel may know when it is compiled.
    #[inline(always)]
    pub(super) fn ideals(&self, node: u32, count: usize) -> &[Row] {
        &self.ideals[rows(node, count)]
    }

    #[inline(always)]
    pub(super) fn nadirs(&self, node: u32, count: usize) -> &[Row] {
        &self.nadirs[rows(node, count)]
    }

    /// Adds a child with an empty box, and returns its lane.
    #[inline(always)]
    pub(super) fn push(&mut self, node: u32, id: u32) -> usize {
        let Ids { ids, len } = &mut self.children[node as usize];
        (ids[*len as usize], *len) = (id, *len + 1);
        *len as usize - 1
    }

    /// Grows a child's box to take in a point.
    #[inline(always)]
    pub(super) fn stretch(&mut self, node: u32, lane: usize, key: &Key, count: usize) {
        for ((ideal, nadir), &value) in self.box_mut(node, lane, count).zip(key) {
            (*ideal, *nadir) = (lesser(*ideal, value), greater(*nadir, value));
        }
    }

    /// Makes a child's box the one around all that it holds.
    #[inline(always)]
    pub(super) fn fit(&mut self, node: u32, lane: usize, count: usize) {
        for (to, from) in rows(node, count).zip(rows(self.id(node, lane), count)) {
            self.ideals[to].0[lane % FAN] = fold(&self.ideals[from], lesser);
            self.nadirs[to].0[lane % FAN] = fold(&self.nadirs[from], greater);
        }
    }

    /// Removes a child. The last one takes its lane.
    #[inline(always)]
    pub(super) fn remove(&mut self, node: u32, lane: usize, count: usize) {
        let Ids { ids, len } = &mut self.children[node as usize];
        *len -= 1;
        let (lane, last) = (lane % FAN, *len as usize % FAN);
        ids[lane] = ids[last];
        for (ideals, nadirs) in
            self.ideals[rows(node, count)].iter_mut().zip(&mut self.nadirs[rows(node, count)])
        {
            (ideals.0[lane], nadirs.0[lane]) = (ideals.0[last], nadirs.0[last]);
            (ideals.0[last], nadirs.0[last]) = (f32::INFINITY, f32::NEG_INFINITY);
        }
    }

    /// Splits a full child across its widest side. The node has room for the other half.
    pub(super) fn split(&mut self, node: u32, lane: usize) {
        let (child, sibling, count) = (self.id(node, lane), self.create(), self.objectives);
        let width =
            |k: usize| self.nadirs(node, count)[k].0[lane] - self.ideals(node, count)[k].0[lane];
        let axis = widest(count, width);
        let (ideals, nadirs) =
            (self.ideals(child, count)[axis].0, self.nadirs(child, count)[axis].0);
        let middles: [f32; FAN] = std::array::from_fn(|lane| ideals[lane] + nadirs[lane]);
        for lane in (0..FAN).rev() {
            let is_before = |other: usize| (middles[other], other) < (middles[lane], lane);
            if (0..FAN).filter(|&other| is_before(other)).count() >= FAN / 2 {
                let new_lane = self.push(sibling, self.id(child, lane));
                for (to, from) in rows(sibling, count).zip(rows(child, count)) {
                    self.ideals[to].0[new_lane] = self.ideals[from].0[lane];
                    self.nadirs[to].0[new_lane] = self.nadirs[from].0[lane];
                }
                self.remove(child, lane, count);
            }
        }
        self.fit(node, lane, count);
        self.adopt(node, sibling);
    }

    /// Adds a node to another's children.
    pub(super) fn adopt(&mut self, node: u32, child: u32) {
        let lane = self.push(node, child);
        self.fit(node, lane, self.objectives);
    }

    #[inline(always)]
    fn box_mut(
        &mut self,
        node: u32,
        lane: usize,
        count: usize,
    ) -> impl Iterator<Item = (&mut f32, &mut f32)> {
        let both =
            self.ideals[rows(node, count)].iter_mut().zip(&mut self.nadirs[rows(node, count)]);
        both.map(move |(ideals, nadirs)| (&mut ideals.0[lane % FAN], &mut nadirs.0[lane % FAN]))
    }
}

impl Row {
    #[inline(always)]
    pub(super) fn load<L: Lanes>(&self, lanes: L) -> L::Vector {
        lanes.load(&bytemuck::cast(self.0))
    }
}

/// The axis with the greatest width.
pub(super) fn widest(count: usize, width: impl Fn(usize) -> f32) -> usize {
    (0..count).fold(0, |best, k| if width(k) > width(best) { k } else { best })
}

#[inline(always)]
fn rows(node: u32, count: usize) -> Range<usize> {
    node as usize * count..node as usize * count + count
}

/// Unlike `f32::min`, it need not look out for NaN, and so is one instruction.
#[inline(always)]
fn lesser(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

#[inline(always)]
pub(super) fn greater(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

/// Reduces a row by halves, which compiles to vector instructions.
#[inline(always)]
fn fold(row: &Row, pick: impl Fn(f32, f32) -> f32) -> f32 {
    let mut values = row.0;
    for half in [8, 4, 2, 1] {
        for lane in 0..half {
            values[lane] = pick(values[lane], values[lane + half]);
        }
    }
    values[0]
}
