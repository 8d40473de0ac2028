"""Compares points and measures fronts."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import _engine
from .._common import arguments as check


def dominates(a: ArrayLike, b: ArrayLike, *, maximise: bool | Sequence[bool] = False) -> bool:
    """Whether ``a`` is no worse than ``b`` in every objective, and better in one.

    >>> dominates([1, 2], [1, 3]), dominates([1, 2], [1, 2])
    (True, False)
    """
    first = check.vector(a, "a").tolist()
    second = check.vector(b, "b", len(first)).tolist()
    senses = check.senses(maximise, len(first))
    return first != second and all(
        x >= y if larger else x <= y for x, y, larger in zip(first, second, senses, strict=True)
    )


def hypervolume(
    points: ArrayLike, ref: ArrayLike, *, maximise: bool | Sequence[bool] = False
) -> float:
    """The exact volume that ``points`` dominate, up to the reference point ``ref``.

    Duplicate and dominated points, and points on or past the reference, add nothing. It takes
    O(k log k) in two and three dimensions; above, the cost grows quickly with the dimension.

    >>> hypervolume([[1, 3], [2, 1]], ref=[4, 4])
    7.0
    """
    table = check.rows(points, "points")
    reference = check.vector(ref, "ref", table.shape[1] or None)
    senses = check.senses(maximise, len(reference))
    table, reference = check.alike(table.reshape(-1, len(reference)), reference)
    return _engine.hypervolume(table, reference, senses)


def normalise(
    fronts: ArrayLike | Sequence[ArrayLike],
    *,
    to_range: tuple[float, float] = (1, 2),
    lower: ArrayLike | None = None,
    upper: ArrayLike | None = None,
) -> Any:
    """Scales each objective linearly, so that ``lower`` and ``upper`` land on ``to_range``.

    A list of fronts is scaled together and gives a list of float arrays; one array gives one.
    The bounds default to the smallest and largest values. A constant objective gets the
    lower end of the range.

    >>> normalise([[0, 5], [10, 5]]).tolist()
    [[1.0, 1.0], [2.0, 1.0]]
    """
    if not isinstance(fronts, list | tuple) or not any(map(_is_table, fronts)):
        array = check.numbers(fronts, "fronts")
        if array.ndim not in (1, 2, 3):
            raise ValueError(f"fronts must have one point per row, but has shape {array.shape}")
        if not array.size:
            return array.astype(np.float64)
        flat = array.reshape(-1, array.shape[-1])
        return _scaled(flat, to_range, lower, upper).reshape(array.shape)
    width = check.rows(next(filter(_is_table, fronts)), "fronts").shape[1]
    tables = [check.rows(front, "fronts", width) for front in fronts]
    scaled = _scaled(np.concatenate(tables), to_range, lower, upper)
    return np.split(scaled, np.cumsum([len(table) for table in tables])[:-1])


def _is_table(front: object) -> bool:
    return check.numbers(front, "fronts").ndim == 2


def _scaled(
    points: check.Costs,
    to_range: tuple[float, float],
    lower: ArrayLike | None,
    upper: ArrayLike | None,
) -> check.Costs:
    start, end = (check.real(x, "to_range") for x in check.pair(to_range, "to_range"))
    width = points.shape[1]
    bounds = {
        name: check.vector([bound] * width if np.isscalar(bound) else bound, name, width)  # type: ignore[arg-type]
        for name, bound in (("lower", lower), ("upper", upper))
        if bound is not None
    }
    points, *alike = check.alike(points, *bounds.values())
    bounds = dict(zip(bounds, alike, strict=True))
    return _engine.normalise(points, bounds.get("lower"), bounds.get("upper"), (start, end))
