//! A keyed permutation of a rectangle's cells: an eight-round Feistel network. It needs no table,
//! and runs both ways, so a search can find the rank of a few moves without ordering them all.
//!
//! Each round shifts one coordinate by a keyed hash of the other, which the same hash undoes:
//!
//! ```text
//! column = (column + hash(key[0], row)) mod columns
//! row    = (row + hash(key[1], column)) mod rows      and so on, for eight keys
//! ```
//!
//! All of it is 16-bit arithmetic on batches, which every processor has vector instructions for.

use std::array::from_fn;

use crate::Random;

/// The cells that are worked out together. Each round waits for the one before, so a batch costs
/// little more than one cell. It is less than twice the rows of the smallest rectangle.
pub(crate) const BATCH: usize = 32;

/// Shortlists are short, so they are ranked in smaller batches.
pub(super) const RANKED: usize = 8;

/// Cells by row and column. Cell number `column * rows + row` is the move with that number.
#[derive(Clone, Copy, Debug)]
pub(super) struct Rectangle {
    pub(super) rows: i16,
    pub(super) columns: i16,
}

impl Rectangle {
    /// The smallest with `n (n - 1) / 2` cells, for any `n`, that holds `count`. Its rows are odd.
    pub(super) fn holding(count: usize) -> Self {
        let below = (2 * count).isqrt();
        let n = (below..).find(|n| n * n.saturating_sub(1) / 2 >= count).unwrap_or(below) as i16;
        Self { rows: n - 1 + n % 2, columns: n / 2 }
    }

    pub(super) fn cells(self) -> usize {
        self.rows as usize * self.columns as usize
    }

    #[inline(always)]
    pub(super) fn number(self, row: i16, column: i16) -> u32 {
        column as u32 * self.rows as u32 + row as u32
    }
}

pub(super) struct FeistelOrder {
    /// Each word keys two rounds. Six rounds leave a measurable bias in small problems.
    keys: [u64; 4],
    pub(super) shape: Rectangle,
}

impl FeistelOrder {
    #[inline]
    pub(super) fn new(shape: Rectangle, random: &mut Random) -> Self {
        Self { keys: from_fn(|_| random.bits()), shape }
    }

    /// The rows and the columns of the cells from rank `first` on.
    #[inline(always)]
    pub(super) fn cells_from(&self, first: usize) -> ([i16; BATCH], [i16; BATCH]) {
        let Rectangle { rows, columns } = self.shape;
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
        (row, column)
    }

    /// The inverse of `cells_from`.
    #[inline(always)]
    pub(super) fn ranks_of(
        &self,
        mut row: [i16; RANKED],
        mut column: [i16; RANKED],
    ) -> [u32; RANKED] {
        for key in self.keys.into_iter().rev() {
            shift(&mut row, &column, (key >> 32) as u32, self.shape.rows, false);
            shift(&mut column, &row, key as u32, self.shape.columns, false);
        }
        from_fn(|lane| self.shape.number(row[lane], column[lane]))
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
    // Told that the lanes' bounds are the same, the compiler multiplies in 32 bits instead of 16.
    let bounds = std::hint::black_box([bound as u16; N]);
    for ((value, &other), &scale) in values.iter_mut().zip(others).zip(&bounds) {
        let hash = (other as u16 ^ key as u16).wrapping_mul(0x88b5);
        let hash = (hash ^ (hash >> 7)).wrapping_mul((key >> 16) as u16 | 1);
        let step = ((u32::from(hash) * u32::from(scale)) >> 16) as i16;
        *value = match forwards {
            true => wrap(*value - bound + step, bound),
            false => wrap(*value - step, bound),
        };
    }
}

/// `value` modulo `bound`, from `-bound` up to `bound`.
#[inline(always)]
pub(super) fn wrap(value: i16, bound: i16) -> i16 {
    (value as u16).min((value + bound) as u16) as i16
}
