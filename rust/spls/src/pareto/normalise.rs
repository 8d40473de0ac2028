//! Scales objectives to a common range.

use super::Extent;
use crate::cost::check_finite;
use crate::error::check_length;
use crate::{Cost, Error, Result};

/// Scales each objective linearly, so that `lower` and `upper` land on the ends of `to_range`.
///
/// `points` holds rows of `objectives` costs, one after another; to scale several fronts
/// together, join them. A bound that is `None` is taken from the points. An objective whose
/// bounds are equal gets the lower end of the range.
///
/// ```
/// let scaled = spls::normalise(&[0, 5, 10, 5], 2, None, None, (1.0, 2.0))?;
/// assert_eq!(scaled, [1.0, 1.0, 2.0, 1.0]);
/// # Ok::<(), spls::Error>(())
/// ```
pub fn normalise<C: Cost>(
    points: &[C],
    objectives: usize,
    lower: Option<&[C]>,
    upper: Option<&[C]>,
    to_range: (f64, f64),
) -> Result<Vec<f64>> {
    check_rows(points, objectives)?;
    let (start, width) = (to_range.0, to_range.1 - to_range.0);
    if !(width.is_finite() && width > 0.0) {
        return Err(Error::argument("to_range", "must be two finite numbers, the lower first"));
    }
    for (name, bound) in [("lower", lower), ("upper", upper)] {
        if let Some(bound) = bound {
            check_length(name, bound.len(), objectives)?;
            check_finite(name, bound)?;
        }
    }
    let Some(extent) = Extent::of(points.chunks(objectives)) else { return Ok(Vec::new()) };
    let (lower, upper) = (lower.unwrap_or(&extent.low), upper.unwrap_or(&extent.high));
    if lower.iter().zip(upper).any(|(low, high)| low > high) {
        return Err(Error::argument("lower", "must not be above upper"));
    }
    let bounds = lower.iter().zip(upper).cycle();
    let scale = |(value, (&low, &high)): (&C, (&C, &C))| match high.above(low) {
        0.0 => start,
        span => start + value.above(low) / span * width,
    };
    let scaled: Vec<f64> = points.iter().zip(bounds).map(scale).collect();
    if scaled.iter().any(|value| !value.is_finite()) {
        return Err(Error::argument("points", "lie so far apart that scaling them overflows"));
    }
    Ok(scaled)
}

pub(super) fn check_rows<C: Cost>(points: &[C], objectives: usize) -> Result<()> {
    if objectives == 0 || !points.len().is_multiple_of(objectives) {
        return Err(Error::argument("points", format!("must be whole rows of {objectives} costs")));
    }
    check_finite("points", points)
}
