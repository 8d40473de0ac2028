//! The archive.

use numpy::PyReadonlyArray1;
use pyo3::prelude::*;
use spls::Permutation;

use crate::convert::{self, Any, Typed, array, either, index_array, values};
use crate::errors::exception;

#[pyclass(module = "spls_rs._engine")]
pub struct Archive {
    inner: Typed<spls::Archive<i64>, spls::Archive<f64>>,
    size: usize,
    objectives: usize,
}

#[pymethods]
impl Archive {
    #[new]
    fn new(size: usize, objectives: usize, integer: bool) -> PyResult<Self> {
        let inner = match integer {
            true => spls::Archive::new(size, objectives).map(Typed::Integer),
            false => spls::Archive::new(size, objectives).map(Typed::Decimal),
        };
        Ok(Self { inner: inner.map_err(exception)?, size, objectives })
    }

    fn __len__(&self) -> usize {
        either!(&self.inner, archive => archive.len())
    }

    fn add(
        &mut self,
        costs: &Any<'_>,
        permutation: PyReadonlyArray1<'_, i64>,
        visited: bool,
    ) -> PyResult<bool> {
        let permutation = checked(&permutation)?;
        either!(&mut self.inner, archive => archive.add(&values(costs)?, &permutation, visited).map_err(exception))
    }

    fn mark_visited(&mut self, costs: &Any<'_>) -> PyResult<bool> {
        either!(&mut self.inner, archive => Ok(archive.mark_visited(&values(costs)?)))
    }

    fn deactivate(
        &self,
        costs: &Any<'_>,
        permutation: PyReadonlyArray1<'_, i64>,
    ) -> PyResult<Self> {
        let start = checked(&permutation)?;
        let inner = match &self.inner {
            Typed::Integer(archive) => {
                archive.deactivate(&values(costs)?, &start).map(Typed::Integer)
            }
            Typed::Decimal(archive) => {
                archive.deactivate(&values(costs)?, &start).map(Typed::Decimal)
            }
        };
        Ok(Self { inner: inner.map_err(exception)?, ..*self })
    }

    fn members<'py>(&self, py: Python<'py>) -> PyResult<(Any<'py>, Any<'py>, Vec<bool>)> {
        either!(&self.inner, archive => {
            let members = archive.sorted();
            let costs = members.iter().flat_map(|member| member.costs()).copied().collect();
            let entries = members.iter().flat_map(|member| member.permutation().to_vec()).collect();
            Ok((
                array(py, costs, &[members.len(), self.objectives])?,
                index_array(py, entries, &[members.len(), self.size])?,
                members.iter().map(|member| member.is_visited()).collect(),
            ))
        })
    }
}

fn checked(entries: &PyReadonlyArray1<'_, i64>) -> PyResult<Permutation> {
    convert::permutation(&convert::layout(entries.as_slice()?, "permutation")?, "permutation")
}
