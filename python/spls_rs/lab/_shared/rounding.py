"""Makes numbers equal that differ only by rounding, so that no finding rests on it."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from ..._common.arguments import Costs

# Covers sums taken in another order, and costs that were printed to twelve digits.
_COST_TOLERANCE = 1e-11


def merged(values: ArrayLike, tolerance: ArrayLike) -> Costs:
    """``values``, with each group that lies within ``tolerance`` replaced by its smallest.

    The tolerance is one number, or one for each value.
    """
    distinct, first, places = np.unique(values, return_index=True, return_inverse=True)
    allowed = np.broadcast_to(tolerance, places.shape)[first]
    begins = np.append(True, np.diff(distinct) > allowed[1:])
    group = np.cumsum(begins) - 1
    smallest, largest = distinct[begins][group], distinct[np.roll(begins, -1)][group]
    # Many small steps in a row are a real spread.
    result: Costs = np.where(largest - smallest <= allowed[begins][group], smallest, distinct)
    return result[places]


def is_exact(costs: Costs) -> bool:
    """Whether these are whole numbers, none of which has been rounded."""
    return costs.dtype.kind != "f" or bool(((costs % 1 == 0) & (abs(costs) <= 2**53)).all())


class CostMerger:
    """Gives one value to the costs among some points that differ only by rounding."""

    def __init__(self, points: Costs) -> None:
        self._changes: list[tuple[int, Costs, Costs]] = []
        for objective, costs in enumerate(points.T):
            if not is_exact(costs):
                old = np.unique(costs)
                new = merged(old, _COST_TOLERANCE * abs(old).max())
                if (changed := old != new).any():
                    self._changes.append((objective, old[changed], new[changed]))

    def __call__(self, points: Costs) -> Costs:
        for objective, old, new in self._changes:
            points = points.astype(float)
            costs = points[:, objective]
            places = np.searchsorted(old, costs).clip(max=len(old) - 1)
            points[:, objective] = np.where(old[places] == costs, new[places], costs)
        return points
