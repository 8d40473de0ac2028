//! Dominance, archives and indicators. Every objective is minimised here.

mod archive;
mod dominance_view;
mod hypervolume;
mod normalise;
mod thin;

pub use archive::{Archive, Member};
pub(crate) use dominance_view::BaseArchive;
pub use dominance_view::DominanceView;
pub(crate) use hypervolume::{Rays, exclusive_share, volume_of_boxes};
pub use hypervolume::{hypervolume, hypervolume_while};
pub use normalise::normalise;

use crate::Cost;

/// Whether `a` is no worse than `b` in every objective, and better in one.
///
/// Points of different lengths dominate neither way.
pub fn dominates<C: Cost>(a: &[C], b: &[C]) -> bool {
    a.len() == b.len() && weakly_dominates(a, b) && a != b
}

#[inline(always)]
pub(crate) fn weakly_dominates<C: Cost>(a: &[C], b: &[C]) -> bool {
    match (a, b) {
        // The commonest case, with no branch to mispredict.
        ([a0, a1], [b0, b1]) => (a0 <= b0) & (a1 <= b1),
        _ => a.iter().zip(b).all(|(x, y)| x <= y),
    }
}

/// The smallest box that holds some points.
#[derive(Clone, Debug)]
pub(crate) struct Extent<C> {
    pub(crate) low: Vec<C>,
    pub(crate) high: Vec<C>,
}

impl<C: Cost> Extent<C> {
    /// `None` for no points.
    pub(crate) fn of<'a>(mut points: impl Iterator<Item = &'a [C]>) -> Option<Self> {
        let first = points.next()?;
        let (mut low, mut high) = (first.to_vec(), first.to_vec());
        for point in points {
            for ((low, high), &value) in low.iter_mut().zip(&mut high).zip(point) {
                *low = if value < *low { value } else { *low };
                *high = if value > *high { value } else { *high };
            }
        }
        Some(Self { low, high })
    }

    /// The width of each side, or 1 where it has none, so that it can be divided by.
    pub(crate) fn spans(&self) -> Vec<f64> {
        let widths = self.high.iter().zip(&self.low).map(|(high, &low)| high.above(low));
        widths.map(|width| if width > 0.0 { width.min(f64::MAX) } else { 1.0 }).collect()
    }
}
