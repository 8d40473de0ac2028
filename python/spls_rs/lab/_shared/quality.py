"""Puts an instance's fronts on one scale, and measures them there."""

from __future__ import annotations

from collections.abc import Sequence

import moocore
import numpy as np
from numpy.typing import ArrayLike

from ..._common.arguments import Costs
from ..._results.indicators import hypervolume, normalise
from .rounding import CostMerger, is_exact, merged

_REFERENCE_POINT = 2.1
_ARITHMETIC_NOISE = 1e-13


def signs(maximise: Sequence[bool]) -> Costs:
    """The factors that turn every objective into one to minimise, and back."""
    return np.where(maximise, -1, 1)


class Scale:
    """Maps the best value of each objective in some fronts to 1, and the worst to 2."""

    noise: float
    """How far rounding may move a distance between scaled points."""

    def __init__(self, fronts: Sequence[ArrayLike], maximise: Sequence[bool]) -> None:
        self._signs = signs(maximise)
        points = np.concatenate(fronts) * self._signs
        # If all runs reach one cost, scaling would stretch its rounding over the whole range.
        self._merger = CostMerger(points)
        points = self._merger(points)
        self._lower, self._upper = points.min(axis=0), points.max(axis=0)
        self.noise = _ARITHMETIC_NOISE + sum(
            float(4 * np.spacing(abs(costs).max()) / np.ptp(costs))
            for costs in points.T
            if not is_exact(costs) and np.ptp(costs)
        )

    def __call__(self, points: ArrayLike) -> Costs:
        minimised = self._merger(self._signs * points)
        scaled: Costs = normalise(minimised, lower=self._lower, upper=self._upper)
        return scaled

    def tied_distances(self, distances: ArrayLike) -> Costs:
        """Distances on this scale, made equal where they differ only by rounding."""
        return merged(distances, self.noise)

    def tied_volumes(self, volumes: ArrayLike) -> Costs:
        """The same for hypervolumes. Their error is relative, as no side is shorter than 0.1."""
        return merged(volumes, np.multiply(volumes, self.noise / (_REFERENCE_POINT - 2)))


def scaled_hypervolume(front: Costs) -> float:
    """The hypervolume of a scaled front, as the paper takes it."""
    return hypervolume(_canonical(front), [_REFERENCE_POINT] * front.shape[1])


def indicators(
    fronts: Sequence[Costs], reference: Costs | None, maximise: Sequence[bool]
) -> list[dict[str, float]]:
    """Hypervolume, IGD+ and additive epsilon of each front, scaled together with ``reference``."""
    scale = Scale([*fronts, *([] if reference is None else [reference])], maximise)
    scaled = [_canonical(scale(front)) for front in fronts]
    target = _canonical(np.concatenate(scaled) if reference is None else scale(reference))
    columns = {
        "hypervolume": scale.tied_volumes([scaled_hypervolume(front) for front in scaled]),
        "igd_plus": scale.tied_distances(
            [moocore.igd_plus(_planar(front), ref=_planar(target)) for front in scaled]
        ),
        "epsilon": scale.tied_distances([_epsilon(front, target) for front in scaled]),
    }
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def _epsilon(front: Costs, target: Costs) -> float:
    if front.shape[1] == 1:
        return float(front.min() - target.min())
    return float(moocore.epsilon_additive(front, ref=target))


def _canonical(points: Costs) -> Costs:
    """The distinct non-dominated points, sorted. Sums over them round alike for equal fronts."""
    kept: Costs = points[moocore.is_nondominated(_planar(points))]
    return kept[np.lexsort(kept.T[::-1])]


def _planar(points: Costs) -> Costs:
    """moocore needs two objectives, and a constant second one changes no distance."""
    return points if points.shape[1] > 1 else np.pad(points, ((0, 0), (0, 1)))
