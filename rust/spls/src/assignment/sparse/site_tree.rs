//! A site, halved again and again into compact regions, along its own clusters where it has any.

use crate::Random;
use crate::matrix::Metric;

/// The members that stand for a region, where all would take too long.
const SAMPLED: usize = 32;
/// The attempts at halving a region that is known only by its distances.
const ATTEMPTS: usize = 4;
/// A gap between clusters is this many times the usual step from a location to the next.
const CLUSTER_GAP: f64 = 1.9;

#[derive(Clone, Debug)]
pub(super) struct SiteTree {
    /// The locations, with those of each region together, and each one's place among them.
    order: Vec<u16>,
    places: Vec<u16>,
    regions: Vec<Region>,
}

#[derive(Clone, Debug)]
pub(super) struct Region {
    places: std::ops::Range<usize>,
    /// A location near its middle, and how far its others are from that.
    pub(super) centre: usize,
    pub(super) radius: f64,
    /// The number of its first half, which the second follows. 0 for a single location.
    halves: usize,
}

impl Region {
    pub(super) fn len(&self) -> usize {
        self.places.len()
    }
}

impl SiteTree {
    pub(super) fn new(metric: &Metric<f64>, random: &mut Random) -> Self {
        let mut order: Vec<u16> = (0..metric.side() as u16).collect();
        let mut ranges = Vec::from_iter(Some(0..order.len()));
        let mut regions = Vec::new();
        while let Some(places) = ranges.get(regions.len()).cloned() {
            let locations = &mut order[places.clone()];
            let centre = centre_of(metric, locations, random);
            let distances = locations.iter().map(|&other| metric.between(centre, other.into()));
            let (radius, mut halves) = (distances.fold(0.0, f64::max), 0);
            if locations.len() > 1 {
                let middle = places.start + split(metric, locations, random);
                halves = ranges.len();
                ranges.extend([places.start..middle, middle..places.end]);
            }
            regions.push(Region { places, centre, radius, halves });
        }
        let mut places = vec![0; order.len()];
        (0..).zip(&order).for_each(|(place, &location)| places[usize::from(location)] = place);
        Self { order, places, regions }
    }

    pub(super) fn root(&self) -> &Region {
        &self.regions[0]
    }

    pub(super) fn halves(&self, region: &Region) -> Option<[&Region; 2]> {
        (region.halves > 0).then(|| [0, 1].map(|half| &self.regions[region.halves + half]))
    }

    pub(super) fn locations(&self, region: &Region) -> &[u16] {
        &self.order[region.places.clone()]
    }

    pub(super) fn holds(&self, region: &Region, location: usize) -> bool {
        region.places.contains(&self.places[location].into())
    }
}

fn sample(locations: &[u16], random: &mut Random) -> Vec<usize> {
    match locations.len() <= SAMPLED {
        true => locations.iter().map(|&location| location.into()).collect(),
        false => (0..SAMPLED).map(|_| locations[random.below(locations.len())].into()).collect(),
    }
}

fn mean_distance(metric: &Metric<f64>, from: usize, others: &[usize]) -> f64 {
    others.iter().map(|&other| metric.between(from, other)).sum::<f64>() / others.len() as f64
}

fn centre_of(metric: &Metric<f64>, locations: &[u16], random: &mut Random) -> usize {
    let all = locations.iter().map(|&location| usize::from(location));
    let least = |remoteness: &dyn Fn(usize) -> f64| {
        all.clone()
            .map(|at| (remoteness(at), at))
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map_or(0, |best| best.1)
    };
    match *metric {
        Metric::Hierarchy { .. } => locations[0].into(),
        Metric::Points { dimensions, ref coordinates, .. } => {
            let point = |at: usize| &coordinates[at * dimensions..][..dimensions];
            let total = |axis: usize| all.clone().map(|at| point(at)[axis]).sum::<f64>();
            let mean: Vec<f64> =
                (0..dimensions).map(|axis| total(axis) / locations.len() as f64).collect();
            least(&|at| point(at).iter().zip(&mean).map(|(a, b)| (a - b).abs()).sum())
        }
        _ => {
            let others = sample(locations, random);
            least(&|at| mean_distance(metric, at, &others))
        }
    }
}

/// Orders two or more locations, and returns how many of them form the first half.
fn split(metric: &Metric<f64>, locations: &mut [u16], random: &mut Random) -> usize {
    match *metric {
        // These ascend, so each level's groups are together.
        Metric::Hierarchy { ref codes, .. } => {
            let code = |place: usize| codes[usize::from(locations[place])];
            let level =
                |place: usize| metric.between(locations[place - 1].into(), locations[place].into());
            let widest = (1..locations.len())
                .max_by_key(|&place| code(place - 1) ^ code(place))
                .map_or(0.0, level);
            most_even((1..locations.len()).filter(|&place| level(place) == widest), locations.len())
        }
        Metric::Points { dimensions, ref coordinates, .. } => {
            across_widest(locations, dimensions, |at, axis| coordinates[at * dimensions + axis]).1
        }
        _ => between_clusters(metric, locations)
            .unwrap_or_else(|| by_two_means(metric, locations, random)),
    }
}

/// Orders two or more points along their widest axis, and returns it and where to cut them.
pub(super) fn across_widest(
    points: &mut [u16],
    dimensions: usize,
    coordinate: impl Fn(usize, usize) -> f64,
) -> (usize, usize) {
    let width = |axis: usize| {
        let values = points.iter().map(|&at| coordinate(at.into(), axis));
        values.clone().fold(f64::MIN, f64::max) - values.fold(f64::MAX, f64::min)
    };
    let widths = (0..dimensions).map(|axis| (width(axis), axis));
    let axis = widths.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |widest| widest.1);
    let mut keyed: Vec<_> = points.iter().map(|&at| (coordinate(at.into(), axis), at)).collect();
    keyed.sort_by(|a, b| a.0.total_cmp(&b.0));
    points.iter_mut().zip(&keyed).for_each(|(point, entry)| *point = entry.1);
    (axis, widest_gap(&keyed.iter().map(|entry| entry.0).collect::<Vec<_>>()))
}

fn most_even(cuts: impl Iterator<Item = usize>, count: usize) -> usize {
    cuts.min_by_key(|cut| (2 * cut).abs_diff(count)).unwrap_or(count / 2)
}

/// Where to cut ascending values: at a wide gap near their middle.
fn widest_gap(values: &[f64]) -> usize {
    let count = values.len();
    let merit = |cut: usize| {
        let evenness = cut.min(count - cut).pow(2) as f64;
        (values[cut] - values[cut - 1]) * evenness * evenness
    };
    let cuts = (count.div_ceil(8)..=count - count.div_ceil(8)).map(|cut| (merit(cut), cut));
    cuts.max_by(|a, b| a.0.total_cmp(&b.0))
        .filter(|best| best.0 > 0.0)
        .map_or(count / 2, |best| best.1)
}

/// Puts the locations in the order in which a shortest spanning tree reaches them (Prim, 1957),
/// which keeps clusters together, and returns a cut at its longest step if that stands out.
fn between_clusters(metric: &Metric<f64>, locations: &mut [u16]) -> Option<usize> {
    let count = locations.len();
    let mut steps = vec![f64::INFINITY; count];
    for reached in 1..count {
        let (last, mut nearest) = (usize::from(locations[reached - 1]), reached);
        for place in reached..count {
            steps[place] = steps[place].min(metric.between(last, locations[place].into()));
            nearest = if steps[place] < steps[nearest] { place } else { nearest };
        }
        locations.swap(reached, nearest);
        steps.swap(reached, nearest);
    }
    let mut sorted = steps[1..].to_vec();
    sorted.sort_by(f64::total_cmp);
    let (usual, longest) = (sorted[sorted.len() / 2], sorted[sorted.len() - 1]);
    let cut = most_even((1..count).filter(|&place| steps[place] == longest), count);
    (longest > CLUSTER_GAP * usual.abs() && cut.min(count - cut) * 8 >= count).then_some(cut)
}

/// Two halves, each with the locations that are nearer to it than to the other.
fn by_two_means(metric: &Metric<f64>, locations: &mut [u16], random: &mut Random) -> usize {
    let (middle, mut best) = (locations.len() / 2, (f64::NEG_INFINITY, locations.to_vec()));
    for _ in 0..ATTEMPTS {
        random.shuffle(locations);
        let (mut halves, mut apart) =
            ([0, 1].map(|place| vec![usize::from(locations[place])]), 0.0);
        for _ in 0..4 {
            let leaning = |&at: &u16| {
                let [first, second] =
                    halves.each_ref().map(|half| mean_distance(metric, at.into(), half));
                (first - second, at)
            };
            let mut leanings: Vec<_> = locations.iter().map(leaning).collect();
            leanings.sort_by(|a, b| a.0.total_cmp(&b.0));
            locations
                .iter_mut()
                .zip(&leanings)
                .for_each(|(location, leaning)| *location = leaning.1);
            halves = [sample(&locations[..middle], random), sample(&locations[middle..], random)];
            apart = leanings.iter().map(|leaning| leaning.0.abs()).sum();
        }
        if apart > best.0 {
            best = (apart, locations.to_vec());
        }
    }
    locations.copy_from_slice(&best.1);
    middle
}
