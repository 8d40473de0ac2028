//! The archive: mutually incomparable solutions, each with a visited flag.

mod index;
mod slot_order;
mod staircase;
#[cfg(test)]
mod tests;
mod tree;

use std::cmp::Ordering;

use index::{Index, Points, Slot};
use slot_order::SlotOrder;

use super::{dominates, weakly_dominates};
use crate::cost::{all_finite, check_finite};
use crate::error::{check_length, check_range};
use crate::{Cost, MAX_OBJECTIVES, MAX_SPARSE_LOCATIONS, Permutation, Random, Result};

/// Mutually incomparable solutions, each with a visited flag.
///
/// Two objectives are indexed by a sorted staircase, and more by an ND-tree.
///
/// ```
/// # use spls::{Archive, Permutation};
/// let solution = Permutation::new(&[1, 0])?;
/// let mut archive = Archive::new(2, 2)?;
/// assert!(archive.add(&[2, 2], &solution, false)?);
/// assert!(!archive.add(&[2, 3], &solution, false)?);
/// assert!(archive.add(&[1, 2], &solution, false)?);
/// assert_eq!(archive.len(), 1);
/// # Ok::<(), spls::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Archive<C: Cost = i64> {
    size: usize,
    points: Points<C>,
    entries: Vec<u16>,
    order: SlotOrder,
    index: Index<C>,
    evicted: Vec<Slot>,
    has_news: bool,
}

/// A solution in an [`Archive`].
#[derive(Clone, Copy, Debug)]
pub struct Member<'a, C> {
    pub(crate) costs: &'a [C],
    pub(crate) entries: &'a [u16],
    pub(crate) visited: bool,
}

impl<'a, C> Member<'a, C> {
    /// Its costs.
    pub fn costs(&self) -> &'a [C] {
        self.costs
    }

    /// A copy of its permutation.
    pub fn permutation(&self) -> Permutation {
        Permutation::from_entries(self.entries)
    }

    /// Whether its neighbourhood has been explored.
    pub fn is_visited(&self) -> bool {
        self.visited
    }
}

impl<C: Cost> Archive<C> {
    /// An empty archive for permutations of `size` entries with `objectives` costs.
    pub fn new(size: usize, objectives: usize) -> Result<Self> {
        check_range("size", size, 0..=MAX_SPARSE_LOCATIONS)?;
        check_range("objectives", objectives, 1..=MAX_OBJECTIVES)?;
        Ok(Self::empty(size, objectives, false))
    }

    /// The number of members.
    pub fn len(&self) -> usize {
        self.order.slots().len()
    }

    /// Whether there are no members.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The members, the visited ones first.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Member<'_, C>> + Clone {
        (0..self.len()).map(|place| self.member(place))
    }

    /// The members in order of their costs.
    pub fn sorted(&self) -> Vec<Member<'_, C>> {
        self.sorted_where(&vec![false; self.objectives()], &|_| true)
    }

    /// Offers a solution, and says whether it joined. It joins unless a member weakly dominates
    /// it, and evicts the members that it dominates.
    pub fn add(&mut self, costs: &[C], permutation: &Permutation, visited: bool) -> Result<bool> {
        self.check(costs, permutation)?;
        Ok(self.offer(Member { costs, entries: permutation.entries(), visited }))
    }

    /// Offers each member of `other`, with its flag, and says how many joined.
    pub fn merge(&mut self, other: &Self) -> Result<usize> {
        check_length("the other archive's costs", other.objectives(), self.objectives())?;
        check_length("the other archive's permutations", other.size, self.size)?;
        Ok(self.absorb(other))
    }

    /// Marks the member with these costs as visited, and says whether there is one.
    pub fn mark_visited(&mut self, costs: &[C]) -> bool {
        let comparable = costs.len() == self.objectives() && all_finite(costs);
        let found = comparable.then(|| self.find(costs, None)).flatten();
        let found = found.and_then(|(slot, its_costs)| (its_costs == costs).then_some(slot));
        found.inspect(|&slot| self.order.mark_visited(slot)).is_some()
    }

    /// A new archive: this solution, unvisited, and the members incomparable with it, visited.
    pub fn deactivate(&self, costs: &[C], permutation: &Permutation) -> Result<Self> {
        let mut kept = self.emptied();
        kept.add(costs, permutation, false)?;
        for member in self.iter().filter(|member| !dominates(member.costs, costs)) {
            kept.offer(Member { visited: true, ..member });
        }
        Ok(kept)
    }

    fn check(&self, costs: &[C], permutation: &Permutation) -> Result<()> {
        check_length("costs", costs.len(), self.objectives())?;
        check_finite("costs", costs)?;
        check_length("permutation", permutation.len(), self.size)
    }

    /// `plain` keeps the members in a bare list: the oracle for the other indexes.
    pub(crate) fn empty(size: usize, objectives: usize, plain: bool) -> Self {
        Self {
            size,
            points: Points::new(objectives),
            entries: Vec::new(),
            order: SlotOrder::default(),
            index: Index::new(objectives, plain),
            evicted: Vec::new(),
            has_news: false,
        }
    }

    pub(crate) fn emptied(&self) -> Self {
        Self::empty(self.size, self.objectives(), self.index.is_plain())
    }

    pub(crate) fn clear(&mut self) {
        self.order.clear();
        self.index.clear();
    }

    /// Whether any solution has joined since the last call.
    pub(crate) fn take_news(&mut self) -> bool {
        std::mem::take(&mut self.has_news)
    }

    pub(crate) fn objectives(&self) -> usize {
        self.points.objectives()
    }

    pub(crate) fn unvisited(&self) -> usize {
        self.len() - self.order.visited()
    }

    /// The member at a place in `iter`'s order, which depends on no index.
    #[inline]
    pub(crate) fn member(&self, place: usize) -> Member<'_, C> {
        self.in_slot(self.order.slots()[place], place < self.order.visited())
    }

    pub(crate) fn costs(&self) -> impl Iterator<Item = &[C]> + Clone {
        self.order.slots().iter().map(|&slot| self.points.get(slot))
    }

    /// The members whose places `keep` accepts, in order of their costs, some `descending`.
    pub(crate) fn sorted_where(
        &self,
        descending: &[bool],
        keep: &dyn Fn(usize) -> bool,
    ) -> Vec<Member<'_, C>> {
        let order =
            |k: usize, x: &C, y: &C| if descending[k] { y.compare(x) } else { x.compare(y) };
        // The first cost rides along, so that most comparisons follow no pointer.
        let places = (0..self.len()).filter(|&place| keep(place));
        let mut keyed: Vec<_> = places.map(|place| (self.member(place).costs[0], place)).collect();
        keyed.sort_unstable_by(|(x, a), (y, b)| {
            order(0, x, y).then_with(|| {
                let pairs = self.member(*a).costs.iter().zip(self.member(*b).costs).enumerate();
                pairs.fold(Ordering::Equal, |so_far, (k, (x, y))| so_far.then(order(k, x, y)))
            })
        });
        keyed.into_iter().map(|(_, place)| self.member(place)).collect()
    }

    pub(crate) fn draw(&self, random: &mut Random) -> Member<'_, C> {
        self.member(random.below(self.len()))
    }

    /// Draws an unvisited member uniformly, and marks it visited.
    #[inline]
    pub(crate) fn visit_one(&mut self, random: &mut Random) -> Option<Member<'_, C>> {
        let slot = self.order.draw_unvisited(random)?;
        self.order.mark_visited(slot);
        Some(self.in_slot(slot, true))
    }

    pub(crate) fn mark_places_visited(&mut self, places: &[usize]) {
        let slots: Vec<Slot> = places.iter().map(|&place| self.order.slots()[place]).collect();
        slots.into_iter().for_each(|slot| self.order.mark_visited(slot));
    }

    /// The costs of a member that weakly dominates `costs` but not `hidden`.
    #[inline(always)]
    pub(crate) fn dominator(&self, costs: &[C], hidden: Option<&[C]>) -> Option<&[C]> {
        self.find(costs, hidden).map(|(_, costs)| costs)
    }

    #[inline(always)]
    pub(crate) fn covers(&self, costs: &[C]) -> bool {
        self.find(costs, None).is_some()
    }

    /// Whether any member of `other` would join.
    pub(crate) fn would_change(&self, other: &Self) -> bool {
        other.costs().any(|costs| !self.covers(costs))
    }

    /// How many members weakly dominate `costs`.
    pub(crate) fn count_covering(&self, costs: &[C]) -> usize {
        let listed = || self.costs().filter(|member| weakly_dominates(member, costs)).count();
        self.index.count_covering(&self.points, costs).unwrap_or_else(listed)
    }

    /// Like `add`, for a solution of the right shape. NaN and infinite costs never join.
    #[inline]
    pub(crate) fn offer(&mut self, Member { costs, entries, visited }: Member<'_, C>) -> bool {
        let room = all_finite(costs).then(|| self.admit(costs, visited, false)).flatten();
        room.map(|room| room.copy_from_slice(entries)).is_some()
    }

    /// Like `offer`, for another archive's member that this one is known not to cover.
    pub(crate) fn add_uncovered(&mut self, Member { costs, entries, visited }: Member<'_, C>) {
        if let Some(room) = self.admit(costs, visited, true) {
            room.copy_from_slice(entries);
        }
    }

    pub(crate) fn absorb(&mut self, other: &Self) -> usize {
        other.iter().filter(|&member| self.offer(member)).count()
    }

    /// Like `offer`, for finite costs. If they join, the caller fills in the entries returned.
    /// `is_uncovered` promises that no member covers them, which saves a tree its look-up.
    #[inline]
    pub(crate) fn admit(
        &mut self,
        costs: &[C],
        visited: bool,
        is_uncovered: bool,
    ) -> Option<&mut [u16]> {
        let slot = self.order.vacancy();
        self.points.set(slot, costs);
        if !self.index.insert(&self.points, slot, is_uncovered, &mut self.evicted) {
            return None;
        }
        self.has_news = true;
        self.order.fill_vacancy();
        self.order.remove_all(&mut self.evicted);
        self.order.push(slot, visited);

        let start = slot as usize * self.size;
        if self.entries.len() < start + self.size {
            self.entries.resize(start + self.size, 0);
        }
        Some(&mut self.entries[start..start + self.size])
    }

    /// Drops the members at the places for which `keep` is false.
    pub(crate) fn retain(&mut self, keep: &[bool]) {
        let places = self.order.slots().iter().zip(keep);
        self.evicted.extend(places.filter(|(_, keep)| !**keep).map(|(&slot, _)| slot));
        self.order.remove_all(&mut self.evicted);
        self.index.rebuild(&self.points, self.order.slots());
    }

    #[inline(always)]
    fn find(&self, costs: &[C], hidden: Option<&[C]>) -> Option<(Slot, &[C])> {
        // Whatever covers a point that is as good as the hidden one is hidden too.
        if hidden.is_some_and(|hidden| weakly_dominates(costs, hidden)) {
            return None;
        }
        self.index.dominator(&self.points, costs, hidden)
    }

    #[inline]
    fn in_slot(&self, slot: Slot, visited: bool) -> Member<'_, C> {
        let entries = &self.entries[slot as usize * self.size..][..self.size];
        Member { costs: self.points.get(slot), entries, visited }
    }
}
