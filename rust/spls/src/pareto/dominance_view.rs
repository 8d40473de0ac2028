//! Two archives seen as one, for asking whether a neighbour is dominated. Deactivation so copies
//! nothing: it hides some members of the main archive.

use super::{Archive, dominates, weakly_dominates};
use crate::Cost;

/// The solutions known so far, none of which may cover a neighbour that is kept. It cannot be named
/// outside the crate.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct DominanceView<'a, C: Cost> {
    /// What the running search has found.
    pub(crate) own: &'a Archive<C>,
    pub(crate) base: Option<BaseArchive<'a, C>>,
}

/// Earlier finds, which a search is measured against but does not explore, change or copy.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BaseArchive<'a, C: Cost> {
    pub(crate) archive: &'a Archive<C>,
    /// For deactivation: members that weakly dominate this start are left out. Those that it
    /// dominates need no leaving out, because it covers all that they do.
    pub(crate) start: Option<&'a [C]>,
}

impl<'a, C: Cost> DominanceView<'a, C> {
    /// Whether one of them weakly dominates `costs`.
    #[inline]
    pub(crate) fn cover(&self, costs: &[C]) -> bool {
        self.dominator(costs).is_some()
    }

    #[inline(always)]
    pub(crate) fn dominator(&self, costs: &[C]) -> Option<&'a [C]> {
        if let Some(BaseArchive { archive, start }) = self.base
            && let Some(earlier) = archive.dominator(costs, start)
        {
            return Some(earlier);
        }
        self.own.dominator(costs, None)
    }

    /// Their number, with the hidden ones too.
    #[inline]
    pub(crate) fn len_at_most(&self) -> usize {
        self.own.len() + self.base.map_or(0, |base| base.archive.len())
    }

    /// The costs of them all. One may dominate another.
    pub(crate) fn costs(&self) -> impl Iterator<Item = &'a [C]> {
        let shown = self.base.into_iter().flat_map(|BaseArchive { archive, start }| {
            archive.costs().filter(move |costs| !start.is_some_and(|s| weakly_dominates(costs, s)))
        });
        self.own.costs().chain(shown)
    }

    /// The base archive's members that a copy made by deactivation would still hold.
    pub(crate) fn carried_over(&self) -> impl Iterator<Item = super::Member<'a, C>> {
        let own = self.own;
        self.base.into_iter().flat_map(move |BaseArchive { archive, start }| {
            archive.iter().filter(move |member| {
                !start.is_some_and(|s| weakly_dominates(member.costs, s))
                    && !own.covers(member.costs)
            })
        })
    }

    /// The size that the base archive would have with the own members merged in.
    pub(crate) fn merged_len(&self) -> usize {
        let Some(BaseArchive { archive, .. }) = self.base else { return self.own.len() };
        let beaten = |costs| self.own.dominator(costs, None).is_some_and(|d| dominates(d, costs));
        self.own.costs().filter(|costs| !archive.covers(costs)).count()
            + archive.costs().filter(|costs| !beaten(costs)).count()
    }
}
