//! The paper's searches, written against [`Problem`](crate::Problem).

mod breeder;
mod cipher;
mod clock;
mod expectation;
mod explorer;
mod history;
mod local;
mod order;
mod outcome;
mod restarts;
mod run;
mod session;
mod strategy;

pub(crate) use breeder::Breeder;
pub(crate) use clock::Clock;
pub use expectation::{expected_evaluations, stop_probability};
pub(crate) use explorer::Explorer;
pub(crate) use history::Recorder;
pub use history::{History, Sample};
pub(crate) use local::{Effort, LocalSearch, Meter};
pub use order::Order;
pub(crate) use order::Sequence;
pub(crate) use outcome::seconds_to_finish;
pub use outcome::{Front, Outcome, StopReason};
pub use restarts::{Gpls, Mpls, Pls};
pub(crate) use run::Prepared;
pub use run::{DEFAULT_SECONDS, Observer, Progress, Run};
pub use strategy::Improvement;
