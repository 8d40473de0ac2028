"""Reads the Matrix Market exchange format."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from ..._common.arguments import Costs, Indices
from ..._common.display import counted
from .lines import Graph, Lines

_BANNER = "%%MatrixMarket matrix coordinate integer general"
_WORDS = (
    ("matrix",),
    ("coordinate", "array"),
    ("integer", "real", "pattern"),
    ("general", "symmetric", "skew-symmetric"),
)
_SYNONYMS = {"double": "real", "unsigned-integer": "integer"}


def read_matrix_market(lines: Lines) -> Graph:
    """A square matrix, with both triangles filled."""
    layout, kind, symmetry = _banner(lines)
    form = "rows columns entries" if layout == "coordinate" else "rows columns"
    size, width, *entries = lines.header(form, len(form.split()), len(form.split()))
    if size != width:
        raise lines.error(lines.at, f"the matrix must be square, but is {size:,} by {width:,}")
    if layout == "array":
        rows, columns, values, at = _array(lines, size, symmetry)
    else:
        rows, columns, values, at = _coordinates(lines, size, entries[0], kind == "pattern")
    for i in np.flatnonzero(values % 1 if kind == "integer" else [])[:1]:
        raise lines.error(at[i], f"the banner says integer, but this is {values[i]}")
    if symmetry == "general":
        return lines.graph(size, rows, columns, values)
    off = rows != columns
    for i in np.flatnonzero(off & np.isin(rows * size + columns, columns * size + rows))[-1:]:
        cause = f"this pair is listed both ways, but a {symmetry} matrix lists one triangle"
        raise lines.error(at[i], f"{cause}; if both are meant, make the banner say general")
    mirrored = values[off] if symmetry == "symmetric" else _negated(lines, values, off, at)
    graph = lines.graph(
        size, np.r_[rows, columns[off]], np.r_[columns, rows[off]], np.r_[values, mirrored]
    )
    graph.notes.append("mirrored the triangle, so that each pair counts in both directions")
    return graph


def _banner(lines: Lines) -> list[str]:
    """The layout, the kind of number and the symmetry."""
    found = lines.words(comments=True)
    words = [_SYNONYMS.get(word.lower(), word.lower()) for word in found]
    if len(words) != 5 or words[0].lstrip("%") != "matrixmarket":
        raise lines.unexpected(f'a banner such as "{_BANNER}"', found)
    for word, known in zip(words[1:], _WORDS, strict=True):
        if word not in known:
            raise lines.error(lines.at, f"the banner says {word!r}, not {' or '.join(known)}")
    if words[3] == "pattern" and (words[2] == "array" or words[4] == "skew-symmetric"):
        raise lines.error(lines.at, "a pattern has no values, so it is no array and is not skew")
    return words[2:]


def _check_count(lines: Lines, at: Indices, wanted: int, noun: str) -> None:
    """``at`` has the line of each item that was found."""
    promise = f"line {lines.at} calls for {counted(wanted, noun)}"
    if len(at) > wanted:
        raise lines.error(at[wanted], f"{promise}, and this is one more")
    if len(at) < wanted:
        last = at[-1] if len(at) else lines.at
        raise lines.error(last, f"{promise}, but the file ends after {len(at):,}")


def _coordinates(
    lines: Lines, size: int, entries: int, is_pattern: bool
) -> tuple[Indices, Indices, Costs, Indices]:
    """Each entry's row, column, value and line."""
    numbers, counts, at = lines.body()
    counts, at = counts[counts > 0], at[counts > 0]
    width, form = (2, "row column") if is_pattern else (3, "row column value")
    for i in np.flatnonzero(counts != width)[:1]:
        raise lines.error(at[i], f'expected "{form}", but found {counted(counts[i], "number")}')
    _check_count(lines, at, entries, "line")
    table = numbers.reshape(-1, width)
    rows, columns = (lines.vertices(table[:, k], at, size) for k in (0, 1))
    return rows, columns, np.ones(entries, np.int64) if is_pattern else table[:, 2], at


def _array(lines: Lines, size: int, symmetry: str) -> tuple[Indices, Indices, Costs, Indices]:
    """The same, for values that run down each column, or its part in the lower triangle."""
    values, counts, at = lines.body()
    at = np.repeat(at, counts)
    firsts = np.zeros(size, np.int64)
    if symmetry != "general":
        firsts = np.arange(size) + (symmetry == "skew-symmetric")
    ends = np.cumsum(size - firsts)
    _check_count(lines, at, int(ends[-1]), "value")
    filled = np.flatnonzero(values)
    columns = np.searchsorted(ends, filled, side="right")
    return size - (ends[columns] - filled), columns, values[filled], at[filled]


def _negated(lines: Lines, values: Costs, off: NDArray[np.bool_], at: Indices) -> Costs:
    """The mirror images of the entries that are ``off`` the diagonal."""
    for i in np.flatnonzero(~off & (values != 0))[:1]:
        raise lines.error(at[i], "a skew-symmetric matrix has only zeros on its diagonal")
    for i in np.flatnonzero(values == -(2**63) if values.dtype.kind == "i" else [])[:1]:
        raise lines.error(at[i], f"{values[i]} is too large for 64 bits once its sign is changed")
    return np.negative(values[np.flatnonzero(off)])
