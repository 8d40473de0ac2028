"""Reads a square block of numbers that has names on one axis, or on none."""

from __future__ import annotations

from ...._engine import MAX_LOCATIONS
from ..names import shown, suggestion
from ..numerals import is_figure, is_number, is_text, read_numbers
from ..sheet import Label, Sheet
from .charts import Chart, distinct, unmarked


def bare_chart(sheet: Sheet) -> Chart | None:
    """The sheet's block, if it is one. Headings that match none of its rows are an error."""
    filled = [i for i, row in enumerate(sheet.rows) if any(map(is_figure, row.cells.values()))]
    if not filled:
        return None
    start, rows = filled[0], sheet.rows[filled[0] :]
    columns = sorted({column for row in rows for column in row.cells})
    if len(columns) - len(rows) not in (0, 1):
        return None
    above = sheet.rows[start - 1] if start else None
    side = columns.pop(0) if len(columns) > len(rows) else None
    rows = [unmarked(row, column) for row, column in zip(rows, columns, strict=True)]
    if len(rows) < 2 or any(is_text(row.cells.get(column)) for row in rows for column in columns):
        return None
    headings = [] if above is None else [column for column in columns if column in above.cells]
    names = []
    if side is not None:
        if any(side not in row.cells or is_number(row.cells[side]) for row in rows):
            return None
        names = [sheet.label(row, side) for row in rows]
    elif above is not None and list(above.cells) == columns:
        names, headings = [sheet.label(above, column) for column in columns], []
    if above is not None and len(headings) > 1:
        heading = above.cells[headings[0]]
        advice = "; head the columns with the names of the rows, or with 1, 2, 3"
        advice = suggestion(heading, [label.name for label in names]) or advice
        raise sheet.error(
            above.number, headings[0], f"there is no row for {shown(heading)}{advice}"
        )
    if len(rows) > MAX_LOCATIONS:
        raise sheet.past_limit(rows[-1].number, columns[-1])
    values, given = read_numbers(sheet, rows, columns)
    # Without names, a triangle that lacks its diagonal would pass for a smaller matrix.
    if values.diagonal().any() and not given.all():
        return None
    if names:
        sheet.note("has names on one axis, so took the other to be in the same order")
    spelled = [label.name for label in distinct(sheet, names)]
    spelled = spelled or [str(i + 1) for i in range(len(rows))]
    down = [Label(n, row.number, columns[0]) for n, row in zip(spelled, rows, strict=True)]
    across = [Label(n, rows[0].number, c) for n, c in zip(spelled, columns, strict=True)]
    return Chart(down, across, values, given, named=bool(names))
