//! Builds a solution by drawing the graph of the flows, and laying the drawing over the site.
//!
//! Splitting a site piece by piece leaves the pieces turned against one another, which annealing
//! cannot undo at any size. A drawing has one orientation throughout.

use super::WeightedFlows;
use super::overlay::Overlay;
use super::scaling::{Axes, Edges, centred, combined, dot, orthonormal, scaled, shortest_paths};
use crate::assignment::{GoOn, Work};
use crate::matrix::Metric;
use crate::{Permutation, Random};

const MOST_DIMENSIONS: usize = 3;
/// A third axis of the site that is narrower than this share of the widest is left out.
const FLAT: f64 = 0.55;
/// The random orientations that are tried, and the steps in which each is turned to fit.
const ORIENTATIONS: usize = 4;
const TURNS: usize = 4;
/// The rounds in which partners draw together, each less far than the last.
const ROUNDS: usize = 16;
/// A flow under this share of a typical one counts as a longer edge.
const FAINT: f64 = 1.0 / 16.0;

impl WeightedFlows<'_> {
    /// The work of `embed` for so many locations and flows.
    pub(crate) fn work_to_embed(size: usize, flows: usize) -> Work {
        (size * (size.ilog2() as usize + 1) * 1000 + flows * 1200) as Work
    }

    /// The solution may break rules. `None` if the site is no space, or `go_on` says no.
    pub(crate) fn embed(&self, random: &mut Random, go_on: GoOn<'_>) -> Option<Permutation> {
        let (sites, edges) = (self.site_axes(random, go_on)?, self.edges(go_on)?);
        let mut paths = |from| go_on(edges.len()).then(|| shortest_paths(&edges, from));
        let drawing = scaled(edges.len(), MOST_DIMENSIONS, random, &mut paths)?;
        let mut laid = Vec::new();
        for axes in sites {
            let drawing = drawing[..axes.len()].to_vec();
            laid.push(self.lay(&drawing, &Overlay::new(axes, edges.len()), random, go_on)?);
        }
        let (_, places) = laid.into_iter().min_by(|a, b| a.0.total_cmp(&b.0))?;
        Some(Permutation::completed(&places, self.costs.size))
    }

    /// Turns a drawing to fit the site, and then lets partners draw together. Returns the best
    /// locations on the way, after their cost.
    fn lay(
        &self,
        drawing: &Axes,
        site: &Overlay,
        random: &mut Random,
        go_on: GoOn<'_>,
    ) -> Option<(f64, Vec<u16>)> {
        let (dimensions, size) = (drawing.len(), self.costs.occupied);
        let mut best = (f64::INFINITY, Vec::new());
        let mut consider = |places: &Vec<u16>| {
            let cost = self.cost(places);
            if cost < best.0 || best.1.is_empty() {
                best = (cost, places.clone());
            }
            best.1.clone()
        };
        let mut places = Vec::new();
        for attempt in 0..ORIENTATIONS {
            let mut turn: Vec<Vec<f64>> = Vec::new();
            for axis in 0..dimensions {
                // Half of the attempts keep the axes in the order of their widths.
                let entry =
                    |other| if attempt % 2 == 1 || other == axis { random.normal() } else { 0.0 };
                turn.push(orthonormal((0..dimensions).map(entry).collect(), &turn));
            }
            for _ in 0..TURNS {
                go_on(size).then_some(())?;
                places = site.assign(&turn.iter().map(|mix| combined(drawing, mix)).collect());
                let fit = |values: &Vec<f64>| {
                    let factor = |axis: &Vec<f64>| {
                        dot(axis, values) / dot(axis, axis).max(f64::MIN_POSITIVE)
                    };
                    drawing.iter().map(factor).collect()
                };
                turn = site.points_of(&places).iter().map(fit).collect();
            }
            places = consider(&places);
        }
        for round in 0..ROUNDS {
            let mut points = site.points_of(&places);
            for values in &mut points {
                for _ in 0..2 + ROUNDS - round {
                    *values = go_on(size).then(|| self.smoothed(values))?;
                }
            }
            places = site.assign(&points);
            consider(&places);
        }
        Some(best)
    }

    /// Each facility goes most of the way to the mean of its partners.
    fn smoothed(&self, values: &[f64]) -> Vec<f64> {
        let mean = |(facility, &own): (usize, &f64)| {
            let (mut pull, mut total) = (0.0, f64::MIN_POSITIVE);
            for (other, flow) in self.parts[0].arcs(facility) {
                (pull, total) = (pull + flow.max(0.0) * (values[other] - own), total + flow.abs());
            }
            own + 0.75 * pull / total
        };
        values.iter().enumerate().map(mean).collect()
    }

    fn edges(&self, go_on: GoOn<'_>) -> Option<Edges> {
        let (main, facilities) = (&self.parts[0], 0..self.costs.occupied);
        let flows = || facilities.clone().flat_map(|f| main.arcs(f)).map(|arc| arc.1.max(0.0));
        let faint = FAINT * flows().sum::<f64>() / flows().count() as f64;
        let edge = |(other, flow): (usize, f64)| {
            (other as u16, (((faint / flow) * (faint / flow)) as u16).max(1))
        };
        facilities
            .clone()
            .map(|f| go_on(1).then(|| main.arcs(f).filter(|arc| arc.1 > 0.0).map(edge).collect()))
            .collect()
    }

    /// The locations as points, in each way that may suit.
    fn site_axes(&self, random: &mut Random, go_on: GoOn<'_>) -> Option<Vec<Axes>> {
        let (metric, size) = (self.parts[0].metric, self.costs.size);
        if let Metric::Points { dimensions: count @ ..=MOST_DIMENSIONS, ref coordinates, .. } =
            *metric
        {
            let axis = |axis| centred(coordinates[axis..].iter().step_by(count).copied().collect());
            let mut axes: Axes = (0..count).map(axis).collect();
            axes.sort_by(|a, b| dot(b, b).total_cmp(&dot(a, a)));
            axes.truncate(axes.iter().filter(|axis| dot(axis, axis) > 0.0).count().max(1));
            return Some(vec![axes]);
        }
        let mut ways = Vec::new();
        // Where the distances are no geometry, the shortest of them may still form a graph that is.
        if let Metric::Table { .. } | Metric::Sparse(_) = metric {
            let edges = self.shortest_edges()?;
            let mut paths = |from| go_on(size).then(|| shortest_paths(&edges, from));
            ways.push(scaled(size, MOST_DIMENSIONS, random, &mut paths)?);
        }
        if let Metric::Table { .. } | Metric::Points { .. } = metric {
            let row = |from| (0..size).map(|to| metric.between(from, to)).collect();
            ways.push(scaled(size, MOST_DIMENSIONS, random, &mut |from| {
                go_on(size).then(|| row(from))
            })?);
        }
        for axes in &mut ways {
            let least = FLAT * FLAT * dot(&axes[0], &axes[0]);
            axes.pop_if(|last| dot(last, last) < least);
        }
        Some(ways)
    }

    /// The pairs of locations that the flows would take if each could have the shortest.
    fn shortest_edges(&self) -> Option<Edges> {
        let (main, size) = (&self.parts[0], self.costs.size);
        let site = main.site?;
        let around = |at: usize| {
            site.nearest(at).iter().map(move |&to| (to, main.metric.between(at, to.into())))
        };
        let mut lengths: Vec<f64> = (0..size).flat_map(around).map(|pair| pair.1).collect();
        let flows: usize = (0..self.costs.occupied).map(|f| main.partners(f).len()).sum();
        let count = (flows * size / self.costs.occupied).clamp(1, lengths.len());
        let longest = *lengths.select_nth_unstable_by(count - 1, f64::total_cmp).1;
        let mut edges = vec![Vec::new(); size];
        for at in 0..size {
            for (to, _) in around(at).filter(|pair| pair.1 <= longest) {
                edges[at].push((to, 1));
                edges[usize::from(to)].push((at as u16, 1));
            }
        }
        Some(edges)
    }
}
