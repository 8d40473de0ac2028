//! Balances a split of a graph and lightens its cut (Fiduccia and Mattheyses, 1982).

use std::collections::BinaryHeap;
use std::ops::RangeInclusive;

use super::bisection::{Graph, Sides};
use crate::Random;
use crate::assignment::GoOn;

const MOST_PASSES: usize = 8;
/// The least and the most moves without a new best that end a pass.
const PATIENCE: (usize, usize) = (10, 300);

/// How far a split is out of balance, and then its cost.
pub(super) type Score = (u32, f32);

pub(super) struct Refinement<'a> {
    graph: &'a Graph,
    sides: Sides,
    /// What moving each node would save.
    gains: Vec<f32>,
    cost: f32,
    /// The facilities on the second side, and how many there should be.
    second: u32,
    wanted: &'a RangeInclusive<u32>,
    /// The size of the largest node.
    step: u32,
}

impl<'a> Refinement<'a> {
    pub(super) fn new(graph: &'a Graph, sides: Sides, wanted: &'a RangeInclusive<u32>) -> Self {
        let (mut gains, mut cost, mut second) = (Vec::with_capacity(graph.len()), 0.0, 0);
        for (node, &side) in sides.iter().enumerate() {
            let mut gain = if side { graph.biases[node] } else { -graph.biases[node] };
            for &(other, weight) in graph.edges(node) {
                let is_cut = sides[other as usize] != side;
                gain += if is_cut { weight } else { -weight };
                cost += if is_cut { weight / 2.0 } else { 0.0 };
            }
            gains.push(gain);
            if side {
                (cost, second) = (cost + graph.biases[node], second + graph.sizes[node]);
            }
        }
        let step = graph.sizes.iter().copied().max().unwrap_or(1);
        Self { graph, sides, gains, cost, second, wanted, step }
    }

    /// `None` if `go_on` says no.
    pub(super) fn run(mut self, random: &mut Random, go_on: GoOn<'_>) -> Option<(Score, Sides)> {
        for _ in 0..MOST_PASSES {
            go_on(self.graph.len()).then_some(())?;
            let before = self.score();
            self.pass(random);
            if self.score() >= before {
                break;
            }
        }
        Some((self.score(), self.sides))
    }

    fn excess(&self, second: u32) -> u32 {
        second.saturating_sub(*self.wanted.end()) + self.wanted.start().saturating_sub(second)
    }

    /// Coarse nodes need only balance to within one of them.
    fn score(&self) -> Score {
        (self.excess(self.second).saturating_sub(self.step - 1), self.cost)
    }

    /// Moves each node at most once, the best first and even at a loss, and goes back to the best
    /// split on the way.
    fn pass(&mut self, random: &mut Random) {
        let (graph, salt) = (self.graph, random.bits() as u32);
        // Of equal gains the latest comes first, which moves neighbours together.
        let key = |gain: f32, stamp: u32, node: usize| (ordered(gain), stamp, node as u32);
        let mut queues = [Vec::new(), Vec::new()];
        let is_unbalanced = self.score().0 > self.step;
        for (node, &side) in self.sides.iter().enumerate() {
            let mut edges = graph.edges(node).iter();
            if is_unbalanced
                || self.gains[node] >= 0.0
                || edges.any(|&(other, _)| self.sides[other as usize] != side)
            {
                let stamp = (node as u32 ^ salt).wrapping_mul(0x9e37_79b9) >> 8;
                queues[usize::from(side)].push(key(self.gains[node], stamp, node));
            }
        }
        let mut queues = queues.map(BinaryHeap::from);
        let (mut is_moved, mut moves) = (vec![false; graph.len()], Vec::new());
        let patience = (graph.len() / 8).clamp(PATIENCE.0, PATIENCE.1);
        let mut best = (self.score(), 0);
        while moves.len() < best.1 + patience
            && let Some(node) = self.choose(&mut queues, &is_moved, best.0.0 > 0)
        {
            is_moved[node] = true;
            moves.push(node);
            self.flip(node);
            for other in graph.edges(node).iter().map(|edge| edge.0 as usize) {
                if !is_moved[other] {
                    let entry = key(self.gains[other], (1 << 24) + moves.len() as u32, other);
                    queues[usize::from(self.sides[other])].push(entry);
                }
            }
            if self.score() < best.0 {
                best = (self.score(), moves.len());
            }
        }
        moves[best.1..].iter().rev().for_each(|&node| self.flip(node));
        self.cost = best.0.1;
    }

    /// The best move that does not take the split far out of balance, or any further. Until a balanced
    /// split has been seen, every move must lead towards one.
    fn choose(
        &self,
        queues: &mut [BinaryHeap<(i32, u32, u32)>; 2],
        is_moved: &[bool],
        must_balance: bool,
    ) -> Option<usize> {
        let mut best = None;
        for (side, queue) in queues.iter_mut().enumerate() {
            while let Some(&(gain, _, node)) = queue.peek()
                && (is_moved[node as usize] || gain != ordered(self.gains[node as usize]))
            {
                queue.pop();
            }
            let is_too_full = if side == 1 {
                self.second > *self.wanted.end()
            } else {
                self.second < *self.wanted.start()
            };
            if must_balance && !is_too_full {
                continue;
            }
            let next = queue.peek().map(|entry| entry.2 as usize).or_else(|| {
                let mut left = (0..is_moved.len()).filter(|&node| !is_moved[node]);
                (is_too_full && self.score().0 > 0)
                    .then(|| left.find(|&node| self.sides[node] == (side == 1)))?
            });
            let Some(node) = next else { continue };
            let size = self.graph.sizes[node];
            let after =
                self.excess(if side == 1 { self.second - size } else { self.second + size });
            if after <= 2 * self.step || after < self.excess(self.second) {
                best = best.max(Some((ordered(self.gains[node]), is_too_full, node)));
            }
        }
        best.map(|(.., node)| node)
    }

    fn flip(&mut self, node: usize) {
        let (side, size) = (!self.sides[node], self.graph.sizes[node]);
        self.second = if side { self.second + size } else { self.second - size };
        self.cost -= self.gains[node];
        (self.sides[node], self.gains[node]) = (side, -self.gains[node]);
        for &(other, weight) in self.graph.edges(node) {
            let is_cut = self.sides[other as usize] != side;
            self.gains[other as usize] += if is_cut { 2.0 * weight } else { -2.0 * weight };
        }
    }
}

/// An integer that is ordered as the float is.
#[inline]
fn ordered(value: f32) -> i32 {
    let bits = value.to_bits() as i32;
    bits ^ ((bits >> 31) & i32::MAX)
}
