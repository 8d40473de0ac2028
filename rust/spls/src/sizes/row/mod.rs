//! The single-row facility layout problem.
//!
//! Everything is counted in whole ticks, so that a cost reached by deltas equals a fresh one. A
//! facility's *balance* is its flow with those on its left, less that with those on its right. A
//! cost is then the sum of each centre times its balance.

mod builder;
mod insertions;
mod search;

pub use builder::RowLayoutBuilder;
use insertions::Insertions;

use super::Rectangle;
use crate::model::{Evaluation, Failure, Model, OwnSearch, Violation};
use crate::random::digest;
use crate::{Cost, Permutation, Random, Result};

/// Facilities side by side in a line. An objective is the sum over all ordered pairs of their flow
/// times the distance between their centres. A layout lists the facilities from left to right.
///
/// ```
/// use spls::{RowLayout, Run, Solver};
///
/// let flows = vec![0.0, 0.0, 5.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0];
/// let row = RowLayout::builder(vec![2.0, 4.0, 1.0]).flows(flows).build()?;
/// assert_eq!(row.evaluate(&[0, 1, 2])?, [30.0]);
/// assert_eq!(Solver::new().run(&row, Run::new())?.front.objectives(), [10.0]);
/// # Ok::<(), spls::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct RowLayout<C = f64> {
    stated_lengths: Vec<C>,
    line: Line,
}

/// What does not depend on the type of cost.
#[derive(Clone, Debug)]
struct Line {
    lengths: Vec<i64>,
    objectives: Vec<Objective>,
}

#[derive(Clone, Debug)]
struct Objective {
    /// For each pair, the flow there and back: negated, if the objective is maximised.
    weights: Vec<i64>,
    /// The ticks in a unit of cost. Centres are counted in halves, so it is 2 for integers.
    scale: f64,
    is_maximised: bool,
}

impl Objective {
    #[inline]
    fn cost<C: Cost>(&self, ticks: i128) -> C {
        match (C::INTEGER, i64::try_from(ticks)) {
            (true, _) => C::from_ticks((ticks >> 1) as i64, 1.0),
            (false, Ok(ticks)) => C::from_ticks(ticks, self.scale),
            (false, Err(_)) => C::default().plus(ticks as f64 / self.scale),
        }
    }

    #[inline]
    fn weights_of(&self, facility: usize, size: usize) -> &[i64] {
        &self.weights[facility * size..][..size]
    }

    /// The balance of the facility at a position, among only these facilities.
    #[inline]
    fn balance(&self, order: &[u16], position: usize, size: usize) -> i64 {
        let weights = self.weights_of(order[position].into(), size);
        let total = |side: &[u16]| side.iter().map(|&f| weights[usize::from(f)]).sum::<i64>();
        total(&order[..position]) - total(&order[position..])
    }
}

impl Line {
    /// A cost in ticks, from the balance at each position.
    #[inline]
    fn ticks(&self, order: &[u16], balance_at: impl Fn(usize) -> i64) -> i128 {
        let (mut left, mut total) = (0, 0);
        for (position, &facility) in order.iter().enumerate() {
            let length = self.lengths[usize::from(facility)];
            total += i128::from(2 * left + length) * i128::from(balance_at(position));
            left += length;
        }
        total
    }
}

impl<C: Cost> RowLayout<C> {
    /// Starts from each facility's length. Distances between centres can end in a half, so `i64`
    /// serves only if no cost does: with symmetric flows, for instance. `f64` holds halves exactly.
    pub fn builder(lengths: Vec<C>) -> RowLayoutBuilder<C> {
        RowLayoutBuilder::new(lengths)
    }

    /// The number of facilities.
    pub fn facilities(&self) -> usize {
        self.stated_lengths.len()
    }

    /// The objectives of a layout, in the problem's own signs.
    pub fn evaluate(&self, layout: &[usize]) -> Result<Vec<C>> {
        let mut costs = vec![C::default(); self.objectives()];
        self.write_costs(&self.to_permutation(layout)?, &mut costs);
        crate::model::flip_maximised(self, &mut costs);
        Ok(costs)
    }

    /// Each facility's place in a layout. The row starts at the origin, and is 1 high.
    pub fn rectangles(&self, layout: &[usize]) -> Result<Vec<Rectangle>> {
        let (mut rectangles, mut left) = (vec![Rectangle::default(); self.facilities()], 0.0);
        for facility in self.to_permutation(layout)?.iter() {
            let width = self.stated_lengths[facility].as_f64();
            rectangles[facility] = Rectangle { left, bottom: 0.0, width, height: 1.0 };
            left += width;
        }
        Ok(rectangles)
    }

    fn write_costs(&self, solution: &Permutation, costs: &mut [C]) {
        let (order, size) = (solution.entries(), solution.len());
        for (cost, objective) in costs.iter_mut().zip(&self.line.objectives) {
            *cost = objective.cost(self.line.ticks(order, |at| objective.balance(order, at, size)));
        }
    }
}

impl<C: Cost> Model for RowLayout<C> {
    type Cost = C;
    type Moves<'m> = Insertions<'m, C>;

    fn size(&self) -> usize {
        self.facilities()
    }

    fn objectives(&self) -> usize {
        self.line.objectives.len()
    }

    fn evaluate(&self, solution: &Permutation, costs: &mut [C]) -> Evaluation {
        self.write_costs(solution, costs);
        Ok(Violation::NONE)
    }

    fn moves(&self) -> Insertions<'_, C> {
        Insertions::new(self, false)
    }

    fn plain_moves(&self) -> Insertions<'_, C> {
        Insertions::new(self, true)
    }

    fn perturb(&self, solution: &mut Permutation, strength: usize, random: &mut Random) {
        for _ in 0..strength {
            let from = random.below(solution.len());
            solution.shift(from, random.other_than(from, solution.len()));
        }
    }

    /// A row and its mirror image cost the same, so the second parent is turned to match the first.
    fn crossover(&self, a: &Permutation, b: &Permutation, random: &mut Random) -> Permutation {
        let (last, places) = (a.len() - 1, a.inverse());
        let gaps = |to: &dyn Fn(usize) -> usize| -> usize {
            b.iter().enumerate().map(|(at, facility)| places.at(facility).abs_diff(to(at))).sum()
        };
        let mut mate = b.clone();
        if gaps(&|at| last - at) < gaps(&|at| at) {
            mate.reverse(0..=last);
        }
        a.order_crossover(&mate, random)
    }

    fn maximises(&self, objective: usize) -> bool {
        self.line.objectives[objective].is_maximised
    }

    fn fingerprint(&self) -> std::result::Result<u64, Failure> {
        let Line { lengths, objectives } = &self.line;
        let numbers = lengths.iter().chain(objectives.iter().flat_map(|own| &own.weights));
        let scales = objectives.iter().map(|own| own.scale.to_bits() ^ u64::from(own.is_maximised));
        Ok(digest(numbers.map(|&number| number as u64).chain(scales)))
    }

    fn own_search(&self) -> Option<&dyn OwnSearch> {
        Some(&self.line)
    }
}
