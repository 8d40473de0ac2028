//! The solutions that a neighbour has to get past.

use super::{Archive, dominates, weakly_dominates};
use crate::Cost;

/// The solutions that a neighbour has to get past. It cannot be named outside the crate.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Rivals<'a, C: Cost> {
    /// What the running search has found.
    pub(crate) own: &'a Archive<C>,
    pub(crate) backdrop: Option<Backdrop<'a, C>>,
}

/// Earlier finds, which a search is measured against but does not explore, change or copy.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Backdrop<'a, C: Cost> {
    pub(crate) archive: &'a Archive<C>,
    /// For deactivation: members that weakly dominate this start are left out. Those that it
    /// dominates need no leaving out, because it covers all that they do.
    pub(crate) start: Option<&'a [C]>,
}

impl<'a, C: Cost> Rivals<'a, C> {
    /// Whether one of them weakly dominates `costs`.
    #[inline]
    pub(crate) fn cover(&self, costs: &[C]) -> bool {
        self.dominator(costs).is_some()
    }

    #[inline(always)]
    pub(crate) fn dominator(&self, costs: &[C]) -> Option<&'a [C]> {
        if let Some(Backdrop { archive, start }) = self.backdrop
            && let Some(earlier) = archive.dominator(costs, start)
        {
            return Some(earlier);
        }
        self.own.dominator(costs, None)
    }

    /// The backdrop's members that a copy made by deactivation would still hold.
    pub(crate) fn carried_over(&self) -> impl Iterator<Item = super::Member<'a, C>> {
        let own = self.own;
        self.backdrop.into_iter().flat_map(move |Backdrop { archive, start }| {
            archive.iter().filter(move |member| {
                !start.is_some_and(|s| weakly_dominates(member.costs, s))
                    && !own.covers(member.costs)
            })
        })
    }

    /// The size that the backdrop's archive would have with the own members merged in.
    pub(crate) fn merged_len(&self) -> usize {
        let Some(Backdrop { archive, .. }) = self.backdrop else { return self.own.len() };
        let beaten = |costs| self.own.dominator(costs, None).is_some_and(|d| dominates(d, costs));
        self.own.costs().filter(|costs| !archive.covers(costs)).count()
            + archive.costs().filter(|costs| !beaten(costs)).count()
    }
}
