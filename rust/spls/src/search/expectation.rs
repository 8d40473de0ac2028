//! What a strategy that stops early is expected to cost (Lemma 1 and Proposition 7).

use crate::error::check_range;
use crate::{MAX_LOCATIONS, Result, Swap};

/// The mean number of neighbours that a strategy evaluates, in a permutation of `size` entries,
/// when `stoppers` of them would stop it: dominating ones for `first`, acceptable for `neutral`.
pub fn expected_evaluations(size: usize, stoppers: usize) -> Result<f64> {
    let neighbours = checked_neighbours(size, stoppers)? as f64;
    Ok(if stoppers == 0 { neighbours } else { (neighbours + 1.0) / (stoppers as f64 + 1.0) })
}

/// The probability that such a strategy evaluates exactly `evaluations` neighbours.
pub fn stop_probability(size: usize, stoppers: usize, evaluations: usize) -> Result<f64> {
    let neighbours = checked_neighbours(size, stoppers)?;
    if stoppers == 0 {
        return Ok(f64::from(evaluations == neighbours));
    }
    if evaluations == 0 || evaluations > neighbours - stoppers + 1 {
        return Ok(0.0);
    }
    let stops_after = |misses: usize| stoppers as f64 / (neighbours - misses) as f64;
    let reached: f64 = (0..evaluations - 1).map(|misses| 1.0 - stops_after(misses)).product();
    Ok(reached * stops_after(evaluations - 1))
}

fn checked_neighbours(size: usize, stoppers: usize) -> Result<usize> {
    check_range("n, the size,", size, 0..=MAX_LOCATIONS)?;
    check_range("z, the number of stopping neighbours,", stoppers, 0..=Swap::count(size))?;
    Ok(Swap::count(size))
}
