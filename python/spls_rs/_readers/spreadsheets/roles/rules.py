"""Finds the tables of rules: allowed locations, bounds on distances, and areas."""

from __future__ import annotations

from ..names import key, shown
from ..numerals import is_number
from ..sheet import HEADER_ROWS
from ..tables.attributes import (
    bounds_header,
    columns_of,
    is_area,
    is_least,
    is_most,
    is_moving_cost,
    names_header,
)
from ..tables.listings import Listing, pairs_header, partners_header, placements_header
from ..tables.marks import mark_of
from ..tables.table import Table
from ..vocabulary import (
    ALLOWED,
    BOUND,
    DISTANCES,
    FACILITY,
    FORBIDDEN,
    LAYOUT,
    LOCATION,
    NEGATION,
    NEVER,
    PINS,
    RULES,
    SITE,
    Words,
    words,
)
from .decision import Decision, Role, doubt, hint, is_called, own_name, tags_of


def decide_by_header(table: Table) -> Decision | None:
    """For lists that their header gives away. With numbers for names, they could pass for flows."""
    rows = table.sheet.rows
    if tags_of(table) or table.shape in ("coordinates", "closeness"):
        return None
    if listing := bounds_header(rows):
        if hint(table, RULES) or (table.shape != "chart" and _plainly_bounds(table, listing)):
            return Decision("rules", "it bounds the distances between facilities")
    elif is_called(table, RULES) and table.content is None and _heads_bounds(table):
        return Decision("rules", "it is called so")
    if is_called(table, SITE) and lists_areas(table):
        return Decision("areas", "it gives the locations' areas")
    return None


def _plainly_bounds(table: Table, listing: Listing) -> bool:
    """Under "from" and "to", "minimum" may well be flows, and "minimum distance" the distances."""
    rows, headings = table.sheet.rows, listing.header.cells.values()
    if pairs_header(rows):
        return any(BOUND.is_all_of(heading) and len(words(heading)) > 1 for heading in headings)
    of_distance = (heading for heading in headings if DISTANCES.occurs_in(heading))
    return any(map(BOUND.occurs_in, headings)) or (
        partners_header(rows) is not None and any(is_least(h) or is_most(h) for h in of_distance)
    )


def _heads_bounds(table: Table) -> bool:
    """Whether it has "at least" or "at most" as a heading, even in a header that is faulty."""
    cells = (cell for row in table.sheet.rows[:HEADER_ROWS] for cell in row.cells.values())
    return any(map(BOUND.is_all_of, cells))


def lists_areas(table: Table) -> bool:
    """Whether it has a column of areas beside one of names."""
    listing = names_header(table.sheet.rows, LOCATION)
    return table.shape != "chart" and listing is not None and bool(columns_of(listing, is_area))


def is_inventory(table: Table) -> bool:
    """Whether it is called the facilities, and lists them with an area or a moving cost."""
    listing = names_header(table.sheet.rows, FACILITY) if is_called(table, FACILITY) else None
    if listing is None or table.shape == "chart" or pairs_header(table.sheet.rows):
        return False
    return bool(columns_of(listing, is_area) or columns_of(listing, is_moving_cost))


def decide_attributes(table: Table, facilities: set[str], sites: set[str]) -> Decision | None:
    """For a list of facilities or of locations. The sets are the keys of the known names."""
    rows = table.sheet.rows
    if is_called(table, FACILITY) and names_header(rows, FACILITY, facilities):
        return Decision("facilities", "it is called so")

    def lists(kind: Words, known: set[str]) -> bool:
        listing = names_header(rows, kind, known)
        if not (listing and (columns_of(listing, is_area) or columns_of(listing, is_moving_cost))):
            return False
        names = [key(row.cells.get(listing.columns[0])) for row in listing.body]
        return 2 * sum(name in known for name in names) > len(names)

    of_facilities, of_sites = lists(FACILITY, facilities), lists(LOCATION, sites)
    if of_facilities and of_sites:
        return doubt(table, "its names could be facilities or locations", "facilities", "areas")
    if of_facilities:
        return Decision("facilities", "it gives facilities an area or a moving cost")
    if of_sites and lists_areas(table):
        return Decision("areas", "it gives the locations' areas")
    return None


def speaks_of_permission(table: Table) -> str | None:
    """Its name, or else its title or its sheet's name, if that says "allowed" or "forbidden"."""
    texts = (own_name(table), table.title, table.source.name)
    found = (text for text in texts if ALLOWED.occurs_in(text) or FORBIDDEN.occurs_in(text))
    return None if tags_of(table) else next(found, None)


def decide_permission(table: Table, known: set[str]) -> Decision | None:
    """For a table that says "allowed" or "forbidden", and has some of the ``known`` keys."""
    said = speaks_of_permission(table)
    if said is None or is_called(table, PINS) or is_called(table, LAYOUT):
        return None
    rows = [row for row in table.sheet.rows if len(row.cells) > 1]
    cells = {value for row in rows for value in row.cells.values()}
    if not placements_header(rows) and known.isdisjoint(map(key, cells)):
        return None
    is_plain = ALLOWED.is_all_of(said) or FORBIDDEN.is_all_of(said)
    # "Allowed load" holds amounts, and is no rule.
    has_amounts = any(is_number(v) and mark_of(v) is None and key(v) not in known for v in cells)
    if not is_plain and (has_amounts or table.content is not None):
        return None
    is_negated = NEGATION.occurs_in(said) or NEVER.occurs_in(said)
    if is_negated or (ALLOWED.occurs_in(said) and FORBIDDEN.occurs_in(said)):
        why = f"{shown(said)} could list the allowed locations or the forbidden ones"
        return doubt(table, why, "forbidden", "allowed", "ignore")
    role: Role = "allowed" if ALLOWED.occurs_in(said) else "forbidden"
    return Decision(role, "it is called so" if is_plain else f"it says {shown(said)}")
