//! `spls_rs._engine`: converts arguments, releases the GIL, calls the crate, and maps its errors.

mod archive;
mod blocks;
mod calls;
mod convert;
mod custom;
mod errors;
mod matrices;
mod moves;
mod options;
mod outcome;
mod problem;
mod qap;
mod search;
mod signals;
mod sized_model;
mod sizes;
mod statement;

use pyo3::prelude::*;

#[pymodule]
mod _engine {
    use pyo3::prelude::*;

    #[pymodule_export]
    use super::{
        archive::Archive,
        blocks::{
            cycles, distances, expected_evaluations, hypervolume, instruction_set, normalise,
            perturb,
        },
        custom::Custom,
        options::{Algorithm, Run},
        outcome::Outcome,
        qap::{Qap, generate_structured, generate_uniform, read_fronts, read_instance},
        search::{improve, search},
        sizes::{Blocks, Row},
    };

    #[pymodule_init]
    fn constants(module: &Bound<'_, PyModule>) -> PyResult<()> {
        module.add("__version__", env!("CARGO_PKG_VERSION"))?;
        module.add("DEFAULT_SECONDS", spls::DEFAULT_SECONDS)?;
        module.add("MAX_BLOCKS", spls::BlockLayout::MAX_FACILITIES)?;
        module.add("MAX_FILE_BYTES", spls::MAX_FILE_BYTES)?;
        module.add("MAX_LOCATIONS", spls::MAX_LOCATIONS)?;
        module.add("MAX_SPARSE_LOCATIONS", spls::MAX_SPARSE_LOCATIONS)?;
        module.add("MAX_OBJECTIVES", spls::MAX_OBJECTIVES)
    }
}
