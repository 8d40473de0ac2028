//! Carries out the improvement strategies, by whichever route is quickest.

use super::cipher::BATCH;
use super::{Clock, Improvement, Sequence};
use crate::cost::{scratch, sealed::Number};
use crate::pareto::{Rivals, exclusive_share, weakly_dominates};
use crate::problem::{Evaluator, Neighbours, SCREENED};
use crate::{Archive, Member, Permutation, Problem, Swap};

/// Applies strategies to one parent after another.
pub(crate) struct Explorer<'a, P: Problem> {
    pub(crate) evaluator: Evaluator<'a, P>,
    pub(crate) sequence: Sequence,
    pub(crate) improvement: Improvement,
    /// A running geometric mean of where the strategy has stopped. It steers speed alone.
    pub(super) typical_stop: f32,
    parent: Permutation,
    parent_costs: Vec<P::Cost>,
    /// The neighbours that the rivals do not cover. They may cover one another.
    accepted: Neighbours<P::Cost>,
    ranks: Vec<u32>,
}

impl<'a, P: Problem> Explorer<'a, P> {
    pub(super) fn new(problem: &'a P, improvement: Improvement, plain: bool) -> Self {
        Self {
            evaluator: Evaluator::new(problem, plain),
            sequence: Sequence::new(problem.size()),
            improvement,
            typical_stop: 1.0,
            parent: Permutation::default(),
            parent_costs: Vec::new(),
            accepted: Neighbours::default(),
            ranks: Vec::new(),
        }
    }

    #[inline]
    pub(super) fn set_parent(&mut self, costs: &[P::Cost], entries: &[u16]) {
        self.parent.assign(entries);
        costs.clone_into(&mut self.parent_costs);
        self.evaluator.centre(&self.parent, costs);
    }

    /// Returns how many neighbours the strategy, as defined, evaluated.
    pub(super) fn explore(&mut self, rivals: &Rivals<'_, P::Cost>, clock: &mut Clock<'_>) -> usize {
        self.accepted.swaps.clear();
        self.accepted.costs.clear();
        match self.improvement {
            Improvement::Best => self.explore_all(rivals, clock),
            Improvement::Hypervolume => self.explore_by_volume(rivals, clock),
            Improvement::First | Improvement::Neutral => {
                let evaluated = self.explore_in_order(rivals, clock);
                self.typical_stop = (self.typical_stop * (evaluated + 1) as f32).sqrt();
                evaluated
            }
        }
    }

    /// Offers the accepted neighbours, unvisited, in order of their costs. None can then evict
    /// an earlier one, so leaving out dominated ones, as a shortlist may, changes nothing.
    pub(super) fn deliver(&mut self, archive: &mut Archive<P::Cost>, clock: &mut Clock<'_>) {
        let Neighbours { swaps, costs } = &mut self.accepted;
        let costs = |start: u32| &costs[start as usize..][..self.parent_costs.len()];
        swaps.sort_unstable_by(|&(a, a_start), &(b, b_start)| {
            let mut orders = costs(a_start).iter().zip(costs(b_start)).map(|(x, y)| x.compare(y));
            orders.find(|order| order.is_ne()).unwrap_or_else(|| match self.improvement {
                Improvement::Best => a.cmp(&b),
                _ => self.sequence.compare(a, b),
            })
        });
        for (count, &(swap, start)) in swaps.iter().enumerate() {
            if count % 64 == 63 && !clock.running() {
                break;
            }
            let child =
                Member { costs: costs(start), entries: self.parent.entries(), visited: false };
            if let Some(entries) = archive.admit(child) {
                let (i, j) = swap.positions();
                entries.swap(i, j);
            }
        }
    }

    fn explore_all(&mut self, rivals: &Rivals<'_, P::Cost>, clock: &mut Clock<'_>) -> usize {
        let size = self.parent.len();
        if self.draw_up_shortlist(rivals, clock) {
            return Swap::count(size);
        }
        let running = Swap::all(size).take_while(|_| clock.tick(1));
        running.map(|swap| self.consider(swap, rivals)).count()
    }

    /// Walks the order while an early stop is likely, and then skips to the shortlist.
    fn explore_in_order(&mut self, rivals: &Rivals<'_, P::Cost>, clock: &mut Clock<'_>) -> usize {
        let count = Swap::count(self.parent.len());
        let walked = match self.evaluator.bulk().map(|bulk| bulk.break_even()) {
            Some(break_even) if self.typical_stop < break_even as f32 => {
                count.min(break_even.next_multiple_of(BATCH))
            }
            Some(_) => 0,
            None => count,
        };
        for first in (0..walked).step_by(BATCH) {
            let swaps = &self.sequence.batch(first)[..BATCH.min(walked - first)];
            for (first, swaps) in (first..).step_by(SCREENED).zip(swaps.chunks(SCREENED)) {
                if let Some(place) = self.find_stop(swaps, rivals, clock) {
                    return first + place + 1;
                }
            }
        }
        if walked == count || !self.draw_up_shortlist(rivals, clock) {
            return count;
        }
        let listed = 0..self.accepted.swaps.len();
        if !listed.clone().any(|place| self.stops_at(place)) {
            return count;
        }
        self.sequence.rank_all(self.accepted.swaps.iter().map(|&(swap, _)| swap), &mut self.ranks);
        let stops = listed.filter(|&place| self.stops_at(place)).map(|place| self.ranks[place]);
        let stop = stops.min().unwrap_or(0);
        let mut ranks = self.ranks.iter();
        self.accepted.swaps.retain(|_| ranks.next().is_some_and(|&rank| rank <= stop));
        stop as usize + 1
    }

    /// The place in a batch at which the strategy, or the clock, stops.
    #[inline]
    fn find_stop(
        &mut self,
        swaps: &[Swap],
        rivals: &Rivals<'_, P::Cost>,
        clock: &mut Clock<'_>,
    ) -> Option<usize> {
        let Some(bulk) = self.evaluator.bulk() else {
            return swaps.iter().position(|&swap| self.consider(swap, rivals) || !clock.tick(1));
        };
        let mut next = bulk.screen(swaps, rivals, &mut self.accepted);
        while next.is_some() && !self.stops_at(self.accepted.swaps.len() - 1) {
            next = self.evaluator.bulk()?.screen_on(swaps, rivals, &mut self.accepted);
        }
        next.or_else(|| (!clock.tick(1)).then_some(swaps.len() - 1))
    }

    /// Whether an accepted neighbour ends the exploration.
    #[inline]
    fn stops_at(&self, place: usize) -> bool {
        let costs = &self.accepted.costs[self.accepted.swaps[place].1 as usize..]
            [..self.parent_costs.len()];
        self.improvement == Improvement::Neutral || weakly_dominates(costs, &self.parent_costs)
    }

    /// The plain way to look at a neighbour. Says whether `first` or `neutral` would stop there.
    #[inline]
    fn consider(&mut self, swap: Swap, rivals: &Rivals<'_, P::Cost>) -> bool {
        let costs = &mut scratch()[..self.parent_costs.len()];
        if self.evaluator.lower_bounds(swap, costs) && rivals.cover(costs) {
            return false;
        }
        self.evaluator.costs(swap, costs);
        if weakly_dominates(&self.parent_costs, costs) || !costs.iter().all(|cost| cost.finite()) {
            return false;
        }
        if rivals.cover(costs) {
            return self.improvement == Improvement::First
                && weakly_dominates(costs, &self.parent_costs);
        }
        self.accepted.push(swap, costs);
        self.stops_at(self.accepted.swaps.len() - 1)
    }

    fn explore_by_volume(&mut self, rivals: &Rivals<'_, P::Cost>, clock: &mut Clock<'_>) -> usize {
        let carried_over = rivals.carried_over().map(|member| member.costs);
        let known: Vec<_> = rivals.own.costs().chain(carried_over).collect();
        let costs = &mut scratch()[..self.parent_costs.len()];
        let mut evaluated = 0;
        for swap in self.sequence.iter().take_while(|_| clock.running()) {
            self.evaluator.costs(swap, costs);
            evaluated += 1;
            if costs.iter().all(|cost| cost.finite()) && exclusive_share(costs, &known) > 0.0 {
                self.accepted.push(swap, costs);
                break;
            }
        }
        evaluated
    }

    /// Says whether the problem can.
    fn draw_up_shortlist(&mut self, rivals: &Rivals<'_, P::Cost>, clock: &mut Clock<'_>) -> bool {
        let Some(bulk) = self.evaluator.bulk() else { return false };
        self.accepted.swaps.clear();
        let undominated = self.improvement == Improvement::Best;
        bulk.shortlist(rivals, undominated, &mut self.accepted, &mut || clock.tick(8));
        clock.tick(self.parent.len() / 16);
        true
    }
}
