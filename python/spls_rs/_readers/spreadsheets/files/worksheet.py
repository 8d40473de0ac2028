"""What the readers of all workbook formats share."""

from __future__ import annotations

import bisect
from collections.abc import Iterable
from typing import NamedTuple, Protocol

from ..numerals import is_number
from ..sheet import Row, Sheet, Unreadable, Value, address, within_limits

UNCALCULATED = Unreadable(
    "the formula has no saved value; open the workbook, recalculate it and save it"
)
DATE = Unreadable("the cell holds a date or a time; format it as a number or as text")


def error_cell(code: object) -> Unreadable:
    """A cell such as ``#DIV/0!``."""
    return Unreadable(f"the cell holds the error {code}")


def truth_cell(truth: bool) -> Unreadable:
    """A cell that holds TRUE or FALSE."""
    return Unreadable(f"the cell holds {str(truth).upper()}, not a number or a name")


def number_cell(number: str | float) -> int | float:
    """An integer if it is whole. Text keeps every digit."""
    if isinstance(number, str) and number.strip().lstrip("-").isdecimal():
        return int(number)
    decimal = float(number)
    return int(decimal) if decimal.is_integer() else decimal


class Merge(NamedTuple):
    """Merged cells. Rows count from 1 and columns from 0, and both ends are included."""

    top: int
    left: int
    bottom: int
    right: int


class Workbook(Protocol):
    """An open workbook, whose sheets are loaded one at a time."""

    def titles(self) -> dict[str, bool]:
        """Each sheet's title, and whether it is hidden."""

    def load(self, title: str, where: str) -> Sheet:
        """One sheet's cells."""


def worksheet(where: str, rows: Iterable[Row], merges: list[Merge]) -> Sheet:
    """The sheet with these cells. ``merges`` may be filled while ``rows`` is read."""
    spaces = set()

    def trimmed(row: Row) -> Row:
        cells: dict[int, Value] = {}
        for column, value in sorted(row.cells.items()):
            if value == " ":
                spaces.add((row.number, column))
            if (kept := value.strip() if isinstance(value, str) else value) != "":
                cells[column] = kept
        return Row(row.number, cells)

    filled = sorted(within_limits(map(trimmed, rows), where), key=lambda row: row.number)
    _unmerge(filled, merges)
    return Sheet(where, filled, spaces=frozenset(spaces))


def _unmerge(rows: list[Row], merges: list[Merge]) -> None:
    """A name merged down several rows is each row's. A merged number could be shared or not."""
    numbers = [row.number for row in rows]
    for top, left, bottom, right in merges:
        spanned = rows[bisect.bisect_left(numbers, top) : bisect.bisect_right(numbers, bottom)]
        if not spanned or spanned[0].number != top or left not in spanned[0].cells:
            continue
        value = spanned[0].cells[left]
        if is_number(value) and (top, left) != (bottom, right):
            span = f"{address(top, left)}:{address(bottom, right)}"
            value = Unreadable(f"the number is merged over {span}; give each cell its own")
        for row in spanned:
            # A merge hides what the other cells held, but some programs keep it in the file.
            seen = {c: held for c, held in row.cells.items() if not left <= c <= right}
            row.cells.clear()
            row.cells.update(sorted({**seen, left: value}.items()))
