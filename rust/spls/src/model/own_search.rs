//! How a problem type of this crate lends the default solver a search of its own.

use super::GoOn;
use crate::assignment::Work;
use crate::{Permutation, Random};

/// A search on a weighted sum that knows the problem's structure. It takes the place of the
/// searches through `Moves`. Only this crate provides it, and its methods are no promise.
#[doc(hidden)]
pub trait OwnSearch: Sync {
    /// What its searches and the problem's moves cost.
    fn pace(&self) -> Pace;

    /// Returns the best solution that it comes to from `start`, which may be unlawful.
    fn improve(&self, start: &Permutation, attempt: Attempt<'_>) -> Permutation;

    /// For a problem in which many permutations mean the same: how many solutions there are, or
    /// `u64::MAX`. They need not be all that its users could think of, so they prove nothing.
    fn distinct_solutions(&self) -> Option<u64> {
        None
    }

    /// The solution with a number below `distinct_solutions`.
    fn distinct_solution(&self, number: u64) -> Option<Permutation> {
        let _ = number;
        None
    }
}

#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Pace {
    /// The work of a run's first searches, and of its longest.
    pub(crate) work: (Work, Work),
    /// That of one neighbour in Pareto local search.
    pub(crate) work_per_move: f64,
    /// See `SearchParams::restart_share`.
    pub(crate) restart_share: f64,
}

/// One search.
#[doc(hidden)]
pub struct Attempt<'a> {
    /// Of the costs to minimise.
    pub(crate) weights: &'a [f64],
    /// From 0, which only polishes the start, to 1, which forgets it.
    pub(crate) heat: f64,
    pub(crate) work: Work,
    pub(crate) random: &'a mut Random,
    /// Is shown good solutions on the way, which may belong on the front.
    pub(crate) visit: &'a mut dyn FnMut(Permutation),
    pub(crate) go_on: GoOn<'a>,
}
