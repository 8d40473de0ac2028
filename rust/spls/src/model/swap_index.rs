//! Numbers the swaps of a permutation.
//!
//! A few are simply listed. More form an exact rectangle, as in a round-robin tournament, so that a
//! Feistel order of its cells is one of the swaps. An odd number of positions stand in a ring, and
//! row `i` pairs `i` with each of the next half. If a position is left over, a last column pairs
//! everyone with it.

use super::feistel::{BATCH, FeistelOrder, RANKED, Rectangle, wrap};
use super::order::{LEAST_FEISTEL_COUNT, MoveOrder};
use crate::lanes::{InstructionSet, Kernel, Lanes};
use crate::{Error, Result, Swap};

pub(crate) struct SwapIndex {
    size: usize,
    shape: Rectangle,
    /// All swaps in ascending order, if they are few.
    listed: Vec<Swap>,
}

impl SwapIndex {
    pub(crate) fn new(size: usize) -> Self {
        let count = Swap::count(size);
        let listed = if count < LEAST_FEISTEL_COUNT { Swap::all(size).collect() } else { vec![] };
        Self { size, shape: Rectangle::holding(count), listed }
    }

    #[inline]
    pub(crate) fn nth(&self, number: usize) -> Swap {
        self.listed.get(number).copied().unwrap_or_else(|| {
            let (number, rows) = (number as u32, self.shape.rows as u32);
            swap_in(self.shape, (number % rows) as i16, (number / rows) as i16)
        })
    }

    fn number_of(&self, swap: Swap) -> usize {
        let (i, j) = swap.positions();
        if self.listed.is_empty() {
            let (row, column) = cell_of(self.shape, i as i16, j as i16);
            return self.shape.number(row, column) as usize;
        }
        i * (2 * self.size - i - 1) / 2 + (j - i - 1)
    }

    /// The order that has these pairs of positions one after another.
    pub(crate) fn order_of(&self, pairs: &[(usize, usize)]) -> Result<MoveOrder> {
        let valid = pairs.iter().filter(|&&(i, j)| i != j && i.max(j) < self.size);
        let numbers: Vec<u32> =
            valid.map(|&(i, j)| self.number_of(Swap::of(i, j)) as u32).collect();
        let mut sorted = numbers.clone();
        sorted.sort_unstable();
        if sorted.len() != pairs.len() || !sorted.into_iter().eq(0..Swap::count(self.size) as u32) {
            let reason = format!("must hold each pair of positions below {} once", self.size);
            return Err(Error::argument("order", reason));
        }
        Ok(MoveOrder::given(numbers))
    }

    /// `nth` of each of `order.numbers_from(first)`, without their divisions.
    #[inline]
    pub(crate) fn swaps_from(&self, order: &MoveOrder, first: usize) -> [Swap; BATCH] {
        match &order.feistel {
            Some(feistel) => feistel_swaps(feistel, first),
            None => order.numbers_from(first).map(|number| self.nth(number as usize)),
        }
    }

    /// Sets `ranks` to those of the swaps, in an order that has been shuffled or given.
    #[inline]
    pub(crate) fn rank(&self, order: &MoveOrder, swaps: &[(Swap, u32)], ranks: &mut Vec<u32>) {
        ranks.clear();
        match &order.feistel {
            Some(feistel) => {
                swaps.chunks(RANKED).for_each(|swaps| ranks.extend(feistel_ranks(feistel, swaps)))
            }
            None => ranks.extend(swaps.iter().map(|&(swap, _)| order.ranks[self.number_of(swap)])),
        }
        ranks.truncate(swaps.len());
    }
}

#[inline(always)]
fn swap_in(Rectangle { rows, .. }: Rectangle, row: i16, column: i16) -> Swap {
    let partner = if column == rows / 2 { rows } else { wrap(row + 1 + column - rows, rows) };
    Swap::from_halves(row.min(partner) as u16, row.max(partner) as u16)
}

/// The inverse of `swap_in`.
#[inline(always)]
fn cell_of(Rectangle { rows, .. }: Rectangle, low: i16, high: i16) -> (i16, i16) {
    let (gap, left_over) = (high - low, high == rows);
    let row = if left_over || gap <= rows / 2 { low } else { high };
    (row, if left_over { rows / 2 } else { gap.min(rows - gap) - 1 })
}

#[inline(never)]
fn feistel_swaps(feistel: &FeistelOrder, first: usize) -> [Swap; BATCH] {
    InstructionSet::chosen().run(SwapsFrom { feistel, first })
}

/// Plain loops, compiled for the wider registers.
struct SwapsFrom<'a> {
    feistel: &'a FeistelOrder,
    first: usize,
}

impl Kernel for SwapsFrom<'_> {
    const HAS_DOTS: bool = false;
    type Output = [Swap; BATCH];

    #[inline(always)]
    fn run<L: Lanes>(self, _: L) -> [Swap; BATCH] {
        let ((row, column), mut swaps) = (self.feistel.cells_from(self.first), [Swap::of(0, 0); _]);
        for lane in 0..BATCH {
            swaps[lane] = swap_in(self.feistel.shape, row[lane], column[lane]);
        }
        swaps
    }
}

#[inline(never)]
fn feistel_ranks(feistel: &FeistelOrder, swaps: &[(Swap, u32)]) -> [u32; RANKED] {
    let (mut low, mut high): ([i16; RANKED], [i16; RANKED]) = ([0; RANKED], [1; RANKED]);
    for ((low, high), (swap, _)) in low.iter_mut().zip(&mut high).zip(swaps) {
        let (i, j) = swap.positions();
        (*low, *high) = (i as i16, j as i16);
    }
    let (mut row, mut column) = (low, high);
    for lane in 0..RANKED {
        (row[lane], column[lane]) = cell_of(feistel.shape, low[lane], high[lane]);
    }
    feistel.ranks_of(row, column)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Random;

    fn ranks(index: &SwapIndex, order: &MoveOrder, swaps: &[Swap]) -> Vec<usize> {
        let mut ranked = Vec::new();
        index.rank(order, &swaps.iter().map(|&swap| (swap, 0)).collect::<Vec<_>>(), &mut ranked);
        ranked.into_iter().map(|rank| rank as usize).collect()
    }

    #[test]
    fn an_order_holds_each_swap_once_and_ranks_invert_it() {
        for size in (0..40).chain([255, 256]) {
            let (index, count) = (SwapIndex::new(size), Swap::count(size));
            let mut order = MoveOrder::new(count);
            order.shuffle(&mut Random::new(size as u64));
            let firsts = (0..count).step_by(BATCH);
            let batches = firsts.clone().flat_map(|first| index.swaps_from(&order, first));
            let mut swaps: Vec<Swap> = batches.take(count).collect();
            let numbers = firsts.flat_map(|first| order.numbers_from(first)).take(count);
            assert!(numbers.map(|number| index.nth(number as usize)).eq(swaps.iter().copied()));
            assert!(swaps.iter().all(|&swap| index.nth(index.number_of(swap)) == swap));
            assert!(ranks(&index, &order, &swaps).into_iter().eq(0..swaps.len()));
            swaps.sort();
            assert!(swaps.into_iter().eq(Swap::all(size)));
        }
    }

    #[test]
    fn related_swaps_get_independent_uniform_ranks() {
        const DRAWS: usize = 200_000;
        for size in [17, 18, 75] {
            let count = Swap::count(size);
            let index = SwapIndex::new(size);
            let (mut order, mut random) = (MoveOrder::new(count), Random::new(1));
            for other in [Swap::of(0, 2), Swap::of(1, 2)] {
                let mut gaps = vec![0.0; count];
                let mut firsts = vec![0.0; count];
                for _ in 0..DRAWS {
                    order.shuffle(&mut random);
                    let found = ranks(&index, &order, &[Swap::of(0, 1), other]);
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
