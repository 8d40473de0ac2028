"""The locations that each facility may take."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .._common import arguments as check
from .._common.arguments import Indices
from .._common.errors import ArgumentError
from .labels import Axis, aligned, labels_of
from .matrices import read_only
from .naming import Naming
from .placements import marks
from .sparse import is_sparse

Allowed: TypeAlias = NDArray[np.bool_] | dict[int, Indices]
"""``(n, L)`` bools, or the sorted locations of only the facilities that are restricted."""


def checked(value: Any, axes: tuple[Axis, Axis], facilities: Naming, locations: Naming) -> Allowed:
    """From a matrix, or from a mapping that leaves out the facilities that may go anywhere."""
    if is_sparse(value) or not isinstance(value, Mapping):
        return read_only(marks(value, "allowed", axes, (facilities.size, locations.size)))
    found: dict[int, Indices] = {}
    for key, places in value.items():
        facility = facilities.index_of(key, "allowed")
        if facility in found:
            raise ArgumentError("allowed", f"names {facilities.shown(facility)} twice")
        subject = f"allowed: {facilities.shown(facility)}"
        found[facility] = read_only(_locations(places, subject, axes[1], locations))
    return dict(sorted(found.items()))


def _locations(places: Any, subject: str, axis: Axis, locations: Naming) -> Indices:
    """From one location, several, a bool for each, or a mapping from location to bool."""
    if isinstance(places, Mapping):
        places = [key for key, mark in places.items() if check.flag(mark, f"{subject}'s mark")]
    elif isinstance(places, str) or not isinstance(places, Iterable):
        places = [places]
    elif isinstance(places, np.ndarray | range):
        places = np.atleast_1d(places)
    is_array = isinstance(places, np.ndarray) and places.ndim == 1
    keys: Any = places if is_array else list(places)
    if len(keys) == locations.size and (
        (is_array and keys.dtype == np.bool_) or all(isinstance(x, bool | np.bool_) for x in keys)
    ):
        row = aligned(places, "allowed", axis) if labels_of(places)[0] else keys
        return np.flatnonzero(row).astype(np.int64)
    found = np.unique(locations.indices_of(keys, "allowed"))
    if len(keys) == locations.size > 2 and len(found) < 3 and set(keys) <= {0, 1}:
        raise ArgumentError(subject, "has 0 and 1, which could be marks or locations: use bools")
    return found


def locations_of(allowed: Allowed, facility: int) -> Indices | None:
    """Where a facility may be. None is anywhere."""
    return allowed.get(facility) if isinstance(allowed, dict) else np.flatnonzero(allowed[facility])


def as_matrix(allowed: Allowed, shape: tuple[int, int]) -> NDArray[np.bool_]:
    """The ``(n, L)`` bools, read-only."""
    if not isinstance(allowed, dict):
        return allowed
    matrix = np.ones(shape, np.bool_)
    for facility, places in allowed.items():
        matrix[facility] = False
        matrix[facility, places] = True
    return read_only(matrix)


def ruled_out(allowed: Allowed, locations: int) -> Indices:
    """For some facilities, the restricted ones among them, how many locations are closed."""
    if isinstance(allowed, dict):
        return np.array([locations - len(places) for places in allowed.values()], np.int64)
    return np.asarray(locations - allowed.sum(axis=1), np.int64)
