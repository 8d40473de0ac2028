//! What the searches are written against, and all that a new problem type needs.
//!
//! A [`Model`] says what a solution costs, and its [`Moves`] say what its neighbours are. Every
//! [`Problem`](crate::Problem) is a model already: one whose moves are [`Swaps`], and whose
//! evaluation cannot fail. `examples/tour.rs` is a model with moves of its own.
//!
//! ```
//! use spls::model::{Evaluation, Model, Swaps, Violation};
//! use spls::{Permutation, Run, Solver};
//!
//! /// Wants small entries first, under the rule that entry 0 comes last.
//! struct Queue;
//!
//! impl Model for Queue {
//!     type Cost = i64;
//!     type Moves<'m> = Swaps<'m, Self>;
//!     fn size(&self) -> usize { 4 }
//!     fn objectives(&self) -> usize { 1 }
//!     fn moves(&self) -> Swaps<'_, Self> { Swaps::new(self) }
//!     fn evaluate(&self, order: &Permutation, costs: &mut [i64]) -> Evaluation {
//!         costs[0] = order.iter().enumerate().map(|(at, entry)| ((4 - at) * entry) as i64).sum();
//!         Ok(Violation::new((3 - order.inverse().at(0)) as f64))
//!     }
//! }
//!
//! let front = Solver::new().run(&Queue, Run::new())?.front;
//! assert_eq!(front.iter().next().unwrap().1, [1, 2, 3, 0]);
//! # Ok::<(), spls::Error>(())
//! ```

mod batch;
mod evaluation;
mod feistel;
mod moves;
mod order;
mod own_search;
mod params;
pub(crate) mod problem;
mod step;
mod swap_index;
mod swaps;
mod with_moves;

#[doc(hidden)]
pub use batch::BatchNeighbourhood;
pub(crate) use batch::{Neighbours, SCREENED};
pub use evaluation::{Evaluation, Failure, Violation};
pub(crate) use feistel::BATCH;
pub use moves::{Attribute, Attributes, Centre, Moves};
pub(crate) use order::{MAX_MOVES, MoveOrder};
#[doc(hidden)]
pub use own_search::OwnSearch;
pub(crate) use own_search::{Attempt, Pace};
pub(crate) use params::SearchParams;
pub use step::Step;
pub(crate) use swap_index::SwapIndex;
pub use swaps::Swaps;
pub use with_moves::{MoveKind, WithMoves};

#[doc(hidden)]
pub use crate::assignment::Assignment;
pub(crate) use crate::assignment::GoOn;
use crate::assignment::Rules;
use crate::cost::{scratch, sealed::Number};
use crate::error::check_range;
use crate::random::digest;
use crate::{Cost, Error, MAX_LOCATIONS, MAX_OBJECTIVES, MAX_SPARSE_LOCATIONS};
use crate::{Permutation, Random, Result};

/// A problem whose solutions are permutations, with moves of its own.
///
/// The searches pass only permutations of [`size`](Model::size) entries and slices of
/// [`objectives`](Model::objectives) costs, and implementations may rely on that.
pub trait Model {
    /// `i64` or `f64`.
    type Cost: Cost;

    /// [`Swaps`], or a type of your own.
    type Moves<'m>: Moves<Self::Cost>
    where
        Self: 'm;

    /// The number of entries in a permutation.
    fn size(&self) -> usize;

    /// The number of objectives, from 1 to 16.
    fn objectives(&self) -> usize;

    /// Writes the costs to minimise, and says how far the solution is from lawful. Both must
    /// depend on the solution alone. A solution with a NaN or infinite cost is never accepted.
    ///
    /// It is called with any permutation, not only those that `start` and the moves make. The
    /// costs of an unlawful one only steer the search, and may be left unwritten.
    fn evaluate(&self, solution: &Permutation, costs: &mut [Self::Cost]) -> Evaluation;

    /// The moves, for one thread of one run.
    fn moves(&self) -> Self::Moves<'_>;

    /// A solution to start from: by default a uniformly random one.
    fn start(&self, random: &mut Random) -> Permutation {
        match rules_of(self) {
            Some(rules) => rules.start(random),
            None => Permutation::shuffled(self.size(), random),
        }
    }

    /// Moves a solution away from its local optimum. `strength` is below the size, and the
    /// default makes that many exchanges.
    fn perturb(&self, solution: &mut Permutation, strength: usize, random: &mut Random) {
        match rules_of(self) {
            Some(rules) => rules.perturb(solution, strength, random),
            None => solution.rotate_some(strength, random),
        }
    }

    /// A child of two solutions. By default each position takes either parent's entry.
    fn crossover(&self, a: &Permutation, b: &Permutation, random: &mut Random) -> Permutation {
        a.uniform_crossover(b, random)
    }

    /// Writes, row after row, values that each solution's costs are not below, and returns true,
    /// if many at once are cheaper than one by one. Those that look good are then evaluated.
    fn lower_bounds(
        &self,
        solutions: &[Permutation],
        bounds: &mut [Self::Cost],
    ) -> std::result::Result<bool, Failure> {
        let _ = (solutions, bounds);
        Ok(false)
    }

    /// Whether a cost is the negative of an objective to maximise. Results turn it back.
    fn maximises(&self, objective: usize) -> bool {
        let _ = objective;
        false
    }

    /// How results show a permutation: by default as it is.
    fn to_layout(&self, solution: &Permutation) -> Vec<usize> {
        solution.to_vec()
    }

    /// The inverse of [`to_layout`](Model::to_layout), for warm starts.
    fn to_permutation(&self, layout: &[usize]) -> Result<Permutation> {
        Permutation::checked("the layout", layout, self.size())
    }

    /// How many leading positions matter. The order of the entries after them changes no cost.
    fn occupied(&self) -> usize {
        self.size()
    }

    /// Tells this problem's checkpoints from another's: by default, by some solutions' costs.
    fn fingerprint(&self) -> std::result::Result<u64, Failure> {
        sampled_fingerprint(self, Number::as_word)
    }

    /// The moves without their fast paths, for [`Run::plain`](crate::Run::plain).
    #[doc(hidden)]
    fn plain_moves(&self) -> Self::Moves<'_> {
        self.moves()
    }

    /// What the searches can use of a QAP besides its costs.
    #[doc(hidden)]
    fn assignment(&self) -> Option<&dyn Assignment> {
        None
    }

    /// A row's or a block layout's own way to search. Its costs are true even where it is unlawful.
    #[doc(hidden)]
    fn own_search(&self) -> Option<&dyn OwnSearch> {
        None
    }
}

#[inline]
pub(crate) fn rules_of<M: Model + ?Sized>(model: &M) -> Option<&Rules> {
    model.assignment()?.rules()
}

/// A digest of the costs of some fixed solutions, each cost turned into bits by `word`.
pub(crate) fn sampled_fingerprint<M: Model + ?Sized>(
    model: &M,
    word: impl Fn(M::Cost) -> u64,
) -> std::result::Result<u64, Failure> {
    digest_of_samples(model.size(), |sample| {
        let mut costs = scratch();
        let violation = model.evaluate(sample, &mut costs[..model.objectives()])?;
        Ok(if violation.is_lawful() { costs.map(&word) } else { [violation.as_word(); _] })
    })
}

fn digest_of_samples<E>(
    size: usize,
    costs_of: impl Fn(&Permutation) -> std::result::Result<[u64; MAX_OBJECTIVES], E>,
) -> std::result::Result<u64, E> {
    let (mut random, mut words) = (Random::new(0), Vec::new());
    for _ in 0..16 {
        words.extend(costs_of(&Permutation::shuffled(size, &mut random))?);
    }
    Ok(digest(words))
}

pub(crate) fn check_limits(model: &impl Model) -> Result<()> {
    let most = if model.assignment().is_some() { MAX_SPARSE_LOCATIONS } else { MAX_LOCATIONS };
    check_range("the problem's size", model.size(), 0..=most)?;
    check_range("the problem's occupied positions", model.occupied(), 0..=model.size())?;
    check_range("the number of objectives", model.objectives(), 1..=MAX_OBJECTIVES)
}

/// For the searches that go through whole neighbourhoods.
pub(crate) fn check_neighbourhood(model: &impl Model) -> Result<()> {
    if model.size() <= MAX_LOCATIONS {
        return Ok(());
    }
    let reason = format!(
        "has {} free locations, but the paper's searches try every swap, and take at most \
         {MAX_LOCATIONS}: use solve",
        model.size()
    );
    Err(Error::argument("the problem", reason))
}

/// Turns costs into objectives in the problem's own signs, or back.
pub(crate) fn flip_maximised<C: Cost>(model: &impl Model, values: &mut [C]) {
    for objective in (0..model.objectives()).filter(|&k| model.maximises(k)) {
        let column = values.iter_mut().skip(objective).step_by(model.objectives());
        column.for_each(|value| *value = value.negated());
    }
}
