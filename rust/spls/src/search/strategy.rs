//! The improvement strategies (Drugan and Thierens, 2012, Sect. 3).

use std::str::FromStr;
use std::time::Instant;

use super::explorer::Explorer;
use super::{Clock, Front, Order, Sequence};
use crate::cost::check_finite;
use crate::error::check_length;
use crate::pareto::Backdrop;
use crate::pareto::Rivals;
use crate::problem::{check_limits, costs_of, flip_maximised};
use crate::{Archive, Error, Member, Problem, Result};

/// How a neighbourhood is explored. A neighbour is acceptable if no solution known so far
/// weakly dominates it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Improvement {
    /// Every neighbour; keeps the acceptable ones that no other dominates.
    Best,
    /// In random order, up to the first that dominates the solution; keeps the acceptable ones.
    #[default]
    First,
    /// In random order, up to the first acceptable one.
    Neutral,
    /// In random order, up to the first that raises the hypervolume. It finds what `Neutral`
    /// does (Proposition 5), far more slowly.
    Hypervolume,
}

impl FromStr for Improvement {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        Ok(match name {
            "best" => Self::Best,
            "first" => Self::First,
            "neutral" => Self::Neutral,
            "hypervolume" => Self::Hypervolume,
            _ => {
                let reason = format!("must be best, first, neutral or hypervolume, not '{name}'");
                return Err(Error::argument("improvement", reason));
            }
        })
    }
}

impl Improvement {
    /// Explores the neighbourhood of `layout` once. Returns the new solutions, and how many
    /// neighbours were evaluated.
    ///
    /// `others` holds the objectives of the rest of the archive, row after row.
    pub fn apply<P: Problem>(
        self,
        problem: &P,
        layout: &[usize],
        others: &[P::Cost],
        order: Order<'_>,
    ) -> Result<(Front<P::Cost>, usize)> {
        check_limits(problem)?;
        let (size, objectives) = (problem.size(), problem.objectives());
        check_length("archive", others.len(), others.len().next_multiple_of(objectives))?;
        check_finite("archive", others)?;
        let parent = problem.to_permutation(layout)?;
        let costs = costs_of(problem, &parent);
        let mut others = others.to_vec();
        flip_maximised(problem, &mut others);

        let mut archive = Archive::empty(0, objectives, false);
        for costs in others.chunks(objectives) {
            archive.offer(Member { costs, entries: &[], visited: true });
        }
        let mut own = archive.emptied();
        own.offer(Member { costs: &costs, entries: &[], visited: true });
        let rivals =
            Rivals { own: &own, backdrop: Some(Backdrop { archive: &archive, start: None }) };

        // Only under a covered parent can `first` stop at a neighbour that no filter would pass.
        let mut explorer = Explorer::new(problem, self, archive.covers(&costs));
        explorer.sequence = Sequence::from_order(size, order)?;
        explorer.set_parent(&costs, parent.entries());
        let clock = &mut Clock::new(Instant::now(), f64::INFINITY, None);
        let evaluated = explorer.explore(&rivals, clock);
        let mut found = Archive::empty(size, objectives, false);
        explorer.deliver(&mut found, clock);
        Ok((Front::new(problem, &found), evaluated))
    }
}
