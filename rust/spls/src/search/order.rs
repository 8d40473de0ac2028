//! The order in which a strategy tries the neighbours.

use crate::{Error, Random, Result, Swap};

/// The order in which one call of a strategy tries the neighbours.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Order<'a> {
    /// Uniformly random, from this seed.
    Random(u64),
    /// Every pair of positions, once.
    Given(&'a [(usize, usize)]),
}

/// Below this size the swaps are shuffled outright: a cipher on so few would be uneven.
const LEAST_CIPHER_SIZE: usize = 17;

/// An order of all swaps that can be read both ways: which swap is at a rank, and at what rank
/// a swap is. A search can so walk it from the start, or sort a shortlist by it, and both agree.
pub(crate) struct Sequence {
    size: usize,
    cipher: Option<Cipher>,
    listed: Vec<Swap>,
    ranks: Vec<u32>,
}

impl Sequence {
    pub(crate) fn new(size: usize) -> Self {
        Self { size, cipher: None, listed: Vec::new(), ranks: Vec::new() }
    }

    pub(crate) fn from_order(size: usize, order: Order<'_>) -> Result<Self> {
        let mut sequence = Self::new(size);
        match order {
            Order::Random(seed) => sequence.shuffle(&mut Random::new(seed)),
            Order::Given(pairs) => {
                let inside = pairs.iter().filter(|&&(i, j)| i.max(j) < size);
                sequence.listed = inside.map(|&(i, j)| Swap::new(i, j)).collect();
                let mut sorted = sequence.listed.clone();
                sorted.sort_unstable();
                if sorted.len() != pairs.len() || !sorted.into_iter().eq(Swap::all(size)) {
                    let reason = format!("must hold each pair of positions below {size} once");
                    return Err(Error::argument("order", reason));
                }
                sequence.index_listed();
            }
        }
        Ok(sequence)
    }

    /// Draws a new order, which does not depend on the old one.
    #[inline]
    pub(crate) fn shuffle(&mut self, random: &mut Random) {
        if self.size >= LEAST_CIPHER_SIZE {
            self.cipher = Some(Cipher::new(self.size, random.bits()));
            return;
        }
        self.listed.clear();
        self.listed.extend(Swap::all(self.size));
        random.shuffle(&mut self.listed);
        self.index_listed();
    }

    fn index_listed(&mut self) {
        self.ranks.resize(self.size * self.size, 0);
        for (rank, swap) in self.listed.iter().enumerate() {
            let (i, j) = swap.positions();
            self.ranks[i * self.size + j] = rank as u32;
        }
    }

    #[inline]
    pub(crate) fn at(&self, rank: usize) -> Swap {
        self.cipher.map_or_else(|| self.listed[rank], |cipher| cipher.swap_at(rank as u32))
    }

    #[inline]
    pub(crate) fn rank(&self, swap: Swap) -> usize {
        let (i, j) = swap.positions();
        let listed = || self.ranks[i * self.size + j];
        self.cipher.map_or_else(listed, |cipher| cipher.rank_of(i as u32, j as u32)) as usize
    }
}

/// A keyed permutation of the swaps: a six-round Feistel network, which needs no table.
///
/// The swaps form an exact rectangle, as in a round-robin tournament. An odd number of positions
/// stand in a ring, and row `i` pairs `i` with each of the next half. If a position is left
/// over, a last column pairs everyone with it.
#[derive(Clone, Copy)]
struct Cipher {
    key: u64,
    rows: u32,
    columns: u32,
}

impl Cipher {
    const DOUBLE_ROUNDS: u32 = 3;

    fn new(size: usize, key: u64) -> Self {
        let size = size as u32;
        Self { key, rows: size - 1 + size % 2, columns: size / 2 }
    }

    /// A pseudo-random number below `bound`: the high and low halves of a wide product, folded.
    #[inline]
    fn noise(self, round: u32, input: u32, bound: u32) -> u32 {
        let step = u64::from(round << 16 | input).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let state = self.key.wrapping_add(step);
        let product = u128::from(state) * u128::from(state ^ 0xbf58_476d_1ce4_e5b9);
        let mixed = (product >> 64) as u32 ^ product as u32;
        ((u64::from(mixed) * u64::from(bound)) >> 32) as u32
    }

    #[inline]
    fn swap_at(self, rank: u32) -> Swap {
        let Self { rows, columns, .. } = self;
        let (mut row, mut column) = (rank % rows, rank / rows);
        for round in 0..Self::DOUBLE_ROUNDS {
            column = wrap(column + self.noise(2 * round, row, columns), columns);
            row = wrap(row + self.noise(2 * round + 1, column, rows), rows);
        }
        let partner = if column == rows / 2 { rows } else { wrap(row + 1 + column, rows) };
        Swap::new(row as usize, partner as usize)
    }

    #[inline]
    fn rank_of(self, i: u32, j: u32) -> u32 {
        let Self { rows, columns, .. } = self;
        let (mut row, mut column) = match j - i {
            _ if j == rows => (i, rows / 2),
            gap if gap <= rows / 2 => (i, gap - 1),
            gap => (j, rows - gap - 1),
        };
        for round in (0..Self::DOUBLE_ROUNDS).rev() {
            row = wrap(row + rows - self.noise(2 * round + 1, column, rows), rows);
            column = wrap(column + columns - self.noise(2 * round, row, columns), columns);
        }
        column * rows + row
    }
}

/// `value % bound`, for a value below twice the bound.
#[inline]
fn wrap(value: u32, bound: u32) -> u32 {
    value.min(value.wrapping_sub(bound))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_order_holds_each_swap_once_and_ranks_invert_it() {
        for size in (0..40).chain([255, 256]) {
            let sequence = Sequence::from_order(size, Order::Random(size as u64)).unwrap();
            let mut swaps: Vec<Swap> = (0..Swap::count(size)).map(|r| sequence.at(r)).collect();
            assert!(swaps.iter().enumerate().all(|(rank, &swap)| sequence.rank(swap) == rank));
            swaps.sort();
            assert!(swaps.into_iter().eq(Swap::all(size)));
        }
    }

    #[test]
    fn related_swaps_get_independent_uniform_ranks() {
        const DRAWS: usize = 200_000;
        for size in [LEAST_CIPHER_SIZE, 18, 75] {
            let count = Swap::count(size);
            let (mut sequence, mut random) = (Sequence::new(size), Random::new(1));
            for other in [Swap::new(0, 2), Swap::new(1, 2)] {
                let mut gaps = vec![0.0; count];
                let mut firsts = vec![0.0; count];
                for _ in 0..DRAWS {
                    sequence.shuffle(&mut random);
                    let first = sequence.rank(Swap::new(0, 1));
                    firsts[first] += 1.0;
                    gaps[(sequence.rank(other) + count - first) % count] += 1.0;
                }
                for tallies in [&firsts[..], &gaps[1..]] {
                    let cells = tallies.len() as f64;
                    let mean = DRAWS as f64 / cells;
                    let chi_square: f64 = tallies.iter().map(|t| (t - mean).powi(2) / mean).sum();
                    assert!(
                        chi_square < cells + 4.0 * (2.0 * cells).sqrt(),
                        "{size}: {chi_square}"
                    );
                }
            }
        }
    }
}
