"""Chooses one layout from a front. The page's ``choosing.js`` does the same, step for step."""

from __future__ import annotations

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from .._common import arguments as check
from .._common import display
from .._common.arguments import Costs, Indices, PerObjective
from .._common.errors import ArgumentError
from .data import ResultData
from .indicators import normalise
from .layout import Layout

_Shares: TypeAlias = NDArray[np.float64]


def pick(
    result: ResultData,
    weights: PerObjective | None = None,
    limits: PerObjective | None = None,
    index: int | None = None,
) -> Layout:
    """See `Result.pick`."""
    if index is None:
        index = _best(result, weights, limits)
    elif weights is not None or limits is not None:
        raise ArgumentError(
            "index", "names the layout, so it cannot be combined with weights or limits"
        )
    index = check.whole(index, "index", most=len(result) - 1)
    return Layout(
        index=index,
        objectives=result.objectives[index].copy(),
        permutation=result.permutations[index].copy(),
        objective_names=result.objective_names,
        facility_names=result.facility_names,
        location_names=result.location_names,
        current=result.current,
        current_objectives=result.current_objectives,
        _sizes=result._sizes,
    )


def minimised(costs: Costs, maximise: tuple[bool, ...]) -> Costs:
    """``costs`` with signs such that less is better in every objective."""
    return np.where(maximise, -costs, costs)


def shortfalls(result: ResultData) -> _Shares:
    """Each objective scaled from 0, the best on the front, to 1, the worst."""
    scaled: _Shares = normalise(minimised(result.objectives, result.maximise), to_range=(0, 1))
    return scaled


def _best(result: ResultData, weights: PerObjective | None, limits: PerObjective | None) -> int:
    bounds = {} if limits is None else _by_objective(result, limits, "limits")
    allowed = _within(result, bounds)
    # Scaled over the whole front, so that a limit does not change what the weights mean.
    shares = shortfalls(result)[allowed]
    if weights is not None:
        return int(allowed[_compromise(shares, _weights(result, weights))])
    free = [k for k in range(shares.shape[1]) if k not in bounds]
    return int(allowed[_knee(shares, free or list(bounds))])


def _sums(shares: _Shares) -> _Shares:
    """Each row's, from left to right: the page adds them up so, and must break ties alike."""
    return shares.cumsum(axis=1)[:, -1]


def _compromise(shares: _Shares, weights: _Shares) -> int:
    """The least largest weighted shortfall. A weighted sum would jump between a front's ends."""
    weighted = shares * weights
    return int(np.lexsort((_sums(shares), _sums(weighted), weighted.max(axis=1)))[0])


def _knee(shares: _Shares, objectives: list[int]) -> int:
    """The point that bulges furthest towards the ideal, or the middle of a front with no bulge."""
    counted = shares[:, objectives]
    worst = counted.max(axis=1)
    # Rounded, so that the points of a straight front tie.
    knee = int(np.lexsort((_sums(shares), worst, _sums(counted).round(12)))[0])
    if worst[knee] < 1:
        return knee
    return _compromise(shares, np.isin(range(shares.shape[1]), objectives).astype(np.float64))


def _weights(result: ResultData, weights: PerObjective) -> _Shares:
    given = _by_objective(result, weights, "weights")
    vector = np.array([float(given.get(k, 0)) for k in range(len(result.maximise))])
    if not np.isfinite(vector).all() or (vector < 0).any() or not vector.any():
        raise ArgumentError(
            "weights", "must be finite and not negative, with at least one above zero"
        )
    vector /= vector.max()
    return vector


def _within(result: ResultData, bounds: dict[int, int | float]) -> Indices:
    """The rows that meet every limit."""
    labels = display.objective_labels(result.objective_names, len(result.maximise))
    allowed = np.arange(len(result))
    for k, bound in bounds.items():
        # Python compares integers with floats exactly, where NumPy would round.
        values, larger = result.objectives[allowed, k].tolist(), result.maximise[k]
        meets = [value >= bound if larger else value <= bound for value in values]
        if result.objectives.dtype.kind == "f":
            # A cost that prints as the limit meets it, whatever its last bits are.
            meets = [
                ok or float(display.number(x)) == bound for ok, x in zip(meets, values, strict=True)
            ]
        if not any(meets):
            side, best = ("least", max(values)) if larger else ("most", min(values))
            others = " within the other limits" if len(allowed) < len(result) else ""
            raise ValueError(
                f"no layout meets the limits: {labels[k]} must be at {side} {bound}, "
                f"but the best{others} is {best}"
            )
        allowed = allowed[meets]
    return allowed


def _by_objective(result: ResultData, given: PerObjective, name: str) -> dict[int, int | float]:
    labels = display.objective_labels(result.objective_names, len(result.maximise))
    return check.by_objective(given, name, labels)
