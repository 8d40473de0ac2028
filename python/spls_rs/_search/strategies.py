"""One call of an improvement strategy, and what it is expected to cost."""

from __future__ import annotations

from typing import Literal, NamedTuple, TypeAlias

from numpy.typing import ArrayLike

from .. import _engine
from .._common import arguments as check
from .._common.arguments import Costs, Indices
from .._common.errors import ArgumentError
from .._problems import dispatch
from .._problems.custom import PermutationProblem
from .._problems.sized import SizedProblem
from .archive import Archive

Strategy: TypeAlias = Literal["best", "first", "neutral", "hypervolume"]


class Improvement(NamedTuple):
    """What one call of a strategy returns."""

    objectives: Costs
    """The ``(k, m)`` objectives of the new solutions, sorted."""
    permutations: Indices
    """Their ``(k, n)`` permutations."""
    evaluated: int
    """How many neighbours the strategy looked at."""


def improve(
    problem: dispatch.Problem,
    p: ArrayLike,
    *,
    improvement: Strategy = "first",
    archive: Archive | ArrayLike | None = None,
    order: ArrayLike | None = None,
    seed: int | None = None,
) -> Improvement:
    """Explores the neighbourhood of ``p`` once (Drugan and Thierens, 2012, Sect. 3).

    Args:
        problem: The problem.
        p: The solution to explore, which must be lawful.
        improvement: The strategy.
        archive: The other solutions, or just their objectives. It is not changed.
        order: Every pair of positions ``(i, j)`` once, in the order in which to try their swaps.
            Positions count the unpinned facilities, then the empty locations.
        seed: Draws the order if none is given.

    >>> from spls_rs import generate_uniform
    >>> improve(generate_uniform(10, seed=1), range(10), improvement="best").evaluated
    45
    """
    problem = dispatch.checked(problem)
    layout = check.indices(
        problem._numbered(p, "p") if isinstance(problem, SizedProblem) else p, "p"
    )
    moves = problem.moves if isinstance(problem, PermutationProblem) else ("swap",)
    if order is not None and (isinstance(problem, SizedProblem) or moves != ("swap",)):
        raise ArgumentError(
            "order", "can be given only for swaps, and this problem has other moves"
        )
    if isinstance(problem, PermutationProblem) and not problem._is_counted:
        problem.evaluate(layout)
    if isinstance(archive, Archive):
        archive = archive.objectives if len(archive) else None
    others = check.rows([] if archive is None else archive, "archive", problem.n_objectives)
    pairs = None
    if order is not None:
        table = check.rows(order, "order", 2).tolist()
        pairs = [(check.whole(i, "order"), check.whole(j, "order")) for i, j in table]
    drawn = check.seed_or_drawn(seed)
    found = dispatch.run(
        problem, lambda engine: _engine.improve(engine, layout, improvement, others, pairs, drawn)
    )
    return Improvement(*found)


def expected_evaluations(n: int, z: int) -> float:
    """The mean number of neighbours that ``first`` evaluates when ``z`` of them dominate.

    With ``N = n(n-1)/2`` neighbours it is ``(N+1)/(z+1)``, or ``N`` if ``z`` is 0. For
    ``neutral``, ``z`` counts the acceptable neighbours.

    >>> expected_evaluations(10, 1)
    23.0
    """
    return _engine.expected_evaluations(check.whole(n, "n", 1), check.whole(z, "z"))
