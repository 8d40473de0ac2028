//! The floor, and what the facilities need of it.

use super::tree::FRAMES;

/// Sizes that differ by no more than this share count as equal, so that rounding breaks no limit.
pub(super) const TOLERANCE: f64 = 1e-10;
/// A frame's width is within this factor of the squarest that the floor allows.
const WIDEST_FRAME: f64 = 4.0;
/// Frames that are closer in width than this share would crowd a front with copies of one plan.
const FRAME_STEP: f64 = 0.02;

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
    /// The numbers of those that the searches try.
    pub(super) tried_frames: Vec<usize>,
}

impl Floor {
    pub(super) fn new(size: [f64; 2], areas: Vec<f64>, least_sides: Vec<f64>) -> Self {
        let ([width, height], total) = (size, areas.iter().sum::<f64>());
        let spare = width * height / total - 1.0;
        if spare <= TOLERANCE {
            let (frames, tried_frames) = (vec![size; FRAMES], vec![0]);
            return Self { size, areas, least_sides, spare: 0.0, frames, tried_frames };
        }
        let squarest = total.sqrt().max(total / height).min(width);
        let narrowest = (total / height).max(squarest / WIDEST_FRAME);
        let range = width.min(squarest * WIDEST_FRAME) / narrowest;
        let frame = |number: usize| {
            let width = narrowest * libm::pow(range, number as f64 / (FRAMES - 1) as f64);
            [width, total / width]
        };
        let frames: Vec<_> = (0..FRAMES).map(frame).collect();
        Self { size, areas, least_sides, spare, tried_frames: Self::distinct(&frames), frames }
    }

    /// The frames that are worth telling apart, rising. They include the narrowest and the widest.
    fn distinct(frames: &[[f64; 2]]) -> Vec<usize> {
        let range = libm::log(frames[FRAMES - 1][0] / frames[0][0]);
        let steps = ((range / FRAME_STEP).ceil() as usize).min(FRAMES - 1);
        let steps = if range > 1e-4 { steps } else { 0 };
        (0..=steps).map(|step| step * (FRAMES - 1) / steps.max(1)).collect()
    }
}
