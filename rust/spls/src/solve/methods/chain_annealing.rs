//! Goes where swaps cannot, under tight rules: simulated annealing on a weighted sum, whose moves
//! are ejection chains.

use super::Method;
use crate::assignment::{Chain, PartnerCosts, Rules};
use crate::cost::{scratch, sealed::Number};
use crate::model::{Model, rules_of};
use crate::search::Solution;
use crate::solve::planner::Plan;
use crate::solve::round::Task;
use crate::solve::worker::TaskContext;
use crate::{MAX_OBJECTIVES, Permutation, Random, Swap};

fn knob(name: &str, default: f64) -> f64 {
    std::env::var(name).ok().and_then(|v| v.parse().ok()).unwrap_or(default)
}

/// A facility is hemmed in if less than this share of its swaps is lawful.
const HEMMED_IN: f64 = 0.25;
/// The chains whose deltas set the temperatures.
const SAMPLED: usize = 256;
/// The temperature falls in this many steps.
const STAGES: u64 = 128;
/// The share of a cost by which its running sum may have drifted.
const DRIFT: f64 = 1e-11;

pub(super) struct ChainAnnealing {
    /// About how many swaps on the vector path take as long as one chain. `None` without rules.
    swaps_per_chain: Option<u64>,
    is_tight: std::sync::OnceLock<bool>,
    rules: Option<Rules>,
}

impl ChainAnnealing {
    pub(super) fn new(model: &impl Model) -> Self {
        let costs = model.assignment().and_then(|assignment| assignment.partner_costs());
        let swaps_per_chain =
            costs.map(|costs| 150 + 4 * (costs.flow_count() / model.occupied()) as u64);
        Self { swaps_per_chain, is_tight: Default::default(), rules: rules_of(model).cloned() }
    }
}

fn is_tight(rules: &Rules, entries: &[u16]) -> bool {
    (0..rules.occupied()).any(|facility| {
        let others = (0..rules.size).filter(|&other| other != facility);
        let lawful = others.filter(|&other| rules.allows(entries, Swap::of(facility, other)));
        (lawful.count() as f64) < HEMMED_IN * rules.size as f64
    })
}

impl<M: Model> Method<M> for ChainAnnealing {
    fn name(&self) -> &'static str {
        "chain_annealing"
    }

    fn plan(&self, plan: &mut Plan<'_, M::Cost>) -> Vec<Task> {
        let (Some(swaps_per_chain), Some(rules)) = (self.swaps_per_chain, &self.rules) else {
            return Vec::new();
        };
        if plan.state.archive.is_empty() {
            return Vec::new();
        }
        let _ = &self.is_tight;
        let tight = is_tight(rules, plan.state.archive.member(0).entries);
        let share = if tight { knob("SHARE", 1.0) } else { knob("LOOSE", 0.02) };
        let round = plan.shape.tabu_searches as f64 * plan.swaps_per_tabu_search() as f64;
        let count = if tight { knob("COUNT", 4.0) as usize } else { 1 };
        let swaps =
            (share * round / swaps_per_chain as f64 / count as f64) as u64 + 4 * SAMPLED as u64;
        (0..count).map(|_| Task { swaps, items: Vec::new() }).collect()
    }

    fn run(&self, task: &Task, context: &mut TaskContext<'_, '_, '_, '_, M>) {
        let model = context.model;
        let partner_costs = model.assignment().and_then(|assignment| assignment.partner_costs());
        let (Some(rules), Some(partner_costs)) = (rules_of(model), partner_costs) else { return };
        let weights = context.draw_weights(None);
        let Some(start) = context.best_member(&weights).and_then(|start| context.begin(start))
        else {
            return;
        };
        let TaskContext { round, report, random, budget, .. } = context;
        budget.effort.restarts += 1;
        let mut walk = Walk::new(rules, partner_costs, &start.permutation, &weights);
        let (hottest, coldest) = walk.temperatures(random);
        // The costs where they were last evaluated, and the change since.
        let (mut exact, mut since) = (start.costs, [0.0; MAX_OBJECTIVES]);
        let estimate = &mut scratch()[..exact.len()];
        let (stage_length, mut temperature) = (task.swaps.div_ceil(STAGES), hottest);
        let (cooling, mut stage_end) = (libm::pow(coldest / hottest, 1.0 / STAGES as f64), 0);
        while budget.limit_reached().is_none() {
            budget.effort.swaps += 1;
            if budget.effort.swaps > stage_end {
                (temperature, stage_end) = (temperature * cooling, stage_end + stage_length);
            }
            let Some(delta) = walk.propose(random) else { continue };
            let is_accepted = delta <= 0.0
                || (delta < 20.0 * temperature
                    && random.fraction() < libm::exp(-delta / temperature));
            for (k, estimate) in estimate.iter_mut().enumerate() {
                let change = since[k] + walk.deltas[k];
                let drift = DRIFT * (exact[k].as_f64().abs() + change.abs());
                *estimate =
                    exact[k].plus(if M::Cost::INTEGER { change.round() } else { change + drift });
            }
            let is_wanted = if report.found.len() < round.most_finds {
                true
            } else {
                is_accepted && budget.effort.swaps + stage_length > task.swaps
            };
            if is_wanted && !round.state.archive.covers(estimate) && !report.found.covers(estimate)
            {
                let permutation = Permutation::from_entries(walk.chain.entries());
                let Some(found) = Solution::evaluate(model, permutation, budget.clock) else {
                    return;
                };
                found.offer_to(&mut report.found, false);
                exact = found.costs;
                since = walk.deltas.map(|delta| -delta);
            }
            if is_accepted {
                since
                    .iter_mut()
                    .zip(&walk.deltas[..exact.len()])
                    .for_each(|(since, delta)| *since += delta);
            } else {
                walk.undo();
            }
        }
    }
}

/// A solution that moves by chains, with the change in its costs.
struct Walk<'a> {
    chain: Chain<'a>,
    costs: &'a PartnerCosts,
    weights: &'a [f64],
    /// The facilities' locations, as far as the costs have followed the chain.
    locations: Vec<u16>,
    deltas: [f64; MAX_OBJECTIVES],
}

impl<'a> Walk<'a> {
    fn new(
        rules: &'a Rules,
        costs: &'a PartnerCosts,
        start: &Permutation,
        weights: &'a [f64],
    ) -> Self {
        let locations = start.entries()[..rules.occupied()].to_vec();
        Self { chain: Chain::new(rules, start), costs, weights, locations, deltas: [0.0; _] }
    }

    /// Makes a random chain, and returns the change in the weighted sum.
    fn propose(&mut self, random: &mut Random) -> Option<f64> {
        self.chain.make_any(random).then_some(())?;
        let deltas = &mut self.deltas[..self.weights.len()];
        deltas.fill(0.0);
        for position in self.chain.moved().iter().map(|&(position, _)| usize::from(position)) {
            if position < self.locations.len() {
                self.costs.relocate(
                    &mut self.locations,
                    position,
                    self.chain.entries()[position],
                    deltas,
                );
            }
        }
        Some(deltas.iter().zip(self.weights).map(|(delta, weight)| delta * weight).sum())
    }

    fn undo(&mut self) {
        for &(position, old) in self.chain.moved() {
            if let Some(location) = self.locations.get_mut(usize::from(position)) {
                *location = old;
            }
        }
        self.chain.undo();
    }

    /// The first and the last, from the sizes of some deltas.
    fn temperatures(&mut self, random: &mut Random) -> (f64, f64) {
        let mut sizes = Vec::new();
        for _ in 0..SAMPLED {
            sizes.extend(self.propose(random).map(f64::abs).filter(|size| size.is_normal()));
            self.undo();
        }
        sizes.sort_by(f64::total_cmp);
        let quantile =
            |share: f64| sizes.get((share * sizes.len() as f64) as usize).copied().unwrap_or(1.0);
        let coldest = quantile(knob("QC", 0.02)) * knob("FC", 0.1);
        let hottest = quantile(knob("QH", 0.5)) * knob("FH", 0.3);
        (hottest * libm::pow(coldest / hottest, knob("SPREAD", 0.5) * random.fraction()), coldest)
    }
}
