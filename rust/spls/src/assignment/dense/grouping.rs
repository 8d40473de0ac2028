//! Two ways to find groups: by what a swap puts under strain, and by likeness.

use super::Arrangement;
use crate::Random;

/// A group may be smaller or larger than asked for by this factor, to end where it is complete.
pub(super) const SPREAD: f64 = 1.4;
/// The random swaps of which the cheapest comes first.
const SEEDS: usize = 6;
/// The most strained member is tried with so many of the next.
const CANDIDATES: usize = 11;

impl Arrangement<'_> {
    /// Makes a random swap, and then about so many more, each between members whose costs the
    /// earlier ones have raised most. So each of the first two draws its group after it. Marks those
    /// that have moved, and returns the change in cost.
    pub(super) fn follow_strain(
        &mut self,
        length: f64,
        is_taken: &mut [bool],
        random: &mut Random,
    ) -> i64 {
        let a = random.below(self.occupied);
        let mut pairs: Vec<_> = (0..SEEDS).map(|_| (a, random.other_than(a, self.len()))).collect();
        let (mut strains, mut made, mut change) = (vec![0f32; self.len()], Vec::new(), 0);
        while (made.len() as f64) < SPREAD * length {
            pairs.retain(|&(a, b)| self.allows(a, b));
            let Some((delta, (a, b))) = self.deltas(&pairs).into_iter().zip(pairs).min() else {
                break;
            };
            self.swap(a, b);
            change += i64::from(delta);
            made.push((change, a, b));
            let flows = self.flows(a, 0).iter().zip(self.flows(b, 0));
            let distances = self.distances(a, 0).iter().zip(self.distances(b, 0));
            for ((strain, (to_a, to_b)), (from_a, from_b)) in
                strains.iter_mut().zip(flows).zip(distances)
            {
                *strain += f32::from(to_a - to_b) * f32::from(from_a - from_b);
            }
            (strains[a], strains[b]) = (f32::NEG_INFINITY, f32::NEG_INFINITY);
            let strained = greatest(&strains, 1 + CANDIDATES);
            pairs = strained.iter().skip(1).map(|&b| (strained[0], b)).collect();
        }
        // The cost dips where the groups are complete.
        let ends = ((length / SPREAD) as usize).min(made.len().saturating_sub(1))..made.len();
        let Some(last) = ends.min_by_key(|&place| made[place].0) else { return 0 };
        made[last + 1..].iter().for_each(|&(_, a, b)| self.swap(a, b));
        made[..=last].iter().for_each(|&(_, a, b)| (is_taken[a], is_taken[b]) = (true, true));
        made[last].0
    }
}

/// The places of so many of the greatest finite values, the greatest first.
fn greatest(values: &[f32], count: usize) -> Vec<usize> {
    let (mut places, mut least) = (Vec::<usize>::with_capacity(count + 1), f32::NEG_INFINITY);
    for (place, &value) in values.iter().enumerate() {
        if value > least {
            places.insert(places.partition_point(|&other| values[other] >= value), place);
            places.truncate(count);
            least = if places.len() == count { values[places[count - 1]] } else { least };
        }
    }
    places
}

/// Takes the members whose rows are most like a random one's: so many, within the bounds, that the
/// widest gap follows the last.
pub(super) fn alike<'a>(
    row: impl Fn(usize) -> &'a [i16],
    (least, most): (f64, f64),
    is_taken: &mut [bool],
    random: &mut Random,
) -> Vec<usize> {
    let open: Vec<usize> = (0..is_taken.len()).filter(|&member| !is_taken[member]).collect();
    let (first, salt) = (row(open[random.below(open.len())]), random.bits() as usize);
    let keyed = |&member: &usize| {
        let unlikeness: u32 =
            row(member).iter().zip(first).map(|(a, b)| u32::from(a.abs_diff(*b))).sum();
        (unlikeness, member ^ salt)
    };
    let mut keyed: Vec<(u32, usize)> = open.iter().map(keyed).collect();
    keyed.sort_unstable();
    let most = (most as usize).clamp(1, open.len());
    let gap = |&count: &usize| keyed.get(count).map_or(0, |next| next.0 - keyed[count - 1].0);
    keyed.truncate(((least as usize).clamp(1, most)..=most).max_by_key(gap).unwrap_or(1));
    let group: Vec<usize> = keyed.into_iter().map(|entry| entry.1 ^ salt).collect();
    group.iter().for_each(|&member| is_taken[member] = true);
    group
}
