//! The QAP's neighbourhood: brings the tables up to date when, and only when, they are needed.

use super::cheapest::cheapest;
use super::grid::Square;
use super::lanes::{Block, InstructionSet, Kernel, Lanes};
use super::layer::{Blend, Layers};
use super::placed::{Locations, Placed, nowhere};
use super::probe::Probe;
use super::quantise::Quantised;
use super::scan::{Scan, Tile};
use super::shelf::Shelf;
use super::sieve::{Query, Sieve};
use super::table::Table;
use crate::pareto::Rivals;
use crate::problem::{Bulk, Neighbours};
use crate::{Cost, Neighbourhood, Permutation, Qap, Swap};

pub(in crate::qap) struct VectorNeighbourhood<'a, C: Cost> {
    qap: &'a Qap<C>,
    pub(super) instructions: InstructionSet,
    costs: Vec<C>,
    /// The centre's layout, once it has been asked for.
    layout: Vec<u16>,
    tables: Tables<'a>,
}

/// All that does not depend on the cost type.
struct Tables<'a> {
    problem: &'a Quantised,
    centre: Box<Locations>,
    tiles: Vec<Tile>,
    /// By part.
    placed: Vec<Placed>,
    placed_at_centre: bool,
    shelf: Shelf,
    sieve: Sieve,
    probed: Vec<Square>,
    weighted: Option<(Layers, Table)>,
    minima: Vec<Block>,
}

impl<'a, C: Cost> VectorNeighbourhood<'a, C> {
    pub(in crate::qap) fn new(qap: &'a Qap<C>, problem: &'a Quantised) -> Self {
        let (size, count) = (problem.layers.size, problem.layers.count());
        let tables = Tables {
            problem,
            centre: nowhere(size),
            tiles: Tile::all(size, problem.occupied),
            placed: problem.incoming.iter().map(|_| Placed::new(size)).collect(),
            placed_at_centre: false,
            shelf: Shelf::new(&problem.layers),
            sieve: Sieve::new(count),
            probed: vec![Square::default(); count],
            weighted: None,
            minima: Vec::new(),
        };
        let instructions = InstructionSet::chosen();
        Self { qap, instructions, costs: Vec::new(), layout: Vec::new(), tables }
    }

    /// Puts exact costs in place of the bounds that the sieve gave, from `first` on, and drops
    /// the neighbours that turn out to be covered.
    #[inline]
    fn confirm(
        &mut self,
        found: &mut Neighbours<C>,
        first: usize,
        rivals: &Rivals<'_, C>,
        go_on: &mut dyn FnMut() -> bool,
    ) {
        if self.tables.problem.exact {
            return;
        }
        let mut kept = first;
        for place in (first..found.swaps.len()).take_while(|place| place % 16 < 15 || go_on()) {
            let (swap, start) = found.swaps[place];
            let costs = &mut found.costs[start as usize..][..self.costs.len()];
            self.costs(swap, costs);
            found.swaps[kept] = (swap, start);
            kept += usize::from(!rivals.cover(costs));
        }
        found.swaps.truncate(kept);
    }
}

impl<C: Cost> Neighbourhood<C> for VectorNeighbourhood<'_, C> {
    fn centre(&mut self, permutation: &Permutation, costs: &[C]) {
        let tables = &mut self.tables;
        tables.centre.as_flattened_mut()[..permutation.len()]
            .copy_from_slice(permutation.entries());
        tables.placed_at_centre = false;
        tables.sieve.forget_blockers();
        costs.clone_into(&mut self.costs);
        self.layout.clear();
    }

    fn costs(&mut self, swap: Swap, costs: &mut [C]) {
        if self.tables.problem.exact {
            return self.instructions.run(ProbeOne(&mut self.tables, swap, &self.costs, costs));
        }
        if self.layout.is_empty() {
            self.layout
                .extend_from_slice(&self.qap.placement.layout(self.tables.centre.as_flattened()));
        }
        self.instructions.run(Evaluate(self, swap, costs));
    }

    fn bulk(&mut self) -> Option<&mut dyn Bulk<C>> {
        Some(self)
    }
}

impl<C: Cost> Bulk<C> for VectorNeighbourhood<'_, C> {
    fn break_even(&self) -> usize {
        2 * self.tables.problem.layers.size
    }

    fn screen(
        &mut self,
        swaps: &[Swap],
        rivals: &Rivals<'_, C>,
        found: &mut Neighbours<C>,
    ) -> Option<usize> {
        self.instructions
            .run(Screen(&mut self.tables, swaps))
            .then(|| self.screen_on(swaps, rivals, found))?
    }

    fn screen_on(
        &mut self,
        swaps: &[Swap],
        rivals: &Rivals<'_, C>,
        found: &mut Neighbours<C>,
    ) -> Option<usize> {
        loop {
            let (scales, before) = (&self.tables.problem.layers.scales, found.swaps.len());
            let query = Query { centre: &self.costs, rivals, scales };
            let place =
                self.instructions.run(NextSurvivor(&mut self.tables.sieve, query, found))?;
            found.swaps[before].0 = swaps[place];
            self.confirm(found, before, rivals, &mut || true);
            if found.swaps.len() > before {
                return Some(place);
            }
        }
    }

    fn shortlist(
        &mut self,
        rivals: &Rivals<'_, C>,
        undominated: bool,
        found: &mut Neighbours<C>,
        go_on: &mut dyn FnMut() -> bool,
    ) {
        let (scales, before) = (&self.tables.problem.layers.scales, found.swaps.len());
        let query = Query { centre: &self.costs, rivals, scales };
        self.instructions.run(Advance(&mut self.tables, false));
        self.instructions.run(Sift(&mut self.tables, query, undominated, (found, go_on)));
        self.confirm(found, before, rivals, go_on);
    }

    fn aim(&mut self, weights: &[f64]) {
        let layers = &self.tables.problem.layers;
        let empty = || (Layers::zeros(layers.size, 1, layers.flows.len()), Table::new(layers.size));
        let (sum, table) = self.tables.weighted.get_or_insert_with(empty);
        self.instructions.run(Blend { layers, weights, sum });
        table.forget();
    }

    fn cheapest(&mut self, allowed: &dyn Fn(Swap, f64) -> bool) -> Option<(Swap, f64)> {
        self.instructions.run(Advance(&mut self.tables, true));
        self.instructions.run(Cheapest(&mut self.tables, allowed))
    }
}

impl Tables<'_> {
    #[inline(always)]
    fn place<L: Lanes>(&mut self, lanes: L) {
        if !std::mem::replace(&mut self.placed_at_centre, true) {
            for (placed, incoming) in self.placed.iter_mut().zip(&self.problem.incoming) {
                placed.follow(lanes, incoming, &self.centre);
            }
        }
    }

    #[inline(always)]
    fn probe<L: Lanes>(&mut self, lanes: L, swaps: &[Swap]) {
        self.place(lanes);
        let probe =
            Probe { layers: &self.problem.layers, placed: &self.placed, locations: &self.centre };
        probe.spread_deltas(lanes, swaps, &mut self.probed);
    }
}

/// Readies the weighted table, or else the objectives' table, for a scan.
struct Advance<'a, 'p>(&'a mut Tables<'p>, bool);

impl Kernel for Advance<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let Self(tables, weighted) = self;
        tables.place(lanes);
        let Tables { problem, placed, centre, .. } = tables;
        match &mut tables.weighted {
            Some((layers, table)) if weighted => {
                table.follow(lanes, (layers, placed, problem.occupied), centre);
            }
            _ => tables.shelf.follow(lanes, (&problem.layers, placed, problem.occupied), centre),
        }
    }
}

struct Sift<'a, 'p, C: Cost>(
    &'a mut Tables<'p>,
    Query<'a, C>,
    bool,
    (&'a mut Neighbours<C>, &'a mut dyn FnMut() -> bool),
);

impl<C: Cost> Kernel for Sift<'_, '_, C> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let Self(
            Tables { problem, shelf, placed, sieve, tiles, .. },
            query,
            undominated,
            survivors,
        ) = self;
        let scan = Scan { table: shelf.current(), layers: &problem.layers, placed: &placed[0] };
        sieve.sift_all(lanes, (scan, tiles), query, undominated, survivors);
    }
}

/// Probes some swaps, and says whether any may beat the centre.
struct Screen<'a, 'p>(&'a mut Tables<'p>, &'a [Swap]);

impl Kernel for Screen<'_, '_> {
    type Output = bool;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> bool {
        let Self(tables, swaps) = self;
        tables.probe(lanes, swaps);
        tables.sieve.take_probes(lanes, &tables.probed, &tables.problem.layers.scales, swaps)
    }
}

struct NextSurvivor<'a, C: Cost>(&'a mut Sieve, Query<'a, C>, &'a mut Neighbours<C>);

impl<C: Cost> Kernel for NextSurvivor<'_, C> {
    type Output = Option<usize>;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> Option<usize> {
        self.0.next_survivor(lanes, 0, self.1, self.2)
    }
}

struct Cheapest<'a, 'p>(&'a mut Tables<'p>, &'a dyn Fn(Swap, f64) -> bool);

impl Kernel for Cheapest<'_, '_> {
    type Output = Option<(Swap, f64)>;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> Self::Output {
        let Self(Tables { weighted, placed, tiles, minima, .. }, allowed) = self;
        let (layers, table) = weighted.as_ref()?;
        cheapest(lanes, Scan { table, layers, placed: &placed[0] }, (tiles, minima), allowed)
    }
}

/// One neighbour's costs, given the centre's, where the table's numbers are exact.
struct ProbeOne<'a, 'p, C>(&'a mut Tables<'p>, Swap, &'a [C], &'a mut [C]);

impl<C: Cost> Kernel for ProbeOne<'_, '_, C> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let Self(tables, swap, centre, costs) = self;
        tables.probe(lanes, &[swap]);
        for (k, (cost, scale)) in costs.iter_mut().zip(&tables.problem.layers.scales).enumerate() {
            *cost = scale.cost_after(centre[k], lanes.sum(lanes.load(&tables.probed[k][0])));
        }
    }
}

/// The problem's own evaluation, compiled for the wider registers.
struct Evaluate<'a, 'p, C: Cost>(&'a VectorNeighbourhood<'p, C>, Swap, &'a mut [C]);

impl<C: Cost> Kernel for Evaluate<'_, '_, C> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, _: L) {
        let Self(this, swap, costs) = self;
        let centre = this.tables.centre.as_flattened();
        this.qap.costs_after_in((centre, &this.layout), &this.costs, swap, costs);
    }
}
