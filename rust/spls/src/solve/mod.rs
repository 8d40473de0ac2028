//! The default solver: weighted tabu search to reach the front, and PLS to fill it in.
//!
//! Work is dealt in rounds of tasks. A task sees the state as the round began, and has its own
//! random stream and budget in swaps. Reports are merged in task order. The result therefore
//! depends on neither threads nor timing, and the end of any round can be a checkpoint.

mod backlog;
mod checkpoint;
mod crew;
mod driver;
mod enumerate;
mod niche;
mod plan;
mod state;
mod style;
mod tabu;
mod task;
mod weights;
mod worker;

use std::num::NonZero;
use std::path::PathBuf;

use crate::error::check_range;
use crate::{Outcome, Problem, Result, Run};

/// The search to use when in doubt. It has nothing to tune, and enumerates tiny problems.
#[derive(Clone, Debug)]
#[must_use]
pub struct Solver {
    threads: Option<usize>,
    checkpoint: Option<PathBuf>,
    max_front: usize,
}

impl Default for Solver {
    fn default() -> Self {
        Self { threads: None, checkpoint: None, max_front: 100_000 }
    }
}

impl Solver {
    /// On all available cores, with no checkpoint.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the number of threads. With one, the problem is only called on the caller's thread.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: Some(threads), ..self }
    }

    /// Saves the state to this file every few seconds and at the end, and resumes from it if it
    /// exists. Budgets then count what earlier runs spent.
    pub fn checkpoint(self, path: impl Into<PathBuf>) -> Self {
        Self { checkpoint: Some(path.into()), ..self }
    }

    /// Sets the size, 100,000 by default, past which the front is thinned evenly. The best
    /// solution in each objective always stays.
    pub fn max_front(self, max_front: usize) -> Self {
        Self { max_front, ..self }
    }

    /// Runs until a limit is reached, or the front is proven optimal.
    pub fn run<P: Problem + Sync>(&self, problem: &P, run: Run<'_>) -> Result<Outcome<P::Cost>> {
        let run = run.prepare(problem, false)?;
        let cores = || std::thread::available_parallelism().map_or(1, NonZero::get);
        let threads = self.threads.unwrap_or_else(cores);
        check_range("threads", threads, 1..=usize::MAX)?;
        if self.max_front < problem.objectives() {
            let reason =
                format!("must be at least the number of objectives, {}", problem.objectives());
            return Err(crate::Error::argument("max_front", reason));
        }
        driver::Driver::start(problem, run, self.checkpoint.as_deref(), self.max_front)?
            .run(threads)
    }
}
