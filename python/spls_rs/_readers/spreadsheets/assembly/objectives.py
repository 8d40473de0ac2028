"""Reads the objectives that a table holds: flows between facilities, or linear costs."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...._engine import MAX_LOCATIONS, MAX_OBJECTIVES
from ...._problems.forms import Form
from ...._problems.sparse import Sparse
from ..names import Names, shown
from ..numerals import Number
from ..roles.decision import tags_of
from ..sheet import Label, Sheet
from ..tables.charts import Chart, read_frame
from ..tables.closeness import Closeness
from ..tables.direction import says_direction
from ..tables.frames import location_frame
from ..tables.pairs import Pairs
from ..tables.ready_made import ReadyMade
from ..tables.table import Table
from ..vocabulary import DISTANCES, FACILITY, NO_MEANING, tags, untagged, words
from .ratings import USUAL, rated_flows

_SAYS_NOTHING = re.compile(r"(flow|amount|value|weight|quantity|total|column[a-z]+)s?\d*")


@dataclass
class Term:
    """One matrix of an objective: ``facilities`` by ``facilities``, or by all locations."""

    table: Table
    name: str
    maximised: bool
    facilities: list[Label]
    values: NDArray[Any] | Sparse
    kind: str
    """``matrix``, ``bare`` (a matrix without names), ``list`` or ``linear``."""
    list_name: str = ""
    """The table's name, if ``name`` is a column's."""
    distances: tuple[Table, Form] | None = None
    """Its own, and the table that gives them."""

    @property
    def sheet(self) -> Sheet:
        """Its table's cells."""
        return self.table.sheet


def too_many(where: str) -> ValueError:
    """The error for one objective too many."""
    return ValueError(f"{where}: this passes the limit of {MAX_OBJECTIVES} objectives")


def check_linear_size(table: Table, facilities: int, locations: int) -> None:
    """Refuses linear costs whose matrix would be out of all proportion to their table."""
    if facilities * locations > MAX_LOCATIONS**2:
        raise ValueError(
            f"{table.where}: linear costs for {facilities:,} facilities at {locations:,} locations "
            f"pass the limit of {MAX_LOCATIONS**2:,} entries"
        )


def _name(table: Table, siblings: list[Table]) -> str:
    """The sheet's name; or, among several objectives on it, a title, a heading or a number."""
    if table.alone or (len(siblings) == 1 and not table.title):
        return untagged(table.source.name)
    content = table.content
    heading = ""
    if isinstance(content, Pairs) and len(content.headings) == 1:
        heading = content.headings[0].name
    elif isinstance(content, Chart) and content.frame is not None:
        heading = str(content.frame.header.cells.get(content.frame.column, ""))
        heading = "" if says_direction(heading) or FACILITY.is_all_of(heading) else heading
    number = f" {siblings.index(table) + 1}" * (len(siblings) > 1)
    return untagged(table.title or heading or f"{untagged(table.source.name)}{number}")


def read_flows(table: Table, siblings: list[Table]) -> list[Term]:
    """The flows in a matrix, a list or a graph. ``siblings`` are the objectives on its sheet."""
    content, name = table.content, _name(table, siblings)
    if isinstance(content, ReadyMade) and isinstance(content.form, Sparse):
        return [Term(table, name, "max" in tags_of(table), content.names, content.form, "bare")]
    if isinstance(content, Pairs):
        return _from_list(table, name, content)
    if not isinstance(content, Chart):
        raise table.fault or ValueError(
            f"{table.where}: found no matrix with the same names on its rows and columns, and no "
            '"from, to, amount" list'
        )
    values = content.values
    if np.triu(values, 1).any() != np.tril(values, -1).any():
        table.sheet.note(
            "flows fill one triangle, so each is counted once, from its row to its column"
        )
    elif not (content.given | np.eye(len(values), dtype=np.bool_)).all():
        table.sheet.note("read blanks and dashes as no flow")
    kind = "matrix" if content.named else "bare"
    return [Term(table, name, "max" in tags_of(table), content.rows, values, kind)]


def read_rated(table: Table, siblings: list[Table], ratings: dict[str, Number]) -> Term:
    """The flows that the letters of a closeness chart stand for."""
    chart = table.content
    if not isinstance(chart, Closeness):
        cause = "found no chart or list of the closeness letters A, E, I, O, U and X"
        raise (table.fault if table.shape == "closeness" else None) or table.error(cause)
    maximised = "max" in tags_of(table)
    if maximised and ratings is USUAL:
        raise table.error(
            "(max) would put the pairs rated A farthest apart; take it out of the name"
        )
    values, kind = rated_flows(table, chart, ratings), "matrix" if chart.is_chart else "list"
    return Term(table, _name(table, siblings), maximised, chart.names, values, kind)


def _from_list(table: Table, name: str, pairs: Pairs) -> list[Term]:
    sheet = table.sheet
    # Beside the flows, people note today's distances, which are no objective.
    kept = [
        k for k, h in enumerate(pairs.headings) if tags(h.name) or not DISTANCES.is_all_of(h.name)
    ]
    kept = kept or [*range(len(pairs.headings))]
    for heading in (h for k, h in enumerate(pairs.headings) if k not in kept):
        sheet.note(f"left out the column {shown(heading.name)}")
    if len(kept) > MAX_OBJECTIVES:
        raise too_many(table.where)
    sheet.note('counted each row once, from its "from" to its "to"')
    if len(np.unique(pairs.ends @ (len(pairs.names), 1))) < len(pairs.ends):
        sheet.note("added up the rows that repeat a pair")
    if not pairs.given[:, kept].all():
        sheet.note("read blanks and dashes as no flow")
    terms = []
    for k in kept:
        heading, amounts = pairs.headings[k], pairs.values[:, k]
        if np.abs(amounts).sum(dtype=np.float64) >= 2.0**63:
            raise sheet.error(heading.row, heading.column, "these amounts would overflow 64 bits")
        values = _summed(pairs, amounts, table.where)
        by_table = len(kept) == 1 and (_says_nothing(heading.name) or not _says_nothing(name))
        maximised = "max" in (tags(heading.name) or tags_of(table))
        title, list_name = (name, "") if by_table else (untagged(heading.name), name)
        terms.append(Term(table, title, maximised, pairs.names, values, "list", list_name))
    return terms


def _summed(pairs: Pairs, amounts: NDArray[Any], where: str) -> NDArray[Any] | Sparse:
    size, (starts, ends) = len(pairs.names), pairs.ends.T
    if size > MAX_LOCATIONS:
        return Sparse.summed(size, starts, ends, amounts, where)
    values = np.zeros((size, size), amounts.dtype)
    np.add.at(values, (starts, ends), amounts)
    return values


def _says_nothing(name: str) -> bool:
    joined = "".join(words(name))
    return joined in NO_MEANING or bool(_SAYS_NOTHING.fullmatch(joined))


def read_linear(
    table: Table, siblings: list[Table], facilities: Names | None, locations: Names
) -> Term:
    """The cost of each facility at each location, whichever way round it is written."""
    sheet = table.start_afresh()
    found = location_frame(sheet, locations)
    if found is None:
        raise ValueError(f"{table.where}: found no matrix of facilities by locations")
    frame, transposed = found
    known = () if facilities is None else facilities
    chart = read_frame(
        sheet, frame, *((locations, known) if transposed else (known, locations)), square=False
    )
    chart = chart.transposed() if transposed else chart
    check_linear_size(table, len(chart.rows), len(locations))
    values = np.zeros((len(chart.rows), len(locations)), chart.values.dtype)
    values[:, [sheet.find(label, locations) for label in chart.columns]] = chart.values
    sheet.note("read as the cost of each facility at each location")
    if len(chart.columns) < len(locations) or not chart.given.all():
        sheet.note("took a cost that is not given for 0")
    maximised = "max" in tags(str(frame.corner)) | tags_of(table)
    return Term(table, _name(table, siblings), maximised, chart.rows, values, "linear")
