//! Tries every arrangement of a tiny problem, which proves its front optimal.

use super::Method;
use crate::cost::scratch;
use crate::model::Model;
use crate::solve::plan::Plan;
use crate::solve::round::Task;
use crate::solve::shape::Shape;
use crate::solve::state::State;
use crate::solve::task_context::TaskContext;
use crate::{Member, Permutation};

/// Up to so many arrangements are enumerated at once. Up to the second number they are
/// enumerated after a short search, which leaves a good front if the time runs out.
const LIMITS_IF_BATCHED: (u64, u64) = (40_320, 3_628_800);
const LIMITS_WITH_OWN_SEARCH: (u64, u64) = (5040, 362_880);
const LIMITS_OTHERWISE: (u64, u64) = (720, 40_320);
const ARRANGEMENTS_PER_TASK: u64 = 4096;
const TASKS_PER_ROUND: usize = 64;

/// A task's one item is the number of its first arrangement.
pub(super) struct Enumeration;

/// How many arrangements there are, and the effort at which to begin on them, if they are few.
fn schedule(shape: &Shape) -> Option<(u64, u64)> {
    let (at_once, at_all) = match (shape.batched, shape.pace) {
        (true, _) => LIMITS_IF_BATCHED,
        (false, Some(_)) => LIMITS_WITH_OWN_SEARCH,
        (false, None) => LIMITS_OTHERWISE,
    };
    let mut choices = shape.size - shape.occupied + 1..=shape.size;
    let arrangements =
        || choices.try_fold(1u64, |count, choices| count.checked_mul(choices as u64));
    let count = shape.distinct_solutions.or_else(arrangements)?;
    (count <= at_all).then_some((count, if count <= at_once { 0 } else { count / 4 }))
}

impl<M: Model> Method<M> for Enumeration {
    fn name(&self) -> &'static str {
        "enumeration"
    }

    fn plan(&self, plan: &mut Plan<'_, M::Cost>) -> Vec<Task> {
        let due = schedule(plan.shape).filter(|&(_, from)| plan.state.effort.swaps >= from);
        let Some((count, _)) = due else { return Vec::new() };
        plan.take_whole_round();
        let firsts = (plan.state.enumerated..count).step_by(ARRANGEMENTS_PER_TASK as usize);
        let task = |first: u64| Task {
            swaps: ARRANGEMENTS_PER_TASK.min(count - first),
            items: vec![first as usize],
        };
        firsts.take(TASKS_PER_ROUND).map(task).collect()
    }

    fn run(&self, task: &Task, context: &mut TaskContext<'_, '_, '_, '_, M>) {
        let first = task.items[0];
        match context.model.own_search().filter(|own| own.distinct_solutions().is_some()) {
            Some(own) => {
                let mut solutions = (first as u64..).map_while(|n| own.distinct_solution(n));
                while context.budget.limit_reached().is_none() {
                    solutions.next().inspect(|solution| consider(solution, context));
                }
            }
            None => arrangements_from(first, context),
        }
        let done = task.swaps;
        context.report.then(move |state| state.enumerated += done);
    }

    fn has_proved(&self, shape: &Shape, state: &State<M::Cost>) -> bool {
        schedule(shape).is_some_and(|(count, _)| state.enumerated >= count)
    }
}

/// An arrangement's number, in mixed radix, lists the choices of a Fisher-Yates shuffle.
fn arrangements_from<M: Model>(mut rest: usize, context: &mut TaskContext<'_, '_, '_, '_, M>) {
    let (size, occupied) = (context.model.size(), context.model.occupied());
    let mut choices = vec![0; occupied];
    for position in (0..occupied).rev() {
        choices[position] = position + rest % (size - position);
        rest /= size - position;
    }
    let mut permutation = Permutation::identity(size);
    let mut settled = 0;
    while context.budget.limit_reached().is_none() {
        (settled..occupied).for_each(|at| permutation.exchange(at, choices[at]));
        consider(&permutation, context);
        for position in (0..occupied).rev() {
            permutation.exchange(position, choices[position]);
            settled = position;
            choices[position] += 1;
            if choices[position] < size {
                break;
            }
            choices[position] = position;
        }
    }
}

/// An evaluation that fails stops the clock, and with it the round.
#[inline]
fn consider<M: Model>(solution: &Permutation, context: &mut TaskContext<'_, '_, '_, '_, M>) {
    let TaskContext { model, round, report, budget, .. } = context;
    let costs = &mut scratch()[..model.objectives()];
    let Some(violation) = budget.clock.attempt(|| model.evaluate(solution, costs)) else { return };
    budget.effort.swaps += 1;
    if !violation.is_lawful() {
        budget.clock.note_unlawful(solution, violation);
    } else if !round.state.archive.covers(costs) {
        report.found.offer(Member { costs, entries: solution.entries(), visited: true });
    }
}
