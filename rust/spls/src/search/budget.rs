//! The effort that a search is charged, and its limits.

use std::ops::AddAssign;

use super::{Clock, IdealPoint, Progress, StopReason};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Effort {
    /// Moves of any kind: the neighbours evaluated, and the exchanges of perturbations.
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

    pub(crate) fn progress(&self, front_size: usize, best: IdealPoint) -> Progress {
        let Self { swaps, restarts, explorations, .. } = *self;
        Progress { seconds: 0.0, swaps, restarts, explorations, front_size, best }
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
pub(crate) struct Budget<'c, 'o> {
    pub(crate) effort: Effort,
    max_swaps: u64,
    pub(crate) clock: &'c mut Clock<'o>,
}

impl<'c, 'o> Budget<'c, 'o> {
    pub(crate) fn new(max_swaps: u64, clock: &'c mut Clock<'o>) -> Self {
        Self { effort: Effort::default(), max_swaps, clock }
    }

    /// Gives up what is left, so that the limit counts as reached.
    pub(crate) fn exhaust(&mut self) {
        self.max_swaps = 0;
    }

    #[inline]
    pub(crate) fn limit_reached(&mut self) -> Option<StopReason> {
        self.clock.tick(1);
        let spent = self.effort.swaps >= self.max_swaps;
        self.clock.stopped().or(spent.then_some(StopReason::MaxSwaps))
    }
}
