//! Answers an archive's dominance queries, with the structure that suits its objectives.

use super::staircase::Staircase;
use super::tree::Tree;
use crate::Cost;
use crate::pareto::weakly_dominates;

/// Where a member's costs and entries are stored. It does not change while the member stays.
pub(super) type Slot = u32;

/// The costs in each slot.
#[derive(Clone, Debug)]
pub(super) struct Points<C> {
    objectives: usize,
    values: Vec<C>,
}

impl<C: Cost> Points<C> {
    pub(super) fn new(objectives: usize) -> Self {
        Self { objectives, values: Vec::new() }
    }

    pub(super) fn objectives(&self) -> usize {
        self.objectives
    }

    #[inline]
    pub(super) fn get(&self, slot: Slot) -> &[C] {
        &self.values[slot as usize * self.objectives..][..self.objectives]
    }

    #[inline]
    pub(super) fn set(&mut self, slot: Slot, costs: &[C]) {
        let start = slot as usize * self.objectives;
        if self.values.len() < start + self.objectives {
            self.values.resize(start + self.objectives, C::default());
        }
        match (&mut self.values[start..start + self.objectives], costs) {
            // The commonest case, without a call.
            ([x, y], &[first, second]) => (*x, *y) = (first, second),
            (values, _) => values.copy_from_slice(costs),
        }
    }

    #[inline(never)]
    fn first_cover(&self, slots: &[Slot], costs: &[C], hidden: Option<&[C]>) -> Option<Slot> {
        slots.iter().copied().find(|&slot| self.covers(slot, costs, hidden))
    }

    /// Whether the point in `slot` weakly dominates `costs` but not `hidden`.
    #[inline]
    pub(super) fn covers(&self, slot: Slot, costs: &[C], hidden: Option<&[C]>) -> bool {
        let point = self.get(slot);
        weakly_dominates(point, costs) && !hidden.is_some_and(|h| weakly_dominates(point, h))
    }
}

#[derive(Clone, Debug)]
pub(super) enum Index<C> {
    List(Vec<Slot>),
    Staircase(Staircase<C>),
    Tree(Tree<C>),
}

impl<C: Cost> Index<C> {
    pub(super) fn new(objectives: usize, plain: bool) -> Self {
        match objectives {
            _ if plain => Self::List(Vec::new()),
            1 => Self::List(Vec::new()),
            2 => Self::Staircase(Staircase::new()),
            _ => Self::Tree(Tree::new(objectives)),
        }
    }

    pub(super) fn is_plain(&self) -> bool {
        matches!(self, Self::List(_))
    }

    pub(super) fn clear(&mut self) {
        match self {
            Self::List(slots) => slots.clear(),
            Self::Staircase(staircase) => staircase.clear(),
            Self::Tree(tree) => tree.clear(),
        }
    }

    /// A point that weakly dominates `costs` but not `hidden`.
    #[inline(always)]
    pub(super) fn dominator<'a>(
        &'a self,
        points: &'a Points<C>,
        costs: &[C],
        hidden: Option<&[C]>,
    ) -> Option<(Slot, &'a [C])> {
        let slot = match self {
            Self::Staircase(staircase) => return staircase.dominator(costs, hidden),
            Self::Tree(tree) => tree.dominator(points, costs, hidden),
            Self::List(slots) => points.first_cover(slots, costs, hidden),
        };
        slot.map(|slot| (slot, points.get(slot)))
    }

    /// `None` if the index knows no better way than to look at every member.
    pub(super) fn count_covering(&self, points: &Points<C>, costs: &[C]) -> Option<usize> {
        match self {
            Self::List(_) => None,
            Self::Staircase(staircase) => Some(staircase.count_covering(costs)),
            Self::Tree(tree) => Some(tree.count_covering(points, costs)),
        }
    }

    /// Adds a point unless it is covered, and moves those that it dominates to `evicted`.
    /// `is_uncovered` says that the caller knows, which saves a look-up.
    #[inline]
    pub(super) fn insert(
        &mut self,
        points: &Points<C>,
        slot: Slot,
        is_uncovered: bool,
        evicted: &mut Vec<Slot>,
    ) -> bool {
        let costs = points.get(slot);
        if let Self::Staircase(staircase) = self {
            return staircase.insert(costs, slot, evicted);
        }
        let joins =
            (is_uncovered && !self.is_plain()) || self.dominator(points, costs, None).is_none();
        match self {
            Self::List(slots) if joins => {
                evicted.extend(slots.extract_if(.., |s| weakly_dominates(costs, points.get(*s))));
                slots.push(slot);
            }
            Self::Tree(tree) if joins => tree.insert(points, slot, evicted),
            _ => {}
        }
        joins
    }

    /// Starts again from points that are mutually incomparable.
    pub(super) fn rebuild(&mut self, points: &Points<C>, slots: &[Slot]) {
        if let Self::Tree(tree) = self {
            return tree.rebuild(points, slots);
        }
        self.clear();
        for &slot in slots {
            self.insert(points, slot, true, &mut Vec::new());
        }
    }
}
