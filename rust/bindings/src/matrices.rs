//! Flows and distances in each of their forms, from values that Python has checked.

use pyo3::prelude::*;
use spls::qap::{Distances, Term};

use crate::convert::{Any, Cost, layout, values};
use crate::errors::argument_error;

/// The forms are told apart by their fields.
#[derive(FromPyObject)]
pub enum Matrix<'py> {
    Dense(Bound<'py, numpy::PyUntypedArray>),
    Sparse { side: usize, rows: Any<'py>, columns: Any<'py>, values: Any<'py> },
    Points { coordinates: Any<'py>, metric: String },
    Hierarchy { sizes: Vec<usize>, distances: Any<'py> },
}

impl<'py> Matrix<'py> {
    /// The array that has the type of the costs.
    pub fn numbers(&self) -> &Any<'py> {
        match self {
            Self::Dense(array) => array.as_any(),
            Self::Sparse { values: array, .. }
            | Self::Points { coordinates: array, .. }
            | Self::Hierarchy { distances: array, .. } => array,
        }
    }

    pub fn side(&self) -> PyResult<usize> {
        match self {
            Self::Sparse { side, .. } => Ok(*side),
            Self::Hierarchy { sizes, .. } => {
                Ok(sizes.iter().copied().fold(1, usize::saturating_mul))
            }
            _ => self.numbers().len(),
        }
    }

    pub fn to_term<C: Cost>(&self) -> PyResult<Term<C>> {
        match self {
            Self::Dense(array) => Ok(Term::new(values(array)?)),
            Self::Sparse { side, rows, columns, values } => {
                Ok(Term::sparse(*side, entries("flows", [rows, columns, values])?))
            }
            _ => Err(argument_error("flows", "must be a matrix", None)),
        }
    }

    pub fn to_distances<C: Cost>(&self) -> PyResult<Distances<C>> {
        Ok(match self {
            Self::Dense(array) => Distances::dense(values(array)?),
            Self::Sparse { side, rows, columns, values } => {
                Distances::sparse(*side, entries("distances", [rows, columns, values])?)
            }
            Self::Points { coordinates, metric } => {
                let coordinates = values(coordinates)?;
                let dimensions = coordinates.len() / self.side()?.max(1);
                let refusal = || argument_error("metric", "must be rectilinear for integers", None);
                match metric.as_str() {
                    "rectilinear" => Distances::rectilinear(coordinates, dimensions),
                    _ => C::euclidean(coordinates, dimensions).ok_or_else(refusal)?,
                }
            }
            Self::Hierarchy { sizes, distances } => {
                Distances::hierarchy(sizes.iter().copied().zip(values(distances)?))
            }
        })
    }
}

fn entries<C: Cost>(
    name: &str,
    [rows, columns, amounts]: [&Any<'_>; 3],
) -> PyResult<impl Iterator<Item = (usize, usize, C)> + use<C>> {
    let (rows, columns) = (layout(&values(rows)?, name)?, layout(&values(columns)?, name)?);
    let pairs = rows.into_iter().zip(columns);
    Ok(pairs.zip(values(amounts)?).map(|((row, column), amount)| (row, column, amount)))
}
