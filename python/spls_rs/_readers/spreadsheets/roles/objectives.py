"""Finds the objectives among the tables that are not the site: flows, and linear costs."""

from __future__ import annotations

from ..names import Names, key
from ..numerals import has_figure, is_figure, is_number
from ..tables.charts import Chart
from ..tables.closeness import letter_of
from ..tables.frames import location_frame
from ..tables.marks import mark_of
from ..tables.pairs import Pairs
from ..tables.table import Table
from ..vocabulary import DISTANCES, LAYOUT, PINS, RATING, SITE, words
from .decision import Decision, doubt, hint, is_called, own_name, rules_doubt, tags_of
from .rules import is_inventory


def decide_objectives(
    tables: list[Table], locations: Names, decided: dict[Table, Decision]
) -> set[str]:
    """Decides the tables that are, or may be, objectives. Returns the facilities' keys."""
    sites = set(map(key, locations.given or ()))
    for table in tables:
        if table not in decided and "lin" in tags_of(table):
            decided[table] = Decision("linear", "its name says (linear)")
        elif table not in decided and table.shape == "closeness":
            decided[table] = Decision("closeness", "it rates pairs with A, E, I, O, U and X")
    _decide_ratings(tables, decided)
    between = [t for t in tables if t not in decided and _is_between_names(t)]
    # Names that are no locations are surely facilities.
    surely = set().union(*(table.keys for table in between if not table.keys <= sites))
    for table in between:
        decided[table] = _flows(table, locations, sites, surely)
        if len(between) > 1 and decided[table].role == "flows" and _is_by_period(table):
            why = "its numbered lines could be facilities, or something else such as shifts"
            decided[table] = doubt(table, why, "flows", "ignore")
    flows = [
        table for table, decision in decided.items() if decision.role in ("flows", "closeness")
    ]
    facilities = set().union(*(table.keys for table in flows))
    for table in tables:
        if table not in decided and (decision := _linear(table, locations, facilities)):
            decided[table] = decision
    if flows:
        return facilities
    linear = (table for table, decision in decided.items() if decision.role == "linear")
    cells = (value for table in linear for row in table.sheet.rows for value in row.cells.values())
    return {key(value) for value in cells if not is_figure(value)} - sites


def _decide_ratings(tables: list[Table], decided: dict[Table, Decision]) -> None:
    """Without a closeness chart, a sheet called Ratings is about something else."""
    if not any(decision.role == "closeness" for decision in decided.values()):
        return
    for table in (table for table in tables if table not in decided):
        rows = [row for row in table.sheet.rows if len(row.cells) > 1 and has_figure(row)]
        lettered = [row for row in rows if sum(bool(letter_of(v)) for v in row.cells.values()) == 1]
        is_list = lettered and (hint(table, RATING) or len(lettered) == len(rows) > 2)
        if table.content is None and (is_list or _is_meant_as_ratings(table)):
            decided[table] = Decision("ratings", "it gives the closeness letters their numbers")


def _is_meant_as_ratings(table: Table) -> bool:
    """A sheet of that name with letters and numbers in another form, which must not be skipped."""
    if not (table.alone and is_called(table, RATING)):
        return False
    cells = {value for row in table.sheet.rows for value in row.cells.values()}
    letters = {letter_of(word) for cell in cells for word in words(cell)[:1]} - {None}
    return len(letters) > 1 and any(word.isdecimal() for cell in cells for word in words(cell))


def _is_between_names(table: Table) -> bool:
    """Whether it is a square chart or a list of pairs, and its name does not explain that away."""
    if is_called(table, LAYOUT) and "layout" in key(own_name(table)):
        return False
    if isinstance(table.content, Pairs):
        # Where facilities and locations are both numbers, pins and areas look like pairs.
        return not (table.content.guessed and (is_called(table, PINS) or is_inventory(table)))
    return isinstance(table.content, Chart)


def _is_by_period(table: Table) -> bool:
    """Flows leave the diagonal empty. Figures by shift or by week, headed 1, 2, 3, fill it."""
    chart = table.content
    if not (isinstance(chart, Chart) and chart.frame and chart.frame.numbered) or tags_of(table):
        return False
    return 2 * int((chart.values.diagonal() != 0).sum()) > len(chart.values)


def _flows(table: Table, locations: Names, sites: set[str], surely: set[str]) -> Decision:
    if rules := rules_doubt(table, "flows"):
        return rules
    chart = table.content if isinstance(table.content, Chart) else None
    if chart and chart.frame and chart.frame.numbered and chart.values.diagonal().any():
        if locations.given is None:
            why = "its numbered lines could be facilities or locations"
            return doubt(table, why, "flows", "linear")
        if decision := _linear(table, locations, table.keys):
            return decision
    if chart and frozenset(sites) in chart.axes:
        return doubt(table, "one of its axes has just the locations' names", "linear", "flows")
    over_locations = bool(table.keys) and table.keys <= sites
    over_facilities = bool(sites and table.keys) and not over_locations
    # "Walking distance" is a fine name for an objective between facilities.
    said = None if tags_of(table) else hint(table, DISTANCES)
    by_name = said and (DISTANCES.is_all_of(said) or not over_facilities)
    if by_name or (over_locations and surely and surely.isdisjoint(table.keys)):
        why = (
            "this looks like a second table of distances; if they are one objective's own, call it "
            '"OBJECTIVE (distances)"'
        )
        return doubt(table, why, "ignore", "flows")
    if chart:
        return Decision("flows", "it is a square matrix, and not the distances")
    return Decision("flows", "it lists amounts between facilities")


def _linear(table: Table, locations: Names, facilities: set[str]) -> Decision | None:
    """For a chart that has the locations on one axis, and facilities on the other."""
    found = location_frame(table.sheet, locations) if locations.given else None
    if found is None or table.shape == "list" or is_called(table, SITE):
        return None
    frame, transposed = found
    units = frame.headings().values() if transposed else frame.labels()
    if facilities and facilities.isdisjoint(map(key, units)):
        return None
    if (
        table.shape == "chart"
        and table.fault
        and 2 * sum(u in locations for u in units) > len(units)
    ):
        return None  # A faulty square chart, where facilities and locations share their names.
    cells = [row.cells[c] for row in frame.body for c in frame.headings() if c in row.cells]
    if len(units) < 2 and not any(map(is_figure, cells)):
        return None
    if rules := rules_doubt(table, "allowed", "forbidden", "linear"):
        return rules
    if not tags_of(table) and all(mark_of(c) is not None or not is_number(c) for c in cells):
        why = "it only marks facilities against locations, as costs, rules or a layout could"
        return doubt(table, why, "allowed", "forbidden", "linear", "ignore")
    return Decision("linear", "it has facilities on one axis and locations on the other")
