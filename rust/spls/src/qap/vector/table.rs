//! The gain table, and how it follows the search from one solution to the next.

use bytemuck::cast_slice;

use super::grid::Grid;
use super::lanes::{Block, LANES, Lanes};
use super::layer::Layer;
use super::quantise::Quantised;

/// How many pairs of outer products are added in one pass over the table.
const DEPTH: usize = 4;

pub(super) struct Table {
    /// By layer: what a facility (column) would cost at a location (row).
    pub(super) gains: Vec<Grid>,
    /// By layer: what each facility costs where it is.
    pub(super) own: Vec<Vec<Block>>,
    /// The permutation that the table is for, padded with zeros. Empty until it is built.
    pub(super) locations: Vec<u16>,
    facility_at: Vec<u16>,
    products: Vec<Product>,
    /// The distances of a pass's products, paired.
    factors: Vec<Block>,
}

/// An outer product: a difference of two rows of distances, by one of two rows of flows.
#[derive(Clone, Copy, Default)]
struct Product {
    part: usize,
    locations: (usize, usize),
    facilities: (usize, usize),
}

impl Table {
    pub(super) fn new(layers: usize) -> Self {
        Self {
            gains: vec![Grid::default(); layers],
            own: vec![Vec::new(); layers],
            locations: Vec::new(),
            facility_at: Vec::new(),
            products: Vec::new(),
            factors: Vec::new(),
        }
    }

    /// Makes the next `follow` build the table afresh.
    pub(super) fn forget(&mut self) {
        self.locations.clear();
    }

    #[inline(always)]
    pub(super) fn follow<L: Lanes>(
        &mut self,
        lanes: L,
        problem: &Quantised,
        layers: &[Layer],
        target: &[u16],
    ) {
        self.products.clear();
        if self.locations.is_empty() {
            self.plan_build(problem, layers, target);
        } else {
            self.plan_walk(problem, target);
        }
        let products = std::mem::take(&mut self.products);
        for products in products.chunks(2 * DEPTH) {
            match products.len().div_ceil(2) {
                1 => self.add_products::<L, 1>(lanes, problem, layers, products),
                2 => self.add_products::<L, 2>(lanes, problem, layers, products),
                3 => self.add_products::<L, 3>(lanes, problem, layers, products),
                _ => self.add_products::<L, DEPTH>(lanes, problem, layers, products),
            }
        }
        self.products = products;
        for (own, gains) in self.own.iter_mut().zip(&self.gains) {
            for (strip, (own, locations)) in
                own.iter_mut().zip(self.locations.as_chunks::<LANES>().0).enumerate()
            {
                let gains = gains.strip(strip);
                for lane in 0..LANES {
                    own.0[lane] = gains[usize::from(locations[lane])].0[lane];
                }
            }
        }
    }

    /// Starts from facilities that are nowhere: row `size` of every grid is padding, and zero.
    fn plan_build(&mut self, problem: &Quantised, layers: &[Layer], target: &[u16]) {
        let (size, strips) = (problem.size, problem.size.div_ceil(LANES));
        for ((gains, own), layer) in self.gains.iter_mut().zip(&mut self.own).zip(layers) {
            *gains = layer.start.clone().unwrap_or_else(|| Grid::square(size));
            own.resize(strips, Block::default());
        }
        self.factors.resize(DEPTH * strips, Block::default());
        self.locations.extend(target);
        self.locations.resize(strips * LANES, 0);
        self.facility_at.resize(size, 0);
        for (facility, &location) in target.iter().enumerate() {
            self.facility_at[usize::from(location)] = facility as u16;
            if facility < problem.occupied {
                self.plan(problem, (location.into(), size), (facility, size));
            }
        }
    }

    #[inline(always)]
    fn plan_walk(&mut self, problem: &Quantised, target: &[u16]) {
        for (facility, &new) in target.iter().enumerate() {
            let old = self.locations[facility];
            if old != new {
                let other = usize::from(self.facility_at[usize::from(new)]);
                self.locations.swap(facility, other);
                self.facility_at.swap(old.into(), new.into());
                if facility < problem.occupied {
                    self.plan(problem, (new.into(), old.into()), (facility, other));
                }
            }
        }
    }

    #[inline(always)]
    fn plan(&mut self, problem: &Quantised, locations: (usize, usize), facilities: (usize, usize)) {
        let parts = 0..problem.distances.len();
        self.products.extend(parts.map(|part| Product { part, locations, facilities }));
    }

    #[inline(always)]
    fn add_products<L: Lanes, const PAIRS: usize>(
        &mut self,
        lanes: L,
        problem: &Quantised,
        layers: &[Layer],
        products: &[Product],
    ) {
        // A row minus itself pads an odd count.
        let mut pairs = [[Product::default(); 2]; PAIRS];
        pairs.as_flattened_mut()[..products.len()].copy_from_slice(products);
        let strips = problem.size.div_ceil(LANES);
        for (factors, [a, b]) in self.factors.chunks_exact_mut(strips).zip(pairs) {
            for (strip, factor) in factors.iter_mut().enumerate() {
                let low = problem.distances[a.part].difference(lanes, strip, a.locations);
                let high = problem.distances[b.part].difference(lanes, strip, b.locations);
                *factor = lanes.to_block(lanes.pair_up(low, high));
            }
        }
        let all: &[i32] = cast_slice(&self.factors);
        let distances: [&[i32]; PAIRS] =
            std::array::from_fn(|pair| &all[pair * strips * LANES..][..problem.size]);

        for (gains, layer) in self.gains.iter_mut().zip(layers) {
            for strip in 0..problem.occupied.div_ceil(LANES) {
                let mut flows = [lanes.splat(0); PAIRS];
                for (flows, [a, b]) in flows.iter_mut().zip(pairs) {
                    let low = layer.flows[a.part].difference(lanes, strip, a.facilities);
                    let high = layer.flows[b.part].difference(lanes, strip, b.facilities);
                    *flows = lanes.pair_up(low, high);
                }
                for (row, block) in gains.strip_mut(strip)[..problem.size].iter_mut().enumerate() {
                    let mut sum = lanes.load(block);
                    for pair in 0..PAIRS {
                        sum = lanes.add_dot(sum, flows[pair], lanes.splat(distances[pair][row]));
                    }
                    *block = lanes.to_block(sum);
                }
            }
        }
    }

    /// A swap's delta in one layer.
    #[inline(always)]
    pub(super) fn delta(
        &self,
        problem: &Quantised,
        layers: &[Layer],
        k: usize,
        i: usize,
        j: usize,
    ) -> i32 {
        let (gains, own): (_, &[i32]) = (&self.gains[k], cast_slice(&self.own[k]));
        let (a, b) = (usize::from(self.locations[i]), usize::from(self.locations[j]));
        let between = layers[k].flows[0].get(i, j) * problem.distances[0].get(a, b);
        let moved = gains.get(b, i).wrapping_add(gains.get(a, j)).wrapping_add(2 * between);
        moved.wrapping_sub(own[i]).wrapping_sub(own[j])
    }
}
