//! The threads of one run. They end with it, so nothing is left to hang after a fork.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use rayon::{ThreadPool, ThreadPoolBuilder};

use super::task::{Report, Round};
use super::worker::Worker;
use crate::model::{Model, Moves, SearchParams};
use crate::search::Clock;

/// How often the calling thread looks at its observer while it waits for the others.
const WAITING_POLL: Duration = Duration::from_millis(5);

pub(super) struct WorkerPool<'a, 'm, M: Model> {
    /// The first works on the calling thread, and the others in the pool.
    workers: Vec<Worker<'m, M>>,
    pool: Option<&'a ThreadPool>,
}

impl<'m, M: Model + Sync> WorkerPool<'_, 'm, M>
where
    M::Moves<'m>: Send,
{
    /// Runs `job` with a pool of these workers, or of the first alone if no thread can be had.
    pub(super) fn with<T>(
        workers: Vec<Worker<'m, M>>,
        mut job: impl FnMut(WorkerPool<'_, 'm, M>) -> T,
    ) -> T {
        let helpers = workers.len() - 1;
        let mut workers = Some(workers);
        let mut start = |pool: Option<&ThreadPool>| {
            job(WorkerPool { workers: workers.take().unwrap_or_default(), pool })
        };
        if helpers == 0 {
            return start(None);
        }
        let builder = ThreadPoolBuilder::new().num_threads(helpers);
        let pooled = builder.build_scoped(|thread| thread.run(), |pool| start(Some(pool)));
        pooled.unwrap_or_else(|_| start(None))
    }

    /// The settings that suit the problem, if it can tell.
    pub(super) fn search_params(&mut self, clock: &mut Clock<'_>) -> Option<SearchParams> {
        let batch = self.workers[0].search.evaluator().moves.batch()?;
        Some(batch.search_params(&mut |steps| clock.tick(steps)))
    }

    /// Every task's report, in task order.
    pub(super) fn play(
        &mut self,
        round: &Round<'_, M>,
        clock: &mut Clock<'_>,
    ) -> Vec<Report<M::Cost>> {
        let next = AtomicUsize::new(0);
        let work = |worker: &mut Worker<'m, M>, clock: &mut Clock<'_>| {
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
