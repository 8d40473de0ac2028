//! The QAP's neighbourhood: the tables filter, and the problem's own numbers give exact costs.

use std::cell::Cell;

use super::filter::DominanceFilter;
use super::kernels::Tables;
use super::quantise::Quantised;
use crate::cost::{is_under, scratch};
use crate::lanes::{Kernel, Lanes};
use crate::model::{Attribute, BATCH, BatchNeighbourhood, GoOn, MoveOrder, Neighbours};
use crate::model::{SearchParams, SwapIndex};
use crate::pareto::DominanceView;
use crate::qap::tuning;
use crate::{Cost, MAX_OBJECTIVES, Neighbourhood, Permutation, Qap, Random, Swap};

/// Which of the uncovered neighbours a search needs.
#[derive(Clone, Copy, PartialEq)]
enum Wanted {
    /// The next one of those that were screened.
    Next,
    All,
    /// Those that another neighbour dominates may be left out, so survivors become blockers too.
    Undominated,
}

pub(in crate::qap) struct VectorNeighbourhood<'a, C: Cost> {
    qap: &'a Qap<C>,
    pub(super) tables: Tables<'a>,
    index: SwapIndex,
    /// The centre's costs, and its layout once that has been asked for.
    costs: Vec<C>,
    layout: Vec<u16>,
    is_grid_prepared: bool,
}

impl<'a, C: Cost> VectorNeighbourhood<'a, C> {
    pub(in crate::qap) fn new(qap: &'a Qap<C>, problem: &'a Quantised) -> Self {
        let (tables, index) =
            (Tables::new(problem, qap.rules.as_ref()), SwapIndex::new(problem.layers.size));
        Self { qap, tables, index, costs: Vec::new(), layout: Vec::new(), is_grid_prepared: false }
    }

    #[inline]
    fn find_layout(&mut self) {
        if self.layout.is_empty() {
            self.layout
                .extend_from_slice(&self.qap.placement.layout(self.tables.centre.as_flattened()));
        }
    }

    /// On the problem's own numbers, which needs no tables to follow the centre.
    fn evaluate(&mut self, swap: Swap, costs: &mut [C]) {
        self.find_layout();
        let (qap, centre) = (self.qap, (self.tables.centre.as_flattened(), &self.layout[..]));
        self.tables.instructions.run(Evaluate { qap, centre, before: &self.costs, swap, costs });
    }

    /// Writes a neighbour's costs from its exact deltas.
    #[inline]
    fn add_deltas(&self, deltas: &[i32], costs: &mut [C]) {
        let scales = self.tables.problem.layers.scales.iter().zip(deltas);
        for ((cost, &centre), (scale, &delta)) in costs.iter_mut().zip(&self.costs).zip(scales) {
            *cost = scale.cost_after(centre, delta);
        }
    }

    #[inline]
    fn prepare_grid(&mut self, known: &DominanceView<'_, C>) {
        if !std::mem::replace(&mut self.is_grid_prepared, true) {
            self.tables.filter.grid.prepare(&self.costs, known, &self.tables.problem.layers.scales);
        }
    }

    /// Adds to `found` the candidates that no known solution covers. Returns the lane of the
    /// first, if it is to stop there.
    #[inline(never)]
    fn filter(
        &mut self,
        known: &DominanceView<'_, C>,
        wanted: Wanted,
        found: &mut Neighbours<C, Swap>,
        go_on: GoOn<'_>,
    ) -> Option<usize> {
        match self.costs.len() {
            2 => self.filter_in(2, known, wanted, found, go_on),
            count => self.filter_in(count, known, wanted, found, go_on),
        }
    }

    #[inline(always)]
    fn filter_in(
        &mut self,
        count: usize,
        known: &DominanceView<'_, C>,
        wanted: Wanted,
        found: &mut Neighbours<C, Swap>,
        go_on: GoOn<'_>,
    ) -> Option<usize> {
        let (problem, mut looked_up) = (self.tables.problem, 0);
        let (scales, is_refined) = (&problem.layers.scales[..count], problem.remainders.is_some());
        let (costs, bounds) = (&mut scratch()[..count], &mut [0; MAX_OBJECTIVES][..count]);
        while let Some(lane) = self.tables.next_candidate() {
            looked_up += 1;
            if looked_up % 16 == 0 && !go_on(8) {
                break;
            }
            let (DominanceFilter { candidates, block, .. }, centre) =
                (&self.tables.filter, &self.costs[..count]);
            let swap = candidates.swap_at(*block, lane);
            // An unlawful neighbour must never become a blocker: it would hide lawful ones.
            if !is_lawful(self.qap, self.tables.centre.as_flattened(), swap) {
                continue;
            }
            for (k, column) in candidates.bounds[..count].iter().enumerate() {
                bounds[k] = column[*block].0[lane];
                costs[k] = match is_refined {
                    true => centre[k].plus(self.tables.change(lane, k)),
                    false => scales[k].cost_after(centre[k], bounds[k]),
                };
            }
            if let Some(cover) = known.dominator(costs) {
                (0..count)
                    .for_each(|k| bounds[k] = scales[k].delta_past(cover[k].above(centre[k])));
                self.tables.filter.add_blocker(bounds);
                self.tables.filter.grid.misses += 1;
                continue;
            }
            if wanted == Wanted::Undominated {
                for (bound, scale) in bounds.iter_mut().zip(scales) {
                    *bound += 1 + if is_refined { 0 } else { scale.most_lowered };
                }
                self.tables.filter.add_blocker(bounds);
            }
            if !problem.is_probed_exactly() {
                self.evaluate(swap, costs);
                if known.cover(costs) {
                    continue;
                }
            }
            found.push(swap, costs);
            if wanted == Wanted::Next {
                return Some(lane);
            }
        }
        None
    }
}

impl<C: Cost> Neighbourhood<C> for VectorNeighbourhood<'_, C> {
    fn centre(&mut self, permutation: &Permutation, costs: &[C]) {
        self.tables.set_centre(permutation.entries());
        costs.clone_into(&mut self.costs);
        self.layout.clear();
        self.is_grid_prepared = false;
    }

    fn costs(&mut self, swap: Swap, costs: &mut [C]) {
        if self.tables.problem.is_probed_exactly() {
            self.tables.probe(swap);
            return (0..costs.len())
                .for_each(|k| costs[k] = self.costs[k].plus(self.tables.change(0, k)));
        }
        self.evaluate(swap, costs);
    }

    fn batch(&mut self) -> Option<&mut dyn BatchNeighbourhood<C, Swap>> {
        Some(self)
    }
}

impl<C: Cost> BatchNeighbourhood<C, Swap> for VectorNeighbourhood<'_, C> {
    #[inline]
    fn can_filter(&mut self) -> bool {
        let Some(penalties) = &self.qap.penalties else { return true };
        self.find_layout();
        !penalties.are_paid(self.tables.centre.as_flattened(), &self.layout)
    }

    fn forget_known(&mut self) {
        self.tables.filter.grid.forget();
    }

    fn break_even(&self) -> usize {
        self.tables.problem.layers.size + 48
    }

    fn moves_from(&self, order: &MoveOrder, first: usize) -> [Swap; BATCH] {
        self.index.swaps_from(order, first)
    }

    fn rank(&self, order: &MoveOrder, swaps: &[(Swap, u32)], ranks: &mut Vec<u32>) {
        self.index.rank(order, swaps, ranks);
    }

    fn random_move(&self, random: &mut Random) -> Swap {
        let size = self.tables.problem.layers.size;
        Swap::random(size, size, random)
    }

    fn screen(
        &mut self,
        swaps: &[Swap],
        known: &DominanceView<'_, C>,
        found: &mut Neighbours<C, Swap>,
    ) -> Option<usize> {
        self.prepare_grid(known);
        self.tables.screen(swaps);
        (self.tables.filter.alive != 0).then(|| self.screen_on(known, found))?
    }

    fn screen_on(
        &mut self,
        known: &DominanceView<'_, C>,
        found: &mut Neighbours<C, Swap>,
    ) -> Option<usize> {
        self.filter(known, Wanted::Next, found, &mut |_| true)
    }

    fn shortlist(
        &mut self,
        known: &DominanceView<'_, C>,
        undominated: bool,
        found: &mut Neighbours<C, Swap>,
        go_on: GoOn<'_>,
    ) {
        // A neighbour may pay a penalty that the table understates, and then it dominates no other.
        let wanted = if undominated && self.qap.penalties.is_none() {
            Wanted::Undominated
        } else {
            Wanted::All
        };
        self.prepare_grid(known);
        self.tables.cache.expect(known.own.unvisited());
        let mut next_tile = self.tables.update(go_on).then_some(0);
        while let Some(done) = next_tile {
            next_tile = self.tables.pack(done);
            self.filter(known, wanted, found, go_on);
            next_tile = next_tile.filter(|_| go_on(0));
        }
        self.tables.cache.leave_hints(&found.moves);
    }

    fn set_weights(&mut self, weights: &[f64]) {
        self.tables.set_weights(weights);
    }

    fn best_move(
        &mut self,
        allowed: &dyn Fn([Attribute; 2], f64) -> bool,
        ceiling: Option<&[f64]>,
        costs: &mut [C],
        go_on: GoOn<'_>,
    ) -> Option<(Swap, f64)> {
        let qap = self.qap;
        // Bars rule out nearly all unlawful swaps, but not those of two linked facilities.
        let is_open = |centre: &[u16], swap, delta| {
            allowed(added(centre, swap), delta) && is_lawful(qap, centre, swap)
        };
        let Some(ceiling) = ceiling else {
            let best = match qap.rules {
                Some(_) => self.tables.best_move(&is_open, go_on)?,
                None => self
                    .tables
                    .best_move(&|centre, swap, delta| allowed(added(centre, swap), delta), go_on)?,
            };
            match self.tables.problem.exact {
                true => self.add_deltas(&self.tables.best_deltas, costs),
                false => self.evaluate(best.0, costs),
            }
            return Some(best);
        };
        self.find_layout();
        // Only a swap that would be the best so far is asked about, so the last to pass is the
        // best.
        let last_to_pass = Cell::new(scratch());
        let best = self.tables.best_move(
            &|centre, swap, delta| {
                is_open(centre, swap, delta) && {
                    let mut after = scratch();
                    self.qap.costs_after_in(
                        (centre, &self.layout),
                        &self.costs,
                        swap,
                        &mut after[..costs.len()],
                    );
                    is_under(&after, ceiling).then(|| last_to_pass.set(after)).is_some()
                }
            },
            go_on,
        )?;
        costs.copy_from_slice(&last_to_pass.get()[..costs.len()]);
        Some(best)
    }

    fn search_params(&self, go_on: GoOn<'_>) -> SearchParams {
        tuning::search_params(self.qap, go_on)
    }
}

#[inline]
fn is_lawful<C: Cost>(qap: &Qap<C>, centre: &[u16], swap: Swap) -> bool {
    qap.rules.as_ref().is_none_or(|rules| rules.allows(centre, swap))
}

/// Each of the two facilities, with the location that the swap takes it to.
#[inline]
fn added(centre: &[u16], swap: Swap) -> [Attribute; 2] {
    let (i, j) = swap.positions();
    [(i, centre[j].into()), (j, centre[i].into())]
}

/// The problem's own evaluation of a neighbour, compiled for the wider registers.
struct Evaluate<'a, C: Cost> {
    qap: &'a Qap<C>,
    /// Its permutation and its layout.
    centre: (&'a [u16], &'a [u16]),
    before: &'a [C],
    swap: Swap,
    costs: &'a mut [C],
}

impl<C: Cost> Kernel for Evaluate<'_, C> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, _: L) {
        self.qap.costs_after_in(self.centre, self.before, self.swap, self.costs);
    }
}
