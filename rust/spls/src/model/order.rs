//! The order in which a search tries the moves.

use super::feistel::{BATCH, FeistelOrder, Rectangle};
use crate::Random;

/// The most moves in a neighbourhood: a Feistel order's sides, doubled, must fit 16 bits.
pub(crate) const MAX_MOVES: usize = 1 << 25;

/// Fewer moves than this are shuffled outright: a Feistel order of so few would be uneven.
pub(super) const LEAST_FEISTEL_COUNT: usize = 17 * 16 / 2;

/// An order of the moves' numbers. It cannot be named outside the crate.
#[doc(hidden)]
pub struct MoveOrder {
    count: usize,
    shape: Rectangle,
    pub(super) feistel: Option<FeistelOrder>,
    /// Without a Feistel order: the numbers by rank, and the ranks by number. Until there is any
    /// order they are empty, and each number is its own rank.
    pub(super) numbers: Vec<u32>,
    pub(super) ranks: Vec<u32>,
}

impl MoveOrder {
    /// The numbers below `count`, rising.
    pub(crate) fn new(count: usize) -> Self {
        let shape = Rectangle::holding(count);
        Self { count, shape, feistel: None, numbers: Vec::new(), ranks: Vec::new() }
    }

    /// `numbers` holds each number below its length once.
    pub(crate) fn given(numbers: Vec<u32>) -> Self {
        let mut order = Self::new(numbers.len());
        order.numbers = numbers;
        order.rank_numbers();
        order
    }

    /// Draws a new order, which does not depend on the old one.
    #[inline]
    pub(crate) fn shuffle(&mut self, random: &mut Random) {
        if self.count >= LEAST_FEISTEL_COUNT {
            self.feistel = Some(FeistelOrder::new(self.shape, random));
            return;
        }
        self.numbers.clear();
        self.numbers.extend(0..self.count as u32);
        random.shuffle(&mut self.numbers);
        self.rank_numbers();
    }

    fn rank_numbers(&mut self) {
        self.ranks.resize(self.count, 0);
        for (rank, &number) in self.numbers.iter().enumerate() {
            self.ranks[number as usize] = rank as u32;
        }
    }

    /// The number of ranks. A Feistel order may have a few more than there are moves, whose
    /// numbers are too large and are to be skipped.
    #[inline]
    pub(crate) fn len(&self) -> usize {
        if self.feistel.is_some() { self.shape.cells() } else { self.count }
    }

    /// The numbers from rank `first` on. Those past the end of the order mean nothing.
    pub(crate) fn numbers_from(&self, first: usize) -> [u32; BATCH] {
        if let Some(feistel) = &self.feistel {
            let (row, column) = feistel.cells_from(first);
            return std::array::from_fn(|lane| self.shape.number(row[lane], column[lane]));
        }
        std::array::from_fn(|lane| {
            let rank = (first + lane).min(self.count.saturating_sub(1));
            self.numbers.get(rank).copied().unwrap_or(rank as u32)
        })
    }
}
