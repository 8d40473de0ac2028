//! A weighted sum of the objectives, with a good solution for it that the front need not contain.
//!
//! A narrow front has too few members, and too alike, to lead the search anywhere new. The
//! subproblems are a population that does.

use super::weighted_sum::is_better;
use crate::Cost;
use crate::permutation::hamming_distance;
use crate::search::Solution;

#[derive(Clone, Debug)]
pub(super) struct Subproblem<C> {
    pub(super) weights: Vec<f64>,
    pub(super) best: Solution<C>,
    /// The children in a row that failed to replace it.
    pub(super) failures: u32,
}

impl<C: Cost> Subproblem<C> {
    /// This child replaces its parent at `index` if it is better, and is not close to another
    /// subproblem's better solution, which keeps the population diverse. After `patience` failures
    /// in a row, any child replaces it.
    pub(super) fn replace(self, population: &mut Vec<Self>, index: usize, patience: u32) {
        let Some(parent) = population.get(index) else { return population.push(self) };
        let entries = self.best.permutation.entries();
        let crowded = population.iter().enumerate().any(|(place, other)| {
            place != index
                && hamming_distance(other.best.permutation.entries(), entries) <= entries.len() / 5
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
