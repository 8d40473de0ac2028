//! Plays rounds until a limit is reached, and looks after thinning, history and checkpoints.

use super::Solver;
use super::checkpoint::Checkpoint;
use super::planner::{Planner, fit_budget};
use super::round::Round;
use super::scoped_threads::Threads;
use super::shape::Shape;
use super::state::State;
use super::weight_sampler::WeightSampler;
use super::worker::Worker;
use super::worker_pool::WorkerPool;
use crate::model::{Model, SearchParams};
use crate::random::{digest, draw_seed};
use crate::search::{Budget, FIRST_PATIENCE, IdealPoint, Prepared, repaired, seconds_to_finish};
use crate::{Archive, Front, Outcome, Permutation, Random, Result, StopReason};

/// A smaller archive would starve the search, so a smaller `max_front` applies to the result alone.
const LEAST_WORKING_SIZE: usize = 5000;
const MOST_FINDS: usize = 512;
/// About how long it takes to thin, for each member of a large archive.
const SECONDS_TO_THIN: f64 = 0.3e-6;
/// With more objectives than this, merging a round's finds could take seconds.
const MOST_MERGED_WHOLE: usize = 4;
/// How long a stopped run then goes on merging.
const SECONDS_TO_MERGE: f64 = 0.03;
/// A guess at the time to merge one find, and the fewest finds that give a better one.
const SECONDS_TO_MERGE_ONE: f64 = 1e-6;
const LEAST_TIMED_FINDS: usize = 256;
/// Methods that are switched off can leave rounds without tasks. So many in a row end the run.
const MOST_EMPTY_ROUNDS: u32 = 10_000;

/// The default for `max_front`, which keeps a result's layouts within 256 MiB.
fn affordable_front(model: &impl Model) -> usize {
    ((1 << 25) / model.size().max(1)).min(100_000)
}

pub(super) fn solve<'m, M: Model + Sync>(
    solver: &Solver,
    model: &'m M,
    run: Prepared<'_>,
    threads: usize,
) -> Result<Outcome<M::Cost>>
where
    M::Moves<'m>: Send,
{
    let mut workers = vec![Worker::new(model, run.plain)?];
    let planner =
        Planner::new(model, Shape::of(workers[0].search.evaluator()), &solver.switched_off)?;
    while workers.len() < threads.min(planner.shape.tabu_searches) {
        workers.push(Worker::new(model, run.plain)?);
    }
    let mut driver = Driver::start(solver, model, run)?;
    let mut reason = StopReason::Converged;
    Threads::with(workers.len() - 1, &mut |threads| {
        let mut pool = WorkerPool { workers: &mut workers, threads };
        reason = loop {
            if let Some(reason) = driver.play_round(&planner, &mut pool) {
                break driver.merge_last_finds(reason, threads);
            }
        };
    });
    driver.finish(reason)
}

struct Driver<'s, 'm, 'o, M: Model> {
    model: &'m M,
    run: Prepared<'o>,
    state: State<M::Cost>,
    checkpoint: Option<Checkpoint<'s>>,
    max_front: usize,
    /// The tuned settings, worked out on first use.
    params: Option<SearchParams>,
    empty_rounds: u32,
    /// How long it last took to merge one find.
    merging: f64,
}

impl<'s, 'm, 'o, M: Model + Sync> Driver<'s, 'm, 'o, M>
where
    M::Moves<'m>: Send,
{
    fn start(solver: &'s Solver, model: &'m M, mut run: Prepared<'o>) -> Result<Self> {
        let archive = Archive::empty(model.size(), model.objectives(), run.plain);
        let mut state = State::new(run.seed.unwrap_or_else(draw_seed), archive);
        let mut checkpoint =
            solver.checkpoint.as_deref().map(|path| Checkpoint::new(path, model)).transpose()?;
        let mut resumed = None;
        if let Some(checkpoint) = &checkpoint {
            resumed = checkpoint.load(model, &mut state, run.seed)?;
            run.clock.resume_after(resumed.unwrap_or(0.0));
        }
        let initial = digest(run.initial.iter().flat_map(|p| p.iter().map(|entry| entry as u64)));
        if !run.initial.is_empty() && initial != state.initial {
            state.archive.offer_all(model, &run.initial, false, &run.clock);
            state.initial = if run.clock.has_failed() { state.initial } else { initial };
        }
        if state.archive.is_empty() {
            let random = &mut Random::new(state.seed);
            let start = run.initial.first().cloned().unwrap_or_else(|| model.start(random));
            // This is not charged, or it would be charged again by each run that resumes.
            let budget = &mut Budget::new(0, &mut run.clock);
            let first = repaired(model, start, FIRST_PATIENCE, random, budget);
            first.inspect(|first| first.offer_to(&mut state.archive, true));
        }
        if let Some(checkpoint) = checkpoint.as_mut().filter(|_| resumed.is_none()) {
            checkpoint.create(&state, run.clock.seconds())?;
        }
        let max_front = solver.max_front.unwrap_or(affordable_front(model));
        Ok(Self {
            model,
            run,
            state,
            checkpoint,
            max_front,
            params: None,
            empty_rounds: 0,
            merging: SECONDS_TO_MERGE_ONE,
        })
    }

    /// Plays one round, and returns the stop reason if the search has ended.
    fn play_round(
        &mut self,
        planner: &Planner<'_, M>,
        pool: &mut WorkerPool<'_, 'm, M>,
    ) -> Option<StopReason> {
        self.reserve_time();
        let Self { run: Prepared { clock, .. }, state, .. } = self;
        clock.clear_debts();
        let (before, finds) = (clock.seconds(), state.unmerged.len());
        if !state.unmerged.merge(&mut state.archive, pool.threads, || clock.running()) {
            return clock.stopped();
        }
        if finds >= LEAST_TIMED_FINDS {
            self.merging = (clock.seconds() - before) / finds as f64;
        }
        clock.watch_front(|| state.archive.take_news());
        if state.rounds > 0 {
            self.between_rounds();
        }
        self.reserve_time();
        let seconds_per_find = match self.seconds_to_merge() {
            Some(_) => 0.0,
            None => self.merging + seconds_to_finish(self.model, 1),
        };

        let Self { model, run: Prepared { clock, max_swaps, target, .. }, state, params, .. } =
            self;
        if planner.is_proven(state) {
            // What thinning dropped can no longer keep a dominated solution out.
            let is_proof = !state.thinned && planner.shape.distinct_solutions.is_none();
            return Some(if is_proof { StopReason::Optimal } else { StopReason::Converged });
        }
        if target.is_met_by(&state.archive) {
            return Some(StopReason::Target);
        }
        if state.effort.swaps >= *max_swaps {
            return Some(StopReason::MaxSwaps);
        }
        let Some(units) = state.recorder.units(*model, clock, state.archive.costs()) else {
            return clock.stopped();
        };
        let typical = planner.shape.typical_params();
        let (mut tasks, ledger) = planner.tasks(state, &mut || {
            let mut tuned = || planner.is_tuned.then(|| pool.search_params(clock)).flatten();
            *params.get_or_insert_with(|| tuned().unwrap_or(typical))
        });
        if !clock.running() {
            return clock.stopped();
        }
        self.empty_rounds = if tasks.is_empty() { self.empty_rounds + 1 } else { 0 };
        if self.empty_rounds > MOST_EMPTY_ROUNDS {
            return Some(StopReason::Converged);
        }

        let (left, is_single) = (*max_swaps - state.effort.swaps, tasks.len() == 1);
        let whole = fit_budget(&mut tasks, left);
        let round = Round {
            shape: &planner.shape,
            state,
            tasks,
            // The last round must use up the budget.
            most_finds: if whole { MOST_FINDS } else { usize::MAX },
            seconds_per_find,
            params: params.unwrap_or(typical),
            weights: WeightSampler::new(
                &state.archive,
                &state.recorder.frame,
                &units,
                planner.aims_weights,
            ),
        };
        let reports = pool.play(&round, clock);
        // A lone task that ends with swaps to spare has done all that it would have done uncut.
        let whole = whole || (is_single && reports.iter().all(|report| report.effort.swaps < left));
        if let Some(reason) = clock.stopped().or((!whole).then_some(StopReason::MaxSwaps)) {
            state.set_aside(reports, clock.stopped().is_some());
            return Some(reason);
        }
        state.finish_round(reports, ledger);
        None
    }

    /// How long merging may go on after the clock has stopped. What is then left is not part of
    /// the result, though a checkpoint keeps it. With few objectives it has no limit:
    /// the tasks set time aside for it.
    fn seconds_to_merge(&self) -> Option<f64> {
        (self.model.objectives() > MOST_MERGED_WHOLE).then_some(SECONDS_TO_MERGE)
    }

    /// Sets aside the time that `finish` will take.
    fn reserve_time(&mut self) {
        let members = self.state.archive.len();
        let saving = self.checkpoint.as_ref().map_or(0.0, |c| c.seconds_to_save(members));
        let thinning =
            if members > self.max_front { members as f64 * SECONDS_TO_THIN } else { 0.0 };
        let merging = self.seconds_to_merge().map_or(0.0, |most| most.min(members as f64 * 10e-6));
        self.run
            .clock
            .reserve(seconds_to_finish(self.model, members) + saving + thinning + merging);
    }

    fn between_rounds(&mut self) {
        let Self { model, run: Prepared { clock, .. }, state, .. } = self;
        let working_size = self.max_front.max(LEAST_WORKING_SIZE.min(affordable_front(*model)));
        // The slack makes thinning rare.
        if state.archive.len() > working_size.saturating_add(working_size / 4) {
            state.archive.retain(&state.archive.even_selection(working_size));
            state.thinned = true;
        }
        let (swaps, size) = (state.effort.swaps, state.archive.len().min(self.max_front));
        let record = state.recorder.due(swaps)
            && state.recorder.units(*model, clock, state.archive.costs()).is_some();
        if record {
            state.recorder.record(*model, clock, swaps, size, state.archive.costs());
        }
        if record || clock.report_due() {
            clock
                .report(state.effort.progress(size, IdealPoint::of(*model, state.archive.costs())));
        }
        if let Some(checkpoint) = self.checkpoint.as_mut().filter(|checkpoint| checkpoint.is_due())
        {
            checkpoint.save(state, clock.seconds());
        }
    }

    /// Saves the stopped run, merges what it has yet to, and returns the stop reason after that.
    fn merge_last_finds(&mut self, reason: StopReason, threads: Threads<'_>) -> StopReason {
        let grace = self.seconds_to_merge().unwrap_or(f64::INFINITY);
        let Self { run: Prepared { clock, .. }, state, checkpoint, .. } = self;
        if let Some(checkpoint) = checkpoint {
            checkpoint.save(state, clock.seconds());
        }
        let mut deadline = None;
        let mut go_on = || {
            clock.running() || clock.seconds() < *deadline.get_or_insert(clock.seconds() + grace)
        };
        let is_whole = state.unmerged.merge(&mut state.archive, threads, &mut go_on)
            & state.unfinished.merge(&mut state.archive, threads, &mut go_on);
        // If the clock cut the merge short, this is not the front that the swap budget promises.
        clock.stopped().filter(|_| !is_whole).unwrap_or(reason)
    }

    fn finish(self, reason: StopReason) -> Result<Outcome<M::Cost>> {
        let Self {
            model,
            run: Prepared { mut clock, target, .. },
            mut state,
            checkpoint,
            max_front,
            ..
        } = self;
        let effort = state.total_effort();
        let is_limit =
            matches!(reason, StopReason::MaxSwaps | StopReason::TimeLimit | StopReason::Stalled);
        let reason =
            if is_limit && target.is_met_by(&state.archive) { StopReason::Target } else { reason };
        let keep = state.archive.even_selection(max_front);
        let members = state.archive.len().min(max_front);
        let adjust = |solution: &mut Permutation| {
            model.assignment().inspect(|own| own.undo_needless_moves(solution, members));
        };
        let front = Front::select(model, &state.archive, |place| keep[place], adjust);
        let thinned = state.thinned || front.len() < state.archive.len();
        let kept =
            state.archive.costs().zip(&keep).filter_map(|(costs, &keep)| keep.then_some(costs));
        state.recorder.record(model, &mut clock, effort.swaps, front.len(), kept);
        let history = state.recorder.into_history(model);
        let outcome = Outcome::new(model, front, state.seed, reason, &effort, history, &clock)?;
        Ok(Outcome {
            thinned,
            checkpoint_error: checkpoint.and_then(Checkpoint::into_error),
            ..outcome
        })
    }
}
