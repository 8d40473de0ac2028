"""Permutation problems that are defined by a Python function."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from .. import _engine
from .._common import arguments as check
from .._common.arguments import Costs, Indices
from .._common.errors import DecimalCostsError

T = TypeVar("T")
_NEARLY_2_TO_63 = 2.0**63 - 1024


class PermutationProblem:
    """Any problem whose solutions are permutations, searched by swapping two entries.

    The functions run on the calling thread. An exception in one reaches the caller unchanged.
    ``evaluate`` is called once here, on the identity, to count the objectives.

    Args:
        size: The length of a permutation.
        evaluate: Takes one permutation, and returns its costs: always the same ones.
        batch: Takes a ``(k, size)`` array, and returns the ``(k, m)`` costs.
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
        evaluate: Callable[[Indices], ArrayLike],
        *,
        batch: Callable[[Indices], ArrayLike] | None = None,
        delta: Callable[[Indices, int, int], ArrayLike] | None = None,
        maximise: bool | Sequence[bool] = False,
        objective_names: Iterable[str] | None = None,
    ) -> None:
        self._size = check.whole(size, "size", 1, _engine.MAX_LOCATIONS)
        for name, function in (("evaluate", evaluate), ("batch", batch), ("delta", delta)):
            if not callable(function) and (function is not None or name == "evaluate"):
                raise ValueError(f"{name} must be a function, not {function!r}")
        self._evaluate, self._batch, self._delta = evaluate, batch, delta
        first = check.vector(evaluate(np.arange(self._size, dtype=np.int64)), "evaluate's result")
        count = check.whole(len(first), "the number of objectives", 1, _engine.MAX_OBJECTIVES)
        self._integer = first.dtype.kind == "i"
        self._maximise = check.senses(maximise, count)
        self._objective_names = check.names(objective_names, "objective_names", count)

    @property
    def size(self) -> int:
        """The length of a permutation."""
        return self._size

    @property
    def n_objectives(self) -> int:
        """The number of objectives."""
        return len(self._maximise)

    @property
    def maximise(self) -> tuple[bool, ...]:
        """Whether each objective is maximised."""
        return self._maximise

    @property
    def objective_names(self) -> tuple[str, ...] | None:
        """The objectives' names, if they have any."""
        return self._objective_names

    def evaluate(self, p: ArrayLike) -> Costs:
        """The ``(m,)`` costs of one permutation, or the ``(k, m)`` costs of ``k``."""
        permutations = self._permutations(p, (1, 2))
        if permutations.ndim == 1:
            return self._costs(permutations)
        return np.array([self._costs(row) for row in permutations]).reshape(-1, self.n_objectives)

    def delta(self, p: ArrayLike, i: int, j: int) -> Costs:
        """How the costs of ``p`` change when ``p[i]`` and ``p[j]`` are swapped."""
        before = self._permutations(p, (1,))
        i, j = (check.whole(x, name, most=self._size - 1) for x, name in ((i, "i"), (j, "j")))
        if self._delta is not None:
            return self._change(before, i, j)
        after = before.copy()
        after[[i, j]] = before[[j, i]]
        change: Costs = self._costs(after) - self._costs(before)
        return change

    def _permutations(self, p: ArrayLike, dimensions: Sequence[int]) -> Indices:
        array = check.indices(p, "p", dimensions)
        if array.shape[-1] != self._size or (np.sort(array) != np.arange(self._size)).any():
            raise ValueError(f"p is not a permutation of 0 to {self._size - 1}")
        return array.copy()

    def _costs(self, p: Indices) -> Costs:
        return check.vector(self._evaluate(p), "evaluate's result", self.n_objectives)

    def _change(self, p: Indices, i: int, j: int) -> Costs:
        assert self._delta is not None
        return check.vector(self._delta(p, i, j), "delta's result", self.n_objectives)

    def _batch_costs(self, permutations: Indices) -> Costs:
        assert self._batch is not None
        costs = check.numbers(self._batch(permutations), "batch's result")
        wanted = (len(permutations), self.n_objectives)
        if costs.shape != wanted and (wanted[1], costs.shape) != (1, wanted[:1]):
            raise ValueError(f"batch's result must have shape {wanted}, not {costs.shape}")
        return costs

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
        return _engine.Custom(
            self._size,
            self._maximise,
            integer,
            lambda p: convert(self._costs(p)),
            None if self._batch is None else lambda ps: bound(self._batch_costs(ps)),
            None if self._delta is None else lambda p, i, j: bound(self._change(p, i, j)),
        )

    def _as_integer_bounds(self, estimates: Costs) -> Costs:
        """Rounds towards the better side, so that only ``evaluate`` decides the costs' type."""
        if estimates.dtype.kind == "f" and not (exact := _is_whole(estimates)).all():
            signs = np.where(self._maximise, -1, 1)
            hopeful = np.floor(signs * estimates - 1e-9 * np.abs(estimates))
            rounded = signs * np.clip(hopeful, -_NEARLY_2_TO_63, _NEARLY_2_TO_63)
            estimates = np.where(exact, estimates, rounded)
        return estimates.astype(np.int64, copy=False)

    def __repr__(self) -> str:
        return f"PermutationProblem(size={self._size}, objectives={self.n_objectives})"


def _as_floats(costs: Costs) -> Costs:
    return costs.astype(np.float64, copy=False)


def _is_whole(values: Costs) -> Costs:
    """Past 2^53 a float is whole whatever it stands for."""
    whole: Costs = (values % 1 == 0) & (np.abs(values) <= 2.0**53)
    return whole


def _as_integers(costs: Costs) -> Costs:
    if costs.dtype.kind == "f" and not _is_whole(costs).all():
        raise DecimalCostsError
    return costs.astype(np.int64, copy=False)
