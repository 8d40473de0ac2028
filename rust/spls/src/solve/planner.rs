//! Shares a round's effort out among the methods, by the problem and the state alone.

use super::methods::{self, Method};
use super::round::Task;
use super::state::State;
use crate::model::{Model, Moves, SearchParams};
use crate::search::Evaluator;
use crate::{Cost, Error, Random, Result};

/// The tabu searches in a round.
const MOST_TABU_SEARCHES: usize = 64;
const LEAST_TABU_SEARCHES: usize = 8;
/// A front is wide with this many members for each position.
const WIDE: f64 = 4.0;
/// This keeps rounds, and so the gaps between checkpoints, short in the largest problems.
pub(super) const MOST_SWAPS_PER_TASK: u64 = 1 << 30;

/// What can be switched off besides the methods: weights that aim at members, and settings
/// that suit the problem.
const AIMED_WEIGHTS: &str = "aimed_weights";
const TUNING: &str = "tuning";

/// What planning needs to know of the problem.
pub(super) struct Shape {
    pub(super) size: usize,
    pub(super) occupied: usize,
    /// In a neighbourhood, but at least one.
    pub(super) moves: usize,
    /// Whether the problem evaluates whole neighbourhoods at once.
    pub(super) batched: bool,
    /// In each round. There are as many subproblems.
    pub(super) tabu_searches: usize,
}

impl Shape {
    pub(super) fn of<M: Model>(evaluator: &mut Evaluator<'_, M>) -> Self {
        let (size, occupied) = (evaluator.model.size(), evaluator.model.occupied());
        let (moves, batched) = (evaluator.count().max(1), evaluator.moves.batch().is_some());
        // Where one descent is slow, a round of many would end too late to guide the next.
        let descent = (moves as u64 * size as u64).max(1);
        let affordable = if batched { (MOST_SWAPS_PER_TASK / descent) as usize } else { 0 };
        let tabu_searches = affordable.clamp(LEAST_TABU_SEARCHES, MOST_TABU_SEARCHES);
        Self { size, occupied, moves, batched, tabu_searches }
    }
}

/// A round that is being planned, as the methods see it.
pub(super) struct Plan<'a, C: Cost> {
    pub(super) shape: &'a Shape,
    pub(super) state: &'a State<C>,
    pub(super) random: Random,
    params: &'a mut dyn FnMut() -> SearchParams,
    /// The tabu searches that no method has taken yet, and that the methods have reserved.
    left: usize,
    reserved: usize,
    is_taken_whole: bool,
}

impl<C: Cost> Plan<'_, C> {
    /// The first call samples the problem, which one that is enumerated at once never needs.
    pub(super) fn params(&mut self) -> SearchParams {
        (self.params)()
    }

    /// The front's size, as a multiple of that from which it counts as wide.
    pub(super) fn relative_front_size(&self) -> f64 {
        self.state.archive.len() as f64 / (WIDE * self.shape.size as f64)
    }

    /// Early searches are short, so that a short run still covers the whole trade-off.
    pub(super) fn swaps_per_tabu_search(&mut self) -> u64 {
        let length = match self.shape.batched {
            true => self.params().tabu_steps.min(self.state.rounds as f64 + 1.0),
            false => 0.25,
        };
        let steps = (self.shape.size as f64 * length) as u64 + 1;
        (steps * self.shape.moves as u64).min(MOST_SWAPS_PER_TASK)
    }

    pub(super) fn unreserved_tabu_searches(&self) -> usize {
        self.shape.tabu_searches.saturating_sub(self.reserved)
    }

    /// Tasks for so many of the round's tabu searches, or for those that are left.
    pub(super) fn take_tabu_searches(&mut self, count: usize) -> Vec<Task> {
        let (count, swaps) = (count.min(self.left), self.swaps_per_tabu_search());
        self.left -= count;
        (0..count).map(|_| Task { swaps, items: Vec::new() }).collect()
    }

    /// Leaves nothing of this round to later methods.
    pub(super) fn take_whole_round(&mut self) {
        self.is_taken_whole = true;
    }
}

pub(super) struct Planner<'m, M: Model> {
    pub(super) shape: Shape,
    pub(super) aims_weights: bool,
    pub(super) is_tuned: bool,
    methods: Vec<Box<dyn Method<M> + 'm>>,
}

impl<'m, M: Model> Planner<'m, M> {
    pub(super) fn new(model: &'m M, shape: Shape, switched_off: &[String]) -> Result<Self> {
        let mut methods = methods::all(model);
        let names: Vec<_> =
            methods.iter().map(|m| m.name()).chain([AIMED_WEIGHTS, TUNING]).collect();
        if let Some(unknown) = switched_off.iter().find(|part| !names.contains(&part.as_str())) {
            let reason = format!("must be one of {}, not '{unknown}'", names.join(", "));
            return Err(Error::argument("without", reason));
        }
        let is_on = |name: &str| switched_off.iter().all(|part| part != name);
        methods.retain(|method| is_on(method.name()));
        Ok(Self { shape, aims_weights: is_on(AIMED_WEIGHTS), is_tuned: is_on(TUNING), methods })
    }

    pub(super) fn is_proven(&self, state: &State<M::Cost>) -> bool {
        self.methods.iter().any(|method| method.has_proved(&self.shape, state))
    }

    /// The next round's tasks, each with its method.
    pub(super) fn tasks(
        &self,
        state: &State<M::Cost>,
        params: &mut dyn FnMut() -> SearchParams,
    ) -> Vec<(&dyn Method<M>, Task)> {
        let mut plan = Plan {
            shape: &self.shape,
            state,
            random: Random::stream(state.seed, !state.rounds),
            params,
            left: self.shape.tabu_searches,
            reserved: 0,
            is_taken_whole: false,
        };
        let mut tasks = Vec::new();
        for (turn, method) in self.methods.iter().enumerate() {
            tasks.extend(method.plan(&mut plan).into_iter().map(|task| (&**method, task)));
            if plan.is_taken_whole {
                break;
            }
            // Only now, because a round that the first method takes whole needs no parameters.
            if turn == 0 {
                plan.reserved = self.methods.iter().map(|method| method.reserve(&mut plan)).sum();
            }
        }
        tasks
    }
}

/// Cuts a round down to the swaps that are left, and says whether it stayed whole.
pub(super) fn fit_budget<T>(tasks: &mut Vec<(T, Task)>, mut left: u64) -> bool {
    let whole = tasks.iter().map(|(_, task)| task.swaps).sum::<u64>() <= left;
    tasks.retain_mut(|(_, task)| {
        task.swaps = task.swaps.min(left);
        left -= task.swaps;
        task.swaps > 0
    });
    whole
}
