//! A temperature for costs of unknown scale. It rises while too few moves uphill are taken, and
//! falls with each that is.

/// How far one move uphill lowers the logarithm of the temperature, once it has settled.
const LEAST_GAIN: f64 = 0.015;
/// The temperature stays within this multiple of the steepest move that was taken. Otherwise it
/// would never stop rising where most moves are unlawful.
const HOTTEST: f64 = 3.0;

#[derive(Default)]
pub(super) struct Thermostat {
    /// 0 until the first move uphill has shown the scale.
    pub(super) temperature: f64,
    /// The share of the moves uphill that are to be taken, and how many have been.
    wanted: f64,
    taken: f64,
    steepest: f64,
}

impl Thermostat {
    pub(super) fn aim_at(&mut self, wanted: f64) {
        self.wanted = wanted;
        self.temperature *= f64::from(wanted > 0.0);
    }

    /// Whether it waits for a true delta, for which a bound would not do.
    #[inline]
    pub(super) fn needs_scale(&self) -> bool {
        self.temperature == 0.0 && self.wanted > 0.0
    }

    /// Hears of a lawful move, and returns whether it is taken at this threshold.
    #[inline]
    pub(super) fn judge(&mut self, delta: f64, threshold: f64) -> bool {
        if delta > 0.0 && self.needs_scale() {
            self.temperature = delta * self.wanted;
        } else if delta > threshold {
            self.note_refusal();
        } else if delta > 0.0 {
            self.steepest = self.steepest.max(delta);
            self.temperature =
                (self.temperature / (1.0 + self.gain())).min(HOTTEST * self.steepest);
            self.taken += 1.0;
        }
        delta <= threshold
    }

    #[inline]
    pub(super) fn note_refusal(&mut self) {
        self.temperature *= 1.0 + self.gain() * self.wanted;
    }

    #[inline]
    fn gain(&self) -> f64 {
        if self.taken * LEAST_GAIN < 1.0 { 1.0 / (1.0 + self.taken) } else { LEAST_GAIN }
    }
}
