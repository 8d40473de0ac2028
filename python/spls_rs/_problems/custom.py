"""Permutation problems that are defined by a Python function."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from typing import Any, Literal, TypeAlias, TypeVar, get_args

import numpy as np
from numpy.typing import ArrayLike

from .. import _engine
from .._common import arguments as check
from .._common.arguments import Costs, Indices
from .._common.errors import ArgumentError, DecimalCostsError, NothingLawfulError
from .infeasible import Infeasible, as_infeasible, outcome

T = TypeVar("T")
Move: TypeAlias = Literal["swap", "insert", "reverse"]
_NEARLY_2_TO_63 = 2.0**63 - 1024
# Stands in for the costs of an unlawful neighbour where only bounds are asked for.
_HOPELESS = 2**62
_MOST_COUNTING_SWAPS = 50_000


class CountedError(Exception):
    """Ends a search at its first lawful permutation, which has shown the number of objectives."""


class PermutationProblem:
    """Any problem whose solutions are permutations.

    The functions run on the calling thread. An exception in one reaches the caller unchanged.
    ``evaluate`` is called once here, on the identity, to count the objectives. If that is
    unlawful, and neither ``maximise`` nor the names give their number, a short search for a lawful
    permutation follows.

    Args:
        size: The length of a permutation.
        evaluate: Takes one permutation, and returns its costs or `Infeasible`: always the same.
        batch: Takes a ``(k, size)`` array, and returns the ``(k, m)`` costs, which are infinite
            where a permutation is unlawful.
        delta: Takes ``(p, i, j)``, and returns the change in costs from swapping ``p[i]`` and
            ``p[j]``. It screens neighbours; those that pass are evaluated in full, so its
            rounding errors never reach the front. It serves only swaps.
        moves: What makes a neighbour, or several of these: ``swap`` exchanges two entries,
            ``insert`` moves one elsewhere, which suits schedules, and ``reverse`` turns a stretch
            round, which suits routes.
        maximise: One bool, or one per objective.
        objective_names: One distinct name per objective.

    >>> problem = PermutationProblem(4, lambda p: (p[0], abs(p[0] - 3) + p[1]))
    >>> problem.evaluate([2, 0, 1, 3]).tolist()
    [2, 1]
    """

    _is_counted = True
    """Until a lawful permutation shows otherwise, there is taken to be one objective."""
    _first_lawful: list[int] | None = None
    """That permutation, if the identity was unlawful."""
    _moves: tuple[Move, ...] = ("swap",)

    def __init__(
        self,
        size: int,
        evaluate: Callable[[Indices], ArrayLike | Infeasible],
        *,
        batch: Callable[[Indices], ArrayLike | Sequence[Any]] | None = None,
        delta: Callable[[Indices, int, int], ArrayLike | Infeasible] | None = None,
        moves: Move | Iterable[Move] = "swap",
        maximise: bool | Sequence[bool] = False,
        objective_names: Iterable[str] | None = None,
    ) -> None:
        self._size = check.whole(size, "size", 1, _engine.MAX_LOCATIONS)
        for name, function in (("evaluate", evaluate), ("batch", batch), ("delta", delta)):
            if not callable(function) and (function is not None or name == "evaluate"):
                raise ValueError(f"{name} must be a function, not {function!r}")
        self._evaluate, self._batch, self._delta = evaluate, batch, delta
        self._moves = _checked_moves(moves)
        if delta is not None and "swap" not in self._moves:
            raise ArgumentError("delta", "gives the change from a swap, but moves has no 'swap'")
        if isinstance(objective_names, Iterable) and not isinstance(objective_names, str):
            objective_names = list(objective_names)
        identity = np.arange(self._size, dtype=np.int64)
        first = outcome(evaluate(identity), "evaluate's result", None)
        self._integer = isinstance(first, Infeasible) or first.dtype.kind == "i"
        if isinstance(first, Infeasible):
            count = np.size(maximise if objective_names is None else objective_names)
            self._is_counted = np.ndim(maximise) == 1 or objective_names is not None
        else:
            count = len(first)
        self._maximise = check.senses(maximise, _checked_count(count))
        self._objective_names = check.names(objective_names, "objective_names", count)
        if not self._is_counted:
            self._look_for_lawful()

    @property
    def size(self) -> int:
        """The length of a permutation."""
        return self._size

    @property
    def n_objectives(self) -> int:
        """The number of objectives."""
        return len(self.maximise)

    @property
    def moves(self) -> tuple[Move, ...]:
        """The kinds of move that make a neighbour."""
        return self._moves

    @property
    def maximise(self) -> tuple[bool, ...]:
        """Whether each objective is maximised."""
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
        found = [self._costs(row) for row in permutations]
        return np.array(list(map(self._shown, found))).reshape(-1, self.n_objectives)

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

    def _shown(self, found: Costs | Infeasible, worst: float = np.inf) -> Costs:
        """As costs, with the worst for an unlawful permutation."""
        return np.where(self.maximise, -worst, worst) if isinstance(found, Infeasible) else found

    def _costs(self, p: Indices) -> Costs | Infeasible:
        if self._is_counted:
            return outcome(self._evaluate(p), "evaluate's result", self.n_objectives)
        entries = p.tolist()
        found = outcome(self._evaluate(p), "evaluate's result", None)
        if not isinstance(found, Infeasible):
            self._maximise = self._maximise[:1] * _checked_count(len(found))
            self._is_counted, self._first_lawful = True, entries
        return found

    def _change(self, p: Indices, i: int, j: int) -> Costs | Infeasible:
        assert self._delta is not None
        return outcome(self._delta(p, i, j), "delta's result", self.n_objectives)

    def _batch_costs(self, permutations: Indices) -> Costs:
        assert self._batch is not None
        rows: Any = self._batch(permutations)
        try:
            costs = check.numbers(rows, "batch's result")
        except ArgumentError:
            if not isinstance(rows, Iterable) or not any(map(as_infeasible, rows)):
                raise
            outcomes = (outcome(row, "batch's result", self.n_objectives) for row in rows)
            costs = np.array([self._shown(each, _HOPELESS) for each in outcomes])
        wanted = (len(permutations), self.n_objectives)
        if costs.shape != wanted and (wanted[1], costs.shape) != (1, wanted[:1]):
            raise ValueError(f"batch's result must have shape {wanted}, not {costs.shape}")
        return costs

    def _look_for_lawful(self) -> None:
        def unlawful(p: Indices) -> Infeasible:
            if isinstance(found := self._costs(p), Infeasible):
                return found
            raise CountedError

        functions = unlawful, lambda found: float(found.amount)
        probe = _engine.Custom(self._size, [False], True, functions, None, None, self._moves)
        run = _engine.Run(max_swaps=min(20 * self._size**2, _MOST_COUNTING_SWAPS), seed=0)
        with suppress(CountedError, NothingLawfulError):
            _engine.search(probe, _engine.Algorithm.mpls("first"), run, None)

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
        count = self.n_objectives

        def checked(result: object) -> Costs | float:
            found = outcome(result, "evaluate's result", count)
            return float(found.amount) if isinstance(found, Infeasible) else convert(found)

        def evaluate_and_count(p: Indices) -> Costs | Infeasible:
            found = self._costs(p)
            if self.n_objectives != count:
                raise CountedError
            return found

        def delta(p: Indices, i: int, j: int) -> Costs:
            return bound(self._shown(self._change(p, i, j), _HOPELESS))

        return _engine.Custom(
            self._size,
            self.maximise,
            integer,
            (self._evaluate if self._is_counted else evaluate_and_count, checked),
            None if self._batch is None else lambda ps: bound(self._batch_costs(ps)),
            None if self._delta is None else delta,
            self._moves,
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
        return f"PermutationProblem(size={self._size}, objectives={self.n_objectives})"


def _checked_moves(moves: object) -> tuple[Move, ...]:
    given = list(moves) if isinstance(moves, Iterable) and not isinstance(moves, str) else [moves]
    known = get_args(Move)
    if not given or not all(isinstance(move, str) and move in known for move in given):
        reason = f"must be 'swap', 'insert', 'reverse' or several of them, not {moves!r}"
        raise ArgumentError("moves", reason)
    return tuple(move for move in known if move in given)


def _checked_count(objectives: int) -> int:
    return check.whole(objectives, "the number of objectives", 1, _engine.MAX_OBJECTIVES)


def _as_floats(costs: Costs) -> Costs:
    return costs.astype(np.float64, copy=False)


def _as_integers(costs: Costs) -> Costs:
    if costs.dtype.kind == "f" and not check.are_whole(costs).all():
        raise DecimalCostsError
    return costs.astype(np.int64, copy=False)
