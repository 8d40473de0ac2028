//! A quick estimate for many dimensions, from how far the boxes reach along fixed rays
//! (Deng and Zhang, 2019). It never falls when a point is added.

use crate::Random;

const RAYS: usize = 256;

pub(crate) struct Rays {
    /// For each axis, the reciprocal of each ray's component.
    reciprocals: Vec<[f32; RAYS]>,
}

impl Rays {
    pub(crate) fn new(dimensions: usize) -> Self {
        let mut random = Random::new(0);
        let mut reciprocals = vec![[0.0; RAYS]; dimensions];
        for ray in 0..RAYS {
            let direction: Vec<f64> = (0..dimensions).map(|_| random.normal().abs()).collect();
            let length = direction.iter().map(|x| x * x).sum::<f64>().sqrt();
            for (axis, component) in reciprocals.iter_mut().zip(direction) {
                axis[ray] = (length / component) as f32;
            }
        }
        Self { reciprocals }
    }

    /// `units` are lengths that make the axes comparable.
    pub(crate) fn estimate(&self, corners: &[f64], units: &[f64]) -> f64 {
        let mut farthest = [0.0f32; RAYS];
        for corner in corners.chunks_exact(units.len()) {
            let mut reach = [f32::MAX; RAYS];
            for ((side, unit), reciprocals) in corner.iter().zip(units).zip(&self.reciprocals) {
                let side = (side / unit) as f32;
                for (reach, reciprocal) in reach.iter_mut().zip(reciprocals) {
                    *reach = if side * reciprocal < *reach { side * reciprocal } else { *reach };
                }
            }
            for (farthest, reach) in farthest.iter_mut().zip(reach) {
                *farthest = if reach > *farthest { reach } else { *farthest };
            }
        }
        let dimensions = units.len() as f64;
        let ball_orthant = libm::pow(std::f64::consts::FRAC_PI_4, dimensions / 2.0)
            / libm::tgamma(dimensions / 2.0 + 1.0);
        let powers = farthest.iter().map(|&reach| libm::pow(f64::from(reach), dimensions));
        ball_orthant * powers.sum::<f64>() / RAYS as f64 * units.iter().product::<f64>()
    }
}
