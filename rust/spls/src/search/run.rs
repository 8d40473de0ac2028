//! What every search takes: budgets, a seed, a warm start and an observer.

use std::ops::ControlFlow;
use std::time::Instant;

use super::target::AnyCost;
use super::{Clock, FIRST_PATIENCE, IdealPoint, Target};
use crate::error::check_range;
use crate::model::{Model, check_limits, rules_of};
use crate::{Cost, Error, Permutation, Random, Result};

/// How long a search runs if it is given no budget and no stall limit.
pub const DEFAULT_SECONDS: f64 = 5.0;

/// How far a search has come.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// The time spent.
    pub seconds: f64,
    /// The effort spent.
    pub swaps: u64,
    /// The local searches finished.
    pub restarts: u64,
    /// The neighbourhoods explored.
    pub explorations: u64,
    /// The number of solutions on the front.
    pub front_size: usize,
    pub(super) best: IdealPoint,
}

impl Progress {
    /// The best value so far of each objective, in the problem's own signs: exact, if `C` is its
    /// type of cost. Empty until there is a lawful solution.
    pub fn best<C: Cost>(&self) -> Vec<C> {
        self.best.0.iter().flatten().map(|cost| cost.to()).collect()
    }
}

/// Watches a search, on the thread that started it, and can stop it.
///
/// A closure from `&Progress` to `ControlFlow<()>` is an observer.
pub trait Observer {
    /// Called as the front takes shape, and then about ten times a second.
    fn progress(&mut self, progress: &Progress) -> ControlFlow<()>;

    /// Polled about fifty times a second. The crate handles no signals itself.
    fn interrupted(&mut self) -> bool {
        false
    }
}

impl<F: FnMut(&Progress) -> ControlFlow<()>> Observer for F {
    fn progress(&mut self, progress: &Progress) -> ControlFlow<()> {
        self(progress)
    }
}

/// The settings of one run of any search. The first limit reached stops it.
#[derive(Default)]
#[must_use]
pub struct Run<'a> {
    time_limit: Option<f64>,
    max_swaps: Option<u64>,
    target: Option<Vec<AnyCost>>,
    stall_limit: Option<f64>,
    seed: Option<u64>,
    initial: Vec<Vec<usize>>,
    observer: Option<&'a mut dyn Observer>,
    started: Option<Instant>,
    plain: bool,
    ignores_current: bool,
    /// See `Clock::interrupted_after`.
    #[cfg(test)]
    pub(crate) readings: Option<u64>,
}

impl<'a> Run<'a> {
    /// A run of [`DEFAULT_SECONDS`] with a fresh seed.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops after this many seconds, set-up included.
    pub fn time_limit(self, seconds: f64) -> Self {
        Self { time_limit: Some(seconds), ..self }
    }

    /// Stops after this many swaps, or moves of another kind. The budget is checked between
    /// neighbourhoods.
    pub fn max_swaps(self, swaps: u64) -> Self {
        Self { max_swaps: Some(swaps), ..self }
    }

    /// Stops once a solution is as good as these objectives in all of them. Infinity, with the
    /// sign of a bad value, leaves one free. It is checked between neighbourhoods, or between
    /// [`Solver`](crate::Solver)'s rounds, so the run stays repeatable.
    pub fn target<C: Cost>(self, objectives: impl IntoIterator<Item = C>) -> Self {
        Self { target: Some(objectives.into_iter().map(AnyCost::of).collect()), ..self }
    }

    /// Stops once the front has not changed for this many seconds.
    pub fn stall_limit(self, seconds: f64) -> Self {
        Self { stall_limit: Some(seconds), ..self }
    }

    /// Makes the run repeatable.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed: Some(seed), ..self }
    }

    /// Starts from these layouts. The result weakly dominates the lawful ones, unless it was
    /// thinned.
    pub fn initial(self, layouts: impl IntoIterator<Item = impl AsRef<[usize]>>) -> Self {
        Self { initial: owned(layouts), ..self }
    }

    /// Reports to this observer.
    pub fn observer(self, observer: &'a mut dyn Observer) -> Self {
        Self { observer: Some(observer), ..self }
    }

    /// Counts time from an earlier moment, so that the limit includes the caller's own set-up.
    pub fn started(self, moment: Instant) -> Self {
        Self { started: Some(moment), ..self }
    }

    /// Takes the plain path: neighbours one at a time, and the archive in a list. The paper's
    /// searches find exactly the same on it, slowly, so it serves to check and to compare.
    pub fn plain(self, plain: bool) -> Self {
        Self { plain, ..self }
    }

    /// Leaves a QAP's current layout out of the warm start, for studies of one given start.
    #[doc(hidden)]
    pub fn ignore_current(self, ignores_current: bool) -> Self {
        Self { ignores_current, ..self }
    }

    /// `limited` says whether the search has a budget of its own.
    pub(crate) fn prepare(self, model: &impl Model, limited: bool) -> Result<Prepared<'a>> {
        let started = self.started.unwrap_or_else(Instant::now);
        check_limits(model)?;
        for (name, limit) in [("time_limit", self.time_limit), ("stall_limit", self.stall_limit)] {
            if let Some(seconds) = limit.filter(|s| s.is_nan() || *s <= 0.0) {
                return Err(Error::argument(name, format!("must be above 0, not {seconds}")));
            }
        }
        let target = Target::new(model, self.target)?;
        let max_swaps = self.max_swaps.unwrap_or(u64::MAX);
        check_range("max_swaps", max_swaps, 1..=u64::MAX)?;
        let unlimited = !limited && self.max_swaps.is_none() && self.stall_limit.is_none();
        let limit = self.time_limit.or(unlimited.then_some(DEFAULT_SECONDS));
        let clock = Clock::new(started, limit.unwrap_or(f64::INFINITY), self.observer);
        let clock = clock.stalling_after(self.stall_limit);
        #[cfg(test)]
        let clock = clock.interrupted_after(self.readings);
        let mut initial = to_permutations(model, "initial", &self.initial)?;
        let current = model.assignment().and_then(|assignment| assignment.current());
        initial.extend(current.filter(|_| !self.ignores_current).cloned());
        let Self { seed, plain, .. } = self;
        let mut run = Prepared { initial, clock, max_swaps, target, seed, plain };
        match rules_of(model).filter(|rules| rules.is_impossible) {
            None => Ok(run),
            Some(rules) => {
                let (random, go_on) = (&mut Random::new(0), &mut |steps| run.clock.tick(steps));
                let mut closest = run.initial.pop().unwrap_or_else(|| rules.start(random));
                rules.repair(&mut closest, FIRST_PATIENCE as usize, random, go_on);
                Err(Error::Infeasible { closest: model.to_layout(&closest), proven: true })
            }
        }
    }
}

/// A run whose settings have been checked.
pub(crate) struct Prepared<'a> {
    pub(crate) clock: Clock<'a>,
    pub(crate) max_swaps: u64,
    pub(crate) target: Target,
    pub(crate) seed: Option<u64>,
    pub(crate) initial: Vec<Permutation>,
    pub(crate) plain: bool,
}

pub(super) fn owned(layouts: impl IntoIterator<Item = impl AsRef<[usize]>>) -> Vec<Vec<usize>> {
    layouts.into_iter().map(|layout| layout.as_ref().to_vec()).collect()
}

pub(super) fn to_permutations(
    model: &impl Model,
    name: &'static str,
    layouts: &[Vec<usize>],
) -> Result<Vec<Permutation>> {
    let convert = |(position, layout): (usize, &Vec<usize>)| match model.to_permutation(layout) {
        Ok(found) if found.len() == model.size() => Ok(found),
        Ok(_) => Err(Error::argument(name, "holds a layout of the wrong size").at(position)),
        Err(cause) => Err(Error::argument(name, format!("cannot be used: {cause}")).at(position)),
    };
    layouts.iter().enumerate().map(convert).collect()
}
