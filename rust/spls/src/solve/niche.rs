//! A population of good solutions that the front need not contain, each with its own weights.
//!
//! A narrow front has too few members, and too alike, to lead the search anywhere new.

use super::weights::weighted_gap;
use crate::{Cost, Permutation, Random};

#[derive(Clone, Debug)]
pub(super) struct Niche<C> {
    pub(super) weights: Vec<f64>,
    pub(super) permutation: Permutation,
    pub(super) costs: Vec<C>,
    /// The children in a row that failed to replace it.
    pub(super) failures: u32,
}

impl<C: Cost> Niche<C> {
    fn is_beaten_by(&self, costs: &[C]) -> bool {
        weighted_gap(&self.weights, costs, &self.costs) < 0.0
    }

    /// Offers a niche its child, which must be better and not crowd a better one elsewhere,
    /// unless the niche has run out of patience.
    pub(super) fn admit(niches: &mut Vec<Self>, index: usize, child: Self, patience: u32) {
        let Some(parent) = niches.get(index) else { return niches.push(child) };
        let near = child.permutation.len() / 5;
        let crowded = |(other, niche): (usize, &Self)| {
            other != index
                && differences(&niche.permutation, &child.permutation) <= near
                && weighted_gap(&child.weights, &child.costs, &niche.costs) >= 0.0
        };
        if parent.failures >= patience
            || parent.is_beaten_by(&child.costs) && !niches.iter().enumerate().any(crowded)
        {
            niches[index] = child;
        } else {
            niches[index].failures += 1;
        }
    }

    /// Any of the others.
    pub(super) fn mate<'a>(niches: &'a [Self], index: usize, random: &mut Random) -> &'a Self {
        &niches[(index + 1 + random.below(niches.len() - 1)) % niches.len()]
    }
}

fn differences(a: &Permutation, b: &Permutation) -> usize {
    a.entries().iter().zip(b.entries()).filter(|(a, b)| a != b).count()
}

/// Uniform crossover: each position takes either parent's entry if it is still free, and the
/// entries left over fill the gaps at random.
pub(super) fn cross(a: &Permutation, b: &Permutation, random: &mut Random) -> Permutation {
    const GAP: u16 = u16::MAX;
    let mut child = vec![GAP; a.len()];
    let mut taken = vec![false; a.len()];
    for position in Permutation::shuffled(a.len(), random).iter() {
        let mut entries = [a.at(position), b.at(position)];
        entries.swap(0, random.below(2));
        if let Some(entry) = entries.into_iter().find(|&entry| !taken[entry]) {
            (child[position], taken[entry]) = (entry as u16, true);
        }
    }
    let mut left: Vec<u16> = (0..a.len()).filter(|&e| !taken[e]).map(|e| e as u16).collect();
    random.shuffle(&mut left);
    child.iter_mut().filter(|entry| **entry == GAP).zip(left).for_each(|(gap, entry)| *gap = entry);
    Permutation::from_entries(&child)
}
