//! Every kind of move as one type, so that the searches are compiled once for each cost type.

use spls::model::WithMoves;
use spls::model::{
    Attributes, BatchNeighbourhood, Centre, Evaluation, Failure, Moves, Step, Swaps,
};
use spls::{Permutation, Swap};

use crate::convert::Cost;
use crate::custom::Functions;

pub type Steps<'m, C> = Box<dyn Moves<C, Move = Step> + Send + 'm>;

pub enum AnyMoves<'m, C: Cost> {
    Qap(Swaps<'m, spls::Qap<C>>),
    /// Each step travels through the searches packed into a swap. Functions may screen their swaps.
    Other(Steps<'m, C>, Option<&'m Functions<'m, C>>),
}

impl<C: Cost> Moves<C> for AnyMoves<'_, C> {
    type Move = Swap;

    fn count(&self) -> usize {
        match self {
            Self::Qap(swaps) => swaps.count(),
            Self::Other(steps, _) => steps.count(),
        }
    }

    #[inline]
    fn nth(&self, solution: &Permutation, number: usize) -> Option<Swap> {
        match self {
            Self::Qap(swaps) => swaps.nth(solution, number),
            Self::Other(steps, _) => steps.nth(solution, number).map(Step::packed),
        }
    }

    #[inline]
    fn apply(&self, step: Swap, solution: &mut Permutation) {
        match self {
            Self::Qap(swaps) => swaps.apply(step, solution),
            Self::Other(steps, _) => steps.apply(Step::unpacked(step), solution),
        }
    }

    #[inline]
    fn evaluate(&mut self, centre: Centre<'_, C>, step: Swap, costs: &mut [C]) -> Evaluation {
        match self {
            Self::Qap(swaps) => swaps.evaluate(centre, step, costs),
            Self::Other(steps, _) => steps.evaluate(centre, Step::unpacked(step), costs),
        }
    }

    #[inline]
    fn set_centre(&mut self, centre: Centre<'_, C>) {
        match self {
            Self::Qap(swaps) => swaps.set_centre(centre),
            Self::Other(steps, _) => steps.set_centre(centre),
        }
    }

    #[inline]
    fn lower_bounds(
        &mut self,
        centre: Centre<'_, C>,
        step: Swap,
        bounds: &mut [C],
    ) -> Result<bool, Failure> {
        match self {
            Self::Qap(swaps) => swaps.lower_bounds(centre, step, bounds),
            Self::Other(_, None) => Ok(false),
            Self::Other(_, Some(functions)) => {
                WithMoves::<Functions<C>>::as_swap(Step::unpacked(step))
                    .map_or(Ok(false), |swap| functions.bound_by_delta(centre, swap, bounds))
            }
        }
    }

    #[inline]
    fn attributes(&self, solution: &Permutation, step: Swap) -> Attributes {
        match self {
            Self::Qap(swaps) => swaps.attributes(solution, step),
            Self::Other(steps, _) => steps.attributes(solution, Step::unpacked(step)),
        }
    }

    #[inline]
    fn batch(&mut self) -> Option<&mut dyn BatchNeighbourhood<C, Swap>> {
        match self {
            Self::Qap(swaps) => swaps.batch(),
            Self::Other(..) => None,
        }
    }
}
