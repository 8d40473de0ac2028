//! Every lawful solution in turn, by backtracking.
//!
//! Facilities are placed in a fixed order. A number in mixed radix, with a digit for each one's
//! choice within its domain, says how far the search has come, so it can stop and go on anywhere.

use super::bits::{count, ones};
use super::rules::Rules;
use crate::{Permutation, Random};

/// The random descents from which the tree's size is estimated (Knuth, 1975).
const PROBES: usize = 64;
const NOWHERE: u16 = u16::MAX;

pub(crate) struct SearchTree {
    levels: Vec<Level>,
    /// The number after the last.
    pub(crate) end: u64,
    /// An estimate of the nodes.
    pub(crate) nodes: f64,
}

struct Level {
    facility: usize,
    locations: Vec<usize>,
    /// What its digit is worth.
    stride: u64,
}

/// The facilities that have been placed so far.
struct Partial<'r> {
    rules: &'r Rules,
    entries: Vec<u16>,
    taken: Vec<bool>,
}

impl<'r> Partial<'r> {
    fn new(rules: &'r Rules) -> Self {
        Self { rules, entries: vec![NOWHERE; rules.size], taken: vec![false; rules.size] }
    }

    fn fits(&self, facility: usize, location: usize) -> bool {
        !self.taken[location]
            && self.rules.arcs[facility].iter().all(|arc| {
                let other = self.rules.location(&self.entries, arc.other);
                other == usize::from(NOWHERE) || self.rules.permits(arc, location, other)
            })
    }

    fn place(&mut self, facility: usize, location: usize) {
        (self.entries[facility], self.taken[location]) = (location as u16, true);
    }

    fn lift(&mut self, facility: usize) {
        self.taken[usize::from(std::mem::replace(&mut self.entries[facility], NOWHERE))] = false;
    }

    /// Once all are placed.
    fn write(&mut self, solution: &mut Permutation) {
        let empty = (0..self.taken.len()).filter(|&location| !self.taken[location]);
        for (entry, location) in self.entries[self.rules.occupied()..].iter_mut().zip(empty) {
            *entry = location as u16;
        }
        solution.assign(&self.entries);
    }
}

impl SearchTree {
    /// `None` if the numbers would not fit 64 bits.
    pub(crate) fn new(rules: &Rules) -> Option<Self> {
        let choices = |facility: usize| count(rules.domains.row(facility));
        let mut order: Vec<usize> = (0..rules.occupied()).collect();
        let end = order.iter().try_fold(1u64, |end, &f| end.checked_mul(choices(f) as u64))?;
        // Dead ends show sooner if the facilities with the least freedom come first.
        order.sort_by_key(|&facility| (choices(facility) << 8) / (1 + rules.arcs[facility].len()));
        let mut stride = end;
        let level = |facility: usize| {
            stride /= choices(facility) as u64;
            Level { facility, locations: ones(rules.domains.row(facility)).collect(), stride }
        };
        let tree = Self { levels: order.into_iter().map(level).collect(), end, nodes: 0.0 };
        let random = &mut Random::new(0);
        let nodes = (0..PROBES).map(|_| tree.probe(rules, random)).sum::<f64>() / PROBES as f64;
        Some(Self { nodes, ..tree })
    }

    fn probe(&self, rules: &Rules, random: &mut Random) -> f64 {
        let (mut partial, mut width, mut nodes) = (Partial::new(rules), 1.0, 0.0);
        for &Level { facility, ref locations, .. } in &self.levels {
            let open: Vec<_> = locations.iter().filter(|&&at| partial.fits(facility, at)).collect();
            let Some(&&location) = open.get(random.below(open.len())) else { break };
            partial.place(facility, location);
            width *= open.len() as f64;
            nodes += width;
        }
        nodes
    }

    /// Goes on from a number, and returns the one to go on from next time. `visit` is called at
    /// each new node, with the solution if it is a whole one, and returns false to stop after it.
    pub(crate) fn walk(
        &self,
        rules: &Rules,
        mut number: u64,
        visit: &mut dyn FnMut(Option<&Permutation>) -> bool,
    ) -> u64 {
        let (mut partial, mut solution) = (Partial::new(rules), Permutation::identity(rules.size));
        if self.levels.is_empty() {
            visit(Some(&solution));
            return self.end;
        }
        let digit = |level: &Level| (number / level.stride) as usize % level.locations.len();
        let mut digits: Vec<usize> = self.levels.iter().map(digit).collect();
        let (first, mut depth, mut goes_on) = (number, 0, true);
        // Stopping waits for the number to grow, or a deep tree could be entered for ever.
        while number < self.end && (goes_on || number == first) {
            let &Level { facility, ref locations, stride } = &self.levels[depth];
            let location = locations[digits[depth]];
            if partial.fits(facility, location) {
                partial.place(facility, location);
                if depth + 1 < self.levels.len() {
                    goes_on = visit(None);
                    depth += 1;
                    continue;
                }
                partial.write(&mut solution);
                goes_on = visit(Some(&solution));
                partial.lift(facility);
            }
            // All later digits are zero: only a node that fits is ever left half done.
            number += stride;
            digits[depth] += 1;
            while depth > 0 && digits[depth] == self.levels[depth].locations.len() {
                digits[depth] = 0;
                depth -= 1;
                digits[depth] += 1;
                partial.lift(self.levels[depth].facility);
            }
        }
        number
    }
}
