//! What planning needs to know of the problem.

use crate::assignment::Work;
use crate::model::{Model, Moves, Pace, SearchParams};
use crate::search::Evaluator;

/// The tabu searches in a full round.
pub(super) const MOST_TABU_SEARCHES: usize = 64;
pub(super) const LEAST_TABU_SEARCHES: usize = 8;
/// This keeps rounds, and so the gaps between checkpoints, short in the largest problems.
pub(super) const MOST_SWAPS_PER_TASK: u64 = 1 << 30;
/// A sparse problem without the vector path has too many swaps to go through past this size.
const LARGEST_PLAIN_SIZE: usize = 64;
/// With more locations than this for each facility, it matters most which part of the site is used.
const ROOMY: usize = 4;
/// About the work of one candidate move.
const WORK_OF_CANDIDATE: f64 = 64.0;

pub(super) struct Shape {
    pub(super) size: usize,
    pub(super) occupied: usize,
    /// In a neighbourhood, but at least one.
    pub(super) moves: usize,
    /// Whether the problem evaluates whole neighbourhoods at once.
    pub(super) batched: bool,
    /// Whether few swaps are worth trying: flows are sparse, and the site is full and has a geometry.
    pub(super) is_local: bool,
    /// Whether only the methods for sparse flows can search it.
    pub(super) is_large: bool,
    /// Whether nothing is known of it but its costs and its moves, of which it has some.
    pub(super) is_opaque: bool,
    /// That of the problem's own search, which takes the place of tabu search.
    pub(super) pace: Option<Pace>,
    /// How many solutions there are, if that is not the number of arrangements.
    pub(super) distinct_solutions: Option<u64>,
    /// In a full round. There are up to as many subproblems.
    pub(super) tabu_searches: usize,
    /// Work of other kinds is charged the swaps that a tabu search would try in the time. Without
    /// the vector path, a swap is about one candidate move.
    swaps_per_work: f64,
}

impl Shape {
    pub(super) fn of<M: Model>(evaluator: &mut Evaluator<'_, M>) -> Self {
        let (size, occupied) = (evaluator.model.size(), evaluator.model.occupied());
        let (moves, batched) = (evaluator.count().max(1), evaluator.moves.batch().is_some());
        let costs = evaluator.model.assignment().and_then(|own| own.partner_costs());
        let is_sparse = costs.is_some_and(|costs| costs.is_sparse);
        let is_large = is_sparse && !batched && size > LARGEST_PLAIN_SIZE;
        let mut sites = costs.iter().flat_map(|costs| &costs.graphs).flat_map(|graph| &graph.site);
        let is_local = size <= ROOMY * occupied && sites.any(|site| site.has_geometry);
        // Where one descent is slow, a round of many would end too late to guide the next.
        let descent = (moves as u64 * size as u64).max(1);
        let affordable = if batched { (MOST_SWAPS_PER_TASK / descent) as usize } else { 0 };
        let tabu_searches = affordable.clamp(LEAST_TABU_SEARCHES, MOST_TABU_SEARCHES);
        // The work of a tabu step, which slows down as its table leaves the caches.
        let cells = (size * (occupied + 8)) as f64;
        let step = 250.0 + 10.0 * size as f64 + cells * (0.12 + cells / 1e6).min(0.6);
        let own = evaluator.model.own_search();
        let pace = own.map(|own| own.pace());
        let work_per_move = pace.map_or(WORK_OF_CANDIDATE, |pace| pace.work_per_move);
        let swaps_per_work = if batched { moves as f64 / step } else { 1.0 / work_per_move };
        let distinct_solutions = own.and_then(|own| own.distinct_solutions());
        let is_opaque =
            own.is_none() && evaluator.model.assignment().is_none() && evaluator.count() > 0;
        Self {
            size,
            occupied,
            moves,
            batched,
            is_local,
            is_large,
            is_opaque,
            pace,
            distinct_solutions,
            tabu_searches,
            swaps_per_work,
        }
    }

    /// The settings, unless the problem's neighbourhood knows better.
    pub(super) fn typical_params(&self) -> SearchParams {
        let typical = SearchParams::typical(self.occupied);
        let restart_share = self.pace.map_or(typical.restart_share, |pace| pace.restart_share);
        SearchParams { restart_share, ..typical }
    }

    pub(super) fn swaps_for(&self, work: Work) -> u64 {
        (work as f64 * self.swaps_per_work) as u64 + 1
    }

    pub(super) fn work_for(&self, swaps: u64) -> Work {
        (swaps as f64 / self.swaps_per_work) as Work
    }

    /// A factor for the prior of a method that, past some size, does ever better than tabu search.
    pub(super) fn advantage_past(&self, size: usize) -> f64 {
        (self.size * self.size) as f64 / (size * size) as f64
    }
}
