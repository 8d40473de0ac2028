"""Adds up the tables of one name into one objective."""

from __future__ import annotations

from collections import Counter
from typing import Any

import numpy as np

from ...._common.arguments import Costs
from ...._common.errors import ArgumentError
from ...._engine import MAX_LOCATIONS, MAX_OBJECTIVES
from ...._problems import terms as stated
from ...._problems.sparse import Sparse
from ...options import MOVES
from ..names import key, shown
from .objectives import Term, check_linear_size, too_many


def tell_apart(terms: list[Term]) -> None:
    """Lists may well share headings, such as "day" and "night". Their own names then go first."""
    counts = Counter(key(term.name) for term in terms if term.kind != "linear")
    for term in terms:
        if term.list_name and counts[key(term.name)] > 1:
            term.name = f"{term.list_name}: {term.name}"


def _names(terms: list[Term], relocation: bool) -> dict[str, str]:
    """The objectives' names, by their keys."""
    names: dict[str, str] = {}
    seen: dict[tuple[str, bool], Term] = {}
    for term in terms:
        name = term.name
        first = seen.setdefault((key(name), term.kind == "linear"), term)
        if first is not term:
            cause = f"the objective {shown(name)} is already given in {first.table.where}"
            raise ValueError(f"{term.table.where}: {cause}; give one of them another name or title")
        if relocation and key(name) == key(MOVES):
            reason = f"adds the objective {shown(MOVES)}, so {term.table.where} needs another name"
            raise ArgumentError("relocation", reason)
        names.setdefault(key(name), name)
        if len(names) > MAX_OBJECTIVES:
            raise too_many(term.table.where)
    if relocation and len(names) == MAX_OBJECTIVES:
        raise ArgumentError("relocation", f"would pass the limit of {MAX_OBJECTIVES} objectives")
    return names | ({key(MOVES): MOVES} if relocation else {})


def objectives_of(
    terms: list[Term],
    rows: list[list[int]],
    shape: tuple[int, int],
    relocation: stated.Relocation | None,
) -> dict[str, Any]:
    """The objectives as ``QAP`` takes them. Flows and linear costs of one name are one.

    ``rows`` are each term's facilities, and ``shape`` counts all facilities and locations.
    """
    names = _names(terms, relocation is not None)
    dtype = np.result_type(*(term.values.dtype for term in terms))
    linear = None
    for term in [term for term in terms if term.kind == "linear"][:1]:
        check_linear_size(term.table, *shape)
        linear = np.zeros((len(names), *shape), dtype)
    flows: list[Any] = [_spread(np.zeros((0, 0), dtype), [], shape[0])] * len(names)
    maximise = [False] * len(names)
    for term, own in zip(terms, rows, strict=True):
        k = list(names).index(key(term.name))
        maximise[k] |= term.maximised
        if linear is not None and term.kind == "linear":
            linear[k, own] = term.values
        else:
            flows[k] = _spread(term.values, own, shape[0])
        if term.distances is not None:
            flows[k] = stated.Term(flows[k], term.distances[1])
    if relocation is not None:
        flows[-1] = relocation
    return {
        "flows": flows,
        "linear": linear,
        "maximise": maximise,
        "objective_names": list(names.values()),
    }


def _spread(values: Costs | Sparse, rows: list[int], size: int) -> Costs | Sparse:
    """A table's flows among all the facilities, of which its own are these ``rows``."""
    if isinstance(values, Sparse) or size > MAX_LOCATIONS:
        own, place = Sparse.of(values), np.array(rows, np.int64)
        return Sparse.summed(size, place[own.rows], place[own.columns], own.values, "flows")
    flows = np.zeros((size, size), values.dtype)
    flows[np.ix_(rows, rows)] = values
    return flows
