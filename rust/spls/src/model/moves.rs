//! The trait for a kind of move.

use super::{BatchNeighbourhood, Evaluation, Failure};
use crate::{Cost, Permutation};

/// The solution whose neighbours are being looked at.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Centre<'a, C> {
    /// Its permutation.
    pub solution: &'a Permutation,
    /// Its costs to minimise.
    pub costs: &'a [C],
}

impl<'a, C> Centre<'a, C> {
    /// A solution with its costs, for testing a delta by hand.
    #[inline]
    pub fn new(solution: &'a Permutation, costs: &'a [C]) -> Self {
        Self { solution, costs }
    }
}

/// A feature of a solution, as two numbers below its size: a position and its entry, say, or the
/// ends of an edge. If the model has unoccupied positions, the first number must be a position.
pub type Attribute = (usize, usize);

/// What a move changes, for tabu search. A move is tabu if all that it adds was lately removed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Attributes {
    /// Two features that the solution loses. A move with only one gives it twice.
    pub removed: [Attribute; 2],
    /// Two that it gains.
    pub added: [Attribute; 2],
}

/// The moves from a solution to its neighbours.
///
/// Moves are numbered, and the searches go through the numbers in an order of their own. Each
/// thread has its own value, which may keep tables for the current centre.
pub trait Moves<C: Cost> {
    /// One move: often a pair of positions. Of neighbours with equal costs, `best` keeps the
    /// one with the least move.
    type Move: Copy + Ord + Send;

    /// How many numbers there are, the same for every solution: up to 2^25.
    fn count(&self) -> usize;

    /// The move with a number below [`count`](Moves::count), or `None` if the number means nothing
    /// for this solution. A candidate list is a small count, with moves that depend on the
    /// solution.
    fn nth(&self, solution: &Permutation, number: usize) -> Option<Self::Move>;

    /// Turns a solution into its neighbour.
    fn apply(&self, step: Self::Move, solution: &mut Permutation);

    /// Like [`Model::evaluate`](super::Model::evaluate) for a neighbour, with which it must agree
    /// exactly. It adds a delta to the centre's costs, where that is cheaper.
    fn evaluate(&mut self, centre: Centre<'_, C>, step: Self::Move, costs: &mut [C]) -> Evaluation;

    /// Says that the next calls are about this solution, so that tables can follow it.
    fn set_centre(&mut self, centre: Centre<'_, C>) {
        let _ = centre;
    }

    /// Writes values that a neighbour's costs are not below, and returns true, if that is
    /// cheaper than [`evaluate`](Moves::evaluate). Most neighbours are then rejected on these.
    fn lower_bounds(
        &mut self,
        centre: Centre<'_, C>,
        step: Self::Move,
        bounds: &mut [C],
    ) -> Result<bool, Failure> {
        let _ = (centre, step, bounds);
        Ok(false)
    }

    /// What the move changes: by default the first and the last position that it gives a new entry.
    fn attributes(&self, solution: &Permutation, step: Self::Move) -> Attributes {
        let mut after = solution.clone();
        self.apply(step, &mut after);
        let mut changed = (0..solution.len()).filter(|&at| solution.at(at) != after.at(at));
        let first = changed.next().unwrap_or(0);
        let ends = [first, changed.next_back().unwrap_or(first)];
        Attributes {
            removed: ends.map(|at| (at, solution.at(at))),
            added: ends.map(|at| (at, after.at(at))),
        }
    }

    /// The whole-neighbourhood operations, if there are any. Only this crate provides them.
    #[doc(hidden)]
    fn batch(&mut self) -> Option<&mut dyn BatchNeighbourhood<C, Self::Move>> {
        None
    }
}
