//! Simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983) on a weighted sum, by chains.

use super::cooling::Cooling;
use super::{Chain, PartnerCosts, Rules};
use crate::{MAX_OBJECTIVES, Permutation, Random};

/// The chains whose deltas set the temperatures.
const SAMPLED: usize = 256;
/// The highest and the last temperature, each as a quantile of those deltas' sizes and a factor.
const ENDS: [(f64, f64); 2] = [(0.5, 0.3), (0.02, 0.1)];
/// The temperature falls in this many steps.
const STAGES: u64 = 128;
/// A delta of more than this many temperatures is as good as never accepted.
const HOPELESS: f64 = 20.0;

pub(crate) struct Annealing<'a> {
    chain: Chain<'a>,
    costs: &'a PartnerCosts,
    weights: &'a [f64],
    /// The facilities' locations, as far as the costs have followed the chain.
    locations: Vec<u16>,
    /// The change in each cost by the chain in hand, and before it since `reset_changes`.
    deltas: [f64; MAX_OBJECTIVES],
    earlier: [f64; MAX_OBJECTIVES],
    is_accepted: bool,
    temperature: f64,
    cooling: f64,
    stage_length: u64,
    left_in_stage: u64,
}

impl<'a> Annealing<'a> {
    /// From a lawful start, cooling over so many steps.
    pub(crate) fn new(
        (rules, costs): (&'a Rules, &'a PartnerCosts),
        start: &Permutation,
        weights: &'a [f64],
        steps: u64,
        random: &mut Random,
    ) -> Self {
        let stage_length = steps.div_ceil(STAGES).max(1);
        let mut annealing = Self {
            chain: Chain::new(rules, start),
            costs,
            weights,
            locations: start.entries()[..rules.occupied()].to_vec(),
            deltas: [0.0; _],
            earlier: [0.0; _],
            is_accepted: false,
            temperature: 0.0,
            cooling: 1.0,
            stage_length,
            left_in_stage: stage_length,
        };
        let (first, last) = annealing.temperatures(random);
        annealing.temperature = first;
        annealing.cooling = libm::pow(last / first, 1.0 / STAGES as f64);
        annealing
    }

    /// The first and the last. The first is drawn, so that some runs keep more of their start.
    fn temperatures(&mut self, random: &mut Random) -> (f64, f64) {
        let mut sizes = Vec::new();
        for _ in 0..SAMPLED {
            sizes.extend(self.propose(random).map(f64::abs));
        }
        let Cooling { first: hottest, last: coldest } =
            Cooling::between(sizes, ENDS).unwrap_or(Cooling { first: 1.0, last: 1.0 });
        (hottest * libm::pow(coldest / hottest, random.fraction() / 2.0), coldest)
    }

    /// Tries a random chain, and says whether it led to a neighbour. Accepted or not, that can be
    /// looked at until the next step.
    #[inline]
    pub(crate) fn step(&mut self, random: &mut Random) -> bool {
        self.left_in_stage -= 1;
        if self.left_in_stage == 0 {
            (self.temperature, self.left_in_stage) =
                (self.temperature * self.cooling, self.stage_length);
        }
        let Some(change) = self.propose(random) else { return false };
        let rise = change / self.temperature;
        self.is_accepted = rise <= 0.0 || (rise < HOPELESS && random.fraction() < libm::exp(-rise));
        true
    }

    /// Settles the chain in hand, makes another, and returns its change in the weighted sum.
    fn propose(&mut self, random: &mut Random) -> Option<f64> {
        self.settle();
        self.chain.make_any(random).then_some(())?;
        let deltas = &mut self.deltas[..self.weights.len()];
        for position in self.chain.moved().iter().map(|&(position, _)| usize::from(position)) {
            if position < self.locations.len() {
                let location = self.chain.entries()[position];
                self.costs.relocate(&mut self.locations, position, location, deltas);
            }
        }
        Some(deltas.iter().zip(self.weights).map(|(delta, weight)| delta * weight).sum())
    }

    /// Keeps the chain in hand if it was accepted, and otherwise takes it back.
    #[inline]
    pub(crate) fn settle(&mut self) {
        let is_accepted = std::mem::take(&mut self.is_accepted);
        for (earlier, delta) in self.earlier.iter_mut().zip(&mut self.deltas[..self.weights.len()])
        {
            *earlier += if is_accepted { *delta } else { 0.0 };
            *delta = 0.0;
        }
        if is_accepted {
            return self.chain.keep();
        }
        for &(position, old) in self.chain.moved() {
            if let Some(location) = self.locations.get_mut(usize::from(position)) {
                *location = old;
            }
        }
        self.chain.undo();
    }

    pub(crate) fn solution(&self) -> Permutation {
        Permutation::from_entries(self.chain.entries())
    }

    /// How much a cost of that solution is above that of the start, or of the last reset.
    #[inline]
    pub(crate) fn change(&self, objective: usize) -> f64 {
        self.earlier[objective] + self.deltas[objective]
    }

    /// Counts changes from the solution in hand, which also ends any drift in their sums.
    pub(crate) fn reset_changes(&mut self) {
        self.earlier = self.deltas.map(|delta| -delta);
    }
}
