"""Reads ``name, x, y`` lists."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...._engine import MAX_SPARSE_LOCATIONS
from ..names import key
from ..numerals import is_figure, is_number, read_numbers
from ..sheet import HEADER_ROWS, Label, Row, Sheet
from ..vocabulary import FLOOR, LOCATION, NAME, TOTAL, Z
from .attributes import is_area
from .charts import distinct
from .listings import REMARK, Listing, records


@dataclass
class Points:
    """Places with two or three coordinates."""

    names: list[Label]
    positions: NDArray[Any]
    headings: list[Label]
    """Those of the axes, if the list has a header."""
    others: dict[Label, list[str]]
    """The further columns: each one's heading, and its cells' keys."""
    rows: list[Row]
    used: set[int] = field(default_factory=set)
    """Those of the further columns that have been read."""

    def floor_heading(self) -> Label | None:
        """The heading of a column that puts them on several floors."""
        varied = (heading for heading, cells in self.others.items() if len(set(cells)) > 1)
        floors = (h for h in varied if FLOOR.opens(h.name) or FLOOR.closes(h.name))
        return next((heading for heading in floors if not is_area(heading.name)), None)


def guessed_points(sheet: Sheet) -> Listing | None:
    """Three or more rows, each of a name and two numbers, under any header or none."""
    shapes = [list(map(is_figure, row.cells.values())) for row in sheet.rows[:HEADER_ROWS]]
    start = next((i for i, shape in enumerate(shapes) if shape == [False, True, True]), 0)
    body = sheet.rows[start:]
    if len(body) < 3 or any(
        list(map(is_figure, r.cells.values())) != [False, True, True] for r in body
    ):
        return None
    return Listing(Row(body[0].number, {}), tuple(body[0].cells)[1:], body)


def read_points(sheet: Sheet, listing: Listing) -> Points:
    """The list's names and coordinates."""
    header = listing.header
    if not listing.body:
        raise sheet.error(header.number, listing.columns[0], "the list has no coordinates")
    first = listing.body[0].cells
    heights = [
        c
        for c, heading in header.cells.items()
        if (Z.opens(heading) or Z.closes(heading))
        and any(is_figure(row.cells.get(c)) for row in listing.body)
    ]
    axes = [*listing.columns, *heights[:1]]
    others = [c for c in dict.fromkeys([*header.cells, *first]) if c not in axes]
    if not others:
        raise sheet.error(header.number, axes[0], "the locations need a column of names")
    named = [c for kind in (NAME, LOCATION) for c in others if kind.is_all_of(header.cells.get(c))]
    texts = [c for c in others if not is_number(first.get(c, 0))]
    side = (named or [c for c in texts if not FLOOR.opens(header.cells.get(c, ""))] or others)[0]
    for row in listing.body:
        if list(row.cells) == [side] and not REMARK.search(str(row.cells[side])):
            raise sheet.error(row.number, axes[0], "a coordinate is missing")
    # Coordinates add up by chance, as a square's corners do, so only a word makes a total.
    rows = records(sheet, listing, [side], axes)
    for row in [row for row in rows if TOTAL.is_all_of(row.cells.get(side))]:
        sheet.note(f"left out the totals in row {row.number}")
        rows.remove(row)
    if not rows:
        raise sheet.error(header.number, axes[0], "the list has no coordinates")
    names = distinct(sheet, [sheet.label(row, side) for row in rows], MAX_SPARSE_LOCATIONS)
    positions, given = read_numbers(sheet, rows, axes)
    for i, j in np.argwhere(~given)[:1]:
        raise sheet.error(rows[i].number, axes[j], "a coordinate is missing")
    unused = {
        Label(str(header.cells.get(c, "")), header.number, c): [
            key(row.cells.get(c)) for row in rows
        ]
        for c in others
        if c != side
    }
    headings = [sheet.label(header, c) for c in axes if c in header.cells]
    return Points(names, positions, headings, unused, rows)
