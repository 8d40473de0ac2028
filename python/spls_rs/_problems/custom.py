"""Permutation problems that are defined by a Python function."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from .. import _engine
from .._common import arguments as check
from .._common.arguments import Costs, Indices
from .._common.errors import ArgumentError, DecimalCostsError, NothingLawfulError
from . import violations
from .infeasible import Infeasible, as_infeasible

T = TypeVar("T")
_NEARLY_2_TO_63 = 2.0**63 - 1024
# Stands in for the costs of an unlawful neighbour where only bounds are asked for.
_HOPELESS = 2**62


class _CountedError(Exception):
    """Ends the search for a first lawful permutation."""


class PermutationProblem:
    """Any problem whose solutions are permutations, searched by swapping two entries.

    The functions run on the calling thread. An exception in one reaches the caller unchanged.
    ``evaluate`` is called once here, on the identity, to count the objectives. If that is
    unlawful, and neither ``maximise`` nor the names give their number, a lawful permutation is
    searched for when it is first needed.

    Args:
        size: The length of a permutation.
        evaluate: Takes one permutation, and returns its costs or `Infeasible`: always the same.
        batch: Takes a ``(k, size)`` array, and returns the ``(k, m)`` costs, which are infinite
            where a permutation is unlawful.
        delta: Takes ``(p, i, j)``, and returns the change in costs from swapping ``p[i]`` and
            ``p[j]``. It screens neighbours; those that pass are evaluated in full, so its
            rounding errors never reach the front.
        maximise: One bool, or one per objective.
        objective_names: One distinct name per objective.

    >>> problem = PermutationProblem(4, lambda p: (p[0], abs(p[0] - 3) + p[1]))
    >>> problem.evaluate([2, 0, 1, 3]).tolist()
    [2, 1]
    """

    def __init__(
        self,
        size: int,
        evaluate: Callable[[Indices], ArrayLike | Infeasible],
        *,
        batch: Callable[[Indices], ArrayLike | Sequence[Any]] | None = None,
        delta: Callable[[Indices, int, int], ArrayLike | Infeasible] | None = None,
        maximise: bool | Sequence[bool] = False,
        objective_names: Iterable[str] | None = None,
    ) -> None:
        self._size = check.whole(size, "size", 1, _engine.MAX_LOCATIONS)
        for name, function in (("evaluate", evaluate), ("batch", batch), ("delta", delta)):
            if not callable(function) and (function is not None or name == "evaluate"):
                raise ValueError(f"{name} must be a function, not {function!r}")
        self._evaluate, self._batch, self._delta = evaluate, batch, delta
        self._integer = True
        self._maximise: tuple[bool, ...] | bool = False
        """A single bool until the objectives have been counted."""
        first = self._costs(np.arange(self._size, dtype=np.int64))
        if isinstance(objective_names, Iterable) and not isinstance(objective_names, str):
            objective_names = list(objective_names)
        if not isinstance(first, Infeasible):
            count, self._integer = len(first), first.dtype.kind == "i"
        elif np.ndim(maximise) == 1 or objective_names is not None:
            count = np.size(maximise if objective_names is None else objective_names)
        else:
            self._maximise, self._objective_names = check.senses(maximise, 1)[0], None
            return
        self._maximise = check.senses(maximise, _checked_count(count))
        self._objective_names = check.names(objective_names, "objective_names", count)

    @property
    def size(self) -> int:
        """The length of a permutation."""
        return self._size

    @property
    def n_objectives(self) -> int:
        """The number of objectives."""
        return len(self.maximise)

    @property
    def maximise(self) -> tuple[bool, ...]:
        """Whether each objective is maximised."""
        self._count_objectives(_engine.Run(seed=0))
        assert isinstance(self._maximise, tuple)
        return self._maximise

    @property
    def objective_names(self) -> tuple[str, ...] | None:
        """The objectives' names, if they have any."""
        return self._objective_names

    def evaluate(self, p: ArrayLike) -> Costs:
        """The ``(m,)`` costs of one permutation, or the ``(k, m)`` costs of ``k``.

        Those of an unlawful permutation are infinite.
        """
        permutations = self._permutations(p, (1, 2))
        if permutations.ndim == 1:
            return self._shown(self._costs(permutations))
        return np.array([self._shown(self._costs(row)) for row in permutations]).reshape(
            -1, self.n_objectives
        )

    def delta(self, p: ArrayLike, i: int, j: int) -> Costs:
        """How the costs of ``p`` change when ``p[i]`` and ``p[j]`` are swapped."""
        before = self._permutations(p, (1,))
        i, j = (check.whole(x, name, most=self._size - 1) for x, name in ((i, "i"), (j, "j")))
        if self._delta is not None:
            return self._shown(self._change(before, i, j))
        after = before.copy()
        after[[i, j]] = before[[j, i]]
        with np.errstate(invalid="ignore"):
            change: Costs = self._shown(self._costs(after)) - self._shown(self._costs(before))
        return change

    def violations(self, layout: ArrayLike) -> list[str]:
        """A sentence if the function calls this permutation unlawful, and else none."""
        found = self._costs(self._permutations(layout, (1,)))
        if isinstance(found, Infeasible):
            return [f"The function calls it infeasible, by {float(found.amount):.12g}."]
        return []

    def _permutations(self, p: ArrayLike, dimensions: Sequence[int]) -> Indices:
        array = check.indices(p, "p", dimensions)
        if array.shape[-1] != self._size or (np.sort(array) != np.arange(self._size)).any():
            raise ValueError(f"p is not a permutation of 0 to {self._size - 1}")
        return array.copy()

    def _outcome(self, result: Any, name: str) -> Costs | Infeasible:
        if isinstance(result, Infeasible):
            return result
        is_counted = isinstance(self._maximise, tuple)
        try:
            costs = check.vector(result, name, self.n_objectives if is_counted else None)
        except ArgumentError:
            if (unlawful := as_infeasible(result)) is None:
                raise
            return unlawful
        if not is_counted:
            self._maximise = check.senses(self._maximise, _checked_count(len(costs)))
        return costs

    def _shown(self, outcome: Costs | Infeasible, worst: float = np.inf) -> Costs:
        """As costs, with the worst for an unlawful permutation."""
        return (
            np.where(self.maximise, -worst, worst) if isinstance(outcome, Infeasible) else outcome
        )

    def _costs(self, p: Indices) -> Costs | Infeasible:
        return self._outcome(self._evaluate(p), "evaluate's result")

    def _change(self, p: Indices, i: int, j: int) -> Costs | Infeasible:
        assert self._delta is not None
        return self._outcome(self._delta(p, i, j), "delta's result")

    def _batch_costs(self, permutations: Indices) -> Costs:
        assert self._batch is not None
        rows: Any = self._batch(permutations)
        try:
            costs = check.numbers(rows, "batch's result")
        except ArgumentError:
            if not isinstance(rows, Iterable) or not any(map(as_infeasible, rows)):
                raise
            outcomes = (self._outcome(row, "batch's result") for row in rows)
            costs = np.array([self._shown(outcome, _HOPELESS) for outcome in outcomes])
        wanted = (len(permutations), self.n_objectives)
        if costs.shape != wanted and (wanted[1], costs.shape) != (1, wanted[:1]):
            raise ValueError(f"batch's result must have shape {wanted}, not {costs.shape}")
        return costs

    def _count_objectives(self, run: _engine.Run) -> None:
        """Searches for a lawful permutation within a run's limits, if none has been seen yet."""
        if isinstance(self._maximise, tuple):
            return

        def amount(p: Indices) -> float:
            if isinstance(found := self._costs(p), Infeasible):
                return float(found.amount)
            raise _CountedError

        probe = _engine.Custom(self._size, [False], True, amount, None, None)
        try:
            _engine.search(probe, _engine.Algorithm.mpls("first"), run, None)
        except _CountedError:
            return
        except NothingLawfulError as error:
            raise violations.nothing_lawful(error, self.violations) from None

    def _run(self, job: Callable[[_engine.Custom], T]) -> T:
        """Runs an engine job in integers if it can, and starts it again in floats if not."""
        if self._integer:
            try:
                return job(self._as_engine(integer=True))
            except DecimalCostsError:
                self._integer = False
        return job(self._as_engine(integer=False))

    def _as_engine(self, *, integer: bool) -> _engine.Custom:
        convert = _as_integers if integer else _as_floats
        bound = self._as_integer_bounds if integer else _as_floats

        def evaluate(p: Indices) -> Costs | float:
            found = self._costs(p)
            return float(found.amount) if isinstance(found, Infeasible) else convert(found)

        def delta(p: Indices, i: int, j: int) -> Costs:
            return bound(self._shown(self._change(p, i, j), _HOPELESS))

        return _engine.Custom(
            self._size,
            self.maximise,
            integer,
            evaluate,
            None if self._batch is None else lambda ps: bound(self._batch_costs(ps)),
            None if self._delta is None else delta,
        )

    def _as_integer_bounds(self, estimates: Costs) -> Costs:
        """Rounds towards the better side, so that only ``evaluate`` decides the costs' type."""
        if estimates.dtype.kind == "f" and not (exact := check.are_whole(estimates)).all():
            signs = np.where(self.maximise, -1, 1)
            hopeful = np.floor(signs * estimates - 1e-9 * np.abs(estimates))
            rounded = signs * np.clip(hopeful, -_NEARLY_2_TO_63, _NEARLY_2_TO_63)
            estimates = np.where(exact, estimates, rounded)
        return estimates.astype(np.int64, copy=False)

    def __repr__(self) -> str:
        count = len(self._maximise) if isinstance(self._maximise, tuple) else None
        return f"PermutationProblem(size={self._size}, objectives={count})"


def _checked_count(objectives: int) -> int:
    return check.whole(objectives, "the number of objectives", 1, _engine.MAX_OBJECTIVES)


def _as_floats(costs: Costs) -> Costs:
    return costs.astype(np.float64, copy=False)


def _as_integers(costs: Costs) -> Costs:
    if costs.dtype.kind == "f" and not check.are_whole(costs).all():
        raise DecimalCostsError
    return costs.astype(np.int64, copy=False)
