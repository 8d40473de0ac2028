//! Gives every facility a location of its domain, by augmenting paths.

use super::bits::{BitMatrix, Group, contains, count, draw, insert, intersect, ones, remove};
use crate::{Permutation, Random};

/// Facilities whose domains together hold one location too few: Hall's condition fails for them.
#[derive(Debug)]
pub(crate) struct Shortage {
    pub(crate) facilities: Vec<usize>,
    pub(crate) locations: Vec<usize>,
}

/// A random solution within the domains, if they have one.
pub(crate) fn random_matching(
    domains: &BitMatrix,
    size: usize,
    random: &mut Random,
) -> Result<Permutation, Shortage> {
    complete(domains, &Permutation::identity(size), |_, _| false, random)
}

/// Moves each facility that is outside its domain, and with it as few others as it can.
pub(super) fn rematch(
    domains: &BitMatrix,
    solution: &Permutation,
    random: &mut Random,
) -> Result<Permutation, Shortage> {
    complete(domains, solution, |facility, location| domains.get(facility, location), random)
}

/// Finds locations for the facilities that do not keep theirs.
fn complete(
    domains: &BitMatrix,
    solution: &Permutation,
    keeps: impl Fn(usize, usize) -> bool,
    random: &mut Random,
) -> Result<Permutation, Shortage> {
    let (size, facilities) = (solution.len(), domains.rows());
    let mut matching = Matching {
        domains,
        entries: solution.entries().to_vec(),
        holders: vec![0; size],
        free: vec![0; size.div_ceil(64)],
        reached_from: vec![0; size],
    };
    let mut misplaced = Vec::new();
    for (position, location) in solution.iter().enumerate() {
        if position < facilities && keeps(position, location) {
            matching.holders[location] = position;
        } else {
            insert(&mut matching.free, location);
            misplaced.extend((position < facilities).then_some(position));
        }
    }
    // If the choosiest go first, few need a path. With a rule on areas, none does.
    random.shuffle(&mut misplaced);
    matching.deal(&mut misplaced, random);
    misplaced.sort_by_cached_key(|&facility| count(domains.row(facility)));
    for facility in misplaced {
        matching.augment(facility, random)?;
    }
    Ok(Permutation::completed(&matching.entries[..facilities], size))
}

struct Matching<'a> {
    domains: &'a BitMatrix,
    entries: Vec<u16>,
    /// The facility at each location that is not free.
    holders: Vec<usize>,
    free: Vec<u64>,
    /// For each facility in the search tree, the one that would take its location.
    reached_from: Vec<usize>,
}

impl Matching<'_> {
    /// Hands out free locations to all facilities with one domain at once, which saves a pass over
    /// the locations for each. Those that get none, and all in a small problem, stay on the list.
    fn deal(&mut self, misplaced: &mut Vec<usize>, random: &mut Random) {
        let mut is_waiting = vec![false; self.entries.len()];
        misplaced.iter().for_each(|&facility| is_waiting[facility] = true);
        for Group { rows, members } in self.domains.groups() {
            let group: Vec<usize> = rows.iter().copied().filter(|&row| is_waiting[row]).collect();
            let Some(&first) = group.first() else { continue };
            let mut open: Vec<usize> = match members {
                Some(few) => few.iter().copied().filter(|&at| contains(&self.free, at)).collect(),
                None => {
                    let mut open = self.free.clone();
                    intersect(&mut open, self.domains.row(first));
                    ones(&open).collect()
                }
            };
            let dealt = group.len().min(open.len());
            random.choose(&mut open, dealt);
            for (facility, location) in group.into_iter().zip(open) {
                self.shift_path(facility, facility, location);
                is_waiting[facility] = false;
            }
        }
        misplaced.retain(|&facility| is_waiting[facility]);
    }

    /// Breadth first, so that the path is a shortest one.
    fn augment(&mut self, root: usize, random: &mut Random) -> Result<(), Shortage> {
        let (mut queue, mut seen) = (vec![root], vec![0; self.free.len()]);
        let (mut next, mut set) = (0, Vec::new());
        while let Some(&facility) = queue.get(next) {
            let domain = self.domains.row(facility);
            if domain.iter().zip(&self.free).any(|(domain, free)| domain & free != 0) {
                set.clone_from(&self.free);
                intersect(&mut set, domain);
                draw(&set, random).inspect(|&location| self.shift_path(root, facility, location));
                return Ok(());
            }
            set.clear();
            set.extend(domain.iter().zip(&seen).map(|(domain, seen)| domain & !seen));
            let first_new = queue.len();
            for location in ones(&set) {
                insert(&mut seen, location);
                self.reached_from[self.holders[location]] = facility;
                queue.push(self.holders[location]);
            }
            random.shuffle(&mut queue[first_new..]);
            next += 1;
        }
        queue.sort_unstable();
        Err(Shortage { facilities: queue, locations: ones(&seen).collect() })
    }

    /// Puts `facility` on a free location, and each facility on the way back where the last was.
    fn shift_path(&mut self, root: usize, mut facility: usize, mut location: usize) {
        remove(&mut self.free, location);
        loop {
            self.holders[location] = facility;
            location = std::mem::replace(&mut self.entries[facility], location as u16).into();
            if facility == root {
                return;
            }
            facility = self.reached_from[facility];
        }
    }
}
