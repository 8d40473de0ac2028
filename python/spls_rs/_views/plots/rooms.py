"""Turns the locations' coordinates into rooms that do not overlap."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

_WALL = 0.06
_LONGEST_SIDE = 2.0


class Rooms(NamedTuple):
    """Equal boxes on a site, whose lower left corner is the origin and whose longer side is 1."""

    centres: NDArray[np.float64]
    """``(rooms, 2)``."""
    locations: list[list[int]]
    """The locations in each room: several where they share coordinates, as floors may."""
    size: NDArray[np.float64]
    """A room's width and height."""
    site: NDArray[np.float64]
    """The site's width and height."""


def rooms(coordinates: NDArray[np.float64]) -> Rooms:
    """The largest boxes, wide rather than tall, that fit around the coordinates."""
    # Scaled first, so that no difference overflows and rounding noise does not part two points.
    scaled = (coordinates / (np.abs(coordinates).max() or 1)).round(12)
    centres, room = np.unique(scaled, axis=0, return_inverse=True)
    size = np.array([1.0, 0.6])
    if len(centres) > 1:
        first, second = np.triu_indices(len(centres), 1)
        across, up = np.abs(centres[first] - centres[second]).T
        square = np.maximum(across, up).min()
        # Neighbours a square apart may differ by rounding noise, and still do not overlap.
        width = across[up < 0.999 * square].min(initial=_LONGEST_SIDE * square)
        height = up[across < 0.999 * width].min(initial=0.75 * width)
        size = np.array([width, height])
    centres = centres - centres.min(axis=0) + size / 2
    site = centres.max(axis=0) + size / 2
    members = [np.flatnonzero(room.ravel() == r).tolist() for r in range(len(centres))]
    scale = site.max()
    return Rooms(centres / scale, members, size * (1 - _WALL) / scale, site / scale)
