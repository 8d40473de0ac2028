"""Turns coordinates into distances, and into positions on a plan."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...._common.display import number
from ...._common.errors import ArgumentError
from ...._engine import MAX_LOCATIONS
from ...._problems import sites
from ...._problems.forms import Form, numbers_in
from ...options import Options
from ..names import shown, some
from ..numerals import is_number, read_numbers
from ..sheet import Label, Sheet
from ..tables.points import Points
from ..vocabulary import HEIGHT, LENGTH_UNITS, X, Y, words


def measure(sheet: Sheet, points: Points, options: Options) -> Form:
    """The distances: integers if all are whole. Too many for a matrix are left to be computed."""
    _check_axes(sheet, points)
    floors = _floors(sheet, points, options)
    _check_apart(sheet, points, floors)
    if options.metric == "rectilinear":
        sheet.note("measured distances along the axes of the coordinates")
    else:
        sheet.note("measured distances as straight lines between the coordinates")
    each = float(options.floor_distance or 0)
    if not math.isfinite(2 * each * float(np.abs(floors).max())):
        raise ArgumentError("floor_distance", f"is too large: {number(each)}")
    if options.floor_distance is not None:
        sheet.note(f"added {number(each)} for each floor between two locations")
    if len(points.names) > MAX_LOCATIONS:
        return _computed(points, options, each * floors)
    steps = (np.subtract.outer(axis, axis) for axis in points.positions.T.astype(np.float64))
    if options.metric == "rectilinear":
        distances = np.sum([np.abs(step) for step in steps], axis=0)
    else:
        distances = np.sqrt(np.sum([step**2 for step in steps], axis=0))
    if each:
        distances += each * np.abs(np.subtract.outer(floors, floors))
    is_whole = (distances % 1 == 0).all() and distances.max() < 2**53
    return np.asarray(distances, np.int64 if is_whole else np.float64)


def _computed(points: Points, options: Options, heights: NDArray[np.float64]) -> sites.Points:
    metric, positions = options.metric or "euclidean", points.positions
    if heights.any() and metric == "euclidean":
        reason = f"needs the rectilinear metric past {MAX_LOCATIONS:,} locations; or add a column z"
        raise ArgumentError("floor_distance", reason)
    positions = np.column_stack([positions, heights]) if heights.any() else positions
    return sites.Points(sites.positions(positions, metric), metric)


def rounding(points: Points, distances: Form) -> float:
    """The most by which a measured distance can differ from its value on paper."""
    numbers = numbers_in(distances)
    longest = numbers.max() if numbers is distances else np.ptp(numbers, axis=0).sum()
    largest = max(np.abs(points.positions).max(), longest)
    return 8 * float(np.spacing(float(largest))) if numbers.dtype.kind == "f" else 0.0


def _floors(sheet: Sheet, points: Points, options: Options) -> NDArray[np.float64]:
    """The number of each location's floor, as far as it counts towards the distances."""
    heading = points.floor_heading()
    is_height = heading is not None and HEIGHT.occurs_in(heading.name)
    if heading and points.positions.shape[1] == 2 and (is_height or options.floor_distance is None):
        advice = "give --floor-distance (in Python, floor_distance=), or " * (not is_height)
        cause = (
            f"x and y cannot give distances between floors; {advice}add a column z, or a distance "
            "matrix"
        )
        raise sheet.error(heading.row, heading.column, cause)
    if options.floor_distance is None:
        return np.zeros(len(points.names))
    if heading is None or is_height:
        reason = f"needs a column 'floor' that has several floors, and {sheet.where} has none"
        raise ArgumentError("floor_distance", reason)
    for row in points.rows:
        if not is_number(row.cells.get(heading.column)):
            cause = "a floor must be a number, such as 0 for the ground floor and -1 below it"
            raise sheet.error(row.number, heading.column, cause)
    points.used.add(heading.column)
    return read_numbers(sheet, points.rows, [heading.column])[0][:, 0].astype(np.float64)


def _check_apart(sheet: Sheet, points: Points, floors: NDArray[np.float64]) -> None:
    """Refuses coordinates that need a column that was not used, such as a building."""
    first_at: dict[tuple[Any, ...], int] = {}
    for i, position in enumerate(points.positions.tolist()):
        if (first := first_at.setdefault((*position, floors[i]), i)) == i:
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


def plan_of(sheet: Sheet, points: Points) -> NDArray[Any]:
    """Where to draw each location. Floors that would cover one another go side by side."""
    plan, heading = points.positions[:, :2], points.floor_heading()
    if len(plan) > MAX_LOCATIONS:
        return plan  # Too many to be drawn.
    levels = _levels(points, heading)
    boxes = [(plan[levels == k].min(0), plan[levels == k].max(0)) for k in range(levels.max() + 1)]
    lows, highs = (np.array(corners) for corners in zip(*boxes, strict=True))
    overlaps = ((lows[:, None] <= highs) & (highs[:, None] >= lows)).all(axis=2)
    if overlaps.sum() == len(boxes):
        return plan
    plan = plan.astype(np.float64)
    xs = np.unique(plan[:, 0])
    gap = max(np.diff(xs).max(initial=0), (xs[-1] - xs[0]) / 8) or np.ptp(plan[:, 1]) / 2 or 1
    plan[:, 0] += levels * (xs[-1] - xs[0] + 2 * gap)
    sheet.note("set the floors side by side for the plan")
    return plan


def floors_of(points: Points) -> list[str] | None:
    """Each location's floor, if there are several: from a column for it, or else the height."""
    if (heading := points.floor_heading()) is not None:
        points.used.add(heading.column)
        return list(points.others[heading])
    if _levels(points, None).any():
        return [f"Height {number(z)}" for z in points.positions[:, 2].tolist()]
    return None


def note_unused(sheet: Sheet, points: Points) -> None:
    """Names the columns that nothing has read."""
    if left := [shown(h.name) for h in points.others if h.name and h.column not in points.used]:
        sheet.note(f"used the names and coordinates, and not {some(left, 20)}")


def _levels(points: Points, heading: Label | None) -> NDArray[np.intp]:
    """Each location's floor, counted from 0: upwards if they are numbers, and else as listed."""
    positions = points.positions
    if heading is not None:
        cells = points.others[heading]
        floors = list(dict.fromkeys(cells))
        if all(floor.removeprefix("-").isdecimal() for floor in floors):
            floors.sort(key=float)
        return np.array([floors.index(cell) for cell in cells])
    # On a slope every location has a height of its own, and none covers another.
    if positions.shape[1] == 3 and len(np.unique(positions[:, :2], axis=0)) < len(positions):
        return np.unique(positions[:, 2], return_inverse=True)[1]
    return np.zeros(len(positions), np.intp)
