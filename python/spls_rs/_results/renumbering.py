"""Fits a result's layouts to a problem whose names may be in another order."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from .._common.arguments import Indices
from .._common.errors import ArgumentError
from .._problems.dispatch import Problem
from .._problems.qap import QAP
from .._problems.sized import SizedProblem
from .data import ResultData


def layouts_for(problem: Problem, layouts: Any, name: str) -> Any:
    """``layouts`` in the problem's numbering, if they carry names. ``name`` is for errors."""
    if isinstance(problem, SizedProblem):
        return problem._numbered(layouts, name)
    if not isinstance(layouts, ResultData):
        return problem._by_facility(layouts, name) if isinstance(problem, QAP) else layouts
    permutations = layouts.permutations
    if isinstance(problem, QAP):
        if layouts._sizes is not None:
            raise ArgumentError(name, f"is for {layouts._sizes.KIND}, and not for a QAP")
        if problem.facility_names and layouts.facility_names:
            if odd := set(problem.facility_names) ^ set(layouts.facility_names):
                raise _other_problem(name, min(odd))
            permutations = permutations[:, _places(problem.facility_names, layouts.facility_names)]
        if problem.location_names and layouts.location_names:
            places = _places(layouts.location_names, problem.location_names)
            # A location that no layout uses may have gone.
            if len(gone := permutations[places[permutations] < 0]):
                raise _other_problem(name, layouts.location_names[gone[0]])
            permutations = places[permutations]
    return permutations


def _places(names: Sequence[str], among: Sequence[str]) -> Indices:
    place = {name: i for i, name in enumerate(among)}
    return np.array([place.get(name, -1) for name in names], np.int64)


def _other_problem(name: str, odd: str) -> ArgumentError:
    return ArgumentError(name, f"is for another problem: only one of them has {odd!r}")
