//! A problem whose costs come from Python functions.

use std::collections::HashMap;
use std::marker::PhantomData;
use std::sync::OnceLock;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use spls::{Neighbourhood, Permutation, Problem, Swap};

use crate::convert::{Any, Cost, index_array, values};

/// The single evaluations at one centre after which a search is taken to want them all.
const SINGLES_BEFORE_BATCHES: usize = 16;
/// About how many permutation entries go into one call of `batch`.
const BATCH_ENTRIES: usize = 1 << 16;

/// The first exception that Python raised during a search. The search then winds down.
pub type Failure = OnceLock<PyErr>;

#[pyclass(frozen, module = "spls_rs._engine")]
pub struct Custom {
    pub size: usize,
    pub maximise: Vec<bool>,
    pub integer: bool,
    evaluate: Py<PyAny>,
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
        evaluate: Py<PyAny>,
        batch: Option<Py<PyAny>>,
        delta: Option<Py<PyAny>>,
    ) -> Self {
        Self { size, maximise, integer, evaluate, batch, delta }
    }
}

/// A `Custom` during one search.
pub struct Functions<'a, C> {
    custom: &'a Custom,
    failure: &'a Failure,
    cost: PhantomData<C>,
}

impl<'a, C: Cost> Functions<'a, C> {
    pub fn new(custom: &'a Custom, failure: &'a Failure) -> Self {
        Self { custom, failure, cost: PhantomData }
    }

    /// Writes the costs that `call` returns, as costs to minimise, or the worst once one fails.
    fn fill(&self, costs: &mut [C], call: impl for<'py> FnOnce(Python<'py>) -> PyResult<Any<'py>>) {
        let attempt = |py: Python<'_>| {
            let signs = self.custom.maximise.iter().cycle();
            for ((cost, value), &maximised) in
                costs.iter_mut().zip(values::<C>(&call(py)?)?).zip(signs)
            {
                let overflow = || PyValueError::new_err("a maximised cost would overflow 64 bits");
                *cost = if maximised { value.negative().ok_or_else(overflow)? } else { value };
            }
            Ok(())
        };
        if self.failure.get().is_none()
            && let Err(error) = Python::attach(attempt)
        {
            self.failure.get_or_init(|| error);
        }
        if self.failure.get().is_some() {
            costs.fill(C::WORST);
        }
    }

    fn evaluate(&self, entries: Vec<usize>, costs: &mut [C]) {
        let shape = [entries.len()];
        self.fill(costs, |py| {
            self.custom.evaluate.bind(py).call1((index_array(py, entries, &shape)?,))
        });
    }
}

impl<C: Cost> Problem for Functions<'_, C> {
    type Cost = C;

    fn size(&self) -> usize {
        self.custom.size
    }

    fn objectives(&self) -> usize {
        self.custom.maximise.len()
    }

    fn costs(&self, permutation: &Permutation, costs: &mut [C]) {
        self.evaluate(permutation.to_vec(), costs);
    }

    fn maximises(&self, objective: usize) -> bool {
        self.custom.maximise[objective]
    }

    fn neighbourhood(&self) -> Option<Box<dyn Neighbourhood<C> + '_>> {
        let (centre, costs, batches) = Default::default();
        Some(Box::new(Shortcuts { functions: self, centre, costs, singles: 0, batches }))
    }
}

/// Screens neighbours with `delta` and `batch`. Those that pass get their costs from `evaluate`,
/// so a function that rounds differently cannot put a false cost on the front.
struct Shortcuts<'a, C> {
    functions: &'a Functions<'a, C>,
    centre: Vec<usize>,
    costs: Vec<C>,
    singles: usize,
    /// The costs of the swaps of some consecutive first positions, by the first of these.
    batches: HashMap<usize, Vec<C>>,
}

impl<C: Cost> Shortcuts<'_, C> {
    fn neighbour(&self, (i, j): (usize, usize)) -> Vec<usize> {
        let mut entries = self.centre.clone();
        entries.swap(i, j);
        entries
    }

    fn batched(&mut self, batch: &Py<PyAny>, (i, j): (usize, usize)) -> &[C] {
        let (size, objectives) = (self.centre.len(), self.costs.len());
        let rows = (BATCH_ENTRIES / (size * size)).max(1);
        let first = i / rows * rows;
        if !self.batches.contains_key(&first) {
            let swaps =
                (first..size.min(first + rows)).flat_map(|i| (i + 1..size).map(move |j| (i, j)));
            let entries: Vec<usize> = swaps.flat_map(|swap| self.neighbour(swap)).collect();
            let shape = [entries.len() / size, size];
            let mut costs = vec![C::default(); shape[0] * objectives];
            self.functions
                .fill(&mut costs, |py| batch.bind(py).call1((index_array(py, entries, &shape)?,)));
            self.batches.insert(first, costs);
        }
        let row = (first..i).map(|earlier| size - 1 - earlier).sum::<usize>() + (j - i - 1);
        &self.batches[&first][row * objectives..][..objectives]
    }
}

impl<C: Cost> Neighbourhood<C> for Shortcuts<'_, C> {
    fn centre(&mut self, permutation: &Permutation, costs: &[C]) {
        (self.centre, self.costs, self.singles) = (permutation.to_vec(), costs.to_vec(), 0);
        self.batches.clear();
    }

    fn costs(&mut self, swap: Swap, costs: &mut [C]) {
        self.functions.evaluate(self.neighbour(swap.positions()), costs);
    }

    fn lower_bounds(&mut self, swap: Swap, costs: &mut [C]) -> bool {
        let (functions, (i, j)) = (self.functions, swap.positions());
        self.singles += 1;
        if let Some(batch) = &functions.custom.batch
            && self.singles > SINGLES_BEFORE_BATCHES
        {
            costs.copy_from_slice(self.batched(batch, (i, j)));
            costs.iter_mut().for_each(|cost| *cost = cost.at_least(C::default()));
        } else if let Some(delta) = &functions.custom.delta {
            let shape = [self.centre.len()];
            functions.fill(costs, |py| {
                delta.bind(py).call1((index_array(py, self.centre.clone(), &shape)?, i, j))
            });
            costs
                .iter_mut()
                .zip(&self.costs)
                .for_each(|(change, cost)| *change = cost.at_least(*change));
        } else {
            return false;
        }
        true
    }
}
