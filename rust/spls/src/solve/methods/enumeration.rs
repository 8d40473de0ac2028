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
const LIMITS_OTHERWISE: (u64, u64) = (720, 40_320);
const ARRANGEMENTS_PER_TASK: u64 = 4096;
const TASKS_PER_ROUND: usize = 64;

/// A task's one item is the number of its first arrangement.
pub(super) struct Enumeration;

/// How many arrangements there are, and the effort at which to begin on them, if they are few.
fn schedule(shape: &Shape) -> Option<(u64, u64)> {
    let (at_once, at_all) = if shape.batched { LIMITS_IF_BATCHED } else { LIMITS_OTHERWISE };
    let mut choices = shape.size - shape.occupied + 1..=shape.size;
    let count = choices.try_fold(1u64, |count, choices| count.checked_mul(choices as u64))?;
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

    /// An arrangement's number, in mixed radix, lists the choices of a Fisher-Yates shuffle.
    fn run(&self, task: &Task, context: &mut TaskContext<'_, '_, '_, '_, M>) {
        let TaskContext { model, round, report, budget, .. } = context;
        let (size, occupied) = (model.size(), model.occupied());
        let mut choices = vec![0; occupied];
        let mut rest = task.items[0];
        for position in (0..occupied).rev() {
            choices[position] = position + rest % (size - position);
            rest /= size - position;
        }
        let mut permutation = Permutation::identity(size);
        let mut settled = 0;
        let costs = &mut scratch()[..model.objectives()];
        while budget.limit_reached().is_none() {
            (settled..occupied).for_each(|at| permutation.exchange(at, choices[at]));
            let Some(violation) = budget.clock.attempt(|| model.evaluate(&permutation, costs))
            else {
                return;
            };
            budget.effort.swaps += 1;
            if !violation.is_lawful() {
                budget.clock.note_unlawful(&permutation, violation);
            } else if !round.state.archive.covers(costs) {
                report.found.offer(Member { costs, entries: permutation.entries(), visited: true });
            }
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
        let done = task.swaps;
        report.then(move |state| state.enumerated += done);
    }

    fn has_proved(&self, shape: &Shape, state: &State<M::Cost>) -> bool {
        schedule(shape).is_some_and(|(count, _)| state.enumerated >= count)
    }
}
