//! Compares solutions by a weighted sum of their costs.

use crate::Cost;
use crate::search::Solution;

/// How far `a`'s weighted sum lies above `b`'s.
#[inline]
pub(super) fn weighted_gap<C: Cost>(weights: &[f64], a: &[C], b: &[C]) -> f64 {
    weights.iter().zip(a).zip(b).map(|((weight, a), &b)| weight * a.above(b)).sum()
}

/// Whether `a` has the lower violation, or the same and the lower weighted sum.
#[inline]
pub(super) fn is_better<C: Cost>(weights: &[f64], a: &Solution<C>, b: &Solution<C>) -> bool {
    (a.violation, weighted_gap(weights, &a.costs, &b.costs)) < (b.violation, 0.0)
}
