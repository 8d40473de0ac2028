"""Keeps facilities out of locations that are too small."""

from __future__ import annotations

import numpy as np

from ...._common.display import number
from ..names import Names, shown
from ..numerals import Number
from ..roles import Survey
from ..sheet import Label, Row
from ..tables.attributes import columns_of, is_area, names_header
from ..tables.listings import Listing
from ..tables.points import Points
from ..tables.table import Table
from ..vocabulary import FEET, LOCATION, METRES
from .inventory import Inventory, listed_names
from .limits import Limit, place


def _listing(points: Points) -> Listing:
    headings = {heading.column: heading.name for heading in points.others}
    header = Row(next((heading.row for heading in points.others), 0), dict(headings))
    return Listing(header, (points.names[0].column,), points.rows)


def tables_of_areas(survey: Survey) -> list[Table]:
    """Those that give the locations' areas."""
    return survey.with_role("areas") + [
        table
        for table in survey.with_role("locations")
        if isinstance(table.content, Points) and columns_of(_listing(table.content), is_area)
    ]


def area_limits(tables: list[Table], inventories: list[Inventory], locations: Names) -> list[Limit]:
    """The locations that are large enough for each facility that has an area.

    Areas on one side only may be there for the record, so they get a warning and no error.
    """
    sized = [each for each in inventories if columns_of(each.listing, is_area)]
    if not (sized and tables):
        for each in sized:
            each.used.update(_warn(each.table, each.listing, "Locations"))
        for table in tables:
            if isinstance(points := table.content, Points):
                points.used.update(_warn(table, _listing(points), "Facilities"))
            elif listing := names_header(table.start_afresh().rows, LOCATION):
                _warn(table, listing, "Facilities")
        return []
    if len(tables) > 1:
        raise ValueError(f"{tables[0].where} and {tables[1].where} both give the areas; keep one")
    heading, areas = _of_locations(tables[0], locations)
    return [limit for each in sized for limit in _limits(each, heading, areas, locations)]


def _warn(table: Table, listing: Listing, other: str) -> list[int]:
    """Returns the columns of areas."""
    columns = columns_of(listing, is_area)
    cause = f'these areas limit nothing, since no sheet {other} has numbers under "area"'
    table.sheet.warn(listing.header.number, (columns or listing.columns)[0], cause)
    return columns


def _of_locations(table: Table, locations: Names) -> tuple[Label, list[Number]]:
    if isinstance(points := table.content, Points):
        listing, rows = _listing(points), dict(zip(points.names, points.rows, strict=True))
    else:
        listing, rows = listed_names(table, LOCATION, locations)
    sheet = table.sheet
    rooms = Inventory(table, listing, {sheet.find(n, locations): row for n, row in rows.items()})
    heading = rooms.heading(is_area, "area")
    if heading is None:
        raise sheet.error(listing.header.number, listing.columns[0], 'found no column "area"')
    areas = rooms.numbers(heading)
    for i, name in enumerate(locations.all):
        if i not in areas:
            row = rooms.rows[i].number if i in rooms.rows else heading.row
            cause = f"the location {shown(name)} has no area, so no one can tell what fits there"
            raise sheet.error(row, heading.column, cause)
    if isinstance(points, Points):
        points.used.add(heading.column)
    else:
        rooms.note_unread()
    return heading, [areas[i] for i in range(len(locations))]


def _limits(units: Inventory, theirs: Label, areas: list[Number], locations: Names) -> list[Limit]:
    table, heading = units.table, units.heading(is_area, "area")
    assert heading is not None
    for one, other in ((heading, theirs), (theirs, heading)):
        if FEET.occurs_in(one.name) and METRES.occurs_in(other.name):
            both = f"{shown(heading.name)} and the locations' {shown(theirs.name)}"
            raise table.sheet.error(heading.row, heading.column, f"{both} must be in one unit")
    sizes, most = np.array(areas), max(areas)
    largest = shown(locations.all[areas.index(most)])

    def limit(facility: int, need: Number) -> Limit:
        cell = units.rows[facility].number, heading.column
        needs = f"it needs an area of {number(need)}"

        def why_not(at: int) -> str:
            return f"{needs} ({place(table, cell)}), and that has {number(areas[at])}"

        none = f"{needs}, and the largest, {largest}, has {number(most)}"
        return Limit(facility, lambda: sizes >= need, table, cell, why_not, none)

    table.sheet.note("kept each facility that has an area out of smaller locations")
    return [limit(facility, need) for facility, need in units.numbers(heading).items()]
