//! Deals a round's tasks to the workers, one on each thread.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::round::{Report, Round};
use super::scoped_threads::{Job, Threads};
use super::worker::Worker;
use crate::model::{Model, Moves, SearchParams};
use crate::search::Clock;

pub(super) struct WorkerPool<'a, 'm, M: Model> {
    pub(super) workers: &'a mut [Worker<'m, M>],
    pub(super) threads: Threads<'a>,
}

impl<'m, M: Model + Sync> WorkerPool<'_, 'm, M>
where
    M::Moves<'m>: Send,
{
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
        let next = &AtomicUsize::new(0);
        let mut by_worker: Vec<_> = self.workers.iter().map(|_| Vec::new()).collect();
        let jobs = self.workers.iter_mut().zip(&mut by_worker).map(|(worker, done)| -> Job<'_> {
            Box::new(move |clock| {
                let indices = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
                for index in indices.take_while(|&index| index < round.tasks.len()) {
                    done.push((index, worker.run(round, index, clock)));
                }
            })
        });
        self.threads.run(jobs.collect(), clock);
        let mut reports: Vec<_> = round.tasks.iter().map(|_| None).collect();
        for (index, report) in by_worker.into_iter().flatten() {
            reports[index] = Some(report);
        }
        reports.into_iter().flatten().collect()
    }
}
