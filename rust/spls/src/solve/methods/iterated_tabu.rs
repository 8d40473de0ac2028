//! Pushes the front forward: draws weights, perturbs the member that is best for them, and runs
//! tabu search from there.

use super::Method;
use crate::model::Model;
use crate::solve::plan::Plan;
use crate::solve::round::Task;
use crate::solve::shares::Bid;
use crate::solve::task_context::TaskContext;

pub(super) struct IteratedTabu;

impl<M: Model> Method<M> for IteratedTabu {
    fn name(&self) -> &'static str {
        "iterated_tabu"
    }

    fn bid(&self, plan: &mut Plan<'_, M::Cost>) -> Option<Bid> {
        let prior = 1.0 - plan.params().crossover_share;
        plan.bid_for_tabu(prior)
    }

    fn run(&self, _: &Task, context: &mut TaskContext<'_, '_, '_, '_, M>) {
        let weights = context.draw_weights(None);
        let best = context.best_member(&weights);
        let start = best.unwrap_or_else(|| context.model.start(&mut context.random));
        let start = context.perturbed(start);
        context.tabu_search(start, &weights, None);
    }
}
