"""`solve` behind the call of ``scipy.optimize.quadratic_assignment``."""

from __future__ import annotations

import sys
from collections.abc import Mapping
from typing import Any

import numpy as np

from .. import _engine
from .._common import arguments as check
from .._common.arguments import Costs, Indices
from .._common.errors import ArgumentError
from .._common.warning import warn
from .._problems import forms, sparse
from .._problems.qap import QAP
from .._problems.sparse import Sparse
from .searches import solve

_METHODS = ("faq", "2opt")
_OPTIONS = ("maximize", "partial_match", "partial_guess", "rng")


class AssignmentResult(dict[str, Any]):
    """``col_ind``, ``fun`` and ``nit``, as keys and as attributes."""

    def __getattr__(self, name: str) -> Any:
        try:
            return self[name]
        except KeyError:
            raise AttributeError(name) from None

    def __setattr__(self, name: str, value: Any) -> None:
        self[name] = value

    def __dir__(self) -> list[str]:
        return list(self)


def quadratic_assignment(
    A: Any,
    B: Any,
    method: str | None = None,
    options: Mapping[str, Any] | None = None,
    *,
    time_limit: float | None = None,
    threads: int | None = None,
) -> AssignmentResult:
    """Stands in for ``scipy.optimize.quadratic_assignment``, and needs no SciPy.

    It minimises the sum of ``A[i, j] * B[p[i], p[j]]`` over the permutations ``p``, with `solve`.

    Args:
        A: A square matrix, dense or sparse. Labels are ignored, as in SciPy.
        B: Another of the same size.
        method: SciPy's ``faq`` and ``2opt`` are accepted, and change nothing.
        options: ``maximize``; ``partial_match``, rows of a node of ``A`` and the node of ``B``
            that it must have; ``partial_guess``, such rows to start from; and ``rng``, a seed or a
            NumPy generator. Any other is ignored with a warning.
        time_limit: Seconds to search. Without it the effort depends only on the size, and one
            ``rng`` gives one result.
        threads: All available cores by default.

    Returns:
        ``col_ind``, the permutation; ``fun``, its cost; and ``nit``, the swaps evaluated.

    >>> found = quadratic_assignment([[0, 3], [0, 0]], [[0, 5], [1, 0]])
    >>> found.col_ind.tolist(), int(found.fun)
    ([1, 0], 3)
    """
    if method is not None and str(method).lower() not in _METHODS:
        raise ArgumentError("method", f"must be faq, 2opt or None, not {method!r}")
    given = _known(options)
    flows, distances = _square(A, "A"), _square(B, "B")
    if (size := len(flows)) != len(distances):
        raise ArgumentError("`A` and `B`", "matrices must be of equal size")
    pins, guess = (_pairs(given.get(name), name, size) for name in _OPTIONS[1:3])
    maximise = check.flag(given.get("maximize", False), "maximize")
    random = _generator(given.get("rng"))
    if not size:
        return AssignmentResult(col_ind=np.empty(0, np.int64), fun=0, nit=0)
    problem = QAP(distances, flows, fixed=pins, maximise=maximise)
    result = solve(
        problem,
        time_limit=time_limit,
        max_swaps=_swap_budget(size) if time_limit is None else None,
        seed=int(random.integers(2**63)),
        initial=_completed(pins, guess, size, random) if guess else None,
        threads=threads,
    )
    return AssignmentResult(
        col_ind=result.permutations[0],
        fun=result.objectives[0, 0],
        nit=result.swaps if len(pins) < size else 0,
    )


def _swap_budget(size: int) -> int:
    """Thousands of neighbourhoods, which leaves room for a relaxation, or moves for each node."""
    if size > _engine.MAX_LOCATIONS:
        return 2_000 * size
    return min(10_000 * size**2, 200_000_000 + 2_500 * size**2)


def _known(options: Mapping[str, Any] | None) -> Mapping[str, Any]:
    if not isinstance(options, Mapping | None):
        raise ArgumentError("options", f"must be a mapping, not {options!r}")
    if unknown := [str(name) for name in options or () if name not in _OPTIONS]:
        # Code that was written for SciPy may filter on its category.
        category = getattr(sys.modules.get("scipy.optimize"), "OptimizeWarning", UserWarning)
        warn(f"these options have no effect: {', '.join(unknown)}", category)
    return options or {}


# The messages from here on have SciPy's words, since callers may match on them.
def _square(value: Any, name: str) -> Costs | Sparse:
    if sparse.is_sparse(value):
        return sparse.checked(value, f"`{name}`")
    forms.check_dense(value, f"`{name}`")
    matrix = np.atleast_2d(check.numbers(value, f"`{name}`"))
    if matrix.ndim != 2:
        raise ArgumentError("`A` and `B`", "must have exactly two dimensions")
    if matrix.shape[0] != matrix.shape[1]:
        raise ArgumentError(f"`{name}`", "must be square")
    return matrix


def _pairs(value: Any, name: str, size: int) -> dict[int, int]:
    subject = f"`{name}`"
    if value is None or not (pairs := np.atleast_2d(check.numbers(value, subject))).size:
        return {}
    if len(pairs) > size:
        rows = "seeds" if name == "partial_match" else "entries"
        raise ArgumentError(subject, f"can have only as many {rows} as there are nodes")
    if pairs.shape[1] != 2:
        raise ArgumentError(subject, "must have two columns")
    if pairs.ndim != 2:
        raise ArgumentError(subject, "must have exactly two dimensions")
    if (pairs < 0).any() or (pairs % 1).any():
        raise ArgumentError(subject, "must contain only positive indices")
    if (pairs >= size).any():
        raise ArgumentError(subject, "entries must be less than number of nodes")
    if any(len(np.unique(column)) < len(pairs) for column in pairs.T):
        raise ArgumentError(subject, "column entries must be unique")
    return dict(pairs.astype(np.int64).tolist())


def _generator(rng: Any) -> np.random.Generator:
    if isinstance(rng, np.random.RandomState):
        rng = rng.randint(2**31 - 1, size=4)
    try:
        return np.random.default_rng(rng)
    except (TypeError, ValueError):
        raise ArgumentError("rng", f"must be a seed or a NumPy generator, not {rng!r}") from None


def _completed(
    pins: dict[int, int], guess: dict[int, int], size: int, random: np.random.Generator
) -> Indices:
    """The pins, then what of the guess they leave possible, and the rest at random."""
    taken = set(pins.values())
    placed = {node: at for node, at in guess.items() if at not in taken} | pins
    layout = np.full(size, -1, np.int64)
    layout[list(placed)] = list(placed.values())
    layout[layout < 0] = random.permutation(np.setdiff1d(np.arange(size), layout))
    return layout
