"""Reads tables from facility to location: pins, and whole layouts."""

from __future__ import annotations

import os
from pathlib import Path

import numpy as np

from .._arguments import Indices, PathLike
from .._qap import QAP
from .lists import Listing, find_header, records
from .names import Names, key, shown
from .numerals import is_dash, is_number
from .sheet import HEADER_ROWS, Row, Sheet, Value
from .sources import list_sources, with_role

_FACILITY = ("facility", "facilities", "department", "departments")
_LOCATION = ("location", "locations", "room", "rooms")


class NoLayoutError(ValueError):
    """The file has no layout at all, as opposed to a faulty one."""


def read_layout(path: PathLike, problem: QAP) -> Indices:
    """The 0-based location of each facility, from a table of names or of 1-based numbers.

    The table is a CSV file, a workbook's only sheet, or the sheet (in a folder, the file) called
    "layout" or "current layout".

    Raises:
        ValueError: If it is faulty; ``NoLayoutError`` if there is none.
    """
    sources = list_sources([path])
    source = with_role(sources, "layout") or next((s for s in sources if s.chosen), None)
    if source is None:
        kind = "file" if Path(path).is_dir() else "sheet"
        raise NoLayoutError(f'{os.fspath(path)}: no {kind} is called "layout" or "current layout"')
    facilities = Names("facility", problem.facility_names, problem.size)
    locations = Names("location", problem.location_names, problem.n_locations)
    placed = read_placements(source.load(), facilities, locations)
    for i, name in enumerate(facilities.all):
        if i not in placed:
            raise ValueError(f"{source.where}: the facility {shown(name)} has no location")
    return np.array([placed[i] for i in range(problem.size)], np.int64)


def read_placements(sheet: Sheet, facilities: Names, locations: Names) -> dict[int, int]:
    """The location of each facility that has one. A row with either side blank places nothing."""
    if not sheet.rows:
        return {}
    listing = find_header(sheet, _FACILITY, _LOCATION)
    # "Department 1, Room 4" is a record, though it starts like a header.
    if listing is None or listing.header.cells[listing.columns[0]] in facilities:
        listing = _unheaded(sheet, facilities, locations)
    placed: dict[int, int] = {}
    taken: dict[int, int] = {}
    left, right = listing.columns
    for row in records(sheet, listing, listing.columns, ()):
        sides = ((row.cells[left], facilities), (row.cells[right], locations))
        if any(_is_nothing(value) and value not in names for value, names in sides):
            continue
        facility = _position(sheet, row, left, facilities)
        location = _position(sheet, row, right, locations)
        if placed.setdefault(facility, location) != location:
            cause = f"{shown(facilities.all[facility])} already has a location"
            raise sheet.error(row.number, left, cause)
        if taken.setdefault(location, facility) != facility:
            other = shown(facilities.all[taken[location]])
            cause = f"{shown(locations.all[location])} is already taken by {other}"
            raise sheet.error(row.number, right, cause)
    return placed


def _is_nothing(value: Value) -> bool:
    return is_dash(value) or key(value).strip("()") in ("empty", "spare", "free", "none")


def _find(value: Value, names: Names) -> int | None:
    """A name's index. A number counts from 1, unless it could be mistaken for a name."""
    found, text = names.find(value), str(value)
    if found is None and text.isdecimal() and len(text) < 9 and 1 <= int(text) <= len(names):
        return None if names.given and any(map(is_number, names.given)) else int(text) - 1
    return found


def _position(sheet: Sheet, row: Row, column: int, names: Names) -> int:
    name = sheet.label(row, column).name
    found = _find(row.cells[column], names)
    if found is None:
        raise sheet.error(row.number, column, names.unknown(name))
    return found


def _unheaded(sheet: Sheet, facilities: Names, locations: Names) -> Listing:
    """Starts at the first row whose first two cells hold a facility or a location."""
    for i, row in enumerate(sheet.rows[:HEADER_ROWS]):
        if len(row.cells) < 2:
            continue
        left, right, *_ = row.cells
        one, two = row.cells[left], row.cells[right]
        swapped = one not in facilities and one in locations and two in facilities
        if swapped or _find(one, facilities) is not None or _find(two, locations) is not None:
            header = Row(row.number, dict.fromkeys(row.cells, ""))
            return Listing(header, (right, left) if swapped else (left, right), sheet.rows[i:])
    raise ValueError(f'{sheet.where}: expected two columns, headed "facility" and "location"')
