//! Tries every arrangement of a tiny problem.

use crate::cost::scratch;
use crate::search::Meter;
use crate::{Archive, Member, Permutation, Problem};

/// The ways to fill the first `occupied` of `size` positions, if they can be counted.
pub(super) fn arrangements(size: usize, occupied: usize) -> Option<u64> {
    (size - occupied + 1..=size).try_fold(1u64, |count, choices| count.checked_mul(choices as u64))
}

/// Evaluates the arrangements from number `first` on, one for each swap that the meter allows.
///
/// An arrangement's number, in mixed radix, lists the choices of a Fisher-Yates shuffle.
pub(super) fn enumerate<P: Problem>(
    problem: &P,
    first: u64,
    known: &Archive<P::Cost>,
    found: &mut Archive<P::Cost>,
    meter: &mut Meter<'_, '_>,
) {
    let (size, occupied) = (problem.size(), problem.occupied());
    let mut choices = vec![0; occupied];
    let mut rest = first;
    for position in (0..occupied).rev() {
        let radix = (size - position) as u64;
        choices[position] = position + (rest % radix) as usize;
        rest /= radix;
    }
    let mut permutation = Permutation::identity(size);
    let mut settled = 0;
    let costs = &mut scratch()[..problem.objectives()];
    while meter.limit_reached().is_none() {
        (settled..occupied).for_each(|position| permutation.exchange(position, choices[position]));
        problem.costs(&permutation, costs);
        meter.effort.swaps += 1;
        if !known.covers(costs) {
            found.offer(Member { costs, entries: permutation.entries(), visited: true });
        }
        for position in (0..occupied).rev() {
            permutation.exchange(position, choices[position]);
            settled = position;
            choices[position] += 1;
            if choices[position] < size {
                break;
            }
            choices[position] = position;
        }
    }
}
