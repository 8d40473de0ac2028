"""Reads today's layout, and what it costs to depart from it."""

from __future__ import annotations

from ...._common.arguments import Indices
from ...._common.errors import ArgumentError
from ...._problems.terms import Relocation
from ...options import MOVES, Options
from ..names import Names, shown
from ..numerals import Number, has_figure
from ..roles import AS_ASKED, Survey
from ..tables.attributes import columns_of, is_moving_cost
from ..tables.listings import placements_header
from .inventory import Inventory
from .layouts import layout_in, layout_tables
from .limits import place


def read_current(
    survey: Survey, facilities: Names, locations: Names, options: Options
) -> Indices | None:
    """Today's layout. A fault in it is only a warning, unless the options need it."""
    tables = layout_tables(survey)
    if not tables:
        if options.relocation:
            reason = (
                f"needs today's layout, and {survey.where} has none; add a sheet or file called "
                '"Current layout", with the columns "facility" and "location"'
            )
            raise ArgumentError("relocation", reason)
        return None
    try:
        layout = layout_in(tables, facilities, locations)
    except ValueError as error:
        if options.relocation or options.needs_layout:
            raise
        for table in tables:
            table.start_afresh()
        tables[0].sheet.warnings.append(f"{error}. Today's layout is left out.")
        return None
    tables[0].sheet.note("read as today's layout")
    for table in (table for table in survey.with_role("layout") if table not in tables):
        table.start_afresh().note(f"left out, since today's layout is {shown(tables[0].handle)}")
    return layout


def relocation_of(inventories: list[Inventory], facilities: Names, staying: set[int]) -> Relocation:
    """The moving costs if there are any, and else the count. Those ``staying`` need no cost."""
    costs: dict[int, Number] = {}
    priced = [
        (each, heading)
        for each in inventories
        if (heading := each.heading(is_moving_cost, "moving cost"))
    ]
    if not priced:
        return Relocation()
    for each, heading in priced:
        for facility, cost in each.numbers(heading).items():
            if costs.setdefault(facility, cost) != cost:
                first = place(priced[0][0].table, (priced[0][1].row, priced[0][1].column))
                cause = f"{shown(facilities.all[facility])} has another moving cost under {first}"
                raise each.table.sheet.error(each.rows[facility].number, heading.column, cause)
        each.table.sheet.note(f"{shown(MOVES)} adds up the moving costs of those that move")
    each, heading = priced[0]
    for facility in sorted(set(range(len(facilities))) - set(costs) - staying):
        row = each.rows[facility].number if facility in each.rows else heading.row
        cause = (
            f"{shown(facilities.all[facility])} has no moving cost; write 0 if it moves for free"
        )
        raise each.table.sheet.error(row, heading.column, cause)
    return Relocation([costs.get(facility, 0) for facility in range(len(facilities))])


def check_no_other_costs(survey: Survey, inventories: list[Inventory]) -> None:
    """Refuses to count moves while their costs stand where they are not read."""
    if any(columns_of(each.listing, is_moving_cost) for each in inventories):
        return
    cause = 'moving costs are read only from a sheet called Facilities, under "moving cost"'
    for table in survey.with_role("layout", "pins", "facilities", "ignore"):
        rows = table.sheet.rows
        if table.source.hidden or not any(map(has_figure, rows)):
            continue
        if survey.decisions[table][:2] == ("ignore", AS_ASKED):
            continue
        if is_moving_cost(table.source.name) or is_moving_cost(table.title):
            raise table.error(cause)
        listing = placements_header(rows)
        if listing and (columns := columns_of(listing, is_moving_cost)):
            raise table.sheet.error(listing.header.number, columns[0], cause)


def note_unused_costs(inventories: list[Inventory]) -> None:
    """Says how to bring moving costs into play."""
    for each in inventories:
        if columns := columns_of(each.listing, is_moving_cost):
            each.table.sheet.note("moving costs count only with --relocation")
            each.used.update(columns)
