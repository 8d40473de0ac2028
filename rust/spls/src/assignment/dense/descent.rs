//! Iterated local search (Stützle, 2006): scatter some facilities, take any swap that improves
//! until none does, and keep the result unless it is worse.
//!
//! While the scattered ones find their way back they push the others about, and that shifts groups
//! which neither the best swap nor a tabu list ever would.

use super::Arrangement;
use crate::Random;
use crate::assignment::{GoOn, Work};
use crate::lanes::{InstructionSet, Kernel, Lanes};

/// The swaps are tried in a random order of runs, each of one member with so many others.
const RUN: usize = 16;

impl Arrangement<'_> {
    /// Goes on for about so much work, with two or more members. A share of the perturbations
    /// amount to `restarts`, and the others move up to half of the members.
    pub(crate) fn iterate_descent(
        &mut self,
        work: Work,
        restarts: f64,
        random: &mut Random,
        go_on: GoOn<'_>,
    ) {
        let (mut done, size, occupied) = (0, self.len(), self.occupied);
        let runs_of =
            |a: usize| (a + 1..size).step_by(RUN).map(move |first| (a as u16, first as u16));
        let runs = &mut (0..occupied).flat_map(runs_of).collect::<Vec<_>>();
        while done < work && go_on(size) {
            let (before, mut change) = (self.slots.clone(), 0);
            let range = if random.chance(restarts) {
                (4 * occupied, 4 * occupied)
            } else {
                (2, 2 + occupied / 2)
            };
            // The start may be no local optimum yet.
            let (exchanges, mut a) = (
                if done == 0 { 0 } else { random.between(range.0, range.1) },
                random.below(occupied),
            );
            for _ in (0..exchanges).take_while(|_| go_on(1)) {
                let b = random.other_than(a, size);
                if self.allows(a, b) {
                    change += self.make(a, b);
                }
                a = if b < occupied { b } else { random.below(occupied) };
            }
            let descent = Descent { arrangement: self, runs, work: work - done, random, go_on };
            let (spent, fall) = InstructionSet::chosen().run(descent);
            done += spent + exchanges as Work * self.work_to_swap();
            if change + fall > 0 {
                self.go_back_to(&before);
            }
        }
    }
}

/// Ends early once it has done the work. Returns what it did, and the change in cost.
struct Descent<'a, 'r> {
    arrangement: &'a mut Arrangement<'r>,
    runs: &'a mut [(u16, u16)],
    work: Work,
    random: &'a mut Random,
    go_on: GoOn<'a>,
}

impl Kernel for Descent<'_, '_> {
    type Output = (Work, i64);

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> (Work, i64) {
        let Self { arrangement, runs, work, random, go_on } = self;
        let (size, mut done, mut change) = (arrangement.len(), 0, 0);
        let to_try = arrangement.work_to_try();
        loop {
            let before = change;
            random.shuffle(runs);
            for (a, mut next) in runs.iter().map(|&(a, first)| (usize::from(a), usize::from(first)))
            {
                let end = size.min(next + RUN);
                done += (end - next + 3) as Work * to_try;
                while let Some((b, delta)) = arrangement.first_below(lanes, (a, next..end), 0) {
                    next = b + 1;
                    if arrangement.allows(a, b) {
                        arrangement.swap(a, b);
                        (done, change) =
                            (done + arrangement.work_to_swap(), change + i64::from(delta));
                    }
                }
                if done >= work || !go_on(1) {
                    return (done, change);
                }
            }
            if change == before {
                return (done, change);
            }
        }
    }
}
