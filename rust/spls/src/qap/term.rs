//! The terms that an objective is a sum of.

use super::Distances;
use super::distances::Matrix;
use super::matrices::{Matrices, Quadratic, Relocation};
use crate::cost::check_finite;
use crate::error::check_length;
use crate::matrix::SparseMatrix;
use crate::{Cost, Error, Result};

/// Flows are also listed if there is at most one for so many pairs of locations.
const SPARSE: usize = 8;

/// One part of an objective. Matrices are given row after row.
///
/// ```
/// use spls::Qap;
/// use spls::qap::Term;
///
/// let problem = Qap::builder(vec![0, 2, 2, 0])
///     .objective([Term::new(vec![0, 1, 0, 0]), Term::over(vec![0, 0, 3, 0], vec![0, 5, 7, 0])])
///     .objective([Term::relocation(vec![1], vec![0])])
///     .current([0, 1])
///     .build()?;
/// assert_eq!(problem.evaluate(&[1, 0])?, [1 * 2 + 3 * 5, 2]);
/// # Ok::<(), spls::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Term<C = i64>(Kind<C>);

#[derive(Clone, Debug)]
enum Kind<C> {
    Flows { flows: Matrix<C>, distances: Option<Distances<C>> },
    Relocation { cost: Vec<C>, per_distance: Vec<C> },
}

impl<C: Cost> Term<C> {
    /// Flows times the problem's distances.
    pub fn new(flows: Vec<C>) -> Self {
        Self(Kind::Flows { flows: Matrix::Dense(flows), distances: None })
    }

    /// Flows times distances of their own.
    pub fn over(flows: Vec<C>, distances: Vec<C>) -> Self {
        Self::new(flows).on(Distances::dense(distances))
    }

    /// `(from, to, flow)` among so many facilities. Repeated entries add up, and all others are 0.
    pub fn sparse(facilities: usize, flows: impl IntoIterator<Item = (usize, usize, C)>) -> Self {
        let flows = Matrix::Sparse(facilities, flows.into_iter().collect());
        Self(Kind::Flows { flows, distances: None })
    }

    /// The same flows, times distances of their own. A relocation term stays as it is.
    #[must_use]
    pub fn on(mut self, own: Distances<C>) -> Self {
        if let Kind::Flows { distances, .. } = &mut self.0 {
            *distances = Some(own);
        }
        self
    }

    /// Each facility that leaves its current location costs `cost + per_distance * distance`, by
    /// the problem's distances. Each holds one number for all facilities, or one for each.
    pub fn relocation(cost: Vec<C>, per_distance: Vec<C>) -> Self {
        Self(Kind::Relocation { cost, per_distance })
    }

    pub(super) fn flows(&self) -> Option<&Matrix<C>> {
        match &self.0 {
            Kind::Flows { flows, .. } => Some(flows),
            Kind::Relocation { .. } => None,
        }
    }

    /// Checks the term, and adds it to an objective.
    pub(super) fn add_to(
        self,
        matrices: &mut Matrices<C>,
        objective: usize,
        current: Option<&[u16]>,
    ) -> Result<()> {
        let (facilities, locations) = (matrices.facilities, matrices.locations);
        match self.0 {
            Kind::Flows { flows, distances } => {
                let entries = match &flows {
                    Matrix::Dense(values) => values.len(),
                    Matrix::Sparse(side, _) => side.saturating_mul(*side),
                };
                check_length("each matrix of flows", entries, facilities * facilities)?;
                flows.side("flows")?;
                let own = distances.map(|own| own.checked("a term's distances")).transpose()?;
                if let Some(own) = &own {
                    check_length("a term's distances", own.side().pow(2), locations * locations)?;
                }
                let site = own.map_or(0, |own| matrices.site_of(own));
                let term = quadratic(flows, site, matrices)?;
                matrices.objectives[objective].terms.push(term);
                Ok(())
            }
            Kind::Relocation { cost, per_distance } => {
                let reason = "is needed for a relocation term: give today's layout";
                let current = current.ok_or_else(|| Error::argument("current", reason))?;
                let cost = for_each_facility("a relocation's cost", cost, facilities)?;
                let rate =
                    for_each_facility("a relocation's per_distance", per_distance, facilities)?;
                let relocation = Relocation { homes: current.to_vec(), cost, rate };
                add_relocation(matrices, objective, relocation).ok_or(Error::Overflow { objective })
            }
        }
    }
}

fn quadratic<C: Cost>(
    flows: Matrix<C>,
    site: usize,
    matrices: &Matrices<C>,
) -> Result<Quadratic<C>> {
    let is_sparse = |count: usize| count * SPARSE <= matrices.locations.pow(2);
    let is_large = matrices.is_large();
    Ok(match flows {
        Matrix::Dense(flows) if !is_large => {
            let count = flows.iter().filter(|&&flow| flow != C::default()).count();
            let is_sparse = is_sparse(count);
            Quadratic { site, listed: is_sparse.then(|| SparseMatrix::from_dense(&flows)), flows }
        }
        _ => {
            let listed = flows.into_sparse("flows")?;
            let flows = if is_large { Vec::new() } else { listed.to_dense() };
            let keeps = is_large || is_sparse(listed.values().len());
            Quadratic { site, flows, listed: keeps.then_some(listed) }
        }
    })
}

fn for_each_facility<C: Cost>(name: &'static str, values: Vec<C>, count: usize) -> Result<Vec<C>> {
    let values = if values.len() == 1 { values.repeat(count) } else { values };
    check_length(name, values.len(), count)?;
    check_finite(name, &values)?;
    Ok(values)
}

/// The cost of moving is linear: it depends on a facility's own location alone.
fn add_relocation<C: Cost>(
    matrices: &mut Matrices<C>,
    objective: usize,
    relocation: Relocation<C>,
) -> Option<()> {
    if matrices.is_large() {
        matrices.objectives[objective].relocations.push(relocation);
        return Some(());
    }
    let Relocation { homes: current, cost, rate } = &relocation;
    let (locations, distances) = (matrices.locations, &matrices.sites[0].distances);
    let linear = &mut matrices.objectives[objective].linear;
    linear.resize(current.len() * locations, C::default());
    for (facility, (row, &old)) in linear.chunks_mut(locations).zip(current).enumerate() {
        let old = usize::from(old);
        for (new, entry) in row.iter_mut().enumerate().filter(|&(new, _)| new != old) {
            let moving =
                cost[facility].plus_product(rate[facility], distances[old * locations + new])?;
            *entry = entry.plus_product(moving, C::default().plus(1.0))?;
        }
    }
    Some(())
}
