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
//! `noise` of the floats themselves. It is zero when nothing is rounded.

use super::grid::{Grid, paired_mut, paired_strips, place, strips, wide_mut};
use super::lanes::LANES;
use super::layer::{LARGEST_DELTA, LARGEST_FACTOR, Layers, Scale};
use super::part::{Part, Rounded, greatest};
use super::slack::tighten_scan;
use crate::Cost;
use crate::qap::matrices::Matrices;
use crate::qap::placement::Placement;

/// Floats hold integer costs below this, and sums of a few, exactly.
const EXACT_IN_FLOATS: f64 = (1u64 << 50) as f64;

#[derive(Clone, Debug)]
pub(in crate::qap) struct Quantised {
    /// The unpinned facilities. The layers' size is the number of unpinned locations.
    pub(super) occupied: usize,
    /// By part, wide: a row of the distances to each location.
    pub(super) incoming: Vec<Grid>,
    pub(super) layers: Layers,
    /// Whether every margin is zero.
    pub(super) exact: bool,
}

impl Quantised {
    /// `None` if there is nothing to swap, or the numbers are too extreme for a useful margin.
    pub(in crate::qap) fn new<C: Cost>(
        matrices: &Matrices<C>,
        placement: &Placement,
        maximised: &[bool],
    ) -> Option<Self> {
        let (size, occupied) = (placement.free_locations.len(), placement.free_facilities.len());
        if size < 2 || occupied == 0 {
            return None;
        }
        let two_parts = !matrices.symmetric_distances && !matrices.symmetric_flows;
        let parts = |matrix: &[C], kept: &[usize], sign: f64| {
            let mirrors = &[1.0, -1.0][..1 + usize::from(two_parts)];
            mirrors.iter().map(|&mirror| Part::of(matrix, kept, sign, mirror)).collect::<Vec<_>>()
        };
        let site = parts(&matrices.distances, &placement.free_locations, 1.0);
        let objective = |k: usize| {
            let sign = if maximised[k] { -1.0 } else { 1.0 };
            Objective {
                flows: parts(&matrices.flows[k], &placement.free_facilities, sign),
                start: Part::start(matrices, placement, k, sign),
                noise: noise(matrices, k),
            }
        };
        let attempt = |step: f64| {
            let mut incoming = vec![Grid::zeros(size, strips(size)); site.len()];
            let round = |((part, grid), mirror): ((&Part, &mut Grid), i32)| {
                part.round(step, |to, from, steps| {
                    wide_mut(grid.row_mut(to))[from] = mirror * steps
                })
            };
            let site: Vec<Rounded> =
                site.iter().zip(&mut incoming).zip([1, -1]).map(round).collect();
            let mut layers = Layers::zeros(size, maximised.len(), site.len());
            let mut row_errors = Vec::new();
            for k in 0..layers.count() {
                row_errors.push(objective(k).write(&mut layers, k, &site, step)?);
            }
            layers.fill_doubled();
            tighten_scan(&mut layers, &incoming, &site[0], &row_errors);
            let exact = layers.scales.iter().all(|scale| scale.margin == 0);
            Some(Self { occupied, incoming, layers, exact })
        };

        // Distances and flows share the bits of a sum. Distances get half of them if they must
        // be rounded anyway, and more if that keeps them, or the whole problem, exact.
        let largest = greatest(site.iter().map(Part::largest));
        let natural =
            finite_or_one(site.iter().map(Part::natural_step).fold(f64::INFINITY, f64::min));
        let fair_share = (LARGEST_DELTA / 2.0 / size as f64).sqrt().min(LARGEST_FACTOR);
        if natural >= step_for(largest, LARGEST_FACTOR) {
            let found = attempt(natural);
            if largest / natural <= 4.0 * fair_share || found.as_ref().is_some_and(|q| q.exact) {
                return found;
            }
        }
        attempt(step_for(largest, fair_share))
    }
}

/// How far rounding, in the problem's own evaluation and in the floats here, can move a delta:
/// each of the n^2 terms by at most a 2^-50 share of the largest cost. `None` if nothing is
/// rounded.
fn noise<C: Cost>(matrices: &Matrices<C>, objective: usize) -> Option<f64> {
    let share = matrices.resolutions[objective].bound / EXACT_IN_FLOATS;
    let terms = matrices.facilities * (matrices.facilities + 64);
    (!C::INTEGER || share >= 1.0).then_some(share * terms as f64)
}

/// One objective, as costs to minimise.
struct Objective {
    flows: Vec<Part>,
    start: Part,
    noise: Option<f64>,
}

impl Objective {
    /// Writes layer `k`, and returns each facility's total rounding error in symmetric flows.
    fn write(
        &self,
        layers: &mut Layers,
        k: usize,
        site: &[Rounded],
        site_step: f64,
    ) -> Option<Vec<f64>> {
        let largest_flow = greatest(self.flows.iter().map(Part::largest));
        // By the formula above, a delta is at most two rows of flows times the span, twice over.
        let reach = |(flows, site): (&Part, &Rounded)| 4.0 * flows.largest_row() * site.span;
        let largest_delta = self.flows.iter().zip(site).map(reach).sum::<f64>() * site_step
            + 2.0 * self.start.largest();
        let natural = self.flows.iter().map(Part::natural_step);
        let natural = natural.fold(self.start.natural_step() / (2.0 * site_step), f64::min);
        let step = finite_or_one(natural)
            .max(step_for(largest_flow, LARGEST_FACTOR))
            .max(step_for(largest_delta / (2.0 * site_step), LARGEST_DELTA));
        let unit = 2.0 * site_step * step;

        if !(unit.is_normal() && step.is_normal()) {
            return None;
        }

        let first = k * paired_strips(layers.size) * 2 * LANES;
        let round = |(part, grid): (&Part, &mut Grid)| {
            part.round(step, |i, j, steps| {
                paired_mut(grid.row_mut(i))[first + place(j)] = steps as i16
            })
        };
        let flows: Vec<Rounded> = self.flows.iter().zip(&mut layers.flows).map(round).collect();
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
            integer_unit: (u32::from(unit < 1.0), unit.max(1.0) as i64),
            margin,
            scan_margin: margin,
            most_lowered: 2 * margin,
            largest_flow: (largest_flow / step).ceil(),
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
