//! The terms that an objective is a sum of.

use super::matrices::{Matrices, Quadratic};
use crate::cost::check_finite;
use crate::error::check_length;
use crate::{Cost, Error, Result};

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
    Flows { flows: Vec<C>, distances: Option<Vec<C>> },
    Relocation { cost: Vec<C>, per_distance: Vec<C> },
}

impl<C: Cost> Term<C> {
    /// Flows times the problem's distances.
    pub fn new(flows: Vec<C>) -> Self {
        Self(Kind::Flows { flows, distances: None })
    }

    /// Flows times distances of their own.
    pub fn over(flows: Vec<C>, distances: Vec<C>) -> Self {
        Self(Kind::Flows { flows, distances: Some(distances) })
    }

    /// Each facility that leaves its current location costs `cost + per_distance * distance`, by
    /// the problem's distances. Each holds one number for all facilities, or one for each.
    pub fn relocation(cost: Vec<C>, per_distance: Vec<C>) -> Self {
        Self(Kind::Relocation { cost, per_distance })
    }

    pub(super) fn flows(&self) -> Option<&[C]> {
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
                check_length("each matrix of flows", flows.len(), facilities * facilities)?;
                check_finite("flows", &flows)?;
                if let Some(distances) = &distances {
                    check_length("a term's distances", distances.len(), locations * locations)?;
                    check_finite("a term's distances", distances)?;
                }
                let site = distances.map_or(0, |distances| matrices.site_of(distances));
                matrices.objectives[objective].terms.push(Quadratic { site, flows });
                Ok(())
            }
            Kind::Relocation { cost, per_distance } => {
                let reason = "is needed for a relocation term: give today's layout";
                let current = current.ok_or_else(|| Error::argument("current", reason))?;
                let cost = for_each_facility("a relocation's cost", cost, facilities)?;
                let rate =
                    for_each_facility("a relocation's per_distance", per_distance, facilities)?;
                add_relocation(matrices, objective, current, (&cost, &rate))
                    .ok_or(Error::Overflow { objective })
            }
        }
    }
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
    current: &[u16],
    (cost, rate): (&[C], &[C]),
) -> Option<()> {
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
