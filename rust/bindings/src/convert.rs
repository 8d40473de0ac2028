//! Between NumPy's arrays and the crate's slices.

use numpy::PyUntypedArrayMethods;
use numpy::{Element, PyArray1, PyArrayMethods, PyReadonlyArray2, PyReadonlyArrayDyn};
use pyo3::prelude::*;
use spls::qap::Distances;
use spls::{Front, Permutation};

use crate::errors::{argument_error, renamed};

pub type Any<'py> = Bound<'py, PyAny>;

pub trait Cost: spls::Cost + Element {
    fn from_integer(value: i64) -> Self;
    /// If it is finite, and this type holds decimals.
    fn from_decimal(value: f64) -> Option<Self>;
    fn negative(self) -> Option<Self>;
    /// No more than `self + change`, whatever rounding went into either.
    fn at_least(self, change: Self) -> Self;
    /// Straight lines between points, if this type can hold them.
    fn euclidean(coordinates: Vec<Self>, dimensions: usize) -> Option<Distances<Self>>;
}

impl Cost for i64 {
    fn from_integer(value: i64) -> Self {
        value
    }
    fn from_decimal(_: f64) -> Option<Self> {
        None
    }
    fn negative(self) -> Option<Self> {
        self.checked_neg()
    }
    fn at_least(self, change: Self) -> Self {
        self.saturating_add(change)
    }
    fn euclidean(_: Vec<Self>, _: usize) -> Option<Distances<Self>> {
        None
    }
}

impl Cost for f64 {
    fn from_integer(value: i64) -> Self {
        value as f64
    }
    fn from_decimal(value: f64) -> Option<Self> {
        value.is_finite().then_some(value)
    }
    fn negative(self) -> Option<Self> {
        Some(0.0 - self)
    }
    fn at_least(self, change: Self) -> Self {
        self + change - 1e-9 * (self.abs() + change.abs())
    }
    fn euclidean(coordinates: Vec<Self>, dimensions: usize) -> Option<Distances<Self>> {
        Some(Distances::euclidean(coordinates, dimensions))
    }
}

/// Something that exists for integer costs and for decimal ones.
#[derive(Clone)]
pub enum Typed<Integer, Decimal> {
    Integer(Integer),
    Decimal(Decimal),
}

/// Runs the same code on whichever of the two a `Typed` holds.
macro_rules! either {
    ($typed:expr, $inner:pat => $body:expr) => {
        match $typed {
            $crate::convert::Typed::Integer($inner) => $body,
            $crate::convert::Typed::Decimal($inner) => $body,
        }
    };
}
pub(crate) use either;

pub fn typed<'py>(
    array: &Any<'py>,
) -> PyResult<Typed<PyReadonlyArrayDyn<'py, i64>, PyReadonlyArrayDyn<'py, f64>>> {
    borrow(array).map(Typed::Integer).or_else(|_| borrow(array).map(Typed::Decimal))
}

pub fn borrow<'py, C: Element>(array: &Any<'py>) -> PyResult<PyReadonlyArrayDyn<'py, C>> {
    array.extract()
}

pub fn values<C: Element + Copy>(array: &Any<'_>) -> PyResult<Vec<C>> {
    Ok(borrow::<C>(array)?.as_slice()?.to_vec())
}

pub fn array<'py, T: Element>(
    py: Python<'py>,
    values: Vec<T>,
    shape: &[usize],
) -> PyResult<Any<'py>> {
    let flat = PyArray1::from_vec(py, values);
    Ok(if shape.len() == 1 { flat.into_any() } else { flat.reshape(shape)?.into_any() })
}

pub fn index_array<'py>(
    py: Python<'py>,
    indices: Vec<usize>,
    shape: &[usize],
) -> PyResult<Any<'py>> {
    array(py, indices.into_iter().map(|index| index as i64).collect(), shape)
}

/// A front's objectives and layouts.
pub fn front<'py, C: Cost>(
    py: Python<'py>,
    front: Front<C>,
    (objectives, width): (usize, usize),
) -> PyResult<(Any<'py>, Any<'py>)> {
    let count = front.len();
    let (costs, layouts) = front.into_parts();
    Ok((array(py, costs, &[count, objectives])?, index_array(py, layouts, &[count, width])?))
}

pub fn layout(entries: &[i64], name: &str) -> PyResult<Vec<usize>> {
    let index = |(position, &entry): (usize, &i64)| {
        let reason = || format!("is not a permutation: it holds {entry}");
        usize::try_from(entry).map_err(|_| argument_error(name, &reason(), Some(position)))
    };
    entries.iter().enumerate().map(index).collect()
}

pub fn layouts(table: &PyReadonlyArray2<'_, i64>, name: &str) -> PyResult<Vec<Vec<usize>>> {
    let (entries, width) = (table.as_slice()?, table.shape()[1]);
    (0..table.shape()[0]).map(|row| layout(&entries[row * width..][..width], name)).collect()
}

pub fn permutation(entries: &[usize], name: &'static str) -> PyResult<Permutation> {
    Permutation::new(entries).map_err(renamed(name))
}
