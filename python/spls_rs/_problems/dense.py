"""A problem's parts as dense arrays, where those are of a size to be made."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from .. import _engine
from .._common.arguments import Costs
from .allowed import as_matrix
from .matrices import read_only
from .sparse import Sparse
from .statement import Statement
from .terms import Term, arrays_in


def _check_size(name: str, count: int, kind: str, advice: str) -> None:
    if count > (limit := _engine.MAX_LOCATIONS):
        raise ValueError(
            f"{name} is made a dense array only up to {limit:,} {kind}, and this problem has "
            f"{count:,}: {advice}"
        )


def array(matrix: object) -> Costs:
    """A checked matrix, dense or sparse, in full."""
    return matrix.toarray() if isinstance(matrix, Sparse) else np.asarray(matrix)


def distances(engine: _engine.Qap) -> Costs:
    """See `QAP.distances`."""
    _check_size("distances", engine.shape()[2], "locations", "use its site")
    return read_only(engine.distances())


def flows(engine: _engine.Qap, stated: Statement) -> Costs:
    """See `QAP.flows`."""
    if stated.terms is None:
        return read_only(engine.flows())
    count, size, _ = engine.shape()
    _check_size("flows", size, "facilities", "use its terms")
    dtype = next(arrays_in(stated.terms)).dtype
    total = np.zeros((count, size, size), dtype)
    for k, terms in enumerate(stated.terms):
        for term in terms:
            if isinstance(term, Term) and term.distances is None:
                total[k] += array(term.flows)
    return read_only(total)


def allowed(stated: Statement) -> NDArray[np.bool_] | None:
    """See `QAP.allowed`."""
    if stated.allowed is None:
        return None
    facilities, locations = (naming.size for naming in stated.namings)
    if isinstance(stated.allowed, dict):
        _check_size("allowed", locations, "locations", "test a layout with violations()")
    return as_matrix(stated.allowed, (facilities, locations))
