//! Coordinates from distances, by multidimensional scaling on a few pivots (Brandes and Pich, 2007).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::Random;

const PIVOTS: usize = 24;
const POWER_STEPS: usize = 60;

/// Points, as a list of values for each axis. Each axis has a mean of zero.
pub(super) type Axes = Vec<Vec<f64>>;

/// So many axes, the widest first, for `size` things. `distances_from` gives those to all of them.
pub(super) fn scaled(
    size: usize,
    dimensions: usize,
    random: &mut Random,
    distances_from: &mut dyn FnMut(usize) -> Option<Vec<f64>>,
) -> Option<Axes> {
    let (mut columns, mut to_pivots) = (Vec::new(), vec![f64::INFINITY; size]);
    let mut pivot = random.below(size);
    for _ in 0..PIVOTS.min(size) {
        let distances = distances_from(pivot)?;
        let farthest = distances.iter().filter(|d| d.is_finite()).fold(0.0, |a, b| b.abs().max(a));
        to_pivots.iter_mut().zip(&distances).for_each(|(least, &d)| *least = least.min(d));
        // The next is far from the others. It lies where they can reach, unless that is a mere island.
        let is_island = to_pivots.iter().filter(|d| d.is_finite()).count() * 2 < size;
        let reachable = (0..size).filter(|&at| is_island || to_pivots[at].is_finite());
        pivot = reachable.max_by(|&a, &b| to_pivots[a].total_cmp(&to_pivots[b]))?;
        columns
            .push(centred(distances.iter().map(|d| d.min(farthest) * d.min(farthest)).collect()));
    }
    let unit =
        columns.iter().flatten().fold(f64::MIN_POSITIVE, |most, value| value.abs().max(most));
    for at in 0..size {
        let mean = columns.iter().map(|column| column[at]).sum::<f64>() / columns.len() as f64;
        columns.iter_mut().for_each(|column| column[at] = (column[at] - mean) / unit);
    }
    let products: Vec<Vec<f64>> =
        columns.iter().map(|a| columns.iter().map(|b| dot(a, b)).collect()).collect();
    let axis = |mix: &Vec<f64>| {
        let values: Vec<f64> = combined(&columns, mix);
        // An axis comes out as wide as the square of its true width.
        let factor = 1.0 / dot(&values, &values).sqrt().sqrt().max(f64::MIN_POSITIVE);
        values.into_iter().map(|value| value * factor).collect()
    };
    Some(leading_eigenvectors(&products, dimensions, random).iter().map(axis).collect())
}

/// Those of a symmetric matrix without negative eigenvalues, by the power method.
fn leading_eigenvectors(matrix: &[Vec<f64>], count: usize, random: &mut Random) -> Vec<Vec<f64>> {
    let mut found: Vec<Vec<f64>> = Vec::new();
    for _ in 0..count {
        let mut vector: Vec<f64> = matrix.iter().map(|_| random.normal()).collect();
        for _ in 0..POWER_STEPS {
            vector = orthonormal(combined(matrix, &vector), &found);
        }
        found.push(vector);
    }
    found
}

/// What is left of a vector at right angles to some unit vectors, at unit length.
pub(super) fn orthonormal(mut vector: Vec<f64>, others: &[Vec<f64>]) -> Vec<f64> {
    for other in others {
        let along = dot(&vector, other);
        vector.iter_mut().zip(other).for_each(|(value, other)| *value -= along * other);
    }
    let length = dot(&vector, &vector).sqrt().max(f64::MIN_POSITIVE);
    vector.into_iter().map(|value| value / length).collect()
}

/// The sum of some vectors, each times its factor.
pub(super) fn combined(vectors: &[Vec<f64>], factors: &[f64]) -> Vec<f64> {
    let mut sum = vec![0.0; vectors[0].len()];
    for (vector, factor) in vectors.iter().zip(factors) {
        sum.iter_mut().zip(vector).for_each(|(sum, value)| *sum += factor * value);
    }
    sum
}

pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

pub(super) fn centred(mut values: Vec<f64>) -> Vec<f64> {
    let mean = values.iter().sum::<f64>() / values.len() as f64;
    values.iter_mut().for_each(|value| *value -= mean);
    values
}

/// Each node's edges, with their lengths.
pub(super) type Edges = Vec<Vec<(u16, u16)>>;

/// Dijkstra's search. What cannot be reached is infinitely far.
pub(super) fn shortest_paths(edges: &Edges, source: usize) -> Vec<f64> {
    let mut distances = vec![u64::MAX; edges.len()];
    distances[source] = 0;
    // A distance and a node in one word.
    let mut open = BinaryHeap::from([Reverse(source as u64)]);
    while let Some(Reverse(entry)) = open.pop() {
        let (distance, node) = (entry >> 16, usize::from(entry as u16));
        for &(other, length) in &edges[node] {
            let further = distance + u64::from(length);
            if further < distances[usize::from(other)] {
                distances[usize::from(other)] = further;
                open.push(Reverse(further << 16 | u64::from(other)));
            }
        }
    }
    distances.into_iter().map(|d| if d == u64::MAX { f64::INFINITY } else { d as f64 }).collect()
}
