//! Plays rounds until a limit is reached, and looks after thinning, history and checkpoints.

use std::path::Path;

use super::checkpoint::Checkpoint;
use super::crew::Crew;
use super::plan::{Planner, fit_budget};
use super::state::State;
use super::task::Round;
use super::weights::Compass;
use super::worker::Worker;
use crate::random::{digest, draw_seed};
use crate::search::{Prepared, seconds_to_finish};
use crate::{Archive, Front, Outcome, Permutation, Problem, Random, Result, StopReason};

/// A smaller archive would starve the search, so a smaller `max_front` applies to the result alone.
const LEAST_WORKING_SIZE: usize = 5000;
const MOST_FINDS: usize = 512;
/// About how long it takes to thin, for each member of a large archive.
const SECONDS_TO_THIN: f64 = 0.3e-6;
/// From three objectives on, what is still unmerged this long after the clock has stopped is left
/// out of the result. A checkpoint keeps it.
const SECONDS_TO_MERGE: f64 = 0.03;

pub(super) struct Driver<'p, 'o, P: Problem> {
    problem: &'p P,
    run: Prepared<'o>,
    state: State<P::Cost>,
    checkpoint: Option<Checkpoint<'p>>,
    max_front: usize,
}

impl<'p, 'o, P: Problem + Sync> Driver<'p, 'o, P> {
    pub(super) fn start(
        problem: &'p P,
        mut run: Prepared<'o>,
        checkpoint: Option<&'p Path>,
        max_front: usize,
    ) -> Result<Self> {
        let archive = Archive::empty(problem.size(), problem.objectives(), run.plain);
        let mut state = State::new(run.seed.unwrap_or_else(draw_seed), archive);
        let mut checkpoint = checkpoint.map(|path| Checkpoint::new(path, problem));
        let mut resumed = None;
        if let Some(checkpoint) = &checkpoint {
            resumed = checkpoint.load(problem, &mut state, run.seed)?;
            run.clock.resume_after(resumed.unwrap_or(0.0));
        }
        let initial = digest(run.initial.iter().flat_map(|p| p.iter().map(|entry| entry as u64)));
        if !run.initial.is_empty() && initial != state.initial {
            state.archive.offer_all(problem, &run.initial, false);
            state.initial = initial;
        }
        if state.archive.is_empty() {
            let start = Permutation::shuffled(problem.size(), &mut Random::new(state.seed));
            state.archive.offer_all(problem, &[start], true);
        }
        if let Some(checkpoint) = checkpoint.as_mut().filter(|_| resumed.is_none()) {
            checkpoint.create(&state, run.clock.seconds())?;
        }
        Ok(Self { problem, run, state, checkpoint, max_front })
    }

    pub(super) fn run(mut self, threads: usize) -> Result<Outcome<P::Cost>> {
        let worker = || Worker::new(self.problem, self.run.plain);
        let mut workers = vec![worker()];
        let planner = Planner::new(self.problem, workers[0].is_fast());
        workers.resize_with(threads.min(planner.walks), worker);
        let reason = Crew::assemble(workers, |mut crew| {
            loop {
                if let Some(reason) = self.play_round(&planner, &mut crew) {
                    break reason;
                }
            }
        });
        self.finish(reason)
    }

    /// Says why not, if there is to be no further round.
    fn play_round(&mut self, planner: &Planner, crew: &mut Crew<'_, 'p, P>) -> Option<StopReason> {
        self.reserve_time();
        let Self { run: Prepared { clock, .. }, state, .. } = self;
        if !state.backlog.merge(&mut state.archive, || clock.running()) {
            return clock.stopped();
        }
        if state.rounds > 0 {
            self.between_rounds();
        }
        self.reserve_time();

        let Self { problem, run: Prepared { clock, max_swaps, .. }, state, .. } = self;
        if planner.is_exhausted(state) {
            // What thinning dropped can no longer keep a dominated solution out.
            return Some(if state.thinned { StopReason::Converged } else { StopReason::Optimal });
        }
        if state.effort.swaps >= *max_swaps {
            return Some(StopReason::MaxSwaps);
        }
        let units = state.recorder.units(*problem, clock, state.archive.costs());
        if !clock.running() {
            return clock.stopped();
        }

        let mut tasks = planner.round(state);
        let whole = fit_budget(&mut tasks, *max_swaps - state.effort.swaps);
        let compass = Compass::new(&state.archive, &units);
        // The last round must use up the budget.
        let most_finds = if whole { MOST_FINDS } else { usize::MAX };
        let round = Round { state, tasks: &tasks, most_finds, style: planner.style, compass };
        let reports = crew.play(&round, clock);
        if let Some(reason) = clock.stopped().or((!whole).then_some(StopReason::MaxSwaps)) {
            state.set_aside(&reports, clock.stopped().is_some());
            return Some(reason);
        }
        state.finish_round(&tasks, reports, planner.style.patience);
        None
    }

    /// Sets aside the time that `finish` will take.
    fn reserve_time(&mut self) {
        let Self { problem, state, checkpoint, max_front, .. } = self;
        let members = state.archive.len();
        let saving = checkpoint.as_ref().map_or(0.0, |c| c.seconds_to_save(members));
        let thinning = if members > *max_front { members as f64 * SECONDS_TO_THIN } else { 0.0 };
        let merging = SECONDS_TO_MERGE.min(members as f64 * 10e-6);
        let merging = if problem.objectives() > 2 { merging } else { 0.0 };
        self.run.clock.reserve(seconds_to_finish(*problem, members) + saving + thinning + merging);
    }

    fn between_rounds(&mut self) {
        let Self { problem, run: Prepared { clock, .. }, state, .. } = self;
        let working_size = self.max_front.max(LEAST_WORKING_SIZE);
        // The slack makes thinning rare.
        if state.archive.len() > working_size.saturating_add(working_size / 4) {
            state.archive.retain(&state.archive.even_selection(working_size));
            state.thinned = true;
        }
        let (swaps, size) = (state.effort.swaps, state.archive.len().min(self.max_front));
        let record = state.recorder.due(swaps);
        if record {
            state.recorder.record(*problem, clock, swaps, size, state.archive.costs());
        }
        if record || clock.report_due() {
            clock.report(state.effort.progress(size));
        }
        if let Some(checkpoint) = self.checkpoint.as_mut().filter(|checkpoint| checkpoint.is_due())
        {
            checkpoint.save(state, clock.seconds());
        }
    }

    fn finish(self, reason: StopReason) -> Result<Outcome<P::Cost>> {
        let Self { problem, run: Prepared { mut clock, .. }, mut state, mut checkpoint, max_front } =
            self;
        if let Some(checkpoint) = &mut checkpoint {
            checkpoint.save(&state, clock.seconds());
        }
        let effort = state.total_effort();
        let mut deadline = None;
        let mut go_on = || {
            problem.objectives() <= 2
                || clock.running()
                || clock.seconds() < *deadline.get_or_insert(clock.seconds() + SECONDS_TO_MERGE)
        };
        state.backlog.merge(&mut state.archive, &mut go_on);
        state.unfinished.merge(&mut state.archive, &mut go_on);
        let keep = state.archive.even_selection(max_front);
        let front = Front::select(problem, &state.archive, |place| keep[place]);
        let thinned = state.thinned || front.len() < state.archive.len();
        let kept =
            state.archive.costs().zip(&keep).filter_map(|(costs, &keep)| keep.then_some(costs));
        state.recorder.record(problem, &mut clock, effort.swaps, front.len(), kept);
        let history = state.recorder.into_history(problem);
        let outcome = Outcome::new(front, state.seed, reason, &effort, history, clock.seconds())?;
        Ok(Outcome {
            thinned,
            checkpoint_error: checkpoint.and_then(Checkpoint::into_error),
            ..outcome
        })
    }
}
