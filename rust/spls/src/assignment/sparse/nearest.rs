//! What the sparse searches know of a site beforehand: above all, each location's nearest.

use super::site_tree::{Region, SiteTree};
use crate::Random;
use crate::matrix::Metric;

const MOST_NEAREST: usize = 24;
/// A region with at most so many locations is searched whole.
const BUCKET: usize = 24;
/// Points in many dimensions would need them all, and the nearest need not be exact.
const MOST_BUCKETS: usize = 24;

#[derive(Clone, Debug)]
pub(crate) struct SiteIndex {
    /// For each location, `count` others, the nearest first.
    nearest: Vec<u16>,
    count: usize,
    /// For all but sparse distances, which say nothing of most pairs.
    pub(super) tree: Option<SiteTree>,
    /// A typical difference between two distances.
    pub(super) spread: f64,
    /// Whether the neighbours of a neighbour are near too.
    pub(crate) has_geometry: bool,
}

impl SiteIndex {
    /// For symmetric distances between two or more locations, which flows want to be short.
    pub(crate) fn new(metric: &Metric<f64>) -> Self {
        let (size, random) = (metric.side(), &mut Random::new(0));
        let tree = (!matches!(metric, Metric::Sparse(_))).then(|| SiteTree::new(metric, random));
        let (count, mut nearest) = (MOST_NEAREST.min(size - 1), Vec::new());
        let mut total = 0.0;
        for location in 0..size {
            let mut found = match (metric, &tree) {
                (Metric::Sparse(matrix), _) => {
                    let stored = matrix.row(location).map(|(other, _)| other);
                    let mut others: Vec<usize> =
                        stored.chain((1..=count).map(|step| (location + step) % size)).collect();
                    others.sort_unstable();
                    others.dedup();
                    others
                }
                (Metric::Table { .. }, _) | (_, None) => (0..size).collect(),
                (_, Some(tree)) => surroundings(tree, metric, location, count),
            };
            found.retain(|&other| other != location);
            // Ties are broken at random, or the same few would be everyone's nearest.
            let keyed = |&other: &usize| {
                (metric.between(location, other), random.bits() as u32, other as u16)
            };
            let mut found: Vec<_> = found.iter().map(keyed).collect();
            let order = |a: &(f64, u32, u16), b: &(f64, u32, u16)| {
                a.0.total_cmp(&b.0).then((a.1, a.2).cmp(&(b.1, b.2)))
            };
            found.select_nth_unstable_by(count - 1, order);
            found[..count].sort_unstable_by(order);
            total += metric.between(location, random.other_than(location, size)) - found[0].0;
            nearest.extend(found[..count].iter().map(|entry| entry.2));
        }
        let onwards = |from: usize| {
            let next = usize::from(nearest[from * count]);
            let further = usize::from(nearest[next * count + (count - 1).min(3)]);
            if further == from {
                0.0
            } else {
                metric.between(from, further) - metric.between(from, next)
            }
        };
        let has_geometry = (0..size).map(onwards).sum::<f64>() < total / 2.0;
        let spread = (total / size as f64).abs().max(f64::MIN_POSITIVE);
        Self { nearest, count, tree, spread, has_geometry }
    }

    #[inline(always)]
    pub(super) fn nearest(&self, location: usize) -> &[u16] {
        &self.nearest[location * self.count..][..self.count]
    }

    /// Whether the site can be split into regions.
    pub(crate) fn has_regions(&self) -> bool {
        self.tree.is_some()
    }
}

/// More than `count` locations, among which this one's nearest are likely to be: those of the small
/// regions that are nearest by their centres, less their radii.
fn surroundings(
    tree: &SiteTree,
    metric: &Metric<f64>,
    location: usize,
    count: usize,
) -> Vec<usize> {
    let gap = |region: &Region| metric.between(location, region.centre) - region.radius;
    let (mut open, mut found, mut buckets) = (vec![(0.0, tree.root())], Vec::new(), 0);
    let mut reach = f64::INFINITY;
    while let Some((distance, region)) = open.pop() {
        if distance >= reach || (buckets >= MOST_BUCKETS && found.len() > count) {
            continue;
        }
        if let Some(halves) = tree.halves(region).filter(|_| region.len() > BUCKET) {
            let mut halves = halves.map(|half| match tree.holds(half, location) {
                true => (f64::MIN, half),
                false => (gap(half), half),
            });
            halves.sort_by(|a, b| b.0.total_cmp(&a.0));
            open.extend(halves);
            continue;
        }
        buckets += 1;
        let members = tree.locations(region).iter().map(|&other| usize::from(other));
        found.extend(members.map(|other| (metric.between(location, other), other)));
        if found.len() > count {
            found.select_nth_unstable_by(count, |a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
            found.truncate(count + 1);
            reach = found[count].0;
        }
    }
    let mut found: Vec<usize> = found.into_iter().map(|(_, other)| other).collect();
    found.sort_unstable();
    found
}
