//! Simulated annealing on a subproblem's weights, from a child of its solution and
//! another subproblem's. On sites with a geometry it orders a layout as a whole, where tabu search
//! mends it piece by piece.

use super::Method;
use crate::assignment::Work;
use crate::model::Model;
use crate::solve::plan::Plan;
use crate::solve::round::Task;
use crate::solve::shares::Bid;
use crate::solve::task_context::TaskContext;

/// The least and the most sweeps over all swaps in a task, and how fast they grow.
const SWEEPS: (Work, Work) = (30, 250);
const GROWTH: f64 = 0.03;
/// A child starts from between this heat and the full one, so that it may keep some of its parents.
const LEAST_HEAT: f64 = 0.55;

/// A task's one item is its subproblem.
pub(super) struct Annealing;

impl<M: Model> Method<M> for Annealing {
    fn name(&self) -> &'static str {
        "annealing"
    }

    fn bid(&self, plan: &mut Plan<'_, M::Cost>) -> Option<Bid> {
        plan.shape.batched.then_some(())?;
        let sweep = (plan.shape.size * plan.shape.occupied * (4 + plan.shape.size / 48)) as Work;
        let prior = plan.params().annealing_share;
        Some(plan.bid(prior, (SWEEPS.0 * sweep, SWEEPS.1 * sweep), GROWTH))
    }

    fn plan(&self, plan: &mut Plan<'_, M::Cost>) -> Vec<Task> {
        plan.tasks_for_subproblems()
    }

    fn run(&self, task: &Task, context: &mut TaskContext<'_, '_, '_, '_, M>) {
        anneal(task, context);
        context.spend(task);
    }
}

fn anneal<M: Model>(task: &Task, context: &mut TaskContext<'_, '_, '_, '_, M>) -> Option<()> {
    let child = context.breed(task.items[0]);
    let start = context.begin(child.start)?;
    let costs = context.dense_costs(&child.weights)?;
    let mut arrangement = context.arrange(&costs, &start.permutation)?;
    let TaskContext { round, random, budget, .. } = context;
    let heat = if child.is_fresh { 1.0 } else { 1.0 - (1.0 - LEAST_HEAT) * random.fraction() };
    let cooling = arrangement.cooling(random)?.with_heat(heat);
    let work = round.shape.work_for(task.swaps);
    arrangement.anneal(cooling, work, random, &mut |steps| budget.clock.tick(steps));
    let best = context.conclude(arrangement.solution(), &child.weights)?;
    context.replace(task.items[0], child.weights, best);
    Some(())
}
