//! The QAP as users see it, and as the searches do.

use super::QapBuilder;
use super::matrices::{Matrices, Move};
use super::placement::Placement;
use super::vector::{Quantised, VectorNeighbourhood};
use crate::error::check_range;
use crate::random::digest;
use crate::{Cost, Neighbourhood, Permutation, Problem, Result, Swap};

/// A quadratic assignment problem with 1 to 16 objectives.
///
/// With `layout[facility] = location`, an objective is the sum over all `i` and `j` of
/// `flows[i][j] * distances[layout[i]][layout[j]]`, plus any linear costs. Matrices may be
/// asymmetric, and may have negative entries and non-zero diagonals.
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
    pub(super) maximised: Vec<bool>,
    pub(super) quantised: Option<Quantised>,
}

impl<C: Cost> Qap<C> {
    /// The plain problem with these square matrices, each given row after row.
    pub fn new(distances: Vec<C>, flows: Vec<Vec<C>>) -> Result<Self> {
        QapBuilder::new(distances, flows).build()
    }

    /// Starts a problem that can also have linear costs, pins and maximised objectives.
    pub fn builder(distances: Vec<C>) -> QapBuilder<C> {
        QapBuilder::new(distances, Vec::new())
    }

    pub(super) fn assemble(
        matrices: Matrices<C>,
        placement: Placement,
        maximised: Vec<bool>,
    ) -> Self {
        let quantised = Quantised::new(&matrices, &placement, &maximised);
        Self { matrices, placement, maximised, quantised }
    }

    /// The number of facilities: the length of a layout.
    pub fn facilities(&self) -> usize {
        self.matrices.facilities
    }

    /// The number of locations, which is no smaller.
    pub fn locations(&self) -> usize {
        self.matrices.locations
    }

    /// The distances, row after row.
    pub fn distances(&self) -> &[C] {
        &self.matrices.distances
    }

    /// Each objective's flows, row after row.
    pub fn flows(&self) -> impl ExactSizeIterator<Item = &[C]> {
        self.matrices.flows.iter().map(Vec::as_slice)
    }

    /// An objective's linear costs, a row for each facility, if it has any.
    pub fn linear(&self, objective: usize) -> Option<&[C]> {
        self.matrices.linear.get(objective).map(Vec::as_slice).filter(|costs| !costs.is_empty())
    }

    /// A layout's objectives, in O(m n^2). It need not keep to the pins.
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
        let change = |k: usize| match self.matrices.resolutions[k].scale {
            Some(_) => self.matrices.evaluate_after(k, &narrow, C::default(), step),
            None => {
                let before = self.matrices.evaluate(k, &narrow);
                self.matrices.evaluate_after(k, &narrow, before, step).plus(-before.as_f64())
            }
        };
        Ok((0..self.objectives()).map(change).collect())
    }

    /// Turns an objective into a cost to minimise, or back.
    #[inline(always)]
    fn signed(&self, objective: usize, value: C) -> C {
        if self.maximised[objective] { value.negated() } else { value }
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
        self.maximised.len()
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
        self.maximised.get(objective) == Some(&true)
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

    fn fingerprint(&self) -> u64 {
        let Matrices { distances, flows, linear, .. } = &self.matrices;
        let matrices = [distances].into_iter().chain(flows).chain(linear);
        let numbers = matrices.map(|matrix| digest(matrix.iter().map(|value| value.as_word())));
        let pins = self.placement.pins.iter().map(|&(f, l)| (f << 16 | l) as u64);
        digest(numbers.chain(pins).chain(self.maximised.iter().map(|&flag| u64::from(flag))))
    }
}
