//! Annealing on a weighted sum of a row's costs. Each facility in turn is swept along the whole
//! row, as in `insertions.rs`, and goes where its delta is least after some noise is taken off.

use super::Line;
use crate::assignment::{Cooling, DRAWS, Work};
use crate::model::{Attempt, OwnSearch, Pace};
use crate::{Permutation, Random};

/// The work of passing one facility.
const WORK_PER_PASS: f64 = 3.0;
/// The rounds over all facilities in the first searches, and in the longest.
const ROUNDS: (f64, f64) = (10.0, 400.0);
/// The first and the last temperature, as multiples of what it typically costs to pass a neighbour.
const TEMPERATURES: Cooling = Cooling { first: 6.0, last: 0.1 };
/// The row is shown to the front after each round from this share of the cooling on.
const SHOWN_FROM: f64 = 0.4;
/// The rounds at the end that are left for a plain descent.
const COLD_ROUNDS: usize = 5;
/// GPLS restarts find the optima that no weights lead to. They get this share up to this size.
const RESTART_SHARE: f64 = 0.15;
const RESTART_SIZE: f64 = 30.0;

impl OwnSearch for Line {
    fn pace(&self) -> Pace {
        let (size, objectives) = (self.lengths.len() as f64, self.objectives.len() as f64);
        let work = |rounds: f64| ((rounds + objectives) * self.work_per_round()) as Work;
        let work_per_move = 20.0 + objectives * (8.0 + size / 100.0);
        let restart_share = RESTART_SHARE * (RESTART_SIZE / size).powi(2).min(1.0);
        Pace { work: (work(ROUNDS.0), work(ROUNDS.1)), work_per_move, restart_share }
    }

    fn improve(&self, start: &Permutation, attempt: Attempt<'_>) -> Permutation {
        let Attempt { weights, heat, work, random, visit, go_on } = attempt;
        let mut row = WeightedRow::new(self, weights, start);
        let size = start.len();
        let rounds = (work as f64 / self.work_per_round()) as usize;
        let warm_rounds = rounds.saturating_sub(weights.len() + COLD_ROUNDS);
        let (cooling, unit) = (TEMPERATURES.with_heat(heat), row.typical_pass());
        let mut turns: Vec<u16> = start.entries().to_vec();
        for round in 0..rounds + 4 * COLD_ROUNDS {
            let share = (round as f64 / warm_rounds as f64).min(1.0);
            let temperature = if round < warm_rounds { unit * cooling.at(share) } else { 0.0 };
            let mut has_moved = false;
            random.shuffle(&mut turns);
            for &facility in &turns {
                if !go_on(size / 8 + 1) {
                    return row.order;
                }
                has_moved |= row.place(facility, temperature, unit * 1e-9, random);
            }
            if has_moved && weights.len() > 1 && 1.0 - heat * (1.0 - share) >= SHOWN_FROM {
                visit(row.order.clone());
            }
            if !has_moved && round >= warm_rounds {
                break;
            }
        }
        row.order
    }
}

impl Line {
    fn work_per_round(&self) -> f64 {
        let size = self.lengths.len() as f64;
        size * (WORK_PER_PASS * size + 60.0)
    }
}

/// A row under one set of weights, in floats.
struct WeightedRow {
    weights: Vec<f64>,
    order: Permutation,
    /// These two are by position.
    lengths: Vec<f64>,
    balances: Vec<f64>,
}

impl WeightedRow {
    fn new(line: &Line, shares: &[f64], start: &Permutation) -> Self {
        let size = start.len();
        let mut weights = vec![0.0; size * size];
        // Only the proportions matter, and ticks times these cannot overflow.
        let factors = shares.iter().zip(&line.objectives).map(|(share, own)| share / own.scale);
        let largest = factors.clone().fold(f64::MIN_POSITIVE, f64::max);
        for (factor, objective) in factors.zip(&line.objectives) {
            let factor = factor / largest;
            let pairs = weights.iter_mut().zip(&objective.weights);
            pairs.for_each(|(sum, &weight)| *sum += factor * weight as f64);
        }
        let balance = |(at, facility): (usize, usize)| {
            let total = |side: &[u16]| -> f64 {
                side.iter().map(|&other| weights[facility * size + usize::from(other)]).sum()
            };
            total(&start.entries()[..at]) - total(&start.entries()[at..])
        };
        let balances = start.iter().enumerate().map(balance).collect();
        let lengths = start.iter().map(|facility| line.lengths[facility] as f64).collect();
        Self { weights, order: start.clone(), lengths, balances }
    }

    /// The mean length, times the root mean square of a balance in a random row.
    fn typical_pass(&self) -> f64 {
        let size = self.lengths.len() as f64;
        let squares: f64 = self.weights.iter().map(|weight| weight * weight).sum();
        self.lengths.iter().sum::<f64>() / size * (squares / size).sqrt()
    }

    /// Moves a facility if that gains more than `least_gain`, and says whether it did.
    fn place(
        &mut self,
        moved: u16,
        temperature: f64,
        least_gain: f64,
        random: &mut Random,
    ) -> bool {
        let (order, size) = (self.order.entries(), self.lengths.len());
        let from = order.iter().position(|&facility| facility == moved).unwrap_or(0);
        let weights = &self.weights[usize::from(moved) * size..][..size];
        let (draws, offset) = (&*DRAWS, random.below(DRAWS.len()));
        let noise = |to: usize| temperature * f64::from(draws[(offset + to) % draws.len()]);
        let (lengths, balances) = (&self.lengths[..size], &mut self.balances[..size]);
        let (mut best, mut least) = (from, -noise(from) - least_gain);
        for (sign, passes) in [(1.0, size - 1 - from), (-1.0, from)] {
            let (mut delta, mut own, mut to) = (0.0, sign * balances[from], from);
            for _ in 0..passes {
                to = to.wrapping_add_signed(sign as isize);
                let weight = weights[usize::from(order[to])];
                let others = lengths[from] * (weight - sign * balances[to]);
                delta += lengths[to] * (weight + own) + others;
                own += 2.0 * weight;
                if delta - noise(to) < least {
                    (best, least) = (to, delta - noise(to));
                }
            }
        }
        if best == from {
            return false;
        }
        let (passed, twice) =
            if best > from { (from + 1..best + 1, 2.0) } else { (best..from, -2.0) };
        for at in passed {
            let change = twice * weights[usize::from(order[at])];
            balances[at] -= change;
            balances[from] += change;
        }
        self.order.shift(from, best);
        for values in [&mut self.lengths, &mut self.balances] {
            match from < best {
                true => values[from..=best].rotate_left(1),
                false => values[best..=from].rotate_right(1),
            }
        }
        true
    }
}
