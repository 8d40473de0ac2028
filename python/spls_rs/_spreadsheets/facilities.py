"""Settles who the facilities are, when several tables each name some."""

from __future__ import annotations

import difflib
import re
from collections.abc import Sequence

from .names import Names, key, shown, some
from .objectives import Term

_MOST_TO_COMPARE = 200


def facilities_of(terms: Sequence[Term]) -> Names:
    """The largest matrix's names, so that a misspelling elsewhere shows. Else all the lists'."""
    if matrices := [term for term in terms if term.kind in ("matrix", "linear")]:
        largest = max(matrices, key=lambda term: len(term.facilities))
        return Names("facility", [label.name for label in largest.facilities])
    names: dict[str, str] = {}
    for term in terms:
        if term.kind == "list":
            for label in term.facilities:
                if key(label.name) not in names:
                    _note_lookalike(term, label.name, names)
                    names[key(label.name)] = label.name
    return Names("facility", list(names.values()) or None, len(terms[0].facilities))


def _note_lookalike(term: Term, name: str, earlier: dict[str, str]) -> None:
    """In a list a misspelt name makes a new facility, and nothing else would show it."""
    if len(earlier) > _MOST_TO_COMPARE or re.search(r"\d|\b\w\b", name):
        return  # Ward 1 and Ward 2, or Lab A and Lab B, are meant to look alike.
    for near in difflib.get_close_matches(key(name)[:100], earlier, n=1, cutoff=0.88):
        term.sheet.note(f"took {shown(name)} and {shown(earlier[near])} for two facilities")


def positions(term: Term, facilities: Names) -> list[int]:
    """The index among all facilities of each of a table's own."""
    if term.kind == "bare":
        if len(term.facilities) != len(facilities):
            raise ValueError(
                f"{term.sheet.where}: the matrix has no names and {len(term.facilities)} rows, "
                f"but there are {len(facilities)} facilities"
            )
        if facilities.given is not None:
            term.sheet.note(f"has no names, so took its rows for {some(facilities.all)}")
        return list(range(len(facilities)))
    found = []
    for label in term.facilities:
        index = facilities.find(label.name)
        if index is None:
            raise term.sheet.error(label.row, label.column, facilities.unknown(label.name))
        found.append(index)
    absent = sorted(set(range(len(facilities))) - set(found))
    if absent and term.kind != "list":
        term.sheet.note(
            f"took 0 for {some([shown(facilities.all[i]) for i in absent])}, not listed"
        )
    return found
