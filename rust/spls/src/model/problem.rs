//! The short way to state a problem, and how it becomes a `Model`.

use super::{
    Assignment, BatchNeighbourhood, Evaluation, Failure, Model, Swaps, Violation, rules_of,
};
use crate::cost::{scratch, sealed::Number};
use crate::{Cost, Permutation, Result, Swap};

/// A problem whose solutions are permutations, searched by swapping two entries.
///
/// For other moves, rules, or an evaluation that can fail, implement [`Model`] instead.
///
/// Three methods are enough. The searches call them only with permutations of [`size`] entries
/// and slices of [`objectives`] costs, and implementations may rely on that.
///
/// [`size`]: Problem::size
/// [`objectives`]: Problem::objectives
///
/// ```
/// use spls::{Permutation, Problem, Run, Solver};
///
/// /// Wants entry 0 both early and late.
/// struct Torn;
///
/// impl Problem for Torn {
///     type Cost = i64;
///     fn size(&self) -> usize { 4 }
///     fn objectives(&self) -> usize { 2 }
///     fn costs(&self, permutation: &Permutation, costs: &mut [i64]) {
///         let place = permutation.iter().take_while(|&entry| entry != 0).count() as i64;
///         costs.copy_from_slice(&[place, -place]);
///     }
/// }
///
/// assert_eq!(Solver::new().run(&Torn, Run::new())?.front.len(), 4);
/// # Ok::<(), spls::Error>(())
/// ```
pub trait Problem {
    /// `i64` or `f64`.
    type Cost: Cost;

    /// The number of entries in a permutation.
    fn size(&self) -> usize;

    /// The number of objectives, from 1 to 16.
    fn objectives(&self) -> usize;

    /// Writes the costs to minimise, which must depend on the permutation alone. A solution
    /// with a NaN or infinite cost is never accepted.
    fn costs(&self, permutation: &Permutation, costs: &mut [Self::Cost]);

    /// Like [`costs`](Problem::costs), for `permutation` with `swap` applied. Override it if
    /// knowing `before`, the costs without the swap, makes that cheaper. It must agree exactly.
    fn costs_after(
        &self,
        permutation: &Permutation,
        before: &[Self::Cost],
        swap: Swap,
        costs: &mut [Self::Cost],
    ) {
        let _ = before;
        let mut neighbour = permutation.clone();
        neighbour.apply(swap);
        self.costs(&neighbour, costs);
    }

    /// A faster way through whole neighbourhoods. With `None` they are taken one swap at a time.
    fn neighbourhood(&self) -> Option<Box<dyn Neighbourhood<Self::Cost> + '_>> {
        None
    }

    /// Whether a cost is the negative of an objective to maximise. Results turn it back.
    fn maximises(&self, objective: usize) -> bool {
        let _ = objective;
        false
    }

    /// How results show a permutation: by default as it is.
    fn to_layout(&self, permutation: &Permutation) -> Vec<usize> {
        permutation.to_vec()
    }

    /// The inverse of [`to_layout`](Problem::to_layout), for warm starts.
    fn to_permutation(&self, layout: &[usize]) -> Result<Permutation> {
        Permutation::checked("the layout", layout, self.size())
    }

    /// How many leading positions matter. The order of the entries after them changes no cost.
    fn occupied(&self) -> usize {
        self.size()
    }

    /// Tells this problem's checkpoints from another's: by default, by some solutions' costs.
    fn fingerprint(&self) -> u64 {
        let costs_of = |sample: &Permutation| {
            let mut costs = scratch();
            self.costs(sample, &mut costs[..self.objectives()]);
            Ok::<_, std::convert::Infallible>(costs.map(Number::as_word))
        };
        let Ok(fingerprint) = super::digest_of_samples(self.size(), costs_of);
        fingerprint
    }

    /// What the searches can use of a QAP besides its costs.
    #[doc(hidden)]
    fn assignment(&self) -> Option<&dyn Assignment> {
        None
    }
}

/// Evaluates the neighbours of one solution after another, keeping whatever state makes it fast.
///
/// Only speed depends on the optional methods: the paper's searches find the same with or
/// without them.
pub trait Neighbourhood<C: Cost>: Send {
    /// Moves to the solution whose neighbours the next calls are about.
    fn centre(&mut self, permutation: &Permutation, costs: &[C]);

    /// Writes a neighbour's exact costs.
    fn costs(&mut self, swap: Swap, costs: &mut [C]);

    /// Writes values that a neighbour's costs are not below, and returns true, if that is
    /// cheaper than [`costs`](Neighbourhood::costs). Most neighbours are then rejected on these.
    fn lower_bounds(&mut self, swap: Swap, bounds: &mut [C]) -> bool {
        let _ = (swap, bounds);
        false
    }

    /// The whole-neighbourhood operations, if there are any. Only this crate provides them.
    #[doc(hidden)]
    fn batch(&mut self) -> Option<&mut dyn BatchNeighbourhood<C, Swap>> {
        None
    }
}

impl<P: Problem> Model for P {
    type Cost = P::Cost;
    type Moves<'m>
        = Swaps<'m, P>
    where
        P: 'm;

    fn size(&self) -> usize {
        Problem::size(self)
    }

    fn objectives(&self) -> usize {
        Problem::objectives(self)
    }

    fn evaluate(&self, solution: &Permutation, costs: &mut [P::Cost]) -> Evaluation {
        self.costs(solution, costs);
        Ok(rules_of(self).map_or(Violation::NONE, |rules| Violation::of(rules, solution)))
    }

    fn moves(&self) -> Swaps<'_, P> {
        self.plain_moves().through(self.neighbourhood())
    }

    fn plain_moves(&self) -> Swaps<'_, P> {
        Swaps::new(self).delta(|problem, centre, swap, costs| {
            problem.costs_after(centre.solution, centre.costs, swap, costs);
            Ok(Violation::NONE)
        })
    }

    fn maximises(&self, objective: usize) -> bool {
        Problem::maximises(self, objective)
    }

    fn to_layout(&self, solution: &Permutation) -> Vec<usize> {
        Problem::to_layout(self, solution)
    }

    fn to_permutation(&self, layout: &[usize]) -> Result<Permutation> {
        Problem::to_permutation(self, layout)
    }

    fn occupied(&self) -> usize {
        Problem::occupied(self)
    }

    fn fingerprint(&self) -> std::result::Result<u64, Failure> {
        Ok(Problem::fingerprint(self))
    }

    fn assignment(&self) -> Option<&dyn Assignment> {
        Problem::assignment(self)
    }
}
