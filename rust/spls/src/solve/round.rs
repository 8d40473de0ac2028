//! A round, its tasks, and what comes back from them.

use super::planner::Tasks;
use super::shape::Shape;
use super::state::State;
use super::weight_sampler::WeightSampler;
use crate::model::{Model, SearchParams};
use crate::search::{Budget, Effort};
use crate::{Archive, Cost};

/// What the tasks of a round share.
pub(super) struct Round<'a, M: Model> {
    pub(super) shape: &'a Shape,
    pub(super) state: &'a State<M::Cost>,
    pub(super) tasks: Tasks<'a, M>,
    /// With this many finds PLS ends, and tabu search offers only its best solutions. Otherwise,
    /// with many objectives, a round would find far more than is worth merging.
    pub(super) most_finds: usize,
    /// The time that each find will take to merge and hand over, if the run stops in this round.
    pub(super) seconds_per_find: f64,
    pub(super) params: SearchParams,
    pub(super) weights: WeightSampler<'a, M::Cost>,
}

impl<M: Model> Round<'_, M> {
    pub(super) fn stop_if_full(&self, budget: &mut Budget<'_, '_>, finds: usize) {
        if finds >= self.most_finds {
            budget.exhaust();
        }
    }
}

pub(super) struct Task {
    /// It may overshoot these by one neighbourhood. It leaves some unspent only at `most_finds`, or
    /// if nothing is left to do.
    pub(super) swaps: u64,
    /// What it is to work on, in whatever numbers its method chooses.
    pub(super) items: Vec<usize>,
}

type Update<C> = Box<dyn FnOnce(&mut State<C>) + Send>;

pub(super) struct Report<C: Cost> {
    /// Solutions that the archive did not cover.
    pub(super) found: Archive<C>,
    pub(super) effort: Effort,
    /// Whose task it was, and how far its best lies below the front's for its weights.
    pub(super) account: &'static str,
    pub(super) gain: f64,
    /// The places of the archive's members whose neighbourhoods were explored.
    pub(super) explored: Vec<usize>,
    pub(super) update: Option<Update<C>>,
}

impl<C: Cost> Report<C> {
    pub(super) fn new(account: &'static str, found: Archive<C>) -> Self {
        Self {
            found,
            effort: Effort::default(),
            account,
            gain: 0.0,
            explored: Vec::new(),
            update: None,
        }
    }

    /// Asks for a change to the state, which is made only if the whole round is played to its end.
    pub(super) fn then(&mut self, update: impl FnOnce(&mut State<C>) + Send + 'static) {
        self.update = Some(Box::new(update));
    }
}
