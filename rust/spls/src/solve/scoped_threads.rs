//! Threads that end with their run, so that nothing is left to hang after a fork.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use rayon_core::{ThreadPool, ThreadPoolBuilder};

use crate::search::Clock;

/// How often the calling thread looks at its observer while it waits for the others.
const WAITING_POLL: Duration = Duration::from_millis(5);

pub(super) type Job<'a> = Box<dyn FnOnce(&mut Clock<'_>) + Send + 'a>;

/// The threads besides the caller's.
#[derive(Clone, Copy)]
pub(super) struct Threads<'a>(Option<&'a ThreadPool>);

impl Threads<'_> {
    /// Calls `run` once, with so many threads, or with none if they cannot be had.
    pub(super) fn with(count: usize, run: &mut dyn FnMut(Threads<'_>)) {
        let builder = ThreadPoolBuilder::new().num_threads(count);
        if count == 0
            || builder.build_scoped(|thread| thread.run(), |pool| run(Threads(Some(pool)))).is_err()
        {
            run(Threads(None));
        }
    }

    pub(super) fn is_empty(self) -> bool {
        self.0.is_none()
    }

    /// Calls `work` on the calling thread and on up to so many others, and waits for all.
    pub(super) fn share(self, helpers: usize, work: &(dyn Fn() + Sync)) {
        let Some(pool) = self.0 else { return work() };
        pool.in_place_scope(|scope| {
            for _ in 0..helpers.min(pool.current_num_threads()) {
                scope.spawn(|_| work());
            }
            work();
        });
    }

    /// Runs the first job on the calling thread and the others beside it, and waits for all.
    pub(super) fn run(self, jobs: Vec<Job<'_>>, clock: &mut Clock<'_>) {
        let Some(pool) = self.0 else { return jobs.into_iter().for_each(|job| job(clock)) };
        let (mut jobs, follower) = (jobs.into_iter(), &clock.followers());
        let Some(own) = jobs.next() else { return };
        pool.in_place_scope(|scope| {
            // Nothing is ever sent: the channel closes when the last job drops its end.
            let (running, all_done) = mpsc::channel::<()>();
            for job in jobs {
                let running = running.clone();
                scope.spawn(move |_| {
                    job(&mut follower());
                    drop(running);
                });
            }
            drop(running);
            own(clock);
            while all_done.recv_timeout(WAITING_POLL) == Err(RecvTimeoutError::Timeout) {
                clock.running();
            }
        });
    }
}
