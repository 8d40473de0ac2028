"""Names a study's instances, and reads the fronts that come with them."""

from __future__ import annotations

import hashlib
import os
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np

from ... import _engine, read_instance
from ..._common import arguments as check
from ..._common.arguments import Costs, PathLike
from ..._problems import dispatch
from ..._problems.dispatch import Problem
from ..._problems.qap import QAP
from ..._problems.rules import Near
from ..._problems.terms import Relocation
from ..._result import Result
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
            "fingerprint": _fingerprint(problem),
        }
        for name, problem in problems.items()
    ]


def _fingerprint(problem: Problem) -> str:
    parts: list[Any]
    if isinstance(problem, QAP):
        parts = [problem.distances, problem.flows, list(problem.fixed.items())]
        parts += [] if problem.linear is None else [problem.linear]
        parts += _terms_and_rules(problem)
    else:
        # A function cannot be compared, but what it returns can.
        identity = np.arange(problem.size)
        parts = [problem.evaluate([identity, identity[::-1], np.roll(identity, 1)])]
    content = hashlib.sha256()
    for part in parts:
        array = np.asarray(part)
        content.update(array.astype("<f8" if array.dtype.kind == "f" else "<i8").tobytes())
    return content.hexdigest()[:16]


def _terms_and_rules(problem: QAP) -> list[Any]:
    """Nothing for a problem that has neither, whose saved studies must still match."""
    parts: list[Any] = [] if problem.allowed is None else [problem.allowed]
    for rule in problem.rules:
        parts += [[isinstance(rule, Near)], *vars(rule).values()]
    for k, terms in enumerate(problem.terms):
        for term in terms:
            if isinstance(term, Relocation):
                parts += [k, term.cost, term.per_distance, problem.current]
            elif term.distances is not None:
                parts += [k, term.flows, term.distances]
    return parts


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
    """Refuses spare locations, where the distance between two layouts is not defined."""
    for name, problem in problems.items():
        if isinstance(problem, QAP) and problem.n_locations != problem.size:
            raise ValueError(f"{study} needs as many facilities as locations, but {name} has fewer")
