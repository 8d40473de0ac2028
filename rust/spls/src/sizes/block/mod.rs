//! The unequal-area facility layout problem, on slicing trees (Tam, 1992).

mod annealing;
mod builder;
mod edits;
mod floor;
mod geometry;
mod objectives;
mod plans;
mod tree;
mod weighted_cost;

pub use builder::BlockLayoutBuilder;

use edits::PlanEdits;
use floor::Floor;
use geometry::Geometry;
use objectives::Objectives;
use tree::Tree;

use super::Rectangle;
use crate::assignment::Work;
use crate::model::{Attempt, Evaluation, Failure, Model, OwnSearch, Pace, Violation};
use crate::random::digest;
use crate::{Permutation, Random, Result};

/// Rectangles of given areas that do not overlap, on a floor that may have room to spare. An
/// objective is the sum over all ordered pairs of their flow times the rectilinear distance
/// between their centres, rounded to about twelve digits.
///
/// The searches go through the plans that straight cuts make, each right across what is left. A
/// layout is a permutation of `3 n + 3` entries that stands for one: use
/// [`rectangles`](Self::rectangles) to read it.
///
/// ```
/// use spls::{BlockLayout, Run, Solver};
///
/// let flows = vec![0.0, 3.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0];
/// let floor = BlockLayout::builder(vec![4.0, 4.0, 8.0], 4.0, 4.0).flows(flows);
/// let floor = floor.max_aspect(2.0).build()?;
/// let front = Solver::new().run(&floor, Run::new())?.front;
/// let (costs, layout) = front.iter().next().unwrap();
/// assert_eq!((costs, floor.rectangles(layout)?[0].width), (&[9.0][..], 2.0));
/// # Ok::<(), spls::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct BlockLayout {
    floor: Floor,
    objectives: Objectives,
}

impl BlockLayout {
    /// The most facilities on a floor.
    pub const MAX_FACILITIES: usize = 500;

    /// Starts from each facility's area, and the floor's size.
    pub fn builder(areas: Vec<f64>, width: f64, height: f64) -> BlockLayoutBuilder {
        BlockLayoutBuilder::new(areas, [width, height])
    }

    /// The number of facilities.
    pub fn facilities(&self) -> usize {
        self.floor.areas.len()
    }

    /// The objectives of a layout, in the problem's own signs, whether or not it is lawful.
    pub fn evaluate(&self, layout: &[usize]) -> Result<Vec<f64>> {
        let mut costs = vec![0.0; Model::objectives(self)];
        self.objectives.write_costs(&self.lay_out(&self.to_permutation(layout)?).0, &mut costs);
        crate::model::flip_maximised(self, &mut costs);
        Ok(costs)
    }

    /// Each facility's place in a layout. In an unlawful one, some are too narrow or off the floor.
    pub fn rectangles(&self, layout: &[usize]) -> Result<Vec<Rectangle>> {
        Ok(self.lay_out(&self.to_permutation(layout)?).0.rectangles())
    }

    /// Whether a layout keeps every limit, and fits the floor.
    pub fn is_lawful(&self, layout: &[usize]) -> Result<bool> {
        Ok(self.lay_out(&self.to_permutation(layout)?).1.is_lawful())
    }

    fn lay_out(&self, solution: &Permutation) -> (Geometry, Violation) {
        let mut geometry = Geometry::new(&self.floor);
        let violation = geometry.lay_out(&self.floor, &Tree::decode(solution));
        (geometry, Violation::new(violation))
    }
}

impl Model for BlockLayout {
    type Cost = f64;
    type Moves<'m> = PlanEdits<'m>;

    fn size(&self) -> usize {
        tree::permutation_size(self.facilities())
    }

    fn objectives(&self) -> usize {
        self.objectives.is_maximised.len()
    }

    fn evaluate(&self, solution: &Permutation, costs: &mut [f64]) -> Evaluation {
        let (geometry, violation) = self.lay_out(solution);
        self.objectives.write_costs(&geometry, costs);
        Ok(violation)
    }

    fn moves(&self) -> PlanEdits<'_> {
        PlanEdits::new(self, false)
    }

    fn plain_moves(&self) -> PlanEdits<'_> {
        PlanEdits::new(self, true)
    }

    fn start(&self, random: &mut Random) -> Permutation {
        plans::drawn(&self.floor, random).encode()
    }

    /// A permutation has three entries for each facility, so it makes a third as many exchanges.
    fn perturb(&self, solution: &mut Permutation, strength: usize, random: &mut Random) {
        let (mut tree, size) = (Tree::decode(solution), self.facilities());
        for _ in 0..strength.div_ceil(3) {
            tree.edit(edits::Edit::Exchange(random.below(size), random.below(size)));
        }
        *solution = tree.encode();
    }

    /// Parts of two plans seldom fit together, so the child is the first parent.
    fn crossover(&self, a: &Permutation, _: &Permutation, _: &mut Random) -> Permutation {
        a.clone()
    }

    fn maximises(&self, objective: usize) -> bool {
        self.objectives.is_maximised[objective]
    }

    fn fingerprint(&self) -> std::result::Result<u64, Failure> {
        let (Floor { size, areas, least_sides, .. }, own) = (&self.floor, &self.objectives);
        let numbers = [&size[..], areas, least_sides, &own.weights].into_iter().flatten();
        let pairs = own.pairs.iter().flatten().map(|&facility| u64::from(facility));
        let senses = own.is_maximised.iter().map(|&sense| u64::from(sense));
        Ok(digest(numbers.map(|number| number.to_bits()).chain(pairs).chain(senses)))
    }

    fn own_search(&self) -> Option<&dyn OwnSearch> {
        Some(self)
    }
}

impl OwnSearch for BlockLayout {
    fn pace(&self) -> Pace {
        let (size, work_per_move) = (self.facilities() as f64, annealing::work_per_edit(self));
        let work = |edits: f64| (edits * work_per_move) as Work;
        let (least, most) = annealing::EDITS;
        Pace {
            work: (work(least * size), work(most * size * size)),
            work_per_move,
            restart_share: 0.0,
        }
    }

    fn improve(&self, start: &Permutation, attempt: Attempt<'_>) -> Permutation {
        annealing::anneal(self, Tree::decode(start), attempt).encode()
    }

    fn distinct_solutions(&self) -> Option<u64> {
        Some(plans::count(&self.floor).unwrap_or(u64::MAX))
    }

    fn distinct_solution(&self, number: u64) -> Option<Permutation> {
        Some(plans::nth(&self.floor, number).encode())
    }
}
