//! Runs a search without the GIL, and listens for Ctrl-C and for the callback meanwhile.

use std::ops::ControlFlow;

use numpy::PyReadonlyArray1;
use pyo3::exceptions::{PyKeyboardInterrupt, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use spls::{Improvement, Observer, Order, Outcome, Problem, Progress};

use crate::convert::{self, Any, Cost, Typed, array, either, exception, renamed};
use crate::custom::{Custom, Failure, Functions};
use crate::options::Options;
use crate::qap::Qap;

/// Runs the same code on a problem of any kind, given with the shape of its fronts.
macro_rules! with_problem {
    ($object:expr, $failure:expr, |$problem:ident, $shape:ident| $body:expr) => {
        if let Ok(qap) = $object.cast::<Qap>() {
            let (objectives, facilities, _) = qap.get().shape();
            let $shape = (objectives, facilities);
            either!(&qap.get().0, $problem => $body)
        } else {
            let custom = $object.cast::<Custom>()?.get();
            let $shape = (custom.maximise.len(), custom.size);
            let functions = match custom.integer {
                true => Typed::Integer(Functions::<i64>::new(custom, $failure)),
                false => Typed::Decimal(Functions::<f64>::new(custom, $failure)),
            };
            either!(&functions, $problem => $body)
        }
    };
}

#[pyfunction]
pub fn search<'py>(
    problem: &Any<'py>,
    algorithm: &str,
    options: Bound<'py, PyDict>,
    report: Option<Py<PyAny>>,
) -> PyResult<Bound<'py, PyDict>> {
    let (py, options, failure) = (problem.py(), Options(options), Failure::new());
    let algorithm = options.algorithm(algorithm, problem.is_instance_of::<Custom>())?;
    let settings = options.settings()?;
    with_problem!(problem, &failure, |problem, shape| {
        let outcome = py.detach(|| {
            let mut listener = Listener { report: report.as_ref(), failure: &failure };
            algorithm.run(problem, settings.into_run().observer(&mut listener))
        });
        // A signal that came while the front was being gathered must not cost it either.
        if let Err(error) = py.check_signals() {
            failure.get_or_init(|| error);
        }
        let raised = failure.get().map(|error| error.clone_ref(py));
        let interrupted = raised.is_some();
        match (raised, outcome) {
            (Some(error), Ok(outcome))
                if !error.is_instance_of::<PyKeyboardInterrupt>(py)
                    || has_no_solution(problem, &outcome) =>
            {
                Err(error)
            }
            (Some(error), Err(_)) => Err(error),
            (_, outcome) => to_dict(py, outcome.map_err(exception)?, shape, interrupted),
        }
    })
}

/// Whether even the first call of a Python function was cut short.
fn has_no_solution<P: Problem<Cost: Cost>>(problem: &P, outcome: &Outcome<P::Cost>) -> bool {
    let worst =
        |k| if problem.maximises(k) { P::Cost::WORST.negative() } else { Some(P::Cost::WORST) };
    outcome.front.objectives().iter().enumerate().all(|(k, &cost)| Some(cost) == worst(k))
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
    let (py, failure) = (problem.py(), Failure::new());
    let improvement: Improvement = improvement.parse().map_err(exception)?;
    let layout = convert::layout(layout.as_slice()?, "p")?;
    let order = order.as_deref().map_or(Order::Random(seed), Order::Given);
    with_problem!(problem, &failure, |problem, shape| {
        let decimals =
            |_| PyValueError::new_err("archive holds decimals, but the costs are integers");
        let others = convert::values(others)
            .or_else(|_| convert::values(&others.call_method1("__mul__", (1.0,))?))
            .map_err(decimals)?;
        let found = py.detach(|| improvement.apply(problem, &layout, &others, order));
        failure.get().map_or(Ok(()), |error| Err(error.clone_ref(py)))?;
        let (front, evaluated) = found.map_err(renamed("p"))?;
        convert::front(py, front, shape).map(|(costs, layouts)| (costs, layouts, evaluated))
    })
}

struct Listener<'a> {
    report: Option<&'a Py<PyAny>>,
    failure: &'a Failure,
}

impl Listener<'_> {
    /// Whether `call` said yes, or anything has raised.
    fn stops(&self, call: impl FnOnce(Python<'_>) -> PyResult<bool>) -> bool {
        self.failure.get().is_some()
            || Python::attach(call).unwrap_or_else(|error| {
                self.failure.get_or_init(|| error);
                true
            })
    }
}

impl Observer for Listener<'_> {
    fn progress(&mut self, now: &Progress) -> ControlFlow<()> {
        let counters = (now.seconds, now.swaps, now.restarts, now.explorations, now.front_size);
        match self
            .report
            .is_some_and(|report| self.stops(|py| report.bind(py).call1(counters)?.is_truthy()))
        {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        }
    }

    fn interrupted(&mut self) -> bool {
        self.stops(|py| py.check_signals().map(|()| false))
    }
}

fn to_dict<C: Cost>(
    py: Python<'_>,
    outcome: Outcome<C>,
    shape: (usize, usize),
    interrupted: bool,
) -> PyResult<Bound<'_, PyDict>> {
    let dict = PyDict::new(py);
    let (objectives, permutations) = convert::front(py, outcome.front, shape)?;
    dict.set_item("objectives", objectives)?;
    dict.set_item("permutations", permutations)?;
    dict.set_item("seed", outcome.seed)?;
    let reason = if interrupted { spls::StopReason::Interrupted } else { outcome.stop_reason };
    dict.set_item("stop_reason", reason.to_string())?;
    dict.set_item("swaps", outcome.swaps)?;
    dict.set_item("restarts", outcome.restarts)?;
    dict.set_item("explorations", outcome.explorations)?;
    dict.set_item("seconds", outcome.seconds)?;
    dict.set_item("mean_local_size", outcome.mean_local_size)?;
    dict.set_item("thinned", outcome.thinned)?;
    let samples =
        outcome.history.samples.iter().map(|s| (s.seconds, s.swaps, s.front_size, s.hypervolume));
    dict.set_item("history", samples.collect::<Vec<_>>())?;
    dict.set_item("history_reference", array(py, outcome.history.reference, &[shape.0])?)?;
    let fronts = outcome.local_fronts.into_iter().map(|front| convert::front(py, front, shape));
    dict.set_item("local_fronts", fronts.collect::<PyResult<Vec<_>>>()?)?;
    dict.set_item("checkpoint_error", outcome.checkpoint_error.map(|error| error.to_string()))?;
    Ok(dict)
}
