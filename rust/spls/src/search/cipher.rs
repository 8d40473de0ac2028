//! A keyed permutation of the swaps: an eight-round Feistel network, which needs no table.
//!
//! The swaps form an exact rectangle, as in a round-robin tournament. An odd number of positions
//! stand in a ring, and row `i` pairs `i` with each of the next half. If a position is left
//! over, a last column pairs everyone with it.
//!
//! All of it is 16-bit arithmetic on batches, which every processor has vector instructions for.

use std::array::from_fn;

use crate::{Random, Swap};

/// The rounds wait on one another, so this many cost little more than one. It is less than twice
/// the rows of the smallest rectangle.
pub(super) const BATCH: usize = 32;

/// Shortlists are short, so they are ranked in smaller batches.
pub(super) const RANKED: usize = 8;

pub(super) struct Cipher {
    /// Each word keys two rounds. Six rounds leave a measurable bias in small problems.
    keys: [u64; 4],
    rows: i16,
    columns: i16,
}

impl Cipher {
    #[inline]
    pub(super) fn new(size: usize, random: &mut Random) -> Self {
        let size = size as i16;
        Self { keys: from_fn(|_| random.bits()), rows: size - 1 + size % 2, columns: size / 2 }
    }

    #[inline(never)]
    pub(super) fn swaps_from(&self, first: usize) -> [Swap; BATCH] {
        let &Self { rows, columns, .. } = self;
        let (line, start) = (first as u32 / rows as u32, first as u32 % rows as u32);
        let (mut row, mut column) = ([0; BATCH], [0; BATCH]);
        for lane in 0..BATCH {
            let along = start as i16 + lane as i16;
            let lines = i16::from(along >= rows) + i16::from(along >= 2 * rows);
            (row[lane], column[lane]) =
                (along - lines * rows, (line as i16 + lines).min(columns - 1));
        }
        for key in self.keys {
            shift(&mut column, &row, key as u32, columns, true);
            shift(&mut row, &column, (key >> 32) as u32, rows, true);
        }
        from_fn(|lane| {
            let (row, column) = (row[lane], column[lane]);
            let partner =
                if column == rows / 2 { rows } else { wrap(row + 1 + column - rows, rows) };
            Swap::from_halves(row.min(partner) as u16, row.max(partner) as u16)
        })
    }

    /// Takes up to `RANKED` swaps.
    #[inline(never)]
    pub(super) fn ranks_of(&self, swaps: impl Iterator<Item = Swap>) -> [u32; RANKED] {
        let &Self { rows, columns, .. } = self;
        let (mut low, mut high): ([i16; RANKED], [i16; RANKED]) = ([0; RANKED], [1; RANKED]);
        for ((low, high), swap) in low.iter_mut().zip(&mut high).zip(swaps) {
            let (i, j) = swap.positions();
            (*low, *high) = (i as i16, j as i16);
        }
        let (mut row, mut column) = (low, high);
        for lane in 0..RANKED {
            let (gap, extra) = (high[lane] - low[lane], high[lane] == rows);
            row[lane] = if extra || gap <= rows / 2 { low[lane] } else { high[lane] };
            column[lane] = if extra { rows / 2 } else { gap.min(rows - gap) - 1 };
        }
        for key in self.keys.into_iter().rev() {
            shift(&mut row, &column, (key >> 32) as u32, rows, false);
            shift(&mut column, &row, key as u32, columns, false);
        }
        from_fn(|lane| column[lane] as u32 * rows as u32 + row[lane] as u32)
    }
}

/// Moves `values` round a circle of `bound` places, by a keyed hash of `others`.
#[inline(always)]
fn shift<const N: usize>(
    values: &mut [i16; N],
    others: &[i16; N],
    key: u32,
    bound: i16,
    forwards: bool,
) {
    for (value, &other) in values.iter_mut().zip(others) {
        let hash = (other as u16 ^ key as u16).wrapping_mul(0x88b5);
        let hash = (hash ^ (hash >> 7)).wrapping_mul((key >> 16) as u16 | 1);
        let step = ((u32::from(hash) * u32::from(bound as u16)) >> 16) as i16;
        *value = wrap(if forwards { *value + step - bound } else { *value - step }, bound);
    }
}

/// `value` modulo `bound`, from `-bound` up to `bound`.
#[inline(always)]
fn wrap(value: i16, bound: i16) -> i16 {
    value + (value >> 15 & bound)
}
