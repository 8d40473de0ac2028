//! The move that exchanges two entries.

use crate::error::check_range;
use crate::{MAX_SPARSE_LOCATIONS, Random, Result};

/// A move to a neighbour: the entries at two positions trade places.
///
/// ```
/// # use spls::{Permutation, Swap};
/// let mut permutation = Permutation::new(&[0, 1, 2])?;
/// permutation.apply(Swap::new(2, 0)?);
/// assert_eq!((permutation.at(0), permutation.get(3)), (2, None));
/// # Ok::<(), spls::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Swap(u32);

impl Swap {
    /// The swap of two positions, given in either order.
    pub fn new(i: usize, j: usize) -> Result<Self> {
        check_range("a swap's position", i.max(j), 0..=MAX_SPARSE_LOCATIONS - 1)?;
        Ok(Self::of(i, j))
    }

    /// The two positions, the lower first.
    #[inline]
    pub fn positions(self) -> (usize, usize) {
        ((self.0 >> 16) as usize, (self.0 & 0xffff) as usize)
    }

    /// For positions that are known to be in range.
    #[inline]
    pub(crate) fn of(i: usize, j: usize) -> Self {
        Self(((i.min(j) << 16) | i.max(j)) as u32)
    }

    #[inline]
    pub(crate) fn from_halves(lower: u16, upper: u16) -> Self {
        Self(u32::from(lower) << 16 | u32::from(upper))
    }

    /// One of the first `occupied` of `size` positions with any other.
    pub(crate) fn random(occupied: usize, size: usize, random: &mut Random) -> Self {
        let first = random.below(occupied);
        Self::of(first, random.other_than(first, size))
    }

    /// Every swap of `size` positions, in ascending order.
    pub(crate) fn all(size: usize) -> impl Iterator<Item = Self> {
        (0..size).flat_map(move |i| (i + 1..size).map(move |j| Self::of(i, j)))
    }

    /// The number of swaps of `size` positions.
    #[inline]
    pub(crate) fn count(size: usize) -> usize {
        size * size.saturating_sub(1) / 2
    }
}
