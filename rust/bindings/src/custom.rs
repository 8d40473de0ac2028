//! A problem whose costs come from Python functions.

use std::marker::PhantomData;

use pyo3::exceptions::{PyKeyboardInterrupt, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyFloat;
use spls::model::{Centre, Evaluation, Failure, Model, MoveKind, Swaps, Violation};
use spls::{Permutation, Swap};

use crate::calls::{Argument, read_plain};
use crate::convert::{Any, Cost, borrow, index_array};
use crate::errors::exception;
use crate::search::Raised;

#[pyclass(frozen, module = "spls_rs._engine")]
pub struct Custom {
    pub size: usize,
    pub maximise: Vec<bool>,
    pub integer: bool,
    pub moves: Vec<MoveKind>,
    evaluate: Py<PyAny>,
    /// Turns a result that is not plain into an array of costs, or a float for a violation.
    convert: Py<PyAny>,
    batch: Option<Py<PyAny>>,
    delta: Option<Py<PyAny>>,
}

#[pymethods]
impl Custom {
    #[new]
    fn new(
        size: usize,
        maximise: Vec<bool>,
        integer: bool,
        evaluate: (Py<PyAny>, Py<PyAny>),
        batch: Option<Py<PyAny>>,
        delta: Option<Py<PyAny>>,
        moves: Vec<String>,
    ) -> PyResult<Self> {
        let (evaluate, convert) = evaluate;
        let moves = moves.iter().map(|name| name.parse()).collect::<spls::Result<_>>();
        Ok(Self {
            size,
            maximise,
            integer,
            moves: moves.map_err(exception)?,
            evaluate,
            convert,
            batch,
            delta,
        })
    }
}

/// A `Custom` during one search.
///
/// `delta` and `batch` only screen neighbours. Those that pass get their costs from `evaluate`,
/// so a function that rounds differently cannot put a false cost on the front.
pub struct Functions<'a, C> {
    custom: &'a Custom,
    raised: &'a Raised,
    argument: Argument,
    cost: PhantomData<C>,
}

impl<'a, C: Cost> Functions<'a, C> {
    pub fn new(custom: &'a Custom, raised: &'a Raised) -> Self {
        Self { custom, raised, argument: Argument::default(), cost: PhantomData }
    }

    /// Writes what `call` returns, as costs to minimise.
    fn fill(
        &self,
        costs: &mut [C],
        call: impl for<'py> FnOnce(Python<'py>) -> PyResult<Any<'py>>,
    ) -> Result<(), Failure> {
        self.attached(|py| self.copy(&call(py)?, costs))
    }

    fn attached<T>(&self, call: impl FnOnce(Python<'_>) -> PyResult<T>) -> Result<T, Failure> {
        Python::attach(|py| {
            call(py).map_err(|error| {
                if !error.is_instance_of::<PyKeyboardInterrupt>(py) {
                    return Failure::new(error);
                }
                self.raised.get_or_init(|| error);
                Failure::interrupt()
            })
        })
    }

    fn copy(&self, values: &Any<'_>, costs: &mut [C]) -> PyResult<()> {
        let values = borrow::<C>(values)?;
        costs.iter_mut().zip(values.as_slice()?).for_each(|(cost, &value)| *cost = value);
        self.minimise(costs)
    }

    fn minimise(&self, costs: &mut [C]) -> PyResult<()> {
        let senses = costs.iter_mut().zip(self.custom.maximise.iter().cycle());
        for (cost, _) in senses.filter(|(_, is_maximised)| **is_maximised) {
            let overflow = || PyValueError::new_err("a maximised cost would overflow 64 bits");
            *cost = cost.negative().ok_or_else(overflow)?;
        }
        Ok(())
    }

    pub fn bound_by_delta(
        &self,
        centre: Centre<'_, C>,
        swap: Swap,
        bounds: &mut [C],
    ) -> Result<bool, Failure> {
        let Some(delta) = &self.custom.delta else { return Ok(false) };
        let ((i, j), shape) = (swap.positions(), [self.custom.size]);
        self.fill(bounds, |py| {
            delta.bind(py).call1((index_array(py, centre.solution.to_vec(), &shape)?, i, j))
        })?;
        for (change, cost) in bounds.iter_mut().zip(centre.costs) {
            *change = cost.at_least(*change);
        }
        Ok(true)
    }
}

impl<C: Cost> Model for Functions<'_, C> {
    type Cost = C;
    type Moves<'m>
        = Swaps<'m, Self>
    where
        Self: 'm;

    fn size(&self) -> usize {
        self.custom.size
    }

    fn objectives(&self) -> usize {
        self.custom.maximise.len()
    }

    fn maximises(&self, objective: usize) -> bool {
        self.custom.maximise[objective]
    }

    fn moves(&self) -> Swaps<'_, Self> {
        Swaps::new(self)
    }

    fn evaluate(&self, solution: &Permutation, costs: &mut [C]) -> Evaluation {
        self.attached(|py| {
            let found = self.argument.pass(self.custom.evaluate.bind(py), solution)?;
            if read_plain(&found, costs) {
                return self.minimise(costs).map(|()| Violation::NONE);
            }
            let found = self.custom.convert.bind(py).call1((found,))?;
            // A float, in place of an array, says how far from lawful the solution is.
            if let Ok(amount) = found.cast::<PyFloat>() {
                costs.fill(C::default());
                return Ok(Violation::new(amount.value()));
            }
            self.copy(&found, costs).map(|()| Violation::NONE)
        })
    }

    fn lower_bounds(&self, solutions: &[Permutation], bounds: &mut [C]) -> Result<bool, Failure> {
        let Some(batch) = &self.custom.batch else { return Ok(false) };
        let entries = solutions.iter().flat_map(Permutation::iter).collect();
        let shape = [solutions.len(), self.custom.size];
        self.fill(bounds, |py| batch.bind(py).call1((index_array(py, entries, &shape)?,)))?;
        bounds.iter_mut().for_each(|cost| *cost = cost.at_least(C::default()));
        Ok(true)
    }
}
