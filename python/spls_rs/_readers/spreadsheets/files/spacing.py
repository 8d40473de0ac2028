"""Splits a table that was typed or pasted as lines of text, with spaces between its cells."""

from __future__ import annotations

import itertools
import re
from sys import intern

from ..numerals import is_dash, is_number
from ..sheet import Row, Sheet, within_limits

_WIDE_GAP = re.compile(r"\s{2,}")


def _is_amount(cell: str) -> bool:
    return is_number(cell) or is_dash(cell)


def split_at_spaces(sheet: Sheet) -> Sheet:
    """The sheet with its lines split, if it is one column of lines that are mostly numbers."""
    if any(len(row.cells) > 1 for row in sheet.rows):
        return sheet
    lines = {row.number: str(value) for row in sheet.rows for value in row.cells.values()}
    rows = {number: [*map(intern, line.split())] for number, line in lines.items()}
    # Edge lists open with comments, which may end in a number. A heading "#" is no comment.
    width = len(next(reversed(rows.values()), ()))
    comments = list(itertools.takewhile(lambda n: lines[n].startswith(("#", "%")), lines))
    rows |= {number: [lines[number]] for number in comments if len(rows[number]) > width + 1}
    data = [number for number, cells in rows.items() if cells and _is_amount(cells[-1])]
    if len(data) < 2 or 3 * len(data) < 2 * len(rows) or not _is_table([rows[n] for n in data]):
        return sheet
    # Columns that are set further apart leave room for names of several words.
    if all(_is_whole_row(_WIDE_GAP.split(lines[number])) for number in data[1:]):
        wide = {number: _WIDE_GAP.split(line) for number, line in lines.items()}
        if len({len(wide[number]) for number in data if _is_whole_row(wide[number])}) == 1:
            rows, data = wide, [number for number in data if _is_amount(wide[number][-1])]
    _check_no_gaps(sheet, {number: len(rows[number]) for number in data})
    split = (Row(number, dict(enumerate(cells))) for number, cells in rows.items())
    spaced = sheet.part(list(within_limits(split, sheet.where)))
    for note in (*sheet.notes, "split the lines at their spaces"):
        spaced.note(note)
    return spaced


def _is_whole_row(cells: list[str]) -> bool:
    """Whether it ends in a number, and no cell is several numbers that one space parts."""
    joined = any(" " in cell and is_number(cell.split()[0]) for cell in cells)
    return len(cells) > 1 and _is_amount(cells[-1]) and not joined


def _is_table(data: list[list[str]]) -> bool:
    """Tells rows of a table from remarks that end in a number, and from a column of numbers."""
    if max(map(len, data)) < 2:
        return False
    if any(sum(map(_is_amount, cells[-2:])) == 2 for cells in data[-2:]):
        return True
    starts, ends = ({cells[k] for cells in data if len(cells) == 3} for k in (0, 1))
    return bool(starts & ends)


def _check_no_gaps(sheet: Sheet, lengths: dict[int, int]) -> None:
    """A blank cell leaves no trace between spaces, and would shift the rest of its row."""
    steps = {number: b - a for (_, a), (number, b) in itertools.pairwise(lengths.items())}
    # A header without a corner is one cell short, and each row of a lower triangle one longer.
    first, *rest = [*steps.values()] or [0]
    if len({*rest}) <= 1 and {first, *rest} <= {0, 1}:
        return
    odd = next(number for number, step in steps.items() if step)
    raise ValueError(
        f"{sheet.where}, row {odd}: the rows differ in length, and spaces cannot show which cell "
        "is blank; type 0 in blank cells, or separate the cells by commas"
    )
