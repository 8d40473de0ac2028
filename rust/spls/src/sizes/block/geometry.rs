//! Turns a slicing tree into rectangles.
//!
//! The frame is cut up in proportion to the areas, which tiles it. If that leaves a facility too
//! narrow and the floor has room to spare, it is widened, keeping its area, and the parts are packed
//! together again along the same cuts, each centred across its cut. The plan is lawful if it still
//! fits the floor. Saved results rely on these rules, so they must never change.

use super::floor::{Floor, TOLERANCE};
use super::tree::Tree;
use crate::Rectangle;

/// With less room to spare than this, a plan that does not fit is shown as its tiling.
const LITTLE_ROOM: f64 = 0.01;
/// Nor is it packed at all, if its violation is this many times the room to spare.
const HOPELESS: f64 = 100.0;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Cell {
    pub(super) corner: [f64; 2],
    pub(super) size: [f64; 2],
}

impl Cell {
    #[inline]
    pub(super) fn centre(&self, axis: usize) -> f64 {
        self.corner[axis] + 0.5 * self.size[axis]
    }
}

/// The last plan that was laid out. All is by node.
pub(super) struct Geometry {
    pub(super) cells: Vec<Cell>,
    areas: Vec<f64>,
    packed: Vec<[f64; 2]>,
    /// The cuts, each before those under it, with room for one more.
    cuts: Vec<u16>,
}

impl Geometry {
    pub(super) fn new(floor: &Floor) -> Self {
        let (size, mut areas) = (floor.areas.len(), floor.areas.clone());
        areas.resize(2 * size, 0.0);
        let (cells, packed) = (vec![Cell::default(); 2 * size], vec![[0.0; 2]; 2 * size]);
        Self { cells, areas, packed, cuts: vec![0; size] }
    }

    /// Returns the violation: 0 for a lawful plan, and else about the sum of the shares by which
    /// facilities are too narrow.
    #[inline]
    pub(super) fn lay_out(&mut self, floor: &Floor, tree: &Tree) -> f64 {
        self.tile(floor, tree);
        let mut shortfall = 0.0;
        for (cell, least) in self.cells.iter().zip(&floor.least_sides) {
            let side = if cell.size[0] < cell.size[1] { cell.size[0] } else { cell.size[1] };
            if side < least * (1.0 - TOLERANCE) {
                shortfall += 1.0 - side / least;
            }
        }
        let is_tight = floor.spare < LITTLE_ROOM;
        if shortfall == 0.0 || (is_tight && shortfall > HOPELESS * floor.spare) {
            return shortfall;
        }
        let needed = self.pack(floor, tree);
        let excess = |axis: usize| (needed[axis] / floor.size[axis] - 1.0 - TOLERANCE).max(0.0);
        let overflow = excess(0) + excess(1);
        if overflow > 0.0 && is_tight {
            return shortfall;
        }
        self.place_packed(tree);
        shortfall * overflow / (overflow + floor.spare.min(1.0))
    }

    pub(super) fn rectangles(&self) -> Vec<Rectangle> {
        let rectangle = |&Cell { corner: [left, bottom], size: [width, height] }: &Cell| {
            Rectangle { left, bottom, width, height }
        };
        self.cells[..self.cuts.len()].iter().map(rectangle).collect()
    }

    #[inline]
    fn tile(&mut self, floor: &Floor, tree: &Tree) {
        let Self { cells, areas, cuts, .. } = self;
        let (size, root) = (cuts.len(), tree.root());
        let mut listed = 1;
        cuts[0] = root as u16;
        for next in 0..size - 1 {
            // A leaf is written too, and then overwritten, which saves a branch.
            for child in tree.nodes[usize::from(cuts[next])].children {
                cuts[listed] = child;
                listed += usize::from(usize::from(child) >= size);
            }
        }
        for cut in cuts[..size - 1].iter().rev().map(|&cut| usize::from(cut)) {
            areas[cut] = areas[tree.child(cut, 0)] + areas[tree.child(cut, 1)];
        }
        cells[root] = Cell { corner: [0.0; 2], size: floor.frames[tree.frame] };
        for cut in cuts[..size - 1].iter().map(|&cut| usize::from(cut)) {
            let (Cell { corner, size }, axis) = (cells[cut], tree.nodes[cut].axis);
            let [first, second] = [0, 1].map(|side| tree.child(cut, side));
            // Factors of 0 and 1 choose the axis, since a branch on it could not be predicted.
            let (in_x, in_y) = (f64::from(axis ^ 1), f64::from(axis));
            let part = |child: usize| {
                let share = areas[child] / areas[cut];
                [size[0] * (share * in_x + in_y), size[1] * (share * in_y + in_x)]
            };
            let [width, height] = part(first);
            let beyond = [corner[0] + width * in_x, corner[1] + height * in_y];
            cells[second] = Cell { corner: beyond, size: part(second) };
            cells[first] = Cell { corner, size: [width, height] };
        }
    }

    /// Widens the facilities that are too narrow, and returns the size of the whole.
    fn pack(&mut self, floor: &Floor, tree: &Tree) -> [f64; 2] {
        let Self { cells, packed, cuts, .. } = self;
        for (facility, (&least, area)) in floor.least_sides.iter().zip(&floor.areas).enumerate() {
            let [width, height] = cells[facility].size;
            packed[facility] = match width.min(height) < least * (1.0 - TOLERANCE) {
                true if width < height => [least, area / least],
                true => [area / least, least],
                false => [width, height],
            };
        }
        for cut in cuts[..cuts.len() - 1].iter().rev().map(|&cut| usize::from(cut)) {
            let [a, b] = [0, 1].map(|side| packed[tree.child(cut, side)]);
            let (sum, most) = ([a[0] + b[0], a[1] + b[1]], [a[0].max(b[0]), a[1].max(b[1])]);
            packed[cut] = [[sum[0], most[1]], [most[0], sum[1]]][usize::from(tree.nodes[cut].axis)];
        }
        packed[tree.root()]
    }

    fn place_packed(&mut self, tree: &Tree) {
        let Self { cells, packed, cuts, .. } = self;
        cells[tree.root()] = Cell { corner: [0.0; 2], size: packed[tree.root()] };
        for cut in cuts[..cuts.len() - 1].iter().map(|&cut| usize::from(cut)) {
            let (whole, axis) = (cells[cut], usize::from(tree.nodes[cut].axis));
            let (mut corner, across) = (whole.corner, 1 - axis);
            for child in [0, 1].map(|side| tree.child(cut, side)) {
                let size = packed[child];
                corner[across] = whole.corner[across] + 0.5 * (whole.size[across] - size[across]);
                cells[child] = Cell { corner, size };
                corner[axis] += size[axis];
            }
        }
    }
}
