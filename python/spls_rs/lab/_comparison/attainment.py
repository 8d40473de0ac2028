"""Empirical attainment functions of two objectives, in the problem's own signs."""

from __future__ import annotations

from collections.abc import Sequence

import moocore
import numpy as np

from ..._common.arguments import Costs
from .._shared.quality import signs
from .._shared.rounding import CostMerger

PERCENTILES = (2, 25, 50, 75, 100)


def surfaces(
    fronts: Sequence[Costs], maximise: Sequence[bool], percentiles: Sequence[float]
) -> list[Costs]:
    """For each percentile, the corners of the region that so many of the runs attain."""
    labelled = _labelled(fronts, maximise)
    return [
        moocore.eaf(labelled[:, :2], labelled[:, 2], percentiles=[level])[:, :2] * signs(maximise)
        for level in percentiles
    ]


def differences(first: Sequence[Costs], second: Sequence[Costs], maximise: Sequence[bool]) -> Costs:
    """Each corner of the joint attainment function, with ``first``'s share less ``second``'s."""
    merger = CostMerger(np.concatenate([*first, *second]))
    first, second = list(map(merger, first)), list(map(merger, second))
    corners = moocore.eafdiff(_labelled(first, maximise), _labelled(second, maximise))[:, :2]
    # moocore's own differences are in runs, which compare only when both sides have as many.
    x, y = (np.unique(corners, axis=0) * signs(maximise)).T
    return np.column_stack([x, y, share(first, maximise, x, y) - share(second, maximise, x, y)])


def share(fronts: Sequence[Costs], maximise: Sequence[bool], x: Costs, y: Costs) -> Costs:
    """The share of the runs that attain each point. ``x`` and ``y`` are broadcast together."""
    flip = signs(maximise)
    count = np.zeros(np.broadcast_shapes(x.shape, y.shape))
    for front in fronts:
        points = (front * flip).astype(float)
        points = points[np.argsort(points[:, 0])]
        lowest = np.concatenate([[np.inf], np.minimum.accumulate(points[:, 1])])
        count += lowest[np.searchsorted(points[:, 0], x * flip[0], side="right")] <= y * flip[1]
    return count / len(fronts)


def _labelled(fronts: Sequence[Costs], maximise: Sequence[bool]) -> Costs:
    """moocore's form: minimised points, and the run of each in a last column."""
    runs = np.repeat(np.arange(1.0, len(fronts) + 1), [len(front) for front in fronts])
    return np.column_stack([np.concatenate(fronts) * signs(maximise), runs])
