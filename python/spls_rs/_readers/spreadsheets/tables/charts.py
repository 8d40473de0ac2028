"""Reads a chart: numbers with names down the side and across the top."""

from __future__ import annotations

from collections.abc import Container
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...._engine import MAX_LOCATIONS
from ..names import key, shown, some
from ..numerals import is_diagonal_mark, is_figure, is_quantity, read_numbers
from ..sheet import Label, Row, Sheet, Value, address
from .chart_totals import Axis, chart_totals
from .direction import meaning_of_rows
from .frames import Frame
from .sources_and_sinks import check_one_sided

Cell = tuple[int, int]
"""A row's number, and a column."""


@dataclass
class Chart:
    """Numbers with names on both axes. A square one has both in the same order."""

    rows: list[Label]
    columns: list[Label]
    values: NDArray[Any]
    given: NDArray[np.bool_]
    """False where a cell is blank or a dash."""
    named: bool = True
    """False if the sheet has no names, and these are just 1, 2, 3 and so on."""
    frame: Frame | None = None
    """Without its body."""
    axes: tuple[frozenset[str], ...] = ()
    """The keys of the names on each axis as written, if the two differ."""
    unclear_direction: bool = False
    """The sheet does not settle whether rows are "from" or "to"."""

    @property
    def names(self) -> list[Label]:
        """The facilities or locations of a square chart."""
        return self.rows

    def transposed(self) -> Chart:
        """With rows for columns."""
        return replace(
            self, rows=self.columns, columns=self.rows, values=self.values.T, given=self.given.T
        )


def square_chart(sheet: Sheet, frame: Frame) -> Chart:
    """The chart between names of one kind. Its rows are "from", and its columns "to"."""
    across, down = set(map(key, frame.headings().values())), set(map(key, frame.labels()))
    chart = read_frame(sheet, frame, _Keys(across), _Keys(down))
    check_one_sided(sheet, frame, chart.rows, chart.columns, chart.values)
    if frame.numbered:
        sheet.note("took the numbered lines to be in the order of the named ones")
    square = _lined_up(sheet, chart)
    if len(square.names) == 1 and not square.given.any():
        cause = 'found a name twice here, but no matrix, and no "from, to, amount" list'
        raise sheet.error(frame.header.number, frame.column, cause)
    square.frame = frame._replace(body=[])
    direction = meaning_of_rows(sheet, frame)
    square.unclear_direction = direction == "unclear"
    if direction == "to":
        sheet.note('took the rows for "to" and the columns for "from", as the chart says')
        return square.transposed()
    return square


class _Keys:
    def __init__(self, keys: set[str]) -> None:
        self._keys = keys

    def __contains__(self, name: object) -> bool:
        return key(name) in self._keys


def _lined_up(sheet: Sheet, chart: Chart) -> Chart:
    rows = {key(label.name): label for label in chart.rows}
    columns = {key(label.name): label for label in chart.columns}
    for name in filter(rows.__contains__, columns):
        sheet.note_spelling(columns[name].name, rows[name].name)
    order = list({**rows, **columns} if next(iter(columns)) in rows else {**columns, **rows})
    if len(order) > MAX_LOCATIONS:
        raise sheet.past_limit(chart.rows[-1].row, chart.columns[-1].column)
    index = {name: i for i, name in enumerate(order)}
    cells = np.ix_([index[name] for name in rows], [index[name] for name in columns])
    values = np.zeros((len(order), len(order)), chart.values.dtype)
    given = np.zeros(values.shape, np.bool_)
    values[cells], given[cells] = chart.values, chart.given
    down = [rows.get(name) or columns[name] for name in order]
    across = [
        columns.get(name, label)._replace(name=label.name)
        for name, label in zip(order, down, strict=True)
    ]
    axes = () if rows.keys() == columns.keys() else (frozenset(rows), frozenset(columns))
    return Chart(down, across, values, given, axes=axes)


def read_frame(
    sheet: Sheet,
    frame: Frame,
    expected_rows: Container[Value],
    expected_columns: Container[Value],
    *,
    square: bool = True,
) -> Chart:
    """The numbers in a frame, less totals and remarks. One that lacks a name is an error.

    A line without numbers is part of the chart only if its name is expected. Unless the chart is
    ``square``, an expected name is never a total's.
    """
    body = [row for row in frame.body if row.cells != frame.header.cells]
    filled = {column for row in body for column in row.cells if frame.holds(column)}
    columns = sorted(filled | set(frame.headings()))
    known = ((), ()) if square else (expected_rows, expected_columns)
    total_rows, total_columns = _totals(sheet, frame, body, columns, known)
    body = [row for row in body if row.number not in total_rows]
    columns = [column for column in columns if column not in total_columns]

    rows, stray_rows = _rows_of_chart(sheet, frame, body, columns, expected_rows)
    columns, stray_columns = _columns_of_chart(sheet, frame, rows, columns, expected_columns)
    if not rows or not columns:
        cause = "the matrix that starts here has no known names"
        raise sheet.error(frame.header.number, frame.column, cause)
    sheet.note_ignored(stray_rows + stray_columns)

    labels = distinct(sheet, [sheet.label(row, frame.column) for row in rows])
    tops = distinct(sheet, [sheet.label(frame.header, column) for column in columns])
    diagonal = {key(label.name): label.column for label in tops}
    rows = [
        unmarked(row, diagonal.get(key(label.name), -1))
        for row, label in zip(rows, labels, strict=True)
    ]
    return Chart(labels, tops, *read_numbers(sheet, rows, columns))


def _totals(
    sheet: Sheet,
    frame: Frame,
    body: list[Row],
    columns: list[int],
    known: tuple[Container[Value], Container[Value]],
) -> tuple[Container[int], Container[int]]:
    """The rows and the columns that are totals. A doubt is an error."""
    top, headings, cells = frame.header.number, frame.headings(), dict(body)
    reach = max(headings) + 1
    labels = {row.number: row.cells.get(frame.column) for row in body}
    tops = {column: headings.get(column) for column in columns if column <= reach}
    down = Axis(labels, lambda row, column: cells[row].get(column), known[0])
    across = Axis(tops, lambda column, row: cells[row].get(column), known[1])
    in_rows, in_columns = chart_totals(down, across), chart_totals(across, down)
    for row, verdict in in_rows.items():
        if verdict.doubt:
            raise sheet.error(row, frame.column, verdict.doubt)
    for column, verdict in in_columns.items():
        if verdict.doubt:
            raise sheet.error(top, column, verdict.doubt)
    totals = [f"row {row}" for row in in_rows]
    totals += [f"the column under {address(top, column)}" for column in in_columns]
    if totals:
        sheet.note(f"left out the totals in {some(totals)}")
    return in_rows, in_columns


def _rows_of_chart(
    sheet: Sheet, frame: Frame, body: list[Row], columns: list[int], expected: Container[Value]
) -> tuple[list[Row], list[Cell]]:
    """The rows that have numbers or an expected name, and the first cell of each other row."""
    rows, strays = [], []
    headed = [column for column in columns if column in frame.header.cells]
    for row in body:
        name = row.cells.get(frame.column)
        has_numbers = any(is_figure(row.cells.get(column)) for column in headed)
        with_units = any(is_quantity(row.cells.get(column)) for column in headed)
        if name is None and has_numbers:
            raise sheet.error(row.number, frame.column, "this row has numbers but no name")
        if has_numbers or (name is not None and (with_units or name in expected)):
            rows.append(row)
        else:
            strays.append((row.number, min(row.cells)))
    return rows, strays


def _columns_of_chart(
    sheet: Sheet, frame: Frame, rows: list[Row], columns: list[int], expected: Container[Value]
) -> tuple[list[int], list[Cell]]:
    """The columns that have numbers or an expected name, and the first cell of each other one."""
    kept, strays = [], []
    headings = frame.headings()
    for column in columns:
        figure = next((row.number for row in rows if is_figure(row.cells.get(column))), None)
        with_units = any(is_quantity(row.cells.get(column)) for row in rows)
        if column in headings and (with_units or headings[column] in expected):
            kept.append(column)
        elif figure and column <= max(headings) + 1:
            raise sheet.error(figure, column, "this number's column has no name")
        elif filled := [row.number for row in [frame.header, *rows] if column in row.cells]:
            strays.append((filled[0], column))
    return kept, strays


def unmarked(row: Row, diagonal: int) -> Row:
    """The row without the mark, such as x or inf, that says a place has no way to itself."""
    if not is_diagonal_mark(row.cells.get(diagonal)):
        return row
    return Row(row.number, {c: value for c, value in row.cells.items() if c != diagonal})


def distinct(sheet: Sheet, labels: list[Label], limit: int = MAX_LOCATIONS) -> list[Label]:
    """The labels, if they are within the limit and no name is there twice."""
    seen: dict[str, Label] = {}
    for label in labels:
        first = seen.setdefault(key(label.name), label)
        if first is not label:
            cause = f"{shown(label.name)} is already in {address(first.row, first.column)}"
            raise sheet.error(label.row, label.column, cause)
        if len(seen) > limit:
            raise sheet.past_limit(label.row, label.column, limit)
    return labels
