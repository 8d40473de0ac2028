//! The moves of a block layout, which are edits of its slicing tree.

use super::BlockLayout;
use super::geometry::Geometry;
use super::tree::{NodeId, Tree};
use crate::model::{Centre, Evaluation, Moves, Step, SwapIndex};
use crate::{Permutation, Swap};

#[derive(Clone, Copy, Debug)]
pub(super) enum Edit {
    /// Two parts of the plan trade places.
    Exchange(NodeId, NodeId),
    /// The first part is taken out, and put on the left, right, bottom or top of the second.
    Graft(NodeId, NodeId, usize),
    /// One cut runs the other way.
    Turn(NodeId),
    /// A part is mirrored along x, along y, or in its diagonal.
    Mirror(NodeId, usize),
    Frame(usize),
}

impl Edit {
    fn to_step(self) -> Step {
        match self {
            Self::Exchange(a, b) => Step::new(0, a, b),
            Self::Turn(cut) => Step::new(1, cut, 0),
            Self::Mirror(cut, how) => Step::new(2, cut, how),
            Self::Frame(frame) => Step::new(3, frame, 0),
            Self::Graft(a, b, side) => Step::new(4 + side as u8, a, b),
        }
    }

    fn of(step: Step) -> Self {
        let (a, b) = step.ends();
        match step.kind() {
            0 => Self::Exchange(a, b),
            1 => Self::Turn(a),
            2 => Self::Mirror(a, b),
            3 => Self::Frame(a),
            graft => Self::Graft(a, b, usize::from(graft) - 4),
        }
    }
}

impl Tree {
    /// Says whether the edit makes sense here. If not, the tree stays as it was.
    #[inline]
    pub(super) fn edit(&mut self, edit: Edit) -> bool {
        match edit {
            Edit::Exchange(a, b) if self.is_within(a, b) || self.is_within(b, a) => return false,
            Edit::Exchange(a, b) => {
                let (first, second) = (self.place_of(a), self.place_of(b));
                self.attach(a, second.0, second.1);
                self.attach(b, first.0, first.1);
            }
            Edit::Graft(a, b, _) if self.is_within(b, a) || self.place_of(a).0 == b => {
                return false;
            }
            Edit::Graft(a, b, side) => {
                let (cut, own_side) = self.place_of(a);
                let (above, place) = self.place_of(cut);
                self.attach(self.child(cut, 1 - own_side), above, place);
                let (above, place) = self.place_of(b);
                self.attach(cut, above, place);
                self.attach(a, cut, side % 2);
                self.attach(b, cut, 1 - side % 2);
                self.nodes[cut].axis = side as u16 / 2;
            }
            Edit::Turn(cut) => self.nodes[cut].axis ^= 1,
            Edit::Mirror(cut, how) => self.mirror(cut, how as u16),
            Edit::Frame(frame) => return std::mem::replace(&mut self.frame, frame) != frame,
        }
        true
    }

    fn mirror(&mut self, top: NodeId, how: u16) {
        if self.is_leaf(top) {
            return;
        }
        let cut = &mut self.nodes[top];
        if how == cut.axis {
            cut.children.reverse();
        }
        cut.axis ^= u16::from(how == 2);
        for child in cut.children {
            self.mirror(child.into(), how);
        }
    }
}

/// The moves of a [`BlockLayout`]: any two parts of the plan trade places, a facility moves to any
/// side of any part, a cut is turned, a part is mirrored, or the whole takes another shape.
pub struct PlanEdits<'m> {
    problem: &'m BlockLayout,
    pairs: SwapIndex,
    /// `None` on the plain path, which decodes each neighbour's permutation.
    centre: Option<Tree>,
    is_plain: bool,
    neighbour: Tree,
    geometry: Geometry,
}

impl<'m> PlanEdits<'m> {
    pub(super) fn new(problem: &'m BlockLayout, is_plain: bool) -> Self {
        let size = problem.facilities();
        let (pairs, geometry) = (SwapIndex::new(2 * size - 1), Geometry::new(&problem.floor));
        Self { problem, pairs, centre: None, is_plain, neighbour: Tree::default(), geometry }
    }

    /// The numbers of exchanges, of grafts, of turns and mirrorings, and of frames.
    fn counts(&self) -> [usize; 4] {
        let (size, frames) = (self.problem.facilities(), self.problem.floor.tried_frames.len());
        let nodes = 2 * size - 1;
        [Swap::count(nodes), 4 * size * nodes, 4 * (size - 1), if frames > 1 { frames } else { 0 }]
    }
}

impl Moves<f64> for PlanEdits<'_> {
    type Move = Step;

    fn count(&self) -> usize {
        self.counts().iter().sum()
    }

    fn nth(&self, _: &Permutation, number: usize) -> Option<Step> {
        let ([exchanges, grafts, turns, _], size) = (self.counts(), self.problem.facilities());
        let edit = if number < exchanges {
            let (a, b) = self.pairs.nth(number).positions();
            Edit::Exchange(a, b)
        } else if let number = number - exchanges
            && number < grafts
        {
            Edit::Graft(number / 4 % size, number / 4 / size, number % 4)
        } else if let number = number - exchanges - grafts
            && number < turns
        {
            let cut = size + number / 4;
            if number % 4 == 3 { Edit::Turn(cut) } else { Edit::Mirror(cut, number % 4) }
        } else {
            Edit::Frame(*self.problem.floor.tried_frames.get(number - exchanges - grafts - turns)?)
        };
        Some(edit.to_step())
    }

    fn apply(&self, step: Step, solution: &mut Permutation) {
        let mut tree = Tree::decode(solution);
        tree.edit(Edit::of(step));
        *solution = tree.encode();
    }

    fn set_centre(&mut self, centre: Centre<'_, f64>) {
        self.centre = (!self.is_plain).then(|| Tree::decode(centre.solution));
    }

    /// [`set_centre`](Moves::set_centre) must have been called with this centre.
    fn evaluate(&mut self, centre: Centre<'_, f64>, step: Step, costs: &mut [f64]) -> Evaluation {
        let Some(tree) = &self.centre else {
            let mut neighbour = centre.solution.clone();
            self.apply(step, &mut neighbour);
            return crate::model::Model::evaluate(self.problem, &neighbour, costs);
        };
        self.neighbour.copy_from(tree);
        self.neighbour.edit(Edit::of(step));
        let violation = self.geometry.lay_out(&self.problem.floor, &self.neighbour);
        if violation == 0.0 {
            self.problem.objectives.write_costs(&self.geometry, costs);
        }
        Ok(crate::model::Violation::new(violation))
    }
}
