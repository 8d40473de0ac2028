//! The floor, and what the facilities need of it.

use super::tree::FRAMES;

/// Sizes that differ by no more than this share count as equal, so that rounding breaks no limit.
pub(super) const TOLERANCE: f64 = 1e-10;
/// A frame's width is within this factor of the squarest that the floor allows.
const WIDEST_FRAME: f64 = 4.0;

#[derive(Clone, Debug)]
pub(super) struct Floor {
    /// Its width and its height.
    pub(super) size: [f64; 2],
    pub(super) areas: Vec<f64>,
    /// Both limits come down to this: a rectangle of area `a` has an aspect of at most `r` if its
    /// sides are at least `sqrt(a / r)`.
    pub(super) least_sides: Vec<f64>,
    /// The room to spare, as a share of the facilities' area.
    pub(super) spare: f64,
    /// The rectangles of the facilities' total area that a plan may aim at, from narrow to wide.
    pub(super) frames: Vec<[f64; 2]>,
}

impl Floor {
    pub(super) fn new(size: [f64; 2], areas: Vec<f64>, least_sides: Vec<f64>) -> Self {
        let ([width, height], total) = (size, areas.iter().sum::<f64>());
        let spare = width * height / total - 1.0;
        if spare <= TOLERANCE {
            return Self { size, areas, least_sides, spare: 0.0, frames: vec![size; FRAMES] };
        }
        let squarest = total.sqrt().max(total / height).min(width);
        let narrowest = (total / height).max(squarest / WIDEST_FRAME);
        let range = width.min(squarest * WIDEST_FRAME) / narrowest;
        let frame = |number: usize| {
            let width = narrowest * libm::pow(range, number as f64 / (FRAMES - 1) as f64);
            [width, total / width]
        };
        Self { size, areas, least_sides, spare, frames: (0..FRAMES).map(frame).collect() }
    }

    /// How many frames are worth telling apart.
    pub(super) fn frames(&self) -> usize {
        if self.spare > 1e-4 { FRAMES } else { 1 }
    }
}
