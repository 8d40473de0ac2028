//! Permutations, the distance between them, and the perturbations that move along it.

mod crossover;
mod cycles;
mod perturb;
mod swap;

use std::ops::RangeInclusive;

pub use swap::Swap;

use crate::error::{check_length, check_range};
use crate::{Error, MAX_SPARSE_LOCATIONS, Random, Result};

/// An arrangement of `0..n`. For a QAP, position `facility` holds that facility's location.
///
/// ```
/// # use spls::{Permutation, Random};
/// let parent = Permutation::new(&[2, 0, 1, 3, 4])?;
/// let child = parent.mutate(3, &mut Random::new(1))?;
/// assert_eq!(parent.distance(&child)?, 3);
/// # Ok::<(), spls::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Permutation(Vec<u16>);

impl Permutation {
    /// The permutation with these entries, if they are `0..n` in some order.
    pub fn new(entries: &[usize]) -> Result<Self> {
        Self::checked("the list", entries, entries.len())
    }

    /// A uniformly random permutation of `0..size`.
    pub fn random(size: usize, random: &mut Random) -> Result<Self> {
        check_range("size", size, 0..=MAX_SPARSE_LOCATIONS)?;
        Ok(Self::shuffled(size, random))
    }

    /// The number of entries.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there are no entries.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The entries, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = usize> + '_ {
        self.0.iter().map(|&entry| usize::from(entry))
    }

    /// The entries as a vector.
    pub fn to_vec(&self) -> Vec<usize> {
        self.iter().collect()
    }

    /// The entry at a position, if there is one.
    #[inline]
    pub fn get(&self, position: usize) -> Option<usize> {
        self.0.get(position).map(|&entry| entry.into())
    }

    /// The entry at a position.
    ///
    /// # Panics
    /// As a slice does, if the position is out of range.
    #[inline]
    pub fn at(&self, position: usize) -> usize {
        usize::from(self.0[position])
    }

    /// The permutation that holds each entry's position.
    pub fn inverse(&self) -> Self {
        let mut inverse = vec![0; self.len()];
        for (position, entry) in self.iter().enumerate() {
            inverse[entry] = position as u16;
        }
        Self(inverse)
    }

    /// Lets two entries trade places.
    ///
    /// # Panics
    /// As a slice does, if a position is out of range.
    #[inline]
    pub fn apply(&mut self, swap: Swap) {
        let (i, j) = swap.positions();
        self.exchange(i, j);
    }

    /// Reverses the entries at some positions, as a 2-opt move does.
    ///
    /// # Panics
    /// As a slice does, if a position is out of range.
    #[inline]
    pub fn reverse(&mut self, positions: RangeInclusive<usize>) {
        self.0[positions].reverse();
    }

    /// Takes the entry at `from` out and puts it back at `to`, as an insertion move does.
    ///
    /// # Panics
    /// As a slice does, if a position is out of range.
    #[inline]
    pub fn shift(&mut self, from: usize, to: usize) {
        match from < to {
            true => self.0[from..=to].rotate_left(1),
            false => self.0[to..=from].rotate_right(1),
        }
    }

    pub(crate) fn checked(name: &'static str, entries: &[usize], size: usize) -> Result<Self> {
        check_range("a permutation's length", entries.len(), 0..=MAX_SPARSE_LOCATIONS)?;
        check_length(name, entries.len(), size)?;
        distinct_below(name, entries, size).map(Self)
    }

    pub(crate) fn identity(size: usize) -> Self {
        Self((0..size as u16).collect())
    }

    pub(crate) fn shuffled(size: usize, random: &mut Random) -> Self {
        let mut permutation = Self::identity(size);
        random.shuffle(&mut permutation.0);
        permutation
    }

    /// Distinct entries below `size`, and then all the others.
    pub(crate) fn completed(first: &[u16], size: usize) -> Self {
        let mut is_used = vec![false; size];
        first.iter().for_each(|&entry| is_used[usize::from(entry)] = true);
        let others = (0..size as u16).filter(|&entry| !is_used[usize::from(entry)]);
        Self(first.iter().copied().chain(others).collect())
    }

    /// Wraps entries that are known to be a permutation.
    pub(crate) fn from_entries(entries: &[u16]) -> Self {
        Self(entries.to_vec())
    }

    #[inline]
    pub(crate) fn entries(&self) -> &[u16] {
        &self.0
    }

    #[inline]
    pub(crate) fn assign(&mut self, entries: &[u16]) {
        self.0.clear();
        self.0.extend_from_slice(entries);
    }

    #[inline]
    pub(crate) fn exchange(&mut self, i: usize, j: usize) {
        self.0.swap(i, j);
    }
}

/// Narrows `entries`, once they are shown to be distinct and in `0..bound`.
pub(crate) fn distinct_below(
    name: &'static str,
    entries: &[usize],
    bound: usize,
) -> Result<Vec<u16>> {
    let mut seen = vec![false; bound];
    let narrow = |(position, &entry): (usize, &usize)| {
        let fault = match seen.get_mut(entry).map(|flag| std::mem::replace(flag, true)) {
            Some(false) => return Ok(entry as u16),
            Some(true) => format!("it holds {entry} twice"),
            None => format!("it holds {entry}, but entries run from 0 to {}", bound.max(1) - 1),
        };
        Err(Error::argument(name, format!("is not a permutation: {fault}")).at(position))
    };
    entries.iter().enumerate().map(narrow).collect()
}

/// The number of positions at which two permutations differ.
#[inline]
pub(crate) fn hamming_distance(a: &[u16], b: &[u16]) -> usize {
    a.iter().zip(b).filter(|(a, b)| a != b).count()
}
