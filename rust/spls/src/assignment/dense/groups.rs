//! Moves of whole groups. Where facilities are bound to one another, or the site has clusters,
//! moving one facility seldom pays, where moving its group may.
//!
//! A trial finds one group or two, may let two trade places, and anneals their window alone (as in
//! POPMUSIC: Taillard and Voss, 2002). Trials are in turn the moves of an annealing of the whole.

use super::Arrangement;
use super::grouping::{SPREAD, alike};
use crate::Random;
use crate::assignment::cooling::{Cooling, DRAWS};
use crate::assignment::{GoOn, Work};

/// The sizes of a group. Their chance falls with this power, since large ones take much more work.
const SIZES: (f64, f64) = (5.0, 64.0);
const RARITY: f64 = 1.3;
/// The share of trials that follow the strain. The others take like locations, or like facilities.
const BY_STRAIN: f64 = 0.9;
/// The share of those that take a second group, and of those that then exchange the two.
const IN_PAIRS: f64 = 0.7;
/// About how often a window's annealing goes through its swaps.
const SWEEPS: f64 = 30.0;
/// The highest temperature of the whole, as a multiple of the lower quartile of the trials' rises.
const HOTTEST: f64 = 3.0;
/// A run is long with this much work for each facility and location.
const LONG: f64 = 3000.0;

impl Arrangement<'_> {
    /// Makes trials for about so much work, and ends at the best arrangement on its way.
    pub(crate) fn move_groups(&mut self, work: Work, random: &mut Random, go_on: GoOn<'_>) {
        let (mut done, mut cost, mut best) = (0, 0, (0, self.slots.clone()));
        // A short run has no time to cool down again, or for large windows.
        let length = work as f64 / (LONG * (self.len() * self.occupied) as f64);
        let (heat, mut quartile) = (HOTTEST * length.min(1.0) * random.fraction(), 0f64);
        let most = (self.len() as f64 / 3.0 * length.min(1.0).sqrt()).min(SIZES.1).max(2.0);
        while done < work && go_on(self.len()) {
            // The last fifth only descends.
            let temperature = heat * quartile * (1.0 - 1.25 * done as f64 / work as f64).max(0.0);
            let threshold = (temperature * f64::from(DRAWS[random.below(DRAWS.len())])) as i64;
            let (spent, change) = self.trial((SIZES.0.min(most), most), threshold, random, go_on);
            done += spent;
            if change > 0 {
                // The two steps cancel where three rises in four are above it.
                quartile *= if change as f64 > quartile { 1.05 } else { 0.85 };
                quartile = quartile.max(change as f64 / 1000.0);
            }
            cost += if change <= threshold { change } else { 0 };
            if cost < best.0 {
                best = (cost, self.slots.clone());
            }
        }
        if cost > best.0 {
            self.go_back_to(&best.1);
        }
    }

    /// With groups of about these sizes. Returns its work, and the change in cost, which is made unless it is above the threshold.
    fn trial(
        &mut self,
        sizes: (f64, f64),
        threshold: i64,
        random: &mut Random,
        go_on: GoOn<'_>,
    ) -> (Work, i64) {
        let (before, mut is_taken) = (self.slots.clone(), vec![false; self.len()]);
        let (mut change, pair) = self.take_groups(sizes, &mut is_taken, random);
        let members: Vec<usize> = (0..self.len()).filter(|&member| is_taken[member]).collect();
        let (mut window, count) = (self.window(&members), members.len());
        let mut work = (count * (count * (6 + self.stride()) + 4 * self.len())
            + 10 * self.len()
            + 4000) as Work;
        let cooling = window.cooling(random);
        if let Some(groups) = pair {
            let within = |member: &usize| members.partition_point(|other| other < member);
            let [first, second] = groups.map(|group| group.iter().map(within).collect());
            change += window.exchange(first, second);
        }
        if let Some(Cooling { first, last }) = cooling {
            // The outside holds a window in place, so it takes more heat to melt.
            let cooling = Cooling { first: 2.0 * first, last: 0.6 * last };
            let sweeps = SWEEPS * libm::pow(4.0, random.fraction() - 0.5);
            let annealing = (sweeps * (count * count / 2) as f64) as Work * window.work_to_try();
            change += window.anneal(
                cooling.with_heat(0.75 + 0.35 * random.fraction()),
                annealing,
                random,
                go_on,
            );
            work += annealing;
        }
        match change <= threshold {
            true => self.take_over(&window, &members),
            false => self.go_back_to(&before),
        }
        (work, change)
    }

    /// Marks a trial's members. Returns the change in cost so far, and any groups to be exchanged.
    fn take_groups(
        &mut self,
        (least, most): (f64, f64),
        is_taken: &mut [bool],
        random: &mut Random,
    ) -> (i64, Option<[Vec<usize>; 2]>) {
        let tail = 1.0 - random.fraction() * (1.0 - libm::pow(least / most, RARITY));
        let size = least * libm::pow(tail, -1.0 / RARITY);
        if random.chance(BY_STRAIN) {
            return (self.follow_strain(size, is_taken, random), None);
        }
        let by_site = random.chance(0.5);
        let row = |member| if by_site { self.distances(member, 0) } else { self.flows(member, 0) };
        let first = alike(row, (size / SPREAD, size * SPREAD), is_taken, random);
        let like_first = (first.len() as f64 * 0.8, first.len() as f64 * 1.25);
        let second = random.chance(IN_PAIRS).then(|| alike(row, like_first, is_taken, random));
        (0, second.filter(|_| random.chance(IN_PAIRS)).map(|second| [first, second]))
    }

    /// Swaps members of one group with those of another, each with the one whose place suits it
    /// best as far as the outside goes. Returns the change in cost.
    fn exchange(&mut self, first: Vec<usize>, mut second: Vec<usize>) -> i64 {
        let mut change = 0;
        for a in first {
            let outside = |b: usize| {
                let there = self.linear(a, b).wrapping_add(self.linear(b, a));
                there.wrapping_sub(self.linear(a, a)).wrapping_sub(self.linear(b, b))
            };
            let lawful = (0..second.len()).filter(|&place| self.allows(a, second[place]));
            if let Some(place) = lawful.min_by_key(|&place| outside(second[place])) {
                let b = second.swap_remove(place);
                change += self.make(a, b);
            }
        }
        change
    }
}
