"""Decides the tables of a problem that has no locations, but sizes: a row or a floor."""

from __future__ import annotations

from ..names import Names, key
from ..tables.attributes import columns_of, is_area, names_header
from ..tables.listings import pairs_header
from ..tables.sizes import further_floors, is_length, is_width, names_sides
from ..tables.table import Table
from ..vocabulary import FACILITY, HALL
from .decision import AS_ASKED, Decision, is_called
from .leftovers import decide_leftover
from .objectives import decide_objectives
from .site import rival


def decide_sized(tables: list[Table], decided: dict[Table, Decision]) -> bool:
    """Decides every table and returns True, if one gives the facilities their sizes."""
    if any(decision.role == "areas" for decision in decided.values()):
        return False
    # A column "side at least" may have passed for rules.
    open_tables = [t for t in tables if t not in decided or _is_guess_of_rules(decided[t])]
    asked = [table for table in decided if decided[table].role == "facilities"]
    sized = [table for table in [*asked, *open_tables] if _lists_sizes(table, tables, asked)]
    sized = (
        [t for t in sized if t in asked] or [t for t in sized if is_called(t, FACILITY)] or sized
    )
    if not sized:
        return False
    _choose(sized, Decision("facilities", "it gives their sizes, and there is no site"), decided)
    if not any(decision.role == "floor" for decision in decided.values()):
        floors = [t for t in open_tables if t not in sized and _is_floor(t)]
        _choose(floors, Decision("floor", "it gives the floor's size"), decided)
    facilities = decide_objectives(tables, Names("location", None), decided)
    for table in (table for table in tables if table not in decided):
        decided[table] = decide_leftover(table, facilities, set())
    return True


def _is_guess_of_rules(decision: Decision) -> bool:
    return decision.role == "rules" and decision.why != AS_ASKED


def _choose(found: list[Table], decision: Decision, decided: dict[Table, Decision]) -> None:
    for table in found:
        if table is not found[0]:
            decided[table] = rival(table, found[0], decision.role)
        elif table not in decided or decided[table].why != AS_ASKED:
            decided[table] = decision


def _lists_sizes(table: Table, tables: list[Table], asked: list[Table]) -> bool:
    """One that is not called the facilities must be about those of the flows."""
    rows = table.sheet.rows
    known = set().union(*(other.keys for other in tables if other is not table))
    listing = None if pairs_header(rows) else names_header(rows, FACILITY, known)
    if listing is None or not any(columns_of(listing, t) for t in (is_area, is_length, is_width)):
        return False
    names = [key(row.cells.get(listing.columns[0])) for row in listing.body]
    is_named = table in asked or is_called(table, FACILITY)
    return is_named or 2 * sum(name in known for name in names) > len(names)


def is_plainly_floor(table: Table) -> bool:
    """Whether it is called the floor, and has a width and a height."""
    return is_called(table, HALL) and names_sides(table.sheet.rows)


def _is_floor(table: Table) -> bool:
    """One that is called so is taken even if it is faulty, so that its fault is named."""
    rows = table.sheet.rows
    if is_called(table, HALL):
        return names_sides(rows) or not table.keys
    return names_sides(rows) and not further_floors(rows)
