"""Finds and reads a whole layout, for a problem that is already known."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping
from pathlib import Path

import numpy as np

from ...._common.arguments import Indices, PathLike
from ...._problems.qap import QAP
from ...._problems.row import RowLayout
from ..files.sources import Source, list_sources
from ..names import Names, shown
from ..roles import AS_ASKED, NoSiteError, Survey, survey
from ..tables.table import Table, find_tables
from ..vocabulary import LAYOUT
from .notes import describe
from .placements import read_placements


class NoLayoutError(ValueError):
    """The file has no layout at all, as opposed to a faulty one."""


def read_layout(
    path: PathLike,
    problem: QAP | RowLayout,
    sheets: Mapping[str, str] | None = None,
    report: Callable[[str], object] = lambda note: None,
) -> Indices:
    """The 0-based location of each facility, from a table of names or of 1-based numbers.

    The table is a CSV file, a workbook's only sheet, or the one whose role is ``layout``.
    In a row, a location is a place from the left. ``report`` is told what was assumed.

    Raises:
        ValueError: If it is faulty; ``NoLayoutError`` if there is none.
    """
    tables = _tables_in(path, sheets)
    if not tables:
        kind = "file" if Path(path).is_dir() else "sheet"
        raise NoLayoutError(f'{os.fspath(path)}: no {kind} is called "layout" or "current layout"')
    facilities = Names("facility", problem.facility_names, problem.size)
    locations = Names("location", None, problem.size)
    if isinstance(problem, QAP):
        locations = Names("location", problem.location_names, problem.n_locations)
    layout = layout_in(tables, facilities, locations)
    for note in (note for table in tables if table.sheet.notes for note in describe(table)):
        report(note)
    return layout


def layout_in(tables: list[Table], facilities: Names, locations: Names) -> Indices:
    """The one layout that some tables of a sheet give between them."""
    for table in (table for table in tables if table.source is not tables[0].source):
        raise ValueError(
            f"{tables[0].where} and {table.where} both give the layout; keep one, or choose it "
            f'with --sheet "{table.handle}=layout"'
        )
    placed = read_placements(tables, facilities, locations, LAYOUT)
    for i, name in enumerate(facilities.all):
        if i not in placed:
            raise ValueError(f"{tables[0].where}: the facility {shown(name)} has no location")
    return np.array([placed[i] for i in range(len(facilities))], np.int64)


def layout_tables(found: Survey) -> list[Table]:
    """Of the tables that are layouts: those that were asked for, else those that are called so."""
    tables = found.with_role("layout")
    asked = [table for table in tables if found.decisions[table].why == AS_ASKED]
    called = _called_layout([table.source for table in tables])
    return asked or [table for table in tables if table.source in called] or tables


def _called_layout(sources: list[Source]) -> list[Source]:
    called = [s for s in sources if LAYOUT.is_all_of(s.name) and "layout" in s.name.lower()]
    return [source for source in called if not source.hidden] or called


def _tables_in(path: PathLike, sheets: Mapping[str, str] | None) -> list[Table]:
    sources = list_sources([path])
    if not sheets and (called := _called_layout(sources)):
        return [table for source in called for table in find_tables(source)]
    try:
        layouts = layout_tables(survey([path], sheets=sheets))
    except NoSiteError:
        layouts = []
    if layouts or not (len(sources) == 1 and sources[0].chosen):
        return layouts
    sheet = sources[0].load()
    return [Table(sources[0], sheet, sheet.rows, alone=True)]
