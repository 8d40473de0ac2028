"""Finds a matrix of marks between facilities and locations, and reads a mark."""

from __future__ import annotations

from functools import lru_cache

from ..files.worksheet import truth_cell
from ..names import Names, key, shown
from ..numerals import amount, is_dash, is_number
from ..sheet import HEADER_ROWS, Row, Sheet, Unreadable, Value
from ..vocabulary import FACILITY, LOCATION, NO, YES
from .frames import Frame, possible_frames
from .listings import Listing

_CROSSES = ("x", "\u00d7")
_TICKS = ("\u2713", "\u2714", "\u2611", "\u221a")


@lru_cache(maxsize=1 << 10, typed=True)
def mark_of(value: Value | None) -> bool | None:
    """Whether a cell is marked. None if it holds something else."""
    if value is None or is_dash(value) or value == truth_cell(False):
        return False
    if value == truth_cell(True) or key(value) in _CROSSES + _TICKS:
        return True
    if is_number(value):
        return bool(amount(value)) if amount(value) in (0, 1) else None
    # "Yes (if rebuilt)" is no plain answer.
    is_word = isinstance(value, str) and value.strip().isalpha()
    return (
        YES.is_all_of(value) if is_word and (YES.is_all_of(value) or NO.is_all_of(value)) else None
    )


def read_mark(sheet: Sheet, row: Row, column: int) -> bool:
    """Whether a cell is marked. Anything but a mark or the lack of one is an error."""
    value = row.cells.get(column)
    if (mark := mark_of(value)) is None:
        cause = f"{shown(value)} is not a mark: write x, 1, yes or TRUE, or leave the cell blank"
        raise sheet.error(
            row.number, column, value.cause if isinstance(value, Unreadable) else cause
        )
    return mark


def check_no_crosses(sheet: Sheet, rows: list[Row], columns: list[int]) -> None:
    """Refuses a cross among ticks, where it more likely means no."""
    marks = {row.cells[column] for row in rows for column in columns if column in row.cells}
    crosses = {mark for mark in marks if key(mark) in _CROSSES}
    if crosses and any(key(mark) in _TICKS for mark in marks):
        cells = ((row.number, c) for row in rows for c in columns if row.cells.get(c) in crosses)
        cause = "beside ticks, a cross could mean yes or no; use one mark, and leave the rest blank"
        raise sheet.error(*next(cells), cause)


def check_no_marks(sheet: Sheet, listing: Listing, columns: list[int]) -> None:
    """Refuses a column of yes and no beside a list of rules, since every row of it counts."""
    rows = [row for row in listing.body if len(row.cells) > 1]
    for column in columns:
        cells = [row.cells.get(column) for row in rows]
        marks = set(map(mark_of, cells))
        if None not in marks and False in marks and any(cell is not None for cell in cells):
            cause = (
                "this column cannot switch single rules on or off; keep only the rows that count, "
                "and remove the column"
            )
            raise sheet.error(listing.header.number, column, cause)


def marks_frame(sheet: Sheet, facilities: Names, locations: Names) -> tuple[Frame, bool] | None:
    """The frame, and whether its rows are the locations. None for a list."""
    best, best_fit = None, 0
    for frame in possible_frames(sheet):
        # A list without a header has a name in its corner, and names under its first row.
        if frame.corner in facilities or frame.corner in locations:
            continue
        columns = frame.headings()
        cells = (row.cells.get(c) for row in frame.body[:HEADER_ROWS] for c in columns)
        if len(columns) == 1 and None in map(mark_of, cells):
            continue
        headings, labels = [*columns.values()], frame.labels()
        fits = [
            _known(labels, down) * _known(headings, across)
            for down, across in ((facilities, locations), (locations, facilities))
        ]
        if max(fits) > best_fit:
            best, best_fit = (frame, fits), max(fits)
    if best is None:
        return None
    frame, (upright, transposed) = best
    # Where the two share their names, a name more or less on an axis proves nothing.
    if min(upright, transposed) and (upright == transposed or _share_names(facilities, locations)):
        return frame, _rows_are_locations(sheet, frame)
    return frame, transposed > upright


def _known(values: list[Value], names: Names) -> int:
    return len({names.find(value) for value in set(values)} - {None})


def _share_names(facilities: Names, locations: Names) -> bool:
    return all(name in locations for name in facilities.all)


def _rows_are_locations(sheet: Sheet, frame: Frame) -> bool:
    corner = frame.corner or ""
    if FACILITY.opens(corner) == LOCATION.opens(corner):
        cause = (
            'the rows could be facilities or locations; type "Facility" or "Location" here, for '
            "what the rows are"
        )
        raise sheet.error(frame.header.number, frame.column, cause)
    return LOCATION.opens(corner)
