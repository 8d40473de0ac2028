//! All that the next round depends on.

use super::merge_queue::MergeQueue;
use super::round::Report;
use super::shares::Ledger;
use super::subproblem::Subproblem;
use crate::search::{Effort, Recorder};
use crate::{Archive, Cost};

pub(super) struct State<C: Cost> {
    pub(super) seed: u64,
    pub(super) rounds: u64,
    pub(super) effort: Effort,
    pub(super) archive: Archive<C>,
    /// What the last whole round found, until it has been merged.
    pub(super) unmerged: MergeQueue<C>,
    /// Whether the archive has ever been thinned.
    pub(super) thinned: bool,
    pub(super) subproblems: Vec<Subproblem<C>>,
    pub(super) ledger: Ledger,
    /// How many arrangements have been enumerated.
    pub(super) enumerated: u64,
    pub(super) recorder: Recorder,
    /// A digest of the warm start that the archive has been given.
    pub(super) initial: u64,
    /// What came of a round that a limit cut short. It is part of the result but is kept aside,
    /// so that a resumed run can play the whole round as if nothing had happened.
    pub(super) unfinished: MergeQueue<C>,
    pub(super) unfinished_effort: Effort,
}

impl<C: Cost> State<C> {
    pub(super) fn new(seed: u64, archive: Archive<C>) -> Self {
        Self {
            seed,
            rounds: 0,
            effort: Effort::default(),
            archive,
            unmerged: MergeQueue::default(),
            thinned: false,
            subproblems: Vec::new(),
            ledger: Ledger::default(),
            enumerated: 0,
            recorder: Recorder::default(),
            initial: 0,
            unfinished: MergeQueue::default(),
            unfinished_effort: Effort::default(),
        }
    }

    pub(super) fn total_effort(&self) -> Effort {
        let mut effort = self.effort;
        effort += self.unfinished_effort;
        effort
    }

    /// Takes in the reports of a round that was played to its end, and the ledger that paid for it.
    pub(super) fn finish_round(&mut self, reports: Vec<Report<C>>, ledger: Ledger) {
        let results =
            reports.iter().map(|report| (report.account, report.gain, report.effort.swaps));
        self.ledger = ledger;
        self.ledger.settle(&results.collect::<Vec<_>>());
        let explored: Vec<_> =
            reports.iter().flat_map(|report| &report.explored).copied().collect();
        self.archive.mark_places_visited(&explored);
        for report in reports {
            self.effort += report.effort;
            self.unmerged.push(report.found);
            if let Some(update) = report.update {
                update(self);
            }
        }
        self.rounds += 1;
        self.unfinished = MergeQueue::default();
        self.unfinished_effort = Effort::default();
    }

    /// Keeps the finds of a round that was cut short, and nothing else of it.
    pub(super) fn set_aside(&mut self, reports: Vec<Report<C>>, cut_by_clock: bool) {
        let (mut effort, mut found) = (Effort::default(), MergeQueue::default());
        for report in reports {
            effort += report.effort;
            found.push(report.found);
        }
        // An earlier attempt at this round may have come further, in some tasks or in all.
        let further = effort.swaps >= self.unfinished_effort.swaps;
        if cut_by_clock || !further {
            found.append(&mut self.unfinished);
        }
        self.unfinished = found;
        if further {
            self.unfinished_effort = effort;
        }
    }
}
