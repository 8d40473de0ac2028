//! A tighter margin for the scan, where distances are nearly a metric.
//!
//! Rounded flows cause an error of at most the two facilities' rounding, times the most that any
//! distance changes for them. In a metric that is no more than how far they move. Without this,
//! every swap within a cluster of locations would fall inside the margin, and pass the filter.

use super::grid::{Grid, paired, wide};
use super::layer::{LARGEST_FACTOR, Layers};
use super::rounding::{Rounded, greatest};
use crate::lanes::LANES;

/// Measuring how far distances are from a metric takes O(n^3).
const LARGEST_SIZE: usize = 200;

/// Moves most of each layer's margin into its doubled flows, which the scan multiplies by the
/// distance of the swap.
pub(super) fn tighten_scan(
    layers: &mut Layers,
    incoming: &[Grid],
    site: &Rounded,
    row_errors: &[Vec<f64>],
) {
    let rounded = row_errors.iter().flatten().any(|&error| error > 0.0);
    let ([distances], true) = (incoming, rounded && layers.size <= LARGEST_SIZE) else { return };
    let Some(detour) = detour(distances, layers.size).filter(|&detour| detour < site.span / 4.0)
    else {
        return;
    };
    let width = layers.flows[0].width / layers.count() * 2 * LANES;
    for (k, errors) in row_errors.iter().enumerate() {
        let most = 2.0 * greatest(errors.iter().copied());
        let flows = |i: usize| &paired(layers.flows[0].row(i))[k * width..][..width];
        let least_flow =
            (0..layers.size).flat_map(flows).min().map_or(0.0, |&flow| f64::from(flow));
        if least_flow - most < -LARGEST_FACTOR {
            continue;
        }
        let error = |facility: usize| errors.get(facility).copied().unwrap_or(0.0);
        for i in 0..layers.size {
            for j in 0..layers.size {
                *layers.doubled_mut(k, i, j) -= (error(i) + error(j)).ceil() as i16;
            }
        }
        layers.has_slack = true;
        let scale = &mut layers.scales[k];
        scale.scan_margin -= (most * (site.span - detour)) as i32;
        scale.most_lowered = scale.margin + scale.scan_margin + (most.ceil() * site.span) as i32;
    }
}

/// The most by which two locations' distances to a third differ, beyond the distance between
/// them. `None` if a distance is negative.
fn detour(distances: &Grid, size: usize) -> Option<f64> {
    let row = |location: usize| &wide(distances.row(location))[..size];
    let mut detour = 0;
    for a in 0..size {
        for b in 0..a {
            let spread = row(a).iter().zip(row(b)).map(|(x, y)| (x - y).abs()).max()?;
            detour = detour.max(spread - Some(row(a)[b]).filter(|&apart| apart >= 0)?);
        }
    }
    Some(detour.into())
}
