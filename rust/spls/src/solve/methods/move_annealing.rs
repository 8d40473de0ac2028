//! Simulated annealing through a model's own moves, for problems of which nothing else is known.

use super::Method;
use crate::assignment::{Cooling, DRAWS};
use crate::cost::{all_finite, scratch};
use crate::model::{Model, Moves};
use crate::pareto::weakly_dominates;
use crate::search::Solution;
use crate::solve::plan::Plan;
use crate::solve::proposals::Proposals;
use crate::solve::round::Task;
use crate::solve::shape::Shape;
use crate::solve::shares::Bid;
use crate::solve::task_context::TaskContext;
use crate::solve::thermostat::Thermostat;
use crate::solve::weighted_sum::{is_better, weighted_gap};
use crate::{Member, Permutation, Random};

/// As multiples of tabu search's: on a narrow front, where that does about as well, and on a wide
/// one.
const PRIOR: (f64, f64) = (0.3, 10.0);
/// It has the latter too until a run has lasted as long as so many tabu searches.
const EARLY: u64 = 20;
/// The least and the most sweeps over all moves in a task.
const SWEEPS: (u64, u64) = (3, 300);
/// How fast they grow on a wide front, which needs many tasks, and on a narrow one.
const GROWTH: (f64, f64) = (0.004, 0.008);
/// The moves uphill to take in one sweep, for each position: in the shortest tasks, which only
/// polish, and from so many sweeps on, which is enough to settle from a melt.
const UPHILL: Cooling = Cooling { first: 0.5, last: 0.025 };
const UPHILL_IF_LONG: Cooling = Cooling { first: 8.0, last: 0.25 };
const LONG: f64 = 30.0;
/// But never more than this share of them.
const MOST_UPHILL: f64 = 0.2;
/// A task starts from between this heat and the full one.
const LEAST_HEAT: f64 = 0.8;
/// The share of a task at its end, which only descends.
const COLD: f64 = 0.08;
const STAGES: u64 = 64;

/// A task's one item is its turn.
pub(super) struct MoveAnnealing;

impl<M: Model> Method<M> for MoveAnnealing {
    fn name(&self) -> &'static str {
        "move_annealing"
    }

    fn bid(&self, plan: &mut Plan<'_, M::Cost>) -> Option<Bid> {
        plan.shape.is_opaque.then_some(())?;
        let swaps = <[_; 2]>::from(SWEEPS).map(|sweeps| sweeps * plan.shape.moves as u64);
        let growth = (1.0 / plan.state.archive.len() as f64).clamp(GROWTH.0, GROWTH.1);
        let is_early = plan.state.effort.swaps < EARLY * plan.swaps_per_tabu_search();
        let width = if is_early { 1.0 } else { plan.relative_front_size().min(1.0) };
        let prior = PRIOR.0 + (PRIOR.1 - PRIOR.0) * width * width;
        Some(Bid { prior, swaps: swaps.into(), growth, opening: 0 })
    }

    fn run(&self, task: &Task, context: &mut TaskContext<'_, '_, '_, '_, M>) {
        let turn = (context.round.state.rounds == 0).then_some(task.items[0]);
        let weights = context.draw_weights(turn);
        let best = context.best_member(&weights);
        let start = best.unwrap_or_else(|| context.model.start(&mut context.random));
        if let Some(best) = anneal(start, &weights, task.swaps, context) {
            best.note_if_unlawful(context.budget.clock);
            context.offer(&best, &weights);
        }
    }
}

/// Every neighbour that it evaluates is offered to the front. A lower violation counts before any
/// costs.
fn anneal<M: Model>(
    start: Permutation,
    weights: &[f64],
    swaps: u64,
    context: &mut TaskContext<'_, '_, '_, '_, M>,
) -> Option<Solution<M::Cost>> {
    context.budget.effort.restarts += 1;
    let mut best = context.begin(start)?;
    let TaskContext { round, worker, random, budget, report, .. } = context;
    let (evaluator, known) = (worker.search.evaluator(), &round.state.archive);
    let (mut current, costs) = (best.clone(), &mut scratch()[..weights.len()]);
    let (mut proposals, mut thermostat) =
        (Proposals::new(evaluator.count(), random), Thermostat::default());
    let mut last_dominator = None;
    let uphill = uphill_for(round.shape, swaps, random);
    evaluator.centre_on(&current);
    if !known.covers(&current.costs) {
        current.offer_to(&mut report.found, false);
    }
    for stage in 1..=STAGES {
        let share = stage as f64 / STAGES as f64 / (1.0 - COLD);
        thermostat.aim_at(if share < 1.0 { uphill.at(share) } else { 0.0 });
        budget.clock.watch_front(|| report.found.take_news());
        while budget.effort.swaps < swaps * stage / STAGES && budget.clock.tick(1) {
            budget.effort.swaps += 1;
            let Some((step, is_bounded)) = proposals.next(evaluator, costs, budget.clock) else {
                continue;
            };
            let threshold = thermostat.temperature * f64::from(DRAWS[random.below(DRAWS.len())]);
            // Most neighbours are covered by what covered the one before, or by the current one.
            let mut is_covered = |costs: &[M::Cost]| {
                last_dominator.is_some_and(|last| weakly_dominates(last, costs))
                    || (current.violation.is_lawful() && weakly_dominates(&current.costs, costs))
                    || known
                        .dominator(costs, None)
                        .inspect(|&new| last_dominator = Some(new))
                        .is_some()
                    || report.found.covers(costs)
            };
            if is_bounded
                && current.violation.is_lawful()
                && !thermostat.needs_scale()
                && weighted_gap(weights, costs, &current.costs) > threshold
                && is_covered(costs)
            {
                thermostat.note_refusal();
                continue;
            }
            let violation = evaluator.evaluate(step, costs, budget.clock)?;
            let is_lawful = violation.is_lawful() && all_finite(costs);
            if is_lawful && !is_covered(costs) {
                let neighbour = evaluator.neighbour(step);
                report.found.offer(Member { costs, entries: neighbour.entries(), visited: false });
            }
            let delta = weighted_gap(weights, costs, &current.costs);
            let is_taken = match current.violation.is_lawful() && all_finite(&current.costs) {
                true if is_lawful => thermostat.judge(delta, threshold),
                true => {
                    thermostat.note_refusal();
                    false
                }
                false => violation <= current.violation,
            };
            if is_taken {
                evaluator.moves.apply(step, &mut current.permutation);
                current.costs.copy_from_slice(costs);
                current.violation = violation;
                evaluator.centre_on(&current);
                proposals.note_new_centre();
                if is_better(weights, &current, &best) {
                    best.clone_from(&current);
                }
            }
        }
    }
    Some(best)
}

/// The share of the moves uphill to take, from a task's start to its end.
fn uphill_for(shape: &Shape, swaps: u64, random: &mut Random) -> Cooling {
    let (sweeps, least) = (swaps as f64 / shape.moves as f64, SWEEPS.0 as f64);
    let length = (libm::log(sweeps / least) / libm::log(LONG / least)).clamp(0.0, 1.0);
    let between = |first, last| {
        let per_position = Cooling { first, last }.at(length);
        (per_position * shape.size as f64 / shape.moves as f64).min(MOST_UPHILL)
    };
    let first = between(UPHILL.first, UPHILL_IF_LONG.first);
    let heat = 1.0 - (1.0 - LEAST_HEAT) * random.fraction();
    Cooling { first, last: between(UPHILL.last, UPHILL_IF_LONG.last) }.with_heat(heat)
}
