//! The pairs of locations that a link permits.

use std::panic::RefUnwindSafe;
use std::sync::Arc;

use super::bits::{BitMatrix, intersect, ones, remove};

#[derive(Clone)]
pub(crate) enum Relation {
    Stored(BitMatrix),
    /// For a problem that is too large for a bit for each pair. It is symmetric.
    Computed {
        /// Tells it from the other relations on the same site.
        identity: u64,
        holds: Arc<dyn Fn(usize, usize) -> bool + Send + Sync + RefUnwindSafe>,
    },
}

impl Relation {
    #[inline]
    pub(super) fn get(&self, row: usize, column: usize) -> bool {
        match self {
            Self::Stored(bits) => bits.get(row, column),
            Self::Computed { holds, .. } => holds(row, column),
        }
    }

    /// Keeps the members of a set that are in this row.
    #[inline]
    pub(super) fn keep_row(&self, set: &mut [u64], row: usize) {
        match self {
            Self::Stored(bits) => intersect(set, bits.row(row)),
            Self::Computed { holds, .. } => {
                let broken: Vec<usize> = ones(set).filter(|&column| !holds(row, column)).collect();
                broken.into_iter().for_each(|column| remove(set, column));
            }
        }
    }

    pub(super) fn transposed(&self) -> Self {
        let Self::Stored(bits) = self else { return self.clone() };
        Self::Stored(BitMatrix::from_fn(bits.rows(), bits.rows(), |x, y| bits.get(y, x)))
    }

    pub(super) fn fingerprint(&self) -> u64 {
        match self {
            Self::Stored(bits) => bits.fingerprint(),
            Self::Computed { identity, .. } => *identity,
        }
    }
}

impl std::fmt::Debug for Relation {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "Relation({:x})", self.fingerprint())
    }
}
