//! Pareto local search (Drugan and Thierens, 2012, Sect. 2).

use super::explorer::Explorer;
use super::{Budget, Evaluator, Improvement, repaired};
use crate::model::{Model, Moves, rules_of};
use crate::pareto::{BaseArchive, DominanceView};
use crate::{Archive, Member, Permutation, Random, Result};

pub(crate) struct LocalSearch<'m, M: Model> {
    explorer: Explorer<'m, M>,
}

impl<'m, M: Model> LocalSearch<'m, M> {
    pub(crate) fn new(model: &'m M, improvement: Improvement, plain: bool) -> Result<Self> {
        Ok(Self { explorer: Explorer::new(Evaluator::new(model, plain)?, improvement) })
    }

    /// Its way through neighbourhoods, which other searches on the same thread share.
    pub(crate) fn evaluator(&mut self) -> &mut Evaluator<'m, M> {
        &mut self.explorer.evaluator
    }

    /// Makes a start the only member of `own`, after repairing it if need be, and returns its
    /// costs. `own` is empty if it stays unlawful. `None` if an evaluation fails.
    pub(crate) fn begin(
        &mut self,
        start: Permutation,
        patience: u64,
        own: &mut Archive<M::Cost>,
        random: &mut Random,
        budget: &mut Budget<'_, '_>,
    ) -> Option<Vec<M::Cost>> {
        own.clear();
        let model = self.evaluator().model;
        let mut start = repaired(model, start, patience, random, budget)?;
        if rules_of(model).is_none() {
            self.evaluator().descend_to_lawful(&mut start, random, budget);
        }
        start.offer_to(own, false);
        Some(start.costs)
    }

    /// Explores unvisited members of `own` until there are none, or a limit is reached.
    /// `after_each` is also told whether `own` has changed.
    pub(crate) fn run(
        &mut self,
        own: &mut Archive<M::Cost>,
        base: Option<BaseArchive<'_, M::Cost>>,
        random: &mut Random,
        budget: &mut Budget<'_, '_>,
        mut after_each: impl FnMut(&mut Budget<'_, '_>, &DominanceView<'_, M::Cost>, bool),
    ) {
        self.explorer.typical_stop = 1.0;
        self.forget_known();
        while budget.limit_reached().is_none()
            && let Some(parent) = own.visit_one(random)
        {
            self.evaluator().set_centre(parent.entries, parent.costs);
            self.explore_centre(own, base, random, budget);
            let has_news = own.take_news();
            after_each(budget, &DominanceView { own, base }, has_news);
        }
    }

    /// Explores a member of the base archive, and adds what it finds to `own`.
    pub(crate) fn explore(
        &mut self,
        parent: Member<'_, M::Cost>,
        own: &mut Archive<M::Cost>,
        base: BaseArchive<'_, M::Cost>,
        random: &mut Random,
        budget: &mut Budget<'_, '_>,
    ) {
        self.forget_known();
        self.evaluator().set_centre(parent.entries, parent.costs);
        self.explore_centre(own, Some(base), random, budget);
    }

    fn forget_known(&mut self) {
        if let Some(batch) = self.evaluator().moves.batch() {
            batch.forget_known();
        }
    }

    fn explore_centre(
        &mut self,
        own: &mut Archive<M::Cost>,
        base: Option<BaseArchive<'_, M::Cost>>,
        random: &mut Random,
        budget: &mut Budget<'_, '_>,
    ) {
        if self.explorer.improvement != Improvement::Best {
            self.evaluator().shuffle(random);
        }
        let known = DominanceView { own, base };
        budget.effort.swaps += self.explorer.explore(&known, budget.clock) as u64;
        budget.effort.explorations += 1;
        self.explorer.offer_accepted(own, budget.clock);
    }
}
