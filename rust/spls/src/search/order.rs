//! The order in which a strategy tries the neighbours.

use super::cipher::{BATCH, Cipher, RANKED};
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
    /// Without a cipher, the whole order and each swap's rank.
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
            self.cipher = Some(Cipher::new(self.size, random));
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

    /// The swaps from rank `first` on. Those past the end of the order mean nothing.
    #[inline]
    pub(crate) fn batch(&self, first: usize) -> [Swap; BATCH] {
        match &self.cipher {
            Some(cipher) => cipher.swaps_from(first),
            None => std::array::from_fn(|at| self.listed[(first + at).min(self.listed.len() - 1)]),
        }
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = Swap> {
        let count = Swap::count(self.size);
        (0..count).step_by(BATCH).flat_map(|first| self.batch(first)).take(count)
    }

    /// Sets `ranks` to those of the swaps.
    #[inline]
    pub(crate) fn rank_all(
        &self,
        mut swaps: impl ExactSizeIterator<Item = Swap>,
        ranks: &mut Vec<u32>,
    ) {
        let count = swaps.len();
        ranks.clear();
        match &self.cipher {
            Some(cipher) => {
                (0..count).step_by(RANKED).for_each(|_| ranks.extend(cipher.ranks_of(&mut swaps)))
            }
            None => {
                ranks.extend(swaps.map(Swap::positions).map(|(i, j)| self.ranks[i * self.size + j]))
            }
        }
        ranks.truncate(count);
    }

    pub(crate) fn compare(&self, a: Swap, b: Swap) -> std::cmp::Ordering {
        let mut ranks = Vec::new();
        self.rank_all([a, b].into_iter(), &mut ranks);
        ranks[0].cmp(&ranks[1])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ranks(sequence: &Sequence, swaps: &[Swap]) -> Vec<usize> {
        let mut ranked = Vec::new();
        sequence.rank_all(swaps.iter().copied(), &mut ranked);
        ranked.into_iter().map(|rank| rank as usize).collect()
    }

    #[test]
    fn an_order_holds_each_swap_once_and_ranks_invert_it() {
        for size in (0..40).chain([255, 256]) {
            let sequence = Sequence::from_order(size, Order::Random(size as u64)).unwrap();
            let mut swaps: Vec<Swap> = sequence.iter().collect();
            assert!(ranks(&sequence, &swaps).into_iter().eq(0..swaps.len()));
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
                    let found = ranks(&sequence, &[Swap::new(0, 1), other]);
                    let first = found[0];
                    firsts[first] += 1.0;
                    gaps[(found[1] + count - first) % count] += 1.0;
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
