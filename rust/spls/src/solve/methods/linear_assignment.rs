//! Finds exactly the end of the front that belongs to a purely linear objective.

use super::Method;
use crate::assignment::cheapest_lawful;
use crate::cost::sealed::Number;
use crate::model::{Model, rules_of};
use crate::search::Solution;
use crate::solve::plan::Plan;
use crate::solve::round::Task;
use crate::solve::task_context::TaskContext;

/// The work for branching on links in the first round, and the most in any.
const BRANCHING_WORK: (u64, u64) = (1 << 21, 1 << 28);

/// A task's one item is its objective.
pub(super) struct LinearAssignment {
    objectives: Vec<usize>,
    has_links: bool,
}

impl LinearAssignment {
    pub(super) fn new(model: &impl Model) -> Self {
        let is_linear = |&k: &usize| model.assignment().is_some_and(|own| own.is_linear(k));
        Self {
            objectives: (0..model.objectives()).filter(is_linear).collect(),
            has_links: rules_of(model).is_some_and(|rules| !rules.links.is_empty()),
        }
    }
}

impl<M: Model> Method<M> for LinearAssignment {
    fn name(&self) -> &'static str {
        "linear_assignment"
    }

    /// Branching may be cut short, so with links it is tried again ever more rarely, and longer.
    fn plan(&self, plan: &mut Plan<'_, M::Cost>) -> Vec<Task> {
        let round = plan.state.rounds;
        let is_due = round == 0 || (self.has_links && round.is_power_of_two());
        let objectives = self.objectives.iter().filter(|_| is_due);
        objectives.map(|&objective| Task { swaps: 1, items: vec![objective] }).collect()
    }

    fn run(&self, task: &Task, context: &mut TaskContext<'_, '_, '_, '_, M>) {
        let TaskContext { model, round, report, budget, .. } = context;
        let (objective, Some(assignment)) = (task.items[0], model.assignment()) else { return };
        budget.effort.swaps += 1;
        let rows = (0..model.occupied()).take_while(|_| budget.clock.running());
        let costs: Vec<_> =
            rows.map(|facility| assignment.linear_costs(objective, facility)).collect();
        if costs.len() < model.occupied() {
            return;
        }
        let members = round.state.archive.iter();
        let to_beat = members.min_by(|a, b| a.costs[objective].compare(&b.costs[objective]));
        let to_beat = to_beat.map_or(i128::MAX, |member| {
            costs.iter().zip(member.entries).map(|(row, &at)| row[usize::from(at)]).sum()
        });
        let (first, most) = BRANCHING_WORK;
        let work = first.saturating_mul(round.state.rounds + 1).min(most) as usize;
        let go_on = &mut |steps| budget.clock.tick(steps);
        if let Some(best) = cheapest_lawful(&costs, assignment.rules(), to_beat, work, go_on)
            && let Some(best) = Solution::evaluate(*model, best, budget.clock)
        {
            best.offer_to(&mut report.found, false);
        }
    }
}
