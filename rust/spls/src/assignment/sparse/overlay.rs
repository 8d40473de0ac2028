//! Gives points the locations that lie as they do: both are halved across the same axes.

use super::scaling::Axes;
use super::site_tree::across_widest;

pub(super) struct Overlay {
    axes: Axes,
    /// As many as there are points, with those of each half together.
    locations: Vec<u16>,
    /// The axis and the size of the first half for each cut, depth first.
    cuts: Vec<(usize, usize)>,
}

impl Overlay {
    /// On the `count` locations nearest to the middle.
    pub(super) fn new(axes: Axes, count: usize) -> Self {
        let mut locations: Vec<u16> = (0..axes[0].len() as u16).collect();
        let remoteness =
            |&at: &u16| axes.iter().map(|axis| axis[usize::from(at)].abs()).fold(0.0, f64::max);
        locations.sort_by_cached_key(|at| remoteness(at).to_bits());
        locations.truncate(count);
        let (mut cuts, mut open) = (Vec::new(), vec![&mut locations[..]]);
        while let Some(part) = open.pop() {
            if part.len() > 1 {
                let (axis, middle) = across_widest(part, axes.len(), |at, axis| axes[axis][at]);
                cuts.push((axis, middle));
                open.extend(<[_; 2]>::from(part.split_at_mut(middle)));
            }
        }
        Self { axes, locations, cuts }
    }

    /// Each point's location.
    pub(super) fn assign(&self, points: &Axes) -> Vec<u16> {
        let mut order: Vec<(f32, u16)> =
            (0..self.locations.len() as u16).map(|point| (0.0, point)).collect();
        let (mut cuts, mut open) = (self.cuts.iter(), vec![&mut order[..]]);
        while let Some(part) = open.pop() {
            if let Some(&(axis, middle)) = (part.len() > 1).then(|| cuts.next()).flatten() {
                part.iter_mut()
                    .for_each(|entry| entry.0 = points[axis][usize::from(entry.1)] as f32);
                part.select_nth_unstable_by(middle, |a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
                open.extend(<[_; 2]>::from(part.split_at_mut(middle)));
            }
        }
        let mut places = vec![0; order.len()];
        order
            .iter()
            .zip(&self.locations)
            .for_each(|(entry, &at)| places[usize::from(entry.1)] = at);
        places
    }

    pub(super) fn points_of(&self, places: &[u16]) -> Axes {
        self.axes
            .iter()
            .map(|axis| places.iter().map(|&at| axis[usize::from(at)]).collect())
            .collect()
    }
}
