//! PLS, MPLS and GPLS (Drugan and Thierens, 2012, Sect. 2 and 4).

use std::ops::RangeInclusive;

use super::multi_start::MultiStart;
use super::run::{owned, to_permutations};
use super::{Improvement, Outcome, Perturbation, Run, StopReason};
use crate::error::check_range;
use crate::model::Model;
use crate::{Archive, Error, Permutation, Random, Result};

/// A start without finite costs or without moves spends no swaps, so a swap budget alone would
/// never end a run of such.
const MOST_IDLE_RESTARTS: u64 = 10_000;

/// One Pareto local search, from the run's initial layouts and a QAP's current one, or else from
/// a random one.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Pls {
    improvement: Improvement,
    against: Vec<Vec<usize>>,
}

impl Pls {
    /// With the `First` strategy.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the strategy.
    pub fn improvement(self, improvement: Improvement) -> Self {
        Self { improvement, ..self }
    }

    /// Deactivates the single start against this front, as a restart of [`Mpls`] would.
    pub fn against(self, front: impl IntoIterator<Item = impl AsRef<[usize]>>) -> Self {
        Self { against: owned(front), ..self }
    }

    /// Runs until every member has been explored, or a limit is reached.
    pub fn run<M: Model>(&self, model: &M, run: Run<'_>) -> Result<Outcome<M::Cost>> {
        let run = if self.against.is_empty() { run } else { run.ignore_current(true) };
        let mut run = run.prepare(model, false)?;
        let against = to_permutations(model, "against", &self.against)?;
        let mut initial = std::mem::take(&mut run.initial);
        let mut search = MultiStart::new(model, self.improvement, &mut run)?;
        if initial.is_empty() {
            initial.push(model.start(&mut search.random));
        }
        let ended = match &initial[..] {
            initial if against.is_empty() => search.warm_start(initial),
            [start] => search.run_against(start.clone(), &against),
            _ => return Err(Error::argument("against", "needs a single initial layout")),
        };
        search.budget.effort.restarts = 1;
        let cut_short = search.budget.limit_reached().filter(|_| !ended);
        search.finish(cut_short.unwrap_or(StopReason::Converged))
    }
}

/// Multi-restart PLS: one local search after another, each from a random permutation.
///
/// ```
/// # use spls::{Generator, Improvement, Mpls, Run};
/// let problem = Generator::new(20).uniform(1)?;
/// let search = Mpls::new().improvement(Improvement::Best).max_restarts(5);
/// assert_eq!(search.run(&problem, Run::new().seed(1))?.restarts, 5);
/// # Ok::<(), spls::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Mpls {
    improvement: Improvement,
    deactivation: bool,
    max_restarts: Option<u64>,
    keep_local_fronts: usize,
}

impl Default for Mpls {
    fn default() -> Self {
        let improvement = Improvement::default();
        Self { improvement, deactivation: true, max_restarts: None, keep_local_fronts: 0 }
    }
}

impl Mpls {
    /// fMPLS: the `First` strategy, with deactivation.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the strategy.
    pub fn improvement(self, improvement: Improvement) -> Self {
        Self { improvement, ..self }
    }

    /// Sets whether each PLS begins with the members that are incomparable with its start.
    pub fn deactivation(self, deactivation: bool) -> Self {
        Self { deactivation, ..self }
    }

    /// Stops after this many restarts.
    pub fn max_restarts(self, restarts: u64) -> Self {
        Self { max_restarts: Some(restarts), ..self }
    }

    /// Keeps the final archives of the first `count` restarts, in [`Outcome::local_fronts`].
    pub fn keep_local_fronts(self, count: usize) -> Self {
        Self { keep_local_fronts: count, ..self }
    }

    /// Runs until a limit is reached.
    pub fn run<M: Model>(&self, model: &M, run: Run<'_>) -> Result<Outcome<M::Cost>> {
        self.restart(model, run, |_, _, _| None)
    }

    /// `next_start` gives a restart's start and its cost in swaps, or `None` for a random one.
    fn restart<M: Model>(
        &self,
        model: &M,
        run: Run<'_>,
        next_start: impl Fn(u64, &Archive<M::Cost>, &mut Random) -> Option<(Permutation, usize)>,
    ) -> Result<Outcome<M::Cost>> {
        let max_restarts = self.max_restarts.unwrap_or(u64::MAX);
        check_range("max_restarts", max_restarts, 1..=u64::MAX)?;
        let mut run = run.prepare(model, self.max_restarts.is_some())?;
        let initial = std::mem::take(&mut run.initial);
        let mut search = MultiStart::new(model, self.improvement, &mut run)?;
        search.fronts_wanted = self.keep_local_fronts;
        let mut started = !initial.is_empty();
        if started {
            search.warm_start(&initial);
        }
        let reason = loop {
            let restarts = search.budget.effort.restarts;
            match search.budget.limit_reached() {
                // However small the budget, there is one solution to return.
                _ if !started => started = true,
                _ if model.size() < 2 => break StopReason::Optimal,
                Some(reason) => break reason,
                None if restarts >= max_restarts => break StopReason::MaxRestarts,
                None if (search.archive.is_empty() || search.budget.effort.swaps == 0)
                    && restarts > MOST_IDLE_RESTARTS =>
                {
                    break StopReason::Converged;
                }
                None => {}
            }
            let (start, swaps) = next_start(restarts, &search.archive, &mut search.random)
                .unwrap_or_else(|| (model.start(&mut search.random), 0));
            search.budget.effort.swaps += swaps as u64;
            search.restart(start, self.deactivation);
        };
        search.finish(reason)
    }
}

/// Genetic PLS: like [`Mpls`], but later restarts begin at perturbed members of the archive.
///
/// ```
/// # use spls::{Generator, Gpls, Improvement, Mpls, Run};
/// let problem = Generator::new(20).uniform(1)?;
/// let search = Gpls::from(Mpls::new().improvement(Improvement::Neutral)).alpha(0.3);
/// assert!(search.run(&problem, Run::new().max_swaps(100_000))?.swaps >= 100_000);
/// # Ok::<(), spls::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Gpls {
    restarts: Mpls,
    alpha: f64,
    initial_restarts: u64,
    q_range: Option<RangeInclusive<usize>>,
}

impl Default for Gpls {
    fn default() -> Self {
        Self::from(Mpls::new())
    }
}

/// Takes over the strategy, deactivation and restart budget.
impl From<Mpls> for Gpls {
    fn from(restarts: Mpls) -> Self {
        Self { restarts, alpha: 0.5, initial_restarts: 10, q_range: None }
    }
}

impl Gpls {
    /// fGPLS, with the paper's settings.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the probability of mutation, as against path-guided mutation: 0.5 by default.
    pub fn alpha(self, alpha: f64) -> Self {
        Self { alpha, ..self }
    }

    /// Sets how many restarts begin at random permutations: 10 by default.
    pub fn initial_restarts(self, initial_restarts: u64) -> Self {
        Self { initial_restarts, ..self }
    }

    /// Sets the range of `q`, which is capped at the size: `3..=max(3, n / 3)` by default.
    /// A perturbation makes `q - 1` exchanges.
    pub fn q_range(self, range: RangeInclusive<usize>) -> Self {
        Self { q_range: Some(range), ..self }
    }

    /// Runs until a limit is reached.
    pub fn run<M: Model>(&self, model: &M, run: Run<'_>) -> Result<Outcome<M::Cost>> {
        check_range("alpha", self.alpha, 0.0..=1.0)?;
        let mut perturbation =
            Perturbation { alpha: self.alpha, ..Perturbation::new(model.size()) };
        if let Some(range) = &self.q_range {
            perturbation.q_range = (*range.start(), *range.end());
            if range.is_empty() || *range.start() < 2 {
                let reason = format!("must rise from 2 or more, not be {:?}", perturbation.q_range);
                return Err(Error::argument("q_range", reason));
            }
        }
        self.restarts.restart(model, run, |restarts, archive, random| {
            let ready = restarts >= self.initial_restarts && !archive.is_empty();
            ready.then(|| perturbation.child(model, archive, random))
        })
    }
}
