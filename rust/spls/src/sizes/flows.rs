//! The objectives of a row or a block layout, as they are stated.

use crate::cost::check_finite;
use crate::error::{check_length, check_range};
use crate::{Cost, MAX_OBJECTIVES, Result};

#[derive(Clone, Debug, Default)]
pub(super) struct Flows<C> {
    pub(super) matrices: Vec<Vec<C>>,
    pub(super) maximised: Vec<usize>,
}

impl<C: Cost> Flows<C> {
    /// Each objective's flows without their diagonal, on which distances are 0, and whether it is
    /// maximised.
    pub(super) fn checked(mut self, facilities: usize) -> Result<(Vec<Vec<C>>, Vec<bool>)> {
        let objectives = self.matrices.len();
        check_range("the number of objectives in flows", objectives, 1..=MAX_OBJECTIVES)?;
        for matrix in &mut self.matrices {
            check_length("flows", matrix.len(), facilities * facilities)?;
            check_finite("flows", matrix)?;
            matrix.iter_mut().step_by(facilities + 1).for_each(|flow| *flow = C::default());
        }
        let mut is_maximised = vec![false; objectives];
        for objective in self.maximised {
            check_range("maximise's objective", objective, 0..=objectives - 1)?;
            is_maximised[objective] = true;
        }
        Ok((self.matrices, is_maximised))
    }
}
