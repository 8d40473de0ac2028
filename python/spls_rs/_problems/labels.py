"""Takes names from labelled matrices, and lines everything up by them. Imports no pandas."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from numbers import Real
from typing import Any, TypeAlias

import numpy as np

from .sites import Points
from .sparse import Sparse

Labels: TypeAlias = list[str] | None
"""An axis's labels as text, so that 7 and "7" are one. None for an axis that has none."""


def _labels(axis: Any) -> Labels:
    if axis is None or not len(axis):
        return None
    if type(axis).__name__ == "RangeIndex" and (axis.start, axis.step) == (0, 1):
        return None
    whole = (int(x) if isinstance(x, float) and x.is_integer() else x for x in axis)
    return [str(label) for label in whole]


def labels_of(table: object, *, square: bool = False) -> tuple[Labels, Labels]:
    """The labels of a DataFrame's rows and columns, or of a Series' entries."""
    if isinstance(table, Sparse):
        return None, None
    if isinstance(table, Points):
        return (labels_of(table.coordinates)[0],) * 2
    index = getattr(table, "index", None) if hasattr(table, "iloc") else None
    rows, columns = _labels(index), _labels(getattr(table, "columns", None))
    shape = getattr(table, "shape", ())
    if square and len(shape) == 2 and len(set(shape)) == 1:
        # The names on one axis of a square matrix are the other's too. Positions are not.
        if rows is None and not _are_positions(columns):
            rows = columns
        if columns is None and not _are_positions(rows):
            columns = rows
    return rows, columns


def _counting(count: int, first: int) -> list[str]:
    return [str(first + i) for i in range(count)]


def _are_positions(labels: Labels) -> bool:
    """Whether they are 0 to n - 1, in any order."""
    return labels is not None and set(labels) == set(_counting(len(labels), 0))


class Axis:
    """The facilities, locations or objectives of a problem, in the order that is to be used.

    Args:
        argument: The argument that names them.
        given: Its value. Names that are the labels choose their order, and others rename them.
        seen: The labels that the arguments have on this axis, the leading one first.
    """

    def __init__(
        self, argument: str, given: Iterable[object] | None, seen: Sequence[Labels]
    ) -> None:
        listed = isinstance(given, Iterable) and not isinstance(given, str)
        names = list(map(str, given)) if given is not None and listed else []
        self.names: Any = names if listed else given
        """What to call them: None, a list, or a faulty argument for the caller to refuse."""
        self._orders: list[list[str]] = [names] if listed else []
        labels = next((each for each in seen if each is not None), None)
        if labels is None or (listed and set(labels) == set(names)):
            return
        counts = [
            order for first in (0, 1) if set(order := _counting(len(labels), first)) == set(labels)
        ]
        if counts and (None in seen or labels == counts[0]):
            # Beside an unlabelled matrix, or in order, these numbers are positions and not names.
            self._orders += counts
            return
        displaced = {name for name, own in zip(names, labels, strict=False) if name != own}
        if not displaced.isdisjoint(labels):
            odd = min(set(labels) ^ set(names))
            raise ValueError(
                f"{argument} and the matrices' labels must agree, but only one has {odd!r}"
            )
        if listed and seen[0] is None:
            return  # There is nothing to rename, so these labels must be the names.
        self._orders.append(labels)
        if given is None:
            self.names = labels

    @property
    def labels(self) -> list[str]:
        """What labelled arguments call the entries, in order. They may be no names, but numbers."""
        return self._orders[-1] if self._orders else []

    def order(self, labels: Labels, argument: str) -> slice | list[int]:
        """Where each of the axis's entries is among these labels."""
        if labels is None or labels in self._orders:
            return slice(None)
        for order in self._orders:
            if sorted(order) == sorted(labels):
                return _places(order, labels)
        numbered = any(label.isdecimal() for order in self._orders for label in order)
        for order in (_counting(len(labels), first) for first in (0, 1)):
            if sorted(order) == sorted(labels) and not numbered:
                return _places(order, labels)
        if not self._orders:
            return slice(None)
        odd = sorted(set(labels) ^ set(self._orders[-1]))
        cause = f"{odd[0]!r} is not in all of them" if odd else "one is repeated"
        raise ValueError(
            f"{argument} must have the same names on every axis and matrix, but {cause}"
        )


def _places(order: list[str], labels: list[str]) -> list[int]:
    place = {label: i for i, label in enumerate(labels)}
    return [place[label] for label in order]


def aligned(table: Any, argument: str, rows: Axis, columns: Axis | None = None) -> Any:
    """A DataFrame's or a Series' values in the axes' order; anything else as it is."""
    down, across = labels_of(table, square=rows is columns)
    if down is None and across is None:
        return table
    values = np.asarray(table)[rows.order(down, argument)]
    if columns is None or values.ndim < 2:
        return values
    if down and across and down[-1] == across[-1] and _has_margins(np.asarray(table), down[-1]):
        raise ValueError(
            f"{argument} ends in a row and a column {down[-1]!r} that seem to be margins: drop "
            "them, or if they are no totals, pass the matrix as an array"
        )
    return values[:, columns.order(across, argument)]


def _has_margins(values: Any, label: str) -> bool:
    """Whether the last row and column are totals, as ``margins=True`` gives a pivot table."""
    if values.dtype.kind == "O" and all(isinstance(value, Real) for value in values.flat):
        values = values.astype(np.float64)  # Nullable numbers arrive as objects.
    if values.dtype.kind not in "iuf":
        return False
    # Three lines add up by chance too often, so the last must then have the name that pandas gives.
    if len(values) < (3 if label == "All" else 4) or not values[-1, -1]:
        return False
    # A pivot table's margins are means by default, which need not add up.
    return label == "All" or all(
        np.allclose(lines[:-1].sum(axis=0), lines[-1], atol=0) for lines in (values, values.T)
    )
