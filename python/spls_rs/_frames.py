"""Takes names from labelled matrices, and lines the matrices up by name. Imports no pandas."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any


def _is_frame(matrix: object) -> bool:
    return hasattr(matrix, "columns") and hasattr(matrix, "iloc")


def _labels(axis: Any) -> list[str] | None:
    """An axis's names. Numbers are positions, not names."""
    return list(axis) if len(axis) and all(isinstance(label, str) for label in axis) else None


def row_names(matrices: Sequence[Any]) -> list[str] | None:
    """The names on the first labelled matrix."""
    for matrix in filter(_is_frame, matrices):
        if found := _labels(matrix.index) or _labels(matrix.columns):
            return found
    return None


def aligned(matrix: Any, name: str, rows: list[str] | None, columns: list[str] | None) -> Any:
    """A DataFrame's values in the given order of names; anything else as it is."""
    if not _is_frame(matrix):
        return matrix
    column_order = _order(_labels(matrix.columns), columns, name)
    row_labels = _labels(matrix.index)
    if row_labels is None and rows is columns and len(matrix.index) == len(matrix.columns):
        row_labels = _labels(matrix.columns)
    return matrix.iloc[_order(row_labels, rows, name), column_order].to_numpy()


def _order(found: list[str] | None, wanted: list[str] | None, name: str) -> slice | list[int]:
    if found is None or wanted is None or found == wanted:
        return slice(None)
    if sorted(found) == sorted(wanted):
        return [found.index(label) for label in wanted]
    odd = sorted(set(found) ^ set(wanted))
    cause = f"{odd[0]!r} is not in all of them" if odd else "one is repeated"
    raise ValueError(f"{name} must have the same names on every axis and matrix, but {cause}")
