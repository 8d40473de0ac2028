//! The tables of one neighbourhood, and the entry points of the kernels that work on them.
//!
//! Each kernel is compiled once for each instruction set, and is large. So there are few, and only
//! those that need the cost type have it, since those are compiled again for each of the two.

use super::bars::{self, Bars};
use super::best_move::best_move;
use super::delta_table::DeltaTable;
use super::filter::{DominanceFilter, Query, Wanted};
use super::grid::Square;
use super::layer::LARGEST_DELTA;
use super::permuted::{Locations, PermutedDistances, nowhere};
use super::probe::{Changes, Probe};
use super::quantise::Quantised;
use super::scan::{Scan, Tile};
use super::table::Factors;
use super::table_cache::TableCache;
use crate::assignment::Rules;
use crate::lanes::{Block, InstructionSet, Kernel, Lanes};
use crate::model::{GoOn, Neighbours};
use crate::{Cost, MAX_OBJECTIVES, Swap};

/// Takes the centre's entries, a swap and its weighted delta.
type Allowed<'a> = &'a dyn Fn(&[u16], Swap, f64) -> bool;

/// They follow the centre when, and only when, they are needed.
pub(super) struct Tables<'a> {
    pub(super) problem: &'a Quantised,
    pub(super) instructions: InstructionSet,
    pub(super) centre: Box<Locations>,
    pub(super) filter: DominanceFilter,
    tiles: Vec<Tile>,
    /// By part.
    permuted: Vec<PermutedDistances>,
    permuted_is_current: bool,
    /// The gain tables of the objectives.
    cache: TableCache,
    /// That of a weighted sum of the objectives.
    weighted: Option<DeltaTable>,
    /// In that table, if there are rules, and whether it has them yet.
    bars: Option<Bars<'a>>,
    are_bars_up: bool,
    /// Those of the last best move in each layer, if the problem is held exactly.
    pub(super) best_deltas: [i32; MAX_OBJECTIVES],
    probed: Vec<Square>,
    minima: Vec<Block>,
}

impl<'a> Tables<'a> {
    pub(super) fn new(problem: &'a Quantised, rules: Option<&'a Rules>) -> Self {
        let (size, count) = (problem.layers.size, problem.layers.count());
        Self {
            problem,
            instructions: problem.instructions,
            centre: nowhere(size),
            filter: DominanceFilter::new(count),
            tiles: Tile::all(size, problem.occupied),
            permuted: problem.incoming.iter().map(|_| PermutedDistances::new(size)).collect(),
            permuted_is_current: false,
            cache: TableCache::new(&problem.layers),
            weighted: None,
            bars: rules.map(Bars::new),
            are_bars_up: false,
            best_deltas: [0; _],
            probed: vec![Square::default(); count],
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
        self.instructions.run(Update { tables: self, go_on })
    }

    /// Packs the neighbours of some of the tiles after the first `done`, for the filter. Returns
    /// how many tiles are then done, if any are left.
    pub(super) fn pack(&mut self, done: usize) -> Option<usize> {
        let left = self.instructions.run(Pack { tables: self, done });
        (left > 0).then_some(self.tiles.len() - left)
    }

    /// Packs the neighbours of up to sixteen swaps for the filter, without a gain table.
    pub(super) fn screen(&mut self, swaps: &[Swap]) {
        self.instructions.run(Screen { tables: self, swaps });
    }

    /// Writes how one swap changes each cost, which is exact if the problem `is_probed_exactly`.
    pub(super) fn probe(&mut self, swap: Swap, changes: &mut [f64]) {
        if !self.permuted_is_current {
            // Screening permutes the distances, and a kernel for that alone would be as large.
            self.screen(&[]);
        }
        let Self { problem, permuted, centre, .. } = self;
        Changes { problem, permuted, centre }.write(self.instructions, swap, changes);
    }

    /// The distances must have been permuted.
    #[inline]
    pub(super) fn filter_and_changes(&mut self) -> (&mut DominanceFilter, Changes<'_>) {
        let Self { problem, permuted, centre, filter, .. } = self;
        (filter, Changes { problem, permuted, centre })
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

struct Update<'a, 'p> {
    tables: &'a mut Tables<'p>,
    go_on: GoOn<'a>,
}

impl Kernel for Update<'_, '_> {
    type Output = bool;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> bool {
        self.tables.permute(lanes);
        let Tables { problem, permuted, centre, cache, .. } = self.tables;
        let (layers, table) = (&problem.layers, cache.choose(lanes, problem.layers.size, centre));
        table.follow(
            lanes,
            Factors { layers, permuted, occupied: problem.occupied },
            centre,
            self.go_on,
        )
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
        let Tables { problem, cache, permuted, filter, tiles, .. } = self.tables;
        let scan = Scan::new(cache.current(), &problem.layers, permuted);
        filter.pack_some(lanes, scan, &tiles[self.done..]).len()
    }
}

struct Screen<'a, 'p> {
    tables: &'a mut Tables<'p>,
    swaps: &'a [Swap],
}

impl Kernel for Screen<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let Self { tables, swaps } = self;
        tables.permute(lanes);
        let Tables { problem, permuted, centre, probed, .. } = tables;
        Probe { layers: &problem.layers, permuted, locations: centre }
            .spread_deltas(lanes, swaps, probed);
        tables.filter.take_probes(lanes, &tables.probed, &tables.problem.layers.scales, swaps);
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

/// `DominanceFilter::filter`.
pub(super) struct Filter<'a, C: Cost> {
    pub(super) filter: &'a mut DominanceFilter,
    pub(super) query: Query<'a, C>,
    pub(super) wanted: Wanted,
    pub(super) found: &'a mut Neighbours<C, Swap>,
    pub(super) go_on: GoOn<'a>,
}

impl<C: Cost> Kernel for Filter<'_, C> {
    type Output = Option<usize>;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> Option<usize> {
        self.filter.filter(lanes, self.query, self.wanted, self.found, self.go_on)
    }
}
