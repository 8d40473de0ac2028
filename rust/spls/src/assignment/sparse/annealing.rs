//! Simulated annealing by candidate moves: a facility goes next to one of its partners, and trades
//! places with whoever is there. In a large problem nearly every other swap is hopeless.

use super::WeightedFlows;
use crate::assignment::cooling::{Cooling, DRAWS, STAGES};
use crate::assignment::{FlowGraph, GoOn, PartnerCosts, Rules, Work};
use crate::matrix::Metric;
use crate::{Permutation, Random, Swap};

/// The moves whose deltas set the temperatures.
const SAMPLED: usize = 1024;
/// The highest and the lowest temperature, each as a quantile of their sizes and a factor.
const ENDS: [(f64, f64); 2] = [(0.9, 0.25), (0.1, 0.1)];
/// One move in so many goes to any location.
const ANYWHERE: u64 = 32;
/// The moves between two calls of `go_on`.
const STRIDE: u64 = 256;

struct Walk<'a> {
    flows: &'a WeightedFlows<'a>,
    rules: Option<&'a Rules>,
    entries: Vec<u16>,
    /// The position at each location.
    holders: Vec<u16>,
    /// The facility that moves next. They take turns, which is kind to the cache.
    next: usize,
}

impl WeightedFlows<'_> {
    /// The work of trying one move, with so many flows in all.
    pub(crate) fn work_to_try(costs: &PartnerCosts, flows: usize) -> Work {
        let leaves_cache = |graph: &FlowGraph| match graph.metric {
            Metric::Table { side, .. } => side > 300,
            Metric::Sparse(_) => true,
            _ => costs.size > 10_000,
        };
        let per_flow = if costs.graphs.iter().any(leaves_cache) { 9 } else { 4 };
        (45 + per_flow * flows / costs.occupied) as Work
    }

    /// Anneals a lawful solution for about so much work, from a `heat` between 0 and 1.
    pub(crate) fn anneal(
        &self,
        (start, rules): (&Permutation, Option<&Rules>),
        heat: f64,
        work: Work,
        random: &mut Random,
        go_on: GoOn<'_>,
    ) -> Permutation {
        let (entries, holders) = (start.entries().to_vec(), start.inverse().entries().to_vec());
        let mut walk = Walk { flows: self, rules, entries, holders, next: 0 };
        let mut sample = |_| {
            walk.next = random.below(self.costs.occupied);
            walk.try_move(f64::NEG_INFINITY, random.bits()).abs()
        };
        let Some(cooling) = Cooling::between((0..SAMPLED).map(&mut sample).collect(), ENDS) else {
            return start.clone();
        };
        let to_try = Self::work_to_try(self.costs, self.flow_count());
        let (cooling, draws) = (cooling.with_heat(heat), &*DRAWS);
        let strides = (work / to_try).div_ceil(STRIDE);
        for stride in (0..strides).take_while(|_| go_on(STRIDE as usize)) {
            // The last stage only descends.
            let stage = stride * STAGES / strides;
            let temperature = match stage + 1 < STAGES {
                true => cooling.at(stage as f64 / (STAGES - 2) as f64),
                false => f64::MIN_POSITIVE,
            };
            for _ in 0..STRIDE {
                let bits = random.bits();
                walk.try_move(temperature * f64::from(draws[bits as usize % draws.len()]), bits);
            }
        }
        Permutation::from_entries(&walk.entries)
    }
}

impl Walk<'_> {
    /// Makes a move if its delta is below the threshold and it is lawful, and returns the delta.
    /// The random bits from the tenth up choose the move.
    #[inline(always)]
    fn try_move(&mut self, threshold: f64, bits: u64) -> f64 {
        let facility = self.next;
        self.next = if facility + 1 < self.flows.costs.occupied { facility + 1 } else { 0 };
        let (from, to) = (self.entries[facility], self.destination(facility, bits));
        let other = usize::from(self.holders[usize::from(to)]);
        if other == facility {
            return 0.0;
        }
        let delta = self.flows.relocate(&mut self.entries, facility, to)
            + self.flows.relocate(&mut self.entries, other, from);
        (self.entries[facility], self.entries[other]) = (from, to);
        if delta < threshold
            && self.rules.is_none_or(|rules| rules.allows(&self.entries, Swap::of(facility, other)))
        {
            self.entries.swap(facility, other);
            self.holders.swap(from.into(), to.into());
        }
        delta
    }

    #[inline(always)]
    fn destination(&self, facility: usize, bits: u64) -> u16 {
        let below = |shift: u32, bound: usize| ((bits >> shift) as u16 as usize * bound) >> 16;
        let parts = &self.flows.parts;
        let part = &parts[if bits >> 15 & 1 == 0 { 0 } else { below(0, parts.len()) }];
        let part = if part.site.is_some() { part } else { &parts[0] };
        let partners = part.partners(facility);
        match part.site.filter(|_| !(bits >> 10).is_multiple_of(ANYWHERE)) {
            Some(site) => {
                // One more than its partners: it may also move within its own surroundings.
                let beside = partners.get(below(16, partners.len() + 1));
                let centre = self.entries[beside.map_or(facility, |&partner| partner.into())];
                let nearest = site.nearest(centre.into());
                // A product of two draws favours the nearest.
                let rank = below(48, below(32, nearest.len()) + 1);
                nearest[rank]
            }
            None => (((bits >> 32) * self.entries.len() as u64) >> 32) as u16,
        }
    }
}
