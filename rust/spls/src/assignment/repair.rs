//! Makes a solution lawful: by matching for the domains, and then link by link.
//!
//! A chain that keeps links mends one and breaks none, so it is tried first. Where links are too
//! dense for that, the search passes through unlawful solutions. Links that stay broken then gain
//! weight, so that it pays to break others in their place (Morris's breakout method, 1993).

use super::GoOn;
use super::bits::{draw, ones};
use super::chain::Chain;
use super::matching::rematch;
use super::rules::{Arc, Rules, swapped};
use crate::{MAX_LOCATIONS, Permutation, Random, Swap};

/// The steps of a repair with a patience of 1.
const STEPS_PER_LINK: usize = 40;
/// A patient repair checks so many links whatever `go_on` says, so that a run's first solution
/// meets easy rules under any limit.
const ASSURED_CHECKS: usize = 1 << 20;

impl Rules {
    /// Leaves the solution lawful, or as nearly so as it came. Returns the neighbours tried.
    pub(crate) fn repair(
        &self,
        solution: &mut Permutation,
        patience: usize,
        random: &mut Random,
        go_on: GoOn<'_>,
    ) -> usize {
        if let Ok(matched) = rematch(&self.domains, solution, random) {
            *solution = matched;
        }
        let mut breakout = Breakout {
            rules: self,
            chain: Chain::new(self, solution),
            weights: vec![1; self.links.len()],
            tried: 1,
            checks: 0,
        };
        let assured = if patience > 1 { ASSURED_CHECKS } else { 0 };
        let (mut fewest, mut broken) = (usize::MAX, Vec::new());
        for _ in 0..=patience.saturating_mul(STEPS_PER_LINK * (self.links.len() + 4)) {
            broken.clear();
            broken.extend(breakout.broken_links());
            if broken.len() < fewest {
                fewest = broken.len();
                solution.assign(breakout.chain.entries());
            }
            if broken.is_empty() || (!go_on(64) && breakout.checks >= assured) {
                break;
            }
            breakout.work_on(broken[random.below(broken.len())], random);
        }
        breakout.tried
    }
}

struct Breakout<'r> {
    rules: &'r Rules,
    chain: Chain<'r>,
    /// By link.
    weights: Vec<i64>,
    tried: usize,
    /// About how often a link has been checked.
    checks: usize,
}

impl Breakout<'_> {
    /// Those between two pinned facilities are left out: nothing can mend them.
    fn broken_links(&self) -> impl Iterator<Item = usize> {
        let rules = self.rules;
        (0..rules.links.len()).filter(move |&index| {
            let link = &rules.links[index];
            rules.is_broken(link, self.chain.entries()) && link.a.min(link.b) < rules.size
        })
    }

    fn broken_weight(&self) -> i64 {
        self.broken_links().map(|link| self.weights[link]).sum()
    }

    fn work_on(&mut self, link: usize, random: &mut Random) {
        let (a, b) = (self.rules.links[link].a, self.rules.links[link].b);
        self.checks += 64 + 3 * self.rules.links.len();
        let either = if random.chance(0.5) { a } else { b };
        let facility = if either < self.rules.size { either } else { a.min(b) };
        if self.rules.size > MAX_LOCATIONS {
            if let Some(location) = self.drawn_destination(facility, random)
                && self.chain.make(facility, location, random)
            {
                self.tried += 1;
                return;
            }
            // Each of the steps below checks every location a few times.
            self.checks += 8 * self.rules.size;
        }
        let mut destinations = Vec::new();
        self.rules.destinations(self.chain.entries(), facility, &mut destinations);
        let location = draw(&destinations, random)
            .filter(|_| random.chance(0.5))
            .or_else(|| draw(self.rules.domains.row(facility), random));
        let Some(location) = location else { return };
        self.tried += 1;
        if !(self.chain.make(facility, location, random)
            || self.make_best_swap(facility, random)
            || self.make_loose_chain(facility, location, random))
        {
            self.weights[link] += 1;
        }
    }

    /// In a large problem, a few draws mostly find a location that keeps a facility's links.
    fn drawn_destination(&mut self, facility: usize, random: &mut Random) -> Option<usize> {
        let (rules, entries) = (self.rules, self.chain.entries());
        let keeps = |&location: &usize| {
            self.checks += 1;
            let permits =
                |arc: &Arc| rules.permits(arc, location, rules.location(entries, arc.other));
            rules.domains.get(facility, location) && rules.arcs[facility].iter().all(permits)
        };
        (0..rules.size / 4).map(|_| random.below(rules.size)).find(keeps)
    }

    /// Makes the facility's best swap unless it does harm, and says whether it did good.
    fn make_best_swap(&mut self, facility: usize, random: &mut Random) -> bool {
        let (rules, own) = (self.rules, usize::from(self.chain.entries()[facility]));
        let mut best = None;
        for location in ones(rules.domains.row(facility)).filter(|&location| location != own) {
            let other = self.chain.holder(location);
            if other >= rules.occupied() || rules.domains.get(other, own) {
                let swap = Swap::of(facility, other);
                let candidate = (self.change(swap), random.bits(), swap);
                best = Some(best.map_or(candidate, |best| candidate.min(best)));
                self.tried += 1;
                self.checks += 2 * (rules.arcs[facility].len() + rules.arcs[other].len());
            }
        }
        let Some((change, _, swap)) = best.filter(|best| best.0 <= 0) else { return false };
        self.chain.apply(swap);
        change < 0
    }

    /// The change in the weight of the broken links.
    fn change(&self, swap: Swap) -> i64 {
        let (rules, entries, (i, j)) = (self.rules, self.chain.entries(), swap.positions());
        let after = |position| rules.location(entries, swapped(position, swap));
        let arcs = rules.arcs[i].iter().chain(rules.arcs[j].iter().filter(|arc| arc.other != i));
        arcs.map(|arc| {
            let link = &rules.links[arc.link];
            let is_broken_after = !rules.holds(link, after(link.a), after(link.b));
            let change = i64::from(is_broken_after) - i64::from(rules.is_broken(link, entries));
            change * self.weights[arc.link]
        })
        .sum()
    }

    /// The same for a chain that may break links, since tight domains can leave no swap.
    fn make_loose_chain(&mut self, facility: usize, location: usize, random: &mut Random) -> bool {
        let before = self.broken_weight();
        self.chain.keeps_links = false;
        self.chain.make(facility, location, random);
        self.chain.keeps_links = true;
        let after = self.broken_weight();
        if after > before {
            self.chain.undo();
        }
        after < before
    }
}
