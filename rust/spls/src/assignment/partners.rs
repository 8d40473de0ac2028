//! The change in costs when one facility moves, in O(partners).
//!
//! A chain is a sequence of such moves. Half-way two facilities may share a location, which is
//! harmless, since distances have zero diagonals here. The sums are floats, so they only guide a
//! search: what it reports is evaluated on the problem's own numbers.

/// It cannot be named outside the crate.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct PartnerCosts {
    size: usize,
    objectives: usize,
    /// By facility, then location, then objective. Empty if all are zero.
    linear: Vec<f64>,
    graphs: Vec<FlowGraph>,
}

/// Flows and their distances, both symmetric or both antisymmetric.
#[derive(Clone, Debug)]
struct FlowGraph {
    distances: Vec<f64>,
    /// Where each facility's partners start, and the last one's end.
    starts: Vec<usize>,
    partners: Vec<u16>,
    /// For each partner, the flow in each objective: twice over, for the way there and back.
    flows: Vec<f64>,
}

impl PartnerCosts {
    pub(crate) fn new(size: usize, objectives: usize) -> Self {
        Self { size, objectives, linear: Vec::new(), graphs: Vec::new() }
    }

    /// Sets an objective's costs, given with a row for each location.
    pub(crate) fn set_linear(&mut self, objective: usize, costs: &[f64]) {
        let facilities = costs.len() / self.size;
        self.linear.resize(self.linear.len().max(costs.len() * self.objectives), 0.0);
        for (index, &cost) in costs.iter().enumerate() {
            let (location, facility) = (index / facilities, index % facilities);
            self.linear[(facility * self.size + location) * self.objectives + objective] = cost;
        }
    }

    /// Adds a square matrix of flows for each objective, with their distances.
    pub(crate) fn add_flows(&mut self, distances: Vec<f64>, flows: &[Vec<f64>]) {
        let mut graph = FlowGraph { distances, starts: vec![0], partners: vec![], flows: vec![] };
        let facilities = flows[0].len().isqrt();
        for facility in 0..facilities {
            for partner in 0..facilities {
                let amounts =
                    flows.iter().map(|flows| 2.0 * flows[facility * facilities + partner]);
                if amounts.clone().any(|amount| amount != 0.0) {
                    graph.partners.push(partner as u16);
                    graph.flows.extend(amounts);
                }
            }
            graph.starts.push(graph.partners.len());
        }
        self.graphs.push(graph);
    }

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
        let (size, count) = (self.size, deltas.len());
        if !self.linear.is_empty() {
            let at =
                |location: usize| &self.linear[(facility * size + location) * count..][..count];
            for ((delta, new), old) in deltas.iter_mut().zip(at(to)).zip(at(from)) {
                *delta += new - old;
            }
        }
        for FlowGraph { distances, starts, partners, flows } in &self.graphs {
            let (old, new) = (&distances[from * size..][..size], &distances[to * size..][..size]);
            let (first, end) = (starts[facility], starts[facility + 1]);
            let flows = flows[first * count..end * count].chunks_exact(count);
            for (&partner, flows) in partners[first..end].iter().zip(flows) {
                let location = usize::from(entries[usize::from(partner)]);
                let stretch = new[location] - old[location];
                deltas.iter_mut().zip(flows).for_each(|(delta, flow)| *delta += flow * stretch);
            }
        }
    }
}
