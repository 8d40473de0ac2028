//! The threads of one run. They end with it, so nothing is left to hang after a fork.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use rayon::{ThreadPool, ThreadPoolBuilder};

use super::task::{Report, Round};
use super::worker::Worker;
use crate::Problem;
use crate::search::Clock;

/// How often the calling thread looks at its observer while it waits for the others.
const WAITING_POLL: Duration = Duration::from_millis(5);

pub(super) struct Crew<'a, 'p, P: Problem> {
    /// The first works on the calling thread, and the others in the pool.
    workers: Vec<Worker<'p, P>>,
    pool: Option<&'a ThreadPool>,
}

impl<'p, P: Problem + Sync> Crew<'_, 'p, P> {
    /// Runs `job` with a crew of these workers, or of the first alone if no thread can be had.
    pub(super) fn assemble<T>(
        workers: Vec<Worker<'p, P>>,
        mut job: impl FnMut(Crew<'_, 'p, P>) -> T,
    ) -> T {
        let helpers = workers.len() - 1;
        let mut workers = Some(workers);
        let mut start = |pool: Option<&ThreadPool>| {
            job(Crew { workers: workers.take().unwrap_or_default(), pool })
        };
        if helpers == 0 {
            return start(None);
        }
        let builder = ThreadPoolBuilder::new().num_threads(helpers);
        let pooled = builder.build_scoped(|thread| thread.run(), |pool| start(Some(pool)));
        pooled.unwrap_or_else(|_| start(None))
    }

    /// Every task's report, in task order.
    pub(super) fn play(
        &mut self,
        round: &Round<'_, P::Cost>,
        clock: &mut Clock<'_>,
    ) -> Vec<Report<P::Cost>> {
        let next = AtomicUsize::new(0);
        let work = |worker: &mut Worker<'p, P>, clock: &mut Clock<'_>| {
            let indices = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
            let indices = indices.take_while(|&index| index < round.tasks.len());
            indices.map(|index| (index, worker.run(round, index, clock))).collect::<Vec<_>>()
        };
        let (caller, others) = self.workers.split_at_mut(1);
        let follower = clock.followers();
        let mut reports = match self.pool {
            None => work(&mut caller[0], clock),
            Some(pool) => pool.in_place_scope(|scope| {
                let (sender, receiver) = mpsc::channel();
                for worker in others {
                    let (sender, work, follower) = (sender.clone(), &work, &follower);
                    scope.spawn(move |_| drop(sender.send(work(worker, &mut follower()))));
                }
                drop(sender);
                let mut reports = work(&mut caller[0], clock);
                loop {
                    match receiver.recv_timeout(WAITING_POLL) {
                        Ok(more) => reports.extend(more),
                        Err(RecvTimeoutError::Timeout) => _ = clock.running(),
                        Err(RecvTimeoutError::Disconnected) => return reports,
                    }
                }
            }),
        };
        reports.sort_unstable_by_key(|&(index, _)| index);
        reports.into_iter().map(|(_, report)| report).collect()
    }
}
