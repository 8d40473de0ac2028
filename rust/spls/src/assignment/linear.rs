//! The linear assignment problem, by shortest augmenting paths (Jonker and Volgenant, 1987).
//!
//! Prices keep `cost[row][column] - row_price - column_price` at zero or above, and at zero where
//! a row is assigned. That proves an assignment optimal, and survives taking columns out of the
//! domains. So after a small change only the rows that lost their columns need a new path.

use super::GoOn;
use super::bits::BitMatrix;

const NONE: usize = usize::MAX;

/// A square problem. Rows past those of the costs stand for empty locations, and cost nothing.
#[derive(Clone)]
pub(super) struct LinearAssignment<'a> {
    costs: &'a [Vec<i128>],
    pub(super) domains: BitMatrix,
    row_prices: Vec<i128>,
    column_prices: Vec<i128>,
    column_of: Vec<usize>,
    row_of: Vec<usize>,
}

impl<'a> LinearAssignment<'a> {
    pub(super) fn new(costs: &'a [Vec<i128>], domains: BitMatrix, size: usize) -> Self {
        Self {
            costs,
            domains,
            row_prices: vec![0; size],
            column_prices: vec![0; size],
            column_of: vec![NONE; size],
            row_of: vec![NONE; size],
        }
    }

    /// Each row's column, once it is solved.
    pub(super) fn entries(&self) -> Vec<u16> {
        self.column_of.iter().map(|&column| column as u16).collect()
    }

    /// Finds the least total within the domains, in O(n^2) for each row that is not assigned
    /// within them. `None` if there is no assignment, or `go_on` says no.
    pub(super) fn solve(&mut self, go_on: GoOn<'_>) -> Option<i128> {
        for row in 0..self.costs.len() {
            let column = self.column_of[row];
            if column != NONE && !self.domains.get(row, column) {
                (self.column_of[row], self.row_of[column]) = (NONE, NONE);
            }
        }
        for row in 0..self.column_of.len() {
            if self.column_of[row] == NONE {
                self.augment(row, go_on)?;
            }
        }
        Some(self.costs.iter().zip(&self.column_of).map(|(costs, &column)| costs[column]).sum())
    }

    /// Dijkstra's search from a row to the nearest free column.
    fn augment(&mut self, root: usize, go_on: GoOn<'_>) -> Option<()> {
        let size = self.row_of.len();
        let (mut distances, mut reached_from) = (vec![i128::MAX; size], vec![NONE; size]);
        let (mut open, mut closed): (Vec<usize>, Vec<usize>) = ((0..size).collect(), Vec::new());
        let (mut row, mut reached) = (root, 0);
        let free_column = loop {
            go_on(1).then_some(())?;
            let (costs, offset) = (self.costs.get(row), reached - self.row_prices[row]);
            let mut nearest = (i128::MAX, NONE);
            for (place, &column) in open.iter().enumerate() {
                if costs.is_none() || self.domains.get(row, column) {
                    let cost = costs.map_or(0, |costs| costs[column]);
                    let distance = offset + cost - self.column_prices[column];
                    if distance < distances[column] {
                        (distances[column], reached_from[column]) = (distance, row);
                    }
                }
                // Of equally near columns a free one ends the search, which matters with many ties.
                let distance = distances[column];
                if distance < nearest.0 || (distance == nearest.0 && self.row_of[column] == NONE) {
                    nearest = (distance, place);
                }
            }
            reached = Some(nearest.0).filter(|&distance| distance < i128::MAX)?;
            let column = open.swap_remove(nearest.1);
            row = self.row_of[column];
            if row == NONE {
                break column;
            }
            closed.push(column);
        };
        self.row_prices[root] += reached;
        for column in closed {
            self.row_prices[self.row_of[column]] += reached - distances[column];
            self.column_prices[column] -= reached - distances[column];
        }
        let mut column = free_column;
        while column != NONE {
            self.row_of[column] = reached_from[column];
            column = std::mem::replace(&mut self.column_of[reached_from[column]], column);
        }
        Some(())
    }
}
