//! The tables of one neighbourhood, and the entry points of the kernels that work on them.
//!
//! Each kernel is compiled once for each instruction set, and is large. So there are few, and
//! none has the cost type, for which it would be compiled twice again.

use std::ops::RangeInclusive;

use super::bars::{self, Bars};
use super::best_move::best_move;
use super::delta_table::DeltaTable;
use super::filter::{DominanceFilter, PassBlockers};
use super::grid::Square;
use super::layer::{LARGEST_DELTA, Layers};
use super::locations::{Locations, nowhere};
use super::permuted::PermutedDistances;
use super::probe::Probe;
use super::quantise::Quantised;
use super::table_cache::TableCache;
use super::update::Update;
use crate::assignment::Rules;
use crate::lanes::{Block, InstructionSet, Kernel, Lanes};
use crate::model::GoOn;
use crate::{MAX_OBJECTIVES, Swap};

/// What a probe can work on, as indices into `Tables::probed`.
const LAYERS: usize = 0;
const REMAINDERS: usize = 1;

/// Takes the centre's entries, a swap and its weighted delta.
type Allowed<'a> = &'a dyn Fn(&[u16], Swap, f64) -> bool;

/// Each table follows the centre when, and only when, it is needed.
pub(super) struct Tables<'a> {
    pub(super) problem: &'a Quantised,
    pub(super) instructions: InstructionSet,
    pub(super) centre: Box<Locations>,
    pub(super) filter: DominanceFilter,
    /// By part.
    permuted: Vec<PermutedDistances>,
    permuted_is_current: bool,
    /// The bound tables of the objectives.
    pub(super) cache: TableCache,
    update: Update,
    /// That of a weighted sum of the objectives.
    weighted: Option<DeltaTable>,
    /// In that table, if there are rules, and whether it has them yet.
    bars: Option<Bars<'a>>,
    are_bars_up: bool,
    /// Those of the last best move in each layer, if the problem is held exactly.
    pub(super) best_deltas: [i32; MAX_OBJECTIVES],
    /// The deltas of the last swaps to be probed, in the layers and in their remainders.
    probed: [Vec<Block>; 2],
    /// The block of candidates that those are for, if the remainders are among them.
    refined: Option<usize>,
    /// Whether the candidates come from a probe, so that only their remainders are yet to be found.
    is_screened: bool,
    spread: Box<[Square; 2]>,
    minima: Vec<Block>,
}

impl<'a> Tables<'a> {
    pub(super) fn new(problem: &'a Quantised, rules: Option<&'a Rules>) -> Self {
        let (size, count) = (problem.layers.size, problem.layers.count());
        let permuted: Vec<_> =
            (0..problem.incoming.len()).map(|part| PermutedDistances::new(problem, part)).collect();
        Self {
            problem,
            instructions: problem.instructions,
            centre: nowhere(size),
            filter: DominanceFilter::new(count),
            permuted,
            permuted_is_current: false,
            cache: TableCache::new(problem),
            update: Update::new(problem),
            weighted: None,
            bars: rules.map(Bars::new),
            are_bars_up: false,
            best_deltas: [0; _],
            probed: [(); 2].map(|()| vec![Block::default(); count]),
            refined: None,
            is_screened: false,
            spread: Box::default(),
            minima: Vec::new(),
        }
    }

    #[inline]
    pub(super) fn set_centre(&mut self, entries: &[u16]) {
        self.centre.as_flattened_mut()[..entries.len()].copy_from_slice(entries);
        self.permuted_is_current = false;
        self.filter.forget_blockers();
    }

    pub(super) fn set_weights(&mut self, weights: &[f64]) {
        let largest_delta =
            if self.bars.is_some() { bars::LARGEST_LAWFUL_DELTA } else { LARGEST_DELTA };
        let table =
            self.weighted.get_or_insert_with(|| DeltaTable::new(self.problem.without_flows()));
        self.problem.blend(weights, largest_delta, &mut table.costs);
        if self.bars.is_some() {
            table.costs.linear.resize(table.costs.size.pow(2), 0);
        }
        table.forget();
        self.are_bars_up = false;
    }

    /// Brings the objectives' table to the centre. Says whether it got there before `go_on` said
    /// no.
    pub(super) fn update(&mut self, go_on: GoOn<'_>) -> bool {
        self.instructions.run(Follow { tables: self, go_on })
    }

    /// Packs the promising neighbours of some of the tiles after the first `done`, for the filter. Returns
    /// how many tiles are then done, if any are left.
    pub(super) fn pack(&mut self, done: usize) -> Option<usize> {
        (self.refined, self.is_screened) = (None, false);
        let done = self.instructions.run(Pack { tables: self, done });
        (done < self.problem.triangle.tiles.len()).then_some(done)
    }

    /// Gives the filter the neighbours of up to sixteen swaps, without a bound table.
    #[inline]
    pub(super) fn screen(&mut self, swaps: &[Swap]) {
        self.filter.candidates.set_swaps(swaps);
        self.filter.start_on(0);
        (self.refined, self.is_screened) = (None, true);
        self.instructions.run(Screen {
            wanted: self.filter.alive,
            tables: self,
            kinds: LAYERS..=LAYERS,
        });
    }

    /// Probes a single swap, for `change` to read in lane 0.
    pub(super) fn probe(&mut self, swap: Swap) {
        self.filter.candidates.set_swaps(&[swap]);
        self.filter.start_on(0);
        let kinds = LAYERS..=if self.problem.remainders.is_some() { REMAINDERS } else { LAYERS };
        self.instructions.run(Screen { tables: self, wanted: 1, kinds });
    }

    /// The lane of the next candidate that the filter cannot rule out, in its block in hand. If
    /// there are remainders, the lane has been probed with them.
    #[inline]
    pub(super) fn next_candidate(&mut self) -> Option<usize> {
        loop {
            if self.filter.needs_passing() {
                self.instructions.run(PassBlockers(&mut self.filter));
            }
            let DominanceFilter { block, alive, .. } = self.filter;
            if alive == 0 {
                return None;
            }
            if self.problem.remainders.is_none() || self.refined.replace(block) == Some(block) {
                self.filter.alive &= alive - 1;
                return Some(alive.trailing_zeros() as usize);
            }
            let kinds = if self.is_screened { REMAINDERS } else { LAYERS }..=REMAINDERS;
            self.instructions.run(Screen { tables: self, wanted: alive, kinds });
        }
    }

    /// How the swap in a lane that has been probed changes a cost. It is exact if the problem
    /// `is_probed_exactly`.
    #[inline]
    pub(super) fn change(&self, lane: usize, k: usize) -> f64 {
        let of = |layers: &Layers, probed: &[Block]| {
            f64::from(probed[k].0[lane]) * layers.scales[k].unit
        };
        let rest =
            self.problem.remainders.as_ref().map_or(0.0, |rest| of(rest, &self.probed[REMAINDERS]));
        of(&self.problem.layers, &self.probed[LAYERS]) + rest
    }

    /// Under the weights that were set last.
    pub(super) fn best_move(
        &mut self,
        allowed: Allowed<'_>,
        go_on: GoOn<'_>,
    ) -> Option<(Swap, f64)> {
        self.instructions.run(BestMove { tables: self, allowed, go_on })
    }

    #[inline(always)]
    fn permute<L: Lanes>(&mut self, lanes: L) {
        if !std::mem::replace(&mut self.permuted_is_current, true) {
            for (permuted, incoming) in self.permuted.iter_mut().zip(&self.problem.incoming) {
                permuted.follow(lanes, incoming, &self.centre);
            }
        }
    }
}

struct Follow<'a, 'p> {
    tables: &'a mut Tables<'p>,
    go_on: GoOn<'a>,
}

impl Kernel for Follow<'_, '_> {
    type Output = bool;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> bool {
        let Tables { problem, centre, cache, update, .. } = self.tables;
        let table = cache.choose(lanes, problem, centre);
        table.follow(lanes, problem, update, centre, self.go_on)
    }
}

struct Pack<'a, 'p> {
    tables: &'a mut Tables<'p>,
    done: usize,
}

impl Kernel for Pack<'_, '_> {
    type Output = usize;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> usize {
        let Tables { problem, cache, update, filter, .. } = self.tables;
        let from =
            (&problem.triangle.tiles[..], &cache.current().bounds[..], &update.promising[..]);
        let done = match problem.layers.count() {
            2 => filter.candidates.pack(lanes, from, self.done, 2),
            3 => filter.candidates.pack(lanes, from, self.done, 3),
            count => filter.candidates.pack(lanes, from, self.done, count),
        };
        if filter.grid.is_ready {
            filter.candidates.sift(lanes, &filter.grid);
        }
        filter.start_on(0);
        done
    }
}

/// Probes some lanes of the filter's block in hand.
struct Screen<'a, 'p> {
    tables: &'a mut Tables<'p>,
    wanted: u16,
    /// The layers, their remainders or both.
    kinds: RangeInclusive<usize>,
}

impl Kernel for Screen<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        self.tables.permute(lanes);
        let Tables { problem, permuted, centre, probed, spread, filter, .. } = self.tables;
        let swaps = &filter.candidates.swaps[filter.block];
        let probe = Probe { permuted, locations: centre, swaps, wanted: self.wanted };
        let mut remainders = None;
        for kind in self.kinds {
            remainders = problem.remainders.as_ref().filter(|_| kind == REMAINDERS);
            probe.deltas(lanes, remainders.unwrap_or(&problem.layers), spread, &mut probed[kind]);
        }
        for (k, (column, scale)) in
            filter.candidates.bounds.iter_mut().zip(&problem.layers.scales).enumerate()
        {
            let at_least = match remainders {
                Some(rest) => lanes.shift_right(
                    lanes.load(&probed[REMAINDERS][k]),
                    rest.scales[k].halvings_of(scale),
                ),
                None => lanes.splat(-scale.margin),
            };
            column[filter.block] =
                lanes.to_block(lanes.add(lanes.load(&probed[LAYERS][k]), at_least));
        }
        filter.take_new_bounds(lanes);
    }
}

struct BestMove<'a, 'p> {
    tables: &'a mut Tables<'p>,
    allowed: Allowed<'a>,
    go_on: GoOn<'a>,
}

impl Kernel for BestMove<'_, '_> {
    type Output = Option<(Swap, f64)>;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> Self::Output {
        let Tables { problem, best_deltas, weighted, minima, centre, bars, are_bars_up, .. } =
            self.tables;
        let (table, centre) = (weighted.as_mut()?, centre.as_flattened());
        table.follow(lanes, centre, self.go_on).then_some(())?;
        if let Some(bars) = bars {
            match std::mem::replace(are_bars_up, true) {
                true => bars.follow(table, centre),
                false => bars.put_up(table, centre),
            }
        }
        let limit = if bars.is_some() { bars::LIMIT } else { i32::MAX };
        let allowed = |swap, delta| (self.allowed)(centre, swap, delta);
        let best = best_move(lanes, table, minima, limit, allowed)?;
        if problem.exact {
            table.deltas_in(lanes, &problem.layers, best.0, best_deltas);
        }
        Some(best)
    }
}
