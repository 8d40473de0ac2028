"""The work of the landscape study: finding two parents, and searching from their children."""

from __future__ import annotations

from functools import partial
from typing import Any

import moocore
import numpy as np

from ... import _engine
from ..._common.arguments import Costs, Indices
from ..._problems.dispatch import Problem
from ..._search import gpls
from ..._search.running import search
from .._shared.executors import stop_if_abandoned
from .._shared.quality import signs
from .._shared.study import Record, derived_seed

OPERATORS = ("mutation", "path", "random_mutation", "random_path")
STRATEGIES = ("best", "first", "neutral")
DEACTIVATION = {"deactivated": True, "alone": False}

_SEARCHES_FOR_A_FRONT = 10
_RESTARTS_FOR_A_FRONT = 200
_DISTANT = 0.8  # Of the size; the paper's parents are 70 apart at size 75.
_MOST_CANDIDATE_PARENTS = 500
# With no budget at all, a slow PLS would be cut short by the clock.
_UNBOUNDED_SWAPS = 2**62


def parents_in(problem: Problem, permutations: Indices) -> Record:
    """The non-dominated part of some solutions, and its two most distant members."""
    objectives = problem.evaluate(permutations)
    kept = _non_dominated(objectives * signs(problem.maximise))
    objectives, permutations = objectives[kept], permutations[kept]
    last = len(permutations) - 1
    spread = np.unique(np.linspace(0, last, _MOST_CANDIDATE_PARENTS).round().astype(np.int64))
    distances = _engine.distances(permutations[spread], permutations[spread])
    pair = np.unravel_index(distances.argmax(), distances.shape)
    return {
        "objectives": objectives.tolist(),
        "permutations": permutations.tolist(),
        "parents": [int(spread[member]) for member in pair],
        "distance": int(distances.max()),
    }


def _non_dominated(costs: Costs) -> Any:
    # moocore works in floats, where ranks are exact and large integers are not.
    ranks = [np.unique(column, return_inverse=True)[1] for column in costs.T]
    return moocore.is_nondominated(np.column_stack(ranks).astype(float))


def found_front(problem: Problem, seed: int) -> Record:
    """Merges several runs of fGPLS into a good front that has two distant members."""
    search = partial(gpls, max_restarts=_RESTARTS_FOR_A_FRONT, callback=stop_if_abandoned)
    runs = [
        search(problem, seed=derived_seed(seed, run)).permutations
        for run in range(_SEARCHES_FOR_A_FRONT)
    ]
    fronts: list[Record] = []
    # One lucky run can fill the front with close relatives; without it, the others may mix.
    while runs and not (fronts and fronts[-1]["distance"] >= _DISTANT * problem.size):
        fronts.append(parents_in(problem, np.concatenate(runs)))
        members = set(map(tuple, fronts[-1]["permutations"]))
        runs.pop(int(np.argmax([len(members & set(map(tuple, run.tolist()))) for run in runs])))
    widest = max(fronts, key=lambda front: front["distance"])
    if not widest["distance"]:
        raise ValueError("the front has only one member, and a walk needs two")
    return widest | {"seed": seed}


def walk_step(
    problem: Problem, front: Record, operator: str, exchanges: int, count: int, seed: int
) -> Record:
    """Makes ``count`` children, and runs each kind of PLS from each. The record holds columns."""
    members = np.array(front["permutations"], dtype=np.int64)
    parents = members[front["parents"]]
    guide = parents[1] if operator.endswith("path") else None
    seeds = [derived_seed(seed, child) for child in range(count)]
    children = np.array([_engine.perturb(operator, parents[0], guide, exchanges, s) for s in seeds])
    costs = problem.evaluate(children)
    if np.isinf(costs).any():
        raise ValueError(
            "a walk moves freely, but the function calls some of its children infeasible"
        )
    offsets = np.array(front["objectives"]) - costs[:, np.newaxis]
    record = {
        "seed": seed,
        "objectives": costs.tolist(),
        "distance": _engine.distances(parents[:1], children)[0].tolist(),
        "incomparable": _incomparable(offsets * signs(problem.maximise)).tolist(),
    }
    for name, deactivation in DEACTIVATION.items():
        against = members if deactivation else None
        record[name] = _searches(problem, children, parents, against, derived_seed(seed, name))
    return record


def _incomparable(offsets: Costs) -> Any:
    return ((offsets < 0).any(axis=2) & (offsets > 0).any(axis=2)).sum(axis=1)


def _searches(
    problem: Problem, children: Indices, parents: Indices, against: Indices | None, seed: int
) -> Record:
    columns: Record = {name: [] for name in ("outputs", "sizes", "explorations", *STRATEGIES)}
    for number, child in enumerate(children):
        stop_if_abandoned()
        start, child_seed = child[np.newaxis], derived_seed(seed, number)
        run = _engine.Run(
            max_swaps=_UNBOUNDED_SWAPS, seed=child_seed, initial=start, ignore_current=True
        )
        for strategy in STRATEGIES:
            pls = _engine.Algorithm.pls(strategy, against=against)
            result, _ = search(problem, "PLS", pls, run, stop_if_abandoned)
            holds_parent = (result.permutations[:, np.newaxis] == parents).all(axis=2).any()
            columns[strategy].append(int(holds_parent))
            if strategy == "best":
                # One flat list takes a fraction of the memory of a list per point.
                columns["outputs"] += result.objectives.ravel().tolist()
                columns["sizes"].append(len(result))
                columns["explorations"].append(result.explorations)
    return columns
