//! A round that is being planned, as the methods see it.

use super::round::Task;
use super::shape::{LEAST_TABU_SEARCHES, MOST_SWAPS_PER_TASK, MOST_TABU_SEARCHES, Shape};
use super::shares::{Bid, Grant};
use super::state::State;
use crate::assignment::Work;
use crate::model::{Pace, SearchParams};
use crate::{Cost, Random};

/// A front is wide with this many members for each position.
const WIDE: f64 = 4.0;
/// The most steps of a tabu search for each position. A wide front needs more searches, and gets
/// shorter ones.
const NARROW_STEPS: f64 = 100.0;
/// The work of the first round, and the most of any.
const WORK_PER_ROUND: (Work, Work) = (200_000, 4_000_000_000);
/// A tabu search, and a round, are at most these shares of the effort so far.
const TABU_GROWTH: f64 = 1.0 / 16.0;
const ROUND_GROWTH: f64 = 1.0 / 3.0;
/// The same for a round, where each evaluation may be dear, and has to build on the last.
const OPAQUE_GROWTH: f64 = 0.07;
/// The same for a problem's own search. With one objective a few long ones do best, and with more,
/// many under different weights.
const OWN_GROWTH: (f64, f64) = (0.35, 0.012);

pub(super) struct Plan<'a, C: Cost> {
    pub(super) shape: &'a Shape,
    pub(super) state: &'a State<C>,
    pub(super) random: Random,
    params: &'a mut dyn FnMut() -> SearchParams,
    /// What the method that is planning has won by its bid.
    pub(super) granted: Grant,
    /// The subproblems that have been handed out, and where in the population that began.
    bred: usize,
    first_bred: usize,
    pub(super) is_taken_whole: bool,
}

impl<'a, C: Cost> Plan<'a, C> {
    pub(super) fn new(
        shape: &'a Shape,
        state: &'a State<C>,
        params: &'a mut dyn FnMut() -> SearchParams,
    ) -> Self {
        let mut random = Random::stream(state.seed, !state.rounds);
        let first_bred = random.below(MOST_TABU_SEARCHES);
        Self {
            shape,
            state,
            random,
            params,
            granted: (0, 0),
            bred: 0,
            first_bred,
            is_taken_whole: false,
        }
    }

    /// The first call samples the problem, which one that is enumerated at once never needs.
    pub(super) fn params(&mut self) -> SearchParams {
        (self.params)()
    }

    /// The front's size, as a multiple of that from which it counts as wide.
    pub(super) fn relative_front_size(&self) -> f64 {
        self.state.archive.len() as f64 / (WIDE * self.shape.size as f64)
    }

    /// For tasks that grow from the least work to the most.
    pub(super) fn bid(&self, prior: f64, (least, most): (Work, Work), growth: f64) -> Bid {
        let swaps = (self.shape.swaps_for(least), self.shape.swaps_for(most));
        Bid { prior, swaps, growth, opening: 0 }
    }

    /// For tabu searches, unless the problem is too large for them, or has a search of its own.
    pub(super) fn bid_for_tabu(&mut self, prior: f64) -> Option<Bid> {
        let swaps = self.swaps_per_tabu_search();
        (!self.shape.is_large && self.shape.pace.is_none()).then_some(Bid {
            prior,
            swaps: (swaps, swaps),
            growth: 0.0,
            opening: 0,
        })
    }

    /// One opening task for each end of the front, and one for its middle.
    pub(super) fn opening_tasks(&self) -> usize {
        Some(self.state.archive.objectives()).filter(|&count| count > 1).unwrap_or(0) + 1
    }

    /// Early searches are short, so that a short run still covers the whole trade-off.
    pub(super) fn swaps_per_tabu_search(&mut self) -> u64 {
        if let Some(Pace { work: (least, most), .. }) = self.shape.pace {
            let [least, most] = [least, most].map(|work| self.shape.swaps_for(work));
            let is_single = self.state.archive.objectives() == 1;
            let growth = if is_single { OWN_GROWTH.0 } else { OWN_GROWTH.1 };
            return ((growth * self.state.effort.swaps as f64) as u64).min(most).max(least);
        }
        let descent = (self.shape.size * self.shape.moves) as f64;
        let so_far = 1.0 + TABU_GROWTH * self.state.effort.swaps as f64 / descent;
        let for_width =
            (NARROW_STEPS / (1.0 + 2.0 * self.relative_front_size())).max(NARROW_STEPS / 4.0);
        let length = if self.shape.batched {
            self.params().tabu_steps.min(so_far).min(for_width)
        } else {
            0.25
        };
        let steps = (self.shape.size as f64 * length) as u64 + 1;
        (steps * self.shape.moves as u64).min(MOST_SWAPS_PER_TASK)
    }

    /// What the bidders share. Early rounds are short, so that each soon builds on the last.
    pub(super) fn swaps_per_round(&mut self) -> u64 {
        let full = self.shape.tabu_searches as u64 * self.swaps_per_tabu_search();
        if self.shape.is_opaque {
            return ((OPAQUE_GROWTH * self.state.effort.swaps as f64) as u64).clamp(1, full);
        }
        if !self.shape.batched && !self.shape.is_large {
            return full;
        }
        let [least, most] = <[_; 2]>::from(WORK_PER_ROUND).map(|work| self.shape.swaps_for(work));
        let done = self.state.effort.swaps;
        let full = if self.shape.is_large { most } else { full.max(done / 32) };
        ((ROUND_GROWTH * done as f64) as u64).max(least).min(full).min(most)
    }

    /// The tasks that the method's bid has won, each with its turn as its one item.
    pub(super) fn granted_tasks(&self) -> Vec<Task> {
        let (count, swaps) = self.granted;
        (0..count).map(|turn| Task { swaps, items: vec![turn] }).collect()
    }

    /// The same, each with a subproblem as its one item: first those that are yet to be made, and
    /// then consecutive ones. The population grows with the effort, since a large one is slow to
    /// pay off.
    pub(super) fn tasks_for_subproblems(&mut self) -> Vec<Task> {
        let searches = self.state.effort.swaps as f64 / self.swaps_per_tabu_search() as f64;
        let factor = self.params().population;
        let (wanted, made) = ((factor * searches.sqrt()) as usize, self.state.subproblems.len());
        let all = wanted.clamp(LEAST_TABU_SEARCHES, self.shape.tabu_searches).max(made);
        let mut tasks = self.granted_tasks();
        for task in &mut tasks {
            let is_new = made + self.bred < all;
            task.items[0] =
                if is_new { made + self.bred } else { (self.first_bred + self.bred) % all };
            self.bred += 1;
        }
        tasks
    }

    /// Leaves nothing of this round to later methods.
    pub(super) fn take_whole_round(&mut self) {
        self.is_taken_whole = true;
    }
}
