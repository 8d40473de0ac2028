//! The methods for sparse flows. Each gets a start in its own way, and anneals it by candidate moves.

use super::Method;
use crate::assignment::{PartnerCosts, WeightedFlows, Work};
use crate::matrix::Metric;
use crate::model::{Model, rules_of};
use crate::solve::plan::Plan;
use crate::solve::round::Task;
use crate::solve::shares::Bid;
use crate::solve::task_context::TaskContext;

/// In a smaller problem, a tabu step over all swaps is as cheap as a few candidate moves.
const LEAST_SIZE: usize = 40;
/// The least and the most moves for each facility in a task.
const SWEEPS: (Work, Work) = (20, 50_000);
/// The most heat for a start that has been built, which more would melt.
const HEAT_IF_BUILT: f64 = 0.6;
/// At each split of the multilevel method.
const MOST_ATTEMPTS: u64 = 16;

/// Where a task starts, and how hot.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Start {
    /// From the site and the flows, halved together.
    Multilevel,
    /// From a drawing of the flows.
    Embedding,
    /// From the member that is best for the weights, with a heat in the first, second or last
    /// third from the top. Each has an account of its own, so the run finds the heat that suits.
    Best(usize),
}

/// A task's one item is its turn in the round.
pub(super) struct Sparse<'m> {
    costs: Option<&'m PartnerCosts>,
    start: Start,
}

impl<'m> Sparse<'m> {
    pub(super) fn all(costs: Option<&'m PartnerCosts>) -> impl Iterator<Item = Self> {
        let starts =
            [Start::Multilevel, Start::Embedding].into_iter().chain((0..3).map(Start::Best));
        starts.map(move |start| Self { costs: costs.filter(|costs| costs.is_sparse), start })
    }

    /// That of making the start, and that of trying one move for each facility.
    fn work(&self) -> Option<(Work, Work)> {
        let costs = self.costs?;
        let flows = costs.graphs.iter().map(|graph| graph.partners.len()).sum();
        let mut sites =
            costs.graphs.iter().filter_map(|graph| Some((graph.site.as_ref()?, &graph.metric)));
        let start = match self.start {
            Start::Best(_) => 20 * flows as Work,
            _ if flows == 0 => return None,
            Start::Multilevel => {
                sites.find(|(site, _)| site.has_regions())?;
                WeightedFlows::work_to_map(costs.occupied, flows)
            }
            Start::Embedding => {
                sites.find(|(_, metric)| !matches!(metric, Metric::Hierarchy { .. }))?;
                WeightedFlows::work_to_embed(costs.size, flows)
            }
        };
        let sweep = WeightedFlows::work_to_try(costs, flows) * costs.occupied as Work;
        Some((start, sweep))
    }

    fn search<M: Model>(
        &self,
        task: &Task,
        context: &mut TaskContext<'_, '_, '_, '_, M>,
    ) -> Option<()> {
        let (weights, rules) =
            (context.draw_weights_or_end(task.items[0]), rules_of(context.model));
        let flows = WeightedFlows::new(self.costs?, &weights, &mut |steps| {
            context.budget.clock.tick(steps)
        })?;
        let ((to_start, sweep), work) = (self.work()?, context.round.shape.work_for(task.swaps));
        let best = context.best_member(&weights);
        let TaskContext { model, random, budget, .. } = context;
        let go_on = &mut |steps| budget.clock.tick(steps);
        let heat = HEAT_IF_BUILT * random.fraction();
        let (start, spent, heat) = match self.start {
            Start::Multilevel => {
                let attempts = (work / 2 / to_start).clamp(1, MOST_ATTEMPTS);
                (flows.map(rules, attempts as usize, random, go_on)?, attempts * to_start, heat)
            }
            Start::Embedding => (flows.embed(random, go_on)?, to_start, heat),
            Start::Best(third) => {
                let heat = 1.0 - (third as f64 + random.fraction()) / 3.0;
                (best.unwrap_or_else(|| model.start(random)), to_start, heat)
            }
        };
        // A repair takes longer than a stopped run may.
        (rules.is_none() || budget.clock.running()).then_some(())?;
        let start = context.begin(start)?;
        // A hot or an interrupted annealing may end above its start.
        context.offer(&start, &weights);
        let TaskContext { random, budget, .. } = context;
        budget.clock.running().then_some(())?;
        let work = work.saturating_sub(spent).max(sweep);
        let go_on = &mut |steps| budget.clock.tick(steps);
        let annealed = flows.anneal((&start.permutation, rules), heat, work, random, go_on);
        context.conclude(annealed, &weights).map(drop)
    }
}

impl<M: Model> Method<M> for Sparse<'_> {
    fn name(&self) -> &'static str {
        match self.start {
            Start::Multilevel => "multilevel",
            Start::Embedding => "embedding",
            Start::Best(_) => "candidate_annealing",
        }
    }

    fn account(&self) -> &'static str {
        match self.start {
            Start::Best(third) => ["hot annealing", "warm annealing", "cold annealing"][third],
            _ => Method::<M>::name(self),
        }
    }

    /// Tasks grow with the run, since one long annealing beats many short ones.
    fn bid(&self, plan: &mut Plan<'_, M::Cost>) -> Option<Bid> {
        let (to_start, sweep) = self.work().filter(|_| plan.shape.size >= LEAST_SIZE)?;
        let work = (to_start + SWEEPS.0 * sweep, to_start + SWEEPS.1 * sweep);
        let advantage =
            plan.shape.advantage_past(50).clamp(0.5, if plan.shape.is_local { 100.0 } else { 1.0 });
        let (prior, growth, opening) = match self.start {
            Start::Multilevel => (0.15, 0.2, plan.opening_tasks()),
            Start::Embedding => (0.05, 0.2, plan.opening_tasks()),
            Start::Best(third) => ([0.1, 0.15, 0.05][third], 0.5, 0),
        };
        Some(Bid { opening, ..plan.bid(advantage * prior, work, growth) })
    }

    fn run(&self, task: &Task, context: &mut TaskContext<'_, '_, '_, '_, M>) {
        self.search(task, context);
        context.spend(task);
    }
}
