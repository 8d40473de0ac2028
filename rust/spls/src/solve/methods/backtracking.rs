//! Enumeration under rules: tries every lawful layout where there are few, which proves the front
//! optimal. Their number is only an estimate, so past a first round the other methods go on too.

use super::Method;
use crate::assignment::{Rules, SearchTree};
use crate::cost::scratch;
use crate::model::{Model, rules_of};
use crate::solve::plan::Plan;
use crate::solve::round::Task;
use crate::solve::shape::Shape;
use crate::solve::state::State;
use crate::solve::task_context::TaskContext;
use crate::{MAX_LOCATIONS, Member, Permutation};

/// A tree with up to so many nodes gets the first round to itself, as 8! layouts have.
const NODES_AT_ONCE: f64 = 120_000.0;
/// Twice those of 10! layouts, for the error of the estimate.
const MOST_NODES: f64 = 2e7;
/// The nodes of the first round, which double with each round up to the second number.
const NODES_PER_ROUND: (u64, u64) = (1 << 12, 1 << 18);

/// `State::enumerated` is the number in the tree that has been reached.
pub(super) struct Backtracking(Option<SearchTree>);

impl Backtracking {
    pub(super) fn new(rules: &Rules) -> Self {
        let tree = (rules.size <= MAX_LOCATIONS).then(|| SearchTree::new(rules)).flatten();
        Self(tree.filter(|tree| tree.nodes <= MOST_NODES))
    }
}

impl<M: Model> Method<M> for Backtracking {
    fn name(&self) -> &'static str {
        "enumeration"
    }

    fn plan(&self, plan: &mut Plan<'_, M::Cost>) -> Vec<Task> {
        let Some(tree) = &self.0 else { return Vec::new() };
        let (least, most) = NODES_PER_ROUND;
        let mut swaps = most.min(least << plan.state.rounds.min(16));
        if plan.state.rounds == 0 && tree.nodes <= NODES_AT_ONCE {
            plan.take_whole_round();
            swaps = swaps.max(2 * tree.nodes as u64).min(most);
        }
        vec![Task { swaps, items: Vec::new() }]
    }

    fn run(&self, _: &Task, context: &mut TaskContext<'_, '_, '_, '_, M>) {
        let TaskContext { model, round, report, budget, .. } = context;
        let (Some(tree), Some(rules)) = (&self.0, rules_of(*model)) else { return };
        let costs = &mut scratch()[..model.objectives()];
        let mut visit = |solution: Option<&Permutation>| {
            budget.effort.swaps += 1;
            if let Some(solution) = solution
                && budget.clock.attempt(|| model.evaluate(solution, costs)).is_some()
                && !round.state.archive.covers(costs)
            {
                report.found.offer(Member { costs, entries: solution.entries(), visited: true });
            }
            budget.limit_reached().is_none()
        };
        let reached = tree.walk(rules, round.state.enumerated, &mut visit);
        report.then(move |state| state.enumerated = reached);
    }

    fn has_proved(&self, _: &Shape, state: &State<M::Cost>) -> bool {
        self.0.as_ref().is_some_and(|tree| state.enumerated >= tree.end)
    }
}
