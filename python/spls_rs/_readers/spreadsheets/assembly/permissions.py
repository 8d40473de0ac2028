"""Reads the locations that facilities are allowed, or forbidden: as lists, or as marks."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..names import Names, shown, some
from ..numerals import is_dash, is_text
from ..sheet import Row, Sheet
from ..tables.attributes import note_unread
from ..tables.charts import Cell, distinct
from ..tables.frames import Frame
from ..tables.listings import REMARK, Listing
from ..tables.marks import check_no_crosses, check_no_marks, mark_of, marks_frame, read_mark
from ..tables.table import Table
from ..vocabulary import ALLOWED, FORBIDDEN, LOCATION, TOTAL
from .limits import Limit, place
from .placements import placements_listing, position
from .sense import check_one_sense

# A blank row could mean "nowhere" or "no limit", so the message asks.
_NONE_ALLOWED = "it is allowed no location; give it some, or take it off this table to go anywhere"


class _Entry(NamedTuple):
    """A facility that a table names, with a location unless it gives none here."""

    facility: int
    location: int | None
    cell: Cell


def read_permissions(
    tables: list[Table], facilities: Names, locations: Names, *, allowed: bool
) -> list[Limit]:
    """What the tables of one role say together. A facility that they do not name is free."""
    named: dict[int, tuple[Table, Cell]] = {}
    listed: dict[int, dict[int, tuple[Table, Cell]]] = {}
    for table in (table for table in tables if table.corners):
        sheet = table.start_afresh()
        found = marks_frame(sheet, facilities, locations)
        if found is None:
            entries = _from_list(sheet, facilities, locations)
        else:
            entries = _from_marks(sheet, *found, facilities, locations)
        for facility, location, cell in entries:
            named.setdefault(facility, (table, cell))
            if location is not None:
                listed.setdefault(facility, {})[location] = table, cell
        check_one_sense(sheet, facilities, locations, allowed=allowed)
    if allowed and named and len(named) < len(facilities):
        free = [shown(name) for f, name in enumerate(facilities.all) if f not in named]
        tables[-1].sheet.note(f"put no limit on {some(free)}, not listed")

    def limit(facility: int, table: Table, cell: Cell) -> Limit:
        cells = listed.get(facility, {})

        def open_to_it() -> NDArray[np.bool_]:
            marks = np.full(len(locations), not allowed)
            marks[list(cells)] = allowed
            return marks

        def why_not(location: int) -> str:
            if allowed:
                return f"that is not among its allowed locations ({place(table, cell)})"
            return f"{place(*cells[location])} forbids that"

        why_none = _NONE_ALLOWED if allowed else "every location is forbidden"
        return Limit(facility, open_to_it, table, cell, why_not, why_none)

    return [limit(facility, *where) for facility, where in named.items()]


def _from_list(sheet: Sheet, facilities: Names, locations: Names) -> Iterator[_Entry]:
    listing = placements_listing(sheet, facilities, locations, several=True)
    headings = {c: heading for c, heading in listing.header.cells.items() if heading != ""}
    listing = Listing(Row(listing.header.number, headings), listing.columns, listing.body)
    left = listing.columns[0]
    columns = _location_columns(sheet, listing, locations)
    check_no_marks(sheet, listing, [c for c in headings if c not in (left, *columns)])
    ignored = []
    for row in (row for row in listing.body if row.cells != headings):
        is_name = row.first in facilities or row.first in locations
        if len(row.cells) == 1 and not is_name and REMARK.search(str(row.first)):
            ignored.append((row.number, min(row.cells)))
            continue
        facility = position(sheet, row, left, facilities)
        yield _Entry(facility, None, (row.number, left))
        for column in columns:
            for location in _locations_in(sheet, row, column, locations):
                yield _Entry(facility, location, (row.number, column))
    sheet.note_ignored(ignored)
    note_unread(sheet, listing, (left, *columns))


def _location_columns(sheet: Sheet, listing: Listing, locations: Names) -> list[int]:
    """A row may run on with more locations, under no heading or under "Room 2" and the like."""
    left, right = listing.columns
    headings, columns = listing.header.cells, [right]
    for column in sorted({c for row in listing.body for c in row.cells} - {left, right}):
        cells = [row.cells[column] for row in listing.body if column in row.cells]
        heading = headings.get(column)
        is_numbered = heading is not None and LOCATION.opens(heading) and str(heading)[-1].isdigit()
        runs_on = heading is None and column > right and any(cell in locations for cell in cells)
        if is_numbered or runs_on:
            columns.append(column)
        elif heading is not None and any(is_text(cell) and cell in locations for cell in cells):
            says_rule = ALLOWED.occurs_in(heading) or FORBIDDEN.occurs_in(heading)
            if says_rule or not LOCATION.is_all_of(headings[right]) or LOCATION.is_all_of(heading):
                cause = (
                    f"{shown(headings[right])} and {shown(heading)} both hold locations; keep one "
                    'column "location", with a row for each'
                )
                raise sheet.error(listing.header.number, column, cause)
    return columns


def _locations_in(sheet: Sheet, row: Row, column: int, locations: Names) -> list[int]:
    """A cell may list several, as in "D4, D5"."""
    value = row.cells.get(column)
    if value is None or (is_dash(value) and value not in locations):
        return []
    parts = [value]
    # "1,2" between numbered rooms is a list here, since no room is called 1.2.
    if isinstance(value, str) and value not in locations:
        parts = [part.strip() for part in re.split("[,;\n]", value) if part.strip()] or parts
    return [position(sheet, Row(row.number, {column: part}), column, locations) for part in parts]


def _from_marks(
    sheet: Sheet, frame: Frame, transposed: bool, facilities: Names, locations: Names
) -> Iterator[_Entry]:
    down, across = (locations, facilities) if transposed else (facilities, locations)
    rows, columns = _lines(sheet, frame, down, across)
    check_no_crosses(sheet, rows, columns)
    sides = distinct(sheet, [sheet.label(row, frame.column) for row in rows])
    tops = distinct(sheet, [sheet.label(frame.header, column) for column in columns])
    ys, xs = [sheet.find(s, down) for s in sides], [sheet.find(top, across) for top in tops]
    units, sites = ((xs, tops), ys) if transposed else ((ys, sides), xs)
    for facility, label in zip(*units, strict=True):
        yield _Entry(facility, None, (label.row, label.column))
    for row, y in zip(rows, ys, strict=True):
        for column, x in zip(columns, xs, strict=True):
            if column in row.cells and read_mark(sheet, row, column):
                facility, location = (x, y) if transposed else (y, x)
                yield _Entry(facility, location, (row.number, column))
    if absent := sorted(set(range(len(locations))) - set(sites)):
        sheet.note(
            f"took {some([shown(locations.all[i]) for i in absent])}, not listed, for unmarked"
        )


def _lines(sheet: Sheet, frame: Frame, down: Names, across: Names) -> tuple[list[Row], list[int]]:
    """The rows and the columns that have a known name, or marks that would otherwise be lost."""
    headings = frame.headings()
    known = [column for column, heading in headings.items() if heading in across]
    rows, strays = [], []
    for row in (row for row in frame.body if row.cells != frame.header.cells):
        name = row.cells.get(frame.column)
        is_marked = any(mark_of(row.cells.get(column)) for column in known)
        is_slip = name is not None and name not in down and down.find_slip(name) is not None
        if name in down or is_slip or (is_marked and not TOTAL.is_all_of(name)):
            rows.append(row)
        else:
            strays.append((row.number, min(row.cells)))
    columns = []
    for column in sorted({*headings, *(c for row in rows for c in row.cells if frame.holds(c))}):
        is_marked = any(mark_of(row.cells.get(column)) for row in rows)
        if column in known or (is_marked and not TOTAL.is_all_of(headings.get(column))):
            columns.append(column)
        else:
            strays.append(
                next((r.number, column) for r in (frame.header, *rows) if column in r.cells)
            )
    sheet.note_ignored(strays)
    return rows, columns
