//! The search that a row or a block layout brings with it, on a subproblem's weights.

use super::Method;
use crate::cost::scratch;
use crate::model::{Attempt, Model};
use crate::solve::plan::Plan;
use crate::solve::round::{Report, Task};
use crate::solve::shares::Bid;
use crate::solve::task_context::TaskContext;
use crate::{Member, Permutation};

/// The least and the most heat for a start that is good already.
const HEAT: (f64, f64) = (0.1, 0.9);
/// The share of searches that start from the front's best member for new weights.
const FROM_FRONT: f64 = 0.3;
/// The share of the others that start afresh.
const AFRESH: f64 = 0.5;

/// A task's one item is its subproblem.
pub(super) struct OwnSearch;

impl<M: Model> Method<M> for OwnSearch {
    fn name(&self) -> &'static str {
        "own_search"
    }

    fn bid(&self, plan: &mut Plan<'_, M::Cost>) -> Option<Bid> {
        plan.shape.pace?;
        let swaps = plan.swaps_per_tabu_search();
        Some(Bid { prior: 1.0, swaps: (swaps, swaps), growth: 0.0, opening: 0 })
    }

    fn plan(&self, plan: &mut Plan<'_, M::Cost>) -> Vec<Task> {
        plan.tasks_for_subproblems()
    }

    fn run(&self, task: &Task, context: &mut TaskContext<'_, '_, '_, '_, M>) {
        search(task, context);
        context.spend(task);
    }
}

fn search<M: Model>(task: &Task, context: &mut TaskContext<'_, '_, '_, '_, M>) -> Option<()> {
    let (index, mut child) = (task.items[0], context.breed(task.items[0]));
    let is_member = !child.is_fresh && context.random.chance(FROM_FRONT);
    if is_member {
        child.weights = context.draw_weights(None);
        child.start = context.best_member(&child.weights).unwrap_or(child.start);
    }
    let TaskContext { model, round, random, budget, report: Report { found, .. }, .. } = context;
    let is_hot = child.is_fresh || (!is_member && random.chance(AFRESH));
    let heat = if is_hot { 1.0 } else { HEAT.0 + (HEAT.1 - HEAT.0) * random.fraction() };
    if is_hot {
        child.start = model.start(random);
    }
    let costs = &mut scratch()[..model.objectives()];
    let visit = &mut |solution: Permutation| {
        let is_lawful = model.evaluate(&solution, costs).is_ok_and(|broken| broken.is_lawful());
        if is_lawful && found.len() < round.most_finds && !round.state.archive.covers(costs) {
            found.offer(Member { costs, entries: solution.entries(), visited: false });
        }
    };
    let (work, go_on) = (round.shape.work_for(task.swaps), &mut |steps| budget.clock.tick(steps));
    let attempt = Attempt { weights: &child.weights, heat, work, random, visit, go_on };
    let best = model.own_search()?.improve(&child.start, attempt);
    let best = context.conclude(best, &child.weights)?;
    (!is_member).then(|| context.replace(index, child.weights, best))
}
