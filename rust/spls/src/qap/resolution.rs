//! How an objective is added up so that neither overflow nor rounding can corrupt a search.

use super::matrices::{Matrices, Objective};
use crate::Cost;
use crate::cost::{decimals, power_of_ten};

/// A count of ticks stays below this, so that a float holds it, and gives it back, exactly.
const MOST_TICKS: f64 = (1u64 << 49) as f64;
/// How far the largest possible cost may exceed the smallest before fixed ticks are too coarse.
const WIDEST_RANGE: f64 = 64.0;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Resolution {
    /// No cost is larger than this, with or without its sign.
    pub(super) bound: f64,
    /// Each product is rounded to whole ticks, this many to the unit. Sums are then exact in any
    /// order, so a cost reached by deltas equals a fresh evaluation and cannot drift. With
    /// `None` the numbers span too much for that, and every cost is a fresh sum of floats.
    pub(super) scale: Option<f64>,
    /// Whether the scale is a power of two that rounds the products.
    pub(super) is_binary: bool,
    /// Whether all numbers are whole, and a tick is 1.
    pub(super) is_whole: bool,
}

impl Resolution {
    /// `None` if a cost, or the difference of two, could overflow.
    pub(super) fn of<C: Cost>(matrices: &Matrices<C>, objective: usize) -> Option<Self> {
        let objective = &matrices.objectives[objective];
        if matrices.is_large() {
            return Self::of_large(matrices, objective);
        }
        let terms = objective.terms.iter();
        let terms = terms.map(|term| [&term.flows[..], &matrices.sites[term.site].distances]);
        let (linear, locations) = (&objective.linear[..], matrices.locations);
        Numbers { terms: terms.collect(), linear, locations, is_large: false }.resolution()
    }

    /// A large problem's costs are always added up afresh, so its floats need no ticks.
    fn of_large<C: Cost>(matrices: &Matrices<C>, objective: &Objective<C>) -> Option<Self> {
        let ranges = matrices.sites.iter().map(|site| Some(site.compact.as_ref()?.range()));
        let (ranges, one) = (ranges.collect::<Option<Vec<_>>>()?, [C::default().plus(1.0)]);
        let mut terms = Vec::new();
        for term in &objective.terms {
            terms.push([term.listed.as_ref()?.values(), &ranges[term.site][..]]);
        }
        for relocation in &objective.relocations {
            terms.extend([[&relocation.cost[..], &one], [&relocation.rate, &ranges[0]]]);
        }
        let (linear, locations) = (&objective.linear[..], matrices.locations);
        Numbers { terms, linear, locations, is_large: true }.resolution()
    }
}

/// One objective's numbers.
struct Numbers<'a, C> {
    /// Flows and their distances.
    terms: Vec<[&'a [C]; 2]>,
    /// A row for each facility, or nothing.
    linear: &'a [C],
    locations: usize,
    /// If so, the distances are only the least and the greatest.
    is_large: bool,
}

impl<C: Cost> Numbers<'_, C> {
    fn resolution(&self) -> Option<Resolution> {
        let factors = self.terms.iter().flatten().copied().flatten();
        if C::INTEGER {
            let size = |value: &C| u128::from(value.ticks(1.0).unsigned_abs());
            let bound = self.bound(size, u128::saturating_add, u128::saturating_mul);
            let signed = factors.chain(self.linear).any(|value| *value < C::default());
            let fits = bound <= i64::MAX as u128 >> u32::from(signed);
            let (bound, scale) = (bound as f64, Some(1.0));
            return fits.then_some(Resolution { bound, scale, is_binary: false, is_whole: true });
        }
        let bound = self.bound(|value| value.as_f64().abs(), |a, b| a + b, |a, b| a * b);
        let largest = factors.map(|value| value.as_f64().abs());
        (largest.fold(bound, f64::max) < f64::MAX / 1024.0).then(|| {
            if self.is_large {
                return Resolution { bound, ..Resolution::default() };
            }
            let decimal = self.decimal_scale(bound);
            let scale = decimal.or_else(|| self.binary_scale(bound));
            Resolution { bound, scale, is_binary: scale != decimal, is_whole: decimal == Some(1.0) }
        })
    }

    fn bound<T: Copy + Default + PartialOrd>(
        &self,
        size: impl Fn(&C) -> T,
        add: impl Fn(T, T) -> T,
        multiply: impl Fn(T, T) -> T,
    ) -> T {
        let larger = |a, b| if b > a { b } else { a };
        let total = |values: &[C]| values.iter().map(&size).fold(T::default(), &add);
        let largest = |values: &[C]| values.iter().map(&size).fold(T::default(), larger);
        let quadratic = self.terms.iter().map(|[flows, distances]| {
            let by_flows = multiply(total(flows), largest(distances));
            let by_distances = multiply(largest(flows), total(distances));
            if by_distances < by_flows && !self.is_large { by_distances } else { by_flows }
        });
        quadratic.chain(self.linear_rows().map(largest)).fold(T::default(), &add)
    }

    fn linear_rows(&self) -> impl Iterator<Item = &[C]> {
        self.linear.chunks(self.locations)
    }

    /// For numbers with few decimals. Ticks are then exact, and ties on paper are ties.
    fn decimal_scale(&self, bound: f64) -> Option<f64> {
        let mut most = decimals(self.linear)?;
        for [flows, distances] in &self.terms {
            most = most.max(decimals(distances)? + decimals(flows)?);
        }
        Some(power_of_ten(most)).filter(|scale| bound * scale < MOST_TICKS)
    }

    fn binary_scale(&self, bound: f64) -> Option<f64> {
        // Scaling by a power of two is exact, so a sum may use all 53 bits of a float.
        // `Number::ticks` rounds products of up to 51.
        let largest = |values: &[C]| values.iter().map(|v| v.as_f64().abs()).fold(0.0, f64::max);
        let products =
            self.terms.iter().map(|[flows, distances]| largest(flows) * largest(distances));
        let room =
            15.9 * MOST_TICKS / bound.max(4.0 * products.fold(largest(self.linear), f64::max));
        let scale = libm::scalbn(1.0, libm::ilogb(room).min(1023));
        (bound > 1e-250 && bound <= WIDEST_RANGE * self.least_size()).then_some(scale)
    }

    /// No layout's products add up to less than this, without their signs: the largest flows
    /// would have to meet the shortest distances.
    fn least_size(&self) -> f64 {
        let quadratic = |[flows, distances]: &[&[C]; 2]| -> f64 {
            let (flows, distances) = (sorted_off_diagonal(flows), sorted_off_diagonal(distances));
            flows.iter().rev().zip(distances).map(|(flow, distance)| flow * distance).sum()
        };
        let least = |row: &[C]| row.iter().map(|cost| cost.as_f64().abs()).fold(f64::MAX, f64::min);
        self.terms.iter().map(quadratic).sum::<f64>() + self.linear_rows().map(least).sum::<f64>()
    }
}

fn sorted_off_diagonal<C: Cost>(matrix: &[C]) -> Vec<f64> {
    let period = matrix.len().isqrt() + 1;
    let off_diagonal = matrix.chunks(period).flat_map(|run| &run[1..]);
    let mut sizes: Vec<f64> = off_diagonal.map(|value| value.as_f64().abs()).collect();
    sizes.sort_unstable_by_key(|size| size.to_bits());
    sizes
}
