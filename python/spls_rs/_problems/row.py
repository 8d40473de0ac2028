"""Facilities of different lengths in a line."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import _engine
from .._common.arguments import Costs
from .sized import SizedProblem
from .sizes import Row
from .terms import Objective

# Up to here a float holds every half.
_MOST_EXACT = 2.0**52


class RowLayout(SizedProblem):
    """Facilities side by side in a line, such as machines along an aisle.

    Objective ``k`` is the sum over all ``i`` and ``j`` of ``flows[k, i, j]`` times the distance
    between their centres. A permutation lists the facilities from left to right, by index from 0
    or by name. Integer input gives exact costs: int64, or float64 if some end in a half.

    Args:
        lengths: Each facility's length along the row, for up to 2,048. A mapping or a Series gives
            their names.
        flows: As for a `QAP`, but a `Term` has no distances of its own.
        maximise: One bool, or one per objective.
        facility_names: ``n`` distinct names.
        objective_names: ``m`` distinct names.

    Raises:
        ValueError: If an argument is malformed, or a cost could overflow.

    >>> row = RowLayout({"Saw": 2, "Lathe": 4, "Drill": 1}, [[0, 0, 5], [0, 0, 2], [0, 0, 0]])
    >>> row.evaluate(["Saw", "Drill", "Lathe"]).tolist()
    [12.5]
    """

    _sizes: Row

    def __init__(
        self,
        lengths: ArrayLike | Mapping[str, float],
        flows: Objective | Sequence[Objective] | Mapping[str, Objective],
        *,
        maximise: bool | Sequence[bool] = False,
        facility_names: Iterable[str] | None = None,
        objective_names: Iterable[str] | None = None,
    ) -> None:
        given = ("lengths", lengths, _engine.MAX_LOCATIONS)
        sizes, _ = self._take(given, flows, maximise, facility_names, objective_names)
        self._sizes, dtype = Row(sizes), _cost_type(sizes, self.flows)
        with self._naming_facilities("lengths"):
            matrices = list(self.flows.astype(dtype, copy=False))
            self._engine = _engine.Row(sizes.astype(dtype), matrices, self.maximise)

    @property
    def lengths(self) -> Costs:
        """Each facility's length, read-only."""
        return self._sizes.lengths

    def violations(self, layout: Any) -> list[str]:
        """None, since every order is lawful."""
        self._checked(layout, "layout")
        return []


def _cost_type(lengths: Costs, flows: Costs) -> type[np.int64 | np.float64]:
    """In any order, a pair's distance is half of each one's length and all of those between."""
    if lengths.dtype.kind == "f" or flows.dtype.kind == "f":
        return np.float64
    # Sums that wrap keep their parity.
    if not (((flows.sum(axis=1) + flows.sum(axis=2)) @ lengths) & 1).any():
        return np.int64
    longest = lengths.sum(dtype=np.float64)
    for k, matrix in enumerate(flows):
        sizes = np.abs(matrix, dtype=np.float64)
        np.fill_diagonal(sizes, 0)
        if sizes.sum() * longest >= _MOST_EXACT:
            raise ValueError(
                f"the costs of objective {k + 1} could overflow the halves that a float holds: "
                "double the lengths, or scale the numbers down"
            )
    return np.float64
