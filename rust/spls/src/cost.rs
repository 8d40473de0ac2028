//! The two types that a cost can have.

use std::cmp::Ordering;
use std::fmt::{Debug, Display};

/// The type of a problem's costs: `i64`, which is exact, or `f64`.
pub trait Cost:
    Copy + PartialOrd + Default + Debug + Display + Send + Sync + 'static + sealed::Number
{
}

impl Cost for i64 {}
impl Cost for f64 {}

pub(crate) mod sealed {
    use super::Ordering;

    /// What the crate needs of a cost type. It cannot be named outside, so it can change.
    #[doc(hidden)]
    pub trait Number: Copy + std::panic::RefUnwindSafe {
        const INTEGER: bool;
        fn as_f64(self) -> f64;
        /// `self - other`, rounded once.
        fn above(self, other: Self) -> f64;
        /// `self + amount`. An integer drops the amount's fraction, and saturates.
        fn plus(self, amount: f64) -> Self;
        fn negated(self) -> Self;
        fn finite(self) -> bool;
        fn compare(&self, other: &Self) -> Ordering;
        fn as_word(self) -> u64;
        fn from_word(word: u64) -> Self;
        fn from_text(text: &str) -> Option<Self>;
        /// The nearest whole number of ticks, at `scale` ticks to the unit. An integer is its
        /// own count of ticks.
        fn ticks(self, scale: f64) -> i64;
        fn from_ticks(ticks: i64, scale: f64) -> Self;
        /// The same for a sum of terms, which can be too large for `ticks`.
        fn ticks_of_sum(self, scale: f64) -> i64;
        /// The product, which wraps for integers.
        fn times(self, other: Self) -> Self;
        /// The sum, which wraps for integers.
        fn add(self, other: Self) -> Self;
        /// The difference without its sign, which wraps for integers.
        fn gap(self, other: Self) -> Self;
        /// `self + a * b`, unless it overflows.
        fn plus_product(self, a: Self, b: Self) -> Option<Self>;
    }
}

impl sealed::Number for i64 {
    const INTEGER: bool = true;

    #[inline]
    fn as_f64(self) -> f64 {
        self as f64
    }
    #[inline]
    fn above(self, other: Self) -> f64 {
        match self.checked_sub(other) {
            Some(difference) => difference as f64,
            None => (self.abs_diff(other) as f64).copysign(self as f64),
        }
    }
    #[inline]
    fn plus(self, amount: f64) -> Self {
        self.saturating_add(amount as i64)
    }
    #[inline]
    fn negated(self) -> Self {
        self.saturating_neg()
    }
    #[inline]
    fn finite(self) -> bool {
        true
    }
    #[inline]
    fn compare(&self, other: &Self) -> Ordering {
        self.cmp(other)
    }
    fn as_word(self) -> u64 {
        self as u64
    }
    fn from_word(word: u64) -> Self {
        word as i64
    }
    fn from_text(text: &str) -> Option<Self> {
        text.parse().ok()
    }
    #[inline]
    fn ticks(self, _scale: f64) -> i64 {
        self
    }
    #[inline]
    fn ticks_of_sum(self, _scale: f64) -> i64 {
        self
    }
    #[inline]
    fn from_ticks(ticks: i64, _scale: f64) -> Self {
        ticks
    }
    #[inline]
    fn times(self, other: Self) -> Self {
        self.wrapping_mul(other)
    }
    #[inline]
    fn add(self, other: Self) -> Self {
        self.wrapping_add(other)
    }
    #[inline]
    fn gap(self, other: Self) -> Self {
        self.abs_diff(other) as i64
    }
    fn plus_product(self, a: Self, b: Self) -> Option<Self> {
        self.checked_add(a.checked_mul(b)?)
    }
}

impl sealed::Number for f64 {
    const INTEGER: bool = false;

    #[inline]
    fn as_f64(self) -> f64 {
        self
    }
    #[inline]
    fn above(self, other: Self) -> f64 {
        self - other
    }
    #[inline]
    fn plus(self, amount: f64) -> Self {
        self + amount
    }
    #[inline]
    fn negated(self) -> Self {
        // Unlike `-self`, this never makes a negative zero.
        0.0 - self
    }
    #[inline]
    fn finite(self) -> bool {
        self.is_finite()
    }
    #[inline]
    fn compare(&self, other: &Self) -> Ordering {
        (self + 0.0).total_cmp(&(other + 0.0))
    }
    fn as_word(self) -> u64 {
        self.to_bits()
    }
    fn from_word(word: u64) -> Self {
        f64::from_bits(word)
    }
    fn from_text(text: &str) -> Option<Self> {
        text.parse().ok().filter(|number: &f64| number.is_finite())
    }
    #[inline]
    fn ticks(self, scale: f64) -> i64 {
        // Adding 1.5 * 2^52 leaves the rounded value in the low bits, and vectorises everywhere.
        const SHIFT: f64 = (3u64 << 51) as f64;
        (self * scale + SHIFT).to_bits().wrapping_sub(SHIFT.to_bits()) as i64
    }
    #[inline]
    fn ticks_of_sum(self, scale: f64) -> i64 {
        // Past the 51 bits that `ticks` can round, a sum is a whole number of them already.
        let scaled = self * scale;
        if scaled.abs() < (1u64 << 50) as f64 { self.ticks(scale) } else { scaled as i64 }
    }
    #[inline]
    fn from_ticks(ticks: i64, scale: f64) -> Self {
        ticks as f64 / scale
    }
    #[inline]
    fn times(self, other: Self) -> Self {
        self * other
    }
    #[inline]
    fn add(self, other: Self) -> Self {
        self + other
    }
    #[inline]
    fn gap(self, other: Self) -> Self {
        (self - other).abs()
    }
    fn plus_product(self, a: Self, b: Self) -> Option<Self> {
        Some(self + a * b).filter(|sum| sum.is_finite())
    }
}

/// Room for one solution's costs, on the stack.
pub(crate) fn scratch<C: Cost>() -> [C; crate::MAX_OBJECTIVES] {
    [C::default(); crate::MAX_OBJECTIVES]
}

/// Whether none is NaN or infinite.
#[inline]
pub(crate) fn all_finite<C: Cost>(costs: &[C]) -> bool {
    costs.iter().all(|cost| cost.finite())
}

/// Whether no cost is above its ceiling.
#[inline]
pub(crate) fn is_under<C: Cost>(costs: &[C], ceiling: &[f64]) -> bool {
    costs.iter().zip(ceiling).all(|(cost, &most)| cost.as_f64() <= most)
}

pub(crate) fn check_finite<C: Cost>(name: &'static str, values: &[C]) -> crate::Result<()> {
    match values.iter().position(|value| !value.finite()) {
        None => Ok(()),
        Some(position) => Err(crate::Error::argument(name, "holds NaN or infinity").at(position)),
    }
}

pub(crate) fn power_of_ten(exponent: i32) -> f64 {
    10u64.pow(exponent as u32) as f64
}

/// The fewest decimals with which every value can be written, if they are few.
pub(crate) fn decimals<C: Cost>(values: &[C]) -> Option<i32> {
    use sealed::Number;
    const MOST_DECIMALS: i32 = 9;
    values.iter().try_fold(0, |so_far, value| {
        (so_far..=MOST_DECIMALS).find(|&count| {
            let scale = power_of_ten(count);
            f64::from_ticks(value.as_f64().ticks(scale), scale) == value.as_f64()
        })
    })
}
