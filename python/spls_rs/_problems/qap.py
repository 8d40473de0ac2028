"""The quadratic assignment problem."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _engine
from .._common import arguments as check
from .._common.arguments import Costs, Indices
from .._common.errors import InfeasibleError
from . import dense, violations
from .labels import Axis, labels_of
from .naming import Key
from .placements import layout as checked_layout
from .rules import Rule
from .snapshot import Snapshot, snapshot_of
from .statement import Arguments, Statement
from .terms import Distances, Objective, Term, Terms


class QAP:
    """A quadratic assignment problem: ``n`` facilities, ``L >= n`` locations, ``m`` objectives.

    With ``p[facility] = location``, objective ``k`` is the sum over all ``i`` and ``j`` of
    ``flows[k, i, j] * distances[p[i], p[j]]``, plus the sum of ``linear[k, i, p[i]]``.
    Integer input gives exact int64 costs; one float anywhere gives float64 costs. Facilities and
    locations are given by name, or by index from 0. A dense matrix has at most 2,048 rows, and a
    SciPy sparse one 50,000.

    Args:
        distances: An ``(L, L)`` matrix, `Points` or a `Hierarchy`. DataFrames give their names, and
            are lined up by them.
        flows: One objective, a list of them, or a mapping from their names. Each is an ``(n, n)``
            matrix, a `Term`, a `Relocation`, or a list of terms to add up.
        linear: ``(m, n, L)``, or ``(n, L)`` for one objective.
        fixed: Pins facilities to locations.
        allowed: ``(n, L)`` bools, or a mapping from a facility to its locations. One that is left
            out may go anywhere.
        rules: `Near`, `Apart` and `Linked` pairs of facilities.
        current: Today's layout: a location per facility, a mapping, or a `Layout`. It may break
            pins and rules. Relocation is measured from it, and every search starts from it.
        maximise: One bool, or one per objective.
        facility_names: ``n`` distinct names.
        location_names: ``L`` distinct names.
        objective_names: ``m`` distinct names.
        coordinates: ``(L, 2)``: where to draw each location on a floor plan.
        floors: The floor of each location, as a number or a name. A plan has a panel for each.

    Raises:
        ValueError: If an argument is malformed, or a cost could overflow.
        InfeasibleError: If some facilities are allowed too few locations.

    >>> problem = QAP([[0, 2], [5, 0]], [[0, 1], [0, 0]])
    >>> problem.evaluate([[0, 1], [1, 0]]).tolist()
    [[2], [5]]
    """

    def __init__(
        self,
        distances: Distances,
        flows: Objective | Sequence[Objective] | Mapping[str, Objective],
        *,
        linear: ArrayLike | None = None,
        fixed: Mapping[Any, Key] | None = None,
        allowed: ArrayLike | Mapping[Any, Key | Iterable[Key]] | None = None,
        rules: Iterable[Rule] = (),
        current: Any = None,
        maximise: bool | Sequence[bool] = False,
        facility_names: Iterable[str] | None = None,
        location_names: Iterable[str] | None = None,
        objective_names: Iterable[str] | None = None,
        coordinates: ArrayLike | None = None,
        floors: Iterable[int | str] | None = None,
    ) -> None:
        given = Arguments(
            distances=distances,
            flows=flows,
            linear=linear,
            fixed=fixed,
            allowed=allowed,
            rules=rules,
            current=current,
            maximise=maximise,
            facility_names=facility_names,
            location_names=location_names,
            objective_names=objective_names,
            coordinates=coordinates,
            floors=floors,
        )
        self._stated = Statement()
        try:
            self._engine = self._stated.build(given)
        except InfeasibleError as error:
            raise violations.too_few_locations(error, self.fixed, self._stated.namings) from None
        today = self.current
        # Now, because in a large problem it would take a search past its time limit.
        self._stated.current_objectives = None if today is None else self.evaluate(today)

    @classmethod
    def _wrap(cls, engine: _engine.Qap) -> QAP:
        """A plain problem that the engine has read or generated, without copying it."""
        problem = cls.__new__(cls)
        problem._engine, problem._stated = engine, Statement.plain(*engine.shape())
        return problem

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
    def _distances(self) -> Costs:
        return dense.distances(self._engine)

    @cached_property
    def _flows(self) -> Costs:
        return dense.flows(self._engine, self._stated)

    @cached_property
    def _allowed(self) -> NDArray[np.bool_] | None:
        return dense.allowed(self._stated)

    @property
    def distances(self) -> Costs:
        """The dense ``(L, L)`` distances, read-only. Past 2,048 locations, use `site`."""
        return self._distances

    @property
    def site(self) -> Distances:
        """The distances in the form that was given: dense, sparse, `Points` or a `Hierarchy`."""
        return self.distances if self._stated.site is None else self._stated.site

    @property
    def flows(self) -> Costs:
        """The dense ``(m, n, n)`` flows over those distances, read-only.

        `terms` has any others too, and serves past 2,048 facilities.
        """
        return self._flows

    @property
    def terms(self) -> Terms:
        """Each objective's terms, with read-only arrays.

        A sparse matrix comes back with ``shape``, ``rows``, ``columns``, ``values`` and
        ``toarray()``, and another problem takes it as it is.
        """
        return self._stated.terms or tuple((Term(flows),) for flows in self.flows)

    @property
    def linear(self) -> Costs | None:
        """The ``(m, n, L)`` linear costs, read-only, if there are any."""
        return self._stated.linear

    @property
    def fixed(self) -> dict[int, int]:
        """The location of each pinned facility, by index."""
        return dict(self._stated.pins)

    @property
    def allowed(self) -> NDArray[np.bool_] | None:
        """Where each facility may be, as ``(n, L)`` bools, read-only, if that was given.

        A mapping is not spelled out so past 2,048 locations.
        """
        return self._allowed

    @property
    def rules(self) -> tuple[Rule, ...]:
        """The rules, with their facilities by index."""
        return self._stated.rules

    @property
    def current(self) -> Indices | None:
        """Each facility's location today, by index, read-only, if that was given."""
        return self._stated.current

    @property
    def maximise(self) -> tuple[bool, ...]:
        """Whether each objective is maximised."""
        return self._stated.maximise

    @property
    def facility_names(self) -> tuple[str, ...] | None:
        """The facilities' names, if they have any."""
        return self._stated.facilities.names

    @property
    def location_names(self) -> tuple[str, ...] | None:
        """The locations' names, if they have any."""
        return self._stated.locations.names

    @property
    def objective_names(self) -> tuple[str, ...] | None:
        """The objectives' names, if they have any."""
        return self._stated.objective_names

    @property
    def coordinates(self) -> NDArray[np.float64] | None:
        """The ``(L, 2)`` positions of the locations, if they have any."""
        return self._stated.coordinates

    @property
    def floors(self) -> tuple[str, ...] | None:
        """The floor of each location, if that was given."""
        return self._stated.floors

    @cached_property
    def _snapshot(self) -> Snapshot:
        return snapshot_of(self._engine, self._stated)

    @property
    def _has_rules(self) -> bool:
        """Whether anything but pins restricts the layouts."""
        return bool(self.rules) or self._stated.allowed is not None

    def _by_facility(self, layouts: Any, name: str) -> Any:
        """A Series, or a DataFrame of layouts, in the order of the facilities that label it."""
        if isinstance(layouts, np.ndarray):
            return layouts
        labels = labels_of(layouts)[getattr(layouts, "ndim", 1) > 1]
        if labels is None:
            return layouts
        return np.asarray(layouts)[..., Axis(name, self.facility_names, []).order(labels, name)]

    def evaluate(self, p: ArrayLike) -> Costs:
        """The ``(m,)`` costs of one layout, or the ``(k, m)`` costs of ``k``.

        Each takes time in proportion to the number of flows. A layout that breaks pins or rules is
        evaluated all the same.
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

    def violations(self, layout: Any) -> list[str]:
        """A sentence for each pin or rule that a layout breaks: none if it is lawful.

        The layout is a location per facility, a mapping, or a `Layout`. Where there are no names,
        the sentences count from 1.
        """
        names = facilities, locations = self._stated.namings
        axis = Axis("layout", self.facility_names, [])
        p = checked_layout(layout, "layout", axis, facilities, locations)
        moved, misplaced, broken = self._engine.violations(p)
        pins, allowed = self._stated.pins, self._stated.allowed
        sentences = [
            violations.of_pin(facilities.shown(f), locations.shown(pins[f]), locations.shown(p[f]))
            for f in moved
        ]
        if allowed is not None:
            sentences += [violations.of_allowed(f, p, allowed, names) for f in misplaced]
        distance = self._engine.distance
        return sentences + [violations.of_rule(self.rules[r], p, distance, names) for r in broken]

    def __getstate__(self) -> dict[str, Any]:
        options = ("linear", "current", "maximise", "coordinates", "floors")
        labels = ("facility_names", "location_names", "objective_names")
        state = {name: getattr(self, name) for name in (*options, *labels)}
        facility, location = (naming.key for naming in self._stated.namings)
        allowed: Any = self._stated.allowed
        if isinstance(allowed, dict):
            allowed = {facility(f): self._stated.locations.keys(at) for f, at in allowed.items()}
        return state | {
            "title": self._stated.title,
            "distances": self.site,
            "allowed": allowed,
            "flows": self._stated.terms or self.flows,
            "fixed": {facility(f): location(at) for f, at in self.fixed.items()},
            "rules": [replace(rule, a=facility(rule.a), b=facility(rule.b)) for rule in self.rules],
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        title = state.pop("title", None)
        QAP.__init__(self, **state)
        self._stated.title = title

    def __repr__(self) -> str:
        objectives, facilities, locations = self._engine.shape()
        return f"QAP({facilities=}, {locations=}, {objectives=})"
