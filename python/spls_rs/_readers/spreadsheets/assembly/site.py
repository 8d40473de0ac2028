"""Reads the locations: their names, the distances between them, and their coordinates."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...._engine import MAX_LOCATIONS
from ...._problems.forms import Form
from ...options import Options
from ..names import Names, shown
from ..sheet import Label, Sheet
from ..tables.charts import Chart
from ..tables.closeness import Closeness
from ..tables.pairs import Pairs
from ..tables.points import Points
from ..tables.ready_made import ReadyMade
from ..tables.table import Table
from .coordinates import floors_of, measure, plan_of, rounding


@dataclass
class Site:
    """Everything about a problem's locations."""

    locations: Names
    distances: Form
    coordinates: NDArray[Any] | None = None
    rounding: float = 0.0
    """The most by which a distance that was measured can differ from its value on paper."""
    floors: list[str] | None = None


def read_site(tables: list[Table], options: Options) -> Site:
    """The site, from its distances, its coordinates, or both in that order."""
    for table in tables:
        if isinstance(table.content, Closeness | None):
            raise table.fault or ValueError(
                f"{table.where}: found no distances; expected a matrix with the same names on its "
                'rows and columns, a "from, to, distance" list, or a "name, x, y" list'
            )
    main, plan = tables[0], tables[-1]
    if isinstance(main.content, Points):
        points, distances = main.content, measure(main.sheet, main.content, options)
        names = Names("location", [label.name for label in points.names])
        coordinates = plan_of(main.sheet, points)
        return Site(names, distances, coordinates, rounding(points, distances), floors_of(points))
    if isinstance(main.content, ReadyMade):
        given = [label.name for label in main.content.names] if main.content.named else None
        site = Site(Names("location", given, len(main.content.names)), main.content.form)
    elif isinstance(main.content, Pairs):
        site = _from_list(main.sheet, main.content)
    else:
        assert isinstance(main.content, Chart)
        site = _from_matrix(main.sheet, main.content)
    if isinstance(site.distances, np.ndarray):
        _note_oddities(main.sheet, site.distances, site.locations)
    if isinstance(plan.content, Points):
        rows, floors = _rows_of(plan.sheet, plan.content, site), floors_of(plan.content)
        site.coordinates = plan_of(plan.sheet, plan.content)[rows]
        site.floors = floors and [floors[row] for row in rows]
    return site


def _note_oddities(sheet: Sheet, distances: NDArray[Any], locations: Names) -> None:
    if (distances < 0).any():
        sheet.note("some distances are negative")
    for i, j in np.argwhere((distances == 0) & ~np.eye(len(locations), dtype=bool))[:1]:
        start, end = (shown(locations.all[k]) for k in (i, j))
        sheet.note(f"took 0, as from {start} to {end}, for no distance at all")


def _from_matrix(sheet: Sheet, matrix: Chart) -> Site:
    values, given = matrix.values, matrix.given
    upper = np.triu(np.ones_like(given), 1)
    for unused in (upper, upper.T):
        if not values[unused].any() and values[unused.T].any():
            given = given & ~unused  # A whole triangle of zeros is as good as blank.
    if not (given & given.T)[upper].any() and upper.any():
        values, given = np.where(given, values, values.T), given | given.T
        sheet.note("mirrored the distances, which fill one triangle")
    for i, j in np.argwhere(~given & (upper | upper.T))[:1]:
        start, end = matrix.rows[i], matrix.columns[j]
        # In a chart whose rows are "to", the labels have changed sides.
        row, column = max(start.row, end.row), max(start.column, end.column)
        raise sheet.error(row, column, _missing(start, end))
    names = [label.name for label in matrix.rows] if matrix.named else None
    return Site(Names("location", names, len(values)), values)


def _missing(start: Label, end: Label) -> str:
    return f"the distance from {shown(start.name)} to {shown(end.name)} is missing"


def _from_list(sheet: Sheet, pairs: Pairs) -> Site:
    if len(pairs.headings) > 1:
        second = pairs.headings[1]
        raise sheet.error(second.row, second.column, "the distances need one column, but have more")
    for _, row, column in pairs.names[MAX_LOCATIONS:][:1]:
        cause = f"a list of distances passes the limit of {MAX_LOCATIONS} locations"
        raise sheet.error(row, column, f'{cause}; give their coordinates, as "name, x, y"')
    values = np.zeros((len(pairs.names),) * 2, pairs.values.dtype)
    given = np.eye(len(values), dtype=np.bool_)
    seen = np.zeros_like(given)
    for at in np.flatnonzero(pairs.given):
        ends, value = tuple(pairs.ends[at]), pairs.values[at, 0]
        if seen[ends] and values[ends] != value:
            cause = f"this pair already has the distance {values[ends]}"
            raise sheet.error(pairs.row_numbers[at], pairs.headings[0].column, cause)
        values[ends], seen[ends] = value, True
    given |= seen
    for i, j in np.argwhere(~(given | given.T))[:1]:
        start, end = pairs.names[i], pairs.names[j]
        raise sheet.error(end.row, end.column, _missing(start, end))
    if not given.all():
        sheet.note("mirrored the distances that are given one way only")
    names = Names("location", [label.name for label in pairs.names])
    return Site(names, np.where(given, values, values.T))


def _rows_of(sheet: Sheet, points: Points, site: Site) -> list[int]:
    """Where each of the site's locations is among the points."""
    if site.locations.given is None and len(points.names) == len(site.locations):
        site.locations = Names("location", [label.name for label in points.names])
        sheet.note("named the distance matrix's rows in this order")
    order = {sheet.find(label, site.locations): i for i, label in enumerate(points.names)}
    for i, name in enumerate(site.locations.all):
        if i not in order:
            raise ValueError(f"{sheet.where}: the location {shown(name)} has no coordinates")
    return [order[i] for i in range(len(order))]
