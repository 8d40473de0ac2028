//! Huge penalties, which would leave the vector path no bits for the costs that matter.
//!
//! The tables are made from a *surrogate*, in which each penalty is lowered to an amount that
//! still deters. No layout costs more there than it really does, and one that pays no penalty costs
//! the same. So from such a layout the tables' deltas are lower bounds, as the filter needs.

use std::borrow::Cow;

use super::matrices::{Matrices, Quadratic};
use super::placement::Placement;
use crate::assignment::{BitMatrix, Rules, count, intersect, ones, random_matching};
use crate::{Cost, Random};

/// A linear cost is a penalty if it is this many times what a swap can change the others by.
const LINEAR_GAP: f64 = 64.0;
/// An objective without flows has bits to spare.
const GAP_WITHOUT_FLOWS: f64 = 65536.0;
/// Whole numbers below this fit the tables as they are.
const LEAST_WHOLE_PENALTY: f64 = (1u64 << 28) as f64;
/// A distance or a flow is lowered to about this many times the largest of the others.
const LOWERED_RATIO: f64 = 1024.0;

/// What a layout must avoid for the surrogate's costs to be its own.
#[derive(Clone, Debug, Default)]
pub(super) struct Penalties {
    /// Where each unpinned facility is allowed and pays nothing. They hold a matching.
    pub(super) domains: Option<BitMatrix>,
    /// Pairs of facilities, and the pairs of locations at which they pay.
    pairs: Vec<(BitMatrix, BitMatrix)>,
}

impl Penalties {
    /// The penalties and the surrogate, if there are any.
    pub(super) fn find<C: Cost>(
        matrices: &Matrices<C>,
        placement: &Placement,
        rules: Option<&Rules>,
    ) -> Option<(Self, Matrices<C>)> {
        // Such a sum is rounded in proportion to its largest term, so the surrogate's would differ.
        if matrices.objectives.iter().any(|objective| objective.resolution.is_binary) {
            return None;
        }
        let mut lowering = Lowering { surrogate: Cow::Borrowed(matrices), found: Self::default() };
        for site in 0..matrices.sites.len() {
            lowering.lower_distances(site);
        }
        for (k, objective) in matrices.objectives.iter().enumerate() {
            (0..objective.terms.len()).for_each(|term| lowering.lower_flows(k, term));
            lowering.lower_linear(k, placement, rules);
        }
        let Lowering { surrogate: Cow::Owned(surrogate), found } = lowering else {
            return None;
        };
        Some((found, surrogate.resolved().ok()?))
    }

    /// Whether a lawful solution pays any, given its entries and its layout.
    pub(super) fn are_paid(&self, entries: &[u16], layout: &[u16]) -> bool {
        let at = |facility: usize| usize::from(layout[facility]);
        let is_outside = |domains: &BitMatrix| {
            (0..domains.rows()).any(|facility| !domains.get(facility, entries[facility].into()))
        };
        self.domains.as_ref().is_some_and(is_outside)
            || self.pairs.iter().any(|(facilities, locations)| {
                (0..layout.len())
                    .any(|i| ones(facilities.row(i)).any(|j| locations.get(at(i), at(j))))
            })
    }
}

struct Lowering<'a, C: Cost> {
    surrogate: Cow<'a, Matrices<C>>,
    found: Penalties,
}

impl<C: Cost> Lowering<'_, C> {
    /// For a distance that stands for "no way". It becomes a site of its own, with its own scale.
    fn lower_distances(&mut self, site: usize) {
        let matrices = &*self.surrogate;
        let Some(outlier) = Outlier::of(&matrices.sites[site].distances, 1.0) else { return };
        let flows = || {
            matrices.objectives.iter().flat_map(|objective| {
                let terms = objective.terms.iter().filter(|term| term.site == site);
                terms.map(|term| (objective.sign(), &term.flows))
            })
        };
        let side = matrices.facilities;
        let partners = BitMatrix::from_fn(side, side, |i, j| {
            i != j && flows().any(|(_, flows)| flows[i * side + j] != C::default())
        });
        let ways = matrices.locations * (matrices.locations - 1) - count(outlier.places.words());
        if !(1..=ways).contains(&count(partners.words()))
            || flows().any(|(sign, flows)| flows.iter().any(|flow| sign * flow.as_f64() < 0.0))
        {
            return;
        }
        let matrices = self.surrogate.to_mut();
        let lowered = outlier.take_from(&mut matrices.sites[site].distances);
        matrices.sites[site].compact = None;
        let own_site = matrices.add_site(lowered, None);
        for objective in &mut matrices.objectives {
            let terms = objective.terms.iter().filter(|term| term.site == site);
            let copies: Vec<_> =
                terms.map(|term| Quadratic::dense(own_site, term.flows.clone())).collect();
            objective.terms.extend(copies);
        }
        self.found.pairs.push((partners, outlier.places));
    }

    /// For a flow that can be escaped, because some locations are no distance apart.
    fn lower_flows(&mut self, objective: usize, term: usize) {
        let matrices = &*self.surrogate;
        let Quadratic { site, flows, .. } = &matrices.objectives[objective].terms[term];
        let Some(outlier) = Outlier::of(flows, matrices.objectives[objective].sign()) else {
            return;
        };
        let (side, distances) = (matrices.locations, matrices.sites[*site].distances.clone());
        let apart = BitMatrix::from_fn(side, side, |x, y| {
            x != y && distances[x * side + y] != C::default()
        });
        if count(apart.words()) == side * (side - 1)
            || distances.iter().any(|&distance| distance < C::default())
        {
            return;
        }
        let matrices = self.surrogate.to_mut();
        let flows = outlier.take_from(&mut matrices.objectives[objective].terms[term].flows);
        matrices.objectives[objective].terms[term].listed = None;
        let site = matrices.add_site(distances, None);
        matrices.objectives[objective].terms.push(Quadratic::dense(site, flows));
        self.found.pairs.push((outlier.places, apart));
    }

    fn lower_linear(&mut self, k: usize, placement: &Placement, rules: Option<&Rules>) {
        let (matrices, Placement { free_facilities, free_locations, pins }) =
            (&*self.surrogate, placement);
        let (objective, locations) = (&matrices.objectives[k], matrices.locations);
        let (occupied, size, sign) =
            (free_facilities.len(), free_locations.len(), objective.sign());
        if objective.linear.is_empty() || occupied == 0 {
            return;
        }
        let cost = |f: usize, l: usize| {
            objective.linear[free_facilities[f] * locations + free_locations[l]]
        };
        let mut domains = (self.found.domains.as_ref().or(rules.map(|rules| &rules.domains)))
            .map_or_else(|| BitMatrix::full(occupied, size), BitMatrix::clone);
        let least_of = |f: usize| {
            let costs = ones(domains.row(f)).map(|l| cost(f, l));
            costs.reduce(|a, b| if sign * b.above(a) < 0.0 { b } else { a }).unwrap_or_default()
        };
        let least: Vec<C> = (0..occupied).map(least_of).collect();
        let excess = |f: usize, l: usize| sign * cost(f, l).above(least[f]);
        let mut excesses = (0..occupied).flat_map(|f| (0..size).map(move |l| excess(f, l)));
        let is_whole = objective.resolution.is_whole;
        let Some(cap) = linear_cap(&mut excesses, matrices.quadratic_reach(k), is_whole) else {
            return;
        };
        let free = BitMatrix::from_fn(occupied, size, |f, l| excess(f, l) <= cap);
        (0..occupied).for_each(|f| intersect(domains.row_mut(f), free.row(f)));
        // Costs that nearly every layout pays are no penalties: their sizes matter.
        if count(domains.words()) < 2 * occupied
            || random_matching(&domains, size, &mut Random::new(0)).is_err()
        {
            return;
        }
        let linear = &mut self.surrogate.to_mut().objectives[k].linear;
        for (&facility, &least) in free_facilities.iter().zip(&least) {
            let row = linear[facility * locations..][..locations].iter_mut();
            row.filter(|cost| sign * cost.above(least) > cap)
                .for_each(|cost| *cost = least.plus(sign * cap));
        }
        for &(facility, location) in pins {
            let row = &mut linear[facility * locations..][..locations];
            row.fill(row[location]);
        }
        self.found.domains = Some(domains);
    }
}

/// What to lower linear costs to, if there is a wide gap among their excesses over each
/// facility's least. `reach` is the most that a swap can change the objective's other terms by.
fn linear_cap(excesses: &mut dyn Iterator<Item = f64>, reach: f64, is_whole: bool) -> Option<f64> {
    // The least and the greatest for each binary exponent, which saves sorting them.
    let mut ranges = vec![(f64::INFINITY, 0.0f64); 2048];
    for excess in excesses.filter(|&excess| excess > 0.0) {
        let (least, most) = &mut ranges[(excess.to_bits() >> 52) as usize];
        (*least, *most) = (least.min(excess), most.max(excess));
    }
    ranges.retain(|&(_, most)| most > 0.0);
    if is_whole && ranges.last()?.1 < LEAST_WHOLE_PENALTY {
        return None;
    }
    let (gap, mut regular) = (if reach > 0.0 { LINEAR_GAP } else { GAP_WITHOUT_FLOWS }, reach);
    for (least, most) in ranges {
        if regular > 0.0 && least >= gap * regular {
            return Some(power_of_two_above(2.0 * regular));
        }
        regular = reach + 2.0 * most;
    }
    None
}

/// One value, off the diagonal of a square matrix, that is far above all others.
struct Outlier {
    places: BitMatrix,
    lowered: f64,
}

impl Outlier {
    /// "Above" is below if the sign is negative.
    fn of<C: Cost>(matrix: &[C], sign: f64) -> Option<Self> {
        let side = matrix.len().isqrt();
        let values =
            || matrix.chunks(side + 1).flat_map(|run| &run[1..]).map(|v| sign * v.as_f64());
        let value = values().fold(0.0, f64::max);
        let others =
            values().filter(|&other| other != value).fold(0.0, |a, b| f64::max(a, b.abs()));
        let lowered = power_of_two_above(LOWERED_RATIO * others);
        let is_it = |i: usize, j: usize| i != j && sign * matrix[i * side + j].as_f64() == value;
        (others > 0.0 && value >= 2.0 * lowered).then(|| Self {
            places: BitMatrix::from_fn(side, side, is_it),
            lowered: sign * lowered,
        })
    }

    /// Leaves zeros in its places, and returns a matrix with the lowered value there alone.
    fn take_from<C: Cost>(&self, matrix: &mut [C]) -> Vec<C> {
        let (side, mut taken) = (self.places.rows(), vec![C::default(); matrix.len()]);
        for index in (0..side).flat_map(|i| ones(self.places.row(i)).map(move |j| i * side + j)) {
            (matrix[index], taken[index]) = (C::default(), C::default().plus(self.lowered));
        }
        taken
    }
}

/// A power of two is held exactly, whatever the tables' step.
fn power_of_two_above(value: f64) -> f64 {
    libm::scalbn(1.0, libm::ilogb(value).saturating_add(1))
}
