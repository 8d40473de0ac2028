"""Cuts a sheet into its tables, which may stand side by side or one under another.

An empty row or column alone proves nothing, since people leave them inside tables too. A cut also
needs what follows to begin as a table does: with names of its own, a header or a title.
"""

from __future__ import annotations

from collections.abc import Iterator

from ..sheet import Row, Sheet
from .side_by_side import side_by_side
from .stacked import stacked


def split(sheet: Sheet) -> Iterator[list[Row]]:
    """The rows of each table with its titles and remarks, in reading order."""
    pending = [sheet.rows] if sheet.rows else []
    while pending:
        rows = pending.pop()
        parts = side_by_side(sheet, rows)
        if len(parts) == 1:
            parts = stacked(sheet, rows)
        if len(parts) == 1:
            yield rows
        else:
            pending += reversed(parts)
