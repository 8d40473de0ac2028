//! Operators, indicators and formulas.

use numpy::{PyReadonlyArray1, PyReadonlyArray2, PyUntypedArrayMethods};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use spls::{Permutation, Random};

use crate::convert::{self, Any, array, either, index_array, values};
use crate::errors::exception;
use crate::signals::polling;

fn one(entries: &PyReadonlyArray1<'_, i64>, name: &'static str) -> PyResult<Permutation> {
    convert::permutation(&convert::layout(entries.as_slice()?, name)?, name)
}

fn many(table: &PyReadonlyArray2<'_, i64>, name: &'static str) -> PyResult<Vec<Permutation>> {
    convert::layouts(table, name)?.iter().map(|row| convert::permutation(row, name)).collect()
}

#[pyfunction]
pub fn perturb<'py>(
    operator: &str,
    permutation: PyReadonlyArray1<'py, i64>,
    guide: Option<PyReadonlyArray1<'py, i64>>,
    exchanges: usize,
    seed: u64,
) -> PyResult<Any<'py>> {
    let (parent, random) = (one(&permutation, "p")?, &mut Random::new(seed));
    let child = match (operator, guide.map(|guide| one(&guide, "guide")).transpose()?) {
        ("mutation", _) => parent.mutate(exchanges, random),
        ("random_mutation", _) => parent.mutate_blindly(exchanges, random),
        ("path", Some(guide)) => parent.path_mutate(&guide, exchanges, random),
        ("random_path", Some(guide)) => parent.path_mutate_blindly(&guide, exchanges, random),
        _ => {
            return Err(PyValueError::new_err(format!(
                "operator {operator} is unknown, or needs a guide"
            )));
        }
    };
    index_array(permutation.py(), child.map_err(exception)?.to_vec(), &[parent.len()])
}

#[pyfunction]
pub fn cycles(
    first: PyReadonlyArray1<'_, i64>,
    second: PyReadonlyArray1<'_, i64>,
) -> PyResult<Vec<Vec<usize>>> {
    one(&first, "a")?.cycles(&one(&second, "b")?).map_err(exception)
}

#[pyfunction]
pub fn distances<'py>(
    first: PyReadonlyArray2<'py, i64>,
    second: PyReadonlyArray2<'py, i64>,
) -> PyResult<Any<'py>> {
    let (py, rows, columns) = (first.py(), many(&first, "a")?, many(&second, "b")?);
    let all: spls::Result<_> = polling(py, |go_on| {
        let rows = rows.iter().take_while(|_| go_on());
        rows.flat_map(|a| columns.iter().map(|b| a.distance(b))).collect()
    })?;
    index_array(py, all.map_err(exception)?, &[rows.len(), columns.len()])
}

#[pyfunction]
pub fn hypervolume(points: &Any<'_>, reference: &Any<'_>, maximise: Vec<bool>) -> PyResult<f64> {
    either!(convert::typed(points)?, table => {
        let (table, reference) = (table.as_slice()?, values(reference)?);
        let volume = polling(points.py(), |go_on| {
            spls::hypervolume_while(table, &reference, &maximise, go_on)
        })?;
        Ok(volume.map_err(exception)?.unwrap_or_default())
    })
}

#[pyfunction]
pub fn normalise<'py>(
    points: &Any<'py>,
    lower: Option<&Any<'_>>,
    upper: Option<&Any<'_>>,
    to_range: (f64, f64),
) -> PyResult<Any<'py>> {
    either!(convert::typed(points)?, table => {
        let (lower, upper) = (lower.map(values).transpose()?, upper.map(values).transpose()?);
        let width = table.shape().last().copied().unwrap_or(0);
        let scaled = spls::normalise(table.as_slice()?, width, lower.as_deref(), upper.as_deref(), to_range);
        array(points.py(), scaled.map_err(exception)?, table.shape())
    })
}

#[pyfunction]
pub fn expected_evaluations(size: usize, improving: usize) -> PyResult<f64> {
    spls::expected_evaluations(size, improving).map_err(exception)
}

#[pyfunction]
pub fn instruction_set() -> &'static str {
    spls::instruction_set()
}
