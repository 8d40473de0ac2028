//! The QAP's neighbourhood: brings the tables up to date when, and only when, they are needed.

use std::slice;

use super::cheapest::cheapest;
use super::lanes::{Block, InstructionSet, Kernel, Lanes};
use super::layer::{Blend, Layer};
use super::placed::Placed;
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
    centre: Permutation,
    tiles: Vec<Tile>,
    /// By part, and how many of them are at the centre.
    placed: Vec<Placed>,
    placed_parts: usize,
    table: Table,
    table_at_centre: bool,
    sieve: Sieve,
    weighted: Option<(Layer, Table)>,
    minima: Vec<Block>,
}

impl<'a, C: Cost> VectorNeighbourhood<'a, C> {
    pub(in crate::qap) fn new(qap: &'a Qap<C>, problem: &'a Quantised) -> Self {
        let tables = Tables {
            problem,
            centre: Permutation::default(),
            tiles: Tile::all(problem),
            placed: (0..problem.distances.len()).map(|p| Placed::new(problem.size, p)).collect(),
            placed_parts: 0,
            table: Table::new(problem.layers.len()),
            table_at_centre: false,
            sieve: Sieve::new(problem.layers.len()),
            weighted: None,
            minima: Vec::new(),
        };
        let instructions = InstructionSet::chosen();
        Self { qap, instructions, costs: Vec::new(), layout: Vec::new(), tables }
    }

    /// Writes the least that a neighbour can cost.
    #[inline]
    fn costs_at_best(&mut self, swap: Swap, costs: &mut [C]) {
        let problem = self.tables.problem;
        let (i, j) = swap.positions();
        let mut deltas = [0; MAX_OBJECTIVES];
        let deltas = &mut deltas[..problem.layers.len()];
        if self.tables.table_at_centre {
            for (k, delta) in deltas.iter_mut().enumerate() {
                *delta = self.tables.table.delta(problem, &problem.layers, k, i, j);
            }
        } else {
            self.instructions.run(Probe(&mut self.tables, swap, deltas));
        }
        for (k, (cost, layer)) in costs.iter_mut().zip(&problem.layers).enumerate() {
            *cost = layer.cost_at_best(self.costs[k], deltas[k]);
        }
    }
}

impl<C: Cost> Neighbourhood<C> for VectorNeighbourhood<'_, C> {
    fn centre(&mut self, permutation: &Permutation, costs: &[C]) {
        self.tables.centre.assign(permutation.entries());
        costs.clone_into(&mut self.costs);
        self.layout.clear();
        (self.tables.placed_parts, self.tables.table_at_centre) = (0, false);
    }

    fn costs(&mut self, swap: Swap, costs: &mut [C]) {
        if self.tables.problem.exact {
            return self.costs_at_best(swap, costs);
        }
        if self.layout.is_empty() {
            self.layout.extend_from_slice(&self.qap.placement.layout(&self.tables.centre));
        }
        self.instructions.run(Evaluate(self, swap, costs));
    }

    fn lower_bounds(&mut self, swap: Swap, bounds: &mut [C]) -> bool {
        let worthwhile = !self.tables.problem.exact;
        if worthwhile {
            self.costs_at_best(swap, bounds);
        }
        worthwhile
    }

    fn bulk(&mut self) -> Option<&mut dyn Bulk<C>> {
        Some(self)
    }
}

impl<C: Cost> Bulk<C> for VectorNeighbourhood<'_, C> {
    fn break_even(&self) -> usize {
        self.tables.problem.size / 2
    }

    fn shortlist(&mut self, rivals: &Rivals<'_, C>, undominated: bool, survivors: &mut Vec<Swap>) {
        let query = Query { centre: &self.costs, rivals, undominated, survivors };
        self.instructions.run(Advance(&mut self.tables, false));
        self.instructions.run(Sift(&mut self.tables, query));
    }

    fn aim(&mut self, weights: &[f64]) {
        let layers = &self.tables.problem.layers;
        let (sum, table) =
            self.tables.weighted.get_or_insert_with(|| (layers[0].clone(), Table::new(1)));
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
    fn place<L: Lanes>(&mut self, lanes: L, parts: usize) {
        while self.placed_parts < parts {
            self.placed[self.placed_parts].follow(lanes, self.problem, self.centre.entries());
            self.placed_parts += 1;
        }
    }
}

/// Readies the weighted table, or else the objectives' table, for a scan.
struct Advance<'a, 'p>(&'a mut Tables<'p>, bool);

impl Kernel for Advance<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let Self(tables, weighted) = self;
        tables.place(lanes, 1);
        let (layers, table) = match &mut tables.weighted {
            Some((layer, table)) if weighted => (slice::from_ref(layer), table),
            _ => {
                tables.table_at_centre = true;
                (&tables.problem.layers[..], &mut tables.table)
            }
        };
        table.follow(lanes, tables.problem, layers, tables.centre.entries());
    }
}

struct Sift<'a, 'p, C: Cost>(&'a mut Tables<'p>, Query<'a, C>);

impl<C: Cost> Kernel for Sift<'_, '_, C> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let Self(Tables { problem, table, placed, sieve, tiles, .. }, query) = self;
        sieve.run(lanes, Scan { table, layers: &problem.layers, placed: &placed[0] }, tiles, query);
    }
}

struct Cheapest<'a, 'p>(&'a mut Tables<'p>, &'a dyn Fn(Swap, f64) -> bool);

impl Kernel for Cheapest<'_, '_> {
    type Output = Option<(Swap, f64)>;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> Self::Output {
        let Self(Tables { problem, weighted, placed, tiles, minima, .. }, allowed) = self;
        let (layer, table) = weighted.as_ref()?;
        let scan = Scan { table, layers: slice::from_ref(layer), placed: &placed[0] };
        cheapest(lanes, problem, scan, (tiles, minima), allowed)
    }
}

/// One swap's deltas without the table, for strategies that are about to stop anyway.
struct Probe<'a, 'p>(&'a mut Tables<'p>, Swap, &'a mut [i32]);

impl Kernel for Probe<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let Self(tables, swap, deltas) = self;
        tables.place(lanes, tables.placed.len());
        let (i, j) = swap.positions();
        let (a, b) = (tables.centre.at(i), tables.centre.at(j));
        let apart = tables.problem.distances[0].get(a, b);
        for (delta, layer) in deltas.iter_mut().zip(&tables.problem.layers) {
            let mut doubled = lanes.splat(0);
            for placed in &tables.placed {
                doubled = lanes.add(doubled, placed.doubled_change(lanes, layer, (i, j), (a, b)));
            }
            *delta = lanes.sum(doubled).wrapping_add(4 * layer.flows[0].get(i, j) * apart) / 2;
            if let Some(start) = &layer.start {
                *delta += (start.get(b, i) - start.get(a, i)) + (start.get(a, j) - start.get(b, j));
            }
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
        this.qap.costs_after_in((&this.tables.centre, &this.layout), &this.costs, swap, costs);
    }
}
