//! The temperatures of simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983).

use std::sync::LazyLock;

use crate::Random;

/// The temperature falls in this many steps.
pub(crate) const STAGES: u64 = 48;

/// A move is accepted if its delta is below the temperature times a draw from the exponential
/// distribution. These are its quantiles, shuffled, so that a draw is one look-up.
pub(crate) static DRAWS: LazyLock<[f32; 1024]> = LazyLock::new(|| {
    let mut draws = std::array::from_fn(|rank| -libm::logf((rank as f32 + 0.5) / 1024.0));
    Random::new(0).shuffle(&mut draws);
    draws
});

/// A geometric fall from one temperature to another.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cooling {
    pub(crate) first: f64,
    pub(crate) last: f64,
}

impl Cooling {
    /// From the sizes of some moves' deltas. Each end is a quantile of them and a factor: real
    /// costs span many magnitudes, so one mean would not do. `None` if no move changes anything.
    pub(crate) fn between(mut sizes: Vec<f64>, ends: [(f64, f64); 2]) -> Option<Self> {
        sizes.retain(|size| size.is_normal());
        let [first, last] = ends.map(|(quantile, factor)| {
            let place = (quantile * sizes.len() as f64) as usize;
            (!sizes.is_empty())
                .then(|| factor * *sizes.select_nth_unstable_by(place, f64::total_cmp).1)
        });
        Some(Self { first: first?, last: last? })
    }

    /// The temperature when this share of the fall is done.
    pub(crate) fn at(self, share: f64) -> f64 {
        self.first * libm::pow(self.last / self.first, share)
    }

    /// The coldest part of the fall: all of it for a `heat` of 1.
    pub(crate) fn with_heat(self, heat: f64) -> Self {
        Self { first: self.at(1.0 - heat), ..self }
    }
}
