"""What the searches need from any kind of problem."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeAlias, TypeVar

from .. import _engine
from .blocks import BlockLayout
from .custom import PermutationProblem
from .qap import QAP
from .row import RowLayout

LayoutProblem: TypeAlias = QAP | RowLayout | BlockLayout
"""One that is plain data, as a file can state it."""
Problem: TypeAlias = LayoutProblem | PermutationProblem
Engine: TypeAlias = _engine.Qap | _engine.Row | _engine.Blocks | _engine.Custom
T = TypeVar("T")


def checked(problem: object) -> Problem:
    """``problem``, if it is one."""
    if not isinstance(problem, Problem):
        raise TypeError(
            "problem must be a QAP, a RowLayout, a BlockLayout or a PermutationProblem, "
            f"not {type(problem).__name__}"
        )
    return problem


def run(problem: Problem, job: Callable[[Engine], T]) -> T:
    """Calls ``job`` with the engine's form of the problem."""
    return problem._run(job) if isinstance(problem, PermutationProblem) else job(problem._engine)
