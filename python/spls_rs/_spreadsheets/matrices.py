"""Reads a matrix from a sheet, leaving out totals and remarks."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._engine import MAX_LOCATIONS
from .headers import Frame, square_frame
from .names import is_total, key, mentions_total, shown, suggestion
from .numerals import is_dash, is_figure, is_number, is_sum, read_numbers
from .sheet import Label, Row, Sheet, Value, address

Objection = Callable[[Value], str | None]
"""Says why a name does not belong on an axis, if it does not."""

_DIAGONAL_MARKS = ("x", "\u00d7", "n/a", "na", "\\", "/", "*")


@dataclass
class Matrix:
    """Numbers with names on both axes. A square one has both in the same order."""

    rows: list[Label]
    columns: list[Label]
    values: NDArray[Any]
    given: NDArray[np.bool_]
    """False where a cell is blank or a dash."""
    named: bool = True
    """False if the sheet has no names, and these are just 1, 2, 3 and so on."""


def square_matrix(sheet: Sheet) -> Matrix | None:
    """The sheet's matrix with the same names on both axes, if it has one."""
    frame = square_frame(sheet)
    if frame is None:
        return None
    headings, labels = list(frame.headings().values()), frame.labels()
    across, down = list(map(key, headings)), list(map(key, labels))
    stepped = _is_stepped(frame)

    def needs(keys: set[str], names: list[Value], own: set[str], axis: str) -> Objection:
        def objection(name: Value) -> str | None:
            if stepped or key(name) in keys:
                return None
            spare = (other for other in names if key(other) not in own)
            return f"there is no {axis} for {shown(name)}{suggestion(name, spare)}"

        return objection

    matrix = framed_matrix(
        sheet,
        frame,
        needs(set(across), headings, set(down), "column"),
        needs(set(down), labels, set(across), "row"),
    )
    return _lined_up(matrix)


def _is_stepped(frame: Frame) -> bool:
    """Whether a triangle leaves out its empty row and column: rows B to D, columns A to C."""
    columns = [c for c, name in frame.headings().items() if not is_total(name)]
    rows = [r.cells for r in frame.body if not is_total(r.cells.get(frame.column, "total"))]
    across = [key(frame.header.cells[column]) for column in columns]
    down = [key(cells[frame.column]) for cells in rows]
    lower, upper = down[:-1] == across[1:], down[1:] == across[:-1]
    if len(across) < 2 or not (lower or upper):
        return False
    unused = (
        cells.get(column)
        for i, cells in enumerate(rows)
        for column in (columns[i + 1 :] if lower else columns[:i])
    )
    return all(value in (None, 0, "0") or is_dash(value) for value in unused)


def _lined_up(matrix: Matrix) -> Matrix:
    rows = {key(label.name): label for label in matrix.rows}
    columns = {key(label.name): label for label in matrix.columns}
    order = list({**rows, **columns} if next(iter(columns)) in rows else {**columns, **rows})
    index = {name: i for i, name in enumerate(order)}
    cells = np.ix_([index[name] for name in rows], [index[name] for name in columns])
    values = np.zeros((len(order), len(order)), matrix.values.dtype)
    given = np.zeros(values.shape, np.bool_)
    values[cells], given[cells] = matrix.values, matrix.given
    down = [rows.get(name) or columns[name] for name in order]
    return Matrix(down, [columns.get(name) or rows[name] for name in order], values, given)


def framed_matrix(sheet: Sheet, frame: Frame, of_row: Objection, of_column: Objection) -> Matrix:
    """The matrix in a frame. A number that touches it without belonging to it is an error."""
    header, side, _, body = frame
    headings = frame.headings()

    def belongs(name: Value | None, objection: Objection) -> bool:
        return name is not None and not is_total(name) and objection(name) is None

    columns = [column for column, name in headings.items() if belongs(name, of_column)]
    rows = [row for row in body if belongs(row.cells.get(side), of_row)]
    if not rows or not columns:
        raise sheet.error(header.number, side, "the matrix that starts here has no known names")
    last = rows[-1].cells[side]
    if mentions_total(last) and len(rows) > 1 and _sums_rows(rows[-1], rows[:-1], columns):
        rows.pop()
        columns = [column for column in columns if key(headings[column]) != key(last)] or columns
    down = distinct(sheet, [sheet.label(row, side) for row in rows])
    across = distinct(sheet, [sheet.label(header, column) for column in columns])

    totals, ignored = [], []
    inside = {row.number for row in rows}
    for row in (row for row in body if row.number not in inside):
        name = row.cells.get(side)
        if not any(is_figure(row.cells.get(column)) for column in columns):
            ignored.append((row.number, min(row.cells)))
        elif mentions_total(name) or _sums_rows(row, rows, columns):
            totals.append(f"row {row.number}")
        elif row.cells != header.cells:
            cause = "this row has numbers but no name" if name is None else of_row(name)
            raise sheet.error(row.number, side, str(cause))
    used = {column for row in rows for column in row.cells if frame.holds(column)}
    for column in sorted((used | set(headings)) - set(columns)):
        name = headings.get(column)
        figures = [row.number for row in rows if is_figure(row.cells.get(column))]
        sums = (is_sum(row.cells.get(column), map(row.cells.get, columns)) for row in rows)
        if mentions_total(name) or (figures and all(sums)):
            totals.append(f"the column under {address(header.number, column)}")
        elif name is not None and (figures or column < columns[-1]):
            raise sheet.error(header.number, column, str(of_column(name)))
        elif figures and column <= max(headings) + 1:
            raise sheet.error(figures[0], column, "this number's column has no name")
        else:
            ignored.append((next(r.number for r in [header, *rows] if column in r.cells), column))
    if totals:
        sheet.note(f"left out the totals in {' and '.join(totals[:4])}")
    sheet.note_ignored(ignored)

    diagonal = {key(label.name): label.column for label in across}
    for row, label in zip(rows, down, strict=True):
        column = diagonal.get(key(label.name), -1)
        if str(row.cells.get(column)).casefold() in _DIAGONAL_MARKS:
            del row.cells[column]
    return Matrix(down, across, *read_numbers(sheet, rows, columns))


def _sums_rows(total: Row, rows: Sequence[Row], columns: Sequence[int]) -> bool:
    return any(is_number(total.cells.get(column)) for column in columns) and all(
        is_sum(total.cells.get(c), (row.cells.get(c) for row in rows)) for c in columns
    )


def distinct(sheet: Sheet, labels: list[Label]) -> list[Label]:
    """The labels, if they are within the limit and no name is there twice."""
    seen: dict[str, Label] = {}
    for label in labels:
        first = seen.setdefault(key(label.name), label)
        if first is not label:
            cause = f"{shown(label.name)} is already in {address(first.row, first.column)}"
            raise sheet.error(label.row, label.column, cause)
        if len(seen) > MAX_LOCATIONS:
            raise sheet.past_limit(label.row, label.column)
    return labels


def bare_matrix(sheet: Sheet) -> Matrix | None:
    """A square block of numbers with names on one axis or on none, if the sheet is one."""
    start = next((i for i, r in enumerate(sheet.rows) if any(map(is_figure, r.cells.values()))), -1)
    rows = sheet.rows[start:]
    columns = sorted({column for row in rows for column in row.cells})
    if start < 0 or len(columns) - len(rows) not in (0, 1):
        return None
    names = []
    if len(columns) > len(rows):
        side = columns.pop(0)
        if any(side not in row.cells or is_number(row.cells[side]) for row in rows):
            return None
        names = [sheet.label(row, side) for row in rows]
    elif start and len(columns) > 1 and list(sheet.rows[start - 1].cells) == columns:
        names = [sheet.label(sheet.rows[start - 1], column) for column in columns]
    texts = (v for row in rows for v in map(row.cells.get, columns) if isinstance(v, str))
    if not all(is_number(text) or is_dash(text) for text in texts):
        return None
    if len(rows) > MAX_LOCATIONS:
        raise sheet.past_limit(rows[-1].number, columns[-1])
    values, given = read_numbers(sheet, rows, columns)
    # Without names, a triangle that lacks its diagonal would pass for a smaller matrix.
    if len(rows) < 2 or (values.diagonal().any() and not given.all()):
        return None
    spelled = [label.name for label in distinct(sheet, names)]
    spelled = spelled or [str(i + 1) for i in range(len(rows))]
    down = [Label(n, row.number, columns[0]) for n, row in zip(spelled, rows, strict=True)]
    across = [Label(n, rows[0].number, c) for n, c in zip(spelled, columns, strict=True)]
    return Matrix(down, across, values, given, named=bool(names))
