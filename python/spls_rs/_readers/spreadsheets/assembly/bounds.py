"""Reads how near, or how far apart, pairs of facilities must be."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...._common.display import number
from ...._problems.rules import Apart, Near, Rule
from ..names import Names, shown
from ..numerals import Number, is_quantity, read_numbers
from ..sheet import Sheet
from ..tables.attributes import bounds_header, is_least, is_most, note_unread, only_column
from ..tables.charts import Cell
from ..tables.listings import Listing
from ..tables.marks import check_no_marks
from ..tables.table import Table
from ..vocabulary import CODE, NOT_AMOUNTS, REASON
from .limits import place
from .placements import position
from .site import Site


class _Bound(NamedTuple):
    pair: tuple[int, int]
    distance: Number
    is_most: bool
    table: Table
    cell: Cell


def read_bounds(tables: list[Table], facilities: Names, site: Site) -> list[Rule]:
    """A rule for each bound, in the order of the rows."""
    bounds = [bound for table in tables if table.corners for bound in _bounds(table, facilities)]
    _check_consistent(bounds, facilities)
    # A distance that meets a bound on paper may have been rounded to just past it.
    stored = site.distances if isinstance(site.distances, np.ndarray) else None
    measured = np.unique(stored) if stored is not None and site.rounding and bounds else np.empty(0)
    rules: list[Rule] = []
    for pair, distance, is_upper, _, _ in bounds:
        low, high = np.searchsorted(measured, [distance - site.rounding, distance + site.rounding])
        alike = [distance, *measured[low:high].tolist()]
        if stored is None and site.rounding:
            alike = [distance - site.rounding, distance + site.rounding]
        a, b = map(facilities.argument, pair)
        rules.append(Near(a, b, max(alike)) if is_upper else Apart(a, b, min(alike)))
    return rules


def _bounds(table: Table, facilities: Names) -> Iterator[_Bound]:
    sheet = table.start_afresh()
    listing = bounds_header(sheet.rows)
    if listing is None:
        raise table.error('expected the header "facility, other, at least, at most"')
    header = listing.header
    columns = {
        only_column(sheet, listing, found, meaning): is_upper
        for test, meaning, is_upper in ((is_least, "at least", False), (is_most, "at most", True))
        if (found := [c for c, heading in header.cells.items() if test(heading)])
    }
    read = {*listing.columns, *columns}
    _check_no_other_bounds(sheet, listing, read)
    body = [row for row in listing.body if row.cells != header.cells]
    rows = [row for row in body if len(row.cells) > 1]
    sheet.note_ignored([(row.number, min(row.cells)) for row in body if len(row.cells) == 1])
    values, given = read_numbers(sheet, rows, list(columns))
    for row, distances, filled in zip(rows, values.tolist(), given, strict=True):
        a, b = (position(sheet, row, column, facilities) for column in listing.columns)
        if a == b:
            cause = f"{shown(facilities.all[a])} is paired with itself"
            raise sheet.error(row.number, listing.columns[1], cause)
        if not filled.any():
            sheet.note(f"row {row.number} has no bound, and so is no rule")
        for column, distance, is_given in zip(columns, distances, filled, strict=True):
            if distance < 0:
                cause = f"a distance cannot be {number(distance)}; leave it blank for no bound"
                raise sheet.error(row.number, column, cause)
            if is_given:
                yield _Bound((a, b), distance, columns[column], table, (row.number, column))
    note_unread(sheet, listing, read)


def _check_no_other_bounds(sheet: Sheet, listing: Listing, read: set[int]) -> None:
    """Numbers under any other heading may be bounds too, which must not be lost."""
    headings = listing.header.cells
    others = sorted({column for row in listing.body for column in row.cells} - read)
    check_no_marks(sheet, listing, others)
    for column in (column for column in others if column > listing.columns[0]):
        # "Rule no" is a code, but "No more than" is not.
        heading = headings.get(column, "")
        if CODE.closes(heading) or NOT_AMOUNTS.closes(heading) or REASON.occurs_in(heading):
            continue
        for row in (row for row in listing.body if is_quantity(row.cells.get(column))):
            cause = 'this could be a bound; head its column "at least" or "at most", or else "note"'
            raise sheet.error(row.number, column, cause)


def _check_consistent(bounds: list[_Bound], facilities: Names) -> None:
    by_pair: dict[frozenset[int], list[_Bound]] = {}
    for bound in bounds:
        earlier = by_pair.setdefault(frozenset(bound.pair), [])
        for other in (other for other in earlier if other.is_most != bound.is_most):
            least, most = (other, bound) if bound.is_most else (bound, other)
            if least.distance > most.distance:
                who = " and ".join(shown(facilities.all[f]) for f in bound.pair)
                cause = (
                    f"{who} cannot be at least {number(least.distance)} and at most "
                    f"{number(most.distance)} apart"
                )
                if (other.table, other.cell[0]) != (bound.table, bound.cell[0]):
                    cause += f" (see {place(other.table, other.cell)})"
                raise bound.table.sheet.error(*bound.cell, cause)
        earlier.append(bound)
