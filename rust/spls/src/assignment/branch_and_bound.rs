//! The cheapest lawful solution for linear costs.
//!
//! Without links that is one linear assignment. With them it is a lower bound, and each link that
//! it breaks splits the problem: one of the link's facilities stays where it is, or it does not.

use super::GoOn;
use super::bits::{BitMatrix, insert, remove};
use super::linear::LinearAssignment;
use super::rules::Rules;
use crate::Permutation;

/// `costs` has a row for each facility. Only solutions that cost less than `to_beat` count.
///
/// After `most_work`, in entries of `costs` looked at, no further branch is taken. The answer is
/// then the best so far, as it is when `go_on` says no.
pub(crate) fn cheapest_lawful(
    costs: &[Vec<i128>],
    rules: Option<&Rules>,
    mut to_beat: i128,
    most_work: usize,
    go_on: GoOn<'_>,
) -> Option<Permutation> {
    let size = costs.first()?.len();
    let anywhere = || BitMatrix::full(costs.len(), size);
    let domains = rules.map_or_else(anywhere, |rules| rules.domains.clone());
    let mut root = LinearAssignment::new(costs, domains, size);
    let mut open = vec![(root.solve(go_on)?, root)];
    let (mut best, mut work) = (None, 0);
    while let Some((bound, node)) = open.pop() {
        if bound >= to_beat {
            continue;
        }
        let entries = node.entries();
        let Some(branches) = rules.and_then(|rules| split(rules, node, &entries)) else {
            (best, to_beat) = (Some(Permutation::from_entries(&entries)), bound);
            continue;
        };
        if work > most_work || !go_on(1) {
            break;
        }
        let first = open.len();
        for mut branch in branches {
            // The copy counts too, which also bounds the memory.
            work += 8 * (branch.domains.words().len() + 6 * size);
            let bound = branch.solve(&mut |steps| {
                work += size;
                go_on(steps)
            });
            open.extend(bound.map(|bound| (bound, branch)));
        }
        open[first..].sort_by_key(|(bound, _)| -bound);
    }
    best
}

/// The two branches for the first broken link, if there is one.
fn split<'a>(
    rules: &Rules,
    mut stays: LinearAssignment<'a>,
    entries: &[u16],
) -> Option<[LinearAssignment<'a>; 2]> {
    // The domains keep the links to pinned facilities already.
    let facility = rules.links.iter().find(|link| rules.is_broken(link, entries))?.a;
    let (location, mut leaves) = (usize::from(entries[facility]), stays.clone());
    remove(leaves.domains.row_mut(facility), location);
    stays.domains.row_mut(facility).fill(0);
    insert(stays.domains.row_mut(facility), location);
    for arc in rules.arcs[facility].iter().filter(|arc| arc.other < rules.size) {
        let back = rules.arcs[arc.other].iter().filter(|back| back.link == arc.link);
        back.for_each(|back| rules.keep_beside(stays.domains.row_mut(arc.other), back, location));
    }
    Some([leaves, stays])
}
