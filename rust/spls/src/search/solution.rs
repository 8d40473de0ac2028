//! A solution that has been evaluated in full.

use super::Clock;
use crate::model::{Failure, Model, Violation};
use crate::{Archive, Cost, Member, Permutation};

#[derive(Clone, Debug)]
pub(crate) struct Solution<C> {
    pub(crate) permutation: Permutation,
    pub(crate) costs: Vec<C>,
    pub(crate) violation: Violation,
}

impl<C: Cost> Solution<C> {
    /// `None` if this evaluation fails, which stops the clock, or if an earlier one has.
    pub(crate) fn evaluate(
        model: &impl Model<Cost = C>,
        permutation: Permutation,
        clock: &Clock<'_>,
    ) -> Option<Self> {
        let mut costs = vec![C::default(); model.objectives()];
        let violation = clock.attempt(|| match permutation.len() == model.size() {
            true => model.evaluate(&permutation, &mut costs),
            false => Err(Failure::new("the problem made a solution of the wrong size")),
        })?;
        let solution = Self { permutation, costs, violation };
        solution.note_if_unlawful(clock);
        Some(solution)
    }

    pub(crate) fn note_if_unlawful(&self, clock: &Clock<'_>) {
        if !self.violation.is_lawful() {
            clock.note_unlawful(&self.permutation, self.violation);
        }
    }

    /// Offers it to an archive, if it is lawful.
    #[inline]
    pub(crate) fn offer_to(&self, archive: &mut Archive<C>, visited: bool) {
        if self.violation.is_lawful() {
            archive.offer(Member {
                costs: &self.costs,
                entries: self.permutation.entries(),
                visited,
            });
        }
    }
}

impl<C: Cost> Archive<C> {
    /// Evaluates each permutation, and offers the lawful ones.
    pub(crate) fn offer_all(
        &mut self,
        model: &impl Model<Cost = C>,
        permutations: &[Permutation],
        visited: bool,
        clock: &Clock<'_>,
    ) {
        let solutions =
            permutations.iter().map_while(|p| Solution::evaluate(model, p.clone(), clock));
        solutions.for_each(|solution| solution.offer_to(self, visited));
    }
}
