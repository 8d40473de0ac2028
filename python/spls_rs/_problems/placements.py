"""The arguments that put facilities at locations: pins, layouts and allowed locations."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._common import arguments as check
from .._common.arguments import Indices
from .._common.errors import ArgumentError
from .labels import Axis, aligned, labels_of
from .naming import Naming


def pins(fixed: object, facilities: Naming, locations: Naming) -> dict[int, int]:
    """The location of each pinned facility, in the facilities' order."""
    if not isinstance(fixed, Mapping):
        raise ArgumentError("fixed", "must be a mapping from facility to location")
    found: dict[int, int] = {}
    for key, value in fixed.items():
        facility, location = facilities.index_of(key, "fixed"), locations.index_of(value, "fixed")
        if facility in found:
            raise ArgumentError("fixed", f"pins facility {key!r} twice")
        if location in found.values():
            raise ArgumentError("fixed", f"pins two facilities to location {value!r}")
        found[facility] = location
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
        found = [check.position(key, locations.names, locations.size, subject) for key in keys]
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
    array = check.numbers(aligned(value, subject, *axes), subject)
    if array.shape != shape:
        raise ArgumentError(subject, f"must be bools of shape {shape}, but has shape {array.shape}")
    if ((array != 0) & (array != 1)).any():
        raise ArgumentError(subject, "must hold only True and False")
    return array.astype(np.bool_)


def allowed_locations(
    value: Any, axes: tuple[Axis, Axis], facilities: Naming, locations: Naming
) -> NDArray[np.bool_]:
    """From a matrix, or from a mapping that leaves out the facilities that may go anywhere."""
    shape = (facilities.size, locations.size)
    if not isinstance(value, Mapping):
        return marks(value, "allowed", axes, shape)
    allowed, seen = np.ones(shape, np.bool_), set()
    for key, places in value.items():
        facility = facilities.index_of(key, "allowed")
        if facility in seen:
            raise ArgumentError("allowed", f"names {facilities.shown(facility)} twice")
        seen.add(facility)
        allowed[facility] = _row(
            places, f"allowed: {facilities.shown(facility)}", axes[1], locations
        )
    return allowed


def _row(places: Any, subject: str, axis: Axis, locations: Naming) -> NDArray[np.bool_]:
    """From one location, several, a bool for each, or a mapping from location to bool."""
    if isinstance(places, Mapping):
        places = [key for key, mark in places.items() if check.flag(mark, f"{subject}'s mark")]
    elif isinstance(places, str) or not isinstance(places, Iterable):
        places = [places]
    elif isinstance(places, np.ndarray):
        places = np.atleast_1d(places)
    keys, row = list(places), np.zeros(locations.size, np.bool_)
    if len(keys) == locations.size and all(isinstance(key, bool | np.bool_) for key in keys):
        row[:] = aligned(places, "allowed", axis) if labels_of(places)[0] else keys
        return row
    for key in keys:
        row[locations.index_of(key, "allowed")] = True
    if len(keys) == locations.size > 2 and set(keys) <= {0, 1}:
        raise ArgumentError(subject, "has 0 and 1, which could be marks or locations: use bools")
    return row
