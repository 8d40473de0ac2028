//! Simulated annealing that goes through an arrangement's swaps in turn (Connolly, 1990).

use super::Arrangement;
use crate::Random;
use crate::assignment::cooling::{Cooling, DRAWS, STAGES};
use crate::assignment::{GoOn, Work};
use crate::lanes::{InstructionSet, Kernel, Lanes};

/// The swaps whose deltas set the temperatures.
const SAMPLED: usize = 128;
/// The highest and the lowest temperature, each as a quantile of their sizes and a factor.
const ENDS: [(f64, f64); 2] = [(0.5, 0.2), (0.1, 0.1)];
/// The places at which a row can begin among a stage's thresholds.
const OFFSETS: usize = 128;

impl Arrangement<'_> {
    /// From where most of the order melts to where little moves. `None` if no swap matters.
    pub(crate) fn cooling(&self, random: &mut Random) -> Option<Cooling> {
        (self.occupied > 0 && self.len() > 1).then_some(())?;
        let pair = |_| {
            let a = random.below(self.occupied);
            (a, random.other_than(a, self.len()))
        };
        let pairs: Vec<_> = (0..SAMPLED.min(4 * self.len())).map(pair).collect();
        let sizes = self.deltas(&pairs).into_iter().map(|delta| f64::from(delta).abs());
        Cooling::between(sizes.collect(), ENDS)
    }

    pub(super) fn deltas(&self, pairs: &[(usize, usize)]) -> Vec<i32> {
        InstructionSet::chosen().run(Deltas { arrangement: self, pairs })
    }

    /// Makes a swap, and returns its delta.
    pub(super) fn make(&mut self, a: usize, b: usize) -> i64 {
        let delta = self.deltas(&[(a, b)])[0];
        self.swap(a, b);
        delta.into()
    }

    /// The work of trying one swap.
    pub(crate) fn work_to_try(&self) -> Work {
        3 + self.stride() as Work * if self.len() > 200 { 2 } else { 1 }
    }

    pub(super) fn work_to_swap(&self) -> Work {
        30 + (self.len() * self.stride().div_ceil(self.len().div_ceil(32))) as Work
    }

    /// Anneals for about so much work, ends at the best arrangement on its way, and returns the
    /// change in cost.
    pub(crate) fn anneal(
        &mut self,
        cooling: Cooling,
        work: Work,
        random: &mut Random,
        go_on: GoOn<'_>,
    ) -> i64 {
        let best_slots = self.slots.clone();
        let mut walk = Walk { row: 0, cost: 0, least: 0, best_slots, thresholds: Vec::new() };
        let stages = (work / 4000).clamp(6, STAGES);
        for stage in 0..stages {
            let temperature = cooling.at(stage as f64 / (stages - 1) as f64) as f32;
            let (arrangement, walk, work) = (&mut *self, &mut walk, work / stages);
            let stage = Stage { arrangement, walk, temperature, work, random, go_on };
            if !InstructionSet::chosen().run(stage) {
                break;
            }
        }
        if walk.cost > walk.least {
            self.go_back_to(&walk.best_slots);
        }
        walk.least
    }
}

struct Walk {
    /// The member whose swaps come next.
    row: usize,
    /// Above the start's.
    cost: i64,
    least: i64,
    /// Those with the least cost, unless the present ones have it.
    best_slots: Vec<u16>,
    thresholds: Vec<i32>,
}

/// Says whether `go_on` let it finish.
struct Stage<'a, 'r> {
    arrangement: &'a mut Arrangement<'r>,
    walk: &'a mut Walk,
    temperature: f32,
    work: Work,
    random: &'a mut Random,
    go_on: GoOn<'a>,
}

impl Kernel for Stage<'_, '_> {
    type Output = bool;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> bool {
        let Self { arrangement, walk, temperature, work, random, go_on } = self;
        let (size, mut spent) = (arrangement.len(), 0);
        let (to_try, to_swap) = (arrangement.work_to_try(), arrangement.work_to_swap());
        // Rounding up lets a level swap through at any temperature.
        walk.thresholds.clear();
        let draws = DRAWS[random.below(DRAWS.len())..]
            .iter()
            .chain(DRAWS.iter().cycle())
            .take(OFFSETS + size);
        walk.thresholds.extend(draws.map(|draw| (temperature * draw).min(2e9) as i32 + 1));
        while spent <= work {
            let (a, thresholds) = (walk.row, &walk.thresholds[random.below(OFFSETS)..]);
            let mut next = a + 1;
            while let Some((b, delta)) = arrangement.first_below(lanes, (a, next), thresholds) {
                next = b + 1;
                if arrangement.allows(a, b) {
                    if delta > 0 && walk.cost == walk.least {
                        walk.best_slots.copy_from_slice(&arrangement.slots);
                    }
                    arrangement.swap(a, b);
                    walk.cost += i64::from(delta);
                    walk.least = walk.least.min(walk.cost);
                }
                spent += to_swap;
            }
            spent += (size - a) as Work * to_try;
            walk.row = if a + 1 < arrangement.occupied { a + 1 } else { 0 };
            if !go_on(size / 32 + 1) {
                return false;
            }
        }
        true
    }
}

struct Deltas<'a, 'r> {
    arrangement: &'a Arrangement<'r>,
    pairs: &'a [(usize, usize)],
}

impl Kernel for Deltas<'_, '_> {
    type Output = Vec<i32>;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> Vec<i32> {
        let (mut deltas, anything) = (Vec::new(), vec![i32::MAX; self.arrangement.len()]);
        for &pair in self.pairs {
            deltas.push(
                self.arrangement.first_below(lanes, pair, &anything).map_or(0, |found| found.1),
            );
        }
        deltas
    }
}
