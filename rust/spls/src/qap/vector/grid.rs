//! Matrices laid out for the kernels.

use bytemuck::{cast_slice, cast_slice_mut};

use crate::lanes::{Block, LANES};

/// Sixteen rows of one strip.
pub(super) type Square = [Block; LANES];

/// A matrix whose rows are whole blocks. It is padded with zeros to a multiple of sixteen rows,
/// and has one more: a row of zeros to subtract.
///
/// A *wide* grid has sixteen columns to a block: one strip. A *paired* grid has two strips to a
/// block, the first in the low halves of its lanes and the second in the high halves.
#[derive(Clone, Debug)]
pub(super) struct Grid {
    pub(super) width: usize,
    pub(super) blocks: Vec<Block>,
}

impl Grid {
    pub(super) fn zeros(size: usize, width: usize) -> Self {
        Self { width, blocks: vec![Block::default(); (size.next_multiple_of(LANES) + 1) * width] }
    }

    #[inline(always)]
    pub(super) fn row(&self, row: usize) -> &[Block] {
        &self.blocks[row * self.width..][..self.width]
    }

    #[inline(always)]
    pub(super) fn row_mut(&mut self, row: usize) -> &mut [Block] {
        &mut self.blocks[row * self.width..][..self.width]
    }
}

#[inline(always)]
pub(super) fn strips(size: usize) -> usize {
    size.div_ceil(LANES)
}

#[inline(always)]
pub(super) fn paired_strips(size: usize) -> usize {
    size.div_ceil(2 * LANES)
}

#[inline(always)]
pub(super) fn wide(blocks: &[Block]) -> &[i32] {
    cast_slice(blocks)
}

#[inline(always)]
pub(super) fn wide_mut(blocks: &mut [Block]) -> &mut [i32] {
    cast_slice_mut(blocks)
}

/// The entries of paired blocks, to be indexed by `place`.
#[inline(always)]
pub(super) fn paired(blocks: &[Block]) -> &[i16] {
    cast_slice(blocks)
}

#[inline(always)]
pub(super) fn paired_mut(blocks: &mut [Block]) -> &mut [i16] {
    cast_slice_mut(blocks)
}

#[inline(always)]
pub(super) const fn place(column: usize) -> usize {
    let high = (column / LANES % 2) ^ cfg!(target_endian = "big") as usize;
    column / (2 * LANES) * (2 * LANES) + 2 * (column % LANES) + high
}
