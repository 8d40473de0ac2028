//! The QAP as users see it, and as the searches do.

use super::evaluation::Move;
use super::matrices::{Matrices, Objective};
use super::partner_costs::partner_costs;
use super::parts::Parts;
use super::penalties::Penalties;
use super::placement::Placement;
use super::vector::{Quantised, VectorNeighbourhood};
use super::{Breach, Distances, QapBuilder, rule};
use crate::assignment::{Assignment, BitMatrix, PartnerCosts, Rules};
use crate::error::check_range;
use crate::random::digest;
use crate::{Cost, Neighbourhood, Permutation, Problem, Result, Swap};

/// A quadratic assignment problem with 1 to 16 objectives.
///
/// With `layout[facility] = location`, an objective is the sum over all `i` and `j` of
/// `flows[i][j] * distances[layout[i]][layout[j]]`, plus any linear costs. Matrices may be
/// asymmetric, and may have negative entries and non-zero diagonals. With the
/// [`builder`](Qap::builder), an objective can be a sum of [`Term`](super::Term)s, and layouts can
/// be held to [`Rule`](super::Rule)s.
///
/// ```
/// # use spls::Qap;
/// let problem = Qap::new(vec![0, 2, 5, 0], vec![vec![0, 1, 0, 0]])?;
/// assert_eq!(problem.evaluate(&[0, 1])?, [2]);
/// assert_eq!(problem.delta(&[0, 1], 0, 1)?, [3]);
/// # Ok::<(), spls::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Qap<C: Cost = i64> {
    pub(super) matrices: Matrices<C>,
    pub(super) placement: Placement,
    /// As stated: by facility and location, pinned ones too.
    allowed: Option<BitMatrix>,
    pub(super) rules: Option<Rules>,
    pub(super) current: Option<Permutation>,
    /// What `flows` gives for an objective that has none. Empty if all have some.
    no_flows: Vec<C>,
    pub(super) penalties: Option<Penalties>,
    pub(super) quantised: Option<Quantised>,
    pub(super) partner_costs: Option<PartnerCosts>,
}

impl<C: Cost> Qap<C> {
    /// The plain problem with these square matrices, each given row after row.
    pub fn new(distances: Vec<C>, flows: Vec<Vec<C>>) -> Result<Self> {
        flows.into_iter().fold(Self::builder(distances), QapBuilder::flows).build()
    }

    /// Starts a problem that can also have terms, linear costs, pins, rules and maximised
    /// objectives.
    pub fn builder(distances: Vec<C>) -> QapBuilder<C> {
        Self::on(Distances::dense(distances))
    }

    /// Like [`builder`](Qap::builder), for distances in any form. With sparse [`Term`](super::Term)s
    /// the problem can then have more than [`MAX_LOCATIONS`](crate::MAX_LOCATIONS), and takes memory
    /// only for its flows.
    pub fn on(distances: Distances<C>) -> QapBuilder<C> {
        QapBuilder::new(distances)
    }

    pub(super) fn assemble(
        matrices: Matrices<C>,
        placement: Placement,
        allowed: Option<BitMatrix>,
        rules: Option<Rules>,
        current: Option<Permutation>,
    ) -> Self {
        let (mut penalties, mut quantised, mut no_flows) = (None, None, Vec::new());
        if !matrices.is_large() {
            let surrogate;
            (penalties, surrogate) = Penalties::find(&matrices, &placement, rules.as_ref()).unzip();
            let tabled = Parts::new(surrogate.as_ref().unwrap_or(&matrices), &placement);
            quantised = Quantised::new(&tabled, penalties.is_some());
            if matrices.objectives.iter().any(|own| first_flows(own).is_none()) {
                no_flows = vec![C::default(); matrices.facilities.pow(2)];
            }
        }
        let needs_chains = rules.is_some() && quantised.is_some();
        Self {
            partner_costs: partner_costs(&Parts::new(&matrices, &placement), needs_chains),
            no_flows,
            matrices,
            placement,
            allowed,
            rules,
            current,
            penalties,
            quantised,
        }
    }

    /// The number of facilities: the length of a layout.
    pub fn facilities(&self) -> usize {
        self.matrices.facilities
    }

    /// The number of locations, which is no smaller.
    pub fn locations(&self) -> usize {
        self.matrices.locations
    }

    /// The distance from one location to another.
    pub fn distance(&self, from: usize, to: usize) -> Result<C> {
        check_range("a location", from.max(to), 0..=self.locations() - 1)?;
        Ok(self.matrices.distance(from, to))
    }

    /// The distances, row after row. Empty past [`MAX_LOCATIONS`](crate::MAX_LOCATIONS).
    pub fn distances(&self) -> &[C] {
        &self.matrices.sites[0].distances
    }

    /// Each objective's flows, row after row: those of its first term over the problem's
    /// distances, or zeros if it has none. Empty past [`MAX_LOCATIONS`](crate::MAX_LOCATIONS).
    pub fn flows(&self) -> impl ExactSizeIterator<Item = &[C]> {
        self.matrices.objectives.iter().map(|own| first_flows(own).unwrap_or(&self.no_flows))
    }

    /// An objective's linear costs, a row for each facility, if it has any. Relocation is among
    /// them, up to [`MAX_LOCATIONS`](crate::MAX_LOCATIONS).
    pub fn linear(&self, objective: usize) -> Option<&[C]> {
        Some(&self.matrices.objectives.get(objective)?.linear[..]).filter(|costs| !costs.is_empty())
    }

    /// What a layout breaks: nothing, if it is lawful.
    pub fn violations(&self, layout: &[usize]) -> Result<Vec<Breach>> {
        self.placement.checked(layout)?;
        Ok(rule::breaches(layout, &self.placement, self.allowed.as_ref(), self.rules.as_ref()))
    }

    /// Whether `flows` leaves out any term.
    pub(super) fn has_further_terms(&self) -> bool {
        let is_further =
            |own: &Objective<C>| own.terms.len() > usize::from(first_flows(own).is_some());
        self.matrices.objectives.iter().any(is_further)
    }

    /// A layout's objectives, in O(m n^2), or O(flows) if they are sparse. It need not be lawful.
    pub fn evaluate(&self, layout: &[usize]) -> Result<Vec<C>> {
        let layout = self.placement.checked(layout)?;
        Ok((0..self.objectives()).map(|k| self.matrices.evaluate(k, &layout)).collect())
    }

    /// How a layout's objectives change when facilities `i` and `j` trade places, in O(m n).
    pub fn delta(&self, layout: &[usize], i: usize, j: usize) -> Result<Vec<C>> {
        let narrow = self.placement.checked(layout)?;
        check_range("i", i, 0..=layout.len() - 1)?;
        check_range("j", j, 0..=layout.len() - 1)?;
        let step = Move { facility: i, destination: layout[j], occupant: (i != j).then_some(j) };
        let change = |k: usize| match self.matrices.delta_scale(k) {
            Some(_) => self.matrices.evaluate_after(k, &narrow, C::default(), step),
            None => {
                let before = self.matrices.evaluate(k, &narrow);
                self.matrices.evaluate_after(k, &narrow, before, step).add(before.negated())
            }
        };
        Ok((0..self.objectives()).map(change).collect())
    }

    /// Turns an objective into a cost to minimise, or back.
    #[inline(always)]
    fn signed(&self, objective: usize, value: C) -> C {
        if self.matrices.objectives[objective].is_maximised { value.negated() } else { value }
    }

    /// `costs_after`, for a caller that has the permutation's layout at hand.
    #[inline(always)]
    pub(super) fn costs_after_in(
        &self,
        (entries, layout): (&[u16], &[u16]),
        before: &[C],
        swap: Swap,
        costs: &mut [C],
    ) {
        let (i, j) = swap.positions();
        let Placement { free_facilities, free_locations, .. } = &self.placement;
        let Some(&facility) = free_facilities.get(i) else { return costs.copy_from_slice(before) };
        let destination = free_locations[usize::from(entries[j])];
        let step = Move { facility, destination, occupant: free_facilities.get(j).copied() };
        for (k, (cost, &before)) in costs.iter_mut().zip(before).enumerate() {
            let after = self.matrices.evaluate_after(k, layout, self.signed(k, before), step);
            *cost = self.signed(k, after);
        }
    }
}

/// The searches arrange the unpinned locations, so [`size`](Problem::size) is their number.
///
/// These methods are for the searches. Given a permutation of another size, `to_layout` returns an
/// empty layout, which [`Qap::evaluate`] refuses, and the methods for costs may panic.
impl<C: Cost> Problem for Qap<C> {
    type Cost = C;

    fn size(&self) -> usize {
        self.placement.free_locations.len()
    }

    fn objectives(&self) -> usize {
        self.matrices.objectives.len()
    }

    fn costs(&self, permutation: &Permutation, costs: &mut [C]) {
        let layout = self.placement.layout(permutation.entries());
        for (k, cost) in costs.iter_mut().enumerate() {
            *cost = self.signed(k, self.matrices.evaluate(k, &layout));
        }
    }

    fn costs_after(&self, permutation: &Permutation, before: &[C], swap: Swap, costs: &mut [C]) {
        self.costs_after_in(
            (permutation.entries(), &self.placement.layout(permutation.entries())),
            before,
            swap,
            costs,
        );
    }

    fn neighbourhood(&self) -> Option<Box<dyn Neighbourhood<C> + '_>> {
        Some(Box::new(VectorNeighbourhood::new(self, self.quantised.as_ref()?)))
    }

    fn maximises(&self, objective: usize) -> bool {
        self.matrices.objectives.get(objective).is_some_and(|own| own.is_maximised)
    }

    fn to_layout(&self, permutation: &Permutation) -> Vec<usize> {
        if permutation.len() != self.size() {
            return Vec::new();
        }
        self.placement
            .layout(permutation.entries())
            .iter()
            .map(|&location| location.into())
            .collect()
    }

    fn to_permutation(&self, layout: &[usize]) -> Result<Permutation> {
        self.placement.permutation(layout)
    }

    fn occupied(&self) -> usize {
        self.placement.free_facilities.len()
    }

    /// Today's layout is no part of it, except through relocation: it is a warm start.
    fn fingerprint(&self) -> u64 {
        let Matrices { sites, objectives, .. } = &self.matrices;
        let of = |matrix: &[C]| digest(matrix.iter().map(|value| value.as_word()));
        let linear = objectives.iter().map(|own| &own.linear[..]);
        let mut words: Vec<u64> =
            [self.distances()].into_iter().chain(self.flows()).chain(linear).map(of).collect();
        words.extend(self.placement.pins.iter().map(|&(f, l)| (f << 16 | l) as u64));
        words.extend(objectives.iter().map(|own| u64::from(own.is_maximised)));
        // A problem with neither must keep the fingerprint that its checkpoints have.
        for (k, own) in objectives.iter().enumerate().filter(|_| self.has_further_terms()) {
            let terms = own.terms.iter();
            words.extend(
                terms.flat_map(|term| [k as u64, of(&term.flows), of(&sites[term.site].distances)]),
            );
        }
        if self.matrices.is_large() {
            words.extend(self.matrices.compact_fingerprint());
        }
        words.extend(self.rules.as_ref().map(Rules::fingerprint));
        digest(words)
    }

    fn assignment(&self) -> Option<&dyn Assignment> {
        Some(self)
    }
}

fn first_flows<C>(objective: &Objective<C>) -> Option<&[C]> {
    objective.terms.iter().find(|term| term.site == 0).map(|term| &term.flows[..])
}
