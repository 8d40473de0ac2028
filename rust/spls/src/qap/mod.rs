//! The quadratic assignment problem, with its terms and rules.

mod assignment;
mod builder;
mod distances;
mod evaluation;
mod formats;
mod generate;
mod instance;
mod matrices;
mod partner_costs;
mod parts;
mod penalties;
mod placement;
mod resolution;
mod rule;
mod term;
mod tuning;
mod vector;

pub use crate::lanes::instruction_set;
pub use builder::QapBuilder;
pub use distances::Distances;
pub use formats::{PointSet, read_fronts};
pub use generate::{Generator, Structure};
pub use instance::Qap;
pub use rule::{Breach, Rule};
pub use term::Term;
