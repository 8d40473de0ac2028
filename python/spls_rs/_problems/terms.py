"""The terms that an objective is a sum of."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from .._common import arguments as check
from .._common.arguments import Costs
from .._common.errors import ArgumentError
from . import forms
from .labels import Axis, aligned
from .sites import Hierarchy, Points


class SparseMatrix(Protocol):
    """A SciPy sparse matrix or array, in any format."""

    def toarray(self) -> Any:
        """The dense matrix."""


Matrix: TypeAlias = ArrayLike | SparseMatrix
Distances: TypeAlias = Matrix | Points | Hierarchy


@dataclass(frozen=True, eq=False)
class Term:
    """Flows times distances: one part of an objective of a `QAP`.

    >>> from spls_rs import QAP
    >>> crane = Term([[0, 3], [0, 0]], distances=[[0, 10], [10, 0]])
    >>> QAP([[0, 2], [2, 0]], {"Handling": [Term([[0, 1], [0, 0]]), crane]}).evaluate([0, 1])
    array([32])
    """

    flows: Matrix
    """``(n, n)``, dense or sparse."""
    distances: Distances | None = None
    """``(L, L)``, `Points` or a `Hierarchy`; the problem's by default."""


@dataclass(frozen=True, eq=False)
class Relocation:
    """The cost of moving, as a term. By default it counts the facilities that move.

    Each facility that leaves its place in the problem's ``current`` layout costs
    ``cost + per_distance * distances[old, new]``.

    >>> from spls_rs import QAP
    >>> QAP([[0, 2], [2, 0]], Relocation([5, 1], per_distance=10), current=[0, 1]).evaluate([1, 0])
    array([46])
    """

    cost: ArrayLike = 1
    """One number, or one per facility."""
    per_distance: ArrayLike = 0
    """One number, or one per facility."""


AnyTerm: TypeAlias = Term | Relocation
Objective: TypeAlias = Matrix | AnyTerm | Sequence[Matrix | AnyTerm]
Terms: TypeAlias = tuple[tuple[AnyTerm, ...], ...]


def _is_sum(objective: object) -> bool:
    return isinstance(objective, list | tuple) and any(isinstance(x, AnyTerm) for x in objective)


def _lists_compact(value: object) -> bool:
    return isinstance(value, list | tuple) and any(map(forms.is_compact, value))


def by_objective(flows: Any, names: Any) -> tuple[Any, Axis]:
    """The objectives, as a list if they were given by name, and their order."""
    is_named = isinstance(flows, Mapping) and not forms.is_compact(flows)  # DOK is a dict.
    keys = [str(key) for key in flows] if is_named else None
    goals = Axis("objective_names", names, [keys])
    if keys is not None:
        values = list(flows.values())
        flows = [values[k] for k in np.arange(len(keys))[goals.order(keys, "flows")]]
    goals.names = goals.names or keys
    return flows, goals


def terms_in(objectives: Any) -> Terms | None:
    """Each objective's terms, or None if there are only dense matrices."""
    if forms.is_compact(objectives):
        return ((Term(objectives),),)
    if isinstance(objectives, AnyTerm):
        return ((objectives,),)
    if not isinstance(objectives, list | tuple):
        return None
    for objective in objectives:
        if _lists_compact(objective) and not _is_sum(objective):
            reason = "has a list of matrices as one objective; to add them up, make each a Term"
            raise ArgumentError("flows", reason)
    if not (_is_sum(objectives) or any(map(_is_sum, objectives)) or _lists_compact(objectives)):
        return None
    sums = (objective if _is_sum(objective) else [objective] for objective in objectives)
    return tuple(tuple(x if isinstance(x, AnyTerm) else Term(x) for x in terms) for terms in sums)


def quadratic(terms: Terms) -> list[Term]:
    """Those that have flows."""
    return [term for objective in terms for term in objective if isinstance(term, Term)]


def arrays_in(terms: Terms) -> Iterator[Costs]:
    """Every array of terms that have been checked."""
    for objective in terms:
        for term in objective:
            yield from (forms.numbers_in(x) for x in vars(term).values() if x is not None)


def converted(terms: Terms, convert: Callable[[Costs], Costs]) -> Terms:
    """The terms with each of their arrays converted."""

    def one(term: AnyTerm) -> AnyTerm:
        parts = vars(term).values()
        found: list[Any] = [x if x is None else forms.converted(x, convert) for x in parts]
        return type(term)(*found)

    return tuple(tuple(map(one, objective)) for objective in terms)


def checked(
    terms: Terms, titles: Sequence[str], units: Axis, sites: Axis, shape: tuple[int, int]
) -> Terms:
    """The terms as arrays of the right shapes, in the order of the facilities and locations."""
    facilities, locations = shape

    def check_shape(form: forms.Form, subject: str, side: int) -> None:
        if (found := forms.shape_of(form)) != (side, side):
            raise ArgumentError(subject, f"must have shape {(side, side)}, not {found}")

    def vector(value: object, subject: str) -> Costs:
        array = check.numbers(aligned(value, subject, units), subject)
        if array.shape not in ((), (facilities,)):
            reason = f"must be one number, or one per facility ({facilities})"
            raise ArgumentError(subject, f"{reason}, but has shape {array.shape}")
        return np.broadcast_to(array, facilities)

    def one(term: AnyTerm, title: str) -> AnyTerm:
        if isinstance(term, Relocation):
            return Relocation(
                vector(term.cost, f"flows: the relocation's cost in {title}"),
                vector(term.per_distance, f"flows: the relocation's per_distance in {title}"),
            )
        subject = f"flows: the flows of {title}"
        check_shape(flows := forms.flows(term.flows, subject, units), subject, facilities)
        if term.distances is None:
            return Term(flows)
        subject = f"flows: the distances of {title}"
        check_shape(own := forms.distances(term.distances, subject, sites), subject, locations)
        return Term(flows, own)

    pairs = zip(terms, titles, strict=True)
    return tuple(tuple(one(term, title) for term in objective) for objective, title in pairs)
