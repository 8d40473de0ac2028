//! The paper's searches, written against [`Model`](crate::model::Model) and its moves.

mod budget;
mod clock;
mod evaluator;
mod expectation;
mod explorer;
mod history;
mod local;
mod multi_start;
mod outcome;
mod perturbation;
mod repair;
mod restarts;
mod run;
mod solution;
mod strategy;
mod target;

pub(crate) use budget::{Budget, Effort};
pub(crate) use clock::Clock;
pub(crate) use evaluator::{Evaluator, MoveOf, SINGLES_BEFORE_BATCHES};
pub use expectation::{expected_evaluations, stop_probability};
pub(crate) use history::Recorder;
pub use history::{History, Sample};
pub(crate) use local::LocalSearch;
pub(crate) use outcome::seconds_to_finish;
pub use outcome::{Front, Outcome, StopReason};
pub(crate) use perturbation::Perturbation;
pub(crate) use repair::{FIRST_PATIENCE, repaired};
pub use restarts::{Gpls, Mpls, Pls};
pub(crate) use run::Prepared;
pub use run::{DEFAULT_SECONDS, Observer, Progress, Run};
pub(crate) use solution::Solution;
pub use strategy::{Improvement, Order};
pub(crate) use target::{IdealPoint, Target};
