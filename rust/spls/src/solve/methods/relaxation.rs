//! Starts afresh from the continuous relaxation, and anneals the rounded solution a little. This
//! finds what is planted in a problem, as when two graphs are nearly the same.

use super::Method;
use crate::assignment::{self, Assignment, Work};
use crate::model::{Model, rules_of};
use crate::solve::plan::Plan;
use crate::solve::round::Task;
use crate::solve::shares::Bid;
use crate::solve::task_context::TaskContext;

const LEAST_SIZE: usize = 24;
/// The least and the most work of a task in steps, and how fast it grows. A quarter is for annealing.
const STEPS: (Work, Work) = (40, 300);
const GROWTH: f64 = 0.5;
const HEAT: f64 = 0.3;

pub(super) struct Relaxation<'m>(pub(super) Option<&'m dyn Assignment>);

impl Relaxation<'_> {
    fn work_of_step(&self, size: usize) -> Option<Work> {
        Some(assignment::Relaxation::work_of_step(size, self.0?.dense_entries()?))
    }
}

impl<M: Model> Method<M> for Relaxation<'_> {
    fn name(&self) -> &'static str {
        "relaxation"
    }

    fn bid(&self, plan: &mut Plan<'_, M::Cost>) -> Option<Bid> {
        let size = plan.shape.size;
        let step = self.work_of_step(size).filter(|_| plan.shape.batched && size >= LEAST_SIZE)?;
        // If both flows and distances are sparse, the problem is one of matching graphs.
        let is_matching = self.0?.dense_entries()? < size * size / 2;
        let prior = if is_matching { plan.shape.advantage_past(100) } else { 0.03 };
        Some(plan.bid(prior, (STEPS.0 * step, STEPS.1 * step), GROWTH))
    }

    fn run(&self, task: &Task, context: &mut TaskContext<'_, '_, '_, '_, M>) {
        self.relax(task, context);
        context.spend(task);
    }
}

impl Relaxation<'_> {
    fn relax<M: Model>(
        &self,
        task: &Task,
        context: &mut TaskContext<'_, '_, '_, '_, M>,
    ) -> Option<()> {
        let (weights, rules) = (context.draw_weights(None), rules_of(context.model));
        let costs = context.dense_costs(&weights)?;
        let work = context.round.shape.work_for(task.swaps);
        let steps = (work * 3 / 4 / self.work_of_step(costs.size)?).max(1) as usize;
        let relaxation = assignment::Relaxation::new(&costs, rules, &mut context.random);
        let rounded = relaxation.solve(steps, &mut |steps| context.budget.clock.tick(steps))?;
        let start = context.begin(rounded)?;
        let mut arrangement = context.arrange(&costs, &start.permutation)?;
        let TaskContext { random, budget, .. } = context;
        if let Some(cooling) = arrangement.cooling(random) {
            let go_on = &mut |steps| budget.clock.tick(steps);
            arrangement.anneal(cooling.with_heat(HEAT), work / 4, random, go_on);
        }
        let best = context.conclude(arrangement.solution(), &weights)?;
        let count = context.round.state.subproblems.len();
        let index = (count > 0).then(|| context.random.below(count))?;
        context.replace(index, weights, best);
        Some(())
    }
}
