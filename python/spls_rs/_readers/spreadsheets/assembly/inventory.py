"""Reads the list of facilities, which may name some that have no flows."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from ...._engine import MAX_SPARSE_LOCATIONS
from ...options import Options
from ..names import Names, key, shown, some
from ..numerals import Number, has_figure, read_numbers
from ..roles import AS_ASKED, Survey
from ..sheet import Label, Row, Sheet, SheetError, Value
from ..tables.attributes import (
    columns_of,
    is_area,
    is_moving_cost,
    names_header,
    note_unread,
    only_column,
)
from ..tables.charts import distinct
from ..tables.listings import REMARK, Listing
from ..tables.table import Table
from ..vocabulary import FACILITY, TOTAL, Words


@dataclass
class Inventory:
    """A list with a row for each of some facilities, or of some locations."""

    table: Table
    listing: Listing
    rows: dict[int, Row]
    """By the index of their name."""
    used: set[int] = field(default_factory=set)
    """The columns that have been read, or spoken of."""

    def heading(self, test: Callable[[Value], bool], meaning: str) -> Label | None:
        """That of the column of numbers that passes the test, if there is one."""
        sheet, found = self.table.sheet, columns_of(self.listing, test)
        if not found:
            return None
        return sheet.label(self.listing.header, only_column(sheet, self.listing, found, meaning))

    def numbers(self, heading: Label) -> dict[int, Number]:
        """Those that are given under a heading, by the index of their name. None is negative."""
        sheet, rows = self.table.sheet, list(self.rows.values())
        values, given = read_numbers(sheet, rows, [heading.column])
        for row in (row for row, value in zip(rows, values[:, 0], strict=True) if value < 0):
            raise sheet.error(
                row.number, heading.column, f"{shown(heading.name)} cannot be negative"
            )
        self.used.add(heading.column)
        found = zip(self.rows, values[:, 0].tolist(), given[:, 0], strict=True)
        return {index: value for index, value, is_given in found if is_given}

    def note_unread(self) -> None:
        """Names the other columns."""
        records = Listing(self.listing.header, (), list(self.rows.values()))
        note_unread(self.table.sheet, records, {*self.listing.columns, *self.used})


def listed_names(table: Table, kind: Words, known: Names) -> tuple[Listing, dict[Label, Row]]:
    """The list, and the row of each name. Totals and remarks are left out."""
    sheet = table.start_afresh()
    listing = names_header(sheet.rows, kind, set(map(key, known.all)))
    if listing is None:
        raise table.error('expected a header with a column "name"')
    (side,) = listing.columns
    rows, ignored = [], []
    for row in (row for row in listing.body if row.cells != listing.header.cells):
        name = row.cells.get(side)
        is_remark = not has_figure(row) and (name is None or REMARK.search(str(name)))
        if name not in known and (is_remark or TOTAL.opens(name)):
            ignored.append((row.number, min(row.cells)))
        else:
            rows.append(row)
    sheet.note_ignored(ignored)
    labels = distinct(sheet, [sheet.label(row, side) for row in rows], MAX_SPARSE_LOCATIONS)
    return listing, dict(zip(labels, rows, strict=True))


def read_inventory(
    survey: Survey, facilities: Names, locations: int, has_areas: bool, options: Options
) -> tuple[Names, list[Inventory]]:
    """All the facilities, and the lists that say more about them.

    ``has_areas`` is whether the locations have. A list from which no rule or cost follows may be
    just someone's records, so a fault in it only gets a warning, and it adds only the facilities
    that another table names.
    """
    inventories = []
    for table in survey.with_role("facilities"):
        header = names_header(table.sheet.rows, FACILITY, set(map(key, facilities.all)))
        counts = header is not None and (
            (has_areas and columns_of(header, is_area))
            or (options.relocation and columns_of(header, is_moving_cost))
        )
        is_binding = bool(counts) or survey.decisions[table].why == AS_ASKED
        try:
            listing, rows = listed_names(table, FACILITY, facilities)
            listed = with_listed(table.sheet, list(rows), facilities, locations)
        except SheetError as error:
            if is_binding:
                raise
            table.start_afresh().warnings.append(f"{error}. The table is left out.")
            continue
        if further := listed.all[len(facilities) :]:
            idle = {} if is_binding else dict.fromkeys(_named_nowhere(survey, further))
            _note_further(table, [name for name in further if name not in idle], list(idle))
            rows = {label: row for label, row in rows.items() if label.name not in idle}
            kept = [name for name in listed.all if name not in idle]
            listed = facilities if len(idle) == len(further) else Names("facility", kept)
        facilities = listed
        found = {table.sheet.find(label, facilities): row for label, row in rows.items()}
        inventories.append(Inventory(table, listing, found))
    return facilities, inventories


def _named_nowhere(survey: Survey, names: Sequence[str]) -> list[str]:
    tables = survey.with_role("pins", "layout", "allowed", "forbidden", "rules", "linear")
    cells = {value for table in tables for row in table.sheet.rows for value in row.cells.values()}
    named = set(map(key, cells))
    return [name for name in names if key(name) not in named]


def _note_further(table: Table, added: list[str], idle: list[str]) -> None:
    if added:
        table.sheet.note(f"added {some([*map(shown, added)], 20)} to the facilities of the flows")
    if idle:
        table.sheet.warnings.append(
            f"{table.where}: left out {some([*map(shown, idle)], 20)}, with no flows and no rules; "
            f'to place all that it lists, give --sheet "{table.handle}=facilities".'
        )


def with_listed(sheet: Sheet, labels: list[Label], facilities: Names, locations: int) -> Names:
    """The facilities of the flows, and after them those that only the list has."""
    new = [label for label in labels if label.name not in facilities]
    if not new:
        return facilities
    if facilities.given is None and len(new) == len(labels) == len(facilities):
        sheet.note("named the rows of the flows in this order")
        return Names("facility", [label.name for label in labels])
    listed = {facilities.find(label.name) for label in labels}
    unlisted = Names("facility", [n for f, n in enumerate(facilities.all) if f not in listed])
    for name, row, column in new:
        # Taken for a further facility, a misspelling would rob the real one of its area.
        if (meant := unlisted.find_slip(name)) is not None:
            cause = (
                f"{shown(name)} is not in the flows; did you mean {shown(meant)}? If not, list both"
            )
            raise sheet.error(row, column, cause)
    name, row, column = new[0]
    if len(new) == len(labels) > 1 and len(labels) >= len(facilities):
        cause = f"neither {shown(name)} nor any other name here is in the flows"
        raise sheet.error(row, column, f"{cause}; use the same names in both")
    names = [shown(label.name) for label in new]
    if len(facilities) <= locations < len(facilities) + len(new):
        cause = f"with {some(names)}, {len(facilities) + len(new)} facilities"
        raise sheet.error(row, column, f"{cause} do not fit on {locations} locations")
    return Names("facility", [*facilities.all, *(label.name for label in new)])
