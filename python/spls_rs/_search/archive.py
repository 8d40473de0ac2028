"""A set of mutually incomparable solutions."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _engine
from .._common import arguments as check
from .._common.arguments import Costs, Indices


class Archive:
    """Mutually incomparable solutions, each with a visited flag. Objectives are minimised.

    The first solution sets the number of objectives and the size. Members are listed in
    order of their objectives, which are int64 until a float is offered.

    >>> archive = Archive()
    >>> archive.add([2, 2], [0, 1]), archive.add([2, 3], [1, 0]), archive.add([1, 2], [1, 0])
    (True, False, True)
    >>> archive.objectives.tolist()
    [[1, 2]]
    """

    def __init__(self) -> None:
        self._engine: _engine.Archive | None = None
        self._width = 0
        self._integer = True

    def __len__(self) -> int:
        return 0 if self._engine is None else len(self._engine)

    def _members(self) -> tuple[Costs, Indices, list[bool]]:
        if self._engine is None:
            return np.empty((0, 0), np.int64), np.empty((0, 0), np.int64), []
        return self._engine.members()

    @property
    def objectives(self) -> Costs:
        """A ``(k, m)`` copy of the members' objectives."""
        return self._members()[0]

    @property
    def permutations(self) -> Indices:
        """A ``(k, n)`` copy of the members' permutations."""
        return self._members()[1]

    @property
    def visited(self) -> NDArray[np.bool_]:
        """A ``(k,)`` copy of the members' visited flags."""
        return np.array(self._members()[2], dtype=np.bool_)

    def add(self, objectives: ArrayLike, permutation: ArrayLike, *, visited: bool = False) -> bool:
        """Offers a solution, and says whether it joined.

        It joins unless a member weakly dominates it, and evicts the members that it dominates.
        """
        engine, costs, entries = self._prepare(objectives, permutation)
        joined = engine.add(costs, entries, bool(visited))
        self._engine, self._width, self._integer = engine, len(costs), costs.dtype.kind == "i"
        return joined

    def merge(self, other: Archive) -> int:
        """Offers every member of ``other``, with its flag, and says how many joined."""
        if not isinstance(other, Archive):
            raise TypeError(f"other must be an Archive, not {type(other).__name__}")
        return self._extend(other._members())

    def mark_visited(self, index: int) -> None:
        """Sets the flag of the member in row ``index``."""
        if self._engine is None:
            raise ValueError("index is out of range: the archive is empty")
        self._engine.mark_visited(self.objectives[check.whole(index, "index", most=len(self) - 1)])

    def deactivate(self, objectives: ArrayLike, permutation: ArrayLike) -> Archive:
        """A new archive of this solution, unvisited, and those incomparable with it, visited."""
        engine, costs, entries = self._prepare(objectives, permutation)
        kept = Archive()
        kept._engine = engine.deactivate(costs, entries)
        kept._width, kept._integer = len(costs), costs.dtype.kind == "i"
        return kept

    def _extend(self, members: tuple[Costs, Indices, list[bool]]) -> int:
        return sum(self.add(c, p, visited=flag) for c, p, flag in zip(*members, strict=True))

    def _prepare(
        self, objectives: ArrayLike, permutation: ArrayLike
    ) -> tuple[_engine.Archive, Costs, Indices]:
        """A solution, with an engine that holds the members in a type that fits both."""
        costs = check.vector(objectives, "objectives", self._width or None)
        entries = check.indices(permutation, "permutation")
        integer = self._integer and costs.dtype.kind == "i"
        engine = self._engine
        if engine is None or integer != self._integer:
            points, permutations, flags = self._members()
            engine = _engine.Archive(permutations.shape[1] or len(entries), len(costs), integer)
            for point, member, flag in zip(_floats(points), permutations, flags, strict=True):
                engine.add(point, member, flag)
        return engine, costs if integer else _floats(costs), entries

    def __getstate__(self) -> dict[str, Any]:
        return {"members": self._members()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        Archive.__init__(self)
        self._extend(state["members"])

    def __repr__(self) -> str:
        return f"Archive(members={len(self)})"


def _floats(costs: Costs) -> Costs:
    converted = costs.astype(np.float64)
    if converted.tolist() != costs.tolist():
        raise ValueError("objectives mixes decimals with integers too large for a float")
    return converted
