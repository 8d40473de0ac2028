//! Carries out the improvement strategies: one neighbour at a time, or all at once where the
//! problem can. Both routes accept the same neighbours, and are charged the same effort.

use super::evaluator::MoveOf;
use super::{Clock, Evaluator, Improvement};
use crate::cost::{all_finite, scratch, sealed::Number};
use crate::model::{BATCH, Model, Moves, Neighbours, SCREENED};
use crate::pareto::{DominanceView, exclusive_share, weakly_dominates};
use crate::{Archive, Permutation};

/// What a look-up in the archive costs, in single neighbours: with two objectives, and with more.
const PROBES_PER_LOOK_UP: [f32; 2] = [6.0, 25.0];

/// Comparing a neighbour with up to this many others is quicker than looking it up in a tree.
const MOST_COMPARED: usize = 32;

/// Applies a strategy to one centre after another.
pub(crate) struct Explorer<'m, M: Model> {
    pub(crate) evaluator: Evaluator<'m, M>,
    pub(super) improvement: Improvement,
    /// A geometric mean of the neighbours tried before a stop. It chooses the route, not the
    /// result.
    pub(super) typical_stop: f32,
    /// A mean of the share of neighbours that are accepted. It too only chooses the route.
    density: f32,
    /// The neighbours that no known solution covers. They may cover one another.
    accepted: Neighbours<M::Cost, MoveOf<'m, M>>,
    ranks: Vec<u32>,
    child: Permutation,
}

impl<'m, M: Model> Explorer<'m, M> {
    pub(super) fn new(evaluator: Evaluator<'m, M>, improvement: Improvement) -> Self {
        let (accepted, ranks, child) = (Neighbours::new(), Vec::new(), Permutation::default());
        Self { evaluator, improvement, typical_stop: 1.0, density: 0.0, accepted, ranks, child }
    }

    /// Returns how many neighbours the strategy, as defined, evaluated.
    pub(super) fn explore(
        &mut self,
        known: &DominanceView<'_, M::Cost>,
        clock: &mut Clock<'_>,
    ) -> usize {
        self.accepted.moves.clear();
        self.accepted.costs.clear();
        let batch = self.evaluator.moves.batch();
        let break_even = batch.and_then(|batch| batch.can_filter().then(|| batch.break_even()));
        match (self.improvement, break_even) {
            (Improvement::Hypervolume, _) => self.explore_by_volume(known, clock),
            (_, None) => self.explore_one_by_one(known, clock),
            (Improvement::Best, Some(_)) => {
                self.shortlist(known, clock);
                self.evaluator.count()
            }
            (Improvement::First | Improvement::Neutral, Some(break_even)) => {
                // A shortlist also looks up the accepted neighbours that come after the stop.
                let probes_each = PROBES_PER_LOOK_UP[usize::from(known.own.objectives() > 2)];
                let wasted = probes_each * self.density * self.evaluator.count() as f32;
                let evaluated = self.explore_in_batches(break_even + wasted as usize, known, clock);
                // An early stop says little, so it is not allowed to claim a high share.
                let share = self.accepted.moves.len() as f32 / (evaluated + 32) as f32;
                self.density += (share - self.density) / 8.0;
                self.typical_stop = (self.typical_stop * (evaluated + 1) as f32).sqrt();
                evaluated
            }
        }
    }

    /// Offers the accepted neighbours, unvisited, in order of their costs. None can then evict
    /// an earlier one, so leaving out dominated ones, as a shortlist may, changes nothing.
    pub(super) fn offer_accepted(&mut self, archive: &mut Archive<M::Cost>, clock: &mut Clock<'_>) {
        let Self {
            evaluator,
            improvement,
            accepted: Neighbours { moves, costs: all_costs },
            ranks,
            child,
            ..
        } = self;
        let objectives = archive.objectives();
        let costs = |start: u32| &all_costs[start as usize..][..objectives];
        let by_all: &mut dyn FnMut(_, _) -> _ = &mut |a: (MoveOf<'m, M>, u32), b: (_, u32)| {
            let mut orders = costs(a.1).iter().zip(costs(b.1)).map(|(x, y)| x.compare(y));
            // Of equal neighbours the one that the strategy comes to first stays.
            orders.find(|order| order.is_ne()).unwrap_or_else(|| match evaluator.moves.batch() {
                _ if *improvement == Improvement::Best => a.0.cmp(&b.0),
                Some(batch) => {
                    batch.rank(&evaluator.order, &[a, b], ranks);
                    ranks[0].cmp(&ranks[1])
                }
                None => a.1.cmp(&b.1),
            })
        };
        // The first cost nearly always decides, so only it is compared inline.
        let first = |start: u32| &all_costs[start as usize];
        moves.sort_unstable_by(|&a, &b| first(a.1).compare(first(b.1)).then_with(|| by_all(a, b)));
        for (count, &(step, start)) in moves.iter().enumerate() {
            if count % 64 == 63 && !clock.running() {
                break;
            }
            // The archive did not cover it, so now only an earlier one of these can.
            let is_compared = objectives > 2 && count < MOST_COMPARED;
            if is_compared
                && moves[..count]
                    .iter()
                    .any(|&(_, other)| weakly_dominates(costs(other), costs(start)))
            {
                continue;
            }
            if let Some(entries) = archive.admit(costs(start), false, is_compared) {
                child.assign(evaluator.centre().solution.entries());
                evaluator.moves.apply(step, child);
                entries.copy_from_slice(child.entries());
            }
        }
    }

    /// The plain route, which the other must agree with.
    fn explore_one_by_one(
        &mut self,
        known: &DominanceView<'_, M::Cost>,
        clock: &mut Clock<'_>,
    ) -> usize {
        while let Some(step) = self.evaluator.next_move(clock) {
            if self.consider(step, known, clock) && self.improvement != Improvement::Best {
                break;
            }
            if self.accepted.moves.is_empty() {
                clock.watch_front(|| false);
            }
        }
        self.evaluator.tried()
    }

    /// Accepts a neighbour if it should, and says whether `first` or `neutral` stops there.
    #[inline]
    fn consider(
        &mut self,
        step: MoveOf<'m, M>,
        known: &DominanceView<'_, M::Cost>,
        clock: &Clock<'_>,
    ) -> bool {
        let costs = &mut scratch()[..known.own.objectives()];
        if self.evaluator.lower_bounds(step, costs, clock) && known.cover(costs) {
            return false;
        }
        if !self.is_candidate(step, costs, clock) {
            return false;
        }
        let centre = self.evaluator.centre().costs;
        if weakly_dominates(centre, costs) {
            return false;
        }
        if known.cover(costs) {
            return self.improvement == Improvement::First && weakly_dominates(costs, centre);
        }
        self.accepted.push(step, costs);
        self.stops_at(self.accepted.moves.len() - 1)
    }

    /// Evaluates a neighbour, and says whether it is lawful and its costs are finite.
    #[inline]
    fn is_candidate(
        &mut self,
        step: MoveOf<'m, M>,
        costs: &mut [M::Cost],
        clock: &Clock<'_>,
    ) -> bool {
        let violation = self.evaluator.evaluate(step, costs, clock);
        violation.is_some_and(|violation| violation.is_lawful()) && all_finite(costs)
    }

    /// Whether an accepted neighbour ends the exploration.
    #[inline]
    fn stops_at(&self, place: usize) -> bool {
        let centre = self.evaluator.centre().costs;
        let costs = &self.accepted.costs[self.accepted.moves[place].1 as usize..][..centre.len()];
        self.improvement == Improvement::Neutral || weakly_dominates(costs, centre)
    }

    fn explore_by_volume(
        &mut self,
        known: &DominanceView<'_, M::Cost>,
        clock: &mut Clock<'_>,
    ) -> usize {
        let carried_over = known.carried_over().map(|member| member.costs);
        let points: Vec<_> = known.own.costs().chain(carried_over).collect();
        let costs = &mut scratch()[..known.own.objectives()];
        while clock.running()
            && let Some(step) = self.evaluator.next_move(clock)
        {
            if self.is_candidate(step, costs, clock) && exclusive_share(costs, &points) > 0.0 {
                self.accepted.push(step, costs);
                break;
            }
        }
        self.evaluator.tried()
    }

    /// Follows the order while an early stop is likely. Then it takes a shortlist of the whole
    /// neighbourhood, and works out where in the order the strategy would have stopped.
    fn explore_in_batches(
        &mut self,
        break_even: usize,
        known: &DominanceView<'_, M::Cost>,
        clock: &mut Clock<'_>,
    ) -> usize {
        let count = self.evaluator.count();
        let in_order = match self.typical_stop < break_even as f32 {
            true => count.min(break_even.next_multiple_of(BATCH)),
            false => 0,
        };
        for first in (0..in_order).step_by(BATCH) {
            let Some(batch) = self.evaluator.moves.batch() else { break };
            let moves =
                &batch.moves_from(&self.evaluator.order, first)[..BATCH.min(in_order - first)];
            for (first, moves) in (first..).step_by(SCREENED).zip(moves.chunks(SCREENED)) {
                if let Some(place) = self.find_stop(moves, known, clock) {
                    return first + place + 1;
                }
            }
        }
        if in_order == count {
            return count;
        }
        self.shortlist(known, clock);
        self.cut_at_first_stop().unwrap_or(count)
    }

    /// The place among some moves at which the strategy, or the clock, stops.
    #[inline]
    fn find_stop(
        &mut self,
        moves: &[MoveOf<'m, M>],
        known: &DominanceView<'_, M::Cost>,
        clock: &mut Clock<'_>,
    ) -> Option<usize> {
        let mut next = self.evaluator.moves.batch()?.screen(moves, known, &mut self.accepted);
        while next.is_some() && !self.stops_at(self.accepted.moves.len() - 1) {
            next = self.evaluator.moves.batch()?.screen_on(known, &mut self.accepted);
        }
        next.or_else(|| (!clock.tick(1)).then_some(moves.len() - 1))
    }

    /// Drops the shortlisted neighbours that come after the first stop, and returns how many
    /// neighbours there are up to it. `None` if there is no stop.
    fn cut_at_first_stop(&mut self) -> Option<usize> {
        let listed = 0..self.accepted.moves.len();
        listed.clone().find(|&place| self.stops_at(place))?;
        let batch = self.evaluator.moves.batch()?;
        batch.rank(&self.evaluator.order, &self.accepted.moves, &mut self.ranks);
        let stop =
            listed.filter(|&place| self.stops_at(place)).map(|place| self.ranks[place]).min()?;
        let mut ranks = self.ranks.iter();
        self.accepted.moves.retain(|_| ranks.next().is_some_and(|&rank| rank <= stop));
        Some(stop as usize + 1)
    }

    /// Accepts all the neighbours that no known solution covers.
    fn shortlist(&mut self, known: &DominanceView<'_, M::Cost>, clock: &mut Clock<'_>) {
        let size = self.evaluator.centre().solution.len();
        let Some(batch) = self.evaluator.moves.batch() else { return };
        self.accepted.moves.clear();
        let undominated = self.improvement == Improvement::Best;
        batch.shortlist(known, undominated, &mut self.accepted, &mut |steps| clock.tick(steps));
        clock.tick(size / 16);
    }
}
