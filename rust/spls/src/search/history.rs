//! A bounded record of how the front grew.

use super::{Clock, Solution};
use crate::cost::{all_finite, sealed::Number};
use crate::model::{Model, flip_maximised};
use crate::pareto::{Extent, Rays, volume_of_boxes};
use crate::{Cost, MAX_LOCATIONS, Random, Swap};

/// The random solutions whose costs place the reference point.
const REFERENCE_SAMPLES: usize = 6;

/// The front at one moment.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sample {
    /// The time spent.
    pub seconds: f64,
    /// The effort spent.
    pub swaps: u64,
    /// The number of solutions.
    pub front_size: usize,
    /// Exact up to three objectives, and an estimate above.
    pub hypervolume: f64,
}

/// How the front grew: a sample each time the effort has grown by half, and one at the end.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct History {
    /// Fewer than 200, oldest first.
    pub samples: Vec<Sample>,
    /// The hypervolume's reference point, somewhat worse than random solutions are.
    pub reference: Vec<f64>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Recorder {
    pub(crate) samples: Vec<Sample>,
    /// The reference point, and a typical difference, in each cost. Empty until it is first needed.
    pub(crate) frame: Vec<(f64, f64)>,
    pub(crate) due_at_swaps: u64,
}

impl Recorder {
    #[inline]
    pub(crate) fn due(&self, swaps: u64) -> bool {
        swaps >= self.due_at_swaps
    }

    /// A typical difference in each cost. The first call fixes it, and the reference point.
    ///
    /// `None` if the clock stops meanwhile. Nothing is fixed then, since the solver's weights
    /// depend on it, and a resumed run must not depend on when it was stopped.
    pub(crate) fn units<'p, M: Model>(
        &mut self,
        model: &M,
        clock: &mut Clock<'_>,
        points: impl Iterator<Item = &'p [M::Cost]>,
    ) -> Option<Vec<f64>> {
        if self.frame.is_empty() {
            self.frame =
                Some(frame(model, clock, &mut { points })).filter(|_| clock.stopped().is_none())?;
        }
        Some(
            (0..model.objectives()).map(|k| self.frame.get(k).map_or(1.0, |side| side.1)).collect(),
        )
    }

    /// `points` may include dominated ones.
    pub(crate) fn record<'p, M: Model>(
        &mut self,
        model: &M,
        clock: &mut Clock<'_>,
        swaps: u64,
        front_size: usize,
        points: impl Iterator<Item = &'p [M::Cost]> + Clone,
    ) {
        if self.frame.is_empty() {
            self.frame = frame(model, clock, &mut points.clone());
        }
        self.samples.pop_if(|last| last.swaps >= swaps);
        let hypervolume = self.hypervolume(&mut { points }).min(f64::MAX);
        self.samples.push(Sample { seconds: clock.seconds(), swaps, front_size, hypervolume });
        let least_gap = 4 * Swap::count(model.size().min(MAX_LOCATIONS)) as u64 + 1;
        self.due_at_swaps = swaps.saturating_add(least_gap.max(swaps / 2));
    }

    fn hypervolume<C: Cost>(&self, points: &mut dyn Iterator<Item = &[C]>) -> f64 {
        let mut corners = Vec::new();
        for point in points {
            let sides = point.iter().zip(&self.frame).map(|(cost, (far, _))| far - cost.as_f64());
            if sides.clone().all(|side| side > 0.0) {
                corners.extend(sides);
            }
        }
        match self.frame.len() {
            0 => 0.0,
            objectives @ 1..=3 => volume_of_boxes(corners, objectives, &mut || true).unwrap_or(0.0),
            objectives => {
                let units: Vec<f64> = self.frame.iter().map(|&(_, unit)| unit).collect();
                Rays::new(objectives).estimate(&corners, &units)
            }
        }
    }

    pub(crate) fn into_history(self, model: &impl Model) -> History {
        let mut reference: Vec<f64> = self.frame.iter().map(|&(far, _)| far).collect();
        flip_maximised(model, &mut reference);
        History { samples: self.samples, reference }
    }
}

fn frame<M: Model>(
    model: &M,
    clock: &mut Clock<'_>,
    points: &mut dyn Iterator<Item = &[M::Cost]>,
) -> Vec<(f64, f64)> {
    let mut random = Random::new(0);
    let (mut known, mut has_penalties) = (Vec::new(), false);
    for _ in 0..REFERENCE_SAMPLES {
        let sample = model.assignment().and_then(|assignment| assignment.penalty_free(&mut random));
        has_penalties = sample.is_some();
        let sample = sample.unwrap_or_else(|| model.start(&mut random));
        let solution = clock.running().then(|| Solution::evaluate(model, sample, clock)).flatten();
        // The crate's own problems have true costs even where they are unlawful.
        let is_own = model.assignment().is_some() || model.own_search().is_some();
        let is_true = |s: &Solution<_>| s.violation.is_lawful() || is_own;
        known.extend(solution.filter(is_true).map(|s| s.costs));
    }
    // One solution that pays a penalty would dwarf all the differences that matter.
    if !has_penalties || known.is_empty() {
        known.extend(points.map(<[_]>::to_vec));
    }
    let finite = known.iter().filter(|costs| all_finite(costs));
    let Some(extent) = Extent::of(finite.map(Vec::as_slice)) else { return Vec::new() };
    let beyond = |(high, span): (&M::Cost, f64)| {
        ((high.as_f64() + span / 2.0).next_up().min(f64::MAX), span)
    };
    extent.high.iter().zip(extent.spans()).map(beyond).collect()
}
