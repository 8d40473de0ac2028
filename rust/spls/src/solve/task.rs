//! One task of a round, and the worker that carries it out.

use super::enumerate::enumerate;
use super::knob;
use super::niche::{Niche, cross, weighted_gap};
use super::state::State;
use super::tabu::{Finds, Memory, Walk};
use crate::pareto::{Backdrop, Extent};
use crate::problem::costs_of;
use crate::search::{Breeder, Clock, Effort, LocalSearch, Meter};
use crate::{Archive, Cost, Improvement, Member, Permutation, Problem, Random};

pub(super) struct Task {
    pub(super) job: Job,
    /// It spends all of these, and may overshoot by one neighbourhood.
    pub(super) swaps: u64,
}

pub(super) enum Job {
    /// PLS from the unvisited members at these places, and then GPLS restarts.
    Fill {
        parents: Vec<usize>,
    },
    /// Tabu search on random weights, from near the member that is best for them.
    Refine,
    /// Tabu search on a niche's weights, from a child of it and another.
    Breed {
        niche: usize,
    },
    Enumerate {
        first: u64,
    },
}

pub(super) struct Report<C: Cost> {
    /// Solutions that the archive did not cover.
    pub(super) found: Archive<C>,
    pub(super) effort: Effort,
    pub(super) parents_explored: usize,
    pub(super) child: Option<Niche<C>>,
}

/// What the tasks of a round share.
pub(super) struct Round<'a, C: Cost> {
    pub(super) state: &'a State<C>,
    pub(super) tasks: &'a [Task],
    /// The front's width in each objective.
    spans: Vec<f64>,
}

impl<'a, C: Cost> Round<'a, C> {
    pub(super) fn new(state: &'a State<C>, tasks: &'a [Task], units: &[f64]) -> Self {
        let extent =
            Extent::of(state.archive.costs()).filter(|_| state.archive.len() > 2 * units.len());
        Self { state, tasks, spans: extent.map_or_else(|| units.to_vec(), |extent| extent.spans()) }
    }

    /// Random weights.
    fn weights(&self, index: usize, random: &mut Random) -> Vec<f64> {
        let objectives = self.spans.len();
        let archive = &self.state.archive;
        if self.state.rounds > 0 && objectives > 1 && random.chance(knob("AIM", 0.7)) {
            let target = archive.draw(random).costs;
            let sample: Vec<&[C]> = archive.costs().step_by(archive.len().div_ceil(256)).collect();
            let mut shares = vec![1.0; objectives];
            let mut weights: Vec<f64> = self.spans.iter().map(|span| 1.0 / span).collect();
            let mut rate = 4.0;
            for _ in 0..12 {
                let gap = |costs: &&[C]| weighted_gap(&weights, costs, target);
                let Some(best) = sample.iter().min_by(|a, b| gap(a).total_cmp(&gap(b))) else { break };
                let pulls: Vec<f64> = (0..objectives).map(|k| best[k].above(target[k]) / self.spans[k]).collect();
                let total: f64 = pulls.iter().map(|pull| pull.abs()).sum();
                if total == 0.0 { break; }
                for k in 0..objectives {
                    shares[k] *= libm::exp(rate * pulls[k] / total);
                    weights[k] = shares[k] / self.spans[k];
                }
                rate *= 0.6;
            }
            return weights.iter().map(|w| w * libm::exp(knob("JIT", 0.1) * random.normal())).collect();
        }
        let mut shares: Vec<f64> =
            (0..objectives).map(|_| -libm::log(1.0 - random.fraction()) + 1e-9).collect();
        let total: f64 = shares.iter().sum();
        let edge = knob("EDGE", 0.05) / objectives as f64 * 2.0;
        for (k, share) in shares.iter_mut().enumerate() {
            *share = (*share / total - edge).max(1e-3);
            if self.state.rounds == 0 && index <= objectives {
                *share = if index == 0 || index == k + 1 { 1.0 } else { 1e-3 };
            }
        }
        shares.iter().zip(&self.spans).map(|(share, span)| share / span).collect()
    }
}

pub(super) struct Worker<'p, P: Problem> {
    problem: &'p P,
    search: LocalSearch<'p, P>,
    memory: Memory,
    own: Archive<P::Cost>,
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
        let random =
            &mut Random::stream(state.seed, (state.rounds << 16).wrapping_add(index as u64 + 1));
        let meter = &mut Meter::new(task.swaps, clock);
        let mut report = Report {
            found: state.archive.emptied(),
            effort: Effort::default(),
            parents_explored: 0,
            child: None,
        };
        if meter.limit_reached().is_some() {
            return report;
        }
        let found = &mut report.found;
        match task.job {
            Job::Enumerate { first } => {
                enumerate(self.problem, first, &state.archive, found, meter)
            }
            Job::Fill { ref parents } => {
                report.parents_explored =
                    self.explore(&state.archive, parents, found, random, meter);
                self.restart(&state.archive, found, random, meter);
            }
            Job::Refine => self.refine(round, index, found, random, meter),
            Job::Breed { niche } => {
                report.child = Some(self.breed(round, index, niche, found, random, meter))
            }
        }
        Report { effort: meter.effort, ..report }
    }

    /// Returns how many of the parents it came to.
    fn explore(
        &mut self,
        archive: &Archive<P::Cost>,
        parents: &[usize],
        found: &mut Archive<P::Cost>,
        random: &mut Random,
        meter: &mut Meter<'_, '_>,
    ) -> usize {
        let backdrop = Backdrop { archive, start: None };
        self.search.explorer.improvement = Improvement::Best;
        for (explored, &place) in parents.iter().enumerate() {
            if meter.limit_reached().is_some() {
                return explored;
            }
            let parent = archive.member(place);
            if !found.covers(parent.costs) {
                self.search.explore(parent, found, backdrop, random, meter);
            }
        }
        self.search.run(found, Some(backdrop), random, meter, |_, _| {});
        parents.len()
    }

    fn restart(
        &mut self,
        archive: &Archive<P::Cost>,
        found: &mut Archive<P::Cost>,
        random: &mut Random,
        meter: &mut Meter<'_, '_>,
    ) {
        let size = self.problem.size();
        let mut breeder = Breeder::new(size);
        breeder.q_range = (3, ((size as f64 * knob("GQ", 0.2)) as usize).max(3));
        self.search.explorer.improvement =
            if knob("GBEST", 1.0) > 0.0 { Improvement::Best } else { Improvement::First };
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
            self.search.run(&mut self.own, Some(backdrop), random, meter, |_, _| {});
            meter.effort.restarts += 1;
            meter.effort.note_local_archive(self.own.len());
            // `first` may have left part of a member's neighbourhood unseen.
            for member in self.own.iter().filter(|member| !archive.covers(member.costs)) {
                found.offer(Member { visited: false, ..member });
            }
        }
    }

    fn walk<'a>(
        &'a mut self,
        weights: &'a [f64],
        known: &'a Archive<P::Cost>,
        found: &'a mut Archive<P::Cost>,
    ) -> Walk<'a, 'p, P> {
        if let Some(bulk) = self.search.explorer.evaluator.bulk() {
            bulk.aim(weights);
        }
        let Self { problem, search, memory, .. } = self;
        Walk { problem, search, memory, weights, finds: Finds { known, found } }
    }

    fn refine(
        &mut self,
        round: &Round<'_, P::Cost>,
        index: usize,
        found: &mut Archive<P::Cost>,
        random: &mut Random,
        meter: &mut Meter<'_, '_>,
    ) {
        let (archive, size) = (&round.state.archive, self.problem.size());
        let weights = &round.weights(index, random);
        let best = archive.iter().reduce(|best, other| {
            if weighted_gap(weights, other.costs, best.costs) < 0.0 { other } else { best }
        });
        let best = if random.chance(knob("ANY", 0.0)) { (0..knob("ANYT",8.0) as usize).map(|_| archive.draw(random)).reduce(|best, other| if weighted_gap(weights, other.costs, best.costs) < 0.0 { other } else { best }) } else { best };
        let parent =
            best.map_or_else(|| Permutation::shuffled(size, random), |best| best.permutation());
        let mut walk = self.walk(weights, archive, found);
        let leg = (knob("RLEG", 100.0) * size as f64) as u64 * crate::Swap::count(size) as u64;
        while meter.limit_reached().is_none() {
            let mut start = parent.clone();
            let exchanges = random
                .between(
                    (size as f64 * knob("RQ0", 0.1)) as usize,
                    (size as f64 * knob("RQ1", 0.5)) as usize,
                )
                .clamp(1, size - 1);
            start.rotate_some(exchanges, random);
            meter.effort.swaps += exchanges as u64;
            meter.effort.restarts += 1;
            walk.run(start, meter.effort.swaps + leg, random, meter);
        }
    }

    fn breed(
        &mut self,
        round: &Round<'_, P::Cost>,
        index: usize,
        niche: usize,
        found: &mut Archive<P::Cost>,
        random: &mut Random,
        meter: &mut Meter<'_, '_>,
    ) -> Niche<P::Cost> {
        let State { niches, archive, .. } = round.state;
        let size = self.problem.size();
        let parent = niches.get(niche).filter(|parent| !parent.is_spent() && niches.len() > 1);
        let weights =
            parent.map_or_else(|| round.weights(index, random), |parent| parent.weights.clone());
        let mut walk = self.walk(&weights, archive, found);
        let leg = (knob("BLEG", 100.0) * size as f64) as u64 * crate::Swap::count(size) as u64;
        let mut best: Option<(Permutation, Vec<P::Cost>)> = None;
        loop {
            let start = match parent {
                Some(parent) if random.chance(knob("CROSS", 1.0)) => cross(
                    &parent.permutation,
                    &Niche::mate(niches, niche, random).permutation,
                    random,
                ),
                Some(parent) => {
                    let mut start = parent.permutation.clone();
                    let exchanges = random
                        .between(
                            (size as f64 * knob("RQ0", 0.1)) as usize,
                            (size as f64 * knob("RQ1", 0.5)) as usize,
                        )
                        .clamp(1, size - 1);
                    start.rotate_some(exchanges, random);
                    start
                }
                None => Permutation::shuffled(size, random),
            };
            meter.effort.restarts += 1;
            let child = walk.run(start, meter.effort.swaps + leg, random, meter);
            let child = match best {
                Some(best) if weighted_gap(&weights, &best.1, &child.1) <= 0.0 => best,
                _ => child,
            };
            if meter.limit_reached().is_some() {
                return Niche { weights, permutation: child.0, costs: child.1, failures: 0 };
            }
            best = Some(child);
        }
    }
}
