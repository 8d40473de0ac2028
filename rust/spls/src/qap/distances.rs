//! The ways to state the distances between locations.

use crate::cost::check_finite;
use crate::error::{check_length, check_range};
use crate::matrix::{Metric, SparseMatrix};
use crate::{Cost, Error, MAX_LOCATIONS, MAX_SPARSE_LOCATIONS, Result};

const MOST_DIMENSIONS: usize = 64;

/// The distances between locations. All but dense ones can have up to [`MAX_SPARSE_LOCATIONS`].
/// They are checked when the problem is built.
///
/// ```
/// use spls::Qap;
/// use spls::qap::{Distances, Term};
///
/// // 100 racks of 4 nodes with 16 cores each, and two processes that talk.
/// let cluster = Distances::hierarchy([(16, 1), (4, 10), (100, 100)]);
/// let problem = Qap::on(cluster).objective([Term::sparse(2, [(0, 1, 7)])]).build()?;
/// assert_eq!((problem.locations(), problem.evaluate(&[0, 16])?), (6400, vec![70]));
/// # Ok::<(), spls::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Distances<C = i64>(Kind<C>);

#[derive(Clone, Debug)]
enum Kind<C> {
    Matrix(Matrix<C>),
    Points { dimensions: usize, coordinates: Vec<C>, is_euclidean: bool },
    Hierarchy(Vec<(usize, C)>),
}

impl Distances<f64> {
    /// Straight lines between points, which have 1 to 64 dimensions and are given one after another.
    pub fn euclidean(coordinates: Vec<f64>, dimensions: usize) -> Self {
        Self(Kind::Points { dimensions, coordinates, is_euclidean: true })
    }
}

impl<C: Cost> Distances<C> {
    /// A square matrix, row after row.
    pub fn dense(distances: Vec<C>) -> Self {
        Self(Kind::Matrix(Matrix::Dense(distances)))
    }

    /// `(from, to, distance)` for so many locations. Repeated entries add up, and all others are 0.
    pub fn sparse(locations: usize, entries: impl IntoIterator<Item = (usize, usize, C)>) -> Self {
        Self(Kind::Matrix(Matrix::Sparse(locations, entries.into_iter().collect())))
    }

    /// The sum of the differences in each coordinate. Points are given as for
    /// [`euclidean`](Distances::euclidean).
    pub fn rectilinear(coordinates: Vec<C>, dimensions: usize) -> Self {
        Self(Kind::Points { dimensions, coordinates, is_euclidean: false })
    }

    /// Groups within groups, the innermost level first. Each level says how many members a group
    /// has, and how far apart they are.
    pub fn hierarchy(levels: impl IntoIterator<Item = (usize, C)>) -> Self {
        Self(Kind::Hierarchy(levels.into_iter().collect()))
    }

    pub(super) fn checked(self, name: &'static str) -> Result<Metric<C>> {
        match self.0 {
            Kind::Matrix(matrix) => {
                let side = matrix.side(name)?;
                Ok(match matrix {
                    Matrix::Dense(values) => Metric::Table { side, values },
                    sparse => Metric::Sparse(sparse.into_sparse(name)?),
                })
            }
            Kind::Points { dimensions, coordinates, is_euclidean } => {
                check_points(name, &coordinates, dimensions, is_euclidean)?;
                Ok(Metric::Points { dimensions, coordinates, is_euclidean })
            }
            Kind::Hierarchy(levels) => {
                let (sizes, distances): (Vec<usize>, Vec<C>) = levels.into_iter().unzip();
                check_side(name, sizes.iter().fold(1, |all, &size| size.saturating_mul(all)))?;
                check_finite(name, &distances)?;
                Ok(Metric::hierarchy(&sizes, &distances))
            }
        }
    }
}

fn check_points<C: Cost>(
    name: &'static str,
    coordinates: &[C],
    dimensions: usize,
    is_euclidean: bool,
) -> Result<()> {
    check_range("the points' dimensions", dimensions, 1..=MOST_DIMENSIONS)?;
    check_length(name, coordinates.len(), coordinates.len().next_multiple_of(dimensions))?;
    check_side(name, coordinates.len() / dimensions)?;
    check_finite(name, coordinates)?;
    let across: f64 = Metric::extent(coordinates, dimensions).map(|[a, b]| b.above(a)).sum();
    let most = if C::INTEGER {
        9e18
    } else if is_euclidean {
        1e150
    } else {
        1e300
    };
    if across > most {
        return Err(Error::argument(name, "has points so far apart that it would overflow"));
    }
    Ok(())
}

fn check_side(name: &'static str, side: usize) -> Result<()> {
    if (1..=MAX_SPARSE_LOCATIONS).contains(&side) {
        return Ok(());
    }
    Err(Error::argument(name, format!("must have 1 to {MAX_SPARSE_LOCATIONS} rows, not {side}")))
}

/// Flows or distances as they were stated.
#[derive(Clone, Debug)]
pub(super) enum Matrix<C> {
    Dense(Vec<C>),
    /// Its side, and its entries.
    Sparse(usize, Vec<(usize, usize, C)>),
}

impl<C: Cost> Matrix<C> {
    /// Its number of rows, once it is shown to be square, finite and within the limits.
    pub(super) fn side(&self, name: &'static str) -> Result<usize> {
        let refuse = |reason: String| Err(Error::argument(name, reason));
        match self {
            Self::Dense(values) => match values.len().isqrt() {
                side if side * side != values.len() => {
                    refuse(format!("is not square: it has {} entries", values.len()))
                }
                side @ 1..=MAX_LOCATIONS => check_finite(name, values).map(|()| side),
                0 => refuse(format!("must have 1 to {MAX_LOCATIONS} rows, not 0")),
                side => refuse(format!(
                    "must have 1 to {MAX_LOCATIONS} rows, not {side}, unless it is sparse"
                )),
            },
            Self::Sparse(side, entries) => {
                check_side(name, *side)?;
                for (position, &(i, j, value)) in entries.iter().enumerate() {
                    let fault = match value.finite() {
                        true if i.max(j) < *side => continue,
                        true => format!("has an entry at ({i}, {j}), but only {side} rows"),
                        false => "holds NaN or infinity".into(),
                    };
                    return Err(Error::argument(name, fault).at(position));
                }
                Ok(*side)
            }
        }
    }

    /// For one whose `side` has been checked.
    pub(super) fn into_sparse(self, name: &'static str) -> Result<SparseMatrix<C>> {
        match self {
            Self::Dense(values) => Ok(SparseMatrix::from_dense(&values)),
            Self::Sparse(side, entries) => SparseMatrix::new(side, entries)
                .ok_or_else(|| Error::argument(name, "has repeated entries whose sum overflows")),
        }
    }
}
