//! Any dimension, by quick hypervolume (Russo and Francisco, 2014; Jaszkiewicz, 2018): take the
//! largest box, and split the space outside it into one disjoint part for each axis.

use crate::Cost;

pub(super) fn volume(
    corners: Vec<f64>,
    dimensions: usize,
    go_on: &mut dyn FnMut() -> bool,
) -> Option<f64> {
    const NUMBERS_BETWEEN_QUESTIONS: usize = 1 << 14;
    let (mut volume, mut numbers) = (0.0, 0);
    let mut parts = vec![corners];
    while let Some(mut corners) = parts.pop() {
        numbers += corners.len();
        if numbers > NUMBERS_BETWEEN_QUESTIONS {
            numbers = go_on().then_some(0)?;
        }
        let Some(pivot) = largest(&corners, dimensions) else { continue };
        volume += pivot.iter().product::<f64>();
        for axis in 0..dimensions {
            let part = cut_off(&mut corners, &pivot, axis);
            if !part.is_empty() {
                parts.push(part);
            }
        }
    }
    Some(volume)
}

/// The share of the box from `point` to just beyond all points that only `point` dominates.
///
/// Coordinates are replaced by their ranks, which keeps every region that has a volume, however
/// large or close the costs. The region's own boxes are summed, so nothing is lost by
/// subtraction. In many dimensions there are too many, and the sum stops at a lower bound.
pub(crate) fn exclusive_share<C: Cost>(point: &[C], others: &[&[C]]) -> f64 {
    const MOST_BOXES: usize = 256;
    let dimensions = point.len();
    let mut whole = Vec::new();
    let mut corners = vec![0.0; others.len() * dimensions];
    for axis in 0..dimensions {
        let mut worse: Vec<C> =
            others.iter().map(|o| o[axis]).filter(|&c| c > point[axis]).collect();
        worse.sort_unstable_by(C::compare);
        whole.push((worse.len() + 1) as f64);
        for (corner, other) in corners.chunks_mut(dimensions).zip(others) {
            corner[axis] = whole[axis] - worse.partition_point(|&c| c <= other[axis]) as f64;
        }
    }
    let total: f64 = whole.iter().product();
    let (mut uncovered, mut boxes) = (0.0, 0);
    let mut parts = vec![(whole, corners)];
    while let Some((mut sides, mut corners)) = parts.pop().filter(|_| boxes < MOST_BOXES) {
        let Some(pivot) = largest(&corners, dimensions) else {
            uncovered += sides.iter().product::<f64>();
            boxes += 1;
            continue;
        };
        for axis in (0..dimensions).filter(|&axis| sides[axis] > pivot[axis]).collect::<Vec<_>>() {
            let mut outer = sides.clone();
            outer[axis] -= pivot[axis];
            sides[axis] = pivot[axis];
            parts.push((outer, cut_off(&mut corners, &pivot, axis)));
        }
    }
    uncovered / total
}

fn largest(corners: &[f64], dimensions: usize) -> Option<Vec<f64>> {
    let sized = corners.chunks_exact(dimensions).map(|c| (c.iter().product::<f64>(), c));
    sized.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, corner)| corner.to_vec())
}

/// Cuts the boxes where the pivot ends on `axis`, and returns the pieces that lay beyond.
fn cut_off(corners: &mut [f64], pivot: &[f64], axis: usize) -> Vec<f64> {
    let count = corners.chunks_exact(pivot.len()).filter(|c| c[axis] > pivot[axis]).count();
    let mut beyond = Vec::with_capacity(count * pivot.len());
    for corner in corners.chunks_exact_mut(pivot.len()).filter(|c| c[axis] > pivot[axis]) {
        corner[axis] -= pivot[axis];
        beyond.extend_from_slice(corner);
        corner[axis] = pivot[axis];
    }
    beyond
}
