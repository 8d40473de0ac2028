"""Finds the tables that describe the site."""

from __future__ import annotations

import math

import numpy as np

from ..names import shown, some
from ..numerals import is_figure
from ..tables.charts import Chart
from ..tables.pairs import Pairs
from ..tables.table import Table
from ..vocabulary import DISTANCES, LAYOUT, SITE
from .decision import Decision, Role, doubt, hint, is_called, own_name


class NoSiteError(ValueError):
    """No table is clearly the distances or the locations."""


def could_be_distances(table: Table) -> bool:
    """Whether every two of its names are some way apart. Flows nearly always have gaps."""
    content = table.content
    if isinstance(content, Pairs) and len(content.headings) == 1:
        if len(content.ends) < math.comb(len(content.names), 2):
            return False
        apart = np.zeros((len(content.names),) * 2, np.bool_)
        apart[tuple(content.ends[content.values[:, 0] > 0].T)] = True
    elif isinstance(content, Chart):
        apart = content.values > 0
    else:
        return False
    return bool((apart | apart.T | np.eye(len(apart), dtype=np.bool_)).all())


def decide_site(tables: list[Table], decided: dict[Table, Decision]) -> None:
    """Gives at most one table the role ``distances``, and at most one ``locations``."""

    def with_role(role: str) -> Table | None:
        return next((table for table, decision in decided.items() if decision.role == role), None)

    def undecided(*shapes: str) -> list[Table]:
        return [table for table in tables if table not in decided and table.shape in shapes]

    for table in undecided("other"):
        if (is_called(table, SITE) or is_called(table, DISTANCES)) and _has_no_header(table):
            table.read_as_coordinates()
    if with_role("distances") is None:
        named = [t for t in undecided("chart", "list") if is_called(t, DISTANCES)]
        named = named or [
            t
            for t in undecided("other")
            if is_called(t, DISTANCES) and (t.alone or t.has_figures())
        ]
        _choose(named, "distances", "it is called so", decided)
    measured = with_role("distances")
    if with_role("locations") is None:
        plans = undecided("coordinates")
        called = [t for t in plans if is_called(t, SITE) or is_called(t, DISTANCES)]
        if not called and measured is not None:
            plans = [
                t for t in plans if t.keys & measured.keys or not (measured.keys or hint(t, LAYOUT))
            ]
        hinted = [t for t in plans if hint(t, SITE)]
        _choose(called or hinted or plans, "locations", "it has names with x and y", decided)
    if measured is None and all(decision.role for decision in decided.values()):
        candidates = undecided("chart", "list")
        plan = with_role("locations")
        if plan is None:
            _by_hint_or_size(candidates, decided)
        else:
            _between_the_locations(candidates, plan, decided)


def _has_no_header(table: Table) -> bool:
    """Under other headings than x and y, two numbers could be anything: area and floor, say."""
    wide = [row for row in table.sheet.rows if len(row.cells) > 1]
    return bool(wide) and any(map(is_figure, wide[0].cells.values()))


def _choose(found: list[Table], role: Role, why: str, decided: dict[Table, Decision]) -> None:
    """Gives the role to the first of them. A hidden one gives way, and any other is a rival."""
    found = [table for table in found if not table.source.hidden] or found
    for table in found:
        decided[table] = Decision(role, why) if table is found[0] else rival(table, found[0], role)


def rival(table: Table, first: Table, role: str | None) -> Decision:
    """The doubt about a table whose role another has already."""
    return doubt(table, f"this and {shown(first.handle)} both give the {role}", "ignore")


def _between_the_locations(
    tables: list[Table], plan: Table, decided: dict[Table, Decision]
) -> None:
    """A table between the places that have coordinates, where the flows have other names."""
    over = [table for table in tables if table.keys and table.keys <= plan.keys]
    others = set().union(*(table.keys for table in tables if table not in over))
    found = [
        t
        for t in over
        if others and others.isdisjoint(t.keys) and t.keys == plan.keys and could_be_distances(t)
    ]
    if len(found) == 1:
        _choose(
            found,
            "distances",
            f"it has a number for every two places in {shown(plan.handle)}",
            decided,
        )


def _by_hint_or_size(tables: list[Table], decided: dict[Table, Decision]) -> None:
    hinted = [t for t in tables if is_called(t, SITE)] or [
        t for t in tables if hint(t, DISTANCES) or hint(t, SITE)
    ]
    complete = [table for table in tables if could_be_distances(table)]
    if likely := [t for t in hinted if t in complete or t.fault] or (
        hinted if not complete else []
    ):
        said = hint(likely[0], DISTANCES) or hint(likely[0], SITE) or own_name(likely[0])
        _choose(likely, "distances", f"it says {shown(said)}", decided)
        return
    if any(table.fault for table in tables):
        return
    for table in complete:
        others = [other for other in tables if other is not table]
        sizes = [len(other.content.names) for other in others if other.content is not None]
        names = set().union(*(other.keys for other in others))
        # Facilities are never more than locations, so the larger table cannot be the flows.
        if (
            others
            and table.keys
            and names
            and names.isdisjoint(table.keys)
            and len(table.keys) > max(len(names), *sizes)
        ):
            why = "it has a number for every two of its names, which outnumber the other tables'"
            _choose([table], "distances", why, decided)


def no_site(where: str, tables: list[Table]) -> ValueError:
    """The error for tables among which none is clearly the site."""
    if fault := next((t.fault for t in tables if t.fault and t.shape != "other"), None):
        return fault
    filled = [table for table in tables if table.corners]
    likely = next(filter(could_be_distances, filled), filled[0] if filled else None)
    if likely is None:
        return NoSiteError(f"{where}: found no tables")
    return NoSiteError(
        f"{where}: none of {some([shown(table.handle) for table in filled], 20)} is clearly the "
        f'distances or the locations; name one so, or give its role as in --sheet "{likely.handle}'
        '=distances" (in Python, with sheets=). For a row or a floor, give each facility a length '
        'or an area on a sheet "Facilities"'
    )
