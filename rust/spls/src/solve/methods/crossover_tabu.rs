//! Finds new regions: tabu search on a subproblem's weights, from a child of its solution and
//! another subproblem's. This is a memetic algorithm on a decomposition, as in MOEA/D.

use super::Method;
use crate::model::Model;
use crate::solve::plan::Plan;
use crate::solve::round::Task;
use crate::solve::shares::Bid;
use crate::solve::task_context::TaskContext;

/// A task's one item is its subproblem, which may be yet to be made.
pub(super) struct CrossoverTabu;

impl<M: Model> Method<M> for CrossoverTabu {
    fn name(&self) -> &'static str {
        "crossover_tabu"
    }

    fn bid(&self, plan: &mut Plan<'_, M::Cost>) -> Option<Bid> {
        let prior = plan.params().crossover_share;
        plan.bid_for_tabu(prior)
    }

    fn plan(&self, plan: &mut Plan<'_, M::Cost>) -> Vec<Task> {
        plan.tasks_for_subproblems()
    }

    fn run(&self, task: &Task, context: &mut TaskContext<'_, '_, '_, '_, M>) {
        let child = context.breed(task.items[0]);
        if let Some(best) = context.tabu_search(child.start, &child.weights, None) {
            context.replace(task.items[0], child.weights, best);
        }
    }
}
