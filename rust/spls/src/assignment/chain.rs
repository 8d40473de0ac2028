//! Ejection chains (Glover, 1996): the moves for when few swaps are lawful.
//!
//! A facility goes to a new location. Whoever was there is ejected, and linked partners that are
//! left behind are lifted. Each of those then takes a location in its turn, by choice a vacated
//! one, until all have one. No facility moves twice, and none that moves breaks a rule.

use std::collections::VecDeque;

use super::bits::{contains, draw, remove};
use super::rules::{Arc, Rules};
use crate::{Permutation, Random, Swap};

const VACANT: u16 = u16::MAX;
/// The chance of passing over a vacated location, which makes cycles of three and more.
const DETOUR: f64 = 0.15;
/// The draws in which to look for an occupant that could end the chain.
const LOOK_AHEAD: usize = 4;
/// A perturbation gives up after this many chains for each exchange that it is to make.
const TRIES_PER_EXCHANGE: usize = 4;

#[derive(Clone, Copy, PartialEq)]
enum Status {
    Still,
    Lifted,
    Settled,
}

/// A solution, and the chain that last changed it.
pub(super) struct Chain<'r> {
    rules: &'r Rules,
    entries: Vec<u16>,
    /// The position at each location.
    holders: Vec<u16>,
    /// By position. All are still between chains.
    status: Vec<Status>,
    /// The positions that the chain has lifted, each with where it was.
    lifted: Vec<(u16, u16)>,
    /// The facilities that have yet to take a location.
    waiting: VecDeque<usize>,
    vacated: Vec<usize>,
    choices: Vec<u64>,
    /// The most positions that a chain may lift.
    longest: usize,
    /// Without this a chain keeps to the domains, but may break links.
    pub(super) keeps_links: bool,
}

impl<'r> Chain<'r> {
    pub(super) fn new(rules: &'r Rules, solution: &Permutation) -> Self {
        Self {
            rules,
            entries: solution.entries().to_vec(),
            holders: solution.inverse().entries().to_vec(),
            status: vec![Status::Still; rules.size],
            lifted: Vec::new(),
            waiting: VecDeque::new(),
            vacated: Vec::new(),
            choices: Vec::new(),
            longest: 16 + 2 * rules.links.len().min(56),
            keeps_links: true,
        }
    }

    #[inline]
    pub(super) fn entries(&self) -> &[u16] {
        &self.entries
    }

    #[inline]
    pub(super) fn holder(&self, location: usize) -> usize {
        self.holders[location].into()
    }

    /// The positions that the last chain changed, each with where it was.
    #[inline]
    pub(super) fn moved(&self) -> &[(u16, u16)] {
        &self.lifted
    }

    pub(super) fn apply(&mut self, swap: Swap) {
        let (i, j) = swap.positions();
        self.holders.swap(self.entries[i].into(), self.entries[j].into());
        self.entries.swap(i, j);
    }

    /// `make`, for a random facility and a random location of its domain.
    #[inline]
    pub(super) fn make_any(&mut self, random: &mut Random) -> bool {
        let facility = random.below(self.rules.occupied());
        // One draw from all locations is quicker than counting, and mostly hits.
        let location = Some(random.below(self.rules.size))
            .filter(|&location| self.rules.domains.get(facility, location))
            .or_else(|| draw(self.rules.domains.row(facility), random));
        location.is_some_and(|location| self.make(facility, location, random))
    }

    /// Moves a facility to a location of its domain. If the chain fails, nothing changes.
    pub(super) fn make(&mut self, facility: usize, location: usize, random: &mut Random) -> bool {
        self.lifted.clear();
        if self.holder(location) == facility {
            return false;
        }
        self.waiting.clear();
        self.vacated.clear();
        self.lift(facility);
        let is_made = self.settle_all(facility, location, random).is_some();
        for &(position, _) in &self.lifted {
            self.status[usize::from(position)] = Status::Still;
        }
        if !is_made {
            self.undo();
        }
        is_made
    }

    /// Lets the last chain stand, whatever follows.
    #[inline]
    pub(super) fn keep(&mut self) {
        self.lifted.clear();
    }

    /// Takes the last chain back.
    #[inline]
    pub(super) fn undo(&mut self) {
        // Every location that was taken had its holder lifted, so this restores them all.
        for (position, location) in self.lifted.drain(..) {
            self.entries[usize::from(position)] = location;
            self.holders[usize::from(location)] = position;
        }
    }

    fn settle_all(&mut self, first: usize, location: usize, random: &mut Random) -> Option<()> {
        self.settle(first, location)?;
        while let Some(facility) = self.waiting.pop_front() {
            let location = self.choose(facility, random)?;
            self.settle(facility, location)?;
        }
        let empties =
            self.lifted.iter().filter(|lifted| usize::from(lifted.0) >= self.rules.occupied());
        for (&(position, _), &location) in empties.zip(&self.vacated) {
            (self.entries[usize::from(position)], self.holders[location]) =
                (location as u16, position);
        }
        Some(())
    }

    #[inline]
    fn lift(&mut self, position: usize) {
        let location = self.entries[position];
        self.status[position] = Status::Lifted;
        self.holders[usize::from(location)] = VACANT;
        self.lifted.push((position as u16, location));
        self.vacated.push(location.into());
    }

    #[inline]
    fn settle(&mut self, facility: usize, location: usize) -> Option<()> {
        if self.holders[location] != VACANT {
            let occupant = self.holder(location);
            self.lift(occupant);
            if occupant < self.rules.occupied() {
                self.waiting.push_back(occupant);
            }
        }
        self.vacated.retain(|&vacated| vacated != location);
        (self.entries[facility], self.holders[location]) = (location as u16, facility as u16);
        self.status[facility] = Status::Settled;
        for arc in self.arcs(facility) {
            match self.status_of(arc) {
                Status::Lifted => {}
                _ if self.permits(arc, location) => {}
                Status::Settled => return None,
                // Partners go first: they have the fewest locations to choose from.
                Status::Still => {
                    self.lift(arc.other);
                    self.waiting.push_front(arc.other);
                }
            }
        }
        (self.lifted.len() <= self.longest).then_some(())
    }

    /// A location that keeps the links to settled partners, and if it can, to still ones.
    fn choose(&mut self, facility: usize, random: &mut Random) -> Option<usize> {
        let ending = self.vacated_for(facility, random);
        if ending.is_some() && !random.chance(DETOUR) {
            return ending;
        }
        let rules = self.rules;
        rules.domains.row(facility).clone_into(&mut self.choices);
        for &(position, _) in &self.lifted {
            if self.status[usize::from(position)] == Status::Settled {
                remove(&mut self.choices, self.entries[usize::from(position)].into());
            }
        }
        self.keep_beside(facility, Status::Settled);
        let loose = self.draw_choice(random)?;
        if self.arcs(facility).is_empty() {
            return Some(loose);
        }
        let vacated = self.vacated.iter().find(|&&at| contains(&self.choices, at));
        let loose = vacated.copied().unwrap_or(loose);
        self.keep_beside(facility, Status::Still);
        Some(self.draw_choice(random).unwrap_or(loose))
    }

    /// A vacated location at which a facility would break no rule.
    #[inline]
    fn vacated_for(&self, facility: usize, random: &mut Random) -> Option<usize> {
        let count = self.vacated.len();
        let (earlier, later) =
            self.vacated.split_at(if count > 1 { random.below(count) } else { 0 });
        later.iter().chain(earlier).copied().find(|&location| {
            let keeps = |arc| self.status_of(arc) == Status::Lifted || self.permits(arc, location);
            self.rules.domains.get(facility, location) && self.arcs(facility).iter().all(keeps)
        })
    }

    fn draw_choice(&self, random: &mut Random) -> Option<usize> {
        let mut location = draw(&self.choices, random)?;
        for _ in 1..LOOK_AHEAD {
            let occupant = self.holder(location);
            if occupant >= self.rules.occupied() || self.vacated_for(occupant, random).is_some() {
                break;
            }
            location = draw(&self.choices, random)?;
        }
        Some(location)
    }

    fn keep_beside(&mut self, facility: usize, status: Status) {
        for arc in self.arcs(facility) {
            if self.status_of(arc) == status {
                let other_location = self.rules.location(&self.entries, arc.other);
                self.rules.keep_beside(&mut self.choices, arc, other_location);
            }
        }
    }

    #[inline]
    fn arcs(&self, facility: usize) -> &'r [Arc] {
        if self.keeps_links { &self.rules.arcs[facility] } else { &[] }
    }

    /// That of the other facility. A pinned one counts as settled.
    #[inline]
    fn status_of(&self, arc: &Arc) -> Status {
        self.status.get(arc.other).copied().unwrap_or(Status::Settled)
    }

    #[inline]
    fn permits(&self, arc: &Arc, location: usize) -> bool {
        self.rules.permits(arc, location, self.rules.location(&self.entries, arc.other))
    }
}

impl Rules {
    /// Makes random chains until they add up to about so many exchanges.
    pub(crate) fn perturb(
        &self,
        solution: &mut Permutation,
        exchanges: usize,
        random: &mut Random,
    ) {
        let (mut chain, mut made) = (Chain::new(self, solution), 0);
        for _ in 0..TRIES_PER_EXCHANGE * exchanges {
            if made < exchanges && self.occupied() > 0 && chain.make_any(random) {
                made += chain.moved().len() - 1;
            }
        }
        solution.assign(chain.entries());
    }
}
