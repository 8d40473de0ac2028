//! Shares a round's effort out among tasks, by the problem and the state alone.

use super::enumerate::arrangements;
use super::state::State;
use super::style::{Style, TYPICAL, evenness};
use super::task::{Job, Task};
use crate::{Cost, Problem, Random, Swap};

/// Up to so many arrangements are enumerated at once. Up to the second number they are
/// enumerated after a short search, which leaves a good front if the time runs out.
const ENUMERATED_IF_FAST: (u64, u64) = (40_320, 3_628_800);
const ENUMERATED_IF_SLOW: (u64, u64) = (720, 40_320);
const ARRANGEMENTS_PER_TASK: u64 = 4096;

/// The tabu searches in a round, and the niches.
const MOST_WALKS: usize = 64;
const LEAST_WALKS: usize = 8;
/// A front is wide with this many members for each facility.
const WIDE: f64 = 4.0;
/// This keeps rounds, and so the gaps between checkpoints, short in the largest problems.
const MOST_SWAPS_PER_TASK: u64 = 1 << 30;

pub(super) struct Planner {
    size: usize,
    /// Whether the problem evaluates whole neighbourhoods at once.
    fast: bool,
    pub(super) style: Style,
    pub(super) walks: usize,
    /// How many arrangements there are, and the effort at which to begin on them.
    enumeration: Option<(u64, u64)>,
}

impl Planner {
    pub(super) fn new(problem: &impl Problem, fast: bool) -> Self {
        let size = problem.size();
        let (at_once, at_all) = if fast { ENUMERATED_IF_FAST } else { ENUMERATED_IF_SLOW };
        let count = arrangements(size, problem.occupied()).filter(|&count| count <= at_all);
        let enumeration = count.map(|count| (count, if count <= at_once { 0 } else { count / 4 }));
        // Where one descent is slow, a round of many would end too late to guide the next.
        let descent = (Swap::count(size) as u64 * size as u64).max(1);
        let affordable = if fast { (MOST_SWAPS_PER_TASK / descent) as usize } else { 0 };
        let style = Style::new(problem.occupied(), if fast { evenness(problem) } else { TYPICAL });
        Self { size, fast, style, walks: affordable.clamp(LEAST_WALKS, MOST_WALKS), enumeration }
    }

    pub(super) fn is_exhausted<C: Cost>(&self, state: &State<C>) -> bool {
        self.enumeration.is_some_and(|(count, _)| state.enumerated >= count)
    }

    pub(super) fn round<C: Cost>(&self, state: &State<C>) -> Vec<Task> {
        if let Some((count, from)) = self.enumeration
            && state.effort.swaps >= from
        {
            let firsts = (state.enumerated..count).step_by(ARRANGEMENTS_PER_TASK as usize);
            let task = |first| Task {
                job: Job::Enumerate { first },
                swaps: ARRANGEMENTS_PER_TASK.min(count - first),
            };
            return firsts.take(MOST_WALKS).map(task).collect();
        }
        let random = &mut Random::stream(state.seed, !state.rounds);
        let swaps = self.swaps_per_walk(state.rounds);
        // The tasks whose length varies most go first, so that the threads finish together.
        let mut tasks = self.fills(state, swaps, random);
        tasks.extend(self.tabu_jobs(state, random).map(|job| Task { job, swaps }));
        tasks
    }

    /// Early walks are short, so that a short run still covers the whole trade-off.
    fn swaps_per_walk(&self, rounds: u64) -> u64 {
        let length = if self.fast { self.style.walk.min(rounds as f64 + 1.0) } else { 0.25 };
        let steps = (self.size as f64 * length) as u64 + 1;
        (steps * Swap::count(self.size) as u64).min(MOST_SWAPS_PER_TASK)
    }

    /// Enough to explore the unvisited members, up to a limit, and the style's share of restarts.
    fn fills<C: Cost>(&self, state: &State<C>, walk: u64, random: &mut Random) -> Vec<Task> {
        let (archive, neighbours) = (&state.archive, Swap::count(self.size) as u64);
        if state.rounds == 0 && state.initial == 0 {
            return Vec::new();
        }
        let restart = 2 * self.size as u64 * neighbours;
        let swaps = if self.fast { (walk / 4).max(restart).min(MOST_SWAPS_PER_TASK) } else { walk };
        let width = self.width(state).min(4.0);
        let restarts = self.style.restarting * width * (self.walks as u64 * walk) as f64;
        let for_restarts = (restarts / swaps as f64 + random.fraction()) as usize;
        let parents_each = (swaps / neighbours / 2).max(1) as usize;
        let for_parents = archive.unvisited().div_ceil(parents_each).min(self.walks / 2);
        // With many objectives, one neighbourhood can yield nearly all its neighbours.
        let most = if archive.objectives() > 3 { 2 + (1 << 16) / neighbours } else { u64::MAX };
        let count = (for_restarts.max(for_parents) as u64).min(most) as usize;

        let mut open: Vec<usize> = (archive.len() - archive.unvisited()..archive.len()).collect();
        let chosen = open.len().min(count * parents_each);
        random.choose(&mut open, chosen);
        open.truncate(chosen);
        // Neighbours on the front are near one another, and rule out the same solutions.
        open.sort_by(|&a, &b| archive.member(a).costs[0].compare(&archive.member(b).costs[0]));
        let parents =
            |task: usize| open[chosen * task / count..chosen * (task + 1) / count].to_vec();
        (0..count).map(|task| Task { job: Job::Fill { parents: parents(task) }, swaps }).collect()
    }

    fn tabu_jobs<C: Cost>(
        &self,
        state: &State<C>,
        random: &mut Random,
    ) -> impl Iterator<Item = Job> {
        let (walks, settled) = (self.walks, state.niches.len());
        let polishes = (walks as f64 * self.style.polishing * self.width(state).min(1.0)) as usize;
        let (first, breeds) = match walks.saturating_sub(settled) {
            0 => (random.below(walks), ((walks - polishes) as f64 * self.style.breeding) as usize),
            missing => (settled, missing),
        };
        (0..walks).map(move |turn| match turn {
            _ if turn < breeds => Job::Breed { niche: (first + turn) % walks },
            _ if turn < breeds + polishes => Job::Polish,
            _ => Job::Refine,
        })
    }

    /// The front's size, where 1 is wide.
    fn width<C: Cost>(&self, state: &State<C>) -> f64 {
        state.archive.len() as f64 / (WIDE * self.size as f64)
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
