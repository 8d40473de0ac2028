//! The hypervolume indicator.
//!
//! Inside this module a point is its distances from the reference, all positive. It then stands
//! for the box between the origin and itself, and the hypervolume is the volume of their union.

mod rays;
mod split;
mod sweep;

pub(crate) use rays::Rays;
pub(crate) use split::exclusive_share;

use super::normalise::check_rows;
use crate::cost::check_finite;
use crate::error::{check_length, check_range};
use crate::{Cost, Error, MAX_OBJECTIVES, Result};

/// The exact volume that `points` dominate, up to `reference`.
///
/// `points` holds rows as long as `reference`, one after another. `maximise` has a flag for
/// each objective, or is empty if all are minimised. Duplicate and dominated points, and points
/// on or past the reference, add nothing. It takes O(k log k) in two and three dimensions.
///
/// ```
/// assert_eq!(spls::hypervolume(&[1, 3, 2, 1], &[4, 4], &[])?, 7.0);
/// # Ok::<(), spls::Error>(())
/// ```
pub fn hypervolume<C: Cost>(points: &[C], reference: &[C], maximise: &[bool]) -> Result<f64> {
    Ok(hypervolume_while(points, reference, maximise, &mut || true)?.unwrap_or(0.0))
}

/// Like [`hypervolume`], which in many dimensions can take hours. It asks `go_on` now and then,
/// and gives `None` once the answer is no.
pub fn hypervolume_while<C: Cost>(
    points: &[C],
    reference: &[C],
    maximise: &[bool],
    go_on: &mut dyn FnMut() -> bool,
) -> Result<Option<f64>> {
    let objectives = reference.len();
    check_range("the number of objectives", objectives, 1..=4 * MAX_OBJECTIVES)?;
    check_finite("reference", reference)?;
    check_rows(points, objectives)?;
    let mut signs = vec![1.0; objectives];
    if !maximise.is_empty() {
        check_length("maximise", maximise.len(), objectives)?;
        signs = maximise.iter().map(|&flag| if flag { -1.0 } else { 1.0 }).collect();
    }
    let mut corners = vec![0.0; points.len()];
    let mut filled = 0;
    for point in points.chunks_exact(objectives) {
        let mut inside = true;
        for (k, side) in corners[filled..filled + objectives].iter_mut().enumerate() {
            *side = reference[k].above(point[k]) * signs[k];
            inside &= *side > 0.0;
        }
        filled += if inside { objectives } else { 0 };
    }
    corners.truncate(filled);
    match volume_of_boxes(corners, objectives, go_on) {
        Some(volume) if !volume.is_finite() => {
            Err(Error::argument("points", "have a hypervolume that overflows a float"))
        }
        volume => Ok(volume),
    }
}

/// The volume of the union of the boxes from the origin to each positive corner.
pub(crate) fn volume_of_boxes(
    mut corners: Vec<f64>,
    dimensions: usize,
    go_on: &mut dyn FnMut() -> bool,
) -> Option<f64> {
    Some(match dimensions {
        1 => corners.into_iter().fold(0.0, f64::max),
        2 => sweep::area(corners.as_chunks_mut().0),
        3 => sweep::volume(corners.as_chunks_mut().0),
        _ => split::volume(corners, dimensions, go_on)?,
    })
}
