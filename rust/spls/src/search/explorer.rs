//! Carries out the improvement strategies, by whichever route is quickest.

use super::cipher::BATCH;
use super::{Clock, Improvement, Sequence};
use crate::cost::{scratch, sealed::Number};
use crate::pareto::Rivals;
use crate::pareto::{exclusive_share, weakly_dominates};
use crate::problem::Evaluator;
use crate::{Archive, Member, Permutation, Problem, Swap};

/// Applies strategies to one parent after another.
pub(crate) struct Explorer<'a, P: Problem> {
    pub(crate) evaluator: Evaluator<'a, P>,
    pub(crate) sequence: Sequence,
    parent: Permutation,
    parent_costs: Vec<P::Cost>,
    /// The accepted neighbours. Their entries are just the two swapped positions.
    kept: Archive<P::Cost>,
    shortlist: Vec<Swap>,
    ranked: Vec<(u32, Swap)>,
    /// A running mean of where the strategy has stopped of late. It steers speed alone.
    typical_stop: usize,
}

impl<'a, P: Problem> Explorer<'a, P> {
    pub(super) fn new(problem: &'a P, plain: bool) -> Self {
        Self {
            evaluator: Evaluator::new(problem, plain),
            sequence: Sequence::new(problem.size()),
            parent: Permutation::default(),
            parent_costs: Vec::new(),
            kept: Archive::empty(2, problem.objectives(), plain),
            shortlist: Vec::new(),
            ranked: Vec::new(),
            typical_stop: 0,
        }
    }

    #[inline]
    pub(super) fn set_parent(&mut self, costs: &[P::Cost], entries: &[u16]) {
        self.parent.assign(entries);
        costs.clone_into(&mut self.parent_costs);
        self.evaluator.centre(&self.parent, costs);
    }

    /// Returns how many neighbours the strategy, as defined, evaluated.
    pub(super) fn explore(
        &mut self,
        improvement: Improvement,
        rivals: &Rivals<'_, P::Cost>,
        clock: &mut Clock<'_>,
    ) -> usize {
        self.kept.clear();
        match improvement {
            Improvement::Best => self.explore_all(rivals, clock),
            Improvement::First => self.explore_in_order(false, rivals, clock),
            Improvement::Neutral => self.explore_in_order(true, rivals, clock),
            Improvement::Hypervolume => self.explore_by_volume(rivals, clock),
        }
    }

    /// Adds the accepted neighbours, unvisited, in an order that no shortcut can change.
    pub(super) fn deliver(&mut self, archive: &mut Archive<P::Cost>) {
        self.ranked.clear();
        self.ranked.extend(self.kept.iter().enumerate().map(|(place, kept)| {
            (place as u32, Swap::new(kept.entries[0].into(), kept.entries[1].into()))
        }));
        self.ranked.sort_unstable_by_key(|&(_, swap)| swap);
        for &(place, swap) in &self.ranked {
            let costs = self.kept.member(place as usize).costs;
            let (i, j) = swap.positions();
            archive
                .admit(Member { costs, entries: self.parent.entries(), visited: false })
                .swap(i, j);
        }
    }

    fn explore_all(&mut self, rivals: &Rivals<'_, P::Cost>, clock: &mut Clock<'_>) -> usize {
        let size = self.parent.len();
        if self.draw_up_shortlist(rivals, true, clock) {
            self.shortlist.sort_unstable();
            for place in 0..self.shortlist.len() {
                self.consider(self.shortlist[place], rivals);
            }
            return Swap::count(size);
        }
        let running = Swap::all(size).take_while(|_| clock.tick(1));
        running.map(|swap| self.screen_and_consider(swap, rivals)).count()
    }

    /// Walks the order while an early stop is likely, and then skips to the shortlisted swaps.
    fn explore_in_order(
        &mut self,
        stop_at_any: bool,
        rivals: &Rivals<'_, P::Cost>,
        clock: &mut Clock<'_>,
    ) -> usize {
        let count = Swap::count(self.parent.len());
        let stops =
            |verdict| verdict == Verdict::Dominates || stop_at_any && verdict == Verdict::Kept;
        let walked = match self.evaluator.bulk().map(|bulk| bulk.break_even()) {
            Some(break_even) if self.typical_stop < break_even => count.min(break_even),
            Some(_) => 0,
            None => count,
        };
        for first in (0..walked).step_by(BATCH) {
            let swaps = &self.sequence.batch(first)[..BATCH.min(walked - first)];
            if let Some(bulk) = self.evaluator.bulk() {
                let mut next = bulk.screen(swaps, rivals);
                while let Some(place) = next {
                    if stops(self.consider(swaps[place], rivals)) {
                        return self.note_stop(first + place + 1);
                    }
                    next = self.evaluator.bulk().and_then(|bulk| bulk.screen_on(rivals));
                }
                continue;
            }
            for (rank, &swap) in (first..).zip(swaps) {
                if !clock.tick(1) {
                    return rank;
                }
                if stops(self.screen_and_consider(swap, rivals)) {
                    return rank + 1;
                }
            }
        }
        if walked < count && self.draw_up_shortlist(rivals, false, clock) {
            self.ranked.clear();
            self.sequence.rank_all(&self.shortlist, &mut self.ranked);
            self.ranked.retain(|&(rank, _)| rank as usize >= walked);
            self.ranked.sort_unstable_by_key(|&(rank, _)| rank);
            for place in 0..self.ranked.len() {
                let (rank, swap) = self.ranked[place];
                if stops(self.consider(swap, rivals)) {
                    return self.note_stop(rank as usize + 1);
                }
            }
        }
        self.note_stop(count)
    }

    fn explore_by_volume(&mut self, rivals: &Rivals<'_, P::Cost>, clock: &mut Clock<'_>) -> usize {
        let known: Vec<_> =
            rivals.own.costs().chain(rivals.carried_over().map(|m| m.costs)).collect();
        let costs = &mut scratch()[..self.parent_costs.len()];
        let mut evaluated = 0;
        let found = self.sequence.iter().take_while(|_| clock.running()).find(|&swap| {
            self.evaluator.costs(swap, costs);
            evaluated += 1;
            costs.iter().all(|cost| cost.finite()) && exclusive_share(costs, &known) > 0.0
        });
        if let Some(swap) = found {
            self.keep(swap, costs);
        }
        evaluated
    }

    /// Says whether the problem can.
    fn draw_up_shortlist(
        &mut self,
        rivals: &Rivals<'_, P::Cost>,
        undominated: bool,
        clock: &mut Clock<'_>,
    ) -> bool {
        let Some(bulk) = self.evaluator.bulk() else { return false };
        self.shortlist.clear();
        bulk.shortlist(rivals, undominated, &mut self.shortlist);
        clock.tick(bulk.break_even() / 4);
        true
    }

    #[inline]
    fn screen_and_consider(&mut self, swap: Swap, rivals: &Rivals<'_, P::Cost>) -> Verdict {
        let bounds = &mut scratch()[..self.parent_costs.len()];
        match self.evaluator.lower_bounds(swap, bounds) && rivals.cover(bounds) {
            true => Verdict::Rejected,
            false => self.consider(swap, rivals),
        }
    }

    #[inline]
    fn consider(&mut self, swap: Swap, rivals: &Rivals<'_, P::Cost>) -> Verdict {
        let costs = &mut scratch()[..self.parent_costs.len()];
        self.evaluator.costs(swap, costs);
        if weakly_dominates(&self.parent_costs, costs) {
            return Verdict::Rejected;
        }
        let kept = !rivals.cover(costs) && self.keep(swap, costs);
        match kept {
            _ if weakly_dominates(costs, &self.parent_costs) => Verdict::Dominates,
            true => Verdict::Kept,
            false => Verdict::Rejected,
        }
    }

    fn keep(&mut self, swap: Swap, costs: &[P::Cost]) -> bool {
        let (i, j) = swap.positions();
        self.kept.offer(Member { costs, entries: &[i as u16, j as u16], visited: false })
    }

    fn note_stop(&mut self, evaluated: usize) -> usize {
        self.typical_stop = (2 * self.typical_stop + evaluated) / 3;
        evaluated
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Verdict {
    Rejected,
    Kept,
    /// The neighbour dominates its parent.
    Dominates,
}
