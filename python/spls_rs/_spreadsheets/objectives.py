"""Reads the objectives that a sheet holds: flows between facilities, or linear costs."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._engine import MAX_OBJECTIVES
from .headers import location_frame
from .lists import Pairs, headed_pairs, unheaded_pairs
from .matrices import Matrix, Objection, bare_matrix, framed_matrix, square_matrix
from .names import Names, words
from .sheet import Label, Sheet

_TAG = re.compile(r"[(\[]\s*(linear|(?:max|min)(?:imi[sz]ed?)?)\s*[)\]]", re.IGNORECASE)
_SAYS_NOTHING = re.compile(r"(flow|amount|value|weight|quantity|sheet|total|column[a-z]+)s?\d*")


@dataclass
class Term:
    """One matrix of an objective: ``facilities`` by ``facilities``, or by all locations."""

    sheet: Sheet
    name: str
    """As written, with any tags."""
    facilities: list[Label]
    values: NDArray[Any]
    kind: str
    """``matrix``, ``bare`` (a matrix without names), ``list`` or ``linear``."""
    list_name: str = ""
    """The sheet's name, if ``name`` is a column's."""


def tags(name: str) -> set[str]:
    """Which of ``max``, ``min`` and ``lin`` a name has in brackets."""
    return {tag[:3].lower() for tag in _TAG.findall(name)}


def untagged(name: str) -> str:
    """The objective's name proper."""
    return " ".join(_TAG.sub(" ", name).split()) or name


def too_many(where: str) -> ValueError:
    """The error for one objective too many."""
    return ValueError(f"{where}: this passes the limit of {MAX_OBJECTIVES} objectives")


def read_flows(sheet: Sheet, name: str) -> list[Term]:
    """The sheet's flows, from a matrix or a list; none if it holds neither."""
    table = headed_pairs(sheet) or square_matrix(sheet) or unheaded_pairs(sheet)
    if isinstance(table, Pairs):
        return _from_list(sheet, name, table)
    return [] if table is None else [_from_matrix(sheet, name, table)]


def read_bare_flows(sheet: Sheet, name: str) -> Term | None:
    """The sheet's flows, if it is a square block of numbers with names on one axis at most."""
    matrix = bare_matrix(sheet)
    return None if matrix is None else _from_matrix(sheet, name, matrix)


def _from_matrix(sheet: Sheet, name: str, matrix: Matrix) -> Term:
    values = matrix.values
    if np.triu(values, 1).any() != np.tril(values, -1).any():
        sheet.note("flows fill one triangle, so each is counted once, from its row to its column")
    elif not (matrix.given | np.eye(len(values), dtype=np.bool_)).all():
        sheet.note("read blanks and dashes as no flow")
    return Term(sheet, name, matrix.rows, values, "matrix" if matrix.named else "bare")


def _from_list(sheet: Sheet, name: str, pairs: Pairs) -> list[Term]:
    if len(pairs.headings) > MAX_OBJECTIVES:
        raise too_many(sheet.where)
    sheet.note('counted each row once, from its "from" to its "to"')
    if len(np.unique(pairs.ends, axis=0)) < len(pairs.ends):
        sheet.note("added up the rows that repeat a pair")
    if not pairs.given.all():
        sheet.note("read blanks and dashes as no flow")
    terms = []
    for heading, amounts in zip(pairs.headings, pairs.values.T, strict=True):
        if np.abs(amounts).sum(dtype=np.float64) >= 2.0**63:
            raise sheet.error(heading.row, heading.column, "these amounts would overflow 64 bits")
        values = np.zeros((len(pairs.names),) * 2, amounts.dtype)
        np.add.at(values, (pairs.ends[:, 0], pairs.ends[:, 1]), amounts)
        by_sheet = len(pairs.headings) == 1 and (
            _says_nothing(heading.name) or not _says_nothing(name)
        )
        title = untagged(name if by_sheet else heading.name)
        sense = " (max)" if "max" in (tags(heading.name) or tags(name)) else ""
        list_name = "" if by_sheet else untagged(name)
        terms.append(Term(sheet, title + sense, pairs.names, values, "list", list_name))
    return terms


def _says_nothing(name: str) -> bool:
    return bool(_SAYS_NOTHING.fullmatch("".join(words(name))))


def read_linear(sheet: Sheet, name: str, facilities: Names | None, locations: Names) -> Term | None:
    """The sheet's cost of each facility at each location, whichever way round it is written."""
    found = location_frame(sheet, locations)
    if found is None:
        return None
    frame, transposed = found

    def among(names: Names | None) -> Objection:
        return lambda name: None if names is None or name in names else names.unknown(name)

    down, across = (locations, facilities) if transposed else (facilities, locations)
    matrix = framed_matrix(sheet, frame, among(down), among(across))
    units, places = (matrix.columns, matrix.rows) if transposed else (matrix.rows, matrix.columns)
    values = np.zeros((len(units), len(locations)), matrix.values.dtype)
    columns = np.array([locations.find(label.name) for label in places])
    values[:, columns] = matrix.values.T if transposed else matrix.values
    sheet.note("read as the cost of each facility at each location")
    if len(places) < len(locations) or not matrix.given.all():
        sheet.note("took a cost that is not given for 0")
    return Term(sheet, name, units, values, "linear")
