//! The moves that an annealing tries: round and round their numbers, in long strides that miss none.

use crate::Random;
use crate::model::{Model, Moves};
use crate::search::{Clock, Evaluator, MoveOf, SINGLES_BEFORE_BATCHES};

pub(super) struct Proposals<C> {
    count: usize,
    stride: usize,
    number: usize,
    /// The moves that have been proposed at this centre.
    proposed: usize,
    /// A row of lower bounds for each of the next moves, from `first_row` on, if the model has any.
    bounds: Vec<C>,
    first_row: usize,
}

impl<C: crate::Cost> Proposals<C> {
    pub(super) fn new(count: usize, random: &mut Random) -> Self {
        let is_coprime = |stride: &usize| {
            let (mut a, mut b) = (count.max(1), *stride);
            while b > 0 {
                (a, b) = (b, a % b);
            }
            a == 1
        };
        let stride = (random.between(count / 4, count / 2)..).find(is_coprime).unwrap_or(1);
        Self {
            count,
            stride,
            number: random.below(count),
            proposed: 0,
            bounds: Vec::new(),
            first_row: 0,
        }
    }

    pub(super) fn note_new_centre(&mut self) {
        self.proposed = 0;
        self.bounds.clear();
    }

    #[inline]
    fn after(&self, number: usize) -> usize {
        number + self.stride - if number + self.stride >= self.count { self.count } else { 0 }
    }

    /// The next move, unless its number means nothing here, and whether `bounds` were written.
    ///
    /// A batch is no longer than all before it at this centre, so at most half is wasted.
    #[inline]
    pub(super) fn next<'m, M: Model<Cost = C>>(
        &mut self,
        evaluator: &mut Evaluator<'m, M>,
        bounds: &mut [C],
        clock: &Clock<'_>,
    ) -> Option<(MoveOf<'m, M>, bool)> {
        self.number = self.after(self.number);
        let step = evaluator.moves.nth(evaluator.centre().solution, self.number)?;
        let (proposed, width) = (self.proposed, bounds.len());
        let row_at = |first_row| (proposed - first_row) * width;
        if self.proposed >= SINGLES_BEFORE_BATCHES
            && evaluator.batch_length(self.proposed) > 0
            && (self.bounds.is_empty() || row_at(self.first_row) >= self.bounds.len())
        {
            let numbers = std::iter::successors(Some(self.number), |&n| Some(self.after(n)));
            let steps = numbers.take(evaluator.batch_length(self.proposed).min(self.count));
            let steps = steps.filter_map(|n| evaluator.moves.nth(evaluator.centre().solution, n));
            let neighbours: Vec<_> = steps.map(|step| evaluator.neighbour(step)).collect();
            (self.bounds, self.first_row) =
                (evaluator.bounds_of(&neighbours, clock), self.proposed);
        }
        let is_bounded = !self.bounds.is_empty();
        if is_bounded {
            bounds.copy_from_slice(&self.bounds[row_at(self.first_row)..][..bounds.len()]);
        }
        self.proposed += 1;
        Some((step, is_bounded || evaluator.single_lower_bounds(step, bounds, clock)))
    }
}
