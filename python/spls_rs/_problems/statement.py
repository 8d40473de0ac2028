"""Checks a QAP's arguments, and hands them to the engine."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _engine
from .._common import arguments as check
from .._common import display
from .._common.arguments import Costs, Indices
from .._common.errors import ArgumentError
from . import matrices, placements, rules, terms
from .labels import Axis, aligned, labels_of
from .naming import Naming
from .terms import Relocation, Terms


class Statement:
    """All of a problem that the engine cannot give back as it was stated."""

    facilities: Naming
    locations: Naming
    maximise: tuple[bool, ...]
    pins: dict[int, int]
    objective_names: tuple[str, ...] | None = None
    terms: Terms | None = None
    """None if each objective is one matrix."""
    linear: Costs | None = None
    allowed: NDArray[np.bool_] | None = None
    rules: tuple[rules.Rule, ...] = ()
    current: Indices | None = None
    coordinates: NDArray[np.float64] | None = None

    @classmethod
    def plain(cls, objectives: int, facilities: int, locations: int) -> Statement:
        """That of a problem with nothing but matrices."""
        stated = cls()
        stated.facilities = Naming("facility", None, facilities)
        stated.locations = Naming("location", None, locations)
        stated.maximise, stated.pins = (False,) * objectives, {}
        return stated

    @property
    def namings(self) -> tuple[Naming, Naming]:
        """The facilities and the locations."""
        return self.facilities, self.locations

    def build(
        self,
        costs: tuple[Any, Any, Any],
        restrictions: tuple[Any, Any, Any, Any],
        names: tuple[Any, Any, Any],
        maximise: Any,
        coordinates: Any,
    ) -> _engine.Qap:
        """Takes in `QAP`'s arguments, in the order in which it has them."""
        distances, flows, linear = costs
        keys = [str(key) for key in flows] if isinstance(flows, Mapping) else None
        goals = Axis("objective_names", names[2], [keys])
        if keys is not None:
            values = list(flows.values())
            flows = [values[k] for k in np.arange(len(keys))[goals.order(keys, "flows")]]
        stated = terms.terms_in(flows)
        squares = matrices.each(flows) if stated is None else _flows_of(stated)
        units, sites = _axes(costs, squares, stated, restrictions, names, coordinates)

        site = matrices.square_distances(distances, sites)
        if stated is None:
            stack = matrices.square_flows(flows, units)
            count, size = stack.shape[:2]
        else:
            count, size = len(stated), matrices.facility_count(squares, restrictions[3], units)
        if linear is not None:
            linear = matrices.linear_costs(linear, units, sites, (count, size, len(site)))
        self.facilities = _naming("facility", units, size)
        self.locations = _naming("location", sites, len(site))
        self.objective_names = check.names(goals.names or keys, "objective_names", count)
        self.maximise = check.senses(aligned(maximise, "maximise", goals), count)
        self._restrict(*restrictions, axes=(units, sites))
        if coordinates is not None:
            self.coordinates = matrices.points(coordinates, sites, len(site))
        if stated is None:
            return self._engine(site, tuple((terms.Term(matrix),) for matrix in stack), linear)
        titles = display.objective_labels(self.objective_names, count)
        self.terms = terms.checked(stated, titles, units, sites, (size, len(site)))
        return self._engine(site, self.terms, linear)

    def _restrict(
        self, fixed: Any, allowed: Any, pairs: Any, current: Any, *, axes: tuple[Axis, Axis]
    ) -> None:
        facilities, locations = self.namings
        self.pins = placements.pins({} if fixed is None else fixed, facilities, locations)
        if allowed is not None:
            marks = placements.allowed_locations(allowed, axes, facilities, locations)
            for facility, location in self.pins.items():
                if not marks[facility, location]:
                    pin = f"pins {facilities.shown(facility)} to {locations.shown(location)}"
                    raise ArgumentError("fixed", f"{pin}, where it is not allowed")
            self.allowed = matrices.read_only(marks)
        self.rules = rules.checked(
            () if pairs is None else pairs, axes[1], facilities, locations.size
        )
        if current is not None:
            layout = placements.layout(current, "current", axes[0], facilities, locations)
            self.current = matrices.read_only(layout)

    def _engine(self, distances: Costs, objectives: Terms, linear: Costs | None) -> _engine.Qap:
        arrays = [distances, *terms.arrays_in(objectives), *([] if linear is None else [linear])]
        dtype = np.result_type(*{array.dtype for array in arrays})

        def own(array: Costs) -> Costs:
            return matrices.read_only(np.array(array, dtype, order="C"))

        if self.terms is None:
            objectives = terms.converted(objectives, lambda array: array.astype(dtype, copy=False))
        else:
            objectives = self.terms = terms.converted(objectives, own)
        self.linear = None if linear is None else own(linear)
        distances = distances.astype(dtype, copy=False)
        return _engine.Qap(
            distances,
            objectives,
            self.linear,
            self.maximise,
            list(self.pins.items()),
            None if self.allowed is None else np.ascontiguousarray(self.allowed),
            [rules.for_engine(rule, distances) for rule in self.rules],
            None if self.current is None else self.current.tolist(),
        )


def _flows_of(stated: Terms) -> list[object]:
    return [term.flows for term in terms.quadratic(stated)]


def _naming(kind: str, axis: Axis, size: int) -> Naming:
    return Naming(kind, check.names(axis.names, f"{kind}_names", size), size)


def _axes(
    costs: tuple[Any, Any, Any],
    flows: list[object],
    stated: Terms | None,
    restrictions: tuple[Any, Any, Any, Any],
    names: tuple[Any, Any, Any],
    coordinates: Any,
) -> tuple[Axis, Axis]:
    """The facilities and the locations. Beyond the main matrices, only labelled tables count."""
    (distances, _, linear), (_, allowed, _, current) = costs, restrictions

    def labelled(*tables: object) -> list[object]:
        return [table for table in tables if any(labels_of(table))]

    own = labelled(*(term.distances for term in terms.quadratic(stated or ())))
    moving = [term for each in stated or () for term in each if isinstance(term, Relocation)]
    vectors = labelled(current, *(x for term in moving for x in (term.cost, term.per_distance)))
    tables = matrices.each(linear) + labelled(allowed)
    return (
        matrices.facility_axis(names[0], flows, tables + vectors),
        matrices.site_axis(names[1], [distances, *own], tables, coordinates),
    )
