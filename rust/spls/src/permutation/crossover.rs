//! Uniform crossover.

use super::Permutation;
use crate::Random;

impl Permutation {
    /// Each position takes either parent's entry if it is still free, and the entries left over
    /// fill the gaps at random.
    pub(crate) fn uniform_crossover(&self, other: &Self, random: &mut Random) -> Self {
        const GAP: u16 = u16::MAX;
        let mut child = vec![GAP; self.len()];
        let mut taken = vec![false; self.len()];
        for position in Self::shuffled(self.len(), random).iter() {
            let mut entries = [self.at(position), other.at(position)];
            entries.swap(0, random.below(2));
            if let Some(entry) = entries.into_iter().find(|&entry| !taken[entry]) {
                (child[position], taken[entry]) = (entry as u16, true);
            }
        }
        let mut left: Vec<u16> = (0..self.len()).filter(|&e| !taken[e]).map(|e| e as u16).collect();
        random.shuffle(&mut left);
        let gaps = child.iter_mut().filter(|entry| **entry == GAP);
        gaps.zip(left).for_each(|(gap, entry)| *gap = entry);
        Self(child)
    }
}
