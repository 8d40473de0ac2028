//! Seeded property tests across modules. Those of one module's internals stand beside it.

pub(crate) mod cases;
mod checkpoints;
pub(crate) mod extras;
mod files;
mod indicators;
mod models;
mod operators;
mod propositions;
mod qap;
mod rules;
mod searches;
mod solver;
pub(crate) mod sparse_cases;
mod sparse_solver;
