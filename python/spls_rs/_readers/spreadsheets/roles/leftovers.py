"""Judges what is neither site nor objective: pins, a layout, something else, or unclear."""

from __future__ import annotations

import itertools

from ..names import key, one_edit_apart, shown
from ..numerals import is_number
from ..tables.listings import placements_header
from ..tables.table import Table
from ..vocabulary import AMOUNTS, FACILITY, LAYOUT, LOCATION, NEGATION, PINS, SITE
from .decision import Decision, Role, doubt, hint, is_called, own_name, rules_doubt
from .rules import decide_attributes, decide_permission, is_inventory

_NOTHING_TO_READ = Decision("ignore", "no matrix or list")


def decide_leftover(table: Table, facilities: set[str], sites: set[str]) -> Decision:
    """``facilities`` and ``sites`` are the keys of the known names."""
    if is_called(table, LAYOUT) and "layout" in key(own_name(table)):
        return Decision("layout", "it is called so")
    if table.fault and table.shape in ("chart", "list") and not is_inventory(table):
        return doubt(table, table.fault, "ignore")
    if is_called(table, PINS):
        return Decision("pins", "it is called so")
    if _lists_placements(table, facilities, sites):
        return rules_doubt(table, "allowed", "forbidden") or _pins_or_layout(table)
    if _speaks_of_pins(table):
        why = "it sounds like pins, but no row has a known facility and a known location"
        return doubt(table, why, "pins", "ignore")
    if decision := decide_attributes(table, facilities, sites) or decide_permission(
        table, facilities
    ):
        return decision
    if is_called(table, FACILITY) or is_called(table, SITE):
        return _NOTHING_TO_READ
    if not _may_be_data(table, facilities):
        return _NOTHING_TO_READ
    if rules := rules_doubt(table, "rules"):
        return rules
    if table.fault:
        return doubt(table, table.fault, "ignore")
    why = (
        "found no matrix with the same names on its rows and columns, no matrix of facilities by "
        'locations, and no "from, to, amount" list'
    )
    return doubt(table, why, "ignore", "flows")


def _lists_placements(table: Table, facilities: set[str], sites: set[str]) -> bool:
    rows = [row for row in table.sheet.rows if len(row.cells) > 1]
    if listing := placements_header(rows):
        named = {key(row.cells.get(listing.columns[0])) for row in listing.body}
        if named & facilities or (named and not facilities):
            return True
        # Pins stay pins when their only name is misspelt.
        if any(one_edit_apart(a, b) for a in sorted(named)[:20] for b in facilities if len(b) > 2):
            return True
    placed = []
    for row in rows:
        pairs = itertools.permutations([*row.cells.values()][:12], 2)
        placed += [[b for a, b in pairs if key(a) in facilities and key(b) in sites]]
    if not all(is_number(location) for locations in placed for location in locations):
        return True
    # Any small number is the name of a numbered room, so every row must have one.
    return any(placed) and all(placed[1:]) and not is_called(table, FACILITY)


def _speaks_of_pins(table: Table) -> bool:
    """Whether it is "Fixed departments" or the like, as opposed to "Fixed costs", and not empty."""
    said = hint(table, PINS)
    of_places = FACILITY.occurs_in(said) or LOCATION.occurs_in(said)
    listing = placements_header(table.sheet.rows)
    return of_places and bool(table.sheet.rows if listing is None else listing.body)


def _lists_costs(table: Table) -> bool:
    """Whether a list of facilities and locations has amounts, as "Fixed costs" would."""
    listing = placements_header(table.sheet.rows)
    return listing is not None and any(map(AMOUNTS.occurs_in, listing.header.cells.values()))


def _pins_or_layout(table: Table) -> Decision:
    if _lists_costs(table):
        why = "these could be linear costs, which need a matrix of facilities by locations"
        return doubt(table, why, "pins", "layout", "ignore")
    pinned, current = hint(table, PINS), hint(table, LAYOUT)
    if bool(pinned) == bool(current) or hint(table, NEGATION):
        why = "it gives facilities their locations, which could be pins or the layout in use"
        others: list[Role] = (
            ["facilities"] if is_called(table, FACILITY) else ["allowed", "forbidden"]
        )
        return doubt(table, why, "pins", "layout", *others, "ignore")
    why = f"it gives facilities their locations, and says {shown(pinned or current)}"
    return Decision("pins" if pinned else "layout", why)


def _may_be_data(table: Table, facilities: set[str]) -> bool:
    if table.source.chosen and table.alone:
        return True
    rows = ({key(v) for v in row.cells.values() if not is_number(v)} for row in table.sheet.rows)
    return table.has_figures() or any(len(names & facilities) > 1 for names in rows)
