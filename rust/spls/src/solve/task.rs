//! A round, its tasks, and what comes back from them.

use super::niche::Niche;
use super::state::State;
use super::style::Style;
use super::weights::Compass;
use crate::search::{Effort, Meter};
use crate::{Archive, Cost};

/// What the tasks of a round share.
pub(super) struct Round<'a, C: Cost> {
    pub(super) state: &'a State<C>,
    pub(super) tasks: &'a [Task],
    /// With this many finds PLS ends, and tabu search offers only its best solutions. Otherwise,
    /// with many objectives, a round would find far more than is worth merging.
    pub(super) most_finds: usize,
    pub(super) style: Style,
    pub(super) compass: Compass<'a, C>,
}

impl<C: Cost> Round<'_, C> {
    pub(super) fn stop_if_full(&self, meter: &mut Meter<'_, '_>, finds: usize) {
        if finds >= self.most_finds {
            meter.max_swaps = 0;
        }
    }
}

pub(super) struct Task {
    pub(super) job: Job,
    /// It may overshoot these by one neighbourhood. Only `most_finds` can leave some unspent.
    pub(super) swaps: u64,
}

pub(super) enum Job {
    /// PLS from the unvisited members at these places, and then GPLS restarts.
    Fill { parents: Vec<usize> },
    /// Tabu search on new weights, from near the member that is best for them.
    Refine,
    /// Tabu search from a member, which may not cost much more than it in any objective.
    Polish,
    /// Tabu search on a niche's weights, from a child of it and another.
    Breed { niche: usize },
    /// Evaluates the arrangements from this number on.
    Enumerate { first: u64 },
}

pub(super) struct Report<C: Cost> {
    /// Solutions that the archive did not cover.
    pub(super) found: Archive<C>,
    pub(super) effort: Effort,
    pub(super) parents_explored: usize,
    pub(super) child: Option<Niche<C>>,
}
