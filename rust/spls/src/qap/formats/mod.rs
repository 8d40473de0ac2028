//! The benchmark file formats.

mod fronts;
mod instance;
mod text;

pub use fronts::{PointSet, read_fronts};
