//! Reaches the hollows of the front, which no weighted sum does: tabu search from a member, under
//! a ceiling a little above each of its costs.

use super::Method;
use crate::cost::is_under;
use crate::model::{Model, Moves};
use crate::solve::plan::Plan;
use crate::solve::round::Task;
use crate::solve::task_context::TaskContext;

pub(super) struct EpsilonConstraintTabu;

impl<M: Model> Method<M> for EpsilonConstraintTabu {
    fn name(&self) -> &'static str {
        "epsilon_constraint_tabu"
    }

    /// It does not bid, since what it finds gains nothing under any weights.
    fn plan(&self, plan: &mut Plan<'_, M::Cost>) -> Vec<Task> {
        let share = plan.params().epsilon_share * plan.relative_front_size().min(1.0);
        let swaps = plan.swaps_per_tabu_search();
        let count = share / (1.0 - share) * plan.swaps_per_round() as f64 / swaps as f64;
        (0..count as usize).map(|_| Task { swaps, items: Vec::new() }).collect()
    }

    fn run(&self, _: &Task, context: &mut TaskContext<'_, '_, '_, '_, M>) {
        let TaskContext { round, random, budget, worker, .. } = context;
        let member = round.state.archive.draw(random);
        let (weights, ceiling) = round.weights.around(member.costs, random);
        let (mut start, mut costs) = (member.permutation(), member.costs.to_vec());
        // Random moves that stay under the ceiling lead away from the member.
        let (evaluator, tries) = (worker.search.evaluator(), random.between(0, 4 * start.len()));
        evaluator.set_centre(member.entries, member.costs);
        for _ in 0..tries {
            let Some(batch) = evaluator.moves.batch() else { break };
            let step = batch.random_move(random);
            let violation = evaluator.evaluate(step, &mut costs, budget.clock);
            if violation.is_some_and(|violation| violation.is_lawful())
                && is_under(&costs, &ceiling)
            {
                evaluator.moves.apply(step, &mut start);
                evaluator.set_centre(start.entries(), &costs);
            }
        }
        budget.effort.swaps += tries as u64;
        context.tabu_search(start, &weights, Some(&ceiling));
    }
}
