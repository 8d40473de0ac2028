//! Mutation and path-guided mutation (Drugan and Thierens, 2012, Sect. 4.1), and their controls.

use super::Permutation;
use crate::error::check_range;
use crate::{Random, Result};

/// Far more random exchanges than it takes to forget any permutation.
const MOST_CONTROL_EXCHANGES: usize = 1 << 24;

impl Permutation {
    /// Rotates the entries of `exchanges + 1` random positions, so the child is at exactly that
    /// distance. `exchanges` is below the length.
    pub fn mutate(&self, exchanges: usize, random: &mut Random) -> Result<Self> {
        check_range("exchanges", exchanges, 0..=self.len().saturating_sub(1))?;
        let mut child = self.clone();
        child.rotate_some(exchanges, random);
        Ok(child)
    }

    /// Moves exactly `exchanges` towards `guide`, one random cycle after another. `exchanges` is
    /// at most the distance between the two.
    pub fn path_mutate(&self, guide: &Self, exchanges: usize, random: &mut Random) -> Result<Self> {
        check_range("exchanges", exchanges, 0..=self.distance(guide)?)?;
        let mut cycles = self.cycles(guide)?;
        random.shuffle(&mut cycles);
        let mut path = Path::new(self, guide);
        let mut left = exchanges;
        for mut cycle in cycles {
            // Each exchange settles one position, and leaves the others a cycle.
            let steps = left.min(cycle.len() - 1);
            random.choose(&mut cycle, steps);
            cycle[..steps].iter().for_each(|&position| path.settle(position));
            left -= steps;
        }
        Ok(path.child)
    }

    /// The control for [`mutate`](Self::mutate), which ignores cycles: exchanges random pairs,
    /// drawn with replacement.
    pub fn mutate_blindly(&self, exchanges: usize, random: &mut Random) -> Result<Self> {
        self.check_control(exchanges)?;
        let mut child = self.clone();
        for _ in 0..exchanges {
            let i = random.below(self.len());
            child.exchange(i, random.other_than(i, self.len()));
        }
        Ok(child)
    }

    /// The control for [`path_mutate`](Self::path_mutate), which ignores cycles: draws positions
    /// with replacement, and gives each the guide's entry.
    pub fn path_mutate_blindly(
        &self,
        guide: &Self,
        exchanges: usize,
        random: &mut Random,
    ) -> Result<Self> {
        self.check_same_size(guide)?;
        self.check_control(exchanges)?;
        let mut path = Path::new(self, guide);
        for _ in 0..exchanges {
            path.settle(random.below(self.len()));
        }
        Ok(path.child)
    }

    pub(crate) fn rotate_some(&mut self, exchanges: usize, random: &mut Random) {
        if exchanges > 0 {
            let mut positions: Vec<usize> = (0..self.len()).collect();
            random.choose(&mut positions, exchanges + 1);
            for pair in positions[..=exchanges].windows(2) {
                self.exchange(pair[0], pair[1]);
            }
        }
    }

    fn check_control(&self, exchanges: usize) -> Result<()> {
        let most = if self.len() < 2 { 0 } else { MOST_CONTROL_EXCHANGES };
        check_range("exchanges", exchanges, 0..=most)
    }
}

/// A child on its way to a guide.
struct Path<'a> {
    child: Permutation,
    position_of: Permutation,
    guide: &'a Permutation,
}

impl<'a> Path<'a> {
    fn new(parent: &Permutation, guide: &'a Permutation) -> Self {
        Self { child: parent.clone(), position_of: parent.inverse(), guide }
    }

    /// Gives `position` the guide's entry, by one exchange at most.
    fn settle(&mut self, position: usize) {
        let (old, new) = (self.child.at(position), self.guide.at(position));
        self.child.exchange(position, self.position_of.at(new));
        self.position_of.exchange(old, new);
    }
}
