//! Thins an archive evenly.

use super::{Archive, Extent};
use crate::Cost;
use crate::random::scramble;

impl<C: Cost> Archive<C> {
    /// Which members to keep, by place, so that `count` stay: the best in each objective, and
    /// others evenly spread. `count` is at least the number of objectives.
    ///
    /// The members are laid along a Z-order curve, which is cut where it crosses the borders of
    /// the coarsest grid cells. Each piece keeps the member that is closest to the ideal point.
    pub(crate) fn even_selection(&self, count: usize) -> Vec<bool> {
        let Some(extent) = Extent::of(self.costs()).filter(|_| self.len() > count) else {
            return vec![true; self.len()];
        };
        let mut keep = vec![false; self.len()];
        for (k, low) in extent.low.iter().enumerate() {
            keep[self.costs().position(|costs| costs[k] == *low).unwrap_or(0)] = true;
        }
        let curve = ZOrder::new(extent);
        let others = self.costs().enumerate().filter(|&(place, _)| !keep[place]);
        let mut points: Vec<CurvePoint> =
            others.map(|(place, costs)| curve.point(place, costs)).collect();
        let pieces = count.saturating_sub(self.len() - points.len());
        if pieces == 0 {
            return keep;
        }
        points.sort_unstable_by_key(|point| (point.code, point.place));

        let mut cuts: Vec<(u32, u32, u32)> = (1..points.len())
            .map(|at| {
                let fineness = (points[at - 1].code ^ points[at].code).leading_zeros();
                (fineness, scramble(at as u64) as u32, at as u32)
            })
            .collect();
        cuts.select_nth_unstable(pieces - 1);
        let mut ends = vec![false; points.len() + 1];
        cuts[..pieces - 1].iter().for_each(|cut| ends[cut.2 as usize] = true);
        ends[points.len()] = true;

        let mut start = 0;
        for end in (1..=points.len()).filter(|&end| ends[end]) {
            if let Some(closest) = points[start..end].iter().min_by_key(|point| point.height) {
                keep[closest.place as usize] = true;
            }
            start = end;
        }
        keep
    }
}

struct CurvePoint {
    code: u64,
    /// The sum of the grid coordinates.
    height: u32,
    place: u32,
}

struct ZOrder<C> {
    low: Vec<C>,
    cells_per_unit: Vec<f64>,
    /// Each byte with its bits moved as far apart as there are objectives.
    spread: [u64; 256],
    bits: usize,
}

impl<C: Cost> ZOrder<C> {
    fn new(extent: Extent<C>) -> Self {
        let objectives = extent.low.len();
        let bits = (64 / objectives).min(24);
        let spread = std::array::from_fn(|byte| {
            (0..bits.min(8)).map(|bit| (byte as u64 >> bit & 1) << (bit * objectives)).sum()
        });
        let cells_per_unit = extent.spans().iter().map(|span| (1 << bits) as f64 / span).collect();
        Self { low: extent.low, cells_per_unit, spread, bits }
    }

    fn point(&self, place: usize, costs: &[C]) -> CurvePoint {
        let mut point = CurvePoint { code: 0, height: 0, place: place as u32 };
        for (k, cost) in costs.iter().enumerate() {
            let cell = (cost.above(self.low[k]) * self.cells_per_unit[k]) as u32;
            let cell = cell.min((1 << self.bits) - 1);
            point.height += cell;
            for shift in (0..self.bits).step_by(8) {
                let byte = (cell >> shift & 0xff) as usize;
                point.code |= self.spread[byte] << (shift * costs.len() + k);
            }
        }
        point
    }
}
