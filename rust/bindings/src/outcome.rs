//! What a search hands back.

use pyo3::prelude::*;

use crate::convert::{self, Cost, array};

type Array = Py<PyAny>;

#[pyclass(frozen, get_all, module = "spls_rs._engine")]
pub struct Outcome {
    objectives: Array,
    permutations: Array,
    seed: u64,
    stop_reason: String,
    swaps: u64,
    restarts: u64,
    explorations: u64,
    seconds: f64,
    mean_local_size: f64,
    thinned: bool,
    history: Vec<(f64, u64, usize, f64)>,
    history_reference: Array,
    local_fronts: Vec<(Array, Array)>,
    checkpoint_error: Option<String>,
}

impl Outcome {
    /// `shape` is the number of objectives, and the length of a layout.
    pub fn new<C: Cost>(
        py: Python<'_>,
        outcome: spls::Outcome<C>,
        shape: (usize, usize),
    ) -> PyResult<Self> {
        let arrays =
            |front| convert::front(py, front, shape).map(|(a, b)| (a.unbind(), b.unbind()));
        let (objectives, permutations) = arrays(outcome.front)?;
        let samples = outcome.history.samples.iter();
        Ok(Self {
            objectives,
            permutations,
            seed: outcome.seed,
            stop_reason: outcome.stop_reason.to_string(),
            swaps: outcome.swaps,
            restarts: outcome.restarts,
            explorations: outcome.explorations,
            seconds: outcome.seconds,
            mean_local_size: outcome.mean_local_size,
            thinned: outcome.thinned,
            history: samples.map(|s| (s.seconds, s.swaps, s.front_size, s.hypervolume)).collect(),
            history_reference: array(py, outcome.history.reference, &[shape.0])?.unbind(),
            local_fronts: outcome.local_fronts.into_iter().map(arrays).collect::<PyResult<_>>()?,
            checkpoint_error: outcome.checkpoint_error.map(|error| error.to_string()),
        })
    }
}
