//! One thread's working memory.

use super::round::{Report, Round};
use super::tabu_search::TabuList;
use super::task_context::TaskContext;
use crate::model::Model;
use crate::search::{Budget, Clock, LocalSearch};
use crate::{Archive, Improvement, Random, Result};

pub(super) struct Worker<'m, M: Model> {
    pub(super) search: LocalSearch<'m, M>,
    pub(super) local_archive: Archive<M::Cost>,
    pub(super) tabu_list: TabuList,
}

impl<'m, M: Model> Worker<'m, M> {
    pub(super) fn new(model: &'m M, plain: bool) -> Result<Self> {
        Ok(Self {
            search: LocalSearch::new(model, Improvement::Best, plain)?,
            local_archive: Archive::empty(model.size(), model.objectives(), plain),
            tabu_list: TabuList::default(),
        })
    }

    /// Carries out the round's task with this index.
    pub(super) fn run(
        &mut self,
        round: &Round<'_, M>,
        index: usize,
        clock: &mut Clock<'_>,
    ) -> Report<M::Cost> {
        let (state, (method, task)) = (round.state, &round.tasks[index]);
        let mut context = TaskContext {
            model: self.search.evaluator().model,
            round,
            worker: self,
            random: Random::stream(state.seed, (state.rounds << 16).wrapping_add(index as u64 + 1)),
            budget: Budget::new(task.swaps, clock),
            report: Report::new(method.account(), state.archive.emptied()),
        };
        if context.budget.limit_reached().is_none() {
            method.run(task, &mut context);
            context.budget.clock.watch_front(|| !context.report.found.is_empty());
            context.budget.clock.owe(context.report.found.len() as f64 * round.seconds_per_find);
        }
        Report { effort: context.budget.effort, ..context.report }
    }
}
