//! Where each facility may be, alone and in pairs.
//!
//! Pinned facilities come after all of the permutation's positions, and each stands at the location
//! with its own number. So a link to one of them needs no case of its own.

use super::bits::{BitMatrix, count, intersect, ones, remove};
use super::matching::random_matching;
use super::relation::Relation;
use crate::random::digest;
use crate::{MAX_LOCATIONS, Permutation, Random, Swap};

/// Long rows of linked facilities could need many more, and the domains need not be tight.
const MOST_NARROWING_PASSES: usize = 16;

/// A rule for two facilities: the relation has a row for `a`'s location, and a column for `b`'s.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    pub(crate) a: usize,
    pub(crate) b: usize,
    pub(crate) relation: usize,
}

/// A link as one of its facilities sees it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Arc {
    pub(super) link: usize,
    pub(super) other: usize,
    /// It has a row for the other's location.
    relation: usize,
}

/// It cannot be named outside the crate.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Rules {
    pub(crate) size: usize,
    allowed: BitMatrix,
    /// What is allowed, less what the links rule out. There is always a matching within them.
    pub(crate) domains: BitMatrix,
    pub(crate) links: Vec<Link>,
    /// Each relation, and then its transpose. Their diagonals are set.
    relations: Vec<Relation>,
    /// By position.
    pub(super) arcs: Vec<Vec<Arc>>,
    /// Whether narrowing the domains has shown that no solution is lawful.
    pub(crate) is_impossible: bool,
}

impl Rules {
    /// `allowed` has a matching, and the relations have their diagonals set.
    pub(crate) fn new(
        size: usize,
        allowed: BitMatrix,
        links: Vec<Link>,
        relations: Vec<Relation>,
    ) -> Self {
        let with_transpose = |relation: Relation| {
            let transpose = relation.transposed();
            [relation, transpose]
        };
        let mut arcs = vec![Vec::new(); size];
        for (link, &Link { a, b, relation }) in links.iter().enumerate() {
            for (end, other, relation) in [(b, a, 2 * relation), (a, b, 2 * relation + 1)] {
                if let Some(arcs) = arcs.get_mut(end) {
                    arcs.push(Arc { link, other, relation });
                }
            }
        }
        let relations = relations.into_iter().flat_map(with_transpose).collect();
        let domains = allowed.clone();
        let rules = Self { size, allowed, domains, links, relations, arcs, is_impossible: false };
        match rules.narrowed() {
            Some(domains) => Self { domains, ..rules },
            None => Self { is_impossible: true, ..rules },
        }
    }

    /// Arc consistency (Mackworth, 1977): a location goes if it leaves a partner none.
    fn narrowed(&self) -> Option<BitMatrix> {
        let mut domains = self.allowed.clone();
        // A pass takes O(n^2) for each link, and gives each facility a domain of its own.
        for _ in (0..MOST_NARROWING_PASSES).filter(|_| self.size <= MAX_LOCATIONS) {
            let before = count(domains.words());
            for facility in 0..self.occupied() {
                self.narrow(facility, &mut domains);
            }
            if count(domains.words()) == before {
                break;
            }
        }
        let is_between_pins = |link: &&Link| link.a.min(link.b) >= self.size;
        let mut pinned = self.links.iter().filter(is_between_pins);
        let matching = random_matching(&domains, self.size, &mut Random::new(0));
        (matching.is_ok() && pinned.all(|link| self.holds(link, link.a, link.b))).then_some(domains)
    }

    fn narrow(&self, facility: usize, domains: &mut BitMatrix) {
        for arc in &self.arcs[facility] {
            if arc.other >= self.size {
                self.keep_beside(domains.row_mut(facility), arc, arc.other);
                continue;
            }
            let mut supported = vec![0; domains.row(facility).len()];
            let mut beside = supported.clone();
            // Two rules for one pair may contradict each other, so they are taken together.
            let twins: Vec<_> =
                self.arcs[facility].iter().filter(|twin| twin.other == arc.other).collect();
            for location in ones(domains.row(arc.other)) {
                beside.fill(u64::MAX);
                twins.iter().for_each(|twin| self.keep_beside(&mut beside, twin, location));
                remove(&mut beside, location);
                supported.iter_mut().zip(&beside).for_each(|(word, beside)| *word |= beside);
            }
            intersect(domains.row_mut(facility), &supported);
        }
        if count(domains.row(facility)) == 1 {
            let only = ones(domains.row(facility)).sum();
            let others = (0..self.occupied()).filter(|&other| other != facility);
            others.for_each(|other| remove(domains.row_mut(other), only));
        }
    }

    /// The number of facilities that are not pinned.
    #[inline]
    pub(crate) fn occupied(&self) -> usize {
        self.domains.rows()
    }

    #[inline]
    pub(super) fn location(&self, entries: &[u16], position: usize) -> usize {
        if position < self.size { entries[position].into() } else { position }
    }

    /// Keeps the locations at which an arc's own facility may be, with the other at this one.
    #[inline]
    pub(super) fn keep_beside(&self, set: &mut [u64], arc: &Arc, other_location: usize) {
        self.relations[arc.relation].keep_row(set, other_location);
    }

    #[inline]
    pub(super) fn permits(&self, arc: &Arc, location: usize, other_location: usize) -> bool {
        self.relations[arc.relation].get(other_location, location)
    }

    /// Whether a link holds with its facilities at these two locations.
    #[inline]
    pub(crate) fn holds(&self, link: &Link, at_a: usize, at_b: usize) -> bool {
        self.relations[2 * link.relation].get(at_a, at_b)
    }

    #[inline]
    pub(super) fn is_broken(&self, link: &Link, entries: &[u16]) -> bool {
        !self.holds(link, self.location(entries, link.a), self.location(entries, link.b))
    }

    /// The facilities that a facility is linked to and that can move.
    pub(crate) fn partners(&self, facility: usize) -> impl Iterator<Item = usize> {
        self.arcs[facility].iter().map(|arc| arc.other).filter(|&other| other < self.size)
    }

    /// Writes where a facility may go while its partners stay. A partner's own location counts
    /// as far as their link goes, since the two would trade places.
    #[inline]
    pub(crate) fn destinations(&self, entries: &[u16], facility: usize, set: &mut Vec<u64>) {
        self.domains.row(facility).clone_into(set);
        for arc in &self.arcs[facility] {
            self.keep_beside(set, arc, self.location(entries, arc.other));
        }
    }

    /// How many facilities are where they are not allowed, plus how many links are broken.
    pub(crate) fn broken(&self, entries: &[u16]) -> usize {
        self.broken_at(|position| self.location(entries, position))
    }

    /// The same with a swap applied.
    pub(crate) fn broken_after(&self, entries: &[u16], swap: Swap) -> usize {
        self.broken_at(|position| self.location(entries, swapped(position, swap)))
    }

    fn broken_at(&self, at: impl Fn(usize) -> usize) -> usize {
        (0..self.occupied()).filter(|&facility| !self.allowed.get(facility, at(facility))).count()
            + self.links.iter().filter(|link| !self.holds(link, at(link.a), at(link.b))).count()
    }

    /// Whether a lawful solution stays so, in O(links of the two facilities).
    #[inline]
    pub(crate) fn allows(&self, entries: &[u16], swap: Swap) -> bool {
        let (i, j) = swap.positions();
        let may_go = |facility: usize, location: u16| {
            let location = usize::from(location);
            let after = |arc: &Arc| self.location(entries, swapped(arc.other, swap));
            facility >= self.occupied()
                || (self.domains.get(facility, location)
                    && self.arcs[facility]
                        .iter()
                        .all(|arc| self.permits(arc, location, after(arc))))
        };
        may_go(i, entries[j]) && may_go(j, entries[i])
    }

    /// A random solution with every facility where it is allowed. It may break links.
    pub(crate) fn start(&self, random: &mut Random) -> Permutation {
        let matching = random_matching(&self.domains, self.size, random);
        matching.unwrap_or_else(|_| Permutation::identity(self.size))
    }

    pub(crate) fn fingerprint(&self) -> u64 {
        let relations = self.relations.iter().map(Relation::fingerprint);
        let links = self.links.iter().flat_map(|link| [link.a, link.b, link.relation]);
        let matrices = [self.allowed.fingerprint()].into_iter().chain(relations);
        digest(matrices.chain(links.map(|index| index as u64)))
    }
}

/// The position whose entry a swap brings to this one.
#[inline]
pub(super) fn swapped(position: usize, swap: Swap) -> usize {
    let (i, j) = swap.positions();
    if position == i || position == j { i + j - position } else { position }
}
