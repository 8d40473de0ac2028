//! Operations on all neighbours at once. They are no promise outside the crate.

use super::{Attribute, BATCH, GoOn, MoveOrder, SearchParams};
use crate::pareto::DominanceView;
use crate::{Cost, Random};

/// The most moves that `BatchNeighbourhood::screen` takes.
pub(crate) const SCREENED: usize = 16;

/// Looks at every neighbour of a lawful centre at once, and gives only lawful ones. None can fail.
#[doc(hidden)]
pub trait BatchNeighbourhood<C: Cost, Move> {
    /// Whether `screen` and `shortlist` may be used at this centre.
    fn can_filter(&mut self) -> bool;

    /// Says that what the known solutions have covered so far may be covered no longer.
    fn forget_known(&mut self);

    /// How many single neighbours cost as much as one shortlist.
    fn break_even(&self) -> usize;

    /// The moves from rank `first` on. Those past the end of the order mean nothing.
    fn moves_from(&self, order: &MoveOrder, first: usize) -> [Move; BATCH];

    /// Sets `ranks` to where the moves of some `Neighbours` come in the order.
    fn rank(&self, order: &MoveOrder, moves: &[(Move, u32)], ranks: &mut Vec<u32>);

    /// A uniformly random move.
    fn random_move(&self, random: &mut Random) -> Move;

    /// Takes up to `SCREENED` moves, and returns the place of the first whose neighbour no known
    /// solution covers, which it adds to `found`. The known solutions stay the same for as long
    /// as the centre does, and cover it.
    fn screen(
        &mut self,
        moves: &[Move],
        known: &DominanceView<'_, C>,
        found: &mut Neighbours<C, Move>,
    ) -> Option<usize>;

    /// The same for the next such place, after `screen` has returned one.
    fn screen_on(
        &mut self,
        known: &DominanceView<'_, C>,
        found: &mut Neighbours<C, Move>,
    ) -> Option<usize>;

    /// Adds to `found`, in any order, all the neighbours that no known solution covers. With
    /// `undominated`, it may leave out those that another neighbour dominates.
    fn shortlist(
        &mut self,
        known: &DominanceView<'_, C>,
        undominated: bool,
        found: &mut Neighbours<C, Move>,
        go_on: GoOn<'_>,
    );

    /// Sets the non-negative weights for `best_move`.
    fn set_weights(&mut self, weights: &[f64]);

    /// The move with the least change in the weighted sum of costs, and that change in a unit
    /// that lasts until the next `set_weights`. Both may be approximate, but never vary by CPU.
    ///
    /// `allowed` is asked with the attributes that a move adds and its change. No cost may pass
    /// `ceiling`. The neighbour's exact costs go to `costs`.
    fn best_move(
        &mut self,
        allowed: &dyn Fn([Attribute; 2], f64) -> bool,
        ceiling: Option<&[f64]>,
        costs: &mut [C],
        go_on: GoOn<'_>,
    ) -> Option<(Move, f64)>;

    /// How this problem is best searched.
    fn search_params(&self, go_on: GoOn<'_>) -> SearchParams;
}

/// Some neighbours, with their exact costs.
#[doc(hidden)]
pub struct Neighbours<C, Move> {
    /// Each with where its costs start.
    pub(crate) moves: Vec<(Move, u32)>,
    pub(crate) costs: Vec<C>,
}

impl<C: Cost, Move> Neighbours<C, Move> {
    pub(crate) fn new() -> Self {
        Self { moves: Vec::new(), costs: Vec::new() }
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, step: Move, costs: &[C]) {
        self.moves.push((step, self.costs.len() as u32));
        // A loop, because a call to copy so few costs more.
        costs.iter().for_each(|&cost| self.costs.push(cost));
    }
}
