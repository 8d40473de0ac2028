//! One run of the paper's searches: the archive that its local searches build up.

use super::{
    Budget, FIRST_PATIENCE, Front, IdealPoint, Improvement, LocalSearch, Outcome, Prepared,
    Recorder, StopReason, Target, seconds_to_finish,
};
use crate::model::{Model, check_neighbourhood};
use crate::pareto::{BaseArchive, DominanceView, weakly_dominates};
use crate::random::draw_seed;
use crate::{Archive, Permutation, Random, Result};

/// About how long it takes to merge one member into a large archive.
const SECONDS_TO_MERGE: f64 = 0.6e-6;

pub(super) struct MultiStart<'a, 'c, 'o, M: Model> {
    pub(super) archive: Archive<M::Cost>,
    pub(super) random: Random,
    pub(super) budget: Budget<'c, 'o>,
    /// How many more restarts should leave their final archives in `local_fronts`.
    pub(super) fronts_wanted: usize,
    local_fronts: Vec<Front<M::Cost>>,
    model: &'a M,
    seed: u64,
    target: Target,
    search: LocalSearch<'a, M>,
    own: Archive<M::Cost>,
    recorder: Recorder,
}

impl<'a, 'c, 'o, M: Model> MultiStart<'a, 'c, 'o, M> {
    pub(super) fn new(
        model: &'a M,
        improvement: Improvement,
        run: &'c mut Prepared<'o>,
    ) -> Result<Self> {
        check_neighbourhood(model)?;
        let Prepared { seed, plain, max_swaps, .. } = *run;
        let seed = seed.unwrap_or_else(draw_seed);
        let archive = Archive::empty(model.size(), model.objectives(), plain);
        Ok(Self {
            own: archive.emptied(),
            archive,
            random: Random::new(seed),
            budget: Budget::new(max_swaps, &mut run.clock),
            target: run.target.clone(),
            fronts_wanted: 0,
            local_fronts: Vec::new(),
            model,
            seed,
            search: LocalSearch::new(model, improvement, plain)?,
            recorder: Recorder::default(),
        })
    }

    /// Runs PLS on all of `initial`, and says whether it ran to its end.
    pub(super) fn warm_start(&mut self, initial: &[Permutation]) -> bool {
        self.own.clear();
        self.own.offer_all(self.model, initial, false, self.budget.clock);
        if self.own.is_empty()
            && let Some(start) = initial.first()
        {
            // None is lawful, so the first is repaired.
            self.begin(start.clone());
        }
        let ended = self.search_own(None);
        let size = self.merge_own();
        self.budget.effort.note_local_archive(size);
        ended
    }

    /// Runs PLS from `start`, and merges what it finds.
    pub(super) fn restart(&mut self, start: Permutation, deactivation: bool) {
        let Some(costs) = self.begin(start) else { return };
        let against = deactivation.then_some(&costs[..]);
        self.search_own(against);
        if self.local_fronts.len() < self.fronts_wanted {
            self.local_fronts.push(Front::new(self.model, &self.local_archive(against)));
        }
        let size = match against {
            Some(start) if !self.archive.is_empty() => self.merge_deactivated(start),
            _ => self.merge_own(),
        };
        self.budget.effort.note_local_archive(size);
        self.budget.effort.restarts += 1;
    }

    /// Runs PLS from `start`, deactivated against `front`, and keeps only its final archive.
    pub(super) fn run_against(&mut self, start: Permutation, front: &[Permutation]) -> bool {
        self.archive.offer_all(self.model, front, true, self.budget.clock);
        let Some(costs) = self.begin(start) else { return false };
        let ended = self.search_own(Some(&costs));
        self.archive = self.local_archive(Some(&costs));
        self.budget.effort.note_local_archive(self.archive.len());
        ended
    }

    fn begin(&mut self, start: Permutation) -> Option<Vec<M::Cost>> {
        // Hard rules may need one long repair rather than many short ones.
        let patience = match self.archive.is_empty() {
            true => FIRST_PATIENCE + self.budget.effort.restarts,
            false => 1,
        };
        self.search.begin(start, patience, &mut self.own, &mut self.random, &mut self.budget)
    }

    /// `against` is the start's costs, if the archive is to be deactivated against it.
    fn search_own(&mut self, against: Option<&[M::Cost]>) -> bool {
        let Self { model, archive, recorder, target, .. } = self;
        if target.is_met_by(&self.own) {
            self.budget.clock.halt(StopReason::Target);
        }
        self.budget.clock.watch_front(|| archive.would_change(&self.own));
        let everything = BaseArchive { archive, start: None };
        let base = against.map(|_| BaseArchive { start: against, ..everything });
        let watch = |budget: &mut Budget<'_, '_>, known: &DominanceView<'_, M::Cost>, has_news| {
            let (own, swaps) = (known.own, budget.effort.swaps);
            if has_news && target.is_met_by(own) {
                budget.clock.halt(StopReason::Target);
            }
            budget.clock.watch_front(|| has_news && archive.would_change(own));
            let merging =
                if archive.is_empty() { 0.0 } else { own.len() as f64 * SECONDS_TO_MERGE };
            budget.clock.reserve(seconds_to_finish(*model, archive.len() + own.len()) + merging);
            if recorder.due(swaps) || budget.clock.report_due() {
                let size = DominanceView { own, base: Some(everything) }.merged_len();
                let points = archive.costs().chain(own.costs());
                if recorder.due(swaps) {
                    recorder.record(*model, budget.clock, swaps, size, points.clone());
                }
                budget.clock.report(budget.effort.progress(size, IdealPoint::of(*model, points)));
            }
        };
        self.search.run(&mut self.own, base, &mut self.random, &mut self.budget, watch);
        self.own.unvisited() == 0 && self.budget.clock.stopped().is_none()
    }

    /// The running PLS's archive as the paper has it, with copies of the members carried over.
    fn local_archive(&self, against: Option<&[M::Cost]>) -> Archive<M::Cost> {
        let base = against.map(|_| BaseArchive { archive: &self.archive, start: against });
        let mut whole = self.own.clone();
        for member in (DominanceView { own: &self.own, base }).carried_over() {
            whole.offer(member);
        }
        whole
    }

    /// Merges, and returns the size of what was merged.
    fn merge_own(&mut self) -> usize {
        let size = self.own.len();
        if self.archive.is_empty() {
            std::mem::swap(&mut self.archive, &mut self.own);
        } else {
            self.archive.absorb(&self.own);
        }
        size
    }

    /// Merges, and returns the size of `local_archive` without building it.
    fn merge_deactivated(&mut self, start: &[M::Cost]) -> usize {
        // Afterwards, the members that do not cover the start are all in the local archive.
        let mut not_among_those = 0;
        for member in self.own.iter() {
            let joined = self.archive.offer(member);
            not_among_those += usize::from(!joined || weakly_dominates(member.costs, start));
        }
        self.archive.len() - self.archive.count_covering(start) + not_among_those
    }

    pub(super) fn finish(mut self, reason: StopReason) -> Result<Outcome<M::Cost>> {
        let (effort, clock) = (self.budget.effort, self.budget.clock);
        let front = Front::new(self.model, &self.archive);
        self.recorder.record(self.model, clock, effort.swaps, front.len(), self.archive.costs());
        let history = self.recorder.into_history(self.model);
        let outcome = Outcome::new(self.model, front, self.seed, reason, &effort, history, clock)?;
        Ok(Outcome { local_fronts: self.local_fronts, ..outcome })
    }
}
