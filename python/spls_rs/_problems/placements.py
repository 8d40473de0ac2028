"""The arguments that put facilities at locations: pins, layouts and marks."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._common import arguments as check
from .._common.arguments import Indices
from .._common.errors import ArgumentError
from .labels import Axis, aligned
from .naming import Naming
from .sparse import is_sparse


def pins(fixed: object, facilities: Naming, locations: Naming) -> dict[int, int]:
    """The location of each pinned facility, in the facilities' order."""
    if not isinstance(fixed, Mapping):
        raise ArgumentError("fixed", "must be a mapping from facility to location")
    found: dict[int, int] = {}
    taken: set[int] = set()
    for key, value in fixed.items():
        facility, location = facilities.index_of(key, "fixed"), locations.index_of(value, "fixed")
        if facility in found:
            raise ArgumentError("fixed", f"pins facility {key!r} twice")
        if location in taken:
            raise ArgumentError("fixed", f"pins two facilities to location {value!r}")
        found[facility] = location
        taken.add(location)
    return dict(sorted(found.items()))


def layout(value: Any, argument: str, axis: Axis, facilities: Naming, locations: Naming) -> Indices:
    """From a location for each facility, a mapping, or a `Layout`."""
    value = getattr(value, "assignment", value)
    if isinstance(value, Mapping):
        places = {}
        for key, place in value.items():
            facility = facilities.index_of(key, argument)
            if facility in places:
                raise ArgumentError(argument, f"places {facilities.shown(facility)} twice")
            places[facility] = locations.index_of(place, argument)
        if missing := [f for f in range(facilities.size) if f not in places]:
            more = f", or for {len(missing) - 1} more" if len(missing) > 1 else ""
            raise ArgumentError(
                argument, f"has no location for {facilities.shown(missing[0])}{more}"
            )
        found = [places[facility] for facility in range(facilities.size)]
    else:
        keys = np.asarray(aligned(value, argument, axis), dtype=object)
        if keys.shape != (facilities.size,):
            reason = f"must have one location per facility ({facilities.size})"
            raise ArgumentError(argument, f"{reason}, but has shape {keys.shape}")
        subject = f"{argument}: location"
        found = [check.position(key, locations.indices, locations.size, subject) for key in keys]
    holders: dict[int, int] = {}
    for facility, location in enumerate(found):
        if holders.setdefault(location, facility) != facility:
            both = facilities.listed([holders[location], facility])
            raise ArgumentError(argument, f"puts both {both} at {locations.shown(location)}")
    return np.array(found, np.int64)


def marks(
    value: Any, subject: str, axes: tuple[Axis, Axis], shape: tuple[int, int]
) -> NDArray[np.bool_]:
    """A matrix of bools, or of 0 and 1, in the order of its axes."""
    if is_sparse(value):
        raise ArgumentError(subject, "must be dense")
    array = aligned(value, subject, *axes)
    # As numbers, bools would take eight times the memory.
    if type(array) is not np.ndarray or array.dtype != np.bool_:
        array = check.numbers(array, subject)
    if array.shape != shape:
        raise ArgumentError(subject, f"must be bools of shape {shape}, but has shape {array.shape}")
    if array.dtype != np.bool_ and ((array != 0) & (array != 1)).any():
        raise ArgumentError(subject, "must hold only True and False")
    return np.array(array, np.bool_, order="C")
