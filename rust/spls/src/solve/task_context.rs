//! What a method is handed for one task, and the steps that several methods share.

use super::round::{Report, Round, Task};
use super::weighted_sum::weighted_gap;
use super::worker::Worker;
use crate::assignment::{Arrangement, DenseCosts};
use crate::model::{Model, rules_of};
use crate::search::{Budget, Solution, repaired};
use crate::{Archive, Cost, Member, Permutation, Random};

pub(super) struct TaskContext<'a, 'm, 'c, 'o, M: Model> {
    pub(super) model: &'m M,
    pub(super) round: &'a Round<'a, M>,
    pub(super) worker: &'a mut Worker<'m, M>,
    pub(super) random: Random,
    pub(super) budget: Budget<'c, 'o>,
    pub(super) report: Report<M::Cost>,
}

impl<'m, M: Model> TaskContext<'_, 'm, '_, '_, M> {
    /// Weights for a tabu search. A `turn` chooses among the opening ones.
    pub(super) fn draw_weights(&mut self, turn: Option<usize>) -> Vec<f64> {
        match turn.is_some() || self.round.state.rounds == 0 {
            true => self.round.weights.opening(turn, &mut self.random),
            false => self.round.weights.draw(&mut self.random),
        }
    }

    /// The same for the long tasks of a large problem, which are too few to meet the ends of the
    /// front by chance.
    pub(super) fn draw_weights_or_end(&mut self, turn: usize) -> Vec<f64> {
        let (objectives, is_first) = (self.model.objectives(), self.round.state.rounds == 0);
        match (is_first, turn) {
            (true, turn) if turn < objectives => self.round.weights.end(turn),
            (true, _) => self.round.weights.opening(Some(0), &mut self.random),
            _ if self.random.chance(0.5) => self.round.weights.end(self.random.below(objectives)),
            _ => self.draw_weights(None),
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

    pub(super) fn perturbed(&mut self, mut solution: Permutation) -> Permutation {
        let size = solution.len();
        let [least, most] =
            <[_; 2]>::from(self.round.params.strength).map(|share| (share * size as f64) as usize);
        let strength = self.random.between(least, most).max(1).min(size.saturating_sub(1));
        self.model.perturb(&mut solution, strength, &mut self.random);
        self.budget.effort.swaps += strength as u64;
        solution
    }

    /// The member of the front that is best for some weights.
    pub(super) fn best_member(&self, weights: &[f64]) -> Option<Permutation> {
        best_of(&self.round.state.archive, weights).map(|member| member.permutation())
    }

    /// Offers the front a solution that was sought under these weights, and notes its gain.
    pub(super) fn offer(&mut self, solution: &Solution<M::Cost>, weights: &[f64]) {
        let archive = &self.round.state.archive;
        if solution.violation.is_lawful() && !archive.covers(&solution.costs) {
            solution.offer_to(&mut self.report.found, false);
            let gap = best_of(archive, weights)
                .map(|best| weighted_gap(weights, best.costs, &solution.costs));
            self.report.gain =
                self.report.gain.max(gap.unwrap_or(0.0) / self.round.weights.unit(weights));
        }
    }

    /// A weighted sum in full. This and the next are slow in a large problem, and so read the clock.
    pub(super) fn dense_costs(&mut self, weights: &[f64]) -> Option<DenseCosts> {
        self.model.assignment()?.dense_costs(weights).filter(|_| self.budget.clock.running())
    }

    pub(super) fn arrange(
        &mut self,
        costs: &DenseCosts,
        start: &Permutation,
    ) -> Option<Arrangement<'m>> {
        let arrangement = Arrangement::new(costs, rules_of(self.model), start);
        self.budget.clock.running().then_some(arrangement)
    }

    /// Evaluates and offers what a search on rounded numbers has ended with.
    pub(super) fn conclude(
        &mut self,
        found: Permutation,
        weights: &[f64],
    ) -> Option<Solution<M::Cost>> {
        self.budget.effort.restarts += 1;
        Solution::evaluate(self.model, found, self.budget.clock)
            .inspect(|found| self.offer(found, weights))
    }

    /// Charges the whole of a task whose work is not counted swap by swap.
    pub(super) fn spend(&mut self, task: &Task) {
        self.budget.effort.swaps = self.budget.effort.swaps.max(task.swaps);
    }
}

fn best_of<'a, C: Cost>(archive: &'a Archive<C>, weights: &[f64]) -> Option<Member<'a, C>> {
    archive.iter().reduce(|best, other| {
        if weighted_gap(weights, other.costs, best.costs) < 0.0 { other } else { best }
    })
}
