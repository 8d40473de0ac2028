//! Builds a solution by dual recursive bipartitioning (Pellegrini, 1994): halve the site, split the
//! facilities to match with as little flow between the halves as can be, and so on in each half.

use std::collections::VecDeque;

use super::WeightedFlows;
use super::bisection::Graph;
use super::site_tree::{Region, SiteTree};
use crate::assignment::{GoOn, Rules, Work};
use crate::{Permutation, Random};

/// What it costs, in the heaviest flows, to send a facility to a half that seems closed to it.
const BARRED: f32 = 1000.0;

struct Mapping<'a> {
    flows: &'a WeightedFlows<'a>,
    tree: &'a SiteTree,
    rules: Option<&'a Rules>,
    /// The centre of the region that each facility has reached.
    places: Vec<u16>,
    /// Each facility's node in the graph that is being split, if it is in it.
    nodes: Vec<Option<u16>>,
}

impl WeightedFlows<'_> {
    /// The work of `map` with one attempt, for so many facilities and flows.
    pub(crate) fn work_to_map(facilities: usize, flows: usize) -> Work {
        ((facilities * 450 + flows * 50) * (facilities.ilog2() as usize + 1)) as Work
    }

    /// Each split is the best of so many attempts. The solution may break rules. Once `go_on` says no,
    /// each region is filled as it comes. `None` if the site has no regions.
    pub(crate) fn map(
        &self,
        rules: Option<&Rules>,
        attempts: usize,
        random: &mut Random,
        go_on: GoOn<'_>,
    ) -> Option<Permutation> {
        let (tree, occupied) = (self.parts[0].site?.tree.as_ref()?, self.costs.occupied);
        let places = vec![tree.root().centre as u16; occupied];
        let mut mapping = Mapping { flows: self, tree, rules, places, nodes: vec![None; occupied] };
        // Level by level, so that a split knows about where all partners outside it will be.
        let mut waiting = VecDeque::from([(tree.root(), (0..occupied).collect::<Vec<_>>())]);
        while let Some((region, facilities)) = waiting.pop_front() {
            let Some(halves) = tree.halves(region) else { continue };
            let count = facilities.len();
            let second =
                count.saturating_sub(halves[0].len()) as u32..=count.min(halves[1].len()) as u32;
            let graph =
                go_on(0).then(|| mapping.graph(&facilities, halves, random, go_on)).flatten();
            let Some(sides) =
                graph.and_then(|graph| graph.bisect(&second, attempts, random, go_on))
            else {
                let places = facilities.iter().zip(tree.locations(region));
                places.for_each(|(&facility, &location)| mapping.places[facility] = location);
                continue;
            };
            for (half, side) in halves.into_iter().zip([false, true]) {
                let own = facilities.iter().zip(&sides).filter(|entry| *entry.1 == side);
                let own: Vec<usize> = own.map(|(&facility, _)| facility).collect();
                own.iter().for_each(|&facility| mapping.places[facility] = half.centre as u16);
                waiting.extend((!own.is_empty()).then_some((half, own)));
            }
        }
        Some(Permutation::completed(&mapping.places, self.costs.size))
    }
}

impl Mapping<'_> {
    /// The flows among some facilities, and how all else draws each to one half or the other.
    fn graph(
        &mut self,
        facilities: &[usize],
        halves: [&Region; 2],
        random: &mut Random,
        go_on: GoOn<'_>,
    ) -> Option<Graph> {
        let (main, [first, second]) = (&self.flows.parts[0], halves.map(|half| half.centre));
        (0..).zip(facilities).for_each(|(node, &facility)| self.nodes[facility] = Some(node));
        let arcs = facilities.iter().flat_map(|&facility| main.arcs(facility));
        let heaviest = arcs.fold(0.0, |most, (_, flow)| flow.abs().max(most));
        let apart = main.metric.between(first, second).abs();
        let unit = |value: f64| if value.is_normal() { value } else { 1.0 };
        let (heaviest, apart) = (unit(heaviest), unit(apart));
        let mut graph = Graph::default();
        for &facility in facilities {
            go_on(1).then_some(())?;
            let mut bias = self.flows.own_change(facility, (first, second));
            for (other, flow) in main.arcs(facility) {
                let (node, place) = (self.nodes[other], usize::from(self.places[other]));
                match node {
                    Some(node) => graph.add_edge(node.into(), (flow / heaviest) as f32),
                    None => {
                        bias += flow
                            * (main.metric.between(second, place)
                                - main.metric.between(first, place))
                    }
                }
            }
            let [in_first, in_second] =
                halves.map(|half| f32::from(self.seems_open(facility, half, random)));
            let bias = (bias / heaviest / apart).clamp(-1e9, 1e9) as f32;
            graph.end_node(1, bias + BARRED * (in_first - in_second));
        }
        facilities.iter().for_each(|&facility| self.nodes[facility] = None);
        Some(graph)
    }

    /// Whether a facility is allowed at one of a few random locations of a region.
    fn seems_open(&self, facility: usize, region: &Region, random: &mut Random) -> bool {
        let (Some(rules), locations) = (self.rules, self.tree.locations(region)) else {
            return true;
        };
        (0..8).any(|_| rules.domains.get(facility, locations[random.below(locations.len())].into()))
    }
}
