//! Square matrices of floats, whose sums are taken in one order on every processor.

use bytemuck::{Pod, Zeroable, cast_slice, cast_slice_mut};

use crate::assignment::GoOn;

/// The columns that are worked on together.
pub(super) const WIDTH: usize = 64;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, align(64))]
struct Strip([f32; WIDTH]);

/// Each row's columns and values, less the zeros.
pub(super) type Rows = Vec<Vec<(u32, f32)>>;

/// A square matrix, padded to whole strips.
#[derive(Clone)]
pub(super) struct Square {
    size: usize,
    strips: Vec<Strip>,
}

impl Square {
    pub(super) fn zeros(size: usize) -> Self {
        Self { size, strips: vec![Strip::zeroed(); size * size.div_ceil(WIDTH)] }
    }

    #[inline(always)]
    pub(super) fn row(&self, row: usize) -> &[f32] {
        &cast_slice(&self.strips[row * self.size.div_ceil(WIDTH)..])[..self.size]
    }

    #[inline(always)]
    pub(super) fn row_mut(&mut self, row: usize) -> &mut [f32] {
        &mut cast_slice_mut(&mut self.strips[row * self.size.div_ceil(WIDTH)..])[..self.size]
    }

    #[inline(always)]
    pub(super) fn clear(&mut self) {
        self.strips.fill(Strip::zeroed());
    }

    /// Adds `left` times `right`.
    #[inline(always)]
    pub(super) fn add_product(&mut self, left: &Rows, right: &Self, go_on: GoOn<'_>) -> Option<()> {
        let count = self.size.div_ceil(WIDTH);
        for strip in 0..count {
            go_on(self.size).then_some(())?;
            for (row, entries) in left.iter().enumerate() {
                let mut sums = self.strips[row * count + strip].0;
                for &(column, value) in entries {
                    let terms = &right.strips[column as usize * count + strip].0;
                    for lane in 0..WIDTH {
                        sums[lane] += value * terms[lane];
                    }
                }
                self.strips[row * count + strip].0 = sums;
            }
        }
        Some(())
    }

    #[inline(always)]
    pub(super) fn transpose_of(&mut self, other: &Self) {
        let (size, stride) = (self.size, self.size.next_multiple_of(WIDTH));
        let from: &[f32] = cast_slice(&other.strips);
        for first in (0..size).step_by(16) {
            for row in 0..size {
                let entries = &mut self.row_mut(row)[first..size.min(first + 16)];
                for (column, entry) in (first..).zip(entries) {
                    *entry = from[column * stride + row];
                }
            }
        }
    }
}

#[inline(always)]
pub(super) fn dot(a: &[f32], b: &[f32]) -> f32 {
    folded(a, b, 0.0, |sum, a, b| sum + a * b)
}

/// Folds pairs of entries in sixteen strands, so that it vectorises, and then the strands.
#[inline(always)]
pub(super) fn folded(a: &[f32], b: &[f32], first: f32, step: impl Fn(f32, f32, f32) -> f32) -> f32 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<16>(), b.as_chunks::<16>());
    let mut strands = [first; 16];
    for (a, b) in a.iter().zip(b) {
        for lane in 0..16 {
            strands[lane] = step(strands[lane], a[lane], b[lane]);
        }
    }
    let rest = a_rest.iter().zip(b_rest).fold(first, |so_far, (&a, &b)| step(so_far, a, b));
    strands.into_iter().fold(rest, |so_far, strand| step(so_far, strand, 1.0))
}
