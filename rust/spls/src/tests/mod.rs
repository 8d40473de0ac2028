//! Seeded property tests across modules. Those of one module's internals stand beside it.

pub(crate) mod cases;
mod checkpoints;
mod files;
mod indicators;
mod models;
mod operators;
mod propositions;
mod qap;
mod searches;
mod solver;
