//! The matrices that the table is made from, before and after rounding.

use crate::Cost;
use crate::cost::sealed::Number;
use crate::qap::matrices::Matrices;
use crate::qap::placement::Placement;

/// A matrix in floats.
pub(super) struct Part {
    width: usize,
    values: Vec<f64>,
}

/// What the margin needs to know of a part that has been rounded, in steps.
pub(super) struct Rounded {
    /// From the least entry, or zero, to the greatest.
    pub(super) span: f64,
    /// The largest rounding error, each row's total of errors, and the largest total of sizes.
    pub(super) error: f64,
    pub(super) row_errors: Vec<f64>,
    pub(super) row_size: f64,
}

impl Part {
    /// The symmetric part (`mirror` 1) or the antisymmetric one (-1) of some rows and columns.
    pub(super) fn of<C: Cost>(matrix: &[C], kept: &[usize], sign: f64, mirror: f64) -> Self {
        let side = matrix.len().isqrt();
        let at = |i: usize, j: usize| if i == j { 0.0 } else { matrix[i * side + j].as_f64() };
        let mut values = Vec::with_capacity(kept.len() * kept.len());
        for &i in kept {
            values.extend(kept.iter().map(|&j| sign * (at(i, j) + mirror * at(j, i)) / 2.0));
        }
        Self { width: kept.len(), values }
    }

    /// Linear costs, diagonals and flows to pinned facilities, above each facility's least.
    pub(super) fn start<C: Cost>(
        matrices: &Matrices<C>,
        placement: &Placement,
        k: usize,
        sign: f64,
    ) -> Self {
        let flow = |i: usize, j: usize| matrices.flows[k][i * matrices.facilities + j].as_f64();
        let distance = |a: usize, b: usize| matrices.distances[a * matrices.locations + b].as_f64();
        let Placement { free_facilities, free_locations, pins } = placement;
        let width = free_facilities.len();
        let looped = free_facilities.iter().any(|&f| flow(f, f) != 0.0);
        if !looped && pins.is_empty() && matrices.linear[k].is_empty() {
            return Self { width, values: Vec::new() };
        }
        let mut values = vec![0.0; width * free_locations.len()];
        for (column, &f) in free_facilities.iter().enumerate() {
            let cost = |&l: &usize| {
                let pinned = pins
                    .iter()
                    .map(|&(g, at)| flow(f, g) * distance(l, at) + flow(g, f) * distance(at, l));
                let own = matrices.linear_cost(k, f, l).as_f64() + flow(f, f) * distance(l, l);
                sign * (own + pinned.sum::<f64>())
            };
            let costs: Vec<f64> = free_locations.iter().map(cost).collect();
            let least = costs.iter().copied().fold(f64::MAX, f64::min);
            for (row, cost) in costs.into_iter().enumerate() {
                values[row * width + column] = cost - least;
            }
        }
        Self { width, values }
    }

    pub(super) fn largest(&self) -> f64 {
        greatest(self.values.iter().map(|value| value.abs()))
    }

    pub(super) fn largest_row(&self) -> f64 {
        greatest(self.values.chunks(self.width).map(|row| row.iter().map(|v| v.abs()).sum()))
    }

    /// The largest power of two that divides every entry. It is infinite if all are zero.
    pub(super) fn natural_step(&self) -> f64 {
        let exponent = |value: &f64| {
            let bits = value.abs().to_bits();
            (bits >> 52) as i32 - 1075 + (bits | 1 << 52).trailing_zeros() as i32
        };
        let least = self.values.iter().filter(|value| **value != 0.0).map(exponent).min();
        least.map_or(f64::INFINITY, |exponent| libm::scalbn(1.0, exponent))
    }

    pub(super) fn round(&self, step: f64, mut store: impl FnMut(usize, usize, i32)) -> Rounded {
        let mut rounded = Rounded { span: 0.0, error: 0.0, row_errors: Vec::new(), row_size: 0.0 };
        let (mut least, mut most) = (0, 0);
        for (row, values) in self.values.chunks(self.width).enumerate() {
            let (mut row_error, mut row_size) = (0.0, 0.0);
            for (column, value) in values.iter().enumerate() {
                let steps = (value / step).ticks(1.0) as i32;
                let error = (value / step - f64::from(steps)).abs();
                store(row, column, steps);
                rounded.error = rounded.error.max(error);
                (least, most) = (least.min(steps), most.max(steps));
                (row_error, row_size) = (row_error + error, row_size + f64::from(steps).abs());
            }
            rounded.row_errors.push(row_error);
            rounded.row_size = rounded.row_size.max(row_size);
        }
        Rounded { span: f64::from(most) - f64::from(least), ..rounded }
    }
}

pub(super) fn greatest(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(0.0, |a, b| if b > a { b } else { a })
}
