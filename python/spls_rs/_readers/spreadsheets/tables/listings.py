"""Finds a list's header, and the rows that are its records."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ...._engine import MAX_LOCATIONS
from ..names import key, shown
from ..numerals import is_figure, is_number
from ..sheet import HEADER_ROWS, Row, Sheet, Value
from ..vocabulary import FACILITY, FROM, LOCATION, OTHER, ROMANCE_FROM, ROMANCE_TO, TO, X, Y, words

REMARK = re.compile(r"^[#*(`]|:|\.$|(\S+\s+){3}|^(total|end|page)\b", re.IGNORECASE)
"""A lone cell that reads like a remark, rather than a name or a title."""

_SEPARATOR = re.compile(r"[\t;|,]")

_Test = Callable[[Value], bool]


@dataclass
class Listing:
    """A list's header, the columns that were looked for, and the rows below."""

    header: Row
    columns: tuple[int, ...]
    body: list[Row]


def _find_header(rows: Sequence[Row], *wanted: _Test, least: int = 2) -> Listing | None:
    """The first row of at least ``least`` cells that has a heading of each kind."""
    for i, row in enumerate(rows[:HEADER_ROWS]):
        texts = [
            c for c, value in row.cells.items() if isinstance(value, str) and not is_number(value)
        ]
        if len(row.cells) < least or len(texts) < len(wanted):
            continue
        below = rows[i + 1].cells if i + 1 < len(rows) else {}
        # Of "From code" and "From" the shorter is meant, and of two as long the one over names.
        order = sorted(texts, key=lambda c: (len(words(row.cells[c])), is_number(below.get(c))))
        columns = [next((c for c in order if test(row.cells[c])), -1) for test in wanted]
        if -1 not in columns and len(set(columns)) == len(wanted):
            return Listing(row, tuple(columns), list(rows[i + 1 :]))
    return None


def _heads_a_row(listing: Listing) -> bool:
    """A chart with "From" in its corner may have a "Target lab", which then heads a row too."""
    end = listing.columns[1]
    heading = key(listing.header.cells[end])
    firsts = (next(iter(row.cells.items())) for row in listing.body[: 2 * MAX_LOCATIONS])
    others = set(map(key, listing.header.cells.values()))
    rows = [key(value) for column, value in firsts if column != end]
    return heading in rows or 2 * len(others.intersection(rows)) > len(others) > 2


def pairs_header(rows: Sequence[Row], least: int = 3) -> Listing | None:
    """The list that has columns headed "from" and "to"."""
    for tests in (
        (FROM.opens, TO.opens),
        (FROM.closes, TO.closes),
        (ROMANCE_FROM.is_all_of, lambda text: TO.opens(text) or ROMANCE_TO.is_all_of(text)),
    ):
        if listing := _find_header(rows, *tests, least=least):
            return None if _heads_a_row(listing) else listing
    return None


def points_header(rows: Sequence[Row]) -> Listing | None:
    """The list that has columns headed "x" and "y"."""
    listing = _find_header(rows, X.opens, Y.opens) or _find_header(rows, X.closes, Y.closes)
    if listing is None:
        return None
    # A chart may have places called X and Y, or X-ray and Y wing.
    below = (row.cells for row in listing.body if row.cells != listing.header.cells)
    labels = {key(v) for cells in below for c, v in cells.items() if c not in listing.columns}
    return (
        None
        if any(key(listing.header.cells[c]) in labels for c in listing.columns[1:])
        else listing
    )


def placements_header(rows: Sequence[Row]) -> Listing | None:
    """The list that has columns headed "facility" and "location"."""
    return _find_header(rows, FACILITY.opens, LOCATION.opens) or _find_header(
        rows, FACILITY.closes, LOCATION.closes
    )


def partners_header(rows: Sequence[Row]) -> Listing | None:
    """The list that has columns headed "facility" and "other"."""
    return _find_header(rows, FACILITY.opens, OTHER.opens, least=3)


def records(sheet: Sheet, listing: Listing, names: Sequence[int], data: Sequence[int]) -> list[Row]:
    """The rows that are records or totals: not remarks, or the header again."""
    kept: list[Row] = []
    ignored, subheadings = [], []
    width = max([*listing.header.cells, *names, *data]) + 1
    for row in listing.body:
        if row.cells == listing.header.cells:
            sheet.note(f"took row {row.number} for the header again")
        elif sum(c in row.cells for c in names) < 2 and not any(
            is_figure(row.cells.get(c)) for c in data
        ):
            ignored.append((row.number, min(row.cells)))
            if len(row.cells) == 1 and not REMARK.search(str(*row.cells.values())):
                _check_not_a_record(sheet, row)
                subheadings.append((len(kept), row))
        elif is_number(row.cells.get(width)):
            # An unquoted 1,200 splits in two, and pushes the row's last number out to here.
            raise sheet.error(row.number, width, "this number's column has no heading")
        else:
            kept.append(row)
    sections = [row for before, row in subheadings if before < len(kept)]
    if len(names) > 1 and data and len(sections) > 1 and subheadings[0][0] == 0:
        ((column, title),) = sections[1].cells.items()
        raise sheet.error(
            sections[1].number,
            column,
            f"{shown(title)} could start another objective, or more of this one; repeat the "
            "header under it, or remove it",
        )
    sheet.note_ignored(ignored)
    return kept


def _check_not_a_record(sheet: Sheet, row: Row) -> None:
    """Refuses a row that was pasted in with another separator, and so is all in one cell."""
    parts = _SEPARATOR.split(str(row.first))
    if len(parts) > 2 and any(map(is_number, parts)):
        cause = f"{shown(row.first)} seems to be a whole row in one cell; split it like the others"
        raise sheet.error(row.number, min(row.cells), cause)
