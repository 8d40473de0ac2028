"""Reads a floor's size, and the limits on the shapes that stand on it."""

from __future__ import annotations

from typing import Any

from ...._common.display import number
from ..names import shown
from ..numerals import Number, read_numbers
from ..sheet import Label, Sheet
from ..tables.attributes import only_column
from ..tables.sizes import (
    Test,
    floor_cells,
    further_floors,
    is_aspect,
    is_height,
    is_min_side,
    is_width,
)
from ..tables.table import Table
from ..vocabulary import LENGTH_UNITS, unit_of, words
from .inventory import Inventory

# Each limit's argument, its heading, the test for that, and its least value.
_LIMITS = (("max_aspect", "max aspect", is_aspect, 1), ("min_side", "min side", is_min_side, 0))


def read_floor(table: Table, inventory: Inventory, areas: Label) -> dict[str, Any]:
    """The arguments of a `BlockLayout` besides its areas and objectives.

    A limit in the floor's table holds for each facility that has none of its own.
    """
    sheet, arguments = table.start_afresh(), dict[str, Any]()
    measured, read = [(inventory.table.sheet, areas)], set[tuple[int, int]]()

    def value(test: Test, meaning: str, least: float) -> Number | None:
        cells = floor_cells(sheet, test)
        for heading, _, _ in cells[1:2]:
            both = f"{shown(cells[0][0].name)} and {shown(heading.name)}"
            cause = f'{both} could both be the floor\'s "{meaning}"; keep one'
            raise sheet.error(heading.row, heading.column, cause)
        for heading, row, column in cells:
            found: Number = read_numbers(sheet, [row], [column])[0].item()
            _check_least(sheet, (row.number, column), heading, found, least)
            unit = Label(f"{heading.name} ({row.cells.get(column + 1)})", row.number, column + 1)
            measured.append(
                (sheet, unit if str(row.cells.get(column + 1)) in LENGTH_UNITS else heading)
            )
            _note_heading(sheet, heading, meaning)
            read.update([(heading.row, heading.column), (row.number, column)])
            return found
        return None

    for row in further_floors(sheet.rows):
        raise sheet.error(row.number, min(row.cells), "a block layout has one floor; keep one row")
    for name, test in (("width", is_width), ("height", is_height)):
        if not (side := value(test, name, 0)):
            raise table.error(f'the floor needs a "{name}" above 0, beside or under that word')
        arguments[name] = side
    for name, meaning, test, least in _LIMITS:
        default, own = value(test, meaning, least), {}
        headed = [c for c, heading in inventory.listing.header.cells.items() if test(heading)]
        if headed:
            theirs, listing = inventory.table.sheet, inventory.listing
            heading = theirs.label(listing.header, only_column(theirs, listing, headed, meaning))
            measured.append((theirs, heading))
            own = inventory.numbers(heading)
            _note_heading(theirs, heading, meaning)
            for facility, limit in own.items():
                cell = inventory.rows[facility].number, heading.column
                _check_least(theirs, cell, heading, limit, least)
        arguments[name] = [own.get(facility, default) for facility in range(len(inventory.rows))]
    _check_one_unit(measured)
    rows = [row for row in sheet.rows if len(row.cells) > 1]
    sheet.note_ignored([(r.number, c) for r in rows for c in r.cells if (r.number, c) not in read])
    return arguments


def _note_heading(sheet: Sheet, heading: Label, meaning: str) -> None:
    if words(heading.name) != words(meaning):
        sheet.note(f"took {shown(heading.name)} for the {meaning}")


def _check_least(
    sheet: Sheet, cell: tuple[int, int], heading: Label, value: Number, least: float
) -> None:
    if value < least:
        cause = f"{shown(heading.name)} must be at least {least}, not {number(value)}"
        raise sheet.error(*cell, cause)


def _check_one_unit(measured: list[tuple[Sheet, Label]]) -> None:
    with_units = [(sheet, heading) for sheet, heading in measured if unit_of(heading.name)]
    for sheet, heading in with_units[1:]:
        if unit_of(heading.name) != unit_of(first := with_units[0][1].name):
            cause = f"{shown(heading.name)} and {shown(first)} must be in one unit"
            raise sheet.error(heading.row, heading.column, cause)
