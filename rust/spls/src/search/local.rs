//! Pareto local search (Drugan and Thierens, 2012, Sect. 2), and the effort that it is charged.

use std::ops::AddAssign;

use serde::{Deserialize, Serialize};

use super::explorer::Explorer;
use super::{Clock, Improvement, Progress, StopReason};
use crate::pareto::Backdrop;
use crate::pareto::Rivals;
use crate::{Archive, Member, Problem, Random};

/// Part of the checkpoint format.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Effort {
    pub(crate) swaps: u64,
    pub(crate) explorations: u64,
    pub(crate) restarts: u64,
    /// The runs of PLS that have ended, and the total size of their final archives.
    pub(crate) local_searches: u64,
    pub(crate) local_sizes: u64,
}

impl Effort {
    pub(crate) fn note_local_archive(&mut self, size: usize) {
        self.local_searches += 1;
        self.local_sizes += size as u64;
    }

    pub(crate) fn progress(&self, front_size: usize) -> Progress {
        let Self { swaps, restarts, explorations, .. } = *self;
        Progress { seconds: 0.0, swaps, restarts, explorations, front_size }
    }
}

impl AddAssign for Effort {
    fn add_assign(&mut self, other: Self) {
        self.swaps = self.swaps.saturating_add(other.swaps);
        self.explorations = self.explorations.saturating_add(other.explorations);
        self.restarts = self.restarts.saturating_add(other.restarts);
        self.local_searches = self.local_searches.saturating_add(other.local_searches);
        self.local_sizes = self.local_sizes.saturating_add(other.local_sizes);
    }
}

/// Holds effort against its limits.
pub(crate) struct Meter<'c, 'o> {
    pub(crate) effort: Effort,
    pub(crate) max_swaps: u64,
    pub(crate) clock: &'c mut Clock<'o>,
}

impl<'c, 'o> Meter<'c, 'o> {
    pub(crate) fn new(max_swaps: u64, clock: &'c mut Clock<'o>) -> Self {
        Self { effort: Effort::default(), max_swaps, clock }
    }

    #[inline]
    pub(crate) fn limit_reached(&mut self) -> Option<StopReason> {
        self.clock.tick(1);
        let spent = self.effort.swaps >= self.max_swaps;
        self.clock.stopped().or(spent.then_some(StopReason::MaxSwaps))
    }
}

pub(crate) struct LocalSearch<'a, P: Problem> {
    pub(crate) explorer: Explorer<'a, P>,
}

impl<'a, P: Problem> LocalSearch<'a, P> {
    pub(crate) fn new(problem: &'a P, improvement: Improvement, plain: bool) -> Self {
        Self { explorer: Explorer::new(problem, improvement, plain) }
    }

    /// Explores unvisited members of `own` until there are none, or a limit is reached.
    pub(crate) fn run(
        &mut self,
        own: &mut Archive<P::Cost>,
        backdrop: Option<Backdrop<'_, P::Cost>>,
        random: &mut Random,
        meter: &mut Meter<'_, '_>,
        mut after_each: impl FnMut(&mut Meter<'_, '_>, &Rivals<'_, P::Cost>),
    ) {
        self.explorer.typical_stop = 1.0;
        while meter.limit_reached().is_none()
            && let Some(parent) = own.visit_one(random)
        {
            self.explorer.set_parent(parent.costs, parent.entries);
            self.explore_parent(own, backdrop, random, meter);
            after_each(meter, &Rivals { own, backdrop });
        }
    }

    /// Explores a member of the backdrop, and adds what it finds to `own`.
    pub(crate) fn explore(
        &mut self,
        parent: Member<'_, P::Cost>,
        own: &mut Archive<P::Cost>,
        backdrop: Backdrop<'_, P::Cost>,
        random: &mut Random,
        meter: &mut Meter<'_, '_>,
    ) {
        self.explorer.set_parent(parent.costs, parent.entries);
        self.explore_parent(own, Some(backdrop), random, meter);
    }

    fn explore_parent(
        &mut self,
        own: &mut Archive<P::Cost>,
        backdrop: Option<Backdrop<'_, P::Cost>>,
        random: &mut Random,
        meter: &mut Meter<'_, '_>,
    ) {
        if self.explorer.improvement != Improvement::Best {
            self.explorer.sequence.shuffle(random);
        }
        let rivals = Rivals { own, backdrop };
        meter.effort.swaps += self.explorer.explore(&rivals, meter.clock) as u64;
        meter.effort.explorations += 1;
        self.explorer.deliver(own, meter.clock);
    }
}
