"""Settles who the facilities are, when several tables each name some."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

import numpy as np

from ..names import Names, key, likely_slips, shown, some
from ..sheet import address
from ..tables.charts import Chart
from ..tables.closeness import Closeness
from ..tables.pairs import Pairs
from .objectives import Term


def facilities_of(terms: Sequence[Term]) -> Names:
    """The largest matrix's names, so that a misspelling elsewhere shows. Else all the lists'."""
    matrices = [term for term in terms if term.kind in ("matrix", "linear")]
    # A closeness chart often rates only some of the facilities that lists of flows name.
    only_rated = all(isinstance(term.table.content, Closeness) for term in matrices)
    if matrices and not (only_rated and any(term.kind == "list" for term in terms)):
        largest = max(matrices, key=lambda term: len(term.facilities))
        names = {key(label.name): label.name for label in largest.facilities}
        # Another chart may have a source or a sink that this one does not need.
        for chart in (term.table.content for term in matrices):
            if isinstance(chart, Chart) and chart.axes:
                one_sided = chart.axes[0] ^ chart.axes[1]
                for label in (label for label in chart.names if key(label.name) in one_sided):
                    names.setdefault(key(label.name), label.name)
        return Names("facility", list(names.values()))
    return _listed(terms)


def _listed(terms: Sequence[Term]) -> Names:
    lists = list({term.table: term for term in terms if term.kind != "bare"}.values())
    names: list[str] = []
    for term in lists:
        others = set().union(*(other.table.keys for other in lists if other is not term))
        if others and others.isdisjoint(term.table.keys) and term is not lists[0]:
            name, row, column = term.facilities[0]
            cause = f"neither {shown(name)} nor any other name in this list is in the other lists"
            raise term.sheet.error(row, column, f"{cause}; use the same names in all of them")
        known = Names("facility", names)
        names += [label.name for label in term.facilities if label.name not in known]
    return Names("facility", names or None, len(terms[0].facilities))


def likely_misspellings(terms: Sequence[Term], facilities: Names) -> list[str]:
    """In a list a misspelt name makes a new facility, and nothing else would show it."""
    if any(term.kind == "matrix" and isinstance(term.table.content, Chart) for term in terms):
        return []
    counts: Counter[str] = Counter()
    places = {}
    for table in dict.fromkeys(term.table for term in terms):
        if isinstance(pairs := table.content, Pairs | Closeness):
            ends = pairs.ends if isinstance(pairs, Pairs) else [p[:2] for p in pairs.pairs]
            for i, count in Counter(np.ravel(ends).tolist()).items():
                spelling, row, column = pairs.names[i]
                name = facilities.all[facilities.find(spelling) or 0]
                counts[name] += count
                places[name] = f"{table.source.where}, cell {address(row, column)}"
    rare = [name for name in facilities.all if counts[name] == 1]
    slips: dict[frozenset[str], str] = {}
    for name, other in likely_slips(rare, facilities.all):
        slips[frozenset((name, other))] = (
            f"{places[name]}: took {shown(name)} and {shown(other)} for two facilities, though "
            "they differ by one letter and the first occurs once."
        )
    return list(slips.values())


def positions(term: Term, facilities: Names, flowing: int) -> list[int]:
    """The index among all facilities of each of a table's own. The first ``flowing`` have flows."""
    if term.kind == "bare":
        if len(term.facilities) != flowing:
            raise ValueError(
                f"{term.table.where}: the matrix has no names and {len(term.facilities)} rows, "
                f"but there are {flowing} facilities"
            )
        if facilities.given is not None:
            term.sheet.note(f"has no names, so took its rows for {some(facilities.all)}")
        return list(range(flowing))
    found: dict[int, None] = {}
    for label in term.facilities:
        if (index := term.sheet.find(label, facilities)) in found:
            cause = f"other tables have one name for {shown(label.name)} and its other letter case"
            raise term.sheet.error(label.row, label.column, cause)
        found[index] = None
    absent = sorted(set(range(len(facilities) if term.kind == "linear" else flowing)) - set(found))
    if absent and term.kind != "list":
        term.sheet.note(
            f"took 0 for {some([shown(facilities.all[i]) for i in absent])}, not listed"
        )
    return list(found)
