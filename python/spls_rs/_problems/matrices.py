"""A QAP's matrices: lined up by their labels, and checked for their shapes."""

from __future__ import annotations

from collections.abc import Iterable, Sized
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._common import arguments as check
from .._common.arguments import Costs
from .._common.errors import ArgumentError
from . import forms
from .labels import Axis, aligned, labels_of

Array = TypeVar("Array", bound=NDArray[Any])


def each(stack: object) -> list[object]:
    """The matrices of an argument that takes one, several or none."""
    return list(stack) if isinstance(stack, list | tuple) else [] if stack is None else [stack]


def site_axis(
    names: Iterable[str] | None,
    distances: list[object],
    by_facility: list[object],
    coordinates: object,
) -> Axis:
    """The locations, from the names given and every matrix's labels."""
    seen = [labels for matrix in distances for labels in labels_of(matrix, square=True)]
    seen += [labels_of(matrix)[1] for matrix in by_facility]
    seen += [] if coordinates is None else [labels_of(coordinates)[0]]
    return Axis("location_names", names, seen)


def facility_axis(
    names: Iterable[str] | None, flows: list[object], by_facility: list[object]
) -> Axis:
    """The facilities, likewise. ``by_facility`` are the tables that have a row for each."""
    seen = [labels for matrix in flows for labels in labels_of(matrix, square=True)]
    seen.sort(key=lambda labels: labels is None)
    return Axis("facility_names", names, seen + [labels_of(table)[0] for table in by_facility])


def stack(matrices: Any, name: str, rows: Axis, columns: Axis) -> Costs:
    """One matrix or several, as a stack."""
    if any(map(forms.is_compact, each(matrices))):
        raise ArgumentError(name, "must be dense")
    if isinstance(matrices, list | tuple):
        matrices = [aligned(matrix, name, rows, columns) for matrix in matrices]
    array = check.numbers(aligned(matrices, name, rows, columns), name)
    return array[np.newaxis] if array.ndim == 2 else array


def square_distances(distances: object, sites: Axis) -> forms.Form:
    """The problem's distances."""
    site = forms.distances(distances, "distances", sites)
    shape = forms.shape_of(site)
    if len(shape) != 2 or shape[0] != shape[1]:
        raise ArgumentError("distances", f"must be a square matrix, but has shape {shape}")
    return site


def square_flows(flows: object, units: Axis) -> Costs:
    """One matrix for each objective."""
    for matrix in each(flows):
        forms.check_dense(matrix, "flows")
    array = stack(flows, "flows", units, units)
    forms.check_dense(array, "flows")
    if array.ndim != 3 or array.shape[1] != array.shape[2]:
        reason = f"must be one or more square matrices, but has shape {array.shape}"
        hint = "; to add matrices up in one objective, make each a Term" if array.ndim == 4 else ""
        raise ArgumentError("flows", reason + hint)
    return array


def facility_count(flows: list[object], current: Any, units: Axis) -> int:
    """By the first term's flows. A problem of relocation alone has none."""
    if flows and forms.is_compact(flows[0]):
        return len(forms.flows(flows[0], "flows", units))
    if flows:
        return len(square_flows(flows[:1], units)[0])
    current = getattr(current, "assignment", current)
    if not isinstance(current, Sized):
        raise ArgumentError("current", "is needed for a relocation term: give today's layout")
    return len(units.names if isinstance(units.names, list) else current)


def linear_costs(linear: object, units: Axis, sites: Axis, shape: tuple[int, int, int]) -> Costs:
    """A matrix of facilities by locations for each objective."""
    array = stack(linear, "linear", units, sites)
    if array.shape != shape:
        raise ArgumentError(
            "linear",
            f"must have shape {shape} (objectives, facilities, locations), "
            f"but has shape {array.shape}",
        )
    return array


def points(value: ArrayLike, sites: Axis, locations: int) -> NDArray[np.float64]:
    """The locations' coordinates."""
    array = check.numbers(aligned(value, "coordinates", sites), "coordinates").astype(np.float64)
    if [heading.lower() for heading in labels_of(value)[1] or ()] == ["y", "x"]:
        array = array[:, ::-1].copy()
    if array.shape != (locations, 2):
        raise ArgumentError("coordinates", f"must have shape ({locations}, 2), not {array.shape}")
    return read_only(array)


def read_only(array: Array) -> Array:
    """The same array, which can no longer be changed."""
    array.flags.writeable = False
    return array
