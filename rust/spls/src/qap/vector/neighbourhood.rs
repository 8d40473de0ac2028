//! The QAP's neighbourhood: the tables filter, and the problem's own numbers give exact costs.

use std::cell::Cell;

use super::filter::{Query, Wanted};
use super::kernels::{Filter, Tables};
use super::quantise::Quantised;
use crate::cost::{is_under, scratch};
use crate::lanes::{Kernel, Lanes};
use crate::model::{Attribute, BATCH, BatchNeighbourhood, GoOn, MoveOrder, Neighbours};
use crate::model::{SearchParams, SwapIndex};
use crate::pareto::DominanceView;
use crate::qap::tuning;
use crate::{Cost, Neighbourhood, Permutation, Qap, Random, Swap};

pub(in crate::qap) struct VectorNeighbourhood<'a, C: Cost> {
    qap: &'a Qap<C>,
    pub(super) tables: Tables<'a>,
    index: SwapIndex,
    /// The centre's costs, and its layout once that has been asked for.
    costs: Vec<C>,
    layout: Vec<u16>,
}

impl<'a, C: Cost> VectorNeighbourhood<'a, C> {
    pub(in crate::qap) fn new(qap: &'a Qap<C>, problem: &'a Quantised) -> Self {
        let (tables, index) =
            (Tables::new(problem, qap.rules.as_ref()), SwapIndex::new(problem.layers.size));
        Self { qap, tables, index, costs: Vec::new(), layout: Vec::new() }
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
    fn filter(
        &mut self,
        known: &DominanceView<'_, C>,
        wanted: Wanted,
        found: &mut Neighbours<C, Swap>,
        go_on: GoOn<'_>,
    ) -> Option<usize> {
        self.tables.filter.has_candidates().then_some(())?;
        let (problem, instructions) = (self.tables.problem, self.tables.instructions);
        let (filter, changes) = self.tables.filter_and_changes();
        let rules = self.qap.rules.as_ref().map(|rules| (rules, changes.centre.as_flattened()));
        let (scales, changes) =
            (&problem.layers.scales, problem.remainders.is_some().then_some(changes));
        let query = Query { centre: &self.costs, known, scales, changes, rules };
        instructions.run(Filter { filter, query, wanted, found, go_on })
    }

    /// Puts exact costs in place of the bounds that the filter gave, from `first` on, and drops
    /// the neighbours that turn out to be covered.
    #[inline]
    fn confirm(
        &mut self,
        found: &mut Neighbours<C, Swap>,
        first: usize,
        known: &DominanceView<'_, C>,
        go_on: GoOn<'_>,
    ) {
        if self.tables.problem.is_probed_exactly() {
            return;
        }
        let mut kept = first;
        for place in (first..found.moves.len()).take_while(|place| place % 16 < 15 || go_on(8)) {
            let (swap, start) = found.moves[place];
            let costs = &mut found.costs[start as usize..][..self.costs.len()];
            self.costs(swap, costs);
            found.moves[kept] = (swap, start);
            kept += usize::from(!known.cover(costs));
        }
        found.moves.truncate(kept);
    }
}

impl<C: Cost> Neighbourhood<C> for VectorNeighbourhood<'_, C> {
    fn centre(&mut self, permutation: &Permutation, costs: &[C]) {
        self.tables.set_centre(permutation.entries());
        costs.clone_into(&mut self.costs);
        self.layout.clear();
    }

    fn costs(&mut self, swap: Swap, costs: &mut [C]) {
        if self.tables.problem.is_probed_exactly() {
            let changes = &mut scratch()[..costs.len()];
            self.tables.probe(swap, changes);
            return (0..costs.len()).for_each(|k| costs[k] = self.costs[k].plus(changes[k]));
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

    fn break_even(&self) -> usize {
        2 * self.tables.problem.layers.size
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
        self.tables.screen(swaps);
        self.tables.filter.has_candidates().then(|| self.screen_on(known, found))?
    }

    fn screen_on(
        &mut self,
        known: &DominanceView<'_, C>,
        found: &mut Neighbours<C, Swap>,
    ) -> Option<usize> {
        loop {
            let before = found.moves.len();
            let place = self.filter(known, Wanted::Next, found, &mut |_| true)?;
            self.confirm(found, before, known, &mut |_| true);
            if found.moves.len() > before {
                return Some(place);
            }
        }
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
        let before = found.moves.len();
        let mut next_tile = self.tables.update(go_on).then_some(0);
        while let Some(done) = next_tile {
            next_tile = self.tables.pack(done);
            self.filter(known, wanted, found, go_on);
            next_tile = next_tile.filter(|_| go_on(0));
        }
        self.confirm(found, before, known, go_on);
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
