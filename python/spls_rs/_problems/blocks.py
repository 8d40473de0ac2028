"""Facilities of different areas on a floor."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from .. import _engine
from .._common import arguments as check
from .._common.errors import ArgumentError, InfeasibleError
from . import shapes
from .labels import Axis, labels_of
from .matrices import read_only
from .sized import SizedProblem
from .sizes import Floats, Floor
from .terms import Objective

Limit: TypeAlias = ArrayLike | Sequence[float | None] | Mapping[Any, float] | None


class BlockLayout(SizedProblem):
    """Rectangles of given areas that do not overlap, on a floor that may have room to spare.

    Objective ``k`` is the sum over all ``i`` and ``j`` of ``flows[k, i, j]`` times the rectilinear
    distance between their centres, as a float of about twelve digits. The searches go through the
    plans that straight cuts make, each right across what is left. A permutation of ``3 n + 3``
    entries stands for such a plan: read it with `Layout.rectangles`.

    Args:
        areas: Each facility's area, for up to 500. A mapping or a Series gives their names.
        flows: As for a `QAP`, but a `Term` has no distances of its own.
        width: The floor's extent in x.
        height: Its extent in y.
        max_aspect: The most that a longer side may be, as a multiple of the shorter. It is one
            number, one per facility with None for no limit, or a mapping from some facilities.
        min_side: The least that a side may be, given likewise.
        maximise: One bool, or one per objective.
        facility_names: ``n`` distinct names.
        objective_names: ``m`` distinct names.

    Raises:
        ValueError: If an argument is malformed, or the areas exceed the floor.
        InfeasibleError: If a facility cannot keep its limits even alone.

    >>> from spls_rs import solve
    >>> flows = [[0, 3, 0], [0, 0, 1], [0, 0, 0]]
    >>> floor = BlockLayout([4, 4, 8], flows, width=4, height=4, max_aspect=2)
    >>> layout = solve(floor).pick()
    >>> layout.objectives.tolist(), layout.rectangles[0, 2:].tolist()
    ([9.0], [2.0, 2.0])
    """

    _engine: _engine.Blocks
    _sizes: Floor

    def __init__(
        self,
        areas: ArrayLike | Mapping[str, float],
        flows: Objective | Sequence[Objective] | Mapping[str, Objective],
        *,
        width: float,
        height: float,
        max_aspect: Limit = None,
        min_side: Limit = None,
        maximise: bool | Sequence[bool] = False,
        facility_names: Iterable[str] | None = None,
        objective_names: Iterable[str] | None = None,
    ) -> None:
        given = ("areas", areas, _engine.MAX_BLOCKS)
        sizes, units = self._take(given, flows, maximise, facility_names, objective_names)
        self._sizes = Floor(
            read_only(sizes.astype(np.float64)),
            check.real(width, "width"),
            check.real(height, "height"),
            self._limits(max_aspect, "max_aspect", np.inf, units),
            self._limits(min_side, "min_side", 0, units),
        )
        limits = {"max_aspect": max_aspect, "min_side": min_side}
        listed = [name for name, limit in limits.items() if not np.isscalar(limit)]
        try:
            with self._naming_facilities("areas", *listed):
                self._engine = self._sizes.engine(list(self.flows), self.maximise)
        except InfeasibleError as error:
            cause = shapes.impossible(self._sizes, error.facilities[0], self._facilities)
            raise error._reworded(f"no layout is possible: {cause}") from None

    def _limits(self, given: Any, name: str, none: float, units: Axis) -> Floats:
        if isinstance(given, Mapping) or labels_of(given)[0] is not None:
            # A number that labels a facility in the areas or the flows means that one here too.
            known = {label: facility for facility, label in enumerate(units.labels)}
            index_of = self._facilities.index_of
            own = {
                known[str(k)] if str(k) in known else index_of(k, name): x for k, x in given.items()
            }
            given = [own.get(facility) for facility in range(self.size)]
        limits = np.asarray(given, dtype=object)
        if limits.shape not in ((), (self.size,)):
            reason = f"must be one number, or one per facility ({self.size})"
            raise ArgumentError(name, f"{reason}, but has shape {limits.shape}")
        each = np.broadcast_to(limits, self.size)
        return read_only(
            np.array([none if x is None else check.real(x, name) for x in each], float)
        )

    @property
    def areas(self) -> Floats:
        """Each facility's area, read-only."""
        return self._sizes.areas

    @property
    def width(self) -> float:
        """The floor's extent in x."""
        return self._sizes.width

    @property
    def height(self) -> float:
        """The floor's extent in y."""
        return self._sizes.height

    @property
    def max_aspect(self) -> Floats:
        """Each facility's limit on its aspect, read-only. Infinity is none."""
        return self._sizes.max_aspect

    @property
    def min_side(self) -> Floats:
        """Each facility's least side, read-only."""
        return self._sizes.min_side

    def violations(self, layout: Any) -> list[str]:
        """A sentence for each way in which a permutation or a `Layout` breaks the limits."""
        p = self._checked(layout, "layout")
        if self._engine.is_lawful(p):
            return []
        return shapes.faults(self._sizes, self._engine.rectangles(p[None])[0], self._facilities)
