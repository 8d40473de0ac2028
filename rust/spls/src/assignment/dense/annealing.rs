//! Simulated annealing that goes through an arrangement's swaps in turn (Connolly, 1990).
//!
//! Once it has cooled a little, most swaps are far too dear ever to be taken. So a *full* sweep
//! lists the others as *candidates*, and the next few sweeps try only those.

use super::Arrangement;
use super::scan::Visitor;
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
/// A candidate's delta is below this multiple of the temperature.
const REACH: f32 = 14.0;
/// Swaps with a delta below this share of it only stir what is still molten. They would take most
/// of the time, so they wait for the last stages.
const SLIGHT: f32 = 0.3;
/// Candidates serve for this many times the work of trying all swaps, or for so many sweeps.
const LIFE: (f64, u32) = (3.0, 16);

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
        let mut walk = Walk {
            best_slots: self.slots.clone(),
            everyone: (0..self.len() as u16).collect(),
            met: vec![0; self.len()],
            ends: vec![0; self.occupied + 1],
            ..Walk::default()
        };
        let stages = (work / 4000).clamp(6, STAGES);
        for stage in 0..stages {
            let temperature = cooling.at(stage as f64 / (stages - 1) as f64) as f32;
            let (arrangement, walk, work) = (&mut *self, &mut walk, work / stages);
            let least =
                if 8 * (stage + 1) > 7 * stages { 0 } else { (SLIGHT * temperature) as u32 };
            let stage = Stage { arrangement, walk, temperature, least, work, random, go_on };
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

#[derive(Default)]
struct Walk {
    /// The member whose swaps come next.
    row: usize,
    /// Above the start's.
    cost: i64,
    least: i64,
    /// Those with the least cost, unless the present ones have it.
    best_slots: Vec<u16>,
    thresholds: Vec<i32>,
    everyone: Vec<u16>,
    met: Vec<u16>,
    /// Each member's in turn, and where they end, after a 0.
    candidates: Vec<u16>,
    ends: Vec<usize>,
    /// The sweeps and the work since the last full sweep, which is under way if there are none.
    age: (u32, Work),
}

/// Goes through one member's swaps until a delta is below its threshold.
struct Row<'a> {
    others: &'a [u16],
    thresholds: &'a [i32],
    next: usize,
    found: Option<(usize, i32)>,
    /// The first `count` are the members that it has met with a delta below `reach`.
    met: &'a mut [u16],
    count: usize,
    reach: i32,
    /// Smaller deltas are passed over.
    least: u32,
}

impl Visitor for Row<'_> {
    #[inline(always)]
    fn next_member(&mut self) -> Option<usize> {
        self.others.get(self.next).map(|&member| member.into())
    }

    #[inline(always)]
    fn stops_at(&mut self, member: usize, delta: i32) -> bool {
        // Written in any case, since a branch could not be predicted.
        self.met[self.count] = member as u16;
        let matters = delta.unsigned_abs() >= self.least;
        self.count += usize::from(matters & (delta < self.reach));
        let is_taken = matters & (delta < self.thresholds[self.next]);
        self.next += 1;
        if is_taken {
            self.found = Some((member, delta));
        }
        is_taken
    }
}

/// Says whether `go_on` let it finish.
struct Stage<'a, 'r> {
    arrangement: &'a mut Arrangement<'r>,
    walk: &'a mut Walk,
    temperature: f32,
    least: u32,
    work: Work,
    random: &'a mut Random,
    go_on: GoOn<'a>,
}

impl Kernel for Stage<'_, '_> {
    type Output = bool;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> bool {
        let Self { arrangement, walk, temperature, least, work, random, go_on } = self;
        let (size, mut spent) = (arrangement.len(), 0);
        let (to_try, to_swap) = (arrangement.work_to_try(), arrangement.work_to_swap());
        // Rounding up lets a level swap through at any temperature.
        walk.thresholds.clear();
        let draws = DRAWS[random.below(DRAWS.len())..]
            .iter()
            .chain(DRAWS.iter().cycle())
            .take(OFFSETS + size);
        walk.thresholds.extend(draws.map(|draw| (temperature * draw).min(2e9) as i32 + 1));
        let reach = (REACH * temperature).min(2e9) as i32 + 1;
        let swaps = arrangement.occupied * (2 * size - arrangement.occupied) / 2;
        let life = (LIFE.0 * (swaps as Work * to_try) as f64) as Work;
        while spent <= work {
            let (a, is_full, before) = (walk.row, walk.age.0 == 0, spent);
            let others = match is_full {
                true => &walk.everyone[a + 1..],
                false => &walk.candidates[walk.ends[a]..walk.ends[a + 1]],
            };
            let thresholds = &walk.thresholds[random.below(OFFSETS)..][..others.len()];
            let met = &mut walk.met[..];
            let mut row =
                Row { others, thresholds, next: 0, found: None, met, count: 0, reach, least };
            while row.next < others.len() {
                arrangement.scan(lanes, a, &mut row);
                let Some((b, delta)) = row.found.take() else { break };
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
            spent += (others.len() + 2) as Work * to_try;
            if is_full {
                let count = row.count;
                walk.candidates.truncate(walk.ends[a]);
                walk.candidates.extend_from_slice(&walk.met[..count]);
                walk.ends[a + 1] = walk.candidates.len();
            } else {
                walk.age.1 += spent - before;
            }
            walk.row = if a + 1 < arrangement.occupied { a + 1 } else { 0 };
            if walk.row == 0 {
                let is_stale = walk.age.0 >= LIFE.1 || walk.age.1 >= life;
                walk.age = if is_stale { (0, 0) } else { (walk.age.0 + 1, walk.age.1) };
            }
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
        let mut deltas = Vec::with_capacity(self.pairs.len());
        for &(a, b) in self.pairs {
            let found = self.arrangement.first_below(lanes, (a, b..b + 1), i32::MAX);
            deltas.push(found.map_or(0, |found| found.1));
        }
        deltas
    }
}
