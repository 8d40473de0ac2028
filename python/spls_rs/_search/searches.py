"""The searches."""

from __future__ import annotations

import os
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from .. import _engine
from .._common import arguments as check
from .._common.arguments import Indices, PathLike
from .._common.errors import ArgumentError
from .._problems import dispatch
from .._problems.custom import PermutationProblem
from .._problems.dispatch import Problem
from .._result import Result
from .._results.renumbering import layouts_for
from .running import Callback, search
from .stopping import Target, target_costs
from .strategies import Strategy

Start: TypeAlias = ArrayLike | Result


def solve(
    problem: Problem,
    *,
    time_limit: float | None = None,
    max_swaps: int | None = None,
    target: Target | None = None,
    stall_limit: float | None = None,
    seed: int | None = None,
    initial: Start | None = None,
    callback: Callback | None = None,
    progress: bool = False,
    threads: int | None = None,
    checkpoint: PathLike | None = None,
    max_front: int | None = None,
) -> Result:
    """Finds the best front that it can in the time. Tiny problems are solved exactly.

    The first limit reached stops the search; with none it runs for 5 seconds. A seed and
    ``max_swaps`` give one result on every machine, with any number of threads.

    Args:
        problem: What to solve.
        time_limit: Seconds, set-up included.
        max_swaps: A budget in neighbours evaluated.
        target: Costs that stop the search once one layout is as good in all: a number per
            objective, or a mapping by name or index that leaves the others free.
        stall_limit: Seconds without a change to the front, after which the search stops.
        seed: Drawn, and reported in the result, if not given.
        initial: Permutations, or an earlier result, to start from.
        callback: Gets a `Progress` about ten times a second, and stops the search by
            returning True.
        progress: Whether to show progress on standard error.
        threads: All available cores by default. A `PermutationProblem` uses one.
        checkpoint: A file that keeps the search's state. If it exists, the search resumes
            from it, and the budgets count what was spent before.
        max_front: Past this size the front is thinned evenly. By default it is 100,000, or less
            so that the size times the number of locations is at most 2^25.

    Raises:
        InfeasibleError: If no lawful layout is found, with the closest.
        SearchInterrupted: On Ctrl-C, with the front so far.

    >>> from spls_rs import generate_uniform
    >>> solve(generate_uniform(20, seed=1), max_swaps=1_000_000, seed=1).stop_reason
    'max_swaps'
    """
    if (
        checkpoint is not None
        and isinstance(problem, PermutationProblem)
        and not problem._is_counted
    ):
        reason = "needs the number of objectives, and no lawful permutation has shown it yet"
        raise ArgumentError("checkpoint", f"{reason}: give the problem objective_names")
    algorithm = _engine.Algorithm.solve(
        threads=_optional(threads, "threads"),
        checkpoint=None if checkpoint is None else os.fspath(checkpoint),
        max_front=_optional(max_front, "max_front"),
    )
    run = _run(problem, time_limit, max_swaps, target, stall_limit, seed, initial)
    return search(problem, "solve", algorithm, run, callback, progress)[0]


def mpls(
    problem: Problem,
    *,
    improvement: Strategy = "first",
    deactivation: bool = True,
    max_restarts: int | None = None,
    time_limit: float | None = None,
    max_swaps: int | None = None,
    target: Target | None = None,
    stall_limit: float | None = None,
    seed: int | None = None,
    initial: Start | None = None,
    callback: Callback | None = None,
    progress: bool = False,
) -> Result:
    """Multi-restart Pareto local search (Drugan and Thierens, 2012), on one thread.

    Each restart runs a PLS from a random permutation. The arguments not listed are `solve`'s.

    Args:
        improvement: The strategy that explores a neighbourhood.
        deactivation: Whether a PLS starts with the members that are incomparable with its start.
        max_restarts: A budget in restarts.

    >>> from spls_rs import generate_uniform
    >>> mpls(generate_uniform(20, seed=1), max_restarts=3, seed=1).restarts
    3
    """
    strategy, restarts = str(improvement), _optional(max_restarts, "max_restarts")
    algorithm = _engine.Algorithm.mpls(
        strategy, deactivation=check.flag(deactivation, "deactivation"), max_restarts=restarts
    )
    run = _run(problem, time_limit, max_swaps, target, stall_limit, seed, initial)
    return search(problem, f"{strategy[0]}MPLS", algorithm, run, callback, progress, restarts)[0]


def gpls(
    problem: Problem,
    *,
    improvement: Strategy = "first",
    deactivation: bool = True,
    max_restarts: int | None = None,
    alpha: float = 0.5,
    initial_restarts: int = 10,
    q_range: tuple[int, int] | None = None,
    time_limit: float | None = None,
    max_swaps: int | None = None,
    target: Target | None = None,
    stall_limit: float | None = None,
    seed: int | None = None,
    initial: Start | None = None,
    callback: Callback | None = None,
    progress: bool = False,
) -> Result:
    """Genetic Pareto local search (Drugan and Thierens, 2012), on one thread.

    Like `mpls`, whose arguments it shares, but later restarts begin at perturbed members.

    Args:
        alpha: The probability of mutation, as against path-guided mutation.
        initial_restarts: How many restarts begin at random permutations.
        q_range: The inclusive range of the number of positions that a perturbation changes;
            ``(3, max(3, n // 3))`` by default.

    >>> from spls_rs import generate_uniform
    >>> gpls(generate_uniform(20, seed=1), max_restarts=30, seed=1).algorithm
    'fGPLS'
    """
    strategy, restarts = str(improvement), _optional(max_restarts, "max_restarts")
    if q_range is not None:
        low, high = (check.whole(q, "q_range") for q in check.pair(q_range, "q_range"))
        q_range = low, high
    algorithm = _engine.Algorithm.gpls(
        strategy,
        deactivation=check.flag(deactivation, "deactivation"),
        max_restarts=restarts,
        alpha=check.real(alpha, "alpha"),
        initial_restarts=check.whole(initial_restarts, "initial_restarts"),
        q_range=q_range,
    )
    run = _run(problem, time_limit, max_swaps, target, stall_limit, seed, initial)
    return search(problem, f"{strategy[0]}GPLS", algorithm, run, callback, progress, restarts)[0]


def pls(
    problem: Problem,
    initial: Start | None = None,
    *,
    improvement: Strategy = "first",
    time_limit: float | None = None,
    max_swaps: int | None = None,
    target: Target | None = None,
    stall_limit: float | None = None,
    seed: int | None = None,
    callback: Callback | None = None,
    progress: bool = False,
) -> Result:
    """One Pareto local search, from ``initial`` and the problem's ``current``, or else at random.

    It ends when every member has been explored, or at a limit. The arguments are `mpls`'s.

    >>> from spls_rs import generate_uniform
    >>> pls(generate_uniform(10, seed=1), range(10), seed=1).stop_reason
    'converged'
    """
    algorithm = _engine.Algorithm.pls(str(improvement))
    run = _run(problem, time_limit, max_swaps, target, stall_limit, seed, initial)
    return search(problem, f"{improvement[0]}PLS", algorithm, run, callback, progress)[0]


def _optional(count: int | None, name: str) -> int | None:
    return None if count is None else check.whole(count, name, 1)


def _run(
    problem: Problem,
    time_limit: float | None,
    max_swaps: int | None,
    target: Target | None,
    stall_limit: float | None,
    seed: int | None,
    initial: Start | None,
) -> _engine.Run:
    return _engine.Run(
        time_limit=None if time_limit is None else check.real(time_limit, "time_limit"),
        max_swaps=_optional(max_swaps, "max_swaps"),
        target=None if target is None else target_costs(target, dispatch.checked(problem)),
        stall_limit=None if stall_limit is None else check.real(stall_limit, "stall_limit"),
        seed=None if seed is None else check.seed_or_drawn(seed),
        initial=None if initial is None else _layouts(problem, initial),
    )


def _layouts(problem: Problem, initial: Start) -> Indices | None:
    layouts = check.indices(layouts_for(problem, initial, "initial"), "initial", (1, 2))
    return np.atleast_2d(layouts) if len(layouts) else None
