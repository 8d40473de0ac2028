//! What a search returns.

use std::fmt;

use super::{Clock, Effort, History};
use crate::model::{Model, flip_maximised};
use crate::{Archive, Cost, Error, Permutation, Result};

/// Why a search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum StopReason {
    /// The time ran out.
    TimeLimit,
    /// The swap budget ran out.
    MaxSwaps,
    /// The restart budget ran out.
    MaxRestarts,
    /// The observer asked it to.
    Observer,
    /// The observer or an evaluation reported an interrupt.
    Interrupted,
    /// Nothing was left to explore.
    Converged,
    /// Every solution was evaluated, so the front is proven optimal.
    Optimal,
    /// A solution reached the target.
    Target,
    /// The front had not changed for too long.
    Stalled,
}

impl fmt::Display for StopReason {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::TimeLimit => "time_limit",
            Self::MaxSwaps => "max_swaps",
            Self::MaxRestarts => "max_restarts",
            Self::Observer => "callback",
            Self::Interrupted => "interrupted",
            Self::Converged => "converged",
            Self::Optimal => "optimal",
            Self::Target => "target",
            Self::Stalled => "stalled",
        })
    }
}

/// Mutually incomparable solutions in the problem's own signs, sorted by their objectives.
#[derive(Clone, Debug, PartialEq)]
pub struct Front<C = i64> {
    len: usize,
    objectives: Vec<C>,
    layouts: Vec<usize>,
    /// Where each layout starts, and the last one ends. A model's layouts may differ in length.
    starts: Vec<usize>,
}

impl<C: Cost> Front<C> {
    pub(crate) fn new(model: &impl Model<Cost = C>, archive: &Archive<C>) -> Self {
        Self::select(model, archive, |_| true, |_| {})
    }

    /// The members whose places `keep` accepts, each after `adjust`, which leaves its costs alone.
    pub(crate) fn select(
        model: &impl Model<Cost = C>,
        archive: &Archive<C>,
        keep: impl Fn(usize) -> bool,
        adjust: impl Fn(&mut Permutation),
    ) -> Self {
        let maximised: Vec<bool> = (0..model.objectives()).map(|k| model.maximises(k)).collect();
        let members = archive.sorted_where(&maximised, &keep);
        let mut front = Self {
            len: members.len(),
            objectives: Vec::new(),
            layouts: Vec::new(),
            starts: vec![0],
        };
        front.objectives.reserve_exact(members.len() * maximised.len());
        let mut permutation = Permutation::default();
        for member in members {
            permutation.assign(member.entries);
            adjust(&mut permutation);
            let layout = model.to_layout(&permutation);
            if front.layouts.is_empty() {
                front.layouts.reserve_exact(front.len * layout.len());
            }
            front.layouts.extend(layout);
            front.starts.push(front.layouts.len());
            front.objectives.extend(member.costs);
        }
        flip_maximised(model, &mut front.objectives);
        front
    }

    /// The number of solutions.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no solutions.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Each solution's objectives and layout. For a QAP, `layout[facility]` is a location.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&[C], &[usize])> {
        let width = self.objectives.len() / self.len.max(1);
        (0..self.len).map(move |i| {
            (
                &self.objectives[i * width..][..width],
                &self.layouts[self.starts[i]..self.starts[i + 1]],
            )
        })
    }

    /// All the objectives, row after row, as [`hypervolume`](crate::hypervolume) takes them.
    pub fn objectives(&self) -> &[C] {
        &self.objectives
    }

    /// All the objectives and all the layouts, each row after row.
    pub fn into_parts(self) -> (Vec<C>, Vec<usize>) {
        (self.objectives, self.layouts)
    }
}

/// A front, and what it took to find it.
#[derive(Debug)]
#[non_exhaustive]
pub struct Outcome<C = i64> {
    /// The solutions. There is at least one.
    pub front: Front<C>,
    /// The seed that was given or drawn.
    pub seed: u64,
    /// Why the search ended.
    pub stop_reason: StopReason,
    /// The neighbours evaluated, plus the exchanges that perturbations made.
    pub swaps: u64,
    /// The local searches that were run, not counting a warm start's.
    pub restarts: u64,
    /// The neighbourhoods that were explored.
    pub explorations: u64,
    /// The time taken, over all resumptions.
    pub seconds: f64,
    /// The mean size of a PLS's final archive.
    pub mean_local_size: f64,
    /// Whether solutions were dropped to keep the front within its limit.
    pub thinned: bool,
    /// How the front grew.
    pub history: History,
    /// The final archives of the first restarts, if they were asked for.
    pub local_fronts: Vec<Front<C>>,
    /// Why the last checkpoint could not be saved, if it could not.
    pub checkpoint_error: Option<Error>,
}

impl<C: Cost> Outcome<C> {
    pub(crate) fn new(
        model: &impl Model<Cost = C>,
        front: Front<C>,
        seed: u64,
        stop_reason: StopReason,
        effort: &Effort,
        history: History,
        clock: &Clock<'_>,
    ) -> Result<Self> {
        clock.check_evaluations(!front.is_empty())?;
        if front.is_empty() {
            let proven = stop_reason == StopReason::Optimal;
            return Err(match clock.closest() {
                Some(closest) => Error::Infeasible { closest: model.to_layout(&closest), proven },
                None => Error::argument("the problem", "gave only NaN or infinite costs"),
            });
        }
        Ok(Self {
            front,
            seed,
            stop_reason,
            swaps: effort.swaps,
            restarts: effort.restarts,
            explorations: effort.explorations,
            seconds: clock.seconds(),
            mean_local_size: effort.local_sizes as f64 / effort.local_searches.max(1) as f64,
            thinned: false,
            history,
            local_fronts: Vec::new(),
            checkpoint_error: None,
        })
    }
}

/// About how long it takes to sort, measure and hand over a front.
pub(crate) fn seconds_to_finish(model: &impl Model, members: usize) -> f64 {
    let measuring = 0.12e-6 * model.objectives().saturating_sub(2) as f64;
    members as f64 * (0.4e-6 + measuring + 5e-9 * model.size() as f64)
}
