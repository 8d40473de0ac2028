"""Reads the locations: their names, the distances between them, and their coordinates."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .lists import Listing, Pairs, find_header, headed_pairs, records, unheaded_pairs
from .matrices import Matrix, bare_matrix, distinct, square_matrix
from .names import Names, key, shown, some, words
from .numerals import is_figure, is_number, read_numbers
from .sheet import HEADER_ROWS, Label, Row, Sheet

# A lone cell among the names is a location without coordinates, unless it reads like a remark.
_REMARK = re.compile(r"^[#*(`]|:|\.$|(\S+\s+){3}|^(total|end)\b", re.IGNORECASE)
_NAME_HEADINGS = ("name", "location", "room")
_FLOOR_HEADINGS = ("floor", "level", "storey", "story")


@dataclass
class Site:
    """Everything about a problem's locations."""

    locations: Names
    distances: NDArray[Any]
    coordinates: NDArray[Any] | None = None


@dataclass
class _Points:
    names: list[Label]
    positions: NDArray[Any]
    floor_heading: Label | None
    """Set if the locations are on several floors."""


def read_site(main: Sheet, plan: Sheet | None) -> Site:
    """The site that one sheet describes. A second, ``plan``, only gives coordinates."""
    points = _points(main)
    site = _measured(main) if points is None else _straight_lines(main, points)
    if (site.distances < 0).any():
        main.note("some distances are negative")
    if plan is not None:
        if points := _points(plan):
            site.coordinates = _coordinates(plan, points, site)
        else:
            plan.note("skipped, because it has no x and y columns")
    return site


def _measured(sheet: Sheet) -> Site:
    table = headed_pairs(sheet) or square_matrix(sheet) or unheaded_pairs(sheet)
    table = table or bare_matrix(sheet)
    if table is None:
        raise ValueError(
            f"{sheet.where}: found no distances; expected a matrix with the same names on its rows "
            'and columns, a "from, to, distance" list, or a "name, x, y" list'
        )
    return _from_list(sheet, table) if isinstance(table, Pairs) else _from_matrix(sheet, table)


def _from_matrix(sheet: Sheet, matrix: Matrix) -> Site:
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
        raise sheet.error(start.row, end.column, _missing(start, end))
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
            raise sheet.error(pairs.rows[at].number, pairs.headings[0].column, cause)
        values[ends], seen[ends] = value, True
    given |= seen
    for i, j in np.argwhere(~(given | given.T))[:1]:
        start, end = pairs.names[i], pairs.names[j]
        raise sheet.error(end.row, end.column, _missing(start, end))
    if not given.all():
        sheet.note("mirrored the distances that are given one way only")
    names = Names("location", [label.name for label in pairs.names])
    return Site(names, np.where(given, values, values.T))


def _points(sheet: Sheet) -> _Points | None:
    listing = find_header(sheet, ("x", "easting"), ("y", "northing")) or _unheaded_points(sheet)
    if listing is None or not listing.body:
        return None
    header = listing.header
    headings = {"".join(words(value)): column for column, value in header.cells.items()}
    axes = [*listing.columns, *([headings["z"]] if "z" in headings else [])]
    labels = {key(row.cells[c]) for row in listing.body for c in row.cells if c not in axes}
    if labels.issuperset(key(header.cells.get(column, "")) for column in listing.columns):
        return None  # A matrix whose locations are called X and Y.
    others = [c for c in dict.fromkeys([*header.cells, *listing.body[0].cells]) if c not in axes]
    named = [headings[word] for word in _NAME_HEADINGS if word in headings]
    texts = [c for c in others if not is_number(listing.body[0].cells.get(c, 0))]
    if not others:
        raise sheet.error(header.number, axes[0], "the locations need a column of names")
    side = (named or texts or others)[0]
    for row in listing.body:
        if list(row.cells) == [side] and not _REMARK.search(str(row.cells[side])):
            raise sheet.error(row.number, axes[0], "a coordinate is missing")
    rows = records(sheet, listing, [side], axes)
    if not rows:
        raise sheet.error(header.number, axes[0], "the list has no coordinates")
    names = distinct(sheet, [sheet.label(row, side) for row in rows])
    positions, given = read_numbers(sheet, rows, axes)
    for i, j in np.argwhere(~given)[:1]:
        raise sheet.error(rows[i].number, axes[j], "a coordinate is missing")
    if left := [shown(header.cells[c]) for c in others if c != side and c in header.cells]:
        sheet.note(f"used the names and coordinates, and not {some(left)}")
    floors = [headings[word] for word in _FLOOR_HEADINGS if word in headings and len(axes) == 2]
    stacked = [c for c in floors if len({key(row.cells.get(c)) for row in rows}) > 1]
    return _Points(names, positions, sheet.label(header, stacked[0]) if stacked else None)


def _unheaded_points(sheet: Sheet) -> Listing | None:
    """Three or more rows, each of a name and two numbers, with nothing but titles above."""
    start = next((i for i, r in enumerate(sheet.rows[:HEADER_ROWS]) if len(r.cells) > 1), 0)
    body = sheet.rows[start:]
    shapes = (list(map(is_figure, row.cells.values())) for row in body)
    if len(body) < 3 or any(shape != [False, True, True] for shape in shapes):
        return None
    sheet.note("took the three columns for name, x and y")
    return Listing(Row(body[0].number, {}), tuple(body[0].cells)[1:], body)


def _straight_lines(sheet: Sheet, points: _Points) -> Site:
    if floor := points.floor_heading:
        cause = "x and y cannot give distances between floors; add a column z, or a distance matrix"
        raise sheet.error(floor.row, floor.column, cause)
    axes = points.positions.T.astype(np.float64)
    distances = np.sqrt(np.sum([np.subtract.outer(axis, axis) ** 2 for axis in axes], axis=0))
    if (distances % 1 == 0).all() and distances.max() < 2**53:
        distances = distances.astype(np.int64)
    sheet.note("measured distances as straight lines between the coordinates")
    names = Names("location", [label.name for label in points.names])
    return Site(names, distances, points.positions[:, :2])


def _coordinates(sheet: Sheet, points: _Points, site: Site) -> NDArray[Any]:
    if site.locations.given is None and len(points.names) == len(site.locations):
        site.locations = Names("location", [label.name for label in points.names])
        sheet.note("named the distance matrix's rows in this order")
    order = {}
    for i, label in enumerate(points.names):
        if label.name not in site.locations:
            raise sheet.error(label.row, label.column, site.locations.unknown(label.name))
        order[site.locations.find(label.name)] = i
    for i, name in enumerate(site.locations.all):
        if i not in order:
            raise ValueError(f"{sheet.where}: the location {shown(name)} has no coordinates")
    return points.positions[[order[i] for i in range(len(order))], :2]
