//! Goes where swaps cannot, under tight rules: annealing by ejection chains, and then tabu search.
//!
//! It works for one of `crossover_tabu`'s subproblems, from a crossover or from the best member.

use super::Method;
use crate::assignment::{Annealing, Assignment, Rules};
use crate::cost::{scratch, sealed::Number};
use crate::model::Model;
use crate::search::Solution;
use crate::solve::plan::Plan;
use crate::solve::round::Task;
use crate::solve::task_context::TaskContext;
use crate::{Permutation, Swap};

/// A facility is hemmed in if less than this share of its swaps is lawful.
const HEMMED_IN: f64 = 0.25;
/// The time for annealing as a share of that for the round's tabu searches, and its tasks. Loose
/// rules get a little too, since swaps alone may not connect all lawful layouts.
const IF_TIGHT: (f64, usize) = (1.0, 4);
const IF_LOOSE: (f64, usize) = (0.02, 1);
const LEAST_CHAINS: u64 = 1024;
/// The share of a cost by which its running sum may have drifted.
const DRIFT: f64 = 1e-11;

/// A task's one item is its number of chains.
pub(super) struct ChainAnnealing<'m>(pub(super) Option<&'m dyn Assignment>);

fn is_any_hemmed_in(rules: &Rules, entries: &[u16]) -> bool {
    let enough = (HEMMED_IN * rules.size as f64) as usize;
    (0..rules.occupied()).any(|facility| {
        let others = (0..rules.size).filter(|&other| other != facility);
        others
            .filter(|&other| rules.allows(entries, Swap::of(facility, other)))
            .nth(enough)
            .is_none()
    })
}

impl<M: Model> Method<M> for ChainAnnealing<'_> {
    fn name(&self) -> &'static str {
        "chain_annealing"
    }

    fn plan(&self, plan: &mut Plan<'_, M::Cost>) -> Vec<Task> {
        let parts = self
            .0
            .filter(|_| plan.shape.batched)
            .and_then(|own| own.rules().zip(own.partner_costs()));
        let (Some((rules, costs)), Some(member)) = (parts, plan.state.archive.iter().next()) else {
            return Vec::new();
        };
        let (share, count) = match is_any_hemmed_in(rules, member.entries) {
            true => IF_TIGHT,
            false => IF_LOOSE,
        };
        // About how many swaps on the vector path take as long as one chain.
        let swaps_per_chain = 150 + 4 * costs.flow_count() / rules.occupied();
        let tabu_swaps = plan.swaps_per_tabu_search();
        let round = plan.swaps_per_round() as f64;
        if round < (count as u64 * tabu_swaps) as f64 * plan.random.fraction() / share {
            return Vec::new();
        }
        let chains = LEAST_CHAINS + (share * round) as u64 / (swaps_per_chain * count) as u64;
        let task = |_| Task { swaps: chains + tabu_swaps, items: vec![chains as usize] };
        (0..count).map(task).collect()
    }

    fn run(&self, task: &Task, context: &mut TaskContext<'_, '_, '_, '_, M>) {
        let (model, round) = (context.model, context.round);
        let subproblems = &round.state.subproblems;
        let index = context.random.below(subproblems.len());
        let own = subproblems.get(index);
        let weights = own.map_or_else(|| context.draw_weights(None), |own| own.weights.clone());
        let start = match own.filter(|_| context.random.chance(0.5)) {
            Some(own) => {
                let mate = &subproblems[context.random.below(subproblems.len())];
                Some(model.crossover(
                    &own.best.permutation,
                    &mate.best.permutation,
                    &mut context.random,
                ))
            }
            None => context.best_member(&weights),
        };
        let chains = task.swaps.min(task.items[0] as u64);
        let annealed =
            start.and_then(|start| anneal(context.begin(start)?, &weights, chains, context));
        let best = annealed.and_then(|start| context.tabu_search(start, &weights, None));
        if let (Some(best), Some(_)) = (best, own) {
            context.replace(index, weights, best);
        }
    }
}

/// Offers the front every neighbour that it tries, and returns the solution where it ends.
fn anneal<M: Model>(
    start: Solution<M::Cost>,
    weights: &[f64],
    chains: u64,
    context: &mut TaskContext<'_, '_, '_, '_, M>,
) -> Option<Permutation> {
    let TaskContext { model, round, report, random, budget, .. } = context;
    let parts = model.assignment().and_then(|own| own.rules().zip(own.partner_costs()))?;
    let mut annealing = Annealing::new(parts, &start.permutation, weights, chains, random);
    let (mut known, estimate) = (start.costs, &mut scratch()[..weights.len()]);
    for _ in 0..chains {
        if budget.limit_reached().is_some() {
            break;
        }
        budget.effort.swaps += 1;
        if !annealing.step(random) || report.found.len() >= round.most_finds {
            continue;
        }
        for (k, (estimate, known)) in estimate.iter_mut().zip(&known).enumerate() {
            // Too high rather than too low, or a member would look new each time it is met.
            let change = annealing.change(k);
            let drift =
                if M::Cost::INTEGER { 0.0 } else { DRIFT * (known.as_f64().abs() + change.abs()) };
            *estimate = known.plus(change + drift);
        }
        if !round.state.archive.covers(estimate) && !report.found.covers(estimate) {
            let found = Solution::evaluate(*model, annealing.solution(), budget.clock)?;
            found.offer_to(&mut report.found, false);
            known = found.costs;
            annealing.reset_changes();
        }
    }
    annealing.settle();
    Some(annealing.solution())
}
