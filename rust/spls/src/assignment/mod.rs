//! What the searches can use of an assignment problem besides its costs: rules, the moves that
//! keep them, and the parts that can be solved exactly.
//!
//! Everything here is about the permutation that is searched. Its leading positions are the
//! *facilities*, its entries the *locations*, and its other positions hold the empty locations.

mod annealing;
mod backtracking;
mod bits;
mod branch_and_bound;
mod chain;
mod cooling;
mod dense;
mod linear;
mod matching;
mod own_costs;
mod partners;
mod relation;
mod repair;
mod rules;
mod sparse;
#[cfg(test)]
mod tests;

pub(crate) use annealing::Annealing;
pub(crate) use backtracking::SearchTree;
pub(crate) use bits::{BitMatrix, count, intersect, ones};
pub(crate) use branch_and_bound::cheapest_lawful;
use chain::Chain;
pub(crate) use cooling::{Cooling, DRAWS};
pub(crate) use dense::{Arrangement, DenseCosts, DensePart, Relaxation};
pub(crate) use matching::random_matching;
pub(crate) use own_costs::{OwnCost, OwnCosts};
pub(crate) use partners::{FlowGraph, PartnerCosts};
pub(crate) use relation::Relation;
pub(crate) use rules::{Link, Rules};
pub(crate) use sparse::{SiteIndex, WeightedFlows};

use crate::{Permutation, Random};

/// Is called with the work done, counted in evaluations of a neighbour, and returns false to stop.
pub(crate) type GoOn<'a> = &'a mut dyn FnMut(usize) -> bool;

/// Work, counted in about the nanoseconds that it takes on one ordinary core. It comes from
/// formulas and never from a clock, so that runs are repeatable.
pub(crate) type Work = u64;

/// Only this crate provides it, and its methods are no promise.
#[doc(hidden)]
pub trait Assignment: Sync {
    /// The rules, if any layout could break one.
    fn rules(&self) -> Option<&Rules>;

    /// Today's layout, from which every search starts. It may be unlawful.
    fn current(&self) -> Option<&Permutation>;

    /// Sends facilities of a lawful solution back to today's locations, by swaps that keep its
    /// costs and the rules. It does nothing if that would be slow for a front of so many members.
    fn undo_needless_moves(&self, solution: &mut Permutation, members: usize);

    /// A random solution that pays none of the huge linear penalties, if there are any.
    fn penalty_free(&self, random: &mut Random) -> Option<Permutation>;

    /// Whether an objective is a sum of what each facility costs at its own location.
    fn is_linear(&self, objective: usize) -> bool;

    /// Such an objective's cost for a facility at each location, in some exact unit.
    fn linear_costs(&self, objective: usize, facility: usize) -> Vec<i128>;

    /// The costs by partner, if flows are sparse or the problem has rules.
    fn partner_costs(&self) -> Option<&PartnerCosts>;

    /// A weighted sum of the objectives in full, if the problem has the vector path.
    fn dense_costs(&self, weights: &[f64]) -> Option<DenseCosts>;

    /// How many of the flows and distances of such a sum are not zero.
    fn dense_entries(&self) -> Option<usize>;
}
