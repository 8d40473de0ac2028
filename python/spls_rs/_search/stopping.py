"""Checks a search's target."""

from __future__ import annotations

from numbers import Number
from typing import Any, TypeAlias

import numpy as np

from .._common import arguments as check
from .._common import display
from .._common.arguments import Costs, PerObjective
from .._common.errors import ArgumentError
from .._problems.dispatch import Problem

Target: TypeAlias = float | PerObjective

_LARGEST = np.iinfo(np.int64).max


def target_costs(target: Any, problem: Problem) -> Costs:
    """One value per objective. For one that is left free, it is the worst there is."""
    labels = display.objective_labels(problem.objective_names, problem.n_objectives)
    values: Any = [target] if isinstance(target, Number) else target
    if not (given := check.by_objective(values, "target", labels)):
        raise ArgumentError("target", "must have a value for at least one objective")
    worst = [-np.inf if larger else np.inf for larger in problem.maximise]
    costs = [given.get(k, free) for k, free in enumerate(worst)]
    bound = [cost for cost, free in zip(costs, worst, strict=True) if cost != free]
    rounded = any(float(cost) != cost for cost in bound)
    if rounded and all(abs(cost) < _LARGEST and cost % 1 == 0 for cost in bound):
        return np.array([int(min(max(cost, -_LARGEST), _LARGEST)) for cost in costs], np.int64)
    return np.array(costs, np.float64)
