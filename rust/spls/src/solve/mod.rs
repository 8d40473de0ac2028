//! The default solver: searches on weighted sums to reach the front, and PLS to fill it in.
//!
//! Work is dealt in rounds of tasks. A task sees the state as the round began, and has its own
//! random stream and budget in swaps. Reports are merged in task order. The result therefore
//! depends on neither threads nor timing, and the end of any round can be a checkpoint.
//!
//! Each way of searching is a file in `methods/`. The other files know none of them by name.

mod checkpoint;
mod driver;
mod merge_queue;
mod methods;
mod plan;
mod planner;
mod proposals;
mod round;
mod scoped_threads;
mod shape;
mod shares;
mod state;
mod subproblem;
mod tabu_search;
mod task_context;
mod thermostat;
mod weight_sampler;
mod weighted_sum;
mod worker;
mod worker_pool;

use std::num::NonZero;
use std::path::PathBuf;

use crate::error::check_range;
use crate::model::Model;
use crate::{Error, Outcome, Result, Run};

/// The search to use when in doubt. It has nothing to tune, and enumerates tiny problems.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Solver {
    threads: Option<usize>,
    checkpoint: Option<PathBuf>,
    max_front: Option<usize>,
    switched_off: Vec<String>,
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

    /// Sets the size past which the front is thinned evenly. The best solution in each objective
    /// always stays. The default is 100,000, or 2^25 over the problem's size if that is less.
    pub fn max_front(self, max_front: usize) -> Self {
        Self { max_front: Some(max_front), ..self }
    }

    /// Switches off a method or another part by its name, to measure what it contributes. The
    /// names are those of one release, and are no promise.
    #[doc(hidden)]
    pub fn without(mut self, part: impl Into<String>) -> Self {
        self.switched_off.push(part.into());
        self
    }

    /// Runs until a limit is reached, or the front is proven optimal.
    pub fn run<'m, M: Model + Sync>(&self, model: &'m M, run: Run<'_>) -> Result<Outcome<M::Cost>>
    where
        M::Moves<'m>: Send,
    {
        let run = run.prepare(model, false)?;
        let cores = || std::thread::available_parallelism().map_or(1, NonZero::get);
        let threads = self.threads.unwrap_or_else(cores);
        check_range("threads", threads, 1..=usize::MAX)?;
        if self.max_front.is_some_and(|most| most < model.objectives()) {
            let reason =
                format!("must be at least the number of objectives, {}", model.objectives());
            return Err(Error::argument("max_front", reason));
        }
        driver::solve(self, model, run, threads)
    }
}
