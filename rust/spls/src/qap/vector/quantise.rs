//! Brings a problem into the table's number format, and bounds the error of doing so.
//!
//! Steps are powers of two, so a problem whose numbers fit is held exactly.

use super::grid::Grid;
use super::layer::{LARGEST_DELTA, LARGEST_FACTOR, Layer};
use super::part::{Part, Rounded, greatest};
use crate::Cost;
use crate::qap::matrices::Matrices;
use crate::qap::placement::Placement;

/// Floats hold whole costs below this, and sums of a few, exactly.
const EXACT_IN_FLOATS: f64 = (1u64 << 50) as f64;

#[derive(Clone, Debug)]
pub(in crate::qap) struct Quantised {
    /// The unpinned locations, and the unpinned facilities.
    pub(super) size: usize,
    pub(super) occupied: usize,
    /// By part.
    pub(super) distances: Vec<Grid>,
    pub(super) layers: Vec<Layer>,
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
                bound: matrices.resolutions[k].bound,
            }
        };
        let attempt = |step: f64| {
            let site: Vec<Rounded> = site.iter().map(|part| part.round(step, size)).collect();
            let layers = (0..maximised.len())
                .map(|k| objective(k).layer(&site, step, size, matrices.facilities, C::WHOLE));
            let layers: Vec<Layer> = layers.collect::<Option<_>>()?;
            let exact = layers.iter().all(|layer| layer.margin == 0);
            let distances = site.into_iter().map(|part| part.grid).collect();
            Some(Self { size, occupied, distances, layers, exact })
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

/// One objective, as costs to minimise.
struct Objective {
    flows: Vec<Part>,
    start: Part,
    bound: f64,
}

impl Objective {
    /// With flows `F` and distances `D` summed over the parts, a swap of `i` and `j` changes the
    /// cost by `2 * sum over g of (F[i][g] - F[j][g]) * (D[p[j]][p[g]] - D[p[i]][p[g]])`, plus
    /// four entries of `start`. Every bound here follows from that.
    fn layer(
        &self,
        site: &[Rounded],
        site_step: f64,
        size: usize,
        facilities: usize,
        whole: bool,
    ) -> Option<Layer> {
        let largest_flow = greatest(self.flows.iter().map(Part::largest));
        let reach = |(flows, site): (&Part, &Rounded)| 4.0 * flows.largest_row() * site.span;
        let largest_delta = self.flows.iter().zip(site).map(reach).sum::<f64>() * site_step
            + 2.0 * self.start.largest();
        let natural = self.flows.iter().map(Part::natural_step);
        let natural = natural.fold(self.start.natural_step() / (2.0 * site_step), f64::min);
        let step = finite_or_one(natural)
            .max(step_for(largest_flow, LARGEST_FACTOR))
            .max(step_for(largest_delta / (2.0 * site_step), LARGEST_DELTA));
        let unit = 2.0 * site_step * step;

        let flows: Vec<Rounded> = self.flows.iter().map(|part| part.round(step, size)).collect();
        let start = (self.start.largest() > 0.0).then(|| self.start.round(unit, size));
        let error = |(flows, site): (&Rounded, &Rounded)| {
            2.0 * flows.row_error * (site.span + 2.0 * site.error)
                + 4.0 * flows.row_size * site.error
        };
        let mut margin = flows.iter().zip(site).map(error).sum::<f64>()
            + start.as_ref().map_or(0.0, |start| 4.0 * start.error);
        if !whole || self.bound >= EXACT_IN_FLOATS {
            // The problem's own evaluation rounds too, and so did the floats above.
            let terms = (facilities * (facilities + 64)) as f64;
            margin += 1.0 + self.bound / EXACT_IN_FLOATS * terms / unit;
        }
        (unit.is_normal() && step.is_normal() && margin < LARGEST_DELTA / 4.0).then(|| {
            let mut layer = Layer {
                doubled: vec![Grid::paired(size); flows.len()],
                flows: flows.into_iter().map(|part| part.grid).collect(),
                start: start.map(|start| start.grid),
                unit,
                margin: margin.ceil() as i32,
                largest_flow: (largest_flow / step).ceil(),
                largest_delta: largest_delta / unit,
            };
            layer.fill_doubled();
            layer
        })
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
