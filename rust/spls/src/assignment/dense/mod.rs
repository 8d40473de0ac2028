//! Searches on one weighted sum that is held in full, in 16-bit numbers.
//!
//! The numbers are rounded, so they only guide a search: what it reports is evaluated on the
//! problem's own.

mod annealing;
mod arrangement;
mod descent;
mod grouping;
mod groups;
mod relaxation;
mod scan;
mod square;
#[cfg(test)]
mod tests;

pub(crate) use arrangement::Arrangement;
pub(crate) use relaxation::Relaxation;

/// With `p` the solution, the cost is half the sum over the parts and all `i` and `j` of
/// `flows[i][j] * distances[p[i]][p[j]]`, plus the sum of `linear[i][p[i]]`. No swap changes it by
/// 2^30 or more. It cannot be named outside the crate.
#[doc(hidden)]
pub struct DenseCosts {
    pub(crate) size: usize,
    /// Positions from this one on are empty locations, and have no flows.
    pub(crate) occupied: usize,
    /// Their diagonals are zero.
    pub(crate) parts: Vec<DensePart>,
    /// How many leading parts are symmetric. The others are antisymmetric.
    pub(crate) symmetric: usize,
    /// Empty if all are zero.
    pub(crate) linear: Vec<i32>,
}

/// Two square matrices, row after row.
pub(crate) struct DensePart {
    pub(crate) flows: Vec<i16>,
    pub(crate) distances: Vec<i16>,
}
