//! One thread's working memory, and what it hands to a method for one task.

use super::round::{Report, Round};
use super::tabu_search::TabuList;
use crate::model::Model;
use crate::search::{Budget, Clock, LocalSearch};
use crate::{Archive, Improvement, Random, Result};

pub(super) struct Worker<'m, M: Model> {
    pub(super) search: LocalSearch<'m, M>,
    pub(super) local_archive: Archive<M::Cost>,
    pub(super) tabu_list: TabuList,
}

pub(super) struct TaskContext<'a, 'm, 'c, 'o, M: Model> {
    pub(super) model: &'m M,
    pub(super) round: &'a Round<'a, M>,
    pub(super) worker: &'a mut Worker<'m, M>,
    pub(super) random: Random,
    pub(super) budget: Budget<'c, 'o>,
    pub(super) report: Report<M::Cost>,
}

impl<M: Model> TaskContext<'_, '_, '_, '_, M> {
    /// Weights for a tabu search. In the first round, `turn` chooses among the opening ones.
    pub(super) fn draw_weights(&mut self, turn: Option<usize>) -> Vec<f64> {
        match self.round.state.rounds {
            0 => self.round.weights.opening(turn, &mut self.random),
            _ => self.round.weights.draw(&mut self.random),
        }
    }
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
            report: Report::new(state.archive.emptied()),
        };
        if context.budget.limit_reached().is_none() {
            method.run(task, &mut context);
        }
        Report { effort: context.budget.effort, ..context.report }
    }
}
