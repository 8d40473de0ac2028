//! Stochastic Pareto local search for the multi-objective quadratic assignment problem.
//!
//! [`Solver`] is the search to use. [`Pls`], [`Mpls`] and [`Gpls`] are the algorithms of Drugan
//! and Thierens (Journal of Heuristics, 2012), exactly as published. All of them take a [`Qap`],
//! a [`RowLayout`], a [`BlockLayout`], or anything else that implements [`Problem`] or, for other
//! moves and rules, [`model::Model`].
//!
//! ```
//! use spls::{Generator, Run, Solver};
//!
//! let problem = Generator::new(20).objectives(2).uniform(1)?;
//! let outcome = Solver::new().run(&problem, Run::new().max_swaps(1_000_000).seed(1))?;
//! for (objectives, layout) in outcome.front.iter() {
//!     assert_eq!(objectives, problem.evaluate(layout)?);
//! }
//! # Ok::<(), spls::Error>(())
//! ```
//!
//! A seed and a swap or restart budget give one result on every processor, with any number of
//! threads.

#![deny(unsafe_code)]

mod assignment;
mod cost;
mod error;
mod files;
#[allow(unsafe_code)]
mod lanes;
mod matrix;
pub mod model;
mod pareto;
mod permutation;
pub mod qap;
mod random;
mod search;
mod sizes;
mod solve;
#[cfg(test)]
mod tests;

pub use cost::Cost;
pub use error::{Error, Result};
pub use model::problem::{Neighbourhood, Problem};
#[doc(hidden)]
pub use pareto::hypervolume_while;
pub use pareto::{Archive, Member, dominates, hypervolume, normalise};
pub use permutation::{Permutation, Swap};
pub use qap::{Generator, PointSet, Qap, QapBuilder, Structure, instruction_set, read_fronts};
pub use random::Random;
pub use search::{
    DEFAULT_SECONDS, Front, Gpls, History, Improvement, Mpls, Observer, Order, Outcome, Pls,
    Progress, Run, Sample, StopReason, expected_evaluations, stop_probability,
};
pub use sizes::{BlockLayout, BlockLayoutBuilder, Rectangle, RowLayout, RowLayoutBuilder};
pub use solve::Solver;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/extending.md")]
struct Guide;

/// The most rows of a dense matrix, and the largest size for the paper's searches and for a problem
/// of your own.
pub const MAX_LOCATIONS: usize = 2048;
/// The most locations of a [`Qap`] that is stated without dense matrices, and the most entries in
/// a permutation.
pub const MAX_SPARSE_LOCATIONS: usize = 50_000;
/// The most objectives that a problem can have.
pub const MAX_OBJECTIVES: usize = 16;
/// The largest file that is read.
pub const MAX_FILE_BYTES: u64 = 1 << 30;
