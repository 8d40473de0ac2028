//! Square matrices that take less than n^2 numbers.

mod metric;
mod sparse;

pub(crate) use metric::Metric;
pub(crate) use sparse::SparseMatrix;
