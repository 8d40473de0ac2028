//! A square matrix in compressed rows.

use crate::Cost;
use crate::random::digest;

/// Each row's columns ascend, and no value is zero.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct SparseMatrix<C> {
    /// Where each row starts, and the last one ends.
    starts: Vec<usize>,
    columns: Vec<u16>,
    values: Vec<C>,
}

impl<C: Cost> SparseMatrix<C> {
    /// From rows and columns below `side`, with their values. Repeated entries add up, in the order
    /// given. `None` if such a sum overflows.
    pub(crate) fn new(side: usize, mut entries: Vec<(usize, usize, C)>) -> Option<Self> {
        entries.sort_by_key(|&(row, column, _)| (row, column));
        let (mut matrix, one) = (Self::zeros(side), C::default().plus(1.0));
        for repeats in entries.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            let mut values = repeats.iter().map(|entry| entry.2);
            let sum = values.try_fold(C::default(), |sum, value| sum.plus_product(value, one))?;
            matrix.push(repeats[0].0, repeats[0].1, sum);
        }
        Some(matrix.with_starts())
    }

    pub(crate) fn from_dense(values: &[C]) -> Self {
        let side = values.len().isqrt();
        let mut matrix = Self::zeros(side);
        for (row, values) in values.chunks(side.max(1)).enumerate() {
            values.iter().enumerate().for_each(|(column, &value)| matrix.push(row, column, value));
        }
        matrix.with_starts()
    }

    fn zeros(side: usize) -> Self {
        Self { starts: vec![0; side + 1], columns: Vec::new(), values: Vec::new() }
    }

    /// Entries come in order. Until `with_starts`, `starts` holds the rows' lengths.
    fn push(&mut self, row: usize, column: usize, value: C) {
        if value != C::default() {
            self.starts[row + 1] += 1;
            self.columns.push(column as u16);
            self.values.push(value);
        }
    }

    fn with_starts(mut self) -> Self {
        (1..self.starts.len()).for_each(|row| self.starts[row] += self.starts[row - 1]);
        self
    }

    pub(crate) fn side(&self) -> usize {
        self.starts.len() - 1
    }

    /// Those that are not zero.
    pub(crate) fn values(&self) -> &[C] {
        &self.values
    }

    /// Columns and their values.
    #[inline]
    pub(crate) fn row(&self, row: usize) -> impl Iterator<Item = (usize, C)> {
        let range = self.starts[row]..self.starts[row + 1];
        let columns = self.columns[range.clone()].iter().map(|&column| column.into());
        columns.zip(self.values[range].iter().copied())
    }

    pub(crate) fn entries(&self) -> impl Iterator<Item = (usize, usize, C)> {
        (0..self.side()).flat_map(|i| self.row(i).map(move |(j, value)| (i, j, value)))
    }

    #[inline]
    pub(crate) fn get(&self, row: usize, column: usize) -> C {
        let first = self.starts[row];
        let found = self.columns[first..self.starts[row + 1]].binary_search(&(column as u16));
        found.map_or(C::default(), |place| self.values[first + place])
    }

    pub(crate) fn to_dense(&self) -> Vec<C> {
        let mut dense = vec![C::default(); self.side().pow(2)];
        self.entries().for_each(|(i, j, value)| dense[i * self.side() + j] = value);
        dense
    }

    pub(crate) fn transposed(&self) -> Self {
        let mut transpose = Self { starts: vec![0; self.starts.len()], ..self.clone() };
        self.columns.iter().for_each(|&column| transpose.starts[usize::from(column) + 1] += 1);
        let mut transpose = transpose.with_starts();
        let mut next = transpose.starts.clone();
        for (i, j, value) in self.entries() {
            (transpose.columns[next[j]], transpose.values[next[j]]) = (i as u16, value);
            next[j] += 1;
        }
        transpose
    }

    pub(crate) fn is_symmetric(&self) -> bool {
        self.entries().all(|(i, j, value)| self.get(j, i) == value)
    }

    pub(crate) fn fingerprint(&self) -> u64 {
        digest(self.entries().flat_map(|(i, j, value)| [(i << 16 | j) as u64, value.as_word()]))
    }
}
