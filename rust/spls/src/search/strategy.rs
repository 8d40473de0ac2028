//! The improvement strategies (Drugan and Thierens, 2012, Sect. 3).

use std::str::FromStr;
use std::time::Instant;

use super::explorer::Explorer;
use super::{Clock, Evaluator, Front, Solution};
use crate::cost::check_finite;
use crate::error::check_length;
use crate::model::{Model, SwapIndex, check_limits, check_neighbourhood, flip_maximised};
use crate::pareto::{BaseArchive, DominanceView};
use crate::{Archive, Error, Member, Random, Result, Swap};

/// The order in which one call of a strategy tries the neighbours.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Order<'a> {
    /// Uniformly random, from this seed.
    Random(u64),
    /// Every pair of positions, once. The moves must be swaps.
    Given(&'a [(usize, usize)]),
}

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
    pub fn apply<M: Model>(
        self,
        model: &M,
        layout: &[usize],
        others: &[M::Cost],
        order: Order<'_>,
    ) -> Result<(Front<M::Cost>, usize)> {
        check_limits(model)?;
        check_neighbourhood(model)?;
        let (size, objectives) = (model.size(), model.objectives());
        check_length("archive", others.len(), others.len().next_multiple_of(objectives))?;
        check_finite("archive", others)?;
        let clock = &mut Clock::new(Instant::now(), f64::INFINITY, None);
        let parent = Solution::evaluate(model, model.to_permutation(layout)?, clock);
        clock.check_evaluations(false)?;
        let Some(Solution { permutation: parent, costs, .. }) =
            parent.filter(|p| p.violation.is_lawful())
        else {
            return Err(Error::argument("the layout", "is not lawful"));
        };
        let mut others = others.to_vec();
        flip_maximised(model, &mut others);

        let mut archive = Archive::empty(0, objectives, false);
        for costs in others.chunks(objectives) {
            archive.offer(Member { costs, entries: &[], visited: true });
        }
        let mut own = archive.emptied();
        own.offer(Member { costs: &costs, entries: &[], visited: true });
        let known =
            DominanceView { own: &own, base: Some(BaseArchive { archive: &archive, start: None }) };

        // Under a covered parent, `first` can stop at a neighbour that is covered too. The batch
        // route never sees such a neighbour, so the plain one is taken.
        let mut evaluator = Evaluator::new(model, archive.covers(&costs))?;
        match order {
            Order::Random(seed) => evaluator.shuffle(&mut Random::new(seed)),
            Order::Given(pairs) if evaluator.count() == Swap::count(size) => {
                evaluator.order = SwapIndex::new(size).order_of(pairs)?;
            }
            Order::Given(_) => return Err(Error::argument("order", "can be given only for swaps")),
        }
        evaluator.set_centre(parent.entries(), &costs);
        let mut explorer = Explorer::new(evaluator, self);
        let evaluated = explorer.explore(&known, clock);
        let mut found = Archive::empty(size, objectives, false);
        explorer.offer_accepted(&mut found, clock);
        clock.check_evaluations(false)?;
        Ok((Front::new(model, &found), evaluated))
    }
}
