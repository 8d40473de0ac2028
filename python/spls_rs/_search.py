"""The searches."""

from __future__ import annotations

import os
import time
import warnings
from collections.abc import Callable
from contextlib import nullcontext
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _arguments as check
from . import _engine, _problem
from ._arguments import Indices, PathLike
from ._problem import Problem
from ._progress import Progress, progress_line
from ._qap import QAP
from ._renumbering import layouts_for
from ._result import HISTORY, Result
from ._strategies import Strategy

Callback: TypeAlias = Callable[[Progress], object]
Start: TypeAlias = ArrayLike | Result


class SearchInterrupted(KeyboardInterrupt):
    """Ctrl-C stopped a search. ``result`` holds the front so far."""

    def __init__(self, result: Result) -> None:
        super().__init__(result)
        self.result = result


def solve(
    problem: Problem,
    *,
    time_limit: float | None = None,
    max_swaps: int | None = None,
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
        seed: Drawn, and reported in the result, if not given.
        initial: Permutations, or an earlier result, to start from.
        callback: Gets a `Progress` about ten times a second, and stops the search by
            returning True.
        progress: Whether to show progress on standard error.
        threads: All available cores by default. A `PermutationProblem` uses one.
        checkpoint: A file that keeps the search's state. If it exists, the search resumes
            from it, and the budgets count what was spent before.
        max_front: Past this size (100,000 by default) the front is thinned evenly.

    Raises:
        SearchInterrupted: On Ctrl-C, with the front so far.

    >>> from spls_rs import generate_uniform
    >>> solve(generate_uniform(20, seed=1), max_swaps=1_000_000, seed=1).stop_reason
    'max_swaps'
    """
    options = {
        "threads": _optional(threads, "threads"),
        "checkpoint": None if checkpoint is None else os.fspath(checkpoint),
        "max_front": _optional(max_front, "max_front"),
    }
    shared = _shared(problem, time_limit, max_swaps, seed, initial)
    return run(problem, "solve", shared | options, callback, progress)[0]


def mpls(
    problem: Problem,
    *,
    improvement: Strategy = "first",
    deactivation: bool = True,
    max_restarts: int | None = None,
    time_limit: float | None = None,
    max_swaps: int | None = None,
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
    options = _restarting(improvement, deactivation, max_restarts)
    shared = _shared(problem, time_limit, max_swaps, seed, initial)
    return run(problem, "mpls", shared | options, callback, progress)[0]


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
    options = _restarting(improvement, deactivation, max_restarts) | {
        "alpha": check.real(alpha, "alpha"),
        "initial_restarts": check.whole(initial_restarts, "initial_restarts"),
    }
    if q_range is not None:
        options["q_range"] = tuple(
            check.whole(q, "q_range") for q in check.pair(q_range, "q_range")
        )
    shared = _shared(problem, time_limit, max_swaps, seed, initial)
    return run(problem, "gpls", shared | options, callback, progress)[0]


def pls(
    problem: Problem,
    initial: Start | None = None,
    *,
    improvement: Strategy = "first",
    time_limit: float | None = None,
    max_swaps: int | None = None,
    seed: int | None = None,
    callback: Callback | None = None,
    progress: bool = False,
) -> Result:
    """One Pareto local search, from ``initial`` or else from a random permutation.

    It ends when every member has been explored, or at a limit. The arguments are `mpls`'s.

    >>> from spls_rs import generate_uniform
    >>> pls(generate_uniform(10, seed=1), range(10), seed=1).stop_reason
    'converged'
    """
    options = _shared(problem, time_limit, max_swaps, seed, initial) | {"improvement": improvement}
    return run(problem, "pls", options, callback, progress)[0]


def _optional(count: int | None, name: str) -> int | None:
    return None if count is None else check.whole(count, name, 1)


def _shared(
    problem: Problem,
    time_limit: float | None,
    max_swaps: int | None,
    seed: int | None,
    initial: Start | None,
) -> dict[str, Any]:
    return {
        "time_limit": None if time_limit is None else check.real(time_limit, "time_limit"),
        "max_swaps": _optional(max_swaps, "max_swaps"),
        "seed": None if seed is None else check.seed_or_drawn(seed),
        "initial": None if initial is None else _layouts(problem, initial),
    }


def _restarting(improvement: str, deactivation: bool, max_restarts: int | None) -> dict[str, Any]:
    if deactivation not in (True, False):
        raise ValueError(f"deactivation must be True or False, not {deactivation!r}")
    return {
        "improvement": improvement,
        "deactivation": bool(deactivation),
        "max_restarts": _optional(max_restarts, "max_restarts"),
    }


def _layouts(problem: Problem, initial: Start) -> Indices | None:
    layouts = check.indices(layouts_for(problem, initial, "initial"), "initial", (1, 2))
    return np.atleast_2d(layouts) if len(layouts) else None


def run(
    problem: Problem,
    algorithm: str,
    options: dict[str, Any],
    callback: Callback | None = None,
    progress: bool = False,
) -> tuple[Result, dict[str, Any]]:
    """Runs a search in the engine, and returns its result with everything else that it reported.

    ``options`` holds checked values under the names of the public arguments; a missing one
    has its default. Two more serve the lab. ``against`` (for ``pls``) is a ``(k, n)`` front
    that the single start is deactivated against. ``keep_local`` (for ``mpls`` and ``gpls``)
    asks for the final archives of that many first restarts, which are reported as
    ``local_fronts``: a list of ``(objectives, permutations)``.
    """
    started = time.perf_counter()
    problem = _problem.checked(problem)
    if callback is not None and not callable(callback):
        raise ValueError(f"callback must be a function, not {callback!r}")
    line = progress_line(lambda now: _share_done(now, options)) if progress else nullcontext()
    with line as show:

        def report(*counters: Any) -> bool:
            now = Progress(*counters)
            if show is not None:
                show(now)
            return callback is not None and bool(callback(now))

        def search(engine: _engine.Qap | _engine.Custom) -> dict[str, Any]:
            timed = options | {"set_up_seconds": time.perf_counter() - started}
            return _engine.search(engine, algorithm, timed, report if callback or show else None)

        outcome = _problem.run(problem, search)
    name = algorithm
    if algorithm != "solve":
        name = options.get("improvement", "first")[0] + algorithm.upper()
    result = _result(problem, name, outcome)
    if outcome["checkpoint_error"]:
        _warn_of_unsaved_checkpoint(outcome["checkpoint_error"])
    if result.stop_reason == "interrupted":
        raise SearchInterrupted(result)
    return result, outcome


def _warn_of_unsaved_checkpoint(cause: str) -> None:
    message = f"the checkpoint could not be saved: {cause}"
    try:
        warnings.warn(message, RuntimeWarning, stacklevel=4)
    except RuntimeWarning as warning:
        # Even where warnings are errors, this one must not cost the caller the front.
        warnings.showwarning(warning, RuntimeWarning, __file__, 0)


def _share_done(now: Progress, options: dict[str, Any]) -> float:
    spent = {"time_limit": now.seconds, "max_swaps": now.swaps, "max_restarts": now.restarts}
    shares = [amount / options[name] for name, amount in spent.items() if options.get(name)]
    return float(max(shares, default=now.seconds / _engine.DEFAULT_SECONDS))


def _result(problem: Problem, algorithm: str, outcome: dict[str, Any]) -> Result:
    counters = ("swaps", "restarts", "explorations", "seconds", "mean_local_size")
    fields = ("objectives", "permutations", "seed", "stop_reason", "thinned", "history_reference")
    site: dict[str, Any] = {"n_locations": problem.size}
    if isinstance(problem, QAP):
        described = ("n_locations", "facility_names", "location_names", "coordinates")
        site = {name: getattr(problem, name) for name in described}
    return Result(
        algorithm=algorithm,
        history=np.array(outcome["history"], dtype=HISTORY),
        maximise=problem.maximise,
        objective_names=problem.objective_names,
        **site,
        **{name: outcome[name] for name in (*counters, *fields)},
    )
