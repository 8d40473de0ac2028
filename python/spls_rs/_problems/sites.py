"""Distances that are computed, and not stored."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias, get_args

import numpy as np
from numpy.typing import ArrayLike

from .._common import arguments as check
from .._common.arguments import Costs
from .._common.errors import ArgumentError
from .sparse import check_side

Metric: TypeAlias = Literal["euclidean", "rectilinear"]

MAX_DIMENSIONS = 64


@dataclass(frozen=True, eq=False)
class Points:
    """The distances between points, for up to 50,000 locations.

    Points in two dimensions also give a problem its ``coordinates``, for floor plans.

    >>> from spls_rs import QAP
    >>> QAP(Points([[0, 0], [3, 4]], "rectilinear"), [[0, 2], [0, 0]]).evaluate([0, 1])
    array([14])
    """

    coordinates: ArrayLike
    """``(L, k)``, in 1 to 64 dimensions. A DataFrame's index names the locations."""
    metric: Metric = "euclidean"
    """Straight lines, or ``rectilinear``, under which whole coordinates give integers."""

    def __post_init__(self) -> None:
        check_metric(self.metric)
        positions(self.coordinates, self.metric)

    def __len__(self) -> int:
        return len(np.asarray(self.coordinates))


@dataclass(frozen=True, eq=False)
class Hierarchy:
    """The distances in nested groups, such as cores in nodes in racks, for up to 50,000 locations.

    In ``Hierarchy([16, 4, 8], [1, 10, 100])`` locations 0 to 15 are 1 apart, four such groups are
    10 apart, and eight of those 100. A location is at 0 from itself.

    >>> from spls_rs import QAP
    >>> QAP(Hierarchy([2, 2], [1, 10]), [[0, 1], [0, 0]]).distances[0].tolist()
    [0, 1, 10, 10]
    """

    sizes: ArrayLike
    """How many members a group has at each level, from the innermost."""
    distances: ArrayLike
    """For each level, the distance between locations that first share a group there."""

    def __post_init__(self) -> None:
        sizes, distances = (check.numbers(getattr(self, name), name) for name in vars(self))
        if sizes.ndim != 1 or not sizes.size:
            raise ArgumentError("sizes", f"must have a number per level, not shape {sizes.shape}")
        if distances.shape != sizes.shape:
            reason = f"must have one number per level ({len(sizes)})"
            raise ArgumentError("distances", f"{reason}, but has shape {distances.shape}")
        whole = tuple(check.whole(size, "sizes", 1) for size in sizes.tolist())
        check_side(math.prod(whole), "sizes")
        object.__setattr__(self, "sizes", whole)

    def __len__(self) -> int:
        return int(np.prod(np.asarray(self.sizes)))


def check_metric(metric: object) -> None:
    """Refuses anything but a metric's name."""
    if not isinstance(metric, str) or metric not in get_args(Metric):
        raise ArgumentError("metric", f"must be euclidean or rectilinear, not {metric!r}")


def positions(coordinates: Any, metric: Metric) -> Costs:
    """The ``(L, k)`` coordinates, in the type of the distances. A flat list is a line."""
    # By its shape first, since the conversion would copy an array that is far too large.
    shape: tuple[int, ...] = getattr(coordinates, "shape", ())
    check_side(shape[0] if shape else 0, "coordinates")
    if len(shape) < 2 or shape[1] <= MAX_DIMENSIONS:
        array = check.numbers(coordinates, "coordinates")
        array = array[:, np.newaxis] if array.ndim == 1 else array
        shape = array.shape
    if len(shape) != 2 or not shape[0] or not 1 <= shape[1] <= MAX_DIMENSIONS:
        reason = f"must have a row of 1 to {MAX_DIMENSIONS} numbers for each location"
        raise ArgumentError("coordinates", f"{reason}, but has shape {shape}")
    check_side(len(array), "coordinates")
    if metric == "euclidean":
        return array.astype(np.float64, copy=False)
    is_whole = array.dtype.kind == "i" or check.are_whole(array).all()
    return array.astype(np.int64, copy=False) if is_whole else array
