//! Rounds a part to whole steps, and measures what that loses.

use crate::cost::sealed::Number;
use crate::qap::parts::Part;

/// What the margin needs to know of a part that has been rounded, in steps.
pub(super) struct Rounded {
    pub(super) step: f64,
    /// From the least entry, or zero, to the greatest.
    pub(super) span: f64,
    /// The largest rounding error, each row's total of errors, and the largest total of sizes.
    pub(super) error: f64,
    pub(super) row_errors: Vec<f64>,
    pub(super) row_size: f64,
}

impl Part {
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

    /// What `round` leaves of each entry.
    pub(super) fn remainder(&self, step: f64) -> Self {
        let rest = |value: &f64| value - step * (value / step).ticks(1.0) as f64;
        Self { width: self.width, values: self.values.iter().map(rest).collect() }
    }

    pub(super) fn round(&self, step: f64, mut store: impl FnMut(usize, usize, i32)) -> Rounded {
        let mut rounded =
            Rounded { step, span: 0.0, error: 0.0, row_errors: Vec::new(), row_size: 0.0 };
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
