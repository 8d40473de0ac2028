"""Knows the headings of sizes, and finds the table that gives a floor's."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import takewhile, zip_longest

from ..numerals import is_figure, is_quantity
from ..sheet import Label, Row, Sheet, Value
from ..vocabulary import (
    ASPECT,
    AT_LEAST,
    AT_MOST,
    DEPTH,
    FACILITY,
    FEET,
    HALL,
    LENGTH,
    LENGTH_UNITS,
    METRES,
    RATIO,
    SHORTEST,
    SIDE,
    TOTAL,
    WIDTH,
    Words,
    words,
)
from .attributes import is_area, is_least, is_most

Test = Callable[[Value], bool]
_MOST_FLOOR_ROWS = 12
_SIDES = (SIDE, WIDTH, LENGTH, DEPTH)
_FILLERS = Words("at to of the allowed overall de du la der zu l w x y")


def _says(heading: Value, *meanings: Words) -> bool:
    return isinstance(heading, str) and any(w in m for w in words(heading) for m in meanings)


def _says_only(heading: Value, *meanings: Words) -> bool:
    """But for units and small words. "Aisle width" and "ceiling height" are something else."""
    known = (*meanings, LENGTH_UNITS, METRES, FEET, _FILLERS)
    return all(any(word in meaning for meaning in known) for word in words(heading))


def _is_size(heading: Value, meaning: Words) -> bool:
    is_other = is_least(heading) or is_most(heading) or is_area(heading) or is_aspect(heading)
    return _says(heading, meaning) and not is_other


def is_length(heading: Value) -> bool:
    """Whether a heading is "Length", "Machine length (m)" or the like."""
    return _is_size(heading, LENGTH)


def is_width(heading: Value) -> bool:
    """Whether a heading is "Width", "Floor width (m)" or the like."""
    return _says(heading, WIDTH) and _says_only(heading, WIDTH, HALL, FACILITY, TOTAL)


def is_height(heading: Value) -> bool:
    """Whether a heading names a floor's second side: "Height", "Depth" or "Length"."""
    return _says(heading, DEPTH, LENGTH) and _says_only(heading, DEPTH, LENGTH, HALL, TOTAL)


def is_aspect(heading: Value) -> bool:
    """Whether a heading is "Max aspect", "Length to width ratio" or the like."""
    is_of_sides = _says(heading, RATIO) and _says_only(heading, RATIO, AT_MOST, *_SIDES)
    return (_says(heading, ASPECT) or is_of_sides) and not is_least(heading)


def is_min_side(heading: Value) -> bool:
    """Whether a heading is "Min side", "Minimum width" or the like."""
    is_bound = _says(heading, AT_LEAST, SHORTEST) and _says(heading, *_SIDES)
    return is_bound and _says_only(heading, AT_LEAST, SHORTEST, FACILITY, *_SIDES)


def floor_cells(sheet: Sheet, test: Test) -> list[tuple[Label, Row, int]]:
    """Each heading that passes the test, with the row and the column of its value.

    That lies to its right, or else under it. Text counts only if neither is a number.
    """
    found = []
    for row, under in zip_longest(sheet.rows, sheet.rows[1:], fillvalue=Row(0, {})):
        for column in (column for column, cell in row.cells.items() if test(cell)):
            places = [(r, c) for r, c in ((row, column + 1), (under, column)) if c in r.cells]
            numbers = [(r, c) for r, c in places if is_quantity(r.cells[c])]
            texts = [(r, c) for r, c in places if any(map(str.isdigit, str(r.cells[c])[:1]))]
            found += [(sheet.label(row, column), *place) for place in (numbers or texts)[:1]]
    return found


def _has(row: Row, test: Test) -> bool:
    return any(map(test, row.cells.values()))


def further_floors(rows: Sequence[Row]) -> list[Row]:
    """The rows of numbers after the first, under a header with a width and a height."""
    start = next((i for i, r in enumerate(rows) if _has(r, is_width) and _has(r, is_height)), None)
    if start is None:
        return []
    sides = [c for c, cell in rows[start].cells.items() if is_width(cell) or is_height(cell)]
    return [*takewhile(lambda r: all(is_figure(r.cells.get(c)) for c in sides), rows[start + 1 :])][
        1:
    ]


def names_sides(rows: Sequence[Row]) -> bool:
    """Whether a small table has headings for a width and a height."""
    has_both = (any(_has(row, test) for row in rows) for test in (is_width, is_height))
    return len(rows) <= _MOST_FLOOR_ROWS and all(has_both)
