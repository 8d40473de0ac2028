//! Makes many small trials on one good solution, so that gains in different parts of it add up.

use super::Method;
use crate::assignment::Work;
use crate::model::Model;
use crate::solve::plan::Plan;
use crate::solve::round::Task;
use crate::solve::shape::Shape;
use crate::solve::shares::Bid;
use crate::solve::subproblem::Child;
use crate::solve::task_context::TaskContext;

/// A smaller problem is no larger than one window.
const LEAST_SIZE: usize = 24;
/// From this size on, the first swap that improves is a better buy than the best.
const SIZE_FOR_DESCENT: usize = 600;
/// The least and the most work of a task for each facility and location, and how fast it grows.
const WORK: (Work, Work) = (100, 2500);
const GROWTH: f64 = 0.3;
/// The best member may be in a dead end. So ever more of the tasks work on a subproblem: up to this
/// share, and half as many after the work of so many of the longest tasks.
const ON_SUBPROBLEMS: (f64, f64) = (0.9, 10.0);
/// The share of those that start from its child, which descends for one part in so many of the work.
const BRED: f64 = 0.8;
const DESCENT: Work = 8;
/// The share of those that start afresh instead, since children tend to end where their parents are.
const FRESH: f64 = 0.5;
/// The share of descents that start afresh. In the first round, all do.
const RESTARTS: f64 = 0.1;

/// A task's one item is its turn in the round.
pub(super) enum LocalTrials {
    GroupMoves,
    IteratedDescent,
}

/// Facilities times locations. Spare locations count a little too, since they have to be laid out.
fn cells(shape: &Shape) -> Work {
    (shape.size * shape.occupied.max(shape.size / 4)) as Work
}

impl<M: Model> Method<M> for LocalTrials {
    fn name(&self) -> &'static str {
        match self {
            Self::GroupMoves => "group_moves",
            Self::IteratedDescent => "iterated_descent",
        }
    }

    /// A descent needs no table, so it is the quickest way to a first front.
    fn bid(&self, plan: &mut Plan<'_, M::Cost>) -> Option<Bid> {
        let shape = plan.shape;
        (shape.batched && shape.size >= LEAST_SIZE).then_some(())?;
        let (cells, share) = (cells(shape), plan.params().group_share);
        let bid = plan.bid(share, (WORK.0 * cells, WORK.1 * cells), GROWTH);
        Some(match self {
            Self::GroupMoves => bid,
            Self::IteratedDescent if shape.is_local => Bid { prior: share / 3.0, ..bid },
            Self::IteratedDescent => {
                let prior = share / 3.0 + shape.advantage_past(SIZE_FOR_DESCENT).min(10.0) / 2.0;
                Bid { prior, opening: plan.opening_tasks().max(3), ..bid }
            }
        })
    }

    fn run(&self, task: &Task, context: &mut TaskContext<'_, '_, '_, '_, M>) {
        self.improve(task, context);
        context.spend(task);
    }
}

impl LocalTrials {
    fn improve<M: Model>(
        &self,
        task: &Task,
        context: &mut TaskContext<'_, '_, '_, '_, M>,
    ) -> Option<()> {
        let is_opening = context.round.state.rounds == 0;
        let shape = context.round.shape;
        let longest = shape.swaps_for(WORK.1 * cells(shape));
        let done = context.round.state.effort.swaps as f64 / longest as f64;
        let share = ON_SUBPROBLEMS.0 * done / (done + ON_SUBPROBLEMS.1);
        let own = context.good_subproblem().filter(|_| context.random.chance(share));
        let breeds = context.random.chance(BRED);
        let is_fresh = context.random.chance(FRESH);
        let (weights, start) = match own {
            Some(index) if breeds => {
                let Child { weights, start, .. } = context.breed(index);
                let start = if is_fresh { context.model.start(&mut context.random) } else { start };
                (weights, context.begin(start)?.permutation)
            }
            Some(index) => {
                let own = &context.round.state.subproblems[index];
                (own.weights.clone(), own.best.permutation.clone())
            }
            None => {
                let weights = context.draw_weights(Some(task.items[0]).filter(|_| is_opening));
                let best = context.best_member(&weights)?;
                (weights, best)
            }
        };
        let costs = context.dense_costs(&weights)?;
        let mut arrangement = context.arrange(&costs, &start)?;
        let TaskContext { round, random, budget, .. } = context;
        let (work, go_on) =
            (round.shape.work_for(task.swaps), &mut |steps| budget.clock.tick(steps));
        match self {
            Self::GroupMoves => {
                let descent = if own.is_some() && breeds { work / DESCENT } else { 0 };
                arrangement.iterate_descent(descent, f64::from(is_fresh), random, go_on);
                arrangement.move_groups(work - descent, random, go_on);
            }
            Self::IteratedDescent => arrangement.iterate_descent(
                work,
                if is_opening { 1.0 } else { RESTARTS },
                random,
                go_on,
            ),
        }
        let best = context.conclude(arrangement.solution(), &weights)?;
        context.replace(own?, weights, best);
        Some(())
    }
}
