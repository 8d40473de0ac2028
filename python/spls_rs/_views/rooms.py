"""Turns the locations' coordinates into rooms that do not overlap, on a panel for each floor."""

from __future__ import annotations

import math
import re
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

_Array: TypeAlias = NDArray[np.float64]

_WALL = 0.06
_LONGEST_SIDE = 2.0
# Rooms that cover less of their panels than this are too small to read, and the scale gives way.
_LEAST_COVER = 0.15
_WIDEST_GAP = 1.5


class Floor(NamedTuple):
    """One panel. Its lower left corner is the origin, and its unit the width of a room's cell."""

    title: str
    """Empty if it is the only one."""
    locations: list[int]
    boxes: _Array
    """For each of them: left, bottom, width and height. Those on one spot share a cell."""


class Plan(NamedTuple):
    """The floors, in panels of one size."""

    floors: list[Floor]
    width: float
    height: float
    cell_height: float
    is_to_scale: bool


def plan_of(coordinates: _Array, floors: tuple[str, ...] | None = None) -> Plan:
    """The largest equal rooms, wide rather than tall, that fit around the coordinates."""
    # Scaled first, so that no difference overflows and rounding noise does not part two points.
    scaled = (coordinates / (np.abs(coordinates).max() or 1)).round(12)
    members = _by_floor(floors or ("",) * len(scaled))
    found = [np.unique(scaled[own], axis=0, return_inverse=True) for own in members.values()]
    cell = _cell([spots for spots, _ in found])
    panels = [(spots - spots.min(axis=0)) / cell for spots, _ in found]
    cell_height, is_to_scale = float(cell[1] / cell[0]), _cover(panels) >= _LEAST_COVER
    if not is_to_scale:
        panels, cell_height = list(map(_without_empty_strips, panels)), 0.75
    if _cover(panels) < _LEAST_COVER:
        panels = list(map(_on_a_grid, panels))
    drawn = [
        Floor(_title(name) * (len(members) > 1), own, _boxes(corners, spot.ravel(), cell_height))
        for (name, own), corners, (_, spot) in zip(members.items(), panels, found, strict=True)
    ]
    width, height = _extent(panels)
    return Plan(drawn, width, height * cell_height, cell_height, is_to_scale)


def _is_number(floor: str) -> bool:
    return bool(re.fullmatch(r"[-+]?[0-9]+(\.[0-9]+)?", floor))


def _title(floor: str) -> str:
    return f"Floor {floor}" if _is_number(floor) else floor or "No floor given"


def _by_floor(floors: tuple[str, ...]) -> dict[str, list[int]]:
    """Upwards if they are numbers, and else as they are listed."""
    members: dict[str, list[int]] = {}
    for location, floor in enumerate(floors):
        members.setdefault(floor, []).append(location)
    if all(map(_is_number, members)):
        return dict(sorted(members.items(), key=lambda item: float(item[0])))
    return members


def _cell(panels: list[_Array]) -> _Array:
    """The width and the height that every spot can have to itself."""
    steps = [np.subtract(*spots[np.array(np.triu_indices(len(spots), 1))]) for spots in panels]
    across, up = np.abs(np.concatenate(steps)).T
    if not len(across):
        return np.array([1.0, 0.6])
    square = np.maximum(across, up).min()
    # Neighbours a square apart may differ by rounding noise, and still do not overlap.
    width = across[up < 0.999 * square].min(initial=_LONGEST_SIDE * square)
    return np.array([width, up[across < 0.999 * width].min(initial=0.75 * width)])


def _extent(panels: list[_Array]) -> list[float]:
    extent: list[float] = (np.concatenate(panels).max(axis=0) + 1).tolist()
    return extent


def _cover(panels: list[_Array]) -> float:
    return max(map(len, panels)) / math.prod(_extent(panels))


def _without_empty_strips(corners: _Array) -> _Array:
    """Buildings draw together, and each keeps its shape."""

    def narrowed(values: _Array) -> _Array:
        levels, level = np.unique(values, return_inverse=True)
        return np.cumsum(np.minimum(np.diff(levels, prepend=levels[0]), _WIDEST_GAP))[level]

    return np.column_stack([narrowed(values) for values in corners.T])


def _on_a_grid(corners: _Array) -> _Array:
    """Each room takes the nearest free cell of a grid that has about as many to spare."""
    side = math.ceil(math.sqrt(1.5 * len(corners)))
    wanted = corners / np.maximum(corners.max(axis=0), 1) * (side - 1)
    cells = np.indices((side, side), np.float64).reshape(2, -1).T
    taken, chosen = np.zeros(len(cells)), []
    for point in wanted:
        chosen.append(nearest := (((cells - point) ** 2).sum(axis=1) + taken).argmin())
        taken[nearest] = np.inf
    placed: _Array = cells[chosen] - cells[chosen].min(axis=0)
    return placed


def _boxes(corners: _Array, spot: NDArray[np.intp], cell_height: float) -> _Array:
    counts, before, boxes = np.bincount(spot), np.zeros(len(corners)), []
    for own in spot:
        (left, bottom), share = corners[own] + _WALL / 2, (1 - _WALL) / counts[own]
        before[own] += 1
        boxes.append([left, bottom + 1 - _WALL - share * before[own], 1 - _WALL, share])
    scaled: _Array = np.array(boxes) * [1, cell_height, 1, cell_height]
    return scaled
