//! The tree's storage. A node keeps its children's boxes side by side, one lane for each.

use crate::MAX_OBJECTIVES;

pub(super) const FAN: usize = 16;

/// A point in the tree's rounded coordinates.
pub(super) type Key = [f32; MAX_OBJECTIVES];

/// One coordinate of every child.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub(super) struct Row(pub(super) [f32; FAN]);

/// A child of a node: a slot in a leaf, and otherwise a node.
#[derive(Clone, Copy)]
pub(super) struct Child {
    pub(super) id: u32,
    pub(super) ideal: Key,
    pub(super) nadir: Key,
}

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
    pub(super) fn recycle(&mut self, node: u32) {
        self.vacant.push(node);
    }

    #[inline]
    pub(super) fn len(&self, node: u32) -> usize {
        self.children[node as usize].len as usize
    }

    #[inline]
    pub(super) fn id(&self, node: u32, lane: usize) -> u32 {
        self.children[node as usize].ids[lane]
    }

    #[inline]
    pub(super) fn ideals(&self, node: u32) -> &[Row] {
        &self.ideals[node as usize * self.objectives..][..self.objectives]
    }

    #[inline]
    pub(super) fn nadirs(&self, node: u32) -> &[Row] {
        &self.nadirs[node as usize * self.objectives..][..self.objectives]
    }

    #[inline]
    pub(super) fn child(&self, node: u32, lane: usize) -> Child {
        self.summary(self.id(node, lane), node, |row| row.0[lane], |row| row.0[lane])
    }

    /// The node as its parent's child: the box around all that it holds.
    pub(super) fn as_child(&self, node: u32) -> Child {
        let least = |row: &Row| fold(row, |a, b| if a < b { a } else { b });
        let greatest = |row: &Row| fold(row, |a, b| if a > b { a } else { b });
        self.summary(node, node, least, greatest)
    }

    #[inline]
    fn summary(
        &self,
        id: u32,
        node: u32,
        ideal: impl Fn(&Row) -> f32,
        nadir: impl Fn(&Row) -> f32,
    ) -> Child {
        let mut child = Child { id, ideal: Key::default(), nadir: Key::default() };
        for (k, (ideals, nadirs)) in self.ideals(node).iter().zip(self.nadirs(node)).enumerate() {
            (child.ideal[k], child.nadir[k]) = (ideal(ideals), nadir(nadirs));
        }
        child
    }

    #[inline]
    pub(super) fn set(&mut self, node: u32, lane: usize, child: &Child) {
        self.children[node as usize].ids[lane] = child.id;
        for k in 0..self.objectives {
            self.ideals[node as usize * self.objectives + k].0[lane] = child.ideal[k];
            self.nadirs[node as usize * self.objectives + k].0[lane] = child.nadir[k];
        }
    }

    /// Grows a child's box to take in a point.
    #[inline]
    pub(super) fn stretch(&mut self, node: u32, lane: usize, key: &Key) {
        for (row, &value) in (node as usize * self.objectives..).zip(&key[..self.objectives]) {
            let (ideal, nadir) = (&mut self.ideals[row].0[lane], &mut self.nadirs[row].0[lane]);
            (*ideal, *nadir) = (ideal.min(value), nadir.max(value));
        }
    }

    #[inline]
    pub(super) fn push(&mut self, node: u32, child: &Child) {
        self.set(node, self.len(node), child);
        self.children[node as usize].len += 1;
    }

    /// Removes a child. The last one takes its lane.
    pub(super) fn remove(&mut self, node: u32, lane: usize) -> Child {
        const NONE: Child = Child {
            id: 0,
            ideal: [f32::INFINITY; MAX_OBJECTIVES],
            nadir: [f32::NEG_INFINITY; MAX_OBJECTIVES],
        };
        let (removed, last) = (self.child(node, lane), self.len(node) - 1);
        self.set(node, lane, &self.child(node, last));
        self.set(node, last, &NONE);
        self.children[node as usize].len -= 1;
        removed
    }
}

/// Reduces a row by halves, which compiles to vector instructions.
#[inline]
pub(super) fn fold(row: &Row, pick: impl Fn(f32, f32) -> f32) -> f32 {
    let eight: [f32; 8] = std::array::from_fn(|i| pick(row.0[i], row.0[i + 8]));
    let four: [f32; 4] = std::array::from_fn(|i| pick(eight[i], eight[i + 4]));
    pick(pick(four[0], four[2]), pick(four[1], four[3]))
}

/// The lanes in which `holds` for every coordinate of `key`, as bits.
#[inline]
pub(super) fn lanes_where(rows: &[Row], key: &Key, holds: impl Fn(f32, f32) -> bool) -> u32 {
    let mut bits: [u32; FAN] = std::array::from_fn(|lane| 1 << lane);
    for (row, &value) in rows.iter().zip(key) {
        for (bit, &bound) in bits.iter_mut().zip(&row.0) {
            *bit &= u32::from(holds(bound, value)).wrapping_neg();
        }
    }
    bits.iter().fold(0, |all, bit| all | bit)
}

/// The set bits of `mask`, highest first, so that lanes can be removed along the way.
#[inline]
pub(super) fn each_lane(mut mask: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lane = mask.checked_ilog2()?;
        mask ^= 1 << lane;
        Some(lane as usize % FAN)
    })
}
