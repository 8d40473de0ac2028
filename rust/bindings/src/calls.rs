//! The quick way into a user's function and out again. Cheap functions are called millions of
//! times, so the usual kinds of result are read here, and only the others go to Python's checks.

use std::sync::Mutex;

use numpy::{PyArray1, PyArrayDescrMethods, PyArrayMethods, PyUntypedArrayMethods, dtype};
use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyList, PyTuple};
use spls::Permutation;

use crate::convert::{Any, Cost};

/// Up to here, integers and floats convert both ways without loss.
const MOST_EXACT: u64 = 1 << 53;

/// The array that the last call was given.
#[derive(Default)]
pub struct Argument(Mutex<Option<Py<PyArray1<i64>>>>);

impl Argument {
    /// Calls `function` with a permutation. The array serves again, unless the function has kept
    /// it, even weakly, or changed more than its entries.
    pub fn pass<'py>(&self, function: &Any<'py>, solution: &Permutation) -> PyResult<Any<'py>> {
        let (py, size) = (function.py(), solution.len());
        let last = self.0.lock().ok().and_then(|mut last| last.take());
        let last = last.map(|last| last.into_bound(py)).filter(|last| is_reusable(last, size));
        let array = last.unwrap_or_else(|| PyArray1::zeros(py, size, false));
        // SAFETY: nothing else refers to the array, and it holds `size` integers in a row.
        let entries = unsafe { std::slice::from_raw_parts_mut(array.data(), size) };
        entries.iter_mut().zip(solution.iter()).for_each(|(slot, entry)| *slot = entry as i64);
        let result = function.call1((&array,));
        if let Ok(mut last) = self.0.lock() {
            *last = Some(array.unbind());
        }
        result
    }
}

fn is_reusable(array: &Bound<'_, PyArray1<i64>>, size: usize) -> bool {
    use numpy::npyffi::{NPY_ARRAY_OWNDATA, NPY_ARRAY_WRITEABLE};
    const FLAGS: i32 = NPY_ARRAY_OWNDATA | NPY_ARRAY_WRITEABLE;
    // SAFETY: both read a live object, with the interpreter attached.
    let (owners, fields) =
        unsafe { (pyo3::ffi::Py_REFCNT(array.as_ptr()), &(*array.as_array_ptr()).fields) };
    owners == 1
        && fields.weakreflist.is_null()
        && fields.flags & FLAGS == FLAGS
        && array.shape() == [size]
        && array.is_c_contiguous()
        && array.dtype().is_equiv_to(&dtype::<i64>(array.py()))
}

/// Writes a result that is plainly one finite number per objective, and says whether it was.
pub fn read_plain<C: Cost>(result: &Any<'_>, costs: &mut [C]) -> bool {
    fn fill<C>(costs: &mut [C], count: usize, at: impl Fn(usize) -> Option<C>) -> bool {
        count == costs.len() && (0..count).all(|k| at(k).map(|cost| costs[k] = cost).is_some())
    }
    if let Ok(array) = result.cast_exact::<PyArray1<i64>>() {
        fill(costs, array.len(), |k| entry(array, k).map(C::from_integer))
    } else if let Ok(array) = result.cast_exact::<PyArray1<f64>>() {
        fill(costs, array.len(), |k| from_float(entry(array, k)?))
    } else if let Ok(items) = result.cast_exact::<PyTuple>() {
        fill(costs, items.len(), |k| number(&items.get_item(k).ok()?))
    } else if let Ok(items) = result.cast_exact::<PyList>() {
        fill(costs, items.len(), |k| number(&items.get_item(k).ok()?))
    } else {
        costs.len() == 1 && fill(costs, 1, |_| number(result))
    }
}

fn entry<T: numpy::Element + Copy>(array: &Bound<'_, PyArray1<T>>, k: usize) -> Option<T> {
    // SAFETY: `k` is below the length, so its stride leads to an element, which may be unaligned.
    (k < array.len()).then(|| unsafe {
        array.data().byte_offset(k as isize * array.strides()[0]).read_unaligned()
    })
}

fn number<C: Cost>(item: &Any<'_>) -> Option<C> {
    if let Ok(float) = item.cast::<PyFloat>() {
        return from_float(float.value());
    }
    // Beside a float, NumPy would round a larger integer.
    let is_integer = item.is_exact_instance_of::<pyo3::types::PyInt>()
        || item.get_type().is(dtype::<i64>(item.py()).typeobj());
    let integer = is_integer.then(|| item.extract::<i64>().ok()).flatten();
    integer.filter(|integer| integer.unsigned_abs() <= MOST_EXACT).map(C::from_integer)
}

fn from_float<C: Cost>(value: f64) -> Option<C> {
    let is_whole = value.abs() <= MOST_EXACT as f64 && value as i64 as f64 == value;
    C::from_decimal(value).or_else(|| is_whole.then(|| C::from_integer(value as i64)))
}
