//! Whole plans: one at random, or each in turn.

use super::floor::Floor;
use super::geometry::Geometry;
use super::tree::Tree;
use crate::{Permutation, Random};

/// So many random plans are tried for a lawful one.
const DRAWS: usize = 8;

/// The facilities in a random order, in bays that leave them about square. It is lawful unless the
/// limits are tight.
pub(super) fn drawn(floor: &Floor, random: &mut Random) -> Tree {
    let (mut geometry, mut best) = (Geometry::new(floor), (f64::INFINITY, Tree::default()));
    for _ in 0..DRAWS {
        let tree = in_bays(floor, random);
        let violation = geometry.lay_out(floor, &tree);
        if violation < best.0 || best.1.nodes.is_empty() {
            best = (violation, tree);
        }
        if best.0 == 0.0 {
            break;
        }
    }
    best.1
}

fn in_bays(floor: &Floor, random: &mut Random) -> Tree {
    let (size, frames) = (floor.areas.len(), &floor.tried_frames);
    let frame = frames[frames.len() / 4 + random.below(frames.len().div_ceil(2))];
    let (leaves, axis) = (Permutation::shuffled(size, random), random.below(2));
    let [along, across] = [axis, 1 - axis].map(|axis| floor.frames[frame][axis]);
    let bays = (size as f64 * along / across).sqrt() * (0.6 + 0.6 * random.fraction());
    let bay_area = along * across / bays.round().max(1.0);
    let (mut filled, mut bay, mut gaps) = (0.0, 0, Vec::new());
    for facility in leaves.iter() {
        let own = ((filled + floor.areas[facility] / 2.0) / bay_area) as usize;
        // The cuts between bays have the lower rank.
        gaps.push(if own > bay { axis as u16 } else { 3 - axis as u16 });
        (filled, bay) = (filled + floor.areas[facility], own);
    }
    Tree::new(leaves.entries(), &gaps[1..], frame)
}

/// How many plans there are, if that fits 64 bits.
pub(super) fn count(floor: &Floor) -> Option<u64> {
    let size = floor.areas.len();
    let orders = (1..=size as u64).try_fold(floor.tried_frames.len() as u64, u64::checked_mul)?;
    orders.checked_mul(if size == 1 { 1 } else { 2 * shapes(size) })
}

/// The plan with a number below `count`.
pub(super) fn nth(floor: &Floor, mut number: u64) -> Tree {
    let mut digit = |base: u64| {
        let digit = number % base;
        number /= base;
        digit
    };
    let (size, frames) = (floor.areas.len(), &floor.tried_frames);
    let frame = frames[digit(frames.len() as u64) as usize];
    let mut leaves = Permutation::identity(size);
    (0..size).for_each(|at| leaves.exchange(at, at + digit((size - at) as u64) as usize));
    let (mut gaps, axis) = (vec![0; size - 1], digit(2) as u16);
    write_gaps(&mut gaps, number, 0, axis);
    Tree::new(leaves.entries(), &gaps, frame)
}

/// The ways to cut up so many leaves, if the first cut has a given axis: the little Schröder
/// numbers. The first part is a leaf or is cut the other way, so that no plan is counted twice.
fn shapes(leaves: usize) -> u64 {
    let mut counts = vec![0, 1];
    for all in 2..=leaves {
        let ways =
            |first: usize| counts[first] * counts[all - first] * (1 + u64::from(all > first + 1));
        counts.push((1..all).map(ways).sum());
    }
    counts[leaves]
}

/// Writes the gaps of the shape with this number.
fn write_gaps(gaps: &mut [u16], mut number: u64, rank: u16, axis: u16) {
    for at in 0..gaps.len() {
        let (first, rest) = (shapes(at + 1), shapes(gaps.len() - at));
        let ways = first * rest * (1 + u64::from(at + 1 < gaps.len()));
        if number < ways {
            gaps[at] = 2 * rank + axis;
            write_gaps(&mut gaps[..at], number % first, rank + 1, 1 - axis);
            let (number, rest_axis) = (number / first % rest, (number / first / rest) as u16);
            return write_gaps(&mut gaps[at + 1..], number, rank + 1, rest_axis);
        }
        number -= ways;
    }
}
