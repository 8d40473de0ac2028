//! Brings a problem into the table's number format, and bounds the error of doing so.
//!
//! Steps are powers of two, so a problem whose numbers fit is held exactly.
//!
//! # The margin
//!
//! Count flows and distances in their steps, and deltas in `unit = 2 * site_step * step`. A swap of
//! `i` and `j`, which are at `a` and `b`, then changes the cost by
//!
//! ```text
//! delta = sum over g of (F[i][g] - F[j][g]) * (D[b][p[g]] - D[a][p[g]])  +  four entries of start
//! ```
//!
//! Write each true number as its rounded value plus an error: `F = F' + e` and `D = D' + d`. A term
//! `dF * dD` of the sum is then `dF' * dD' + de * dD + dF' * dd`, and the table holds the first of
//! those. For the other two:
//!
//! - `|dD| <= span + 2 * error`, where `span` is the range of `D'` and `error` the largest `|d|`.
//!   The `|de|` add up to at most two rows of flow errors. That gives
//!   `2 * max row_errors * (span + 2 * error)`.
//! - `|dd| <= 2 * error`, and the `|dF'|` add up to at most two rows' sizes. That gives
//!   `4 * row_size * error`.
//!
//! The margin is the sum of both over the parts, plus four rounding errors of `start`, plus the
//! `noise` of the floats themselves. It is zero when nothing is rounded. Each site has a step of
//! its own, and the flows over it get the step that makes the unit the same for all.

use super::grid::{Grid, paired_mut, paired_strips, place, strips, wide_mut};
use super::layer::{LARGEST_DELTA, LARGEST_FACTOR, Layers, Scale};
use super::probe::short_rows;
use super::rounding::{Rounded, greatest};
use super::slack::tighten_scan;
use super::triangle::Triangle;
use crate::Cost;
use crate::lanes::{InstructionSet, LANES};
use crate::qap::matrices::Matrices;
use crate::qap::parts::{Part, Parts};

/// Floats hold integer costs below this, and sums of a few, exactly.
const EXACT_IN_FLOATS: f64 = (1u64 << 50) as f64;

/// In a larger problem, remainders would take more time to set up than they save.
const MOST_WITH_REMAINDERS: usize = 300;

#[derive(Clone, Debug)]
pub(in crate::qap) struct Quantised {
    /// The unpinned facilities. The layers' size is the number of unpinned locations.
    pub(super) occupied: usize,
    /// By part, wide: a row of the distances to each location.
    pub(super) incoming: Vec<Grid>,
    /// By part, in 16 bits and in their own order: a row of the distances from each location.
    pub(super) outgoing: Vec<Grid>,
    pub(super) layers: Layers,
    pub(super) triangle: Triangle,
    /// Whether the table's deltas are the true ones.
    pub(super) exact: bool,
    /// If they are not: what rounding took off the flows, if that alone makes the difference and
    /// can be held exactly. A true delta is then the sum of two from `Probe`.
    pub(super) remainders: Option<Layers>,
    pub(super) instructions: InstructionSet,
    /// About how many flows and distances of a weighted sum are not zero, over all parts.
    pub(in crate::qap) entry_count: usize,
}

impl Quantised {
    /// `None` if there is nothing to swap, or the numbers are too extreme for a useful margin.
    pub(in crate::qap) fn new<C: Cost>(parts: &Parts<'_, C>, is_surrogate: bool) -> Option<Self> {
        let size = parts.placement.free_locations.len();
        if size < 2 || parts.placement.free_facilities.is_empty() {
            return None;
        }
        let distances: Vec<Part> = (0..parts.count()).map(|part| parts.distances(part)).collect();
        let attempt = |steps: &[f64]| Self::with_steps(parts, &distances, steps);

        // Distances and flows share the bits of a sum. Distances get half of them if they must
        // be rounded anyway, and more if that keeps them, or the whole problem, exact.
        let fair_share = (LARGEST_DELTA / 2.0 / size as f64).sqrt().min(LARGEST_FACTOR);
        let (mut natural, mut fair) = (Vec::new(), Vec::new());
        let (mut all_fit, mut is_coarse) =
            (true, parts.kinds.iter().all(|kind| kind.0 == parts.kinds[0].0));
        for &(site, _) in &parts.kinds {
            let own = distances.iter().zip(&parts.kinds).filter(|(_, kind)| kind.0 == site);
            let largest = greatest(own.clone().map(|(part, _)| part.largest()));
            let step = finite_or_one(
                own.map(|(part, _)| part.natural_step()).fold(f64::INFINITY, f64::min),
            );
            all_fit &= step >= step_for(largest, LARGEST_FACTOR);
            is_coarse &= largest / step <= 4.0 * fair_share;
            natural.push(step);
            fair.push(if largest > 0.0 { step_for(largest, fair_share) } else { step });
        }
        // Beside another site, one with few steps would make the unit too coarse for that one.
        let found = match all_fit.then(|| attempt(&natural)) {
            Some(found) if is_coarse || found.as_ref().is_some_and(|found| found.exact) => found,
            _ => attempt(&fair),
        };
        found.map(|found| Self {
            exact: found.exact && !is_surrogate,
            entry_count: found.count_entries(),
            remainders: found.remainders.filter(|_| !is_surrogate),
            ..found
        })
    }

    /// Whether probes give the true changes in cost.
    #[inline]
    pub(super) fn is_probed_exactly(&self) -> bool {
        self.exact || self.remainders.is_some()
    }

    /// `steps` are those of the distances, by part.
    fn with_steps<C: Cost>(
        parts: &Parts<'_, C>,
        distances: &[Part],
        steps: &[f64],
    ) -> Option<Self> {
        let (size, occupied) = (distances[0].width, parts.placement.free_facilities.len());
        let mut incoming = vec![Grid::zeros(size, strips(size)); parts.count()];
        let mut outgoing = vec![Grid::zeros(size, paired_strips(size)); parts.count()];
        let round = |part: usize| {
            let mirror = parts.kinds[part].1 as i32;
            distances[part].round(steps[part], |from, to, steps| {
                wide_mut(incoming[part].row_mut(from))[to] = mirror * steps;
                paired_mut(outgoing[part].row_mut(from))[to] = steps as i16;
            })
        };
        let sites: Vec<Rounded> = (0..parts.count()).map(round).collect();
        let symmetric = parts.kinds.iter().filter(|kind| kind.1 > 0.0).count();
        let mut layers =
            Layers::zeros(size, parts.matrices.objectives.len(), parts.count(), symmetric);
        let mut row_errors = Vec::new();
        let has_exact_sites =
            size <= MOST_WITH_REMAINDERS && sites.iter().all(|site| site.error == 0.0);
        let mut remainders = has_exact_sites.then(|| layers.clone());
        for k in 0..layers.count() {
            let objective = Objective {
                flows: (0..parts.count()).map(|part| parts.flows(k, part)).collect(),
                start: parts.start(k),
                noise: noise(parts.matrices, k),
            };
            row_errors.push(objective.write(&mut layers, k, &sites)?);
            remainders = remainders.and_then(|mut rest| {
                objective.remainder(&layers.scales[k], &sites)?.write(&mut rest, k, &sites)?;
                (rest.scales[k].margin == 0).then_some(rest)
            });
        }
        for layers in std::iter::once(&mut layers).chain(&mut remainders) {
            layers.short_rows = short_rows(layers, &incoming);
        }
        layers.prepare_for_table(occupied);
        tighten_scan(&mut layers, &incoming, &sites[0], &row_errors);
        let exact = layers.scales.iter().all(|scale| scale.margin == 0);
        Some(Self {
            occupied,
            incoming,
            outgoing,
            layers,
            triangle: Triangle::new(size, occupied),
            exact,
            remainders: remainders.filter(|_| !exact),
            instructions: InstructionSet::chosen(),
            entry_count: 0,
        })
    }
}

/// How far rounding, in the problem's own evaluation and in the floats here, can move a delta:
/// each of the n^2 products by at most a 2^-50 share of the largest cost. `None` if nothing is
/// rounded.
fn noise<C: Cost>(matrices: &Matrices<C>, objective: usize) -> Option<f64> {
    let objective = &matrices.objectives[objective];
    let share = objective.resolution.bound / EXACT_IN_FLOATS;
    let products = matrices.facilities * (matrices.facilities + 64) * objective.terms.len().max(1);
    (!objective.resolution.is_whole || share >= 1.0).then_some(share * products as f64)
}

/// One objective, as costs to minimise.
struct Objective {
    flows: Vec<Part>,
    start: Part,
    noise: Option<f64>,
}

impl Objective {
    /// What `write` has rounded away. `None` if floats would not hold it exactly.
    fn remainder(&self, scale: &Scale, sites: &[Rounded]) -> Option<Self> {
        let flows = self.flows.iter().zip(sites);
        let flows = flows.map(|(part, site)| part.remainder(scale.unit / (2.0 * site.step)));
        let start = self.start.remainder(scale.unit);
        self.noise.is_none().then(|| Self { flows: flows.collect(), start, noise: None })
    }

    /// Writes layer `k`, and returns each facility's total rounding error in symmetric flows.
    fn write(&self, layers: &mut Layers, k: usize, site: &[Rounded]) -> Option<Vec<f64>> {
        let parts = || self.flows.iter().zip(site);
        // By the formula above, a delta is at most two rows of flows times the span, twice over.
        let reach =
            |(flows, site): (&Part, &Rounded)| 4.0 * flows.largest_row() * site.span * site.step;
        let largest_delta = parts().map(reach).sum::<f64>() + 2.0 * self.start.largest();
        let natural = parts().map(|(flows, site)| 2.0 * site.step * flows.natural_step());
        let natural = natural.fold(self.start.natural_step(), f64::min);
        let fitting = parts()
            .map(|(flows, site)| 2.0 * site.step * step_for(flows.largest(), LARGEST_FACTOR));
        let unit = (if natural.is_finite() { natural } else { 2.0 * site[0].step })
            .max(greatest(fitting))
            .max(step_for(largest_delta, LARGEST_DELTA));
        let step = |site: &Rounded| unit / (2.0 * site.step);
        if !(unit.is_normal() && site.iter().all(|site| step(site).is_normal())) {
            return None;
        }

        let first = k * paired_strips(layers.size) * 2 * LANES;
        let round = |((part, site), grid): ((&Part, &Rounded), &mut Grid)| {
            part.round(step(site), |i, j, steps| {
                paired_mut(grid.row_mut(i))[first + place(j)] = steps as i16
            })
        };
        let flows: Vec<Rounded> = parts().zip(&mut layers.flows).map(round).collect();
        let first = k * strips(layers.size) * LANES;
        let start = (self.start.largest() > 0.0).then(|| {
            let grid = layers.start_mut();
            self.start.round(unit, |at, f, steps| wide_mut(grid.row_mut(at))[first + f] = steps)
        });
        let error = |(flows, site): (&Rounded, &Rounded)| {
            2.0 * greatest(flows.row_errors.iter().copied()) * (site.span + 2.0 * site.error)
                + 4.0 * flows.row_size * site.error
        };
        let margin = flows.iter().zip(site).map(error).sum::<f64>()
            + start.map_or(0.0, |start| 4.0 * start.error)
            + self.noise.map_or(0.0, |noise| 1.0 + noise / unit);
        if margin.is_nan() || margin > LARGEST_DELTA / 8.0 {
            return None;
        }
        let margin = margin.ceil() as i32;
        layers.scales[k] = Scale {
            unit,
            per_unit: 1.0 / unit,
            integer_unit: ((-libm::ilogb(unit)).clamp(0, 31) as u32, unit.max(1.0) as i64),
            margin,
            scan_margin: margin,
            most_lowered: 2 * margin,
            largest_flow: greatest(parts().map(|(flows, site)| flows.largest() / step(site)))
                .ceil(),
            largest_delta: largest_delta / unit,
        };
        flows.into_iter().next().map(|symmetric| symmetric.row_errors)
    }
}

fn finite_or_one(step: f64) -> f64 {
    if step.is_finite() { step } else { 1.0 }
}

/// The least power of two that takes at most `steps` to reach `value`.
fn step_for(value: f64, steps: f64) -> f64 {
    let least = value / steps;
    if least == 0.0 {
        0.0
    } else {
        libm::scalbn(1.0, libm::ilogb(least.next_down()).saturating_add(1))
    }
}
