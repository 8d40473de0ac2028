"""Finds every table in some files, and its role."""

from __future__ import annotations

import itertools
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ...._common.arguments import PathLike
from ...._problems.sites import Hierarchy, Points
from ..files.sources import Source, list_sources, site_source
from ..names import Names, key, shown
from ..sheet import Sheet
from ..tables.charts import Chart
from ..tables.table import Table, find_tables
from ..vocabulary import (
    DISTANCES,
    LAYOUT,
    NOTES,
    PINS,
    SITE,
    Words,
    owner_of_distances,
    untagged,
    words,
)
from .decision import AS_ASKED, Decision, Role, doubt, hint, is_called, own_name, tags_of
from .graphs import decide_graph, only_flows
from .leftovers import decide_leftover
from .objectives import decide_objectives
from .rules import decide_by_header, decide_permission, lists_areas, speaks_of_permission
from .site import decide_site, no_site, rival
from .sizes import decide_sized, is_plainly_floor
from .stated import StatedRoles

_MANY_CELLS = 100_000
_SHAPED = ("distances", "locations", "own distances", "flows", "closeness")


@dataclass
class Survey:
    """The tables of a problem's files in reading order, each with what was decided of it."""

    where: str
    decisions: dict[Table, Decision]

    def with_role(self, *roles: Role) -> list[Table]:
        """The tables that have one of these roles."""
        return [table for table, decision in self.decisions.items() if decision.role in roles]

    @property
    def is_sized(self) -> bool:
        """Whether the facilities have sizes in place of locations."""
        return not self.with_role("distances", "locations")

    def check(self) -> None:
        """Raises the error of the first table that has no role."""
        for decision in self.decisions.values():
            if decision.error is not None:
                raise decision.error


def survey(
    paths: Sequence[PathLike],
    distances: PathLike | Points | Hierarchy | None = None,
    sheets: Mapping[str, str] | None = None,
) -> Survey:
    """The tables in some workbooks, CSV files and folders. A doubt is recorded, not raised.

    ``distances`` is the site or the file that describes it, and ``sheets`` gives roles by name.
    """
    stated = StatedRoles(sheets)
    if isinstance(distances, Points | Hierarchy):
        site_files, site = [], [site_source(distances)]
    else:
        site = list_sources(site_files := [] if distances is None else [distances])
    where = ", ".join(os.fspath(path) for path in [*site_files, *paths])
    if len(site) > 1:
        site = [s for s in site if stated.of_sheet(s) or _mentions(s, DISTANCES, SITE)]
    tables: list[Table] = []
    decided: dict[Table, Decision] = {}
    for source in [*site, *list_sources(paths)]:
        tables += _tables(source, stated, decided, is_site=site == [source])
    stated.check_all_used(where, tables)
    for table in tables:
        is_open = table not in decided and not table.source.hidden
        if is_open and (decision := decide_by_header(table)):
            decided[table] = decision
    possible = [table for table in tables if not is_plainly_floor(table)]
    decide_site([table for table in possible if not _is_unlikely_site(table)], decided)
    if not any(decision.role in ("distances", "locations") for decision in decided.values()):
        decide_site(possible, decided)
    site_tables = _only_one_site(decided)
    _decide_hidden(tables, decided)
    _decide_rest(where, tables, site_tables, decided)
    return Survey(where, {table: decided[table] for table in tables})


def _mentions(source: Source, *meanings: Words) -> bool:
    return any(meaning.occurs_in(source.name) for meaning in meanings)


def _owner(table: Table) -> str | None:
    """The objective whose distances a table says it has."""
    return owner_of_distances(own_name(table)) or owner_of_distances(table.title)


def _is_unlikely_site(table: Table) -> bool:
    """An objective's own distances, or "Allowed locations", are the site if nothing else is."""
    if is_called(table, DISTANCES) or is_called(table, SITE):
        return False
    return bool(_owner(table) or (speaks_of_permission(table) and not hint(table, DISTANCES)))


def _is_notes(name: str) -> bool:
    return NOTES.is_all_of(name) or words(name)[:1] == ("notes",)


def _unread(source: Source, role: Role | None, stated: StatedRoles) -> str | None:
    """Why a sheet is not even loaded, if it is not."""
    if source.loader is None:
        return "a workbook among CSV files"
    if source.matrix is not None:
        return None
    if stated.reaches_into(source) or role not in (None, "ignore"):
        return None
    if role == "ignore":
        return AS_ASKED
    if _is_notes(source.name):
        return "notes"
    needed = _mentions(source, DISTANCES, SITE, PINS) or LAYOUT.is_all_of(source.name)
    return "hidden" if source.hidden and not needed else None


def _tables(
    source: Source, stated: StatedRoles, decided: dict[Table, Decision], is_site: bool
) -> list[Table]:
    """A sheet's tables. Those whose role the user gave are entered in ``decided``."""
    asked = stated.of_sheet(source)
    role = asked.role if asked else None
    if not is_site and (why := _unread(source, role, stated)):
        table = Table(source, Sheet(source.where, []), [], alone=True)
        decided[table] = Decision("ignore", why)
        return [table]
    tables = [table.read() for table in find_tables(source)]
    if is_site and role is None:
        role, asked = "distances", Decision("distances", AS_ASKED)
    if source.matrix is not None:
        decided[tables[0]] = decide_graph(tables[0], asked)
        return tables
    meant = _meant_by(role, tables)
    for table in tables:
        own = stated.of_table(table)
        if own is None and not table.alone and _is_notes(table.title):
            decided[table] = Decision("ignore", "notes")
        elif own := own or (asked if table in meant else None):
            name = own.objective or _owner(table) or untagged(own_name(table))
            decided[table] = own._replace(role=_fitted(table, own.role), objective=name)
        if own is None or own.role not in ("linear", "allowed", "forbidden"):
            _drop_cells_if_many(table)
    return tables


def _meant_by(role: Role | None, tables: list[Table]) -> list[Table]:
    """A role for a whole sheet is for its real tables, not for a legend beside them."""
    shaped = [table for table in tables if table.shape != "other"]
    return shaped if shaped and role in _SHAPED else tables


def _drop_cells_if_many(table: Table) -> None:
    """Cells take far more memory than a matrix. Only linear costs and marks are read again."""
    chart = table.content
    if not isinstance(chart, Chart) or chart.values.size <= _MANY_CELLS:
        return
    numbered = chart.frame is not None and chart.frame.numbered
    if not numbered and "lin" not in tags_of(table) and not speaks_of_permission(table):
        table.sheet.rows = []


def _fitted(table: Table, role: Role | None) -> Role | None:
    """Reads a table of no clear shape as its role asks. Both words for the site fit any form."""
    if role not in _SHAPED:
        return role
    if role == "locations" and table.shape != "coordinates" and lists_areas(table):
        return "areas"
    if role == "closeness":
        table.read_as_closeness()
    elif table.shape == "other" and (role == "flows" or not table.read_as_coordinates()):
        table.read(insist=True)
    if role == "flows" and table.shape == "closeness":
        return "closeness"
    if role == "flows":
        table.read_as_edges()
    if role not in ("distances", "locations"):
        return role
    return "locations" if table.shape == "coordinates" else "distances"


def _only_one_site(decided: dict[Table, Decision]) -> list[Table]:
    """The tables given as the distances and the locations. A second of either is in doubt."""
    site = [t for role in ("distances", "locations") for t in decided if decided[t].role == role]
    for first, second in itertools.pairwise(site):
        if decided[first].role == decided[second].role:
            decided[second] = rival(second, first, decided[first].role)
    return site


def _decide_hidden(tables: list[Table], decided: dict[Table, Decision]) -> None:
    """Hidden tables are left out, but for a layout, and pins that nothing visible replaces."""
    visible_pins = any(is_called(table, PINS) and not table.source.hidden for table in tables)
    for table in [table for table in tables if table.source.hidden and table not in decided]:
        is_pins = PINS.occurs_in(table.source.name) and table.shape == "other" and table.corners
        if is_pins and not visible_pins:
            why = "these pins are hidden, and may be out of use"
            decided[table] = doubt(table, why, "pins", "ignore")
        elif not is_called(table, LAYOUT):
            decided[table] = Decision("ignore", "hidden")


def _own_distances(table: Table, sites: set[str]) -> Decision | None:
    """Between facilities, "Walking (distances)" is just a name for flows."""
    owner = _owner(table)
    if owner is None or (table.keys and table.keys.isdisjoint(sites)):
        return None
    why = f"its name says that they are those of {shown(owner)}"
    return Decision(_fitted(table, "own distances"), why, objective=owner)


def _decide_rest(
    where: str, tables: list[Table], site: list[Table], decided: dict[Table, Decision]
) -> None:
    named = next((table for table in site if table.keys), site[0] if site else None)
    if named is not None and named.content is not None:
        names = [label.name for label in named.content.names]
        locations = Names("location", names if named.keys else None, len(names))
        sites = set(map(key, locations.all))
        for table in (table for table in tables if table not in decided):
            if decision := _own_distances(table, sites) or decide_permission(table, sites):
                decided[table] = decision
        facilities = decide_objectives(tables, locations, decided)
        for table in (table for table in tables if table not in decided):
            decided[table] = decide_leftover(table, facilities, named.keys)
        return
    if not site and decide_sized(tables, decided):
        return
    # Without the locations' names nothing else can be judged. A faulty site says why itself.
    rest = [table for table in tables if table not in decided]
    error = None if site else no_site(where, rest)
    if not (site or rest) and any(table.shape == "ready-made" for table in tables):
        raise only_flows(where)
    for table in rest:
        decided[table] = Decision(None, "the site must be known first", error)
    if error is not None and not rest:
        raise error
