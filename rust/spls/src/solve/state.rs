//! All that the next round depends on.

use super::backlog::Backlog;
use super::niche::Niche;
use super::task::{Job, Report, Task};
use crate::search::{Effort, Recorder};
use crate::{Archive, Cost};

pub(super) struct State<C: Cost> {
    pub(super) seed: u64,
    pub(super) rounds: u64,
    pub(super) effort: Effort,
    pub(super) archive: Archive<C>,
    /// What the last whole round found, until it has been merged.
    pub(super) backlog: Backlog<C>,
    /// Whether the archive has ever been thinned.
    pub(super) thinned: bool,
    pub(super) niches: Vec<Niche<C>>,
    /// How many arrangements have been enumerated.
    pub(super) enumerated: u64,
    pub(super) recorder: Recorder,
    /// A digest of the warm start that the archive has been given.
    pub(super) initial: u64,
    /// What came of a round that a limit cut short. It is part of the result but is kept aside,
    /// so that a resumed run can play the whole round as if nothing had happened.
    pub(super) unfinished: Backlog<C>,
    pub(super) unfinished_effort: Effort,
}

impl<C: Cost> State<C> {
    pub(super) fn new(seed: u64, archive: Archive<C>) -> Self {
        Self {
            seed,
            rounds: 0,
            effort: Effort::default(),
            unfinished: Backlog::default(),
            archive,
            backlog: Backlog::default(),
            thinned: false,
            niches: Vec::new(),
            enumerated: 0,
            recorder: Recorder::default(),
            initial: 0,
            unfinished_effort: Effort::default(),
        }
    }

    pub(super) fn total_effort(&self) -> Effort {
        let mut effort = self.effort;
        effort += self.unfinished_effort;
        effort
    }

    pub(super) fn finish_round(&mut self, tasks: &[Task], reports: Vec<Report<C>>, patience: u32) {
        let mut explored = Vec::new();
        for (task, report) in tasks.iter().zip(&reports) {
            if let Job::Fill { parents } = &task.job {
                explored.extend(parents[..report.parents_explored].iter().copied());
            }
        }
        self.archive.mark_places_visited(&explored);
        for (task, report) in tasks.iter().zip(reports) {
            self.effort += report.effort;
            self.backlog.extend(report.found.iter());
            match task.job {
                Job::Enumerate { .. } => self.enumerated += task.swaps,
                Job::Breed { niche } => {
                    if let Some(child) = report.child {
                        Niche::admit(&mut self.niches, niche, child, patience);
                    }
                }
                _ => {}
            }
        }
        self.rounds += 1;
        self.unfinished = Backlog::default();
        self.unfinished_effort = Effort::default();
    }

    pub(super) fn set_aside(&mut self, reports: &[Report<C>], cut_by_clock: bool) {
        let (mut effort, mut found) = (Effort::default(), Backlog::default());
        for report in reports {
            effort += report.effort;
            found.extend(report.found.iter());
        }
        // An earlier attempt at this round may have come further, in some tasks or in all.
        let further = effort.swaps >= self.unfinished_effort.swaps;
        if cut_by_clock || !further {
            found.extend(self.unfinished.iter());
        }
        self.unfinished = found;
        if further {
            self.unfinished_effort = effort;
        }
    }
}
