"""Puts an instance's fronts on one scale, and measures them there."""

from __future__ import annotations

from collections.abc import Sequence

import moocore
import numpy as np
from numpy.typing import ArrayLike

from .._arguments import Costs
from .._indicators import hypervolume, normalise

_REFERENCE_POINT = 2.1


def signs(maximise: Sequence[bool]) -> Costs:
    """The factors that turn every objective into one to minimise, and back."""
    return np.where(maximise, -1, 1)


class Scale:
    """Maps the best value of each objective in some fronts to 1, and the worst to 2."""

    def __init__(self, fronts: Sequence[ArrayLike], maximise: Sequence[bool]) -> None:
        self._signs = signs(maximise)
        points = np.concatenate(fronts) * self._signs
        self._lower, self._upper = points.min(axis=0), points.max(axis=0)

    def __call__(self, points: ArrayLike) -> Costs:
        scaled: Costs = normalise(self._signs * points, lower=self._lower, upper=self._upper)
        return scaled


def scaled_hypervolume(front: Costs) -> float:
    """The hypervolume of a scaled front, as the paper takes it."""
    return hypervolume(front, [_REFERENCE_POINT] * front.shape[1])


def indicators(
    fronts: Sequence[Costs], reference: Costs | None, maximise: Sequence[bool]
) -> list[dict[str, float]]:
    """Hypervolume, IGD+ and additive epsilon of each front, scaled together with ``reference``."""
    scale = Scale([*fronts, *([] if reference is None else [reference])], maximise)
    scaled = [scale(front) for front in fronts]
    target = np.concatenate(scaled) if reference is None else scale(reference)
    target = moocore.filter_dominated(_planar(target))
    return [
        {
            "hypervolume": scaled_hypervolume(front),
            "igd_plus": moocore.igd_plus(_planar(front), ref=target),
            "epsilon": moocore.epsilon_additive(_planar(front), ref=target)
            if front.shape[1] > 1
            else float(front.min() - target[0, 0]),
        }
        for front in scaled
    ]


def _planar(points: Costs) -> Costs:
    """moocore needs two objectives, and a constant second one changes no distance."""
    return points if points.shape[1] > 1 else np.pad(points, ((0, 0), (0, 1)))
