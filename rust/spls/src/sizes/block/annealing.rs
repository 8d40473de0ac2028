//! Simulated annealing on a slicing tree. Shapes that break their limits pay a penalty, which
//! adapts so that the search keeps crossing the border of the lawful plans.

use super::BlockLayout;
use super::edits::Edit;
use super::geometry::Geometry;
use super::tree::{NodeId, Tree};
use super::weighted_cost::WeightedCost;
use crate::Random;
use crate::assignment::{Cooling, DRAWS};
use crate::model::Attempt;

/// The edits in the first searches for each facility, and in the longest for each pair.
pub(super) const EDITS: (f64, f64) = (150.0, 300.0);
const STAGES: u64 = 200;
/// In the units of `WeightedCost`.
const TEMPERATURES: Cooling = Cooling { first: 0.3, last: 0.015 };
/// The share of a stage that should be spent on lawful plans, at the start and at the end.
const LAWFUL: (f64, f64) = (0.05, 0.3);
const FIRST_PENALTY: f64 = 1.0;
/// The factor by which the penalty changes after a stage.
const ADAPTATION: f64 = 1.15;
/// Lawful plans are shown to the front from this share of the cooling on.
const SHOWN_FROM: f64 = 0.6;
/// As a multiple of the temperature.
const LIKELY_GAIN: f64 = 40.0;
/// The share of fresh searches that keep to bays at first, and for how much of the cooling.
const IN_BAYS: (f64, f64) = (0.3, 0.6);
/// Otherwise this share of the edits is of whole parts. Of those, some are between parts that are
/// near in the tree, some are exchanges, some turn or mirror, and the rest are grafts.
const RESHAPING: f64 = 0.6;
const NEAR: f64 = 0.7;
const EXCHANGES: f64 = 0.4;
const TURNS: f64 = 0.08;
/// With room to spare, the share of edits that change the whole plan's shape.
const REFRAMING: f64 = 0.03;
/// Of the edits of single facilities, the share that are exchanges.
const LEAF_EXCHANGES: f64 = 0.6;

pub(super) fn work_per_edit(problem: &BlockLayout) -> f64 {
    let per_facility = if problem.floor.tried_frames.len() > 1 { 22.0 } else { 14.0 };
    60.0 + per_facility * problem.facilities() as f64 + WeightedCost::work(problem)
}

/// A plan's violation, and its weighted cost.
type Score = (f64, f64);

struct Annealing<'p> {
    problem: &'p BlockLayout,
    geometry: Geometry,
    cost: WeightedCost,
    current: (Tree, Score),
    best: (Tree, Score),
    trial: Tree,
    /// For a violation of 1.
    penalty: f64,
    /// An edit whose penalty is more than this is refused without a look at its cost.
    likely_gain: f64,
}

/// Returns the cheapest lawful plan on its way, or else the least unlawful.
pub(super) fn anneal(problem: &BlockLayout, start: Tree, attempt: Attempt<'_>) -> Tree {
    let Attempt { weights, heat, work, random, visit, go_on } = attempt;
    let (size, cooling) = (problem.facilities(), TEMPERATURES.with_heat(heat));
    let mut search = Annealing::new(problem, start, weights);
    let edits = (work as f64 / work_per_edit(problem)) as u64 / STAGES + 1;
    let in_bays = heat == 1.0 && random.chance(IN_BAYS.0);
    for stage in 0..STAGES {
        let share = stage as f64 / STAGES as f64;
        let (temperature, mut lawful) = (cooling.at(share), 0);
        search.likely_gain = LIKELY_GAIN * temperature;
        let reshaping = if in_bays && share < IN_BAYS.1 { 0.0 } else { RESHAPING };
        let is_shown = weights.len() > 1 && 1.0 - heat * (1.0 - share) >= SHOWN_FROM;
        for _ in 0..edits {
            if !go_on(1 + size / 8) {
                return search.best.0;
            }
            let edit = search.drawn_edit(reshaping, random);
            let threshold = temperature * f64::from(DRAWS[random.below(DRAWS.len())]);
            let has_moved = search.try_edit(edit, threshold);
            let is_lawful = search.current.1.0 == 0.0;
            lawful += u64::from(is_lawful);
            if has_moved && is_lawful && is_shown {
                visit(search.current.0.encode());
            }
        }
        let wanted = LAWFUL.0 + (LAWFUL.1 - LAWFUL.0) * share;
        let is_too_lax = (lawful as f64) < wanted * edits as f64;
        search.penalty *= if is_too_lax { ADAPTATION } else { 1.0 / ADAPTATION };
    }
    search.best.0
}

impl<'p> Annealing<'p> {
    fn new(problem: &'p BlockLayout, start: Tree, weights: &[f64]) -> Self {
        let (mut geometry, mut cost) =
            (Geometry::new(&problem.floor), WeightedCost::new(problem, weights));
        let score = (geometry.lay_out(&problem.floor, &start), cost.of(&geometry));
        let (mut best, trial) = (Tree::default(), Tree::default());
        best.copy_from(&start);
        Self {
            problem,
            geometry,
            cost,
            current: (start, score),
            best: (best, score),
            trial,
            penalty: FIRST_PENALTY,
            likely_gain: 0.0,
        }
    }

    /// Takes an edit that costs less than the threshold, and says whether the cost has changed.
    #[inline]
    fn try_edit(&mut self, edit: Edit, threshold: f64) -> bool {
        let (tree, (violation, cost)) = &self.current;
        self.trial.copy_from(tree);
        if !self.trial.edit(edit) {
            return false;
        }
        let new_violation = self.geometry.lay_out(&self.problem.floor, &self.trial);
        if self.penalty * (new_violation - violation) - threshold > self.likely_gain {
            return false;
        }
        let score = (new_violation, self.cost.of(&self.geometry));
        if score < self.best.1 {
            self.best.0.copy_from(&self.trial);
            self.best.1 = score;
        }
        if score.1 - cost + self.penalty * (score.0 - violation) > threshold {
            return false;
        }
        std::mem::swap(&mut self.current.0, &mut self.trial);
        (std::mem::replace(&mut self.current.1, score).1 - score.1).abs() > 1e-4
    }

    /// With `reshaping` of 0, a plan of bays stays one.
    #[inline]
    fn drawn_edit(&self, reshaping: f64, random: &mut Random) -> Edit {
        let tree = &self.current.0;
        let (size, nodes) = (tree.facilities(), tree.holder());
        let frames = &self.problem.floor.tried_frames;
        if size == 1 || (frames.len() > 1 && random.chance(REFRAMING)) {
            let now = frames.partition_point(|&frame| frame < tree.frame);
            let reach = 1 << random.below(frames.len().ilog2() as usize + 1);
            let next = (now + random.below(2 * reach + 1)).saturating_sub(reach);
            return Edit::Frame(frames[next.min(frames.len() - 1)]);
        }
        let (kind, side) = (random.fraction(), random.below(4));
        if !random.chance(reshaping) {
            let a = random.below(size);
            let b = random.other_than(a, size);
            let axis = usize::from(tree.nodes[tree.place_of(b).0].axis);
            return if kind < LEAF_EXCHANGES {
                Edit::Exchange(a, b)
            } else {
                Edit::Graft(a, b, 2 * axis + side % 2)
            };
        }
        let (a, cut) = (random.below(nodes), size + random.below(size - 1));
        let b = if random.chance(NEAR) { self.near(a, random) } else { random.below(nodes) };
        match side {
            _ if kind < EXCHANGES => Edit::Exchange(a, b),
            _ if kind < 1.0 - TURNS => Edit::Graft(a, b, side),
            3 => Edit::Turn(cut),
            _ => Edit::Mirror(cut, side),
        }
    }

    /// A few steps up the tree, and a few down another branch.
    #[inline]
    fn near(&self, mut node: NodeId, random: &mut Random) -> NodeId {
        let (tree, mut bits) = (&self.current.0, random.bits());
        let mut take = |count: u32| {
            let taken = bits & ((1 << count) - 1);
            bits >>= count;
            taken as usize
        };
        for _ in 0..take(2) {
            let parent = tree.place_of(node).0;
            node = if parent == tree.root() || node == tree.root() { node } else { parent };
        }
        if node != tree.root() {
            let (parent, side) = tree.place_of(node);
            node = tree.child(parent, 1 - side);
        }
        for _ in 0..take(2) {
            node = if tree.is_leaf(node) { node } else { tree.child(node, take(1)) };
        }
        node
    }
}
