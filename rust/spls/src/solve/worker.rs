//! One thread's working memory, and what it hands to a method for one task.

use super::round::{Report, Round};
use super::tabu_search::TabuList;
use super::weighted_sum::weighted_gap;
use crate::model::{Model, rules_of};
use crate::search::{Budget, Clock, LocalSearch, Solution, repaired};
use crate::{Archive, Improvement, Permutation, Random, Result};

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

    /// For a repair. Hard rules may need one long repair rather than many short ones.
    pub(super) fn patience(&self) -> u64 {
        if self.round.state.archive.is_empty() { self.round.state.rounds + 1 } else { 1 }
    }

    /// Evaluates a start. That of a QAP is made lawful, or gives way to a member of the front.
    /// `None` if an evaluation fails, or the task is used up in looking for a lawful one.
    pub(super) fn begin(&mut self, mut start: Permutation) -> Option<Solution<M::Cost>> {
        let (model, archive, mut patience) =
            (self.model, &self.round.state.archive, self.patience());
        loop {
            let solution = repaired(model, start, patience, &mut self.random, &mut self.budget)?;
            if solution.violation.is_lawful() || rules_of(model).is_none() {
                return Some(solution);
            }
            self.budget.limit_reached().is_none().then_some(())?;
            patience += 1;
            start = match archive.is_empty() {
                true => model.start(&mut self.random),
                false => archive.draw(&mut self.random).permutation(),
            };
        }
    }

    /// The member of the front that is best for some weights.
    pub(super) fn best_member(&self, weights: &[f64]) -> Option<Permutation> {
        let best = self.round.state.archive.iter().reduce(|best, other| {
            if weighted_gap(weights, other.costs, best.costs) < 0.0 { other } else { best }
        });
        best.map(|member| member.permutation())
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
            context.budget.clock.watch_front(|| !context.report.found.is_empty());
        }
        Report { effort: context.budget.effort, ..context.report }
    }
}
