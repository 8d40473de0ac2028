//! Sets of locations, as rows of bits.

use crate::Random;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct BitMatrix {
    rows: usize,
    /// In each row.
    words: usize,
    bits: Vec<u64>,
}

impl BitMatrix {
    pub(crate) fn from_fn(
        rows: usize,
        columns: usize,
        mut holds: impl FnMut(usize, usize) -> bool,
    ) -> Self {
        let words = columns.div_ceil(64);
        let mut bits = vec![0; rows * words];
        for row in 0..rows {
            for column in 0..columns {
                bits[row * words + column / 64] |= u64::from(holds(row, column)) << (column % 64);
            }
        }
        Self { rows, words, bits }
    }

    #[inline]
    pub(crate) fn rows(&self) -> usize {
        self.rows
    }

    #[inline]
    pub(crate) fn row(&self, row: usize) -> &[u64] {
        &self.bits[row * self.words..][..self.words]
    }

    #[inline]
    pub(crate) fn row_mut(&mut self, row: usize) -> &mut [u64] {
        &mut self.bits[row * self.words..][..self.words]
    }

    #[inline]
    pub(crate) fn get(&self, row: usize, column: usize) -> bool {
        self.bits[row * self.words + column / 64] >> (column % 64) & 1 == 1
    }

    /// All rows, one after another.
    pub(crate) fn words(&self) -> &[u64] {
        &self.bits
    }
}

#[inline]
pub(super) fn contains(set: &[u64], member: usize) -> bool {
    set[member / 64] >> (member % 64) & 1 == 1
}

#[inline]
pub(super) fn insert(set: &mut [u64], member: usize) {
    set[member / 64] |= 1 << (member % 64);
}

#[inline]
pub(super) fn remove(set: &mut [u64], member: usize) {
    set[member / 64] &= !(1 << (member % 64));
}

/// Keeps what `other`, which is no shorter, has too.
#[inline]
pub(crate) fn intersect(set: &mut [u64], other: &[u64]) {
    set.iter_mut().zip(other).for_each(|(word, other)| *word &= other);
}

#[inline]
pub(crate) fn count(set: &[u64]) -> usize {
    set.iter().map(|word| word.count_ones() as usize).sum()
}

/// The members, lowest first.
#[inline]
pub(crate) fn ones(set: &[u64]) -> impl Iterator<Item = usize> {
    let (mut next_word, mut word) = (0, 0u64);
    std::iter::from_fn(move || {
        while word == 0 {
            word = *set.get(next_word)?;
            next_word += 1;
        }
        let member = (next_word - 1) * 64 + word.trailing_zeros() as usize;
        word &= word - 1;
        Some(member)
    })
}

/// A uniformly random member, if there is any.
#[inline]
pub(super) fn draw(set: &[u64], random: &mut Random) -> Option<usize> {
    let mut rank = random.below(count(set));
    for (index, word) in set.iter().enumerate() {
        match rank.checked_sub(word.count_ones() as usize) {
            Some(rest) => rank = rest,
            None => return ones(&[*word]).nth(rank).map(|bit| index * 64 + bit),
        }
    }
    None
}
