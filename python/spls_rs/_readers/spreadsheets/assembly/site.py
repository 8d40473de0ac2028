"""Reads the locations: their names, the distances between them, and their coordinates."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..names import Names, shown
from ..sheet import Label, Sheet
from ..tables.charts import Chart
from ..tables.pairs import Pairs
from ..tables.points import Points
from ..tables.table import Table
from ..vocabulary import LENGTH_UNITS, X, Y, words


@dataclass
class Site:
    """Everything about a problem's locations."""

    locations: Names
    distances: NDArray[Any]
    coordinates: NDArray[Any] | None = None


def read_site(tables: list[Table]) -> Site:
    """The site, from its distances, its coordinates, or both in that order."""
    for table in tables:
        if table.content is None:
            raise table.fault or ValueError(
                f"{table.where}: found no distances; expected a matrix with the same names on its "
                'rows and columns, a "from, to, distance" list, or a "name, x, y" list'
            )
    main, plan = tables[0], tables[-1]
    if isinstance(main.content, Points):
        return _straight_lines(main.sheet, main.content)
    if isinstance(main.content, Pairs):
        site = _from_list(main.sheet, main.content)
    else:
        assert main.content is not None
        site = _from_matrix(main.sheet, main.content)
    if (site.distances < 0).any():
        main.sheet.note("some distances are negative")
    for i, j in np.argwhere((site.distances == 0) & ~np.eye(len(site.locations), dtype=bool))[:1]:
        start, end = (shown(site.locations.all[k]) for k in (i, j))
        main.sheet.note(f"took 0, as from {start} to {end}, for no distance at all")
    if isinstance(plan.content, Points):
        site.coordinates = _coordinates(plan.sheet, plan.content, site)
    return site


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


def _check_apart(sheet: Sheet, points: Points) -> None:
    """Refuses coordinates that need a column that was not used, such as a floor or a building."""
    if floor := points.floor_heading():
        cause = "x and y cannot give distances between floors; add a column z, or a distance matrix"
        raise sheet.error(floor.row, floor.column, cause)
    first_at: dict[tuple[Any, ...], int] = {}
    for i, position in enumerate(points.positions.tolist()):
        if (first := first_at.setdefault(tuple(position), i)) == i:
            continue
        both = f"{shown(points.names[first].name)} and {shown(points.names[i].name)}"
        for heading, cells in points.others.items():
            if cells[first] != cells[i]:
                raise sheet.error(
                    heading.row,
                    heading.column,
                    f"{both} are on one spot, and differ only in {shown(heading.name)}, which "
                    "gives no distance; add a column z, or a distance matrix",
                )
        sheet.note(f"{both} are on one spot")


def _check_axes(sheet: Sheet, points: Points) -> None:
    """Refuses axes that another column could as well be, or that are in different units."""
    for chosen, axis in zip(points.headings, (X, Y), strict=False):
        for other in points.others:
            if not axis.is_all_of(chosen.name) and axis.occurs_in(other.name):
                cause = (
                    f"{shown(chosen.name)} and {shown(other.name)} could both be a coordinate; "
                    'head the columns to be read just "x" and "y"'
                )
                raise sheet.error(other.row, other.column, cause)
    units = [
        (word, heading)
        for heading in points.headings
        for word in words(heading.name, brackets=True)[-1:]
        if word in LENGTH_UNITS
    ]
    for unit, heading in units:
        if unit != units[0][0]:
            both = f"{shown(units[0][1].name)} and {shown(heading.name)}"
            raise sheet.error(heading.row, heading.column, f"{both} must be in one unit")


def _straight_lines(sheet: Sheet, points: Points) -> Site:
    _check_axes(sheet, points)
    _check_apart(sheet, points)
    axes = points.positions.T.astype(np.float64)
    distances = np.sqrt(np.sum([np.subtract.outer(axis, axis) ** 2 for axis in axes], axis=0))
    if (distances % 1 == 0).all() and distances.max() < 2**53:
        distances = distances.astype(np.int64)
    sheet.note("measured distances as straight lines between the coordinates")
    names = Names("location", [label.name for label in points.names])
    return Site(names, distances, points.positions[:, :2])


def _coordinates(sheet: Sheet, points: Points, site: Site) -> NDArray[Any]:
    if site.locations.given is None and len(points.names) == len(site.locations):
        site.locations = Names("location", [label.name for label in points.names])
        sheet.note("named the distance matrix's rows in this order")
    order = {sheet.find(label, site.locations): i for i, label in enumerate(points.names)}
    for i, name in enumerate(site.locations.all):
        if i not in order:
            raise ValueError(f"{sheet.where}: the location {shown(name)} has no coordinates")
    return points.positions[[order[i] for i in range(len(order))], :2]
