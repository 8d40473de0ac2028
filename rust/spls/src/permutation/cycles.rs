//! The cycles in which two permutations differ.

use super::Permutation;
use crate::Result;
use crate::error::check_length;

impl Permutation {
    /// The cycles of positions in which this differs from `other`, each from its lowest position.
    ///
    /// The entry at each position of a cycle stands, in `other`, at the cycle's next position.
    pub fn cycles(&self, other: &Self) -> Result<Vec<Vec<usize>>> {
        self.check_same_size(other)?;
        let mut cycles: Vec<Vec<usize>> = Vec::new();
        walk_cycles(self.entries(), other.entries(), |position, opens| match cycles.last_mut() {
            Some(cycle) if !opens => cycle.push(position),
            _ => cycles.push(vec![position]),
        });
        Ok(cycles)
    }

    /// The fewest exchanges that turn this into `other`, in O(n).
    pub fn distance(&self, other: &Self) -> Result<usize> {
        self.check_same_size(other)?;
        Ok(self.distance_to(other.entries()))
    }

    pub(crate) fn distance_to(&self, other: &[u16]) -> usize {
        let mut distance = 0;
        walk_cycles(self.entries(), other, |_, opens| distance += usize::from(!opens));
        distance
    }

    pub(super) fn check_same_size(&self, other: &Self) -> Result<()> {
        check_length("the second permutation", other.len(), self.len())
    }
}

/// Visits the positions that differ, cycle by cycle, and says which ones open a cycle.
fn walk_cycles(from: &[u16], to: &[u16], mut visit: impl FnMut(usize, bool)) {
    const SEEN: u16 = u16::MAX;
    let mut destination = vec![SEEN; to.len()];
    for (position, (&old, &new)) in from.iter().zip(to).enumerate() {
        if old != new {
            destination[usize::from(new)] = position as u16;
        }
    }
    for start in 0..from.len() {
        let mut position = start;
        loop {
            let next = std::mem::replace(&mut destination[usize::from(from[position])], SEEN);
            if next == SEEN {
                break;
            }
            visit(position, position == start);
            position = usize::from(next);
        }
    }
}
