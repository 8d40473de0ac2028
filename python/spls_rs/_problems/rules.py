"""Rules for pairs of facilities."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from numbers import Integral
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from .._common import arguments as check
from .._common.errors import ArgumentError
from .labels import Axis
from .matrices import read_only
from .naming import Key, Naming
from .placements import marks


@dataclass(frozen=True)
class Near:
    """Two facilities are at most this far apart by the problem's distances, in both directions.

    >>> from spls_rs import QAP
    >>> line = [[0, 1, 2], [1, 0, 1], [2, 1, 0]]
    >>> problem = QAP(line, line, facility_names="A B C".split(), rules=[Near("A", "C", 1)])
    >>> problem.violations([0, 1, 2])
    ['A and C must be at most 1 apart, but are 2 apart, at location 1 and location 3.']
    """

    a: Key
    """A facility, by name or by index."""
    b: Key
    """Another."""
    distance: float
    """The most."""


@dataclass(frozen=True)
class Apart:
    """Two facilities are at least this far apart by the problem's distances, in both directions."""

    a: Key
    """A facility, by name or by index."""
    b: Key
    """Another."""
    distance: float
    """The least."""


@dataclass(frozen=True, eq=False)
class Linked:
    """Two facilities may take only certain pairs of locations."""

    a: Key
    """A facility, by name or by index."""
    b: Key
    """Another."""
    allowed: ArrayLike
    """``(L, L)`` bools: ``allowed[location of a, location of b]`` must hold."""


Rule: TypeAlias = Near | Apart | Linked


def checked(rules: object, sites: Axis, facilities: Naming, locations: int) -> tuple[Rule, ...]:
    """The rules with their facilities by index, and their matrices in the locations' order."""
    if isinstance(rules, str) or not isinstance(rules, Iterable):
        raise ArgumentError("rules", f"must be a list of Near, Apart and Linked, not {rules!r}")
    found: list[Rule] = []
    for position, rule in enumerate(rules):
        subject = f"rules: rules[{position}]"
        if not isinstance(rule, Rule):
            raise ArgumentError(subject, f"must be a Near, Apart or Linked, not {rule!r}", position)
        a, b = facilities.index_of(rule.a, subject), facilities.index_of(rule.b, subject)
        if a == b:
            raise ArgumentError(subject, f"pairs {facilities.shown(a)} with itself", position)
        if isinstance(rule, Linked):
            pairs = marks(rule.allowed, f"{subject}'s matrix", (sites, sites), (locations,) * 2)
            found.append(Linked(a, b, read_only(pairs)))
        else:
            distance = check.real(rule.distance, f"{subject}'s distance")
            is_whole = isinstance(rule.distance, Integral)
            found.append(
                replace(rule, a=a, b=b, distance=int(rule.distance) if is_whole else distance)
            )
    return tuple(found)


def for_engine(rule: Rule, dtype: np.dtype[Any]) -> tuple[Any, Any, Any, bool]:
    """The facilities, the matrix or the distance in the costs' type, and whether it is the most."""
    if isinstance(rule, Linked):
        return rule.a, rule.b, np.ascontiguousarray(rule.allowed), False
    bound, is_most = rule.distance, isinstance(rule, Near)
    if dtype.kind == "i":
        # Whole distances meet a decimal bound exactly when they meet the whole one inside it.
        limits = np.iinfo(np.int64)
        bound = min(max(bound, limits.min), limits.max)
        bound = math.floor(bound) if is_most else math.ceil(bound)
    return rule.a, rule.b, np.array([bound], dtype), is_most
