//! Goes through the neighbours of one solution, for any model and any kind of move.

use super::{Clock, Solution};
use crate::error::check_range;
use crate::model::{BATCH, Centre, MAX_MOVES, Model, MoveOrder, Moves, Violation};
use crate::{Permutation, Random, Result};

pub(crate) type MoveOf<'m, M> = <<M as Model>::Moves<'m> as Moves<<M as Model>::Cost>>::Move;

/// Many explorations end within this many neighbours, so these are never bounded in batches.
pub(crate) const SINGLES_BEFORE_BATCHES: usize = 16;
/// The most permutation entries that go into one call of `Model::lower_bounds`.
const MOST_BATCH_ENTRIES: usize = 1 << 16;

pub(crate) struct Evaluator<'m, M: Model> {
    pub(crate) model: &'m M,
    pub(crate) moves: M::Moves<'m>,
    pub(crate) order: MoveOrder,
    /// The model's `Moves::count`.
    count: usize,
    centre: Permutation,
    centre_costs: Vec<M::Cost>,
    centre_is_lawful: bool,
    cursor: Cursor,
    /// The next moves in the order, each with the count of move numbers up to and including it.
    upcoming: Vec<(MoveOf<'m, M>, usize)>,
    /// A row of lower bounds for each upcoming move, or none.
    bounds: Vec<M::Cost>,
    /// True until `Model::lower_bounds` first returns false.
    bounds_batches: bool,
}

/// How far the order has been gone through.
#[derive(Clone, Copy, Default)]
struct Cursor {
    /// How many ranks have been used up, and how many of those were the numbers of moves.
    ranks: usize,
    numbers: usize,
    /// The upcoming moves that have been handed out.
    taken: usize,
    tried: usize,
}

impl<'m, M: Model> Evaluator<'m, M> {
    pub(crate) fn new(model: &'m M, plain: bool) -> Result<Self> {
        let moves = if plain { model.plain_moves() } else { model.moves() };
        let count = moves.count();
        check_range("the number of moves", count, 0..=MAX_MOVES)?;
        Ok(Self {
            model,
            moves,
            order: MoveOrder::new(count),
            count,
            centre: Permutation::default(),
            centre_costs: Vec::new(),
            centre_is_lawful: true,
            cursor: Cursor::default(),
            upcoming: Vec::new(),
            bounds: Vec::new(),
            bounds_batches: true,
        })
    }

    /// The effort of a whole neighbourhood.
    #[inline]
    pub(crate) fn count(&self) -> usize {
        self.count
    }

    #[inline]
    pub(crate) fn centre(&self) -> Centre<'_, M::Cost> {
        Centre::new(&self.centre, &self.centre_costs)
    }

    /// Moves to a lawful solution, and to the start of the order.
    #[inline]
    pub(crate) fn set_centre(&mut self, entries: &[u16], costs: &[M::Cost]) {
        self.centre.assign(entries);
        costs.clone_into(&mut self.centre_costs);
        self.moves.set_centre(Centre::new(&self.centre, costs));
        self.cursor = Cursor::default();
        self.upcoming.clear();
        self.centre_is_lawful = true;
    }

    /// The same for a solution that may be unlawful.
    #[inline]
    pub(crate) fn centre_on(&mut self, solution: &Solution<M::Cost>) {
        self.set_centre(solution.permutation.entries(), &solution.costs);
        self.centre_is_lawful = solution.violation.is_lawful();
    }

    #[inline]
    pub(crate) fn shuffle(&mut self, random: &mut Random) {
        self.order.shuffle(random);
    }

    /// The next move in the order, unless there is none or the clock has stopped.
    #[inline]
    pub(crate) fn next_move(&mut self, clock: &mut Clock<'_>) -> Option<MoveOf<'m, M>> {
        while self.cursor.taken >= self.upcoming.len() {
            self.cursor.tried = self.cursor.numbers;
            if self.cursor.ranks == self.order.len() {
                return None;
            }
            self.look_ahead(clock);
        }
        let (step, tried) = clock.tick(1).then(|| self.upcoming[self.cursor.taken])?;
        (self.cursor.taken, self.cursor.tried) = (self.cursor.taken + 1, tried);
        Some(step)
    }

    /// How many of the moves' numbers have been tried at this centre.
    #[inline]
    pub(crate) fn tried(&self) -> usize {
        self.cursor.tried
    }

    /// Lines up the next moves. A batch is no longer than all before it, so that an exploration
    /// that stops early has wasted at most half of its work.
    fn look_ahead(&mut self, clock: &Clock<'_>) {
        let first = self.cursor.ranks;
        let length = match first {
            _ if !self.bounds_batches => BATCH,
            0 => SINGLES_BEFORE_BATCHES,
            _ => self.batch_length(first),
        };
        let end = self.order.len().min(first + length);
        self.upcoming.clear();
        for start in (first..end).step_by(BATCH) {
            let numbers = self.order.numbers_from(start).map(|number| number as usize);
            for &number in numbers[..BATCH.min(end - start)].iter().filter(|&&n| n < self.count) {
                self.cursor.numbers += 1;
                let step = self.moves.nth(&self.centre, number);
                self.upcoming.extend(step.map(|step| (step, self.cursor.numbers)));
            }
        }
        (self.cursor.ranks, self.cursor.taken) = (end, 0);
        self.bounds.clear();
        if self.bounds_batches && first > 0 && !self.upcoming.is_empty() {
            self.bound_upcoming(clock);
        }
    }

    fn bound_upcoming(&mut self, clock: &Clock<'_>) {
        let neighbours: Vec<_> =
            self.upcoming.iter().map(|&(step, _)| self.neighbour(step)).collect();
        self.bounds = self.bounds_of(&neighbours, clock);
    }

    /// The most neighbours to bound at once, after so many: none, if the model cannot.
    #[inline]
    pub(crate) fn batch_length(&self, so_far: usize) -> usize {
        if self.bounds_batches {
            so_far.min(MOST_BATCH_ENTRIES / self.centre.len().max(1))
        } else {
            0
        }
    }

    /// A row of lower bounds for each, or nothing.
    pub(crate) fn bounds_of(
        &mut self,
        neighbours: &[Permutation],
        clock: &Clock<'_>,
    ) -> Vec<M::Cost> {
        let mut bounds = vec![M::Cost::default(); neighbours.len() * self.centre_costs.len()];
        let written = clock.attempt(|| self.model.lower_bounds(neighbours, &mut bounds));
        self.bounds_batches = written == Some(true);
        if self.bounds_batches { bounds } else { Vec::new() }
    }

    /// The centre with a move applied.
    pub(crate) fn neighbour(&self, step: MoveOf<'m, M>) -> Permutation {
        let mut neighbour = self.centre.clone();
        self.moves.apply(step, &mut neighbour);
        neighbour
    }

    /// Writes lower bounds for the move that `next_move` last gave, and says whether there are any.
    #[inline]
    pub(crate) fn lower_bounds(
        &mut self,
        step: MoveOf<'m, M>,
        bounds: &mut [M::Cost],
        clock: &Clock<'_>,
    ) -> bool {
        if !self.bounds.is_empty() {
            let row = (self.cursor.taken - 1) * bounds.len();
            bounds.copy_from_slice(&self.bounds[row..][..bounds.len()]);
            return true;
        }
        self.single_lower_bounds(step, bounds, clock)
    }

    /// The same for any move, without the help of a batch.
    #[inline]
    pub(crate) fn single_lower_bounds(
        &mut self,
        step: MoveOf<'m, M>,
        bounds: &mut [M::Cost],
        clock: &Clock<'_>,
    ) -> bool {
        let centre = Centre::new(&self.centre, &self.centre_costs);
        // An unlawful centre has no costs that a delta could be added to.
        self.centre_is_lawful
            && clock.attempt(|| self.moves.lower_bounds(centre, step, bounds)) == Some(true)
    }

    /// Writes a neighbour's costs. `None` if the evaluation fails, which stops the clock.
    #[inline]
    pub(crate) fn evaluate(
        &mut self,
        step: MoveOf<'m, M>,
        costs: &mut [M::Cost],
        clock: &Clock<'_>,
    ) -> Option<Violation> {
        let centre = Centre::new(&self.centre, &self.centre_costs);
        let violation = clock.attempt(|| self.moves.evaluate(centre, step, costs))?;
        if self.centre_is_lawful || !violation.is_lawful() {
            return Some(violation);
        }
        // An unlawful centre's costs may mean nothing, and then neither does a delta on them.
        clock.attempt(|| self.model.evaluate(&self.neighbour(step), costs))
    }
}
