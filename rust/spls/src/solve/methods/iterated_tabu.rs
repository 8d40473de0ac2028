//! Pushes the front forward: draws weights, perturbs the member that is best for them, and runs
//! tabu search from there.

use super::Method;
use crate::model::Model;
use crate::solve::planner::Plan;
use crate::solve::round::Task;
use crate::solve::worker::TaskContext;

pub(super) struct IteratedTabu;

impl<M: Model> Method<M> for IteratedTabu {
    fn name(&self) -> &'static str {
        "iterated_tabu"
    }

    fn plan(&self, plan: &mut Plan<'_, M::Cost>) -> Vec<Task> {
        plan.take_tabu_searches(usize::MAX)
    }

    fn run(&self, _: &Task, context: &mut TaskContext<'_, '_, '_, '_, M>) {
        let weights = context.draw_weights(None);
        let best = context.best_member(&weights);
        let TaskContext { model, random, budget, .. } = context;
        let mut start = best.unwrap_or_else(|| model.start(random));
        let size = model.size();
        let strength = random.between(size / 10, size * 3 / 5).max(1).min(size.saturating_sub(1));
        model.perturb(&mut start, strength, random);
        budget.effort.swaps += strength as u64;
        context.tabu_search(start, &weights, None);
    }
}
