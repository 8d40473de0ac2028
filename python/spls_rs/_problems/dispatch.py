"""What the searches need from either kind of problem."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeAlias, TypeVar

from .. import _engine
from .custom import PermutationProblem
from .qap import QAP

Problem: TypeAlias = QAP | PermutationProblem
T = TypeVar("T")


def checked(problem: object) -> Problem:
    """``problem``, if it is one."""
    if not isinstance(problem, QAP | PermutationProblem):
        kind = type(problem).__name__
        raise TypeError(f"problem must be a QAP or a PermutationProblem, not {kind}")
    return problem


def run(problem: Problem, job: Callable[[_engine.Qap | _engine.Custom], T]) -> T:
    """Calls ``job`` with the engine's form of the problem."""
    return job(problem._engine) if isinstance(problem, QAP) else problem._run(job)
