//! How a problem is best searched, judged from the spread of its deltas.
//!
//! Where all swaps matter about equally, as with uniform flows, good solutions have little in
//! common, and long tabu searches do best. The more a few heavy flows decide the cost, the more
//! tabu search only shuffles the light ones. Short searches from recombined solutions then do
//! best, and the front breaks into pieces that no weighted sum reaches.

use crate::cost::{scratch, sealed::Number};
use crate::problem::costs_of;
use crate::{Permutation, Problem, Random, Swap};

const SOLUTIONS_SAMPLED: usize = 4;
const SWAPS_SAMPLED: usize = 512;

/// Values of `evenness`, which is 0.8 for a normal distribution and less with heavy tails.
/// Settings were measured at these three, and are interpolated between them.
const EVEN: f64 = 0.775;
pub(super) const TYPICAL: f64 = 0.735;
const SKEWED: f64 = 0.61;

#[derive(Clone, Copy, Debug)]
pub(super) struct Style {
    /// The steps of one tabu search, as a multiple of the problem's size.
    pub(super) walk: f64,
    /// The least and the most steps for which a facility may not return to a location.
    pub(super) tenure: (usize, usize),
    /// On a wide front, the share of tabu searches that polish.
    pub(super) polishing: f64,
    /// The share of the others that breed. The rest refine.
    pub(super) breeding: f64,
    /// The failures in a row after which a niche starts afresh.
    pub(super) patience: u32,
    /// On a wide front, the swaps for GPLS restarts as a share of those for tabu search.
    pub(super) restarting: f64,
}

impl Style {
    pub(super) fn new(facilities: usize, evenness: f64) -> Self {
        let towards_even = ((evenness - TYPICAL) / (EVEN - TYPICAL)).clamp(0.0, 1.0);
        let towards_skewed = ((TYPICAL - evenness) / (TYPICAL - SKEWED)).clamp(0.0, 1.0);
        let among = |even: f64, typical: f64, skewed: f64| {
            typical
                * libm::pow(even / typical, towards_even)
                * libm::pow(skewed / typical, towards_skewed)
        };
        let size = facilities.max(1) as f64;
        let least = among(f64::min(2.0 + size / 30.0, size / 4.0), 0.2 * size, 0.2 * size);
        let most = among(f64::min(14.0 + size / 10.0, size), 0.9 * size, 0.9 * size);
        Self {
            walk: among(32.0, 3.0, 0.8),
            tenure: (least as usize + 1, most as usize + 1),
            polishing: 0.3 * towards_skewed * towards_skewed,
            breeding: among(0.2, 0.6, 0.95),
            patience: among(15.0, 100.0, 15.0) as u32,
            restarting: among(0.005, 0.02, 0.02),
        }
    }
}

/// The mean, over the objectives, of the deltas' mean size over their root mean square.
pub(super) fn evenness<P: Problem>(problem: &P) -> f64 {
    let (size, objectives) = (problem.size(), problem.objectives());
    if size < 2 || problem.occupied() == 0 {
        return EVEN;
    }
    let random = &mut Random::new(0);
    let mut sums = vec![(0.0, 0.0); objectives];
    for _ in 0..SOLUTIONS_SAMPLED {
        let centre = Permutation::shuffled(size, random);
        let (before, after) = (costs_of(problem, &centre), &mut scratch()[..objectives]);
        for _ in 0..SWAPS_SAMPLED {
            let first = random.below(problem.occupied());
            let swap = Swap::new(first, (first + 1 + random.below(size - 1)) % size);
            problem.costs_after(&centre, &before, swap, after);
            for ((sizes, squares), (after, &before)) in
                sums.iter_mut().zip(after.iter().zip(&before))
            {
                let delta = after.above(before);
                (*sizes, *squares) = (*sizes + delta.abs(), *squares + delta * delta);
            }
        }
    }
    let count = (SOLUTIONS_SAMPLED * SWAPS_SAMPLED) as f64;
    let ratios = sums.iter().map(|(sizes, squares)| sizes / (squares * count).sqrt());
    ratios.map(|ratio| if ratio.is_normal() { ratio } else { EVEN }).sum::<f64>()
        / objectives as f64
}
