//! Makes an unlawful start lawful.

use super::{Budget, Evaluator, Solution};
use crate::model::{Model, Moves, rules_of};
use crate::{Permutation, Random};

/// The patience of a run's first repair, on which it depends whether there is any front at all.
pub(crate) const FIRST_PATIENCE: u64 = 8;

/// A QAP's start after its rules' own repair, and any other as it is. `patience` is a multiple of
/// the usual effort. `None` if the evaluation fails.
pub(crate) fn repaired<M: Model>(
    model: &M,
    mut start: Permutation,
    patience: u64,
    random: &mut Random,
    budget: &mut Budget<'_, '_>,
) -> Option<Solution<M::Cost>> {
    if let Some(rules) = rules_of(model).filter(|rules| rules.broken(start.entries()) > 0) {
        let go_on = &mut |steps| budget.clock.tick(steps);
        budget.effort.swaps += rules.repair(&mut start, patience as usize, random, go_on) as u64;
    }
    Solution::evaluate(model, start, budget.clock)
}

impl<M: Model> Evaluator<'_, M> {
    /// Takes the first move that lowers the violation, until the solution is lawful or stuck.
    /// Where there is none it may take a level one, as many times as the solution has entries.
    pub(super) fn descend_to_lawful(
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
            solution.note_if_unlawful(budget.clock);
        }
    }
}
