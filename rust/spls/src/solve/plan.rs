//! Shares a round's effort out among tasks, by the problem's size and the state alone.

use super::enumerate::arrangements;
use super::knob;
use super::state::State;
use super::task::{Job, Task};
use crate::{Cost, Problem, Swap};

/// Up to so many arrangements are enumerated at once. Up to the second number they are
/// enumerated after a short search, which leaves a good front if the time runs out.
const ENUMERATED_IF_FAST: (u64, u64) = (40_320, 3_628_800);
const ENUMERATED_IF_SLOW: (u64, u64) = (720, 40_320);
const ARRANGEMENTS_PER_TASK: u64 = 4096;

pub(super) const MOST_TASKS: usize = 64;
const LEAST_TASKS: usize = 8;

pub(super) struct Planner {
    size: usize,
    objectives: usize,
    pub(super) tasks: usize,
    fast: bool,
    /// How many arrangements there are, and the effort at which to begin on them.
    enumeration: Option<(u64, u64)>,
}

impl Planner {
    /// `fast` says whether the problem evaluates whole neighbourhoods.
    pub(super) fn new(problem: &impl Problem, fast: bool) -> Self {
        let size = problem.size();
        let (at_once, at_all) = if fast { ENUMERATED_IF_FAST } else { ENUMERATED_IF_SLOW };
        let count = arrangements(size, problem.occupied()).filter(|&count| count <= at_all);
        let enumeration = count.map(|count| (count, if count <= at_once { 0 } else { count / 4 }));
        // Where one descent is slow, a round of many would end too late to guide the next.
        let descent = (Swap::count(size) as u64 * size as u64).max(1);
        let affordable = if fast { ((1 << 30) / descent) as usize } else { 0 };
        let tasks = affordable.clamp(LEAST_TASKS, MOST_TASKS);
        Self { size, objectives: problem.objectives(), tasks, fast, enumeration }
    }

    pub(super) fn is_exhausted<C: Cost>(&self, state: &State<C>) -> bool {
        self.enumeration.is_some_and(|(count, _)| state.enumerated >= count)
    }

    pub(super) fn round<C: Cost>(&self, state: &State<C>) -> Vec<Task> {
        match self.enumeration {
            Some((count, from)) if state.effort.swaps >= from => {
                let firsts = (state.enumerated..count).step_by(ARRANGEMENTS_PER_TASK as usize);
                let task = |first| Task {
                    job: Job::Enumerate { first },
                    swaps: ARRANGEMENTS_PER_TASK.min(count - first),
                };
                firsts.take(MOST_TASKS).map(task).collect()
            }
            _ => self.search_round(state),
        }
    }

    fn search_round<C: Cost>(&self, state: &State<C>) -> Vec<Task> {
        let neighbours = Swap::count(self.size) as u64;
        let size = self.size as u64;
        let longest = (size as f64 * knob("LONG", 16.0)) as u64;
        let steps = if self.fast {
            (size * (state.rounds + 1).min(1000)).min(longest)
        } else {
            size / 4 + 1
        };
        let swaps = (steps * neighbours).min(1 << 30);
        let fill_swaps = swaps / knob("FILLDIV", 4.0) as u64 + 1;

        let mut open: Vec<usize> =
            (state.archive.len() - state.archive.unvisited()..state.archive.len()).collect();
        if state.rounds == 0 && open.len() == 1 && state.initial == 0 {
            open.clear();
        }
        let per_task = (fill_swaps / neighbours / 2).max(1) as usize;
        let least_fills = if state.rounds == 0 {
            0
        } else {
            (self.tasks as f64 * knob("FILL", 0.03)).ceil() as usize
        };
        let fills = open.len().div_ceil(per_task).clamp(
            least_fills,
            ((self.tasks as f64 * knob("FILLMAX", 0.5)) as usize).max(least_fills),
        );
        let mut random = crate::Random::stream(state.seed, !state.rounds);
        let count = open.len().min(fills * per_task);
        random.choose(&mut open, count);
        open.truncate(count);
        open.sort_by(|&a, &b| {
            let first = |place| state.archive.member(place).costs[0];
            first(a).compare(&first(b))
        });
        let mut tasks: Vec<Task> = (0..fills)
            .map(|t| {
                let parents = open[open.len() * t / fills..open.len() * (t + 1) / fills].to_vec();
                Task { job: Job::Fill { parents }, swaps: fill_swaps }
            })
            .collect();
        let niches = (knob("POOL", 32.0) as usize).min(self.tasks);
        let breeds = if state.rounds == 0 {
            niches
        } else {
            ((self.tasks - fills) as f64 * knob("BREED", 0.5)) as usize
        }
        .min(self.tasks - fills);
        let first = random.below(niches);
        let _ = self.objectives;
        tasks.extend((0..breeds).map(|t| Task {
            job: Job::Breed {
                niche: if state.niches.len() < niches {
                    state.niches.len() + t
                } else {
                    (first + t) % state.niches.len()
                },
            },
            swaps,
        }));
        tasks.resize_with(self.tasks, || Task { job: Job::Refine, swaps });
        tasks
    }
}

/// Cuts a round down to the swaps that are left, and says whether it stayed whole.
pub(super) fn fit_budget(tasks: &mut Vec<Task>, mut left: u64) -> bool {
    let whole = tasks.iter().map(|task| task.swaps).sum::<u64>() <= left;
    tasks.retain_mut(|task| {
        task.swaps = task.swaps.min(left);
        left -= task.swaps;
        task.swaps > 0
    });
    whole
}
