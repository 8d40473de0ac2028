"""Knows the headings of sizes, and finds the table that gives a floor's."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from ..numerals import has_figure, is_quantity
from ..sheet import Label, Row, Sheet, Value
from ..vocabulary import ASPECT, DEPTH, LENGTH, SIDE, WIDTH, Words, words
from .attributes import is_area, is_least, is_most

Test = Callable[[Value], bool]
_MOST_FLOOR_ROWS = 12


def _says(heading: Value, *meanings: Words) -> bool:
    return isinstance(heading, str) and any(w in m for w in words(heading) for m in meanings)


def _is_size(heading: Value, *meanings: Words) -> bool:
    is_other = is_least(heading) or is_most(heading) or is_area(heading) or is_aspect(heading)
    return _says(heading, *meanings) and not is_other


def is_length(heading: Value) -> bool:
    """Whether a heading is "Length", "Machine length (m)" or the like."""
    return _is_size(heading, LENGTH)


def is_width(heading: Value) -> bool:
    """Whether a heading is "Width" or the like."""
    return _is_size(heading, WIDTH)


def is_height(heading: Value) -> bool:
    """Whether a heading names a floor's second side: "Height", "Depth" or "Length"."""
    return _is_size(heading, DEPTH, LENGTH)


def is_aspect(heading: Value) -> bool:
    """Whether a heading is "Max aspect", "Aspect ratio" or the like."""
    return _says(heading, ASPECT) and not is_least(heading)


def is_min_side(heading: Value) -> bool:
    """Whether a heading is "Min side", "Minimum width" or the like."""
    return is_least(heading) and _says(heading, SIDE, WIDTH, LENGTH) and not _says(heading, ASPECT)


def floor_cells(sheet: Sheet, test: Test) -> list[tuple[Label, Row, int]]:
    """Each heading that passes the test, with the row and the column of its value.

    The value lies to its right, or under it if the width and the height are in one row.
    """
    found = []
    is_across = any(_has(row, is_width) and _has(row, is_height) for row in sheet.rows)
    for row, under in zip(sheet.rows, [*sheet.rows[1:], Row(0, {})], strict=True):
        for column in (column for column, cell in row.cells.items() if test(cell)):
            if is_quantity(row.cells.get(column + 1)) or not is_across:
                found.append((sheet.label(row, column), row, column + 1))
            else:
                found.append((sheet.label(row, column), under, column))
    return [(label, row, column) for label, row, column in found if column in row.cells]


def _has(row: Row, test: Test) -> bool:
    return any(map(test, row.cells.values()))


def further_floors(rows: Sequence[Row]) -> list[Row]:
    """The rows of numbers after the first, under a header with a width and a height."""
    header = next((i for i, r in enumerate(rows) if _has(r, is_width) and _has(r, is_height)), None)
    return [] if header is None else [*filter(has_figure, rows[header + 1 :])][1:]


def names_sides(rows: Sequence[Row]) -> bool:
    """Whether a small table has headings for a width and a height."""
    has_both = (any(_has(row, test) for row in rows) for test in (is_width, is_height))
    return len(rows) <= _MOST_FLOOR_ROWS and all(has_both)
