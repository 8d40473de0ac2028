//! Finds new regions: tabu search on a subproblem's weights, from a child of its solution and
//! another subproblem's. This is a memetic algorithm on a decomposition, as in MOEA/D.

use super::Method;
use crate::model::Model;
use crate::solve::planner::Plan;
use crate::solve::round::Task;
use crate::solve::subproblem::Subproblem;
use crate::solve::worker::TaskContext;

/// A task's one item is its subproblem, which may be yet to be made.
pub(super) struct CrossoverTabu;

impl<M: Model> Method<M> for CrossoverTabu {
    fn name(&self) -> &'static str {
        "crossover_tabu"
    }

    /// A task for each subproblem not yet made. After that, for consecutive ones from a random
    /// index.
    fn plan(&self, plan: &mut Plan<'_, M::Cost>) -> Vec<Task> {
        let (all, made) = (plan.shape.tabu_searches, plan.state.subproblems.len());
        let (first, count) = match all.saturating_sub(made) {
            0 => {
                let share = plan.params().crossover_share;
                (plan.random.below(all), (plan.unreserved_tabu_searches() as f64 * share) as usize)
            }
            missing => (made, missing),
        };
        let tasks = (first..).zip(plan.take_tabu_searches(count));
        tasks.map(|(index, task)| Task { items: vec![index % all], ..task }).collect()
    }

    fn run(&self, task: &Task, context: &mut TaskContext<'_, '_, '_, '_, M>) {
        let (index, model, round) = (task.items[0], context.model, context.round);
        let (subproblems, patience) = (&round.state.subproblems, round.params.patience);
        let (weights, start) = match subproblems.get(index) {
            Some(own) if own.failures < patience && subproblems.len() > 1 => {
                let random = &mut context.random;
                let mate = &subproblems[random.other_than(index, subproblems.len())];
                let child = model.crossover(&own.best.permutation, &mate.best.permutation, random);
                (own.weights.clone(), child)
            }
            _ => (context.draw_weights(Some(index)), model.start(&mut context.random)),
        };
        if let Some(best) = context.tabu_search(start, &weights, None) {
            let child = Subproblem { weights, best, failures: 0 };
            context
                .report
                .then(move |state| child.replace(&mut state.subproblems, index, patience));
        }
    }
}
