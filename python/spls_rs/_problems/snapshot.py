"""What a result keeps of its problem, so that a plan can explain a layout and a page can score one.

It is plain JSON that counts from 1, and the saved format and the page hold it as it is.
``docs/results.md`` lists its keys.
"""

from __future__ import annotations

import math
from typing import Any, TypeAlias

import numpy as np

from .. import _engine
from .._common.arguments import Costs
from . import dense
from .allowed import locations_of
from .rules import Linked, Near, Rule
from .sparse import Sparse
from .statement import Arguments, Statement
from .terms import AnyTerm, Relocation, Term, Terms, quadratic

Snapshot: TypeAlias = dict[str, Any]

HEAVIEST = 12
"""The flows that are kept of each objective."""
MOST_NUMBERS = 300_000
"""In the matrices of a problem that is kept whole."""
# A plan of more facilities is too crowded for lines, and finding them would outlast a time limit.
_MOST_FACILITIES_WITH_LINES = 300


def snapshot_of(engine: _engine.Qap, stated: Statement) -> Snapshot:
    """The pins, the heaviest flows, and if the problem is small enough, all of its numbers."""
    size, locations = (naming.size for naming in stated.namings)
    pins = stated.pins.items() if locations <= _engine.MAX_LOCATIONS else ()
    has_lines = stated.coordinates is not None and size <= _MOST_FACILITIES_WITH_LINES
    is_small, terms = _numbers_in(stated) <= MOST_NUMBERS, stated.terms or ()
    if not terms and (has_lines or is_small):
        terms = tuple((Term(flows),) for flows in dense.flows(engine, stated))
    return {
        "pins": [[facility + 1, location + 1] for facility, location in pins],
        "heaviest_flows": [_heaviest(own, size) for own in terms] if has_lines else None,
        "model": _model(dense.distances(engine), terms, stated) if is_small else None,
    }


def snapshot_of_flows(flows: Costs) -> Snapshot:
    """That of a row or a block layout, which has only its heaviest flows to keep."""
    size = flows.shape[1]
    has_lines = size <= _MOST_FACILITIES_WITH_LINES
    heaviest = [_heaviest((Term(own),), size) for own in flows] if has_lines else None
    return {"pins": [], "heaviest_flows": heaviest, "model": None}


def _heaviest(terms: tuple[AnyTerm, ...], size: int) -> list[list[int | float]]:
    """Two facilities and their flow, there and back, over all terms. The heaviest comes first."""
    total = np.zeros((size, size))
    for term in quadratic((terms,)):
        total += dense.array(term.flows)
    amounts = np.triu(total + total.T, 1).ravel()
    least = np.partition(amounts, -HEAVIEST)[-HEAVIEST] if len(amounts) > HEAVIEST else 0
    cells = np.flatnonzero((amounts >= least) & (amounts > 0))
    cells = cells[np.argsort(-amounts[cells], kind="stable")[:HEAVIEST]].tolist()
    return [[cell // size + 1, cell % size + 1, amounts[cell].item()] for cell in cells]


def _numbers_in(stated: Statement) -> int:
    size, locations = (naming.size for naming in stated.namings)
    terms, objectives = quadratic(stated.terms or ()), len(stated.maximise)
    sites = 1 + sum(term.distances is not None for term in terms)
    sites += sum(isinstance(rule, Linked) for rule in stated.rules)
    flows = len(terms) if stated.terms else objectives
    tables = objectives * (stated.linear is not None) + (stated.allowed is not None)
    return sites * locations**2 + flows * size**2 + tables * size * locations


def _model(distances: Costs, terms: Terms, stated: Statement) -> dict[str, Any]:
    allowed, facilities = stated.allowed, range(stated.facilities.size)
    places = [None if allowed is None else locations_of(allowed, f) for f in facilities]
    return {
        "distances": distances.tolist(),
        "terms": [list(map(_term, own)) for own in terms],
        "linear": None if stated.linear is None else stated.linear.tolist(),
        "allowed": [
            None if own is None or len(own) == len(distances) else (own + 1).tolist()
            for own in places
        ],
        # JSON has no infinity, and a result shows that such a bound is one that always holds.
        "rules": [
            _rule(rule)
            for rule in stated.rules
            if isinstance(rule, Linked) or math.isfinite(rule.distance)
        ],
    }


def _term(term: AnyTerm) -> dict[str, Any]:
    if isinstance(term, Relocation):
        return {name: np.asarray(vector).tolist() for name, vector in vars(term).items()}
    own = None if term.distances is None else _table(term.distances).tolist()
    return {"flows": dense.array(term.flows).tolist(), "distances": own}


def _table(distances: Any) -> Costs:
    """Those that are computed come from the engine, by way of a problem that has nothing else."""
    if isinstance(distances, np.ndarray | Sparse):
        return dense.array(distances)
    given = dict.fromkeys(Arguments._fields) | {"distances": distances, "flows": [[0]]}
    return dense.distances(Statement().build(Arguments(**given | {"maximise": False})))


def _rule(rule: Rule) -> dict[str, Any]:
    pair = {"a": int(rule.a) + 1, "b": int(rule.b) + 1}
    if isinstance(rule, Linked):
        return pair | {"allowed": np.asarray(rule.allowed, np.int8).tolist()}
    return pair | {"at_most" if isinstance(rule, Near) else "at_least": rule.distance}
