//! The instance generators of Knowles and Corne (2003). A seed's instance must never change.

use crate::error::check_range;
use crate::{MAX_LOCATIONS, MAX_OBJECTIVES, Qap, Random, Result};

/// Makes symmetric instances with zero diagonals. A seed gives the same one in every release.
#[derive(Clone, Debug)]
#[must_use]
pub struct Generator {
    size: usize,
    objectives: usize,
    correlation: f64,
}

/// The shape of a real-like instance. Start from the default, and set what differs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Structure {
    /// The share of entries that are correlated with the first matrix's: 1 by default.
    pub overlap: f64,
    /// A flow is ten to a uniform power in this range, rounded down: (-5, 5) by default.
    pub flow_exponents: (f64, f64),
    /// The most points in a cluster: 1 by default.
    pub cluster_size: usize,
    /// How far clusters' centres lie from the origin: 0 by default.
    pub site_radius: f64,
    /// How far points lie from their cluster's centre: 100 by default.
    pub cluster_radius: f64,
}

impl Default for Structure {
    fn default() -> Self {
        Self {
            overlap: 1.0,
            flow_exponents: (-5.0, 5.0),
            cluster_size: 1,
            site_radius: 0.0,
            cluster_radius: 100.0,
        }
    }
}

impl Generator {
    /// For `size` facilities and two uncorrelated objectives.
    pub fn new(size: usize) -> Self {
        Self { size, objectives: 2, correlation: 0.0 }
    }

    /// Sets the number of flow matrices.
    pub fn objectives(self, objectives: usize) -> Self {
        Self { objectives, ..self }
    }

    /// Sets the nominal correlation, from -1 to 1, between the first flow matrix and each other.
    pub fn correlation(self, correlation: f64) -> Self {
        Self { correlation, ..self }
    }

    /// An instance whose distances and flows are uniform from 1 to 100.
    pub fn uniform(&self, seed: u64) -> Result<Qap> {
        self.check()?;
        let mut random = Random::new(seed);
        let entry = |fraction: f64| (1 + (100.0 * fraction) as i64).min(100);
        let distances = self.symmetric(|_| entry(random.fraction()));
        let bases = self.symmetric(|_| random.fraction());
        let mut flows = vec![self.symmetric(|at| entry(bases[at]))];
        for _ in 1..self.objectives {
            flows.push(self.symmetric(|at| entry(self.correlated(bases[at], &mut random))));
        }
        Qap::new(distances, flows)
    }

    /// A real-like instance: sparse, uneven flows between clustered points in the plane.
    pub fn structured(&self, structure: &Structure, seed: u64) -> Result<Qap> {
        self.check()?;
        structure.check()?;
        let mut random = Random::new(seed);
        let points = structure.points(self.size, &mut random);
        let distances = self.symmetric(|at| {
            let (a, b) = (points[at / self.size], points[at % self.size]);
            libm::hypot(a.0 - b.0, a.1 - b.1) as i64
        });
        let (low, high) = structure.flow_exponents;
        let entry = |fraction: f64| libm::pow(10.0, (high - low) * fraction + low) as i64;
        let bases = self.symmetric(|_| random.fraction());
        let mut flows = vec![self.symmetric(|at| entry(bases[at]))];
        for _ in 1..self.objectives {
            flows.push(self.symmetric(|at| match random.chance(structure.overlap) {
                true => entry(self.correlated(bases[at], &mut random)),
                false if entry(bases[at]) != 0 => 0,
                false => libm::pow(10.0, high * random.fraction()) as i64,
            }));
        }
        Qap::new(distances, flows)
    }

    fn check(&self) -> Result<()> {
        check_range("n", self.size, 1..=MAX_LOCATIONS)?;
        check_range("objectives", self.objectives, 1..=MAX_OBJECTIVES)?;
        check_range("correlation", self.correlation, -1.0..=1.0)
    }

    /// Calls `entry` with the index of each place above the diagonal, row by row.
    fn symmetric<T: Copy + Default>(&self, mut entry: impl FnMut(usize) -> T) -> Vec<T> {
        let mut matrix = vec![T::default(); self.size * self.size];
        for i in 0..self.size {
            for j in i + 1..self.size {
                let value = entry(i * self.size + j);
                (matrix[i * self.size + j], matrix[j * self.size + i]) = (value, value);
            }
        }
        matrix
    }

    fn correlated(&self, base: f64, random: &mut Random) -> f64 {
        if self.correlation == 0.0 {
            return random.fraction();
        }
        let deviation = 1.0 - self.correlation.abs().sqrt();
        loop {
            let drawn = base + deviation * random.normal();
            if (0.0..1.0).contains(&drawn) {
                return if self.correlation < 0.0 { 1.0 - drawn } else { drawn };
            }
        }
    }
}

impl Structure {
    fn check(&self) -> Result<()> {
        let (low, high) = self.flow_exponents;
        check_range("overlap", self.overlap, 0.0..=1.0)?;
        check_range("the upper of flow_exponents", high, 0.0..=18.0)?;
        check_range("the lower of flow_exponents", low, -1000.0..=high)?;
        check_range("cluster_size", self.cluster_size, 1..=MAX_LOCATIONS)?;
        check_range("site_radius", self.site_radius, 0.0..=1e15)?;
        check_range("cluster_radius", self.cluster_radius, 0.0..=1e15)
    }

    fn points(&self, count: usize, random: &mut Random) -> Vec<(f64, f64)> {
        let near = |centre: (f64, f64), radius: f64, random: &mut Random| {
            let (x, y) = random.in_disc();
            (centre.0 + radius * x, centre.1 + radius * y)
        };
        let mut points = Vec::new();
        while points.len() < count {
            let centre = near((0.0, 0.0), self.site_radius, random);
            for _ in 0..random.between(1, self.cluster_size).min(count - points.len()) {
                points.push(near(centre, self.cluster_radius, random));
            }
        }
        points
    }
}
