//! A bounded record of how the front grew.

use serde::{Deserialize, Serialize};

use super::Clock;
use crate::cost::sealed::Number;
use crate::pareto::{Extent, Rays, volume_of_boxes};
use crate::problem::{costs_of, flip_maximised};
use crate::{Cost, Permutation, Problem, Random, Swap};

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

/// Part of the checkpoint format.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Recorder {
    /// Seconds, swaps, front size and hypervolume.
    samples: Vec<(f64, u64, u64, f64)>,
    /// The reference point, and a typical difference, in each cost.
    frame: Vec<(f64, f64)>,
    due_at_swaps: u64,
}

impl Recorder {
    #[inline]
    pub(crate) fn due(&self, swaps: u64) -> bool {
        swaps >= self.due_at_swaps
    }

    pub(crate) fn fits(&self, objectives: usize) -> bool {
        self.frame.is_empty() || self.frame.len() == objectives
    }

    /// A typical difference in each cost. The first call fixes it, and the reference point.
    pub(crate) fn units<'p, P: Problem>(
        &mut self,
        problem: &P,
        clock: &mut Clock<'_>,
        points: impl Iterator<Item = &'p [P::Cost]>,
    ) -> Vec<f64> {
        if self.frame.is_empty() {
            self.frame = frame(problem, clock, points);
        }
        (0..problem.objectives())
            .map(|k| self.frame.get(k).map_or(1.0, |&(_, unit)| unit))
            .collect()
    }

    /// `points` may include dominated ones.
    pub(crate) fn record<'p, P: Problem>(
        &mut self,
        problem: &P,
        clock: &mut Clock<'_>,
        swaps: u64,
        front_size: usize,
        points: impl Iterator<Item = &'p [P::Cost]> + Clone,
    ) {
        let units = self.units(problem, clock, points.clone());
        self.samples.pop_if(|last| last.1 >= swaps);
        let hypervolume = self.hypervolume(points, &units).min(f64::MAX);
        self.samples.push((clock.seconds(), swaps, front_size as u64, hypervolume));
        let least_gap = 4 * Swap::count(problem.size()) as u64 + 1;
        self.due_at_swaps = swaps.saturating_add(least_gap.max(swaps / 2));
    }

    fn hypervolume<'p, C: Cost>(
        &self,
        points: impl Iterator<Item = &'p [C]>,
        units: &[f64],
    ) -> f64 {
        let mut corners = Vec::new();
        for point in points {
            let sides = point.iter().zip(&self.frame).map(|(cost, (far, _))| far - cost.as_f64());
            if sides.clone().all(|side| side > 0.0) {
                corners.extend(sides);
            }
        }
        match self.frame.len() {
            0 => 0.0,
            objectives @ 1..=3 => volume_of_boxes(corners, objectives),
            objectives => Rays::new(objectives).estimate(&corners, units),
        }
    }

    pub(crate) fn into_history(self, problem: &impl Problem) -> History {
        let mut reference: Vec<f64> = self.frame.iter().map(|&(far, _)| far).collect();
        flip_maximised(problem, &mut reference);
        let sample = |(seconds, swaps, size, hypervolume)| Sample {
            seconds,
            swaps,
            front_size: size as usize,
            hypervolume,
        };
        History { samples: self.samples.into_iter().map(sample).collect(), reference }
    }
}

fn frame<'p, P: Problem>(
    problem: &P,
    clock: &mut Clock<'_>,
    points: impl Iterator<Item = &'p [P::Cost]>,
) -> Vec<(f64, f64)> {
    let mut random = Random::new(0);
    let mut known: Vec<Vec<P::Cost>> = points.map(<[_]>::to_vec).collect();
    for _ in (0..REFERENCE_SAMPLES).take_while(|_| clock.running()) {
        known.push(costs_of(problem, &Permutation::shuffled(problem.size(), &mut random)));
    }
    let finite = known.iter().filter(|costs| costs.iter().all(|cost| cost.finite()));
    let Some(extent) = Extent::of(finite.map(Vec::as_slice)) else { return Vec::new() };
    let beyond = |(high, span): (&P::Cost, f64)| {
        ((high.as_f64() + span / 2.0).next_up().min(f64::MAX), span)
    };
    extent.high.iter().zip(extent.spans()).map(beyond).collect()
}
