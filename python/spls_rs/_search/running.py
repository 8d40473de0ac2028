"""Runs any search in the engine, and turns its outcome into a result."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Sequence
from contextlib import nullcontext
from copy import copy
from functools import partial
from typing import Any, TypeAlias

import numpy as np

from .. import _engine
from .._common.errors import ArgumentError, NothingLawfulError
from .._common.warning import warn
from .._problems import dispatch, shapes, violations
from .._problems.blocks import BlockLayout
from .._problems.custom import CountedError, PermutationProblem
from .._problems.dispatch import Problem
from .._problems.qap import QAP
from .._result import Result
from .._results.data import HISTORY
from .progress import Progress, progress_line

Callback: TypeAlias = Callable[[Progress], object]


class SearchInterrupted(KeyboardInterrupt):
    """Ctrl-C stopped a search. ``result`` holds the front so far."""

    def __init__(self, result: Result) -> None:
        super().__init__(result)
        self.result = result


def search(
    problem: Problem,
    name: str,
    algorithm: _engine.Algorithm,
    run: _engine.Run,
    callback: Callback | None = None,
    progress: bool = False,
    max_restarts: int | None = None,
) -> tuple[Result, _engine.Outcome]:
    """The result, under this ``name``, with everything else that the engine reported.

    ``max_restarts`` repeats the algorithm's, for the progress bar.
    """
    problem = dispatch.checked(problem)
    if callback is not None and not callable(callback):
        raise ArgumentError("callback", f"must be a function, not {callback!r}")
    line = progress_line(lambda now: _share_done(now, run, max_restarts)) if progress else None
    with line or nullcontext() as show:

        def report(
            seconds: float,
            swaps: int,
            restarts: int,
            explorations: int,
            front_size: int,
            best: Sequence[int | float],
        ) -> bool:
            now = Progress(seconds, swaps, restarts, explorations, front_size, tuple(best))
            if show is not None:
                show(now)
            return callback is not None and bool(callback(now))

        listener = report if callback or show else None
        outcome = _outcome(
            problem, run, partial(_engine.search, algorithm=algorithm, report=listener)
        )
    result = _result(problem, name, outcome)
    if outcome.checkpoint_error:
        _warn_of_unsaved_checkpoint(outcome.checkpoint_error)
    if result.stop_reason == "interrupted":
        raise SearchInterrupted(result)
    return result, outcome


def _outcome(
    problem: Problem, run: _engine.Run, job: Callable[..., _engine.Outcome]
) -> _engine.Outcome:
    """A function's search starts again from its first lawful permutation, if it has to."""
    try:
        return dispatch.run(problem, partial(job, run=run))
    except NothingLawfulError as error:
        if isinstance(problem, BlockLayout):
            raise shapes.nothing_fits(error, problem.violations(error.closest)) from None
        failure = violations.nothing_lawful(error, problem.violations)
    except CountedError:
        pass
    if isinstance(problem, PermutationProblem) and problem._first_lawful is not None:
        return dispatch.run(problem, partial(job, run=run.also_from(problem._first_lawful)))
    raise failure


def _warn_of_unsaved_checkpoint(cause: str) -> None:
    message = f"the checkpoint could not be saved: {cause}"
    try:
        warn(message, RuntimeWarning)
    except RuntimeWarning as warning:
        # Even where warnings are errors, this one must not cost the caller the front.
        warnings.showwarning(warning, RuntimeWarning, __file__, 0)


def _share_done(now: Progress, run: _engine.Run, max_restarts: int | None) -> float:
    spent = (now.seconds, now.swaps, now.restarts)
    budgets = (run.time_limit, run.max_swaps, max_restarts)
    shares = [amount / budget for amount, budget in zip(spent, budgets, strict=True) if budget]
    return max(shares, default=now.seconds / _engine.DEFAULT_SECONDS)


def _result(problem: Problem, name: str, outcome: _engine.Outcome) -> Result:
    return Result(
        objectives=outcome.objectives,
        permutations=outcome.permutations,
        algorithm=name,
        seed=outcome.seed,
        stop_reason=outcome.stop_reason,
        swaps=outcome.swaps,
        restarts=outcome.restarts,
        explorations=outcome.explorations,
        seconds=outcome.seconds,
        mean_local_size=outcome.mean_local_size,
        thinned=outcome.thinned,
        history=np.array(outcome.history, dtype=HISTORY),
        history_reference=outcome.history_reference,
        maximise=problem.maximise,
        objective_names=problem.objective_names,
        **_about(problem),
    )


def _about(problem: Problem) -> dict[str, Any]:
    """What a result keeps of its problem, by its kind."""
    if isinstance(problem, PermutationProblem):
        return {"n_locations": problem.size}
    shared = {"facility_names": problem.facility_names, "_snapshot": problem._snapshot}
    if not isinstance(problem, QAP):
        sizes = problem._sizes
        return shared | {"n_locations": sizes.entries, "title": problem._title, "_sizes": sizes}
    own = ("n_locations", "location_names", "coordinates", "floors", "current")
    stated = problem._stated
    further = {"current_objectives": copy(stated.current_objectives), "title": stated.title}
    return shared | {name: getattr(problem, name) for name in own} | further
