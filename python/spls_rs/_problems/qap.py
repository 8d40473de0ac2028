"""The quadratic assignment problem."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _engine
from .._common import arguments as check
from .._common.arguments import Costs
from .._common.errors import ArgumentError
from .labels import Axis, aligned, labels_of


class QAP:
    """A quadratic assignment problem: ``n`` facilities, ``L >= n`` locations, ``m`` objectives.

    With ``p[facility] = location``, objective ``k`` is the sum over all ``i`` and ``j`` of
    ``flows[k, i, j] * distances[p[i], p[j]]``, plus the sum of ``linear[k, i, p[i]]``.
    Integer input gives exact int64 costs; one float anywhere gives float64 costs.

    Args:
        distances: ``(L, L)``. DataFrames give their names, and are lined up by them.
        flows: ``(m, n, n)``, ``(n, n)``, or a mapping from objective name to matrix.
        linear: ``(m, n, L)``, or ``(n, L)`` for one objective.
        fixed: Pins facilities to locations, by index or by name.
        maximise: One bool, or one per objective.
        facility_names: ``n`` distinct names.
        location_names: ``L`` distinct names.
        objective_names: ``m`` distinct names.
        coordinates: ``(L, 2)``: where to draw each location on a floor plan.

    Raises:
        ValueError: If an argument is malformed, or a cost could overflow.

    >>> problem = QAP([[0, 2], [5, 0]], [[0, 1], [0, 0]])
    >>> problem.evaluate([[0, 1], [1, 0]]).tolist()
    [[2], [5]]
    """

    def __init__(
        self,
        distances: ArrayLike,
        flows: ArrayLike | Mapping[str, ArrayLike],
        *,
        linear: ArrayLike | None = None,
        fixed: Mapping[Any, int | str] | None = None,
        maximise: bool | Sequence[bool] = False,
        facility_names: Iterable[str] | None = None,
        location_names: Iterable[str] | None = None,
        objective_names: Iterable[str] | None = None,
        coordinates: ArrayLike | None = None,
    ) -> None:
        keys = [str(key) for key in flows] if isinstance(flows, Mapping) else None
        matrices: Any = list(flows.values()) if isinstance(flows, Mapping) else flows
        goals = Axis("objective_names", objective_names, [keys])
        if keys is not None:
            matrices = [matrices[k] for k in np.arange(len(keys))[goals.order(keys, "flows")]]
        sites, units = _axes(
            distances, matrices, linear, coordinates, location_names, facility_names
        )
        arrays = [
            check.numbers(aligned(distances, "distances", sites, sites), "distances"),
            _stack(matrices, "flows", units, units),
            *([] if linear is None else [_stack(linear, "linear", units, sites)]),
        ]
        objectives, facilities, locations = _checked_shape(*arrays)
        self._facility_names = check.names(units.names, "facility_names", facilities)
        self._location_names = check.names(sites.names, "location_names", locations)
        self._objective_names = check.names(goals.names or keys, "objective_names", objectives)
        self._maximise = check.senses(aligned(maximise, "maximise", goals), objectives)
        self._fixed = self._pins({} if fixed is None else fixed, facilities, locations)
        self._coordinates = _coordinates(coordinates, sites, locations)
        site, stack, *rest = check.alike(*arrays)
        self._engine = _engine.Qap(
            site, stack, rest[0] if rest else None, list(self._fixed.items()), self._maximise
        )

    @classmethod
    def _wrap(cls, engine: _engine.Qap) -> QAP:
        """A plain problem that the engine has read or generated, without copying it."""
        problem = cls.__new__(cls)
        problem._engine = engine
        problem._facility_names = problem._location_names = problem._objective_names = None
        problem._maximise = (False,) * problem.n_objectives
        problem._fixed = {}
        problem._coordinates = None
        return problem

    def _pins(self, fixed: object, facilities: int, locations: int) -> dict[int, int]:
        if not isinstance(fixed, Mapping):
            raise ArgumentError("fixed", "must be a mapping from facility to location")
        pins: dict[int, int] = {}
        for key, value in fixed.items():
            facility = check.position(key, self._facility_names, facilities, "fixed: facility")
            location = check.position(value, self._location_names, locations, "fixed: location")
            _warn_if_also_a_name(key, self._facility_names)
            _warn_if_also_a_name(value, self._location_names)
            if facility in pins:
                raise ArgumentError("fixed", f"pins facility {key!r} twice")
            if location in pins.values():
                raise ArgumentError("fixed", f"pins two facilities to location {value!r}")
            pins[facility] = location
        return dict(sorted(pins.items()))

    @property
    def n_objectives(self) -> int:
        """The number of objectives, ``m``."""
        return self._engine.shape()[0]

    @property
    def size(self) -> int:
        """The number of facilities, ``n``: the length of a permutation."""
        return self._engine.shape()[1]

    @property
    def n_locations(self) -> int:
        """The number of locations, ``L``."""
        return self._engine.shape()[2]

    @cached_property
    def _matrices(self) -> tuple[Costs, Costs]:
        return _read_only(self._engine.distances()), _read_only(self._engine.flows())

    @property
    def distances(self) -> Costs:
        """The ``(L, L)`` distances, read-only."""
        return self._matrices[0]

    @property
    def flows(self) -> Costs:
        """The ``(m, n, n)`` flows, read-only."""
        return self._matrices[1]

    @property
    def linear(self) -> Costs | None:
        """The ``(m, n, L)`` linear costs, read-only, if there are any."""
        linear = self._engine.linear()
        return None if linear is None else _read_only(linear)

    @property
    def fixed(self) -> dict[int, int]:
        """The location of each pinned facility, by index."""
        return dict(self._fixed)

    @property
    def maximise(self) -> tuple[bool, ...]:
        """Whether each objective is maximised."""
        return self._maximise

    @property
    def facility_names(self) -> tuple[str, ...] | None:
        """The facilities' names, if they have any."""
        return self._facility_names

    @property
    def location_names(self) -> tuple[str, ...] | None:
        """The locations' names, if they have any."""
        return self._location_names

    @property
    def objective_names(self) -> tuple[str, ...] | None:
        """The objectives' names, if they have any."""
        return self._objective_names

    @property
    def coordinates(self) -> NDArray[np.float64] | None:
        """The ``(L, 2)`` positions of the locations, if they have any."""
        return self._coordinates

    def _by_facility(self, layouts: Any, name: str) -> Any:
        """A Series, or a DataFrame of layouts, in the order of the facilities that label it."""
        if isinstance(layouts, np.ndarray):
            return layouts
        labels = labels_of(layouts)[getattr(layouts, "ndim", 1) > 1]
        if labels is None:
            return layouts
        return np.asarray(layouts)[..., Axis(name, self._facility_names, []).order(labels, name)]

    def evaluate(self, p: ArrayLike) -> Costs:
        """The ``(m,)`` costs of one layout, or the ``(k, m)`` costs of ``k``, in O(m n^2) each.

        A layout that ignores the pins is evaluated all the same.
        """
        layouts = check.indices(self._by_facility(p, "p"), "p", (1, 2))
        costs = self._engine.evaluate(layouts if layouts.ndim == 2 else layouts[np.newaxis])
        return costs if layouts.ndim == 2 else costs.reshape(-1)

    def delta(self, p: ArrayLike, i: int, j: int) -> Costs:
        """How the costs of ``p`` change when facilities ``i`` and ``j`` trade places."""
        last = self.size - 1
        return self._engine.delta(
            check.indices(self._by_facility(p, "p"), "p"),
            check.whole(i, "i", most=last),
            check.whole(j, "j", most=last),
        )

    def __getstate__(self) -> dict[str, Any]:
        options = ("linear", "fixed", "maximise", "coordinates")
        labels = ("facility_names", "location_names", "objective_names")
        state = {name: getattr(self, name) for name in ("distances", "flows", *options, *labels)}
        # By name where there are any, since an index could look like a name that is a number.
        units, sites = self._facility_names, self._location_names
        pins = {
            units[f] if units else f: sites[at] if sites else at for f, at in self._fixed.items()
        }
        return state | {"fixed": pins}

    def __setstate__(self, state: dict[str, Any]) -> None:
        QAP.__init__(self, **state)

    def __repr__(self) -> str:
        objectives, facilities, locations = self._engine.shape()
        return f"QAP({facilities=}, {locations=}, {objectives=})"


def _warn_if_also_a_name(index: int | str, names: Sequence[str] | None) -> None:
    if names and not isinstance(index, str) and str(index) in names and names[index] != str(index):
        warnings.warn(
            f"fixed: {index} is an index from 0, and so means {names[index]!r}; "
            f"for the name, write {str(index)!r}",
            stacklevel=4,
        )


def _axes(
    distances: object,
    flows: object,
    linear: object,
    coordinates: object,
    location_names: Iterable[str] | None,
    facility_names: Iterable[str] | None,
) -> tuple[Axis, Axis]:
    """The locations and the facilities, from the names given and every matrix's labels."""

    def each(stack: object) -> list[object]:
        return list(stack) if isinstance(stack, list | tuple) else [] if stack is None else [stack]

    costs = [labels_of(matrix) for matrix in each(linear)]
    sites = [*labels_of(distances, square=True), *(columns for _, columns in costs)]
    sites += [] if coordinates is None else [labels_of(coordinates)[0]]
    units = [labels for matrix in each(flows) for labels in labels_of(matrix, square=True)]
    units = sorted(units, key=lambda labels: labels is None) + [rows for rows, _ in costs]
    return Axis("location_names", location_names, sites), Axis(
        "facility_names", facility_names, units
    )


def _stack(matrices: Any, name: str, rows: Axis, columns: Axis) -> Costs:
    if isinstance(matrices, list | tuple):
        matrices = [aligned(matrix, name, rows, columns) for matrix in matrices]
    array = check.numbers(aligned(matrices, name, rows, columns), name)
    return array[np.newaxis] if array.ndim == 2 else array


def _checked_shape(
    distances: Costs, flows: Costs, linear: Costs | None = None
) -> tuple[int, int, int]:
    if distances.ndim != 2 or distances.shape[0] != distances.shape[1]:
        raise ArgumentError(
            "distances", f"must be a square matrix, but has shape {distances.shape}"
        )
    if flows.ndim != 3 or flows.shape[1] != flows.shape[2]:
        raise ArgumentError(
            "flows", f"must be one or more square matrices, but has shape {flows.shape}"
        )
    shape = (len(flows), flows.shape[1], len(distances))
    if linear is not None and linear.shape != shape:
        raise ArgumentError(
            "linear",
            f"must have shape {shape} (objectives, facilities, locations), "
            f"but has shape {linear.shape}",
        )
    return shape


def _coordinates(
    value: ArrayLike | None, sites: Axis, locations: int
) -> NDArray[np.float64] | None:
    if value is None:
        return None
    array = check.numbers(aligned(value, "coordinates", sites), "coordinates").astype(np.float64)
    if [heading.lower() for heading in labels_of(value)[1] or ()] == ["y", "x"]:
        array = array[:, ::-1].copy()
    if array.shape != (locations, 2):
        raise ArgumentError("coordinates", f"must have shape ({locations}, 2), not {array.shape}")
    return _read_only(array)


def _read_only(array: Costs) -> Costs:
    array.flags.writeable = False
    return array
