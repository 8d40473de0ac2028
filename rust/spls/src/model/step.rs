//! One move of the crate's own kinds besides the swap.

use crate::Swap;

/// A move of a [`RowLayout`](crate::RowLayout), a [`BlockLayout`](crate::BlockLayout) or a
/// [`WithMoves`](super::WithMoves). Get one from [`Moves::nth`](super::Moves::nth).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Step(u32);

impl Step {
    /// A kind below 256, and two numbers below 4,096.
    #[inline]
    pub(crate) fn new(kind: u8, a: usize, b: usize) -> Self {
        Self(u32::from(kind) << 24 | (a as u32) << 12 | b as u32)
    }

    /// The insertion with a number below `(size - 1)^2`, from one position to another. Moving an
    /// entry one place back is left out, since it is the same as moving its neighbour forward.
    #[inline]
    pub(crate) fn insertion(kind: u8, size: usize, number: usize) -> Self {
        let (number, gaps) = (number as u32, size as u32 - 1);
        let (a, b) = ((number / gaps) as usize, (number % gaps) as usize);
        Self::new(kind, a + usize::from(b < a), b + usize::from(b >= a))
    }

    #[inline]
    pub(crate) fn kind(self) -> u8 {
        (self.0 >> 24) as u8
    }

    #[inline]
    pub(crate) fn ends(self) -> (usize, usize) {
        ((self.0 >> 12 & 0xfff) as usize, (self.0 & 0xfff) as usize)
    }

    /// The same bits as a swap, in the same order. The Python package gives all its problems one
    /// type of move in this way, so that the searches are compiled once.
    #[doc(hidden)]
    #[inline]
    pub fn packed(self) -> Swap {
        Swap::from_halves((self.0 >> 16) as u16, self.0 as u16)
    }

    /// The inverse of `packed`.
    #[doc(hidden)]
    #[inline]
    pub fn unpacked(swap: Swap) -> Self {
        let (high, low) = swap.positions();
        Self((high << 16 | low) as u32)
    }
}
