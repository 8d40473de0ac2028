//! The trait that the searches are written against.

use crate::cost::scratch;
use crate::error::check_range;
use crate::pareto::Rivals;
use crate::random::digest;
use crate::{Cost, MAX_LOCATIONS, MAX_OBJECTIVES, Permutation, Random, Result, Swap};

/// A problem whose solutions are permutations, searched by swapping two entries.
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
        use crate::cost::sealed::Number;
        let mut random = Random::new(0);
        digest((0..16).flat_map(|_| {
            let mut costs = scratch();
            let sample = Permutation::shuffled(self.size(), &mut random);
            self.costs(&sample, &mut costs[..self.objectives()]);
            costs.map(Number::as_word)
        }))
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
    fn bulk(&mut self) -> Option<&mut dyn Bulk<C>> {
        None
    }
}

/// The most swaps that `Bulk::screen` takes.
pub(crate) const SCREENED: usize = 16;

/// Looks at every neighbour of the centre at once. It cannot be named outside the crate.
#[doc(hidden)]
pub trait Bulk<C: Cost> {
    /// How many single neighbours cost as much as one shortlist.
    fn break_even(&self) -> usize;

    /// Takes up to `SCREENED` swaps, and returns the place of the first whose neighbour the rivals
    /// do not cover, which it adds to `found`. The rivals stay the same for as long as the centre
    /// does, and cover it.
    fn screen(
        &mut self,
        swaps: &[Swap],
        rivals: &Rivals<'_, C>,
        found: &mut Neighbours<C>,
    ) -> Option<usize>;

    /// The same for the next such place, after `screen` has returned one for these swaps.
    fn screen_on(
        &mut self,
        swaps: &[Swap],
        rivals: &Rivals<'_, C>,
        found: &mut Neighbours<C>,
    ) -> Option<usize>;

    /// Adds to `found`, in any order, all the neighbours that the rivals do not cover. With
    /// `undominated`, it may leave out those that another neighbour dominates. It asks `go_on`
    /// now and then, and gives up if the answer is no.
    fn shortlist(
        &mut self,
        rivals: &Rivals<'_, C>,
        undominated: bool,
        found: &mut Neighbours<C>,
        go_on: &mut dyn FnMut() -> bool,
    );

    /// Sets the non-negative weights for `cheapest`.
    fn aim(&mut self, weights: &[f64]);

    /// The allowed swap with the least change in the weighted sum of costs, and that change in
    /// a unit that lasts until the next `aim`. Both may be approximate, but never vary by CPU.
    fn cheapest(&mut self, allowed: &dyn Fn(Swap, f64) -> bool) -> Option<(Swap, f64)>;
}

/// Some neighbours, with their exact costs. It cannot be named outside the crate.
#[doc(hidden)]
#[derive(Default)]
pub struct Neighbours<C> {
    /// Each with where its costs start.
    pub(crate) swaps: Vec<(Swap, u32)>,
    pub(crate) costs: Vec<C>,
}

impl<C: Cost> Neighbours<C> {
    #[inline(always)]
    pub(crate) fn push(&mut self, swap: Swap, costs: &[C]) {
        self.swaps.push((swap, self.costs.len() as u32));
        // A loop, because a call to copy so few costs more.
        costs.iter().for_each(|&cost| self.costs.push(cost));
    }
}

/// The problem's own neighbourhood, or the plain one that every other must agree with.
pub(crate) enum Evaluator<'a, P: Problem> {
    Own(Box<dyn Neighbourhood<P::Cost> + 'a>),
    Plain { problem: &'a P, centre: Permutation, costs: Vec<P::Cost> },
}

impl<'a, P: Problem> Evaluator<'a, P> {
    pub(crate) fn new(problem: &'a P, plain: bool) -> Self {
        match (!plain).then(|| problem.neighbourhood()).flatten() {
            Some(own) => Self::Own(own),
            None => Self::Plain { problem, centre: Permutation::default(), costs: Vec::new() },
        }
    }

    #[inline]
    pub(crate) fn centre(&mut self, permutation: &Permutation, its_costs: &[P::Cost]) {
        match self {
            Self::Own(own) => own.centre(permutation, its_costs),
            Self::Plain { centre, costs, .. } => {
                centre.assign(permutation.entries());
                its_costs.clone_into(costs);
            }
        }
    }

    #[inline]
    pub(crate) fn costs(&mut self, swap: Swap, after: &mut [P::Cost]) {
        match self {
            Self::Own(own) => own.costs(swap, after),
            Self::Plain { problem, centre, costs } => {
                problem.costs_after(centre, costs, swap, after)
            }
        }
    }

    #[inline]
    pub(crate) fn lower_bounds(&mut self, swap: Swap, bounds: &mut [P::Cost]) -> bool {
        self.own().is_some_and(|own| own.lower_bounds(swap, bounds))
    }

    #[inline]
    pub(crate) fn bulk(&mut self) -> Option<&mut dyn Bulk<P::Cost>> {
        self.own()?.bulk()
    }

    #[inline]
    fn own(&mut self) -> Option<&mut (dyn Neighbourhood<P::Cost> + 'a)> {
        match self {
            Self::Own(own) => Some(own.as_mut()),
            Self::Plain { .. } => None,
        }
    }
}

pub(crate) fn check_limits(problem: &impl Problem) -> Result<()> {
    check_range("the problem's size", problem.size(), 0..=MAX_LOCATIONS)?;
    check_range("the problem's occupied positions", problem.occupied(), 0..=problem.size())?;
    check_range("the number of objectives", problem.objectives(), 1..=MAX_OBJECTIVES)
}

pub(crate) fn costs_of<P: Problem>(problem: &P, permutation: &Permutation) -> Vec<P::Cost> {
    let mut costs = vec![P::Cost::default(); problem.objectives()];
    problem.costs(permutation, &mut costs);
    costs
}

/// Turns costs into objectives in the problem's own signs, or back.
pub(crate) fn flip_maximised<C: Cost>(problem: &impl Problem, values: &mut [C]) {
    for objective in (0..problem.objectives()).filter(|&k| problem.maximises(k)) {
        let column = values.iter_mut().skip(objective).step_by(problem.objectives());
        column.for_each(|value| *value = value.negated());
    }
}
