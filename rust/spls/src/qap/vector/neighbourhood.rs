//! The QAP's neighbourhood: brings the tables up to date when, and only when, they are needed.

use super::cheapest::cheapest;
use super::grid::Square;
use super::lanes::{Block, InstructionSet, Kernel, Lanes};
use super::layer::{Blend, Layers};
use super::placed::{Locations, Placed, nowhere};
use super::probe::Probe;
use super::quantise::Quantised;
use super::scan::{Scan, Tile};
use super::sieve::{Query, Sieve};
use super::table::Table;
use crate::pareto::Rivals;
use crate::problem::Bulk;
use crate::{Cost, MAX_OBJECTIVES, Neighbourhood, Permutation, Qap, Swap};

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
    table: Table,
    table_at_centre: bool,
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
            table: Table::new(size),
            table_at_centre: false,
            sieve: Sieve::new(count),
            probed: vec![Square::default(); count],
            weighted: None,
            minima: Vec::new(),
        };
        let instructions = InstructionSet::chosen();
        Self { qap, instructions, costs: Vec::new(), layout: Vec::new(), tables }
    }

    /// A neighbour's costs, where the table's numbers are exact.
    #[inline]
    fn costs_by_table(&mut self, swap: Swap, costs: &mut [C]) {
        let layers = &self.tables.problem.layers;
        let (i, j) = swap.positions();
        let deltas = &mut [0; MAX_OBJECTIVES][..layers.count()];
        if self.tables.table_at_centre {
            for (k, delta) in deltas.iter_mut().enumerate() {
                *delta = self.tables.table.delta(layers, &self.tables.placed[0], k, i, j);
            }
        } else {
            self.instructions.run(ProbeOne(&mut self.tables, swap, deltas));
        }
        for (k, (cost, scale)) in costs.iter_mut().zip(&layers.scales).enumerate() {
            *cost = scale.cost_after(self.costs[k], deltas[k]);
        }
    }
}

impl<C: Cost> Neighbourhood<C> for VectorNeighbourhood<'_, C> {
    fn centre(&mut self, permutation: &Permutation, costs: &[C]) {
        let tables = &mut self.tables;
        tables.centre.as_flattened_mut()[..permutation.len()].copy_from_slice(permutation.entries());
        (tables.placed_at_centre, tables.table_at_centre) = (false, false);
        tables.sieve.forget_blockers();
        costs.clone_into(&mut self.costs);
        self.layout.clear();
    }

    fn costs(&mut self, swap: Swap, costs: &mut [C]) {
        if self.tables.problem.exact {
            return self.costs_by_table(swap, costs);
        }
        if self.layout.is_empty() {
            self.layout.extend_from_slice(&self.qap.placement.layout(self.tables.centre.as_flattened()));
        }
        self.instructions.run(Evaluate(self, swap, costs));
    }

    fn bulk(&mut self) -> Option<&mut dyn Bulk<C>> {
        Some(self)
    }
}

impl<C: Cost> Bulk<C> for VectorNeighbourhood<'_, C> {
    fn break_even(&self) -> usize {
        (self.tables.problem.layers.size as f64 * crate::solve::knob("BE", 4.0)) as usize
    }

    fn screen(&mut self, swaps: &[Swap], rivals: &Rivals<'_, C>) -> Option<usize> {
        let query = Query { centre: &self.costs, rivals, scales: &self.tables.problem.layers.scales };
        self.instructions.run(Screen(&mut self.tables, swaps, query))
    }

    fn screen_on(&mut self, rivals: &Rivals<'_, C>) -> Option<usize> {
        self.screen(&[], rivals)
    }

    fn shortlist(&mut self, rivals: &Rivals<'_, C>, undominated: bool, survivors: &mut Vec<Swap>) {
        let query = Query { centre: &self.costs, rivals, scales: &self.tables.problem.layers.scales };
        self.instructions.run(Advance(&mut self.tables, false));
        self.instructions.run(Sift(&mut self.tables, query, undominated, survivors));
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
        let probe = Probe { layers: &self.problem.layers, placed: &self.placed, locations: &self.centre };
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
        let (layers, table) = match &mut tables.weighted {
            Some((layers, table)) if weighted => (&*layers, table),
            _ => {
                tables.table_at_centre = true;
                (&tables.problem.layers, &mut tables.table)
            }
        };
        table.follow(lanes, (layers, &tables.placed, tables.problem.occupied), &tables.centre);
    }
}

struct Sift<'a, 'p, C: Cost>(&'a mut Tables<'p>, Query<'a, C>, bool, &'a mut Vec<Swap>);

impl<C: Cost> Kernel for Sift<'_, '_, C> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let Self(Tables { problem, table, placed, sieve, tiles, .. }, query, undominated, survivors) = self;
        let scan = Scan { table, layers: &problem.layers, placed: &placed[0] };
        sieve.sift_all(lanes, (scan, tiles), query, undominated, survivors);
    }
}

struct Screen<'a, 'p, C: Cost>(&'a mut Tables<'p>, &'a [Swap], Query<'a, C>);

impl<C: Cost> Kernel for Screen<'_, '_, C> {
    type Output = Option<usize>;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> Option<usize> {
        let Self(tables, swaps, query) = self;
        if !swaps.is_empty() {
            tables.probe(lanes, swaps);
            tables.sieve.take_probes(lanes, &tables.probed, query.scales, swaps.len());
        }
        tables.sieve.next_survivor(lanes, 0, query)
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

struct ProbeOne<'a, 'p>(&'a mut Tables<'p>, Swap, &'a mut [i32]);

impl Kernel for ProbeOne<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let Self(tables, swap, deltas) = self;
        tables.probe(lanes, &[swap]);
        for (delta, square) in deltas.iter_mut().zip(&tables.probed) {
            *delta = lanes.sum(lanes.load(&square[0]));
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
