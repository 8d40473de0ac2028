"""Sparse square matrices, in a form that needs no SciPy."""

from __future__ import annotations

import sys
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _engine
from .._common import arguments as check
from .._common.arguments import Costs, Indices
from .._common.errors import ArgumentError


@dataclass(frozen=True, eq=False)
class Sparse:
    """The entries that are not 0, each once, in order of row and then column."""

    side: int
    rows: Indices
    columns: Indices
    values: Costs

    def __post_init__(self) -> None:
        # Problems share these two, and copy only the values.
        self.rows.flags.writeable = self.columns.flags.writeable = False

    @classmethod
    def summed(cls, side: int, rows: Any, columns: Any, values: Costs, subject: str) -> Sparse:
        """From entries in any order, of which those that repeat a position add up."""
        cells = np.asarray(rows, np.int64) * side + np.asarray(columns, np.int64)
        order = np.argsort(cells, kind="stable")
        cells, values = cells[order], values[order]
        starts = np.flatnonzero(np.diff(cells, prepend=-1))
        if len(starts) < len(cells):
            cells, values = cells[starts], _sums(values, starts, subject)
        filled = values != 0
        return cls(side, cells[filled] // side, cells[filled] % side, values[filled])

    @classmethod
    def of(cls, matrix: Sparse | Costs) -> Sparse:
        """From a dense matrix. A sparse one stays as it is."""
        if isinstance(matrix, Sparse):
            return matrix
        rows, columns = (np.ascontiguousarray(axis, np.int64) for axis in np.nonzero(matrix))
        return cls(len(matrix), rows, columns, matrix[rows, columns])

    @property
    def shape(self) -> tuple[int, int]:
        """As an array's."""
        return self.side, self.side

    @property
    def dtype(self) -> np.dtype[Any]:
        """That of the values."""
        return self.values.dtype

    def __len__(self) -> int:
        return self.side

    def toarray(self) -> Costs:
        """The dense matrix."""
        dense = np.zeros(self.shape, self.dtype)
        dense[self.rows, self.columns] = self.values
        return dense

    def is_symmetric(self) -> bool:
        """Whether it equals its transpose."""
        order = np.lexsort((self.rows, self.columns))
        pairs = (self.rows, self.columns), (self.columns, self.rows), (self.values, self.values)
        return all(np.array_equal(own, mirrored[order]) for own, mirrored in pairs)


def _sums(values: Costs, starts: NDArray[np.intp], subject: str) -> Costs:
    # Where int64 could wrap, Python's integers add up, and a sum that does not fit is refused.
    if values.dtype.kind == "i" and np.abs(values.astype(np.float64)).sum() >= 2.0**62:
        values = values.astype(object)
    with np.errstate(over="ignore", invalid="ignore"):
        return check.numbers(np.add.reduceat(values, starts), subject)


def is_sparse(value: object) -> bool:
    """Whether it is ours or SciPy's. Whoever has one of SciPy's has imported it already."""
    scipy = sys.modules.get("scipy.sparse")
    return isinstance(value, Sparse) or (scipy is not None and scipy.issparse(value))


def checked(matrix: Any, subject: str) -> Sparse:
    """A sparse matrix of any format, as int64 or finite float64."""
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ArgumentError(subject, f"must be a square matrix, but has shape {matrix.shape}")
    side = int(matrix.shape[0])
    check_side(side, subject)
    if isinstance(matrix, Sparse):
        return matrix
    entries = matrix.tocoo()
    found = Sparse.summed(
        side, entries.row, entries.col, check.numbers(entries.data, subject), subject
    )
    if entries.dtype.kind == "b":
        found.values[:] = 1  # In SciPy, True twice is True.
    return found


def check_side(side: int, subject: str) -> None:
    """Refuses more locations than any problem may have."""
    if side > (limit := _engine.MAX_SPARSE_LOCATIONS):
        raise ArgumentError(subject, f"would need {side:,} locations, past the limit of {limit:,}")
