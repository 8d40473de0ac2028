//! A weighted sum of the objectives, with a good solution for it that the front need not contain.
//!
//! A narrow front has too few members, and too alike, to lead the search anywhere new. The
//! subproblems are a population that does.

use super::task_context::TaskContext;
use super::weighted_sum::is_better;
use crate::model::Model;
use crate::permutation::hamming_distance;
use crate::search::Solution;
use crate::{Cost, Permutation};

#[derive(Clone, Debug)]
pub(super) struct Subproblem<C> {
    pub(super) weights: Vec<f64>,
    pub(super) best: Solution<C>,
    /// The children in a row that failed to replace it.
    pub(super) failures: u32,
}

/// Where a search for a subproblem begins.
pub(super) struct Child {
    pub(super) weights: Vec<f64>,
    pub(super) start: Permutation,
    /// Whether the subproblem is new or starts afresh, and the start is no crossover.
    pub(super) is_fresh: bool,
}

impl<M: Model> TaskContext<'_, '_, '_, '_, M> {
    /// For the subproblem with this index, which may be yet to be made.
    pub(super) fn breed(&mut self, index: usize) -> Child {
        let subproblems = &self.round.state.subproblems;
        match subproblems.get(index) {
            Some(own) if own.failures < self.round.params.patience && subproblems.len() > 1 => {
                let mate = &subproblems[self.random.other_than(index, subproblems.len())].best;
                if self.random.chance(self.round.params.mutation_share) {
                    let start = self.perturbed(own.best.permutation.clone());
                    return Child { weights: own.weights.clone(), start, is_fresh: false };
                }
                let start = self.model.crossover(
                    &own.best.permutation,
                    &mate.permutation,
                    &mut self.random,
                );
                Child { weights: own.weights.clone(), start, is_fresh: false }
            }
            own => {
                let weights = self.draw_weights(own.is_none().then_some(index));
                Child { weights, start: self.model.start(&mut self.random), is_fresh: true }
            }
        }
    }

    /// The better of two random ones, by the first's weights, if there are any.
    pub(super) fn good_subproblem(&mut self) -> Option<usize> {
        let subproblems = &self.round.state.subproblems;
        let [index, other] = [0; 2].map(|_| self.random.below(subproblems.len()));
        let own = subproblems.get(index)?;
        Some(if is_better(&own.weights, &subproblems[other].best, &own.best) {
            other
        } else {
            index
        })
    }

    /// Lets a solution compete for a subproblem's place, once the round has ended.
    pub(super) fn replace(&mut self, index: usize, weights: Vec<f64>, best: Solution<M::Cost>) {
        let (child, patience) =
            (Subproblem { weights, best, failures: 0 }, self.round.params.patience);
        self.report.then(move |state| child.replace(&mut state.subproblems, index, patience));
    }
}

impl<C: Cost> Subproblem<C> {
    /// This child replaces its parent at `index` if it is better, and is not close to another
    /// subproblem's better solution, which keeps the population diverse. After `patience` failures
    /// in a row, any child replaces it.
    fn replace(self, population: &mut Vec<Self>, index: usize, patience: u32) {
        let Some(parent) = population.get(index) else { return population.push(self) };
        let entries = self.best.permutation.entries();
        // With one objective, no weights of their own keep the solutions apart.
        let close = entries.len() / if self.weights.len() == 1 { 3 } else { 5 };
        let crowded = population.iter().enumerate().any(|(place, other)| {
            place != index
                && hamming_distance(other.best.permutation.entries(), entries) <= close
                && !is_better(&self.weights, &self.best, &other.best)
        });
        if parent.failures >= patience
            || (is_better(&parent.weights, &self.best, &parent.best) && !crowded)
        {
            population[index] = self;
        } else {
            population[index].failures += 1;
        }
    }
}
