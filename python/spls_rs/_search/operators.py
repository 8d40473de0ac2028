"""The distance between permutations, and the perturbations that move along it."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from .. import _engine
from .._common import arguments as check
from .._common.arguments import Indices


def cycles(a: ArrayLike, b: ArrayLike) -> list[list[int]]:
    """The cycles of positions in which two permutations differ, each from its lowest position.

    >>> cycles([0, 1, 2, 3, 4], [1, 0, 2, 4, 3])
    [[0, 1], [3, 4]]
    """
    return _engine.cycles(check.indices(a, "a"), check.indices(b, "b"))


def distance(a: ArrayLike, b: ArrayLike) -> int:
    """The fewest exchanges that turn one permutation into the other, in O(n).

    >>> distance([0, 1, 2], [1, 2, 0])
    2
    """
    first, second = check.indices(a, "a"), check.indices(b, "b")
    return int(_engine.distances(first[np.newaxis], second[np.newaxis])[0, 0])


def mutate(p: ArrayLike, exchanges: int, *, seed: int | None = None) -> Indices:
    """A copy of ``p`` at exactly ``exchanges`` from it: a random cycle of positions is rotated.

    >>> distance(range(9), mutate(range(9), 4, seed=1))
    4
    """
    count = check.whole(exchanges, "exchanges")
    return _engine.perturb(
        "mutation", check.indices(p, "p"), None, count, check.seed_or_drawn(seed)
    )


def path_mutate(
    p: ArrayLike, guide: ArrayLike, exchanges: int, *, seed: int | None = None
) -> Indices:
    """A copy of ``p`` that is ``exchanges`` from it, and that much closer to ``guide``.

    ``exchanges`` is at most the distance between the two. Where they agree, so does the child.

    >>> guide = [1, 2, 3, 4, 0]
    >>> distance(guide, path_mutate(range(5), guide, 3, seed=1))
    1
    """
    return _engine.perturb(
        "path",
        check.indices(p, "p"),
        check.indices(guide, "guide"),
        check.whole(exchanges, "exchanges"),
        check.seed_or_drawn(seed),
    )
