//! The moves that exchange two entries, for any model.

use super::{Attributes, BatchNeighbourhood, Centre, Evaluation, Failure, Model, Moves};
use super::{SwapIndex, Violation, rules_of};
use crate::assignment::Rules;
use crate::{MAX_LOCATIONS, Neighbourhood, Permutation, Swap};

/// Writes something of the costs of a centre with a swap applied.
type AfterSwap<M, T> = fn(&M, Centre<'_, <M as Model>::Cost>, Swap, &mut [<M as Model>::Cost]) -> T;

/// All exchanges of two entries. Each neighbour is evaluated in full, unless there is a delta.
pub struct Swaps<'m, M: Model> {
    model: &'m M,
    rules: Option<&'m Rules>,
    index: SwapIndex,
    neighbour: Permutation,
    delta: Option<AfterSwap<M, Evaluation>>,
    lower_bounds: Option<AfterSwap<M, Result<bool, Failure>>>,
    /// A `Problem`'s own way through its neighbours, which takes the place of the two above.
    neighbourhood: Option<Box<dyn Neighbourhood<M::Cost> + 'm>>,
}

impl<'m, M: Model> Swaps<'m, M> {
    /// The swaps of a model's solutions.
    pub fn new(model: &'m M) -> Self {
        Self {
            model,
            rules: rules_of(model),
            index: SwapIndex::new(numbered(model)),
            neighbour: Permutation::default(),
            delta: None,
            lower_bounds: None,
            neighbourhood: None,
        }
    }

    /// Evaluates neighbours by this function, as [`Moves::evaluate`] describes.
    #[must_use]
    pub fn delta(self, evaluate: AfterSwap<M, Evaluation>) -> Self {
        Self { delta: Some(evaluate), ..self }
    }

    /// Screens neighbours by this function, as [`Moves::lower_bounds`] describes.
    #[must_use]
    pub fn screened_by(self, lower_bounds: AfterSwap<M, Result<bool, Failure>>) -> Self {
        Self { lower_bounds: Some(lower_bounds), ..self }
    }

    /// Goes through neighbours as a [`Problem`](crate::Problem) does, if it has a way.
    #[doc(hidden)]
    #[must_use]
    pub fn through(self, neighbourhood: Option<Box<dyn Neighbourhood<M::Cost> + 'm>>) -> Self {
        Self { neighbourhood, ..self }
    }
}

/// The positions whose swaps are numbered: none, where there would be too many to go through.
fn numbered(model: &impl Model) -> usize {
    Some(model.size()).filter(|&size| size <= MAX_LOCATIONS).unwrap_or(0)
}

impl<M: Model> Moves<M::Cost> for Swaps<'_, M> {
    type Move = Swap;

    fn count(&self) -> usize {
        Swap::count(numbered(self.model))
    }

    #[inline]
    fn nth(&self, _: &Permutation, number: usize) -> Option<Swap> {
        Some(self.index.nth(number))
    }

    #[inline]
    fn apply(&self, swap: Swap, solution: &mut Permutation) {
        solution.apply(swap);
    }

    #[inline]
    fn evaluate(
        &mut self,
        centre: Centre<'_, M::Cost>,
        swap: Swap,
        costs: &mut [M::Cost],
    ) -> Evaluation {
        if let Some(rules) = self.rules
            && let broken @ 1.. = rules.broken_after(centre.solution.entries(), swap)
        {
            return Ok(Violation::new(broken as f64));
        }
        if let Some(neighbourhood) = &mut self.neighbourhood {
            neighbourhood.costs(swap, costs);
            return Ok(Violation::NONE);
        }
        if let Some(delta) = self.delta {
            return delta(self.model, centre, swap, costs);
        }
        self.neighbour.assign(centre.solution.entries());
        self.neighbour.apply(swap);
        self.model.evaluate(&self.neighbour, costs)
    }

    #[inline]
    fn set_centre(&mut self, centre: Centre<'_, M::Cost>) {
        if let Some(neighbourhood) = &mut self.neighbourhood {
            neighbourhood.centre(centre.solution, centre.costs);
        }
    }

    #[inline]
    fn lower_bounds(
        &mut self,
        centre: Centre<'_, M::Cost>,
        swap: Swap,
        bounds: &mut [M::Cost],
    ) -> Result<bool, Failure> {
        match (&mut self.neighbourhood, self.lower_bounds) {
            (Some(neighbourhood), _) => Ok(neighbourhood.lower_bounds(swap, bounds)),
            (None, Some(lower_bounds)) => lower_bounds(self.model, centre, swap, bounds),
            (None, None) => Ok(false),
        }
    }

    #[inline]
    fn attributes(&self, solution: &Permutation, swap: Swap) -> Attributes {
        let (i, j) = swap.positions();
        let (a, b) = (solution.at(i), solution.at(j));
        Attributes { removed: [(i, a), (j, b)], added: [(i, b), (j, a)] }
    }

    #[inline]
    fn batch(&mut self) -> Option<&mut dyn BatchNeighbourhood<M::Cost, Swap>> {
        self.neighbourhood.as_mut()?.batch()
    }
}
