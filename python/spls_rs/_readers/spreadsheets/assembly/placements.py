"""Reads tables from facility to location: pins, and whole layouts."""

from __future__ import annotations

from collections.abc import Callable

from ..names import Names, key, one_edit_apart, shown, some
from ..numerals import is_dash, is_number, is_text
from ..sheet import HEADER_ROWS, Row, Sheet, Value
from ..tables.listings import Listing, placements_header
from ..tables.table import Table
from ..vocabulary import LOCATION, TOTAL, Words


def read_placements(
    tables: list[Table],
    facilities: Names,
    locations: Names,
    meaning: Words,
    objection: Callable[[int, int], str | None] = lambda facility, location: None,
) -> dict[int, int]:
    """The location of each facility that has one. A row with either side blank places nothing.

    Among several columns of locations, the one that is read must have a word of this ``meaning``.
    ``objection`` says why a facility cannot be at a location, if it cannot.
    """
    placed: dict[int, int] = {}
    taken: dict[int, int] = {}
    for sheet in (table.start_afresh() for table in tables if table.corners):
        listing = placements_listing(sheet, facilities, locations)
        _check_one_location_column(sheet, listing, locations, meaning)
        left, right = listing.columns
        for row in _records(sheet, listing, facilities, locations):
            facility = position(sheet, row, left, facilities)
            location = position(sheet, row, right, locations)
            if placed.setdefault(facility, location) != location:
                cause = f"{shown(facilities.all[facility])} already has a location"
                raise sheet.error(row.number, left, cause)
            if taken.setdefault(location, facility) != facility:
                other = shown(facilities.all[taken[location]])
                cause = f"{shown(locations.all[location])} is already taken by {other}"
                raise sheet.error(row.number, right, cause)
            if why_not := objection(facility, location):
                raise sheet.error(row.number, right, why_not)
    return placed


def placements_listing(
    sheet: Sheet, facilities: Names, locations: Names, *, several: bool = False
) -> Listing:
    """The list, with its columns of facilities and locations. A row may have ``several``."""
    listing = placements_header(sheet.rows)
    # "Department 1, Room 4" is a record, though it starts like a header.
    if listing is None or listing.header.cells[listing.columns[0]] in facilities:
        return _unheaded(sheet, facilities, locations, several)
    return listing


def _check_one_location_column(
    sheet: Sheet, listing: Listing, locations: Names, meaning: Words
) -> None:
    header = listing.header
    chosen = header.cells[listing.columns[1]]
    if chosen == "" or LOCATION.is_all_of(chosen) or meaning.occurs_in(chosen):
        return
    for column in (column for column in header.cells if column not in listing.columns):
        cells = (row.cells.get(column) for row in listing.body)
        if any(is_text(cell) and cell in locations for cell in cells):
            both = f"{shown(chosen)} and {shown(header.cells[column])}"
            cause = f'{both} both hold locations; head the one to be read just "Location"'
            raise sheet.error(header.number, column, cause)


def _records(sheet: Sheet, listing: Listing, facilities: Names, locations: Names) -> list[Row]:
    kept, ignored = [], []
    left, right = listing.columns
    for row in listing.body:
        sides = ((row.cells.get(left), facilities), (row.cells.get(right), locations))
        if row.cells == listing.header.cells:
            continue
        if any(
            value is None or (value not in names and TOTAL.is_all_of(value))
            for value, names in sides
        ):
            ignored.append((row.number, min(row.cells)))
        elif not any(_is_nothing(value) and value not in names for value, names in sides):
            kept.append(row)
    sheet.note_ignored(ignored)
    unused = [v for c, v in listing.header.cells.items() if c not in listing.columns and v != ""]
    if unused:
        sheet.note(f"left out the column{'s' * (len(unused) > 1)} {some(list(map(shown, unused)))}")
    return kept


def _is_nothing(value: Value | None) -> bool:
    return is_dash(value) or key(value).strip("()") in ("empty", "spare", "free", "none")


def _find(value: Value, names: Names) -> int | None:
    """A name's index. A number counts from 1, unless it could be mistaken for a name."""
    found, text = names.find(value), str(value)
    if found is None and text.isdecimal() and len(text) < 9 and 1 <= int(text) <= len(names):
        return None if names.given and any(map(is_number, names.given)) else int(text) - 1
    return found


def position(sheet: Sheet, row: Row, column: int, names: Names) -> int:
    """The index of the name in a cell, for which a number from 1 may stand."""
    label = sheet.label(row, column)
    found = _find(row.cells[column], names)
    if found is None or label.name in names:
        return sheet.find(label, names)
    sheet.note_spelling(label.name, names.all[found])
    return found


def _is_near(value: Value, names: Names) -> bool:
    """Whether it is a name, or a slip away from one. A first record must not pass for a header."""
    slips = (len(name) > 2 and one_edit_apart(str(value), name) for name in names.all)
    return _find(value, names) is not None or any(slips)


def _unheaded(sheet: Sheet, facilities: Names, locations: Names, several: bool) -> Listing:
    """Starts at the first row that holds a facility or a location."""
    for i, row in enumerate(sheet.rows[:HEADER_ROWS]):
        if len(row.cells) < 2:
            continue
        left, right, *_ = row.cells
        one, two = row.cells[left], row.cells[right]
        units = [c for c, value in row.cells.items() if is_text(value) and value in facilities]
        places = [c for c, value in row.cells.items() if value in locations and c not in units[:1]]
        places = [c for c in places if is_text(row.cells[c])] or places
        if units and len(places) > 1 and not several:
            cause = 'this row has several locations; head the columns "facility" and "location"'
            raise sheet.error(row.number, places[1], cause)
        if units and places:
            left, right = units[0], places[0]
        elif one not in facilities and one in locations and two in facilities:
            left, right = right, left
        elif not _is_near(one, facilities) and _find(two, locations) is None:
            continue
        return Listing(Row(row.number, dict.fromkeys(row.cells, "")), (left, right), sheet.rows[i:])
    cause = 'expected two columns, headed "facility" and "location"'
    if several:
        cause += ", or a matrix of marks with the facilities on one axis and locations on the other"
        raise sheet.error(sheet.rows[0].number, min(sheet.rows[0].cells), cause)
    raise ValueError(f"{sheet.where}: {cause}")
