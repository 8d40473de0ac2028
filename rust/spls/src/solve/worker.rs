//! Carries out one task after another.

use super::enumerate::enumerate;
use super::niche::{Niche, cross};
use super::tabu::{Finds, Memory, Walk, is_under};
use super::task::{Job, Report, Round};
use super::weights::weighted_gap;
use crate::pareto::Backdrop;
use crate::problem::costs_of;
use crate::search::{Breeder, Clock, LocalSearch, Meter};
use crate::{Archive, Improvement, Member, Permutation, Problem, Random, Swap};

pub(super) struct Worker<'p, P: Problem> {
    problem: &'p P,
    search: LocalSearch<'p, P>,
    memory: Memory,
    own: Archive<P::Cost>,
}

/// What a task has in hand.
struct Shift<'a, 'c, 'o, P: Problem> {
    round: &'a Round<'a, P::Cost>,
    found: Archive<P::Cost>,
    random: Random,
    meter: Meter<'c, 'o>,
}

impl<P: Problem> Shift<'_, '_, '_, P> {
    fn new_weights(&mut self, turn: usize) -> Vec<f64> {
        match self.round.state.rounds {
            0 => self.round.compass.opening(turn, &mut self.random),
            _ => self.round.compass.draw(&mut self.random),
        }
    }
}

impl<'p, P: Problem> Worker<'p, P> {
    pub(super) fn new(problem: &'p P, plain: bool) -> Self {
        Self {
            problem,
            search: LocalSearch::new(problem, Improvement::Best, plain),
            memory: Memory::default(),
            own: Archive::empty(problem.size(), problem.objectives(), plain),
        }
    }

    /// Whether the problem evaluates whole neighbourhoods at once.
    pub(super) fn is_fast(&mut self) -> bool {
        self.search.explorer.evaluator.bulk().is_some()
    }

    pub(super) fn run(
        &mut self,
        round: &Round<'_, P::Cost>,
        index: usize,
        clock: &mut Clock<'_>,
    ) -> Report<P::Cost> {
        let (state, task) = (round.state, &round.tasks[index]);
        let mut shift = Shift {
            round,
            found: state.archive.emptied(),
            random: Random::stream(state.seed, (state.rounds << 16).wrapping_add(index as u64 + 1)),
            meter: Meter::new(task.swaps, clock),
        };
        let (mut parents_explored, mut child) = (0, None);
        match task.job {
            _ if shift.meter.limit_reached().is_some() => {}
            Job::Enumerate { first } => {
                enumerate(self.problem, first, &state.archive, &mut shift.found, &mut shift.meter);
            }
            Job::Fill { ref parents } => {
                parents_explored = self.explore(parents, &mut shift);
                self.restart(&mut shift);
            }
            Job::Refine => self.refine(&mut shift),
            Job::Polish => self.polish(&mut shift),
            Job::Breed { niche } => child = Some(self.breed(niche, &mut shift)),
        }
        Report { found: shift.found, effort: shift.meter.effort, parents_explored, child }
    }

    /// Returns how many of the parents it came to.
    fn explore(&mut self, parents: &[usize], shift: &mut Shift<'_, '_, '_, P>) -> usize {
        let Shift { round, found, random, meter, .. } = shift;
        let backdrop = Backdrop { archive: &round.state.archive, start: None };
        for (explored, &place) in parents.iter().enumerate() {
            if meter.limit_reached().is_some() {
                return explored;
            }
            let parent = backdrop.archive.member(place);
            if !found.covers(parent.costs) {
                self.search.explore(parent, found, backdrop, random, meter);
                round.stop_if_full(meter, found.len());
            }
        }
        self.search.run(found, Some(backdrop), random, meter, |meter, rivals| {
            round.stop_if_full(meter, rivals.own.len());
        });
        parents.len()
    }

    fn restart(&mut self, shift: &mut Shift<'_, '_, '_, P>) {
        let Shift { round, found, random, meter, .. } = shift;
        let (archive, size) = (&round.state.archive, self.problem.size());
        let breeder = Breeder { q_range: (3, (size / 5).max(3)), ..Breeder::new(size) };
        while meter.limit_reached().is_none() {
            let (start, swaps) = match archive.is_empty() {
                true => (Permutation::shuffled(size, random), size),
                false => breeder.offspring(archive, random),
            };
            meter.effort.swaps += swaps as u64;
            let costs = &costs_of(self.problem, &start);
            self.own.clear();
            self.own.offer(Member { costs, entries: start.entries(), visited: false });
            let backdrop = Backdrop { archive, start: Some(costs) };
            self.search.run(&mut self.own, Some(backdrop), random, meter, |meter, rivals| {
                round.stop_if_full(meter, found.len() + rivals.own.len());
            });
            meter.effort.restarts += 1;
            meter.effort.note_local_archive(self.own.len());
            for member in self.own.iter().filter(|member| !archive.covers(member.costs)) {
                found.offer(member);
            }
        }
    }

    fn refine(&mut self, shift: &mut Shift<'_, '_, '_, P>) {
        let (weights, size) = (shift.new_weights(usize::MAX), self.problem.size());
        let best = shift.round.state.archive.iter().reduce(|best, other| {
            if weighted_gap(&weights, other.costs, best.costs) < 0.0 { other } else { best }
        });
        let random = &mut shift.random;
        let mut start =
            best.map_or_else(|| Permutation::shuffled(size, random), |m| m.permutation());
        let exchanges = random.between(size / 10, size * 3 / 5).clamp(1, size - 1);
        start.rotate_some(exchanges, random);
        shift.meter.effort.swaps += exchanges as u64;
        self.walk(start, &weights, None, shift);
    }

    fn polish(&mut self, shift: &mut Shift<'_, '_, '_, P>) {
        let Shift { round, random, meter, .. } = shift;
        let member = round.state.archive.draw(random);
        let (weights, ceiling) = round.compass.around(member.costs, random);
        let (mut start, mut costs) = (member.permutation(), member.costs.to_vec());
        let (size, mut after) = (start.len(), costs.clone());
        // Random swaps that stay under the ceiling lead away from the member.
        let tries = random.between(0, 4 * size);
        for _ in 0..tries {
            let first = random.below(size);
            let swap = Swap::new(first, (first + 1 + random.below(size - 1)) % size);
            self.problem.costs_after(&start, &costs, swap, &mut after);
            if is_under(&after, &ceiling) {
                start.apply(swap);
                costs.copy_from_slice(&after);
            }
        }
        meter.effort.swaps += tries as u64;
        self.walk(start, &weights, Some(&ceiling), shift);
    }

    fn breed(&mut self, niche: usize, shift: &mut Shift<'_, '_, '_, P>) -> Niche<P::Cost> {
        let niches = &shift.round.state.niches;
        let (weights, start) = match niches.get(niche) {
            Some(parent) if parent.failures < shift.round.style.patience && niches.len() > 1 => {
                let random = &mut shift.random;
                let mate = Niche::mate(niches, niche, random);
                (parent.weights.clone(), cross(&parent.permutation, &mate.permutation, random))
            }
            _ => (
                shift.new_weights(niche),
                Permutation::shuffled(self.problem.size(), &mut shift.random),
            ),
        };
        let (permutation, costs) = self.walk(start, &weights, None, shift);
        Niche { weights, permutation, costs, failures: 0 }
    }

    /// Spends the rest of the task on one tabu search, and returns the best solution on its way.
    fn walk(
        &mut self,
        start: Permutation,
        weights: &[f64],
        ceiling: Option<&[f64]>,
        shift: &mut Shift<'_, '_, '_, P>,
    ) -> (Permutation, Vec<P::Cost>) {
        let Self { problem, search, memory, .. } = self;
        let Shift { round, found, random, meter, .. } = shift;
        meter.effort.restarts += 1;
        let finds = Finds { known: &round.state.archive, found, most: round.most_finds };
        let mut walk = Walk {
            problem: *problem,
            explorer: &mut search.explorer,
            memory,
            weights,
            ceiling,
            finds,
        };
        walk.run(start, round.style.tenure, random, meter)
    }
}
