//! Checks a row's numbers, and turns them into ticks.

use super::{Line, Objective, RowLayout};
use crate::cost::{decimals, power_of_ten};
use crate::error::check_range;
use crate::sizes::{check_positive, flows::Flows};
use crate::{Cost, Error, MAX_LOCATIONS, Result};

/// The lengths, and an objective's flows, add up to at most this many ticks. Balances then fit
/// 64 bits, and costs 128.
const MOST_TICKS: u128 = 1 << 61;
/// `Number::ticks` rounds up to this many.
const MOST_DECIMAL_TICKS: f64 = (1u64 << 50) as f64;

/// Describes a [`RowLayout`].
#[derive(Clone, Debug)]
#[must_use]
pub struct RowLayoutBuilder<C = f64> {
    lengths: Vec<C>,
    flows: Flows<C>,
}

impl<C: Cost> RowLayoutBuilder<C> {
    pub(super) fn new(lengths: Vec<C>) -> Self {
        Self { lengths, flows: Flows::default() }
    }

    /// Adds an objective, with its flows between facilities, row after row.
    pub fn flows(mut self, flows: Vec<C>) -> Self {
        self.flows.matrices.push(flows);
        self
    }

    /// Makes an objective one to maximise.
    pub fn maximise(mut self, objective: usize) -> Self {
        self.flows.maximised.push(objective);
        self
    }

    /// The problem, unless something does not fit or a cost could overflow.
    pub fn build(self) -> Result<RowLayout<C>> {
        let size = self.lengths.len();
        check_range("the number of lengths", size, 1..=MAX_LOCATIONS)?;
        check_positive("lengths", &self.lengths)?;
        let (matrices, senses) = self.flows.checked(size)?;
        let lengths = Ticks::of(&self.lengths).ok_or(Error::Overflow { objective: 0 })?;
        let mut objectives = Vec::new();
        for (objective, (flows, is_maximised)) in matrices.into_iter().zip(senses).enumerate() {
            let flows = Ticks::of(&flows).filter(|flows| flows.can_multiply::<C>(&lengths));
            let flows = flows.ok_or(Error::Overflow { objective })?;
            let scale = 2.0 * lengths.scale * flows.scale;
            if !scale.is_finite() {
                let reason = "times the lengths are too small for floats: scale them up";
                return Err(Error::argument("flows", reason).at(objective));
            }
            if C::INTEGER && ends_in_a_half(&lengths.counts, &flows.counts) {
                let reason = "give costs that end in a half: state the row in f64";
                return Err(Error::argument("flows", reason).at(objective));
            }
            let (flows, sign) = (flows.counts, if is_maximised { -1 } else { 1 });
            let both_ways = |i, j| sign * (flows[i * size + j] + flows[j * size + i]);
            let weights = (0..size).flat_map(|i| (0..size).map(move |j| both_ways(i, j)));
            objectives.push(Objective { weights: weights.collect(), scale, is_maximised });
        }
        let line = Line { lengths: lengths.counts, objectives };
        Ok(RowLayout { stated_lengths: self.lengths, line })
    }
}

/// Numbers as whole multiples of a small unit.
struct Ticks {
    counts: Vec<i64>,
    /// Their sum, without their signs.
    total: u128,
    /// The ticks in a unit.
    scale: f64,
}

impl Ticks {
    /// Integers and short decimals are kept exactly, and other floats to 2^-60 of their sum.
    /// `None` if they are too large.
    fn of<C: Cost>(values: &[C]) -> Option<Self> {
        let sum: f64 = values.iter().map(|value| value.as_f64().abs()).sum();
        let decimal = || decimals(values).map(power_of_ten);
        let exact = if C::INTEGER { Some(1.0) } else { decimal() };
        let exact = exact.filter(|scale| C::INTEGER || sum * scale < MOST_DECIMAL_TICKS);
        sum.is_finite().then_some(())?;
        let scale = exact.unwrap_or_else(|| libm::scalbn(1.0, (59 - libm::ilogb(sum)).min(1023)));
        let counts: Vec<i64> = values.iter().map(|value| value.ticks_of_sum(scale)).collect();
        let total = counts.iter().map(|count| u128::from(count.unsigned_abs())).sum();
        (total <= MOST_TICKS).then_some(Self { counts, total, scale })
    }

    /// Whether any cost, and the difference of two, fits the cost type.
    fn can_multiply<C: Cost>(&self, other: &Self) -> bool {
        let size = |ticks: &Self| ticks.total as f64 / ticks.scale;
        match C::INTEGER {
            true => self.total * other.total <= i64::MAX as u128 / 2,
            false => size(self) * size(other) < f64::MAX / 1024.0,
        }
    }
}

/// In any order, a pair's distance is half of each one's length and the whole of those between.
fn ends_in_a_half(lengths: &[i64], flows: &[i64]) -> bool {
    let rows = flows.chunks(lengths.len()).zip(lengths);
    let halves = rows.flat_map(|(row, a)| row.iter().zip(lengths).map(move |(f, b)| f & (a ^ b)));
    halves.fold(0, |parity, half| parity ^ half) & 1 == 1
}
