//! Robust tabu search (Taillard, 1991) on a weighted sum, which offers every step to the front.

use super::weights::weighted_gap;
use crate::cost::{scratch, sealed::Number};
use crate::problem::costs_of;
use crate::search::{Explorer, Meter};
use crate::{Archive, Cost, Member, Permutation, Problem, Random, Swap};

/// Where a walk leaves what the front does not cover.
pub(super) struct Finds<'a, C: Cost> {
    pub(super) known: &'a Archive<C>,
    pub(super) found: &'a mut Archive<C>,
    pub(super) most: usize,
}

impl<C: Cost> Finds<'_, C> {
    fn cover(&self, costs: &[C]) -> bool {
        self.known.covers(costs) || self.found.covers(costs)
    }

    #[inline]
    fn offer(&mut self, costs: &[C], permutation: &Permutation) {
        if !self.known.covers(costs) {
            self.found.offer(Member { costs, entries: permutation.entries(), visited: false });
        }
    }
}

/// When each facility may next return to each location.
#[derive(Default)]
pub(super) struct Memory {
    free_from: Vec<u32>,
}

pub(super) struct Walk<'a, 'p, P: Problem> {
    pub(super) problem: &'p P,
    pub(super) explorer: &'a mut Explorer<'p, P>,
    pub(super) memory: &'a mut Memory,
    pub(super) weights: &'a [f64],
    /// Costs that no step may go above, where whole neighbourhoods are evaluated at once.
    pub(super) ceiling: Option<&'a [f64]>,
    pub(super) finds: Finds<'a, P::Cost>,
}

impl<P: Problem> Walk<'_, '_, P> {
    /// Walks from `current` to the meter's limit, and returns the best solution on the way.
    pub(super) fn run(
        &mut self,
        mut current: Permutation,
        (least, most): (usize, usize),
        random: &mut Random,
        meter: &mut Meter<'_, '_>,
    ) -> (Permutation, Vec<P::Cost>) {
        let size = current.len();
        let mut costs = costs_of(self.problem, &current);
        self.finds.offer(&costs, &current);
        let mut best = (current.clone(), costs.clone());
        self.memory.free_from.clear();
        self.memory.free_from.resize(size * size, 0);
        if let Some(bulk) = self.explorer.evaluator.bulk() {
            bulk.aim(self.weights);
        }
        let mut above_best = 0.0;
        for step in 0.. {
            if meter.limit_reached().is_some() {
                break;
            }
            self.explorer.evaluator.centre(&current, &costs);
            let Some((swap, delta)) =
                self.choose(&current, &mut costs, step, above_best, random, meter)
            else {
                continue;
            };
            let (i, j) = swap.positions();
            for facility in [i, j] {
                self.memory.free_from[facility * size + current.at(facility)] =
                    step + 1 + random.between(least, most) as u32;
            }
            current.apply(swap);
            above_best = (above_best + delta).max(0.0);
            let is_best = weighted_gap(self.weights, &costs, &best.1) < 0.0;
            if is_best || self.finds.found.len() < self.finds.most {
                self.finds.offer(&costs, &current);
            }
            if is_best {
                best.0.assign(current.entries());
                best.1.copy_from_slice(&costs);
            }
        }
        best
    }

    /// The next step and its weighted delta. `costs` become those after it.
    fn choose(
        &mut self,
        current: &Permutation,
        costs: &mut [P::Cost],
        step: u32,
        above_best: f64,
        random: &mut Random,
        meter: &mut Meter<'_, '_>,
    ) -> Option<(Swap, f64)> {
        let (size, occupied) = (current.len(), self.problem.occupied());
        let free_from = &self.memory.free_from;
        let free = |facility: usize, location: usize| {
            facility < occupied && free_from[facility * size + location] <= step
        };
        let allowed = |swap: Swap, delta: f64| {
            let (i, j) = swap.positions();
            free(i, current.at(j)) || free(j, current.at(i)) || above_best + delta < 0.0
        };
        let (problem, ceiling) = (self.problem, self.ceiling);
        let explorer = &mut *self.explorer;
        meter.effort.explorations += 1;
        if let Some(bulk) = explorer.evaluator.bulk() {
            meter.effort.swaps += Swap::count(size) as u64;
            meter.clock.tick(bulk.break_even() / 8);
            let (swap, delta) = bulk.cheapest(&|swap, delta| {
                allowed(swap, delta)
                    && ceiling.is_none_or(|ceiling| {
                        let after = &mut scratch()[..costs.len()];
                        problem.costs_after(current, costs, swap, after);
                        is_under(after, ceiling)
                    })
            })?;
            explorer.evaluator.costs(swap, costs);
            return Some((swap, delta));
        }

        // Where each neighbour is dear, take the first that gains, and waste none of the others.
        explorer.sequence.shuffle(random);
        let mut chosen = None;
        let mut neighbour = current.clone();
        for swap in explorer.sequence.iter().take_while(|_| meter.clock.tick(1)) {
            let mut after = scratch();
            let its_costs = &mut after[..costs.len()];
            meter.effort.swaps += 1;
            if !(explorer.evaluator.lower_bounds(swap, its_costs) && self.finds.cover(its_costs)) {
                explorer.evaluator.costs(swap, its_costs);
                neighbour.apply(swap);
                self.finds.offer(its_costs, &neighbour);
                neighbour.apply(swap);
            }
            let delta = weighted_gap(self.weights, &after, costs);
            let finite = after.iter().all(|cost| cost.finite());
            if finite && chosen.is_none_or(|(_, least)| delta < least) && allowed(swap, delta) {
                chosen = Some((swap, delta));
                if delta < 0.0 {
                    break;
                }
            }
        }
        let (swap, _) = chosen.filter(|_| meter.clock.tick(1))?;
        let before = costs.to_vec();
        explorer.evaluator.costs(swap, costs);
        Some((swap, weighted_gap(self.weights, costs, &before)))
    }
}

pub(super) fn is_under<C: Cost>(costs: &[C], ceiling: &[f64]) -> bool {
    costs.iter().zip(ceiling).all(|(cost, &most)| cost.as_f64() <= most)
}
