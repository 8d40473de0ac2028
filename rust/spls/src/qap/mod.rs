//! The quadratic assignment problem: its model, files, generators and vector path.

mod builder;
mod formats;
mod generate;
mod instance;
mod matrices;
mod placement;
mod resolution;
mod tuning;
mod vector;

pub use builder::QapBuilder;
pub use formats::{PointSet, read_fronts};
pub use generate::{Generator, Structure};
pub use instance::Qap;
pub use vector::instruction_set;
