//! Runs a search, and listens for Ctrl-C and for the callback meanwhile.

use std::ops::ControlFlow;
use std::sync::OnceLock;

use numpy::PyReadonlyArray1;
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::prelude::*;
use spls::{Error, Improvement, Observer, Order, Progress, StopReason};

use crate::convert::{self, Any, Typed, either};
use crate::errors::{DecimalCostsError, argument_error, exception, renamed};
use crate::options::{Algorithm, Run};
use crate::outcome::Outcome;
use crate::problem;

/// The first Ctrl-C during a search, or exception in its callback. The search then winds down.
pub type Raised = OnceLock<PyErr>;

#[pyfunction]
pub fn search(
    problem: &Any<'_>,
    algorithm: &Algorithm,
    run: &Run,
    report: Option<Py<PyAny>>,
) -> PyResult<Outcome> {
    let (py, raised) = (problem.py(), Raised::new());
    let problem = problem::extract(problem, &raised)?;
    let is_integer = matches!(problem, Typed::Integer(_));
    either!(&problem, problem => {
        let search = || {
            let mut listener = Listener { report: report.as_ref(), raised: &raised, is_integer };
            algorithm.run(problem, run.to_run().observer(&mut listener))
        };
        // Taking the GIL for each call of a cheap function would cost more than the call.
        let outcome = if problem.calls_python() { search() } else { py.detach(search) };
        // A signal that came while the front was being gathered must not cost it either.
        if let Err(error) = py.check_signals() {
            raised.get_or_init(|| error);
        }
        match (raised.get(), outcome) {
            (Some(error), Ok(mut outcome)) if error.is_instance_of::<PyKeyboardInterrupt>(py) => {
                outcome.stop_reason = StopReason::Interrupted;
                Outcome::new(py, outcome, problem.front_shape())
            }
            (Some(error), _) => Err(error.clone_ref(py)),
            // The checkpoint is from after the function's costs turned out to be decimals.
            (None, Err(error @ Error::Decimal { .. })) if problem.calls_python() => {
                Err(DecimalCostsError::new_err(error.to_string()))
            }
            (None, outcome) => Outcome::new(py, outcome.map_err(exception)?, problem.front_shape()),
        }
    })
}

#[pyfunction]
pub fn improve<'py>(
    problem: &Any<'py>,
    layout: PyReadonlyArray1<'_, i64>,
    improvement: &str,
    others: &Any<'_>,
    order: Option<Vec<(usize, usize)>>,
    seed: u64,
) -> PyResult<(Any<'py>, Any<'py>, usize)> {
    let (py, raised) = (problem.py(), Raised::new());
    let improvement: Improvement = improvement.parse().map_err(exception)?;
    let layout = convert::layout(layout.as_slice()?, "p")?;
    let order = order.as_deref().map_or(Order::Random(seed), Order::Given);
    either!(&problem::extract(problem, &raised)?, problem => {
        let reason = "holds decimals, but the costs are integers";
        let others = convert::values(others)
            .or_else(|_| convert::values(&others.call_method1("__mul__", (1.0,))?))
            .map_err(|_| argument_error("archive", reason, None))?;
        let found = py.detach(|| improvement.apply(problem, &layout, &others, order));
        raised.get().map_or(Ok(()), |error| Err(error.clone_ref(py)))?;
        let (front, evaluated) = found.map_err(renamed("p"))?;
        let (costs, layouts) = convert::front(py, front, problem.front_shape())?;
        Ok((costs, layouts, evaluated))
    })
}

struct Listener<'a> {
    report: Option<&'a Py<PyAny>>,
    raised: &'a Raised,
    is_integer: bool,
}

impl Listener<'_> {
    /// Whether `call` said yes, or anything has raised.
    fn stops(&self, call: impl FnOnce(Python<'_>) -> PyResult<bool>) -> bool {
        self.raised.get().is_some()
            || Python::attach(call).unwrap_or_else(|error| {
                self.raised.get_or_init(|| error);
                true
            })
    }
}

impl Observer for Listener<'_> {
    fn progress(&mut self, now: &Progress) -> ControlFlow<()> {
        let tell = |report: &Any<'_>| {
            let best = match self.is_integer {
                true => now.best::<i64>().into_py_any(report.py())?,
                false => now.best::<f64>().into_py_any(report.py())?,
            };
            let Progress { seconds, swaps, restarts, explorations, front_size, .. } = *now;
            report.call1((seconds, swaps, restarts, explorations, front_size, best))?.is_truthy()
        };
        match self.report.is_some_and(|report| self.stops(|py| tell(report.bind(py)))) {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        }
    }

    fn interrupted(&mut self) -> bool {
        self.stops(|py| {
            // Other threads get a turn, even beside a compiled function that never gives them one.
            py.detach(|| ());
            py.check_signals().map(|()| false)
        })
    }
}
