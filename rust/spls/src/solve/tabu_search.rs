//! Robust tabu search (Taillard, 1991) on a weighted sum, which three of the methods run.
//!
//! Each step is offered to the front until the task has many finds, and after that each new best.

use super::task_context::TaskContext;
use super::weighted_sum::{is_better, weighted_gap};
use super::worker::Worker;
use crate::cost::{all_finite, scratch};
use crate::model::{Attribute, Model, Moves, Violation};
use crate::search::{Budget, Evaluator, MoveOf, Solution};
use crate::{Archive, Cost, Member, Permutation, Random};

/// The step from which each attribute may be added again.
#[derive(Default)]
pub(super) struct TabuList {
    free_from: Vec<u32>,
    size: usize,
}

impl TabuList {
    /// An attribute at a position from `occupied` on always counts as tabu, so only the move's
    /// other attribute can allow it.
    fn reset(&mut self, size: usize, occupied: usize) {
        self.size = size;
        self.free_from.clear();
        self.free_from.resize(occupied * size, 0);
    }

    #[inline]
    fn is_free(&self, (a, b): Attribute, step: u32) -> bool {
        self.free_from.get(a * self.size + b).is_some_and(|&from| from <= step)
    }

    #[inline]
    fn forbid(&mut self, (a, b): Attribute, until: u32) {
        if let Some(from) = self.free_from.get_mut(a * self.size + b) {
            *from = until;
        }
    }
}

/// Where a search leaves what the front does not cover.
struct Finds<'a, C: Cost> {
    known: &'a Archive<C>,
    found: &'a mut Archive<C>,
}

impl<C: Cost> Finds<'_, C> {
    fn cover(&self, costs: &[C]) -> bool {
        self.known.covers(costs) || self.found.covers(costs)
    }

    #[inline]
    fn offer(&mut self, solution: &Solution<C>) {
        if !self.known.covers(&solution.costs) {
            solution.offer_to(self.found, false);
        }
    }
}

struct TabuSearch<'a, 'm, M: Model> {
    evaluator: &'a mut Evaluator<'m, M>,
    tabu_list: &'a mut TabuList,
    weights: &'a [f64],
    finds: Finds<'a, M::Cost>,
    current: Solution<M::Cost>,
    step: u32,
    /// How far the weighted sum is above the best so far. A tabu move that beats it is allowed.
    above_best: f64,
}

impl<M: Model> TaskContext<'_, '_, '_, '_, M> {
    /// Spends the rest of the task on one tabu search, and returns the best solution on its way.
    ///
    /// No step goes above `ceiling` if the model has a `BatchNeighbourhood`. Others ignore it.
    pub(super) fn tabu_search(
        &mut self,
        start: Permutation,
        weights: &[f64],
        ceiling: Option<&[f64]>,
    ) -> Option<Solution<M::Cost>> {
        self.budget.effort.restarts += 1;
        let mut best = self.begin(start)?;
        let Self { model, round, worker: Worker { search, tabu_list, .. }, random, budget, report } =
            self;
        tabu_list.reset(model.size(), model.occupied());
        let finds = Finds { known: &round.state.archive, found: &mut report.found };
        let (evaluator, current) = (search.evaluator(), best.clone());
        let mut tabu =
            TabuSearch { evaluator, tabu_list, weights, finds, current, step: 0, above_best: 0.0 };
        tabu.finds.offer(&best);
        if let Some(batch) = tabu.evaluator.moves.batch() {
            batch.set_weights(weights);
        }
        while budget.limit_reached().is_none() {
            if tabu.take_step(ceiling, round.params.tenure, random, budget) {
                let is_best = is_better(weights, &tabu.current, &best);
                if is_best || tabu.finds.found.len() < round.most_finds {
                    tabu.finds.offer(&tabu.current);
                }
                if is_best {
                    best.permutation.assign(tabu.current.permutation.entries());
                    best.costs.copy_from_slice(&tabu.current.costs);
                    best.violation = tabu.current.violation;
                }
            }
            budget.clock.watch_front(|| tabu.finds.found.take_news());
            tabu.step += 1;
        }
        best.note_if_unlawful(budget.clock);
        self.offer(&best, weights);
        Some(best)
    }
}

impl<'m, M: Model> TabuSearch<'_, 'm, M> {
    /// Moves to the best neighbour that is allowed, and says whether there was one.
    #[inline]
    fn take_step(
        &mut self,
        ceiling: Option<&[f64]>,
        (least, most): (usize, usize),
        random: &mut Random,
        budget: &mut Budget<'_, '_>,
    ) -> bool {
        self.evaluator.centre_on(&self.current);
        budget.effort.explorations += 1;
        let chosen = match self.evaluator.moves.batch() {
            Some(_) => self.best_of_batch(ceiling, budget),
            None => self.first_improvement(random, budget),
        };
        let Some((step, delta)) = chosen else { return false };
        let moves = &self.evaluator.moves;
        for attribute in moves.attributes(&self.current.permutation, step).removed {
            self.tabu_list.forbid(attribute, self.step + 1 + random.between(least, most) as u32);
        }
        moves.apply(step, &mut self.current.permutation);
        self.above_best = (self.above_best + delta).max(0.0);
        true
    }

    /// The move and its weighted delta. The current costs become those after it.
    #[inline]
    fn best_of_batch(
        &mut self,
        ceiling: Option<&[f64]>,
        budget: &mut Budget<'_, '_>,
    ) -> Option<(MoveOf<'m, M>, f64)> {
        budget.effort.swaps += self.evaluator.count() as u64;
        let batch = self.evaluator.moves.batch()?;
        budget.clock.tick(batch.break_even() / 8);
        let allowed = allowed(self.tabu_list, self.step, self.above_best);
        let go_on = &mut |steps| budget.clock.tick(steps);
        batch.best_move(&allowed, ceiling, &mut self.current.costs, go_on)
    }

    /// For models without a batch: the first allowed move that improves, or else the best allowed
    /// one. A lower violation counts before any costs. All that it evaluates is offered to the
    /// front.
    fn first_improvement(
        &mut self,
        random: &mut Random,
        budget: &mut Budget<'_, '_>,
    ) -> Option<(MoveOf<'m, M>, f64)> {
        self.evaluator.shuffle(random);
        let (costs, mut chosen) = (&mut scratch()[..self.weights.len()], None);
        while let Some(step) = self.evaluator.next_move(budget.clock)
            && let Some(violation) = self.estimate(step, costs, budget)
        {
            budget.clock.watch_front(|| self.finds.found.take_news());
            let score = (violation, weighted_gap(self.weights, costs, &self.current.costs));
            if !all_finite(costs) || chosen.is_some_and(|(_, least)| !score.lt(&least)) {
                continue;
            }
            let added = self.evaluator.moves.attributes(&self.current.permutation, step).added;
            if allowed(self.tabu_list, self.step, self.above_best)(added, score.1) {
                chosen = Some((step, score));
                if score < (self.current.violation, 0.0) {
                    break;
                }
            }
        }
        budget.effort.swaps += self.evaluator.tried().max(1) as u64;
        let (step, _) = chosen.filter(|_| budget.clock.tick(1))?;
        self.current.violation = self.evaluator.evaluate(step, costs, budget.clock)?;
        let delta = weighted_gap(self.weights, costs, &self.current.costs);
        self.current.costs.copy_from_slice(costs);
        Some((step, delta))
    }

    /// Writes a neighbour's costs and offers it to the front. Lower bounds will do in their place
    /// if the front covers them, and the search has no violation to work down.
    #[inline]
    fn estimate(
        &mut self,
        step: MoveOf<'m, M>,
        costs: &mut [M::Cost],
        budget: &Budget<'_, '_>,
    ) -> Option<Violation> {
        let Self { evaluator, finds, current, .. } = self;
        if current.violation.is_lawful()
            && evaluator.lower_bounds(step, costs, budget.clock)
            && finds.cover(costs)
        {
            return Some(Violation::NONE);
        }
        let violation = evaluator.evaluate(step, costs, budget.clock)?;
        if violation.is_lawful() && !finds.cover(costs) {
            let neighbour = evaluator.neighbour(step);
            finds.found.offer(Member { costs, entries: neighbour.entries(), visited: false });
        }
        Some(violation)
    }
}

/// Whether a move that adds these attributes, with this weighted delta, is not tabu or aspires.
#[inline]
fn allowed(list: &TabuList, step: u32, above_best: f64) -> impl Fn([Attribute; 2], f64) -> bool {
    move |[a, b], delta| list.is_free(a, step) || list.is_free(b, step) || above_best + delta < 0.0
}
