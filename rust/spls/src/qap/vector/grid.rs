//! Matrices laid out for the kernels.

use super::lanes::{Block, LANES, Lanes};

/// A matrix in strips of sixteen lanes. A strip's rows are contiguous. They are padded with
/// zeros to a multiple of sixteen, and one more: a row of zeros to subtract, which also keeps
/// the strips from falling on the same cache sets.
///
/// In a *paired* grid a strip holds 32 columns: the first sixteen in the low halves of its
/// lanes, and the next sixteen in the high halves.
#[derive(Clone, Debug, Default)]
pub(super) struct Grid {
    rows: usize,
    pub(super) blocks: Vec<Block>,
}

impl Grid {
    pub(super) fn square(size: usize) -> Self {
        Self::zeros(size, size.div_ceil(LANES))
    }

    pub(super) fn paired(size: usize) -> Self {
        Self::zeros(size, size.div_ceil(2 * LANES))
    }

    fn zeros(size: usize, strips: usize) -> Self {
        let rows = size.next_multiple_of(LANES) + 1;
        Self { rows, blocks: vec![Block::default(); rows * strips] }
    }

    #[inline(always)]
    pub(super) fn strips(&self) -> usize {
        self.rows / LANES
    }

    #[inline(always)]
    pub(super) fn paired_strips(&self) -> usize {
        self.strips().div_ceil(2)
    }

    #[inline(always)]
    pub(super) fn strip(&self, strip: usize) -> &[Block] {
        &self.blocks[strip * self.rows..][..self.rows]
    }

    #[inline(always)]
    pub(super) fn strip_mut(&mut self, strip: usize) -> &mut [Block] {
        &mut self.blocks[strip * self.rows..][..self.rows]
    }

    #[inline(always)]
    pub(super) fn block(&self, strip: usize, row: usize) -> &Block {
        &self.blocks[strip * self.rows + row]
    }

    #[inline(always)]
    pub(super) fn get(&self, row: usize, column: usize) -> i32 {
        self.block(column / LANES, row).0[column % LANES]
    }

    pub(super) fn set(&mut self, row: usize, column: usize, value: i32) {
        self.blocks[column / LANES * self.rows + row].0[column % LANES] = value;
    }

    /// One row minus another, in one strip.
    #[inline(always)]
    pub(super) fn difference<L: Lanes>(
        &self,
        lanes: L,
        strip: usize,
        (plus, minus): (usize, usize),
    ) -> L::Vector {
        lanes.sub(lanes.load(self.block(strip, plus)), lanes.load(self.block(strip, minus)))
    }

    /// Fills this paired grid with a multiple of a square one.
    #[inline(always)]
    pub(super) fn pair_from(&mut self, square: &Grid, factor: i32) {
        self.blocks.fill(Block::default());
        for strip in 0..square.strips() {
            for (pairs, block) in self.strip_mut(strip / 2).iter_mut().zip(square.strip(strip)) {
                for (pair, value) in pairs.0.iter_mut().zip(block.0) {
                    *pair |= (value * factor & 0xffff) << (strip % 2 * 16);
                }
            }
        }
    }
}
