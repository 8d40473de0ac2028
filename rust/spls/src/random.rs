//! The seeded, portable source of every random choice.

use rand_pcg::Pcg64Mcg;
use rand_pcg::rand_core::Rng;

/// A seeded generator (PCG XSL 128/64) that gives the same numbers on every platform.
#[derive(Clone, Debug)]
pub struct Random(Pcg64Mcg);

impl Random {
    /// The generator for a seed.
    pub fn new(seed: u64) -> Self {
        Self::stream(seed, 0)
    }

    /// One of a seed's many independent generators.
    pub(crate) fn stream(seed: u64, stream: u64) -> Self {
        let high = scramble(seed);
        let low = scramble(high ^ scramble(stream));
        Self(Pcg64Mcg::new((u128::from(high ^ scramble(low)) << 64) | u128::from(low)))
    }

    #[inline]
    pub(crate) fn bits(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// Uniform in `0..bound`, to within `bound / 2^64`. It is 0 if the bound is.
    #[inline]
    pub fn below(&mut self, bound: usize) -> usize {
        ((u128::from(self.bits()) * bound as u128) >> 64) as usize
    }

    /// Uniform in `0..bound`, but never `index`. The bound is at least 2.
    pub(crate) fn other_than(&mut self, index: usize, bound: usize) -> usize {
        (index + 1 + self.below(bound - 1)) % bound
    }

    /// Uniform in `low..=high`.
    pub(crate) fn between(&mut self, low: usize, high: usize) -> usize {
        low + self.below(high - low + 1)
    }

    /// Uniform in `[0, 1)`.
    pub fn fraction(&mut self) -> f64 {
        (self.bits() >> 11) as f64 / (1u64 << 53) as f64
    }

    pub(crate) fn chance(&mut self, probability: f64) -> bool {
        self.fraction() < probability
    }

    /// Uniform in the open unit disc, less its centre.
    pub(crate) fn in_disc(&mut self) -> (f64, f64) {
        loop {
            let (x, y) = (2.0 * self.fraction() - 1.0, 2.0 * self.fraction() - 1.0);
            let square = x * x + y * y;
            if square > 0.0 && square < 1.0 {
                return (x, y);
            }
        }
    }

    /// Standard normal, by the polar method. `libm` rounds alike on every platform.
    pub(crate) fn normal(&mut self) -> f64 {
        let (x, y) = self.in_disc();
        let square = x * x + y * y;
        x * (-2.0 * libm::log(square) / square).sqrt()
    }

    pub(crate) fn shuffle<T>(&mut self, items: &mut [T]) {
        self.choose(items, items.len().saturating_sub(1));
    }

    /// Moves `count` random items, in random order, to the front.
    pub(crate) fn choose<T>(&mut self, items: &mut [T], count: usize) {
        for place in 0..count {
            items.swap(place, self.between(place, items.len() - 1));
        }
    }
}

/// The SplitMix64 mixing function.
pub(crate) fn scramble(value: u64) -> u64 {
    let value = value.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let value = (value ^ (value >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let value = (value ^ (value >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    value ^ (value >> 31)
}

/// A hash that never changes, so that it can be stored.
pub(crate) fn digest(words: impl IntoIterator<Item = u64>) -> u64 {
    words.into_iter().fold(0, |hash, word| scramble(hash ^ word))
}

/// A fresh seed that is short enough to type again.
pub(crate) fn draw_seed() -> u64 {
    use std::hash::BuildHasher;
    // The hasher's keys survive a fork, so mix in what tells processes apart.
    let moment = (std::process::id(), std::time::SystemTime::now());
    std::hash::RandomState::new().hash_one(moment) >> 32
}
