"""Finds the row and the column that hold a matrix's names."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from typing import NamedTuple

from .._engine import MAX_LOCATIONS
from .names import Names, key
from .numerals import is_dash, is_number
from .sheet import HEADER_ROWS, Row, Sheet, Value


class Frame(NamedTuple):
    """Where a matrix's names are. Its numbers lie below the header, from column ``start`` on."""

    header: Row
    column: int
    start: int
    body: list[Row]

    def holds(self, column: int) -> bool:
        """Whether a column may have the matrix's numbers."""
        return column >= self.start and column != self.column

    def headings(self) -> dict[int, Value]:
        """The names across the top, by column."""
        return {c: value for c, value in self.header.cells.items() if self.holds(c)}

    def labels(self) -> list[Value]:
        """The names down the side, as far down as a matrix could reach."""
        rows = self.body[: 2 * MAX_LOCATIONS]
        return [row.cells[self.column] for row in rows if self.column in row.cells]


def _frames(sheet: Sheet) -> Iterator[Frame]:
    """Each place where the names could be: titles may lie above, and numbering to the left."""
    top = sheet.rows[: 2 * HEADER_ROWS]
    columns = sorted({column for row in top for column in itertools.islice(row.cells, 3)})[:4]
    for i, header in enumerate(top[:HEADER_ROWS]):
        body = sheet.rows[i + 1 :]
        yield from (Frame(header, column, column + 1, body) for column in columns)
        cells = body[0].cells if body else {}
        texts = [c for c, value in cells.items() if not (is_number(value) or is_dash(value))]
        if len(texts) == 1 and texts[0] > min(header.cells):
            yield Frame(header, texts[0], 0, body)  # The names are on the right.
        if sum(map(is_number, header.cells.values())) > 3:
            return


def square_frame(sheet: Sheet) -> Frame | None:
    """The frame whose headings are mostly the same names as its labels."""
    best, best_score = None, (0, 0)
    for frame in _frames(sheet):
        down = list(map(key, frame.labels()))
        labels = set(down)
        headings = [value for value in frame.headings().values() if not is_dash(value)]
        shared = {key(value): value for value in headings if key(value) in labels}
        score = (sum(not is_number(value) for value in shared.values()), len(shared))
        # One shared name in two could be a list's row, "Lab, Ward, 5", unless neither is a number.
        mostly = 2 * len(shared) >= len(headings) + any(map(is_number, headings))
        if score > best_score and mostly:
            best, best_score = frame, score
    if best is None or not (best_score[0] or _numbers_are_names(sheet, best)):
        return None
    return _with_corner(best)


def _with_corner(frame: Frame) -> Frame:
    """R leaves out the corner cell, which puts every heading one column too far left."""
    header, column, _, body = frame
    first = key(header.cells.get(column, ""))
    if (
        first in map(key, frame.labels())
        and first not in map(key, frame.headings().values())
        and any(max(header.cells) + 1 in row.cells for row in body)
    ):
        header = Row(header.number, {c + 1: value for c, value in header.cells.items()})
    return frame._replace(header=header)


def _numbers_are_names(sheet: Sheet, frame: Frame) -> bool:
    """Tells room numbers from the first row and column of a matrix that has no names."""
    header, column, _, body = frame
    corner = header.cells.get(column)
    headings = frame.headings()
    names = list(map(key, headings.values()))
    above = (row for row in sheet.rows[:HEADER_ROWS] if row.number < header.number)
    if (
        is_number(corner)
        or len(set(names)) < len(names)
        or min(header.cells) < column
        or any(sum(map(is_number, row.cells.values())) >= max(2, len(names)) for row in above)
    ):
        return False
    diagonal = (row.cells.get(c) for row, c in zip(body, headings, strict=False))
    if (corner is not None and not is_dash(corner)) or any(map(is_number, diagonal)):
        return True
    # With an empty diagonal, a symmetric matrix without names looks just the same.
    if names != sorted(names, key=lambda name: (len(name), name)):
        raise sheet.error(
            header.number,
            column,
            "the numbers in this row could be names or amounts; if they are names, type a word "
            "in this cell, and if not, type 0",
        )
    sheet.note(f"took the numbers in row {header.number} for names")
    return True


def location_frame(sheet: Sheet, locations: Names) -> tuple[Frame, bool] | None:
    """The frame that has locations on one axis, and whether that is the one down the side."""
    frames = [frame for frame in _frames(sheet) if frame.body and frame.headings()]
    for frame in frames:
        headings = frame.headings().values()
        found = len({locations.find(value) for value in headings} - {None})
        named = frame.column in frame.body[0].cells
        if named and 2 * found > max(len(headings), len(locations)):
            return frame, False
    for frame in frames:
        found = len({locations.find(value) for value in frame.labels()} - {None})
        if frame.body[0].cells.get(frame.column, "") in locations and 2 * found > len(locations):
            return frame, True
    return None
