//! Insertions and reversals, for any model.

use super::{Attribute, Attributes, Centre, Evaluation, Failure, Model, Moves, Step, SwapIndex};
use crate::{Error, MAX_LOCATIONS, Permutation, Random, Result, Swap};

/// A way to change a permutation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum MoveKind {
    /// Two entries trade places. It suits problems in which positions matter.
    Swap,
    /// One entry moves elsewhere, and those between close up. It suits schedules.
    Insert,
    /// A stretch is turned round, as in 2-opt. It suits routes.
    Reverse,
}

impl std::str::FromStr for MoveKind {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        match name {
            "swap" => Ok(Self::Swap),
            "insert" => Ok(Self::Insert),
            "reverse" => Ok(Self::Reverse),
            _ => Err(Error::argument(
                "moves",
                format!("must be swap, insert or reverse, not '{name}'"),
            )),
        }
    }
}

impl MoveKind {
    #[inline]
    fn of(step: Step) -> Self {
        [Self::Swap, Self::Insert, Self::Reverse][usize::from(step.kind())]
    }

    fn count(self, size: usize) -> usize {
        if self == Self::Insert { size.saturating_sub(1).pow(2) } else { Swap::count(size) }
    }

    #[inline]
    fn apply(self, (a, b): (usize, usize), solution: &mut Permutation) {
        match self {
            Self::Swap => solution.exchange(a, b),
            Self::Insert => solution.shift(a, b),
            Self::Reverse => solution.reverse(a..=b),
        }
    }
}

/// Another model, searched by these kinds of move. Each neighbour is evaluated in full.
///
/// ```
/// use spls::model::{MoveKind, WithMoves};
/// use spls::{Permutation, Problem, Run, Solver};
///
/// /// The length of a path through points on a line.
/// struct Path;
///
/// impl Problem for Path {
///     type Cost = i64;
///     fn size(&self) -> usize { 12 }
///     fn objectives(&self) -> usize { 1 }
///     fn costs(&self, path: &Permutation, costs: &mut [i64]) {
///         costs[0] = (1..12).map(|at| path.at(at).abs_diff(path.at(at - 1)) as i64).sum();
///     }
/// }
///
/// let model = WithMoves::new(Path, [MoveKind::Reverse])?;
/// let outcome = Solver::new().run(&model, Run::new().max_swaps(5_000).seed(1))?;
/// assert_eq!(outcome.front.objectives(), [11]);
/// # Ok::<(), spls::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct WithMoves<M> {
    model: M,
    kinds: Vec<MoveKind>,
}

impl<M: Model> WithMoves<M> {
    /// There must be at least one kind. Their order, and repeats, make no difference.
    pub fn new(model: M, kinds: impl IntoIterator<Item = MoveKind>) -> Result<Self> {
        let mut kinds: Vec<_> = kinds.into_iter().collect();
        kinds.sort_unstable();
        kinds.dedup();
        match kinds.is_empty() {
            true => Err(Error::argument("moves", "must name at least one kind of move")),
            false => Ok(Self { model, kinds }),
        }
    }

    /// The model that it was made from.
    pub fn model(&self) -> &M {
        &self.model
    }

    /// The swap that one of its moves is, if it is one.
    #[doc(hidden)]
    pub fn as_swap(step: Step) -> Option<Swap> {
        let (i, j) = step.ends();
        (MoveKind::of(step) == MoveKind::Swap).then(|| Swap::of(i, j))
    }

    fn only_swaps(&self) -> bool {
        self.kinds == [MoveKind::Swap]
    }
}

impl<M: Model> Model for WithMoves<M> {
    type Cost = M::Cost;
    type Moves<'m>
        = Reorderings<'m, M>
    where
        M: 'm;

    fn moves(&self) -> Reorderings<'_, M> {
        // The searches refuse a larger model before they look at a move.
        let size = self.size().min(MAX_LOCATIONS);
        let (pairs, neighbour) = (SwapIndex::new(size), Permutation::default());
        Reorderings { model: &self.model, kinds: &self.kinds, size, pairs, neighbour }
    }

    /// Exchanges would break up the sequences that the other moves have built.
    fn perturb(&self, solution: &mut Permutation, strength: usize, random: &mut Random) {
        if self.only_swaps() {
            return self.model.perturb(solution, strength, random);
        }
        let size = solution.len();
        for _ in 0..strength.div_ceil(2) {
            let (kind, a) = (self.kinds[random.below(self.kinds.len())], random.below(size));
            let b = random.other_than(a, size);
            let ends = if kind == MoveKind::Reverse { (a.min(b), a.max(b)) } else { (a, b) };
            kind.apply(ends, solution);
        }
    }

    fn crossover(&self, a: &Permutation, b: &Permutation, random: &mut Random) -> Permutation {
        match self.only_swaps() {
            true => self.model.crossover(a, b, random),
            false => a.order_crossover(b, random),
        }
    }

    fn size(&self) -> usize {
        self.model.size()
    }

    fn objectives(&self) -> usize {
        self.model.objectives()
    }

    fn evaluate(&self, solution: &Permutation, costs: &mut [M::Cost]) -> Evaluation {
        self.model.evaluate(solution, costs)
    }

    fn start(&self, random: &mut Random) -> Permutation {
        self.model.start(random)
    }

    fn lower_bounds(
        &self,
        solutions: &[Permutation],
        bounds: &mut [M::Cost],
    ) -> std::result::Result<bool, Failure> {
        self.model.lower_bounds(solutions, bounds)
    }

    fn maximises(&self, objective: usize) -> bool {
        self.model.maximises(objective)
    }

    fn to_layout(&self, solution: &Permutation) -> Vec<usize> {
        self.model.to_layout(solution)
    }

    fn to_permutation(&self, layout: &[usize]) -> Result<Permutation> {
        self.model.to_permutation(layout)
    }

    fn occupied(&self) -> usize {
        self.model.occupied()
    }

    fn fingerprint(&self) -> std::result::Result<u64, Failure> {
        self.model.fingerprint()
    }
}

/// The moves of a [`WithMoves`].
pub struct Reorderings<'m, M> {
    model: &'m M,
    kinds: &'m [MoveKind],
    size: usize,
    pairs: SwapIndex,
    neighbour: Permutation,
}

impl<M: Model> Moves<M::Cost> for Reorderings<'_, M> {
    type Move = Step;

    fn count(&self) -> usize {
        self.kinds.iter().map(|kind| kind.count(self.size)).sum()
    }

    fn nth(&self, _: &Permutation, mut number: usize) -> Option<Step> {
        for &kind in self.kinds {
            match number.checked_sub(kind.count(self.size)) {
                Some(rest) => number = rest,
                None if kind == MoveKind::Insert => {
                    return Some(Step::insertion(kind as u8, self.size, number));
                }
                None => {
                    let (i, j) = self.pairs.nth(number).positions();
                    return Some(Step::new(kind as u8, i, j));
                }
            }
        }
        None
    }

    fn apply(&self, step: Step, solution: &mut Permutation) {
        MoveKind::of(step).apply(step.ends(), solution);
    }

    fn evaluate(
        &mut self,
        centre: Centre<'_, M::Cost>,
        step: Step,
        costs: &mut [M::Cost],
    ) -> Evaluation {
        self.neighbour.assign(centre.solution.entries());
        MoveKind::of(step).apply(step.ends(), &mut self.neighbour);
        self.model.evaluate(&self.neighbour, costs)
    }

    /// A reversal changes which entries are next to each other, with the last next to the first.
    /// The other moves change where entries are.
    fn attributes(&self, solution: &Permutation, step: Step) -> Attributes {
        let (i, j) = step.ends();
        let (a, b) = (solution.at(i), solution.at(j));
        match MoveKind::of(step) {
            MoveKind::Swap => Attributes { removed: [(i, a), (j, b)], added: [(i, b), (j, a)] },
            MoveKind::Insert => Attributes { removed: [(i, a); 2], added: [(j, a); 2] },
            MoveKind::Reverse => {
                let before = solution.at(i.checked_sub(1).unwrap_or(self.size - 1));
                let after = solution.get(j + 1).unwrap_or(solution.at(0));
                Attributes {
                    removed: [edge(before, a), edge(b, after)],
                    added: [edge(before, b), edge(a, after)],
                }
            }
        }
    }
}

fn edge(a: usize, b: usize) -> Attribute {
    (a.min(b), a.max(b))
}
