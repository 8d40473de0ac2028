//! GPLS's choice of a start (Drugan and Thierens, 2012, Sect. 4.1).

use crate::model::Model;
use crate::permutation::hamming_distance;
use crate::{Archive, Permutation, Random};

/// Makes a restart's start from the archive: by mutation with probability `alpha`, and else by
/// path-guided mutation.
pub(crate) struct Perturbation {
    pub(crate) alpha: f64,
    pub(crate) q_range: (usize, usize),
}

impl Perturbation {
    /// The pairs that are drawn before it is taken that none lies far enough apart.
    const ATTEMPTS: usize = 32;

    pub(crate) fn new(size: usize) -> Self {
        Self { alpha: 0.5, q_range: (3, (size / 3).max(3)) }
    }

    /// A child, and the exchanges that made it. The archive is not empty.
    pub(crate) fn child<M: Model>(
        &self,
        model: &M,
        archive: &Archive<M::Cost>,
        random: &mut Random,
    ) -> (Permutation, usize) {
        let mut child = archive.draw(random).permutation();
        let (least, most) = self.q_range;
        let q = random.between(least.min(child.len()), most.min(child.len()));
        let exchanges = q.saturating_sub(1);
        if !random.chance(self.alpha) && archive.len() > 1 {
            for _ in 0..Self::ATTEMPTS {
                let (parent, guide) = (archive.draw(random), archive.draw(random));
                // The distance is below the number of positions that differ, which is quicker.
                if hamming_distance(parent.entries, guide.entries) > q
                    && let parent = parent.permutation()
                    && parent.distance_to(guide.entries) >= q
                    && let Ok(child) = parent.path_mutate(&guide.permutation(), exchanges, random)
                {
                    return (child, exchanges);
                }
            }
        }
        model.perturb(&mut child, exchanges, random);
        (child, exchanges)
    }
}
