"""A digest of a problem, by which a study folder notices that its instance has changed."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator
from typing import Any

import numpy as np

from ... import _engine
from ..._problems.dispatch import Problem
from ..._problems.qap import QAP
from ..._problems.rules import Near
from ..._problems.sites import Hierarchy, Points
from ..._problems.sized import SizedProblem
from ..._problems.sparse import Sparse
from ..._problems.terms import Relocation


def fingerprint(problem: Problem) -> str:
    """Sixteen hexadecimal digits. Saved studies hold them, so they must not change."""
    parts: list[Any]
    if isinstance(problem, QAP):
        is_small = problem.n_locations <= _engine.MAX_LOCATIONS
        parts = [problem.distances, problem.flows] if is_small else [problem.site]
        parts += [list(problem.fixed.items())]
        parts += [] if problem.linear is None else [problem.linear]
        parts += _terms_and_rules(problem, is_small)
    elif isinstance(problem, SizedProblem):
        parts = [*vars(problem._sizes).values(), problem.flows]
    else:
        # A function cannot be compared, but what it returns can.
        identity = np.arange(problem.size)
        parts = [problem.evaluate([identity, identity[::-1], np.roll(identity, 1)])]
        parts += [] if problem.moves == ("swap",) else [list("".join(problem.moves).encode())]
    content = hashlib.sha256()
    for array in (np.asarray(array) for part in parts for array in _arrays(part)):
        content.update(array.astype("<f8" if array.dtype.kind == "f" else "<i8").tobytes())
    return content.hexdigest()[:16]


def _terms_and_rules(problem: QAP, is_small: bool) -> list[Any]:
    """Nothing for a small problem that has neither, whose saved studies must still match."""
    allowed = problem.allowed if is_small else problem._stated.allowed
    parts: list[Any] = [] if allowed is None else [allowed]
    for rule in problem.rules:
        parts += [[isinstance(rule, Near)], *vars(rule).values()]
    for k, terms in enumerate(problem.terms):
        for term in terms:
            if isinstance(term, Relocation):
                parts += [k, term.cost, term.per_distance, problem.current]
            elif term.distances is not None:
                parts += [k, term.flows, term.distances]
            elif not is_small:
                parts += [k, term.flows]
    return parts


def _arrays(part: Any) -> Iterator[Any]:
    if isinstance(part, Points):
        yield from (part.metric == "euclidean", np.shape(part.coordinates), part.coordinates)
    elif isinstance(part, Sparse | Hierarchy):
        yield from vars(part).values()
    elif isinstance(part, dict):
        for facility, places in part.items():
            yield from ((facility, len(places)), places)
    else:
        yield part
