//! The change in costs when one facility moves, in O(partners).
//!
//! A chain is a sequence of such moves. Half-way two facilities may share a location, which is
//! harmless, since distances have zero diagonals here. The sums are floats, so they only guide a
//! search: what it reports is evaluated on the problem's own numbers.

use super::{OwnCosts, SiteIndex};
use crate::matrix::Metric;

/// It cannot be named outside the crate.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct PartnerCosts {
    pub(crate) size: usize,
    pub(crate) occupied: usize,
    /// Whether the searches for sparse flows apply.
    pub(crate) is_sparse: bool,
    pub(crate) own: OwnCosts,
    pub(crate) graphs: Vec<FlowGraph>,
}

/// Flows and their distances, both symmetric or both antisymmetric.
#[derive(Clone, Debug)]
pub(crate) struct FlowGraph {
    pub(crate) metric: Metric<f64>,
    /// If both are symmetric, the flows are sparse, and most of them want short distances.
    pub(crate) site: Option<SiteIndex>,
    /// Where each facility's partners start, and the last one's end.
    pub(crate) starts: Vec<usize>,
    pub(crate) partners: Vec<u16>,
    /// For each partner, the flow in each objective: twice over, for the way there and back.
    pub(crate) flows: Vec<f64>,
}

impl FlowGraph {
    /// `flows_of` visits a facility's partners, each with an objective and a flow. Repeats add up.
    pub(crate) fn new(
        metric: Metric<f64>,
        (facilities, objectives): (usize, usize),
        flows_of: impl Fn(usize, &mut dyn FnMut(usize, usize, f64)),
    ) -> Self {
        let (mut starts, mut partners, mut flows) = (vec![0], Vec::new(), Vec::new());
        let (mut sums, mut is_met) = (vec![0.0; facilities * objectives], vec![false; facilities]);
        for facility in 0..facilities {
            let mut met = Vec::new();
            flows_of(facility, &mut |partner, k, flow| {
                met.extend((!std::mem::replace(&mut is_met[partner], true)).then_some(partner));
                sums[partner * objectives + k] += flow;
            });
            met.sort_unstable();
            for partner in met {
                let sums = &mut sums[partner * objectives..][..objectives];
                if sums.iter().any(|&sum| sum != 0.0) {
                    partners.push(partner as u16);
                    flows.extend_from_slice(sums);
                }
                sums.fill(0.0);
                is_met[partner] = false;
            }
            starts.push(partners.len());
        }
        Self { metric, site: None, starts, partners, flows }
    }

    /// Indexes a symmetric site. Where most flows are negative, as when an overlap is maximised,
    /// both flows and distances first change their signs, which computed distances cannot.
    pub(crate) fn index_site(&mut self) {
        if 2 * self.flows.iter().filter(|&&flow| flow < 0.0).count()
            > self.flows.iter().filter(|&&flow| flow != 0.0).count()
        {
            let Some(negated) = self.metric.negated() else { return };
            self.metric = negated;
            self.flows.iter_mut().for_each(|flow| *flow = -*flow);
        }
        self.site = Some(SiteIndex::new(&self.metric));
    }
}

impl PartnerCosts {
    /// The flows that moving every facility once would look at.
    pub(crate) fn flow_count(&self) -> usize {
        self.graphs.iter().map(|graph| graph.flows.len()).sum()
    }

    /// Moves a facility in `entries`, and adds the change in each cost to `deltas`.
    #[inline]
    pub(crate) fn relocate(
        &self,
        entries: &mut [u16],
        facility: usize,
        to: u16,
        deltas: &mut [f64],
    ) {
        let ends = (usize::from(entries[facility]), usize::from(to));
        // With a known length the sums stay in registers.
        match deltas {
            [_] => self.add_change(entries, facility, ends, &mut deltas[..1]),
            [_, _] => self.add_change(entries, facility, ends, &mut deltas[..2]),
            _ => self.add_change(entries, facility, ends, deltas),
        }
        entries[facility] = to;
    }

    #[inline(always)]
    fn add_change(
        &self,
        entries: &[u16],
        facility: usize,
        (from, to): (usize, usize),
        deltas: &mut [f64],
    ) {
        let count = deltas.len();
        self.own.changes(facility, (from, to), |k, change| deltas[k] += change);
        for FlowGraph { metric, starts, partners, flows, .. } in &self.graphs {
            let (first, end) = (starts[facility], starts[facility + 1]);
            let flows = flows[first * count..end * count].chunks_exact(count);
            for (&partner, flows) in partners[first..end].iter().zip(flows) {
                let location = usize::from(entries[usize::from(partner)]);
                let stretch = metric.between(to, location) - metric.between(from, location);
                deltas.iter_mut().zip(flows).for_each(|(delta, flow)| *delta += flow * stretch);
            }
        }
    }
}
