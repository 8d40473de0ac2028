"""How a function says that a permutation is not lawful."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from .._common import arguments as check
from .._common.arguments import Costs
from .._common.errors import ArgumentError


@dataclass(frozen=True)
class Infeasible:
    """What a `PermutationProblem`'s function returns for an unlawful permutation.

    An infinite cost means the same as ``Infeasible()``.

    >>> from spls_rs import PermutationProblem, solve
    >>> def costs(p):
    ...     return Infeasible(3 - p[0]) if p[0] < 3 else [p[1] + 2 * p[2]]
    >>> solve(PermutationProblem(4, costs)).permutations.tolist()
    [[3, 1, 0, 2]]
    """

    amount: float = 1
    """How far from lawful it is, above 0. The search works this down."""

    def __post_init__(self) -> None:
        amount = int(self.amount) if isinstance(self.amount, bool | np.bool_) else self.amount
        if check.real(amount, "amount") <= 0:
            raise ArgumentError("amount", f"must be above 0, not {self.amount}")


def outcome(result: Any, name: str, objectives: int | None) -> Costs | Infeasible:
    """What a function returned, checked."""
    if type(result) is Infeasible:
        return result
    try:
        return check.vector(result, name, objectives)
    except ArgumentError:
        if (unlawful := as_infeasible(result)) is None:
            raise
        return unlawful


def as_infeasible(result: Any) -> Infeasible | None:
    """What a result that is not plain costs says, if it says that its permutation is unlawful."""
    if isinstance(result, Infeasible):
        return result
    try:
        costs = np.asarray(result, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        is_list = isinstance(result, list | tuple)
        return next((x for x in result if isinstance(x, Infeasible)), None) if is_list else None
    return (
        Infeasible()
        if costs.ndim < 2 and np.isinf(costs).any() and not np.isnan(costs).any()
        else None
    )
