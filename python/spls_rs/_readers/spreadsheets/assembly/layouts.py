"""Finds and reads a whole layout, for a problem that is already known."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping
from pathlib import Path

import numpy as np

from ...._common.arguments import Indices, PathLike
from ...._problems.qap import QAP
from ..files.sources import list_sources
from ..names import Names, shown
from ..roles import AS_ASKED, NoSiteError, survey
from ..tables.table import Table, find_tables
from ..vocabulary import LAYOUT
from .placements import read_placements
from .problem import describe


class NoLayoutError(ValueError):
    """The file has no layout at all, as opposed to a faulty one."""


def read_layout(
    path: PathLike,
    problem: QAP,
    sheets: Mapping[str, str] | None = None,
    report: Callable[[str], object] = lambda note: None,
) -> Indices:
    """The 0-based location of each facility, from a table of names or of 1-based numbers.

    The table is a CSV file, a workbook's only sheet, or the one whose role is ``layout``.
    ``report`` is told what was assumed.

    Raises:
        ValueError: If it is faulty; ``NoLayoutError`` if there is none.
    """
    tables = _layout_tables(path, sheets)
    if not tables:
        kind = "file" if Path(path).is_dir() else "sheet"
        raise NoLayoutError(f'{os.fspath(path)}: no {kind} is called "layout" or "current layout"')
    for table in (table for table in tables if table.source is not tables[0].source):
        raise ValueError(
            f"{tables[0].where} and {table.where} both give the layout; keep one, or choose it "
            f'with --sheet "{table.handle}=layout"'
        )
    facilities = Names("facility", problem.facility_names, problem.size)
    locations = Names("location", problem.location_names, problem.n_locations)
    placed = read_placements(tables, facilities, locations, LAYOUT)
    for i, name in enumerate(facilities.all):
        if i not in placed:
            raise ValueError(f"{tables[0].where}: the facility {shown(name)} has no location")
    for note in (note for table in tables if table.sheet.notes for note in describe(table)):
        report(note)
    return np.array([placed[i] for i in range(problem.size)], np.int64)


def _layout_tables(path: PathLike, sheets: Mapping[str, str] | None) -> list[Table]:
    sources = list_sources([path])
    if not sheets:
        called = [
            source
            for source in sources
            if LAYOUT.is_all_of(source.name) and "layout" in source.name.lower()
        ]
        if found := [source for source in called if not source.hidden] or called:
            return [table for source in found for table in find_tables(source)]
    try:
        decisions = survey([path], sheets=sheets).decisions
    except NoSiteError:
        decisions = {}
    layouts = [table for table, decision in decisions.items() if decision.role == "layout"]
    if layouts or not (len(sources) == 1 and sources[0].chosen):
        return [table for table in layouts if decisions[table].why == AS_ASKED] or layouts
    sheet = sources[0].load()
    return [Table(sources[0], sheet, sheet.rows, alone=True)]
