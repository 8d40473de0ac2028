//! Splits a graph in two with a light cut, by the multilevel method (Hendrickson and Leland, 1995;
//! Karypis and Kumar, 1998): merge the ends of heavy edges until the graph is small, split that, and
//! refine the split on the way back.

use std::ops::RangeInclusive;

use super::refinement::{Refinement, Score};
use crate::Random;
use crate::assignment::GoOn;

/// A graph with no more nodes than this is split directly, from a few random seeds.
const COARSEST: usize = 24;
const MOST_SEEDS: usize = 4;
const UNMATCHED: u32 = u32::MAX;

#[derive(Default)]
pub(super) struct Graph {
    /// Where each node's edges end.
    ends: Vec<u32>,
    edges: Vec<(u32, f32)>,
    /// How many facilities each node stands for.
    pub(super) sizes: Vec<u32>,
    /// How much more each node costs on the second side than on the first, in the edges' unit.
    pub(super) biases: Vec<f32>,
}

/// Whether each node is on the second side.
pub(super) type Sides = Vec<bool>;

impl Graph {
    /// Adds an edge to the node that is being built. The other end must add it too.
    pub(super) fn add_edge(&mut self, other: usize, weight: f32) {
        self.edges.push((other as u32, weight));
    }

    pub(super) fn end_node(&mut self, size: u32, bias: f32) {
        self.ends.push(self.edges.len() as u32);
        self.sizes.push(size);
        self.biases.push(bias);
    }

    pub(super) fn len(&self) -> usize {
        self.ends.len()
    }

    #[inline]
    pub(super) fn edges(&self, node: usize) -> &[(u32, f32)] {
        let first = if node == 0 { 0 } else { self.ends[node - 1] };
        &self.edges[first as usize..self.ends[node] as usize]
    }

    /// The best of some attempts, with a number of facilities on the second side that is in the
    /// range. `None` if `go_on` says no.
    pub(super) fn bisect(
        &self,
        second: &RangeInclusive<u32>,
        attempts: usize,
        random: &mut Random,
        go_on: GoOn<'_>,
    ) -> Option<Sides> {
        let mut best: Option<(Score, Sides)> = None;
        let is_small = self.len() <= COARSEST;
        let count = if is_small { (self.len() / 4).clamp(1, MOST_SEEDS) } else { attempts };
        for _ in 0..count {
            go_on(self.len()).then_some(())?;
            let sides = if is_small {
                // Refining grows the second side from this seed.
                let seed = random.below(self.len());
                (0..self.len()).map(|node| node == seed).collect()
            } else {
                let (coarse, merged_into) = self.coarsened(random, go_on)?;
                let sides = coarse.bisect(second, 1, random, go_on)?;
                merged_into.iter().map(|&node| sides[node as usize]).collect()
            };
            go_on(self.len()).then_some(())?;
            let found = Refinement::new(self, sides, second).run(random, go_on)?;
            best = best.filter(|best| best.0 <= found.0).or(Some(found));
        }
        best.map(|(_, sides)| sides)
    }

    /// A graph with about half as many nodes, and the one that each node has become part of.
    fn coarsened(&self, random: &mut Random, go_on: GoOn<'_>) -> Option<(Self, Vec<u32>)> {
        let mut order: Vec<usize> = (0..self.len()).collect();
        random.shuffle(&mut order);
        let largest = 3 * self.sizes.iter().sum::<u32>() / COARSEST as u32;
        let mut mates = vec![UNMATCHED; self.len()];
        let pair =
            |mates: &mut [u32], a: usize, b: usize| (mates[a], mates[b]) = (b as u32, a as u32);
        let mut single = Vec::new();
        for node in order {
            if mates[node] != UNMATCHED {
                continue;
            }
            go_on(1).then_some(())?;
            let mut best = (0.0, node);
            for &(other, weight) in self.edges(node) {
                let (other, size) = (other as usize, self.sizes[other as usize]);
                // Dividing by the size keeps the nodes alike, and the noise breaks ties.
                let rating =
                    weight * (1.0 + 0.05 * random.fraction() as f32) / (size as f32).sqrt();
                if rating > best.0
                    && mates[other] == UNMATCHED
                    && size + self.sizes[node] <= largest
                {
                    best = (rating, other);
                }
            }
            pair(&mut mates, node, best.1);
            single.extend((best.1 == node).then_some(node));
        }
        // Around a hub, or without edges, few find a mate. Those with one first neighbour pair up.
        if single.len() * 2 > self.len() {
            single.sort_by_key(|&node| self.edges(node).first().map(|edge| edge.0));
            single.chunks_exact(2).for_each(|two| pair(&mut mates, two[0], two[1]));
        }
        self.contracted(&mates, go_on)
    }

    fn contracted(&self, mates: &[u32], go_on: GoOn<'_>) -> Option<(Self, Vec<u32>)> {
        let firsts: Vec<usize> =
            (0..self.len()).filter(|&node| mates[node] as usize >= node).collect();
        let mut merged_into = vec![0; self.len()];
        for (number, &node) in (0..).zip(&firsts) {
            (merged_into[node], merged_into[mates[node] as usize]) = (number, number);
        }
        let mut coarse = Self { edges: Vec::with_capacity(self.edges.len()), ..Self::default() };
        // One more than the place of the last edge to each node.
        let mut places = vec![0; firsts.len()];
        for (number, &node) in (0..).zip(&firsts) {
            go_on(1).then_some(())?;
            let (first_edge, both) = (coarse.edges.len(), [node, mates[node] as usize]);
            let members = &both[..if both[1] == node { 1 } else { 2 }];
            for &(other, weight) in members.iter().flat_map(|&member| self.edges(member)) {
                let other = merged_into[other as usize];
                match places[other as usize] {
                    _ if other == number => {}
                    place if place > first_edge => coarse.edges[place - 1].1 += weight,
                    _ => {
                        coarse.edges.push((other, weight));
                        places[other as usize] = coarse.edges.len();
                    }
                }
            }
            let size = members.iter().map(|&member| self.sizes[member]).sum();
            coarse.end_node(size, members.iter().map(|&member| self.biases[member]).sum());
        }
        Some((coarse, merged_into))
    }
}
