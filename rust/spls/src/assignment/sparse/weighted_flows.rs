//! A weighted sum of the objectives, as lists of partners.

use super::SiteIndex;
use crate::assignment::{FlowGraph, GoOn, PartnerCosts};
use crate::matrix::Metric;

/// Flows below this share of the mean are left out, as those of an objective with next to no weight.
const NEGLIGIBLE: f64 = 1e-4;

pub(crate) struct WeightedFlows<'a> {
    pub(super) costs: &'a PartnerCosts,
    weights: &'a [f64],
    /// The one that matters most comes first.
    pub(super) parts: Vec<Part<'a>>,
}

/// One `FlowGraph`, with a single flow for each partner.
pub(super) struct Part<'a> {
    pub(super) metric: &'a Metric<f64>,
    pub(super) site: Option<&'a SiteIndex>,
    starts: Vec<u32>,
    partners: Vec<u16>,
    flows: Vec<f64>,
}

impl<'a> WeightedFlows<'a> {
    /// `None` if `go_on` says no.
    pub(crate) fn new(
        costs: &'a PartnerCosts,
        weights: &'a [f64],
        go_on: GoOn<'_>,
    ) -> Option<Self> {
        let parts = costs.graphs.iter().map(|graph| Part::new(graph, weights, go_on));
        let mut parts: Vec<_> = parts.collect::<Option<_>>()?;
        let importance = |part: &Part<'_>| {
            let total: f64 = part.flows.iter().map(|flow| flow.abs()).sum();
            part.site.map_or(0.0, |site| site.spread * total)
        };
        parts.sort_by(|a, b| importance(b).total_cmp(&importance(a)));
        Some(Self { costs, weights, parts })
    }

    /// The flows that moving every facility once would look at.
    pub(super) fn flow_count(&self) -> usize {
        self.parts.iter().map(|part| part.flows.len()).sum()
    }

    /// The change in what a facility costs by itself.
    #[inline(always)]
    pub(super) fn own_change(&self, facility: usize, ends: (usize, usize)) -> f64 {
        let mut total = 0.0;
        self.costs.own.changes(facility, ends, |k, change| total += self.weights[k] * change);
        total
    }

    /// Moves a position in `entries`, and returns the change in cost.
    #[inline(always)]
    pub(super) fn relocate(&self, entries: &mut [u16], position: usize, to: u16) -> f64 {
        let ends = (usize::from(std::mem::replace(&mut entries[position], to)), usize::from(to));
        if position >= self.costs.occupied {
            return 0.0;
        }
        let mut change = self.own_change(position, ends);
        for part in &self.parts {
            change += part.stretch(entries, position, ends);
        }
        change
    }

    /// Up to a constant.
    pub(super) fn cost(&self, entries: &[u16]) -> f64 {
        let of = |facility: usize| {
            let at = usize::from(entries[facility]);
            let shared = self.parts.iter().flat_map(|part| {
                let arcs = part.arcs(facility);
                arcs.map(move |(other, flow)| flow * part.metric.between(at, entries[other].into()))
            });
            shared.sum::<f64>() / 2.0 + self.own_change(facility, (0, at))
        };
        (0..self.costs.occupied).map(of).sum()
    }
}

impl<'a> Part<'a> {
    fn new(graph: &'a FlowGraph, weights: &[f64], go_on: GoOn<'_>) -> Option<Self> {
        let blend = |flows: &[f64]| flows.iter().zip(weights).map(|(f, w)| f * w).sum::<f64>();
        let blended = |arc: usize| blend(&graph.flows[arc * weights.len()..]);
        let mut total = 0.0;
        for ends in graph.starts.windows(2) {
            go_on(1).then_some(())?;
            total += (ends[0]..ends[1]).map(|arc| blended(arc).abs()).sum::<f64>();
        }
        let least = NEGLIGIBLE * total / graph.partners.len() as f64;
        let (mut starts, mut partners, mut flows) = (vec![0], Vec::new(), Vec::new());
        for ends in graph.starts.windows(2) {
            go_on(1).then_some(())?;
            let arcs = (ends[0]..ends[1]).map(|arc| (graph.partners[arc], blended(arc)));
            for (partner, flow) in arcs.filter(|(_, flow)| flow.abs() > least) {
                partners.push(partner);
                flows.push(flow);
            }
            starts.push(partners.len() as u32);
        }
        Some(Self { metric: &graph.metric, site: graph.site.as_ref(), starts, partners, flows })
    }

    #[inline(always)]
    pub(super) fn partners(&self, facility: usize) -> &[u16] {
        &self.partners[self.starts[facility] as usize..self.starts[facility + 1] as usize]
    }

    /// Partners and their flows.
    #[inline(always)]
    pub(super) fn arcs(&self, facility: usize) -> impl Iterator<Item = (usize, f64)> {
        let partners = self.partners(facility).iter().map(|&partner| partner.into());
        partners.zip(self.flows[self.starts[facility] as usize..].iter().copied())
    }

    /// The change in a facility's flows times their distances. The usual kinds of distance have
    /// loops of their own, which look up the two ends only once.
    #[inline(always)]
    fn stretch(&self, entries: &[u16], facility: usize, (from, to): (usize, usize)) -> f64 {
        let arcs = self.arcs(facility).map(|(other, flow)| (usize::from(entries[other]), flow));
        match self.metric {
            Metric::Table { side, values } => {
                let (old, new) = (&values[from * side..][..*side], &values[to * side..][..*side]);
                arcs.map(|(at, flow)| flow * (new[at] - old[at])).sum()
            }
            Metric::Hierarchy { codes, by_leading_zeros } => {
                let (old, new) = (codes[from], codes[to]);
                let between = |a: u32, b: u32| by_leading_zeros[(a ^ b).leading_zeros() as usize];
                arcs.map(|(at, flow)| flow * (between(new, codes[at]) - between(old, codes[at])))
                    .sum()
            }
            Metric::Points { dimensions: 2, coordinates, is_euclidean } => {
                let points = coordinates.as_chunks::<2>().0;
                let (old, new) = (points[from], points[to]);
                let between = |a: [f64; 2], b: [f64; 2]| {
                    let (x, y) = (a[0] - b[0], a[1] - b[1]);
                    if *is_euclidean { (x * x + y * y).sqrt() } else { x.abs() + y.abs() }
                };
                arcs.map(|(at, flow)| flow * (between(new, points[at]) - between(old, points[at])))
                    .sum()
            }
            metric => arcs
                .map(|(at, flow)| flow * (metric.between(to, at) - metric.between(from, at)))
                .sum(),
        }
    }
}
