//! Watches the time, the observer and the evaluations that came to nothing, cheaply enough to be
//! asked at every step.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Mutex, OnceLock};
use std::time::Instant;

use super::{Observer, Progress, StopReason};
use crate::model::{Failure, Violation};
use crate::{Permutation, Result};

const SECONDS_BETWEEN_POLLS: f64 = 0.02;
const SECONDS_BETWEEN_REPORTS: f64 = 0.1;
/// While readings come closer together than this, more steps are let pass between them.
const SECONDS_BETWEEN_READINGS: f64 = 20e-6;
const LONGEST_STRIDE: usize = 64;

/// Why a run is ending. All of its threads share this.
#[derive(Default)]
struct Stop {
    reason: OnceLock<StopReason>,
    has_failed: AtomicBool,
    /// When the front last changed, in nanoseconds from the start.
    changed_at: AtomicU64,
    /// The nanoseconds set aside for work that some thread has left to be done.
    owed: AtomicU64,
    failure: Mutex<Option<Failure>>,
    /// The least unlawful solution, for the error of a run that finds no lawful one.
    closest: Mutex<Option<(Violation, Vec<u16>)>>,
}

pub(crate) struct Clock<'a> {
    started: Instant,
    /// The time spent before `started`, by runs that this one resumes.
    earlier: f64,
    limit: f64,
    stall_limit: Option<f64>,
    /// The time set aside for handing the result over.
    reserve: f64,
    stop: Arc<Stop>,
    observer: Option<&'a mut dyn Observer>,
    progress: Progress,
    stride: usize,
    steps: usize,
    read_at: f64,
    polled_at: f64,
    #[cfg(test)]
    readings_left: Option<u64>,
}

impl<'a> Clock<'a> {
    pub(crate) fn new(
        started: Instant,
        limit: f64,
        observer: Option<&'a mut dyn Observer>,
    ) -> Self {
        Self {
            started,
            earlier: 0.0,
            limit,
            stall_limit: None,
            reserve: 0.0,
            stop: Arc::default(),
            observer,
            progress: Progress::default(),
            stride: 1,
            steps: 0,
            read_at: 0.0,
            polled_at: 0.0,
            #[cfg(test)]
            readings_left: None,
        }
    }

    pub(crate) fn stalling_after(self, stall_limit: Option<f64>) -> Self {
        Self { stall_limit, ..self }
    }

    /// Lets a test stop a run at a chosen point, whatever the time.
    #[cfg(test)]
    pub(crate) fn interrupted_after(self, readings: Option<u64>) -> Self {
        Self { readings_left: readings, ..self }
    }

    /// Makes clocks for other threads, which stop together with this one.
    pub(crate) fn followers(&self) -> impl Fn() -> Clock<'static> + Sync + use<> {
        let (started, stop) = (self.started, Arc::clone(&self.stop));
        let (limit, stall_limit) = (self.limit - self.earlier - self.reserve, self.stall_limit);
        move || Clock { stop: Arc::clone(&stop), stall_limit, ..Clock::new(started, limit, None) }
    }

    pub(crate) fn resume_after(&mut self, seconds: f64) {
        self.earlier = seconds;
        self.progress.seconds = seconds;
    }

    pub(crate) fn reserve(&mut self, seconds: f64) {
        self.reserve = seconds;
    }

    /// Sets aside further time, on all threads, until `clear_debts`.
    pub(crate) fn owe(&self, seconds: f64) {
        self.stop.owed.fetch_add((1e9 * seconds) as u64, Ordering::Relaxed);
    }

    pub(crate) fn clear_debts(&self) {
        self.stop.owed.store(0, Ordering::Relaxed);
    }

    pub(crate) fn seconds(&self) -> f64 {
        self.earlier + self.started.elapsed().as_secs_f64()
    }

    #[inline]
    pub(crate) fn stopped(&self) -> Option<StopReason> {
        self.stop.reason.get().copied()
    }

    /// Notes some steps of about one neighbour's work each, and says whether to go on.
    #[inline]
    pub(crate) fn tick(&mut self, steps: usize) -> bool {
        self.steps += steps;
        if self.steps >= self.stride { self.running() } else { self.stopped().is_none() }
    }

    /// Reads the time, and says whether to go on.
    pub(crate) fn running(&mut self) -> bool {
        let now = self.seconds();
        let close = now - self.read_at < SECONDS_BETWEEN_READINGS;
        self.stride = if close { (2 * self.stride).min(LONGEST_STRIDE) } else { 1 };
        (self.steps, self.read_at) = (0, now);
        #[cfg(test)]
        if let Some(left) = self.readings_left {
            (self.stride, self.readings_left) = (1, Some(left.saturating_sub(1)));
            if left == 0 {
                self.halt(StopReason::Interrupted);
            }
        }
        if now - self.polled_at >= SECONDS_BETWEEN_POLLS {
            self.polled_at = now;
            if self.observer.as_mut().is_some_and(|observer| observer.interrupted()) {
                self.halt(StopReason::Interrupted);
            }
        }
        let owed = 1e-9 * self.stop.owed.load(Ordering::Relaxed) as f64;
        if now + self.reserve + owed >= self.limit {
            self.halt(StopReason::TimeLimit);
        }
        // Inside a slow step there are no new figures, but the observer must be able to stop it.
        if now - self.progress.seconds >= 2.0 * SECONDS_BETWEEN_REPORTS {
            self.report(self.progress);
        }
        self.stopped().is_none()
    }

    /// Stops the run if the front has been still for too long. `has_changed` says whether it has
    /// changed since the caller last asked, and is called only if there is a stall limit.
    #[inline]
    pub(crate) fn watch_front(&self, has_changed: impl FnOnce() -> bool) {
        let Some(limit) = self.stall_limit else { return };
        let now = self.started.elapsed().as_nanos() as u64;
        if has_changed() {
            self.stop.changed_at.fetch_max(now, Ordering::Relaxed);
        }
        if now.saturating_sub(self.stop.changed_at.load(Ordering::Relaxed)) as f64 >= 1e9 * limit {
            self.halt(StopReason::Stalled);
        }
    }

    #[inline]
    pub(crate) fn report_due(&self) -> bool {
        self.observer.is_some() && self.read_at - self.progress.seconds >= SECONDS_BETWEEN_REPORTS
    }

    pub(crate) fn report(&mut self, progress: Progress) {
        self.progress = Progress { seconds: self.seconds(), ..progress };
        let Some(observer) = self.observer.as_mut().filter(|_| self.stop.reason.get().is_none())
        else {
            return;
        };
        if observer.progress(&self.progress).is_break() {
            let reason = match observer.interrupted() {
                true => StopReason::Interrupted,
                false => StopReason::Observer,
            };
            self.halt(reason);
        }
        // A slow observer must not be due again as soon as it returns.
        self.progress.seconds = self.seconds();
    }

    pub(crate) fn halt(&self, reason: StopReason) {
        self.stop.reason.get_or_init(|| reason);
    }

    /// Calls the problem, unless it has failed before. A failure stops the run at once, as an
    /// interrupt does, so that whatever the call wrote is never used.
    #[inline]
    pub(crate) fn attempt<T>(
        &self,
        call: impl FnOnce() -> std::result::Result<T, Failure>,
    ) -> Option<T> {
        if self.has_failed() {
            return None;
        }
        call().map_err(|failure| self.fail(failure)).ok()
    }

    #[inline]
    pub(crate) fn has_failed(&self) -> bool {
        self.stop.has_failed.load(Ordering::Relaxed)
    }

    #[cold]
    fn fail(&self, failure: Failure) {
        self.halt(StopReason::Interrupted);
        self.stop.has_failed.store(true, Ordering::Relaxed);
        if let Ok(mut first) = self.stop.failure.lock() {
            first.get_or_insert(failure);
        }
    }

    /// Ties go to the lower entries, so the order of the threads does not matter.
    pub(crate) fn note_unlawful(&self, solution: &Permutation, violation: Violation) {
        let is_closer = |(least, entries): &(Violation, Vec<u16>)| {
            (violation, solution.entries()) < (*least, &entries[..])
        };
        if let Ok(mut closest) = self.stop.closest.lock()
            && closest.as_ref().is_none_or(is_closer)
        {
            *closest = Some((violation, solution.entries().to_vec()));
        }
    }

    pub(crate) fn closest(&self) -> Option<Permutation> {
        Some(Permutation::from_entries(&self.stop.closest.lock().ok()?.as_ref()?.1))
    }

    /// The error of an evaluation that failed. An interrupt is none, if there is a front to return.
    pub(crate) fn check_evaluations(&self, has_front: bool) -> Result<()> {
        let failure = self.stop.failure.lock().ok().and_then(|mut first| first.take());
        match failure {
            Some(failure) if !(failure.is_interrupt() && has_front) => Err(failure.into_error()),
            _ => Ok(()),
        }
    }
}
