"""Checks a QAP's arguments, and hands them to the engine."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import _engine
from .._common import arguments as check
from .._common import display
from .._common.arguments import Costs, Indices
from .._common.errors import ArgumentError
from . import allowed, forms, matrices, placements, rules, terms
from .labels import Axis, aligned, labels_of
from .naming import Naming
from .sites import Points
from .terms import Relocation, Terms


class Arguments(NamedTuple):
    """`QAP`'s, unchecked."""

    distances: Any
    flows: Any
    linear: Any
    fixed: Any
    allowed: Any
    rules: Any
    current: Any
    maximise: Any
    facility_names: Any
    location_names: Any
    objective_names: Any
    coordinates: Any
    floors: Any


class Statement:
    """All of a problem that the engine cannot give back as it was stated."""

    facilities: Naming
    locations: Naming
    maximise: tuple[bool, ...]
    pins: dict[int, int]
    objective_names: tuple[str, ...] | None = None
    site: forms.Form | None = None
    """The distances, unless they are a dense matrix."""
    terms: Terms | None = None
    """None if the distances are dense, and each objective is one dense matrix."""
    linear: Costs | None = None
    allowed: allowed.Allowed | None = None
    rules: tuple[rules.Rule, ...] = ()
    current: Indices | None = None
    current_objectives: Costs | None = None
    coordinates: NDArray[np.float64] | None = None
    floors: tuple[str, ...] | None = None
    title: str | None = None
    """After the file that it was read from."""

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

    def build(self, given: Arguments) -> _engine.Qap:
        """Takes in the arguments, and returns the engine's problem."""
        (flows, goals), linear = (
            terms.by_objective(given.flows, given.objective_names),
            given.linear,
        )
        stated = terms.terms_in(flows)
        squares = matrices.each(flows) if stated is None else _flows_of(stated)
        units, sites = _axes(given, squares, stated)

        site = matrices.square_distances(given.distances, sites)
        if stated is None:
            stack = matrices.square_flows(flows, units)
            count, size = stack.shape[:2]
        else:
            count, size = len(stated), matrices.facility_count(squares, given.current, units)
        if linear is not None:
            linear = matrices.linear_costs(linear, units, sites, (count, size, len(site)))
        self.facilities = _naming("facility", units, size)
        self.locations = _naming("location", sites, len(site))
        self.objective_names = check.names(goals.names, "objective_names", count)
        self.maximise = check.senses(aligned(given.maximise, "maximise", goals), count)
        self._restrict(given, units, sites)
        if given.coordinates is not None:
            self.coordinates = matrices.points(given.coordinates, sites, len(site))
        elif isinstance(site, Points) and np.shape(site.coordinates)[1] == 2:
            self.coordinates = matrices.points(given.distances.coordinates, sites, len(site))
        if given.floors is not None:
            self.floors = _floors(aligned(given.floors, "floors", sites), len(site))
        if stated is None:
            objectives = tuple((terms.Term(matrix),) for matrix in stack)
            self.terms = objectives if forms.is_compact(site) else None
            return self._engine(site, objectives, linear)
        titles = display.objective_labels(self.objective_names, count)
        self.terms = terms.checked(stated, titles, units, sites, (size, len(site)))
        return self._engine(site, self.terms, linear)

    def _restrict(self, given: Arguments, units: Axis, sites: Axis) -> None:
        facilities, locations = self.namings
        self.pins = placements.pins({} if given.fixed is None else given.fixed, *self.namings)
        if given.allowed is not None:
            self.allowed = allowed.checked(given.allowed, (units, sites), *self.namings)
            for facility, location in self.pins.items():
                places = allowed.locations_of(self.allowed, facility)
                if places is not None and location not in places:
                    pin = f"pins {facilities.shown(facility)} to {locations.shown(location)}"
                    raise ArgumentError("fixed", f"{pin}, where it is not allowed")
        if given.rules is not None:
            self.rules = rules.checked(given.rules, sites, facilities, locations.size)
        if given.current is not None:
            layout = placements.layout(given.current, "current", units, *self.namings)
            self.current = matrices.read_only(layout)

    def _engine(self, site: forms.Form, objectives: Terms, linear: Costs | None) -> _engine.Qap:
        arrays = [forms.numbers_in(site), *terms.arrays_in(objectives)]
        arrays += [] if linear is None else [linear]
        dtype = np.result_type(*{array.dtype for array in arrays})

        def own(array: Costs) -> Costs:
            return matrices.read_only(np.array(array, dtype, order="C"))

        if self.terms is None:
            objectives = terms.converted(objectives, lambda array: array.astype(dtype, copy=False))
        else:
            objectives = self.terms = terms.converted(objectives, own)
        self.linear = None if linear is None else own(linear)
        if isinstance(site, np.ndarray):
            site = site.astype(dtype, copy=False)
        else:
            site = self.site = forms.converted(site, own)
        return _engine.Qap(
            site,
            objectives,
            self.linear,
            self.maximise,
            list(self.pins.items()),
            list(self.allowed.items()) if isinstance(self.allowed, dict) else self.allowed,
            [rules.for_engine(rule, dtype) for rule in self.rules],
            None if self.current is None else self.current.tolist(),
        )


def _floors(given: object, locations: int) -> tuple[str, ...]:
    floors = [] if isinstance(given, str | Mapping) or not isinstance(given, Iterable) else [*given]
    if len(floors) != locations or not all(isinstance(x, str | Real) and x == x for x in floors):
        raise ArgumentError("floors", f"must have a number or a name per location ({locations})")
    return tuple(x if isinstance(x, str) else display.number(float(x)) for x in floors)


def _flows_of(stated: Terms) -> list[object]:
    return [term.flows for term in terms.quadratic(stated)]


def _naming(kind: str, axis: Axis, size: int) -> Naming:
    return Naming(kind, check.names(axis.names, f"{kind}_names", size), size)


def _axes(given: Arguments, flows: list[object], stated: Terms | None) -> tuple[Axis, Axis]:
    """The facilities and the locations. Beyond the main matrices, only labelled tables count."""

    def labelled(*tables: object) -> list[object]:
        return [table for table in tables if any(labels_of(table))]

    own = labelled(*(term.distances for term in terms.quadratic(stated or ())))
    moving = [term for each in stated or () for term in each if isinstance(term, Relocation)]
    vectors = labelled(
        given.current, *(x for term in moving for x in (term.cost, term.per_distance))
    )
    tables = matrices.each(given.linear) + labelled(given.allowed)
    return (
        matrices.facility_axis(given.facility_names, flows, tables + vectors),
        matrices.site_axis(
            given.location_names, [given.distances, *own], tables, given.coordinates
        ),
    )
