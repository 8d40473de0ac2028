"""Names a study's instances, and reads the fronts that come with them."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, TypeAlias

from ... import _engine, read_instance
from ..._common import arguments as check
from ..._common.arguments import Costs, PathLike
from ..._problems import dispatch
from ..._problems.blocks import BlockLayout
from ..._problems.dispatch import Problem
from ..._problems.qap import QAP
from ..._result import Result
from .fingerprint import fingerprint
from .study import Record

Instance: TypeAlias = Problem | PathLike
Instances: TypeAlias = Instance | Iterable[Instance] | Mapping[str, Instance]

# Benchmark names such as qapStr.25.0.1 have dots but no extension.
_EXTENSION = re.compile(r"(?<=.)(\.(dat|qap|txt|xlsx|xlsm))+$", re.IGNORECASE)


def is_path(value: object) -> bool:
    """Whether ``value`` names a file."""
    return isinstance(value, str | os.PathLike)


def named_problems(instances: Any) -> dict[str, Problem]:
    """The problems by name: a mapping's keys, the files' names, or else numbers."""
    if isinstance(instances, Mapping):
        pairs = [(str(name), instance) for name, instance in instances.items()]
    else:
        several = isinstance(instances, Iterable) and not is_path(instances)
        pairs = [
            (_EXTENSION.sub("", Path(item).name) if is_path(item) else f"instance {number}", item)
            for number, item in enumerate(instances if several else [instances], 1)
        ]
    if not pairs:
        raise ValueError("instances is empty")
    check.names([name for name, _ in pairs], "instances", len(pairs))
    return {
        name: read_instance(item) if is_path(item) else dispatch.checked(item)
        for name, item in pairs
    }


def described(problems: Mapping[str, Problem]) -> list[Record]:
    """What a study folder keeps of its instances: enough to label plots and to notice a change."""
    return [
        {
            "name": name,
            "size": problem.size,
            "maximise": list(problem.maximise),
            "objective_names": problem.objective_names,
            "fingerprint": fingerprint(problem),
        }
        for name, problem in problems.items()
    ]


def per_instance(source: Any, problems: Mapping[str, Problem], name: str) -> dict[str, Any]:
    """Spreads an argument over instances: a mapping, a path with ``{instance}``, or one value."""
    if source is None:
        return {}
    if isinstance(source, Mapping):
        for key in source:
            if key not in problems:
                raise ValueError(f"{name} names {key!r}, but the instances are {list(problems)}")
        return {key: source[key] for key in problems if key in source}
    if is_path(source) and "{instance}" in os.fspath(source):
        return {key: os.fspath(source).replace("{instance}", key) for key in problems}
    if len(problems) > 1:
        raise ValueError(
            f"{name} must say which instance it is for: put {{instance}} in its path, "
            "or give a mapping from instance name"
        )
    return dict.fromkeys(problems, source)


def points_of(front: Any, problem: Problem, name: str) -> Costs:
    """The objectives of one front, which is a result or a table of points."""
    points = front.objectives if isinstance(front, Result) else front
    table = check.rows(points, name, problem.n_objectives)
    if not len(table):
        raise ValueError(f"{name} has no points")
    return table


def runs_of(source: Any, problem: Problem, name: str) -> list[Costs]:
    """The fronts in a file, in a list of fronts, or in one front."""
    if is_path(source):
        name, source = os.fspath(source), [points for points, _ in _engine.read_fronts(source)]
    elif not isinstance(source, list | tuple) or not any(map(_is_front, source)):
        source = [source]
    if not source:
        raise ValueError(f"{name} has no points")
    return [points_of(front, problem, name) for front in source]


def _is_front(item: object) -> bool:
    return isinstance(item, Result) or check.numbers(item, "a front").ndim == 2


def require_full_permutations(problems: Mapping[str, Problem], study: str) -> None:
    """Refuses spare locations and floors, where the distance between two layouts is not defined."""
    for name, problem in problems.items():
        if isinstance(problem, QAP) and problem.n_locations != problem.size:
            raise ValueError(f"{study} needs as many facilities as locations, but {name} has fewer")
        if isinstance(problem, BlockLayout):
            raise ValueError(
                f"{study} counts the swaps between layouts, which means nothing for {name}, a "
                "BlockLayout"
            )
