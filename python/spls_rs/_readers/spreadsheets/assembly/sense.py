"""Refuses cells that would otherwise turn a rule into its opposite, or lose it."""

from __future__ import annotations

from ..names import Names, shown
from ..numerals import is_text
from ..sheet import Row, Sheet, Value
from ..tables.listings import Listing
from ..tables.marks import mark_of
from ..vocabulary import (
    ALLOWED,
    FACILITY,
    FORBIDDEN,
    LOCATION,
    NEGATION,
    NEVER,
    PIVOT_BLANK,
    words,
)


def _allows(value: Value) -> bool | None:
    """True for "Allowed rooms", False for "x = not allowed", and None for what says more."""
    said = [w for w in words(value) if not (w in LOCATION or w in FACILITY or w in ("x", "1"))]
    plain = [word for word in said if word not in NEGATION and word not in NEVER]
    if len(plain) != 1 or (plain[0] in ALLOWED) == (plain[0] in FORBIDDEN):
        return None
    # "No = allowed" is a legend for the cells without a mark.
    if "no" in said and "=" in str(value):
        return None
    return (plain[0] in ALLOWED) == (len(said) == 1)


def _explains_blanks(row: Row) -> bool:
    is_blank = mark_of(row.first) is False or PIVOT_BLANK.is_all_of(row.first)
    return len(row.cells) == 2 and is_blank


def check_one_sense(sheet: Sheet, facilities: Names, locations: Names, *, allowed: bool) -> None:
    """Refuses a title, heading or cell that says "forbidden" in Allowed, or the reverse."""
    texts = {value for row in sheet.rows for value in row.cells.values() if isinstance(value, str)}
    contrary = {text for text in texts if text not in facilities and text not in locations}
    contrary = {text for text in contrary if _allows(text) == (not allowed)}
    for row in (row for row in sheet.rows if contrary and not _explains_blanks(row)):
        for column in (column for column, value in row.cells.items() if value in contrary):
            cause = (
                f"{shown(row.cells[column])} contradicts this table of "
                f"{'allowed' if allowed else 'forbidden'} locations; keep the allowed ones on a "
                "sheet called Allowed, and the forbidden ones on one called Forbidden"
            )
            raise sheet.error(row.number, column, cause)


def check_no_permissions(sheet: Sheet, listing: Listing, locations: Names) -> None:
    """Refuses a column of allowed or forbidden locations in the list of facilities."""
    for column, heading in listing.header.cells.items():
        if (allows := _allows(heading)) is None:
            continue
        cells = (row.cells.get(column) for row in listing.body)
        parts = (str(cell).replace(";", ",").split(",") for cell in cells if is_text(cell))
        if any(part.strip() in locations for several in parts for part in several):
            name = "Allowed" if allows else "Forbidden"
            cause = f'these rules are not read here; list them on a sheet called "{name}"'
            raise sheet.error(listing.header.number, column, cause)
