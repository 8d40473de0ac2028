//! The moves of a row: one facility is taken out and put back elsewhere.
//!
//! When facility `x` passes its neighbour `y`, their own distance stays, `x` moves by `y`'s length
//! and `y` back by `x`'s. With balances `b` before the pass and weight `w` between the two, passing
//! to the right changes the cost by
//!
//! ```text
//! length[y] * (w + b[x]) + length[x] * (w - b[y])
//! ```
//!
//! and adds `2 w` to `b[x]`. To the left, the balances have the other sign. One sweep in each
//! direction so gives all of a facility's insertions in O(n), and a neighbourhood takes O(m n^2).

use super::RowLayout;
use crate::model::{Centre, Evaluation, Moves, Step, Violation};
use crate::{Cost, Permutation};

/// The moves of a [`RowLayout`].
pub struct Insertions<'m, C> {
    row: &'m RowLayout<C>,
    is_plain: bool,
    /// The centre, or nothing before the first.
    order: Vec<u16>,
    /// For each objective, each facility's balance at the centre.
    balances: Vec<Vec<i64>>,
    ticks: Vec<i128>,
    /// For each position, the costs after moving its facility to each other. They are worked out on
    /// first use, since many explorations stop early.
    costs: Vec<Vec<C>>,
    is_swept: Vec<bool>,
}

impl<'m, C: Cost> Insertions<'m, C> {
    pub(super) fn new(row: &'m RowLayout<C>, is_plain: bool) -> Self {
        let (size, objectives) = (row.facilities(), row.line.objectives.len());
        Self {
            row,
            is_plain,
            order: Vec::new(),
            balances: vec![vec![0; size]; objectives],
            ticks: vec![0; objectives],
            costs: vec![Vec::new(); size],
            is_swept: vec![false; size],
        }
    }

    /// Only pairs inside the stretch that differs can have changed sides.
    fn move_to(&mut self, order: &[u16]) {
        let (line, size) = (&self.row.line, order.len());
        let differs = |at: &usize| self.order.get(*at) != Some(&order[*at]);
        let Some(first) = (0..size).find(differs) else { return };
        let stretch = first..(first..size).rfind(differs).unwrap_or(first) + 1;
        let is_short = !self.order.is_empty() && 3 * stretch.len() < 2 * size;
        for (k, objective) in line.objectives.iter().enumerate() {
            let balances = &mut self.balances[k];
            if !is_short {
                balances.fill(0);
            }
            let mut add = |order: &[u16], sign: i64| {
                for (at, &facility) in order.iter().enumerate() {
                    balances[usize::from(facility)] += sign * objective.balance(order, at, size);
                }
            };
            if is_short {
                add(&self.order[stretch.clone()], -1);
            }
            add(if is_short { &order[stretch.clone()] } else { order }, 1);
            self.ticks[k] = line.ticks(order, |at| balances[usize::from(order[at])]);
        }
        order.clone_into(&mut self.order);
        self.is_swept.fill(false);
    }

    fn sweep(&mut self, from: usize) {
        let (line, size, count) = (&self.row.line, self.order.len(), self.ticks.len());
        let moved = usize::from(self.order[from]);
        let (costs, own_length) = (&mut self.costs[from], i128::from(line.lengths[moved]));
        costs.resize(size * count, C::default());
        for (k, objective) in line.objectives.iter().enumerate() {
            let (weights, balances) = (objective.weights_of(moved, size), &self.balances[k]);
            for (sign, passes) in [(1, size - 1 - from), (-1, from)] {
                let (mut ticks, mut own, mut to) = (self.ticks[k], sign * balances[moved], from);
                for _ in 0..passes {
                    to = to.wrapping_add_signed(sign as isize);
                    let passed = usize::from(self.order[to]);
                    let weight = weights[passed];
                    let change = i128::from(line.lengths[passed]) * i128::from(weight + own)
                        + own_length * i128::from(weight - sign * balances[passed]);
                    (ticks, own) = (ticks + 2 * change, own + 2 * weight);
                    costs[to * count + k] = objective.cost(ticks);
                }
            }
        }
        self.is_swept[from] = true;
    }
}

impl<C: Cost> Moves<C> for Insertions<'_, C> {
    type Move = Step;

    fn count(&self) -> usize {
        (self.row.facilities() - 1).pow(2)
    }

    #[inline]
    fn nth(&self, solution: &Permutation, number: usize) -> Option<Step> {
        Some(Step::insertion(0, solution.len(), number))
    }

    fn apply(&self, step: Step, solution: &mut Permutation) {
        let (from, to) = step.ends();
        solution.shift(from, to);
    }

    fn set_centre(&mut self, centre: Centre<'_, C>) {
        if !self.is_plain {
            self.move_to(centre.solution.entries());
        }
    }

    /// [`set_centre`](Moves::set_centre) must have been called with this centre.
    #[inline]
    fn evaluate(&mut self, centre: Centre<'_, C>, step: Step, costs: &mut [C]) -> Evaluation {
        let (from, to) = step.ends();
        if self.order.is_empty() {
            let mut neighbour = centre.solution.clone();
            neighbour.shift(from, to);
            self.row.write_costs(&neighbour, costs);
            return Ok(Violation::NONE);
        }
        if !self.is_swept[from] {
            self.sweep(from);
        }
        let known = &self.costs[from][to * costs.len()..];
        costs.iter_mut().zip(known).for_each(|(cost, known)| *cost = *known);
        Ok(Violation::NONE)
    }
}
