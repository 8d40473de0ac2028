//! Makes an unlawful start lawful, by descent on its violation.

use super::{Budget, Evaluator, Solution};
use crate::Random;
use crate::model::{Model, Moves};

impl<M: Model> Evaluator<'_, M> {
    /// Takes the first move that lowers the violation, until the solution is lawful or stuck.
    /// Where there is none it may take a level one, as many times as the solution has entries.
    pub(crate) fn repair(
        &mut self,
        solution: &mut Solution<M::Cost>,
        random: &mut Random,
        budget: &mut Budget<'_, '_>,
    ) {
        let mut level_moves = solution.permutation.len();
        while !solution.violation.is_lawful() && budget.limit_reached().is_none() {
            self.centre_on(solution);
            self.shuffle(random);
            let (mut costs, mut chosen) = (solution.costs.clone(), None);
            while let Some(step) = self.next_move(budget.clock)
                && let Some(violation) = self.evaluate(step, &mut costs, budget.clock)
            {
                if violation < solution.violation {
                    chosen = Some((step, costs, violation));
                    break;
                }
                if violation == solution.violation && chosen.is_none() && level_moves > 0 {
                    chosen = Some((step, costs.clone(), violation));
                }
            }
            budget.effort.swaps += self.tried() as u64;
            budget.effort.explorations += 1;
            let Some((step, costs, violation)) = chosen else { return };
            level_moves -= usize::from(violation == solution.violation);
            self.moves.apply(step, &mut solution.permutation);
            (solution.costs, solution.violation) = (costs, violation);
        }
    }
}
