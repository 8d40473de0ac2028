//! Children of two permutations.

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

    /// This permutation, with the entries of a random stretch in the order that the other has them.
    pub(crate) fn order_crossover(&self, other: &Self, random: &mut Random) -> Self {
        let length = random.between(self.len() / 4, 3 * self.len() / 4);
        let first = random.between(0, self.len() - length);
        let mut is_inside = vec![false; self.len()];
        self.iter().skip(first).take(length).for_each(|entry| is_inside[entry] = true);
        let mut child = self.clone();
        let reordered = other.0.iter().filter(|&&entry| is_inside[usize::from(entry)]);
        child.0[first..].iter_mut().zip(reordered).for_each(|(place, &entry)| *place = entry);
        child
    }
}
