//! One run of the paper's searches: the archive that its local searches build up.

use super::{
    Front, Improvement, LocalSearch, Meter, Outcome, Recorder, StopReason, seconds_to_finish,
};
use crate::pareto::Rivals;
use crate::pareto::{Backdrop, weakly_dominates};
use crate::problem::costs_of;
use crate::random::draw_seed;
use crate::{Archive, Member, Permutation, Problem, Random, Result};

/// About how long it takes to merge one member into a large archive.
const SECONDS_TO_MERGE: f64 = 0.6e-6;

pub(super) struct Session<'a, 'c, 'o, P: Problem> {
    pub(super) archive: Archive<P::Cost>,
    pub(super) random: Random,
    pub(super) meter: Meter<'c, 'o>,
    /// How many more restarts should leave their final archives in `local_fronts`.
    pub(super) fronts_wanted: usize,
    local_fronts: Vec<Front<P::Cost>>,
    problem: &'a P,
    seed: u64,
    search: LocalSearch<'a, P>,
    own: Archive<P::Cost>,
    recorder: Recorder,
}

impl<'a, 'c, 'o, P: Problem> Session<'a, 'c, 'o, P> {
    pub(super) fn new(
        problem: &'a P,
        improvement: Improvement,
        seed: Option<u64>,
        plain: bool,
        meter: Meter<'c, 'o>,
    ) -> Self {
        let seed = seed.unwrap_or_else(draw_seed);
        let archive = Archive::empty(problem.size(), problem.objectives(), plain);
        Self {
            own: archive.emptied(),
            archive,
            random: Random::new(seed),
            meter,
            fronts_wanted: 0,
            local_fronts: Vec::new(),
            problem,
            seed,
            search: LocalSearch::new(problem, improvement, plain),
            recorder: Recorder::default(),
        }
    }

    /// Runs PLS on all of `initial`, and says whether it ran to its end.
    pub(super) fn warm_start(&mut self, initial: &[Permutation]) -> bool {
        self.own.clear();
        self.own.offer_all(self.problem, initial, false);
        let ended = self.search_own(None);
        let size = self.merge_own();
        self.meter.effort.note_local_archive(size);
        ended
    }

    /// Runs PLS from `start`, and merges what it finds.
    pub(super) fn restart(&mut self, start: &Permutation, deactivation: bool) {
        let costs = self.start_own(start);
        let against = deactivation.then_some(&costs[..]);
        self.search_own(against);
        if self.local_fronts.len() < self.fronts_wanted {
            self.local_fronts.push(Front::new(self.problem, &self.local_archive(against)));
        }
        let size = match against {
            Some(start) if !self.archive.is_empty() => self.merge_deactivated(start),
            _ => self.merge_own(),
        };
        self.meter.effort.note_local_archive(size);
        self.meter.effort.restarts += 1;
    }

    /// Runs PLS from `start`, deactivated against `front`, and keeps only its final archive.
    pub(super) fn search_against(&mut self, start: &Permutation, front: &[Permutation]) -> bool {
        self.archive.offer_all(self.problem, front, true);
        let costs = self.start_own(start);
        let ended = self.search_own(Some(&costs));
        self.archive = self.local_archive(Some(&costs));
        self.meter.effort.note_local_archive(self.archive.len());
        ended
    }

    fn start_own(&mut self, start: &Permutation) -> Vec<P::Cost> {
        let costs = costs_of(self.problem, start);
        self.own.clear();
        self.own.offer(Member { costs: &costs, entries: start.entries(), visited: false });
        costs
    }

    /// `against` is the start's costs, if the archive is to be deactivated against it.
    fn search_own(&mut self, against: Option<&[P::Cost]>) -> bool {
        let Self { problem, archive, recorder, .. } = self;
        let everything = Backdrop { archive, start: None };
        let backdrop = against.map(|_| Backdrop { start: against, ..everything });
        let watch = |meter: &mut Meter<'_, '_>, rivals: &Rivals<'_, P::Cost>| {
            let (own, swaps) = (rivals.own, meter.effort.swaps);
            let merging =
                if archive.is_empty() { 0.0 } else { own.len() as f64 * SECONDS_TO_MERGE };
            meter.clock.reserve(seconds_to_finish(*problem, archive.len() + own.len()) + merging);
            if recorder.due(swaps) || meter.clock.report_due() {
                let size = Rivals { own, backdrop: Some(everything) }.merged_len();
                if recorder.due(swaps) {
                    let points = archive.costs().chain(own.costs());
                    recorder.record(*problem, meter.clock, swaps, size, points);
                }
                meter.clock.report(meter.effort.progress(size));
            }
        };
        self.search.run(&mut self.own, backdrop, &mut self.random, &mut self.meter, watch);
        self.own.unvisited() == 0 && self.meter.clock.stopped().is_none()
    }

    /// The running PLS's archive as the paper has it, with copies of the members carried over.
    fn local_archive(&self, against: Option<&[P::Cost]>) -> Archive<P::Cost> {
        let backdrop = against.map(|_| Backdrop { archive: &self.archive, start: against });
        let mut whole = self.own.clone();
        for member in (Rivals { own: &self.own, backdrop }).carried_over() {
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
    fn merge_deactivated(&mut self, start: &[P::Cost]) -> usize {
        // Afterwards, the members that do not cover the start are all in the local archive.
        let mut not_among_those = 0;
        for member in self.own.iter() {
            let joined = self.archive.offer(member);
            not_among_those += usize::from(!joined || weakly_dominates(member.costs, start));
        }
        self.archive.len() - self.archive.count_covering(start) + not_among_those
    }

    pub(super) fn finish(mut self, reason: StopReason) -> Result<Outcome<P::Cost>> {
        let (effort, clock) = (self.meter.effort, self.meter.clock);
        let front = Front::new(self.problem, &self.archive);
        self.recorder.record(self.problem, clock, effort.swaps, front.len(), self.archive.costs());
        let history = self.recorder.into_history(self.problem);
        let outcome = Outcome::new(front, self.seed, reason, &effort, history, clock.seconds())?;
        Ok(Outcome { local_fronts: self.local_fronts, ..outcome })
    }
}

impl<C: crate::Cost> Archive<C> {
    /// Evaluates and offers each permutation.
    pub(crate) fn offer_all(
        &mut self,
        problem: &impl Problem<Cost = C>,
        permutations: &[Permutation],
        visited: bool,
    ) {
        for permutation in permutations {
            let costs = &costs_of(problem, permutation);
            self.offer(Member { costs, entries: permutation.entries(), visited });
        }
    }
}
