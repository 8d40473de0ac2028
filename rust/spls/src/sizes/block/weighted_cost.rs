//! A plan's cost under one set of weights, in single precision, which is enough to steer by.

use super::BlockLayout;
use super::geometry::Geometry;
use crate::lanes::{InstructionSet, Kernel, LANES, Lanes};

/// One pair from a list takes about as long as this many in the lanes of a matrix.
const LIST_FACTOR: usize = 8;

type Run = [f32; LANES];

pub(super) struct WeightedCost {
    /// Sparse flows: the pairs, with their weights.
    listed: Vec<([u16; 2], f32)>,
    /// Dense ones: for each facility, its weights with those before it, in whole runs.
    rows: Vec<Run>,
    /// Each facility's x and y, in units of the plan's side.
    centres: [Vec<Run>; 2],
    per_unit: f64,
    size: usize,
}

impl WeightedCost {
    /// The weights are scaled so that their squares add up to 1 for each facility. The differences
    /// between good plans are then of one size, whether flows are few and heavy, or many and alike.
    pub(super) fn new(problem: &BlockLayout, shares: &[f64]) -> Self {
        let (own, size) = (&problem.objectives, problem.facilities());
        let blend = |weights: &[f64]| weights.iter().zip(shares).map(|(a, b)| a * b).sum::<f64>();
        let weights: Vec<f64> = own.weights.chunks(shares.len()).map(blend).collect();
        let most = weights.iter().fold(f64::MIN_POSITIVE, |most, weight| weight.abs().max(most));
        let squares: f64 = weights.iter().map(|weight| (weight / most).powi(2)).sum();
        let total = most * (squares.max(1.0) / size as f64).sqrt();
        let scaled = weights.iter().map(|weight| (weight / total) as f32);
        let mut listed: Vec<_> = own.pairs.iter().copied().zip(scaled).collect();
        let mut rows = Vec::new();
        if Self::is_dense(problem) {
            let starts: Vec<usize> = (0..=size).map(runs_before).collect();
            rows.resize(starts[size], [0.0; LANES]);
            for ([a, b], weight) in listed.drain(..) {
                rows.as_flattened_mut()[starts[usize::from(b)] * LANES + usize::from(a)] = weight;
            }
        }
        let centres = [(); 2].map(|()| vec![[0.0; LANES]; size.div_ceil(LANES)]);
        let per_unit = 1.0 / problem.floor.areas.iter().sum::<f64>().sqrt();
        Self { listed, rows, centres, per_unit, size }
    }

    fn is_dense(problem: &BlockLayout) -> bool {
        LIST_FACTOR * problem.objectives.pairs.len() > LANES * runs_before(problem.facilities())
    }

    /// The work of one cost.
    pub(super) fn work(problem: &BlockLayout) -> f64 {
        let dense = LANES * runs_before(problem.facilities()) / LIST_FACTOR;
        1.5 * dense.min(problem.objectives.pairs.len()) as f64
    }

    #[inline]
    pub(super) fn of(&mut self, geometry: &Geometry) -> f64 {
        let [xs, ys] = self.centres.each_mut().map(|runs| runs.as_flattened_mut());
        for ((x, y), cell) in xs.iter_mut().zip(ys.iter_mut()).zip(&geometry.cells[..self.size]) {
            [*x, *y] = [0, 1].map(|axis| (cell.centre(axis) * self.per_unit) as f32);
        }
        if !self.rows.is_empty() {
            return InstructionSet::chosen().run(&*self).into();
        }
        let cost = |&(pair, weight): &([u16; 2], f32)| {
            let [a, b] = pair.map(usize::from);
            weight * ((xs[a] - xs[b]).abs() + (ys[a] - ys[b]).abs())
        };
        let mut sums = [0.0; 2];
        let (twos, rest) = self.listed.as_chunks::<2>();
        twos.iter().for_each(|[a, b]| sums = [sums[0] + cost(a), sums[1] + cost(b)]);
        (sums[0] + sums[1] + rest.first().map_or(0.0, cost)).into()
    }
}

/// The runs in the rows of so many facilities.
fn runs_before(facility: usize) -> usize {
    (0..facility).map(|earlier| earlier.div_ceil(LANES)).sum()
}

/// Plain loops, which the compiler turns into vectors. Each lane has its own sum, so every
/// processor rounds alike.
impl Kernel for &WeightedCost {
    const HAS_DOTS: bool = false;
    type Output = f32;

    #[inline(always)]
    fn run<L: Lanes>(self, _: L) -> f32 {
        let ([xs, ys], mut rows, mut sums) = (&self.centres, &self.rows[..], [0.0; LANES]);
        for facility in 1..self.size {
            let (x, y) = (xs.as_flattened()[facility], ys.as_flattened()[facility]);
            let (row, later) = rows.split_at(facility.div_ceil(LANES));
            for ((weights, xs), ys) in row.iter().zip(xs).zip(ys) {
                for lane in 0..LANES {
                    sums[lane] += weights[lane] * ((xs[lane] - x).abs() + (ys[lane] - y).abs());
                }
            }
            rows = later;
        }
        sums.iter().sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Random;
    use crate::model::Model;

    #[test]
    fn it_is_the_weighted_sum_of_the_costs_on_every_processor() {
        let random = &mut Random::new(1);
        for (size, density) in [(3, 1.0), (17, 1.0), (50, 0.5), (50, 0.02)] {
            let mut flows =
                || (0..size * size).map(|_| f64::from(random.chance(density))).collect();
            let builder = BlockLayout::builder((1..=size).map(f64::from).collect(), 40.0, 50.0);
            let problem = builder.flows(flows()).flows(flows()).build().unwrap();
            let (solution, shares) = (problem.start(random), [0.3, 2.0]);
            let blend = |pair: &[f64]| shares[0] * pair[0] + shares[1] * pair[1];
            let mut cost = WeightedCost::new(&problem, &shares);
            assert_eq!(cost.rows.is_empty(), size < 17 || density < 0.5);
            let squares: f64 = problem.objectives.weights.chunks(2).map(|w| blend(w).powi(2)).sum();
            let unit = (squares / f64::from(size)).sqrt() / cost.per_unit;
            let found = cost.of(&problem.lay_out(&solution).0);
            let exact = blend(&problem.evaluate(&solution.to_vec()).unwrap());
            assert!((found * unit / exact - 1.0).abs() < 1e-5);
            for set in InstructionSet::available().filter(|_| !cost.rows.is_empty()) {
                assert_eq!(f64::from(set.run(&cost)), found);
            }
        }
    }
}
