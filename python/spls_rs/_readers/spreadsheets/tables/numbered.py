"""Finds a chart that has names on one axis, and only counts 1, 2, 3 on the other."""

from __future__ import annotations

import itertools
import re

from ..names import key, shown
from ..numerals import is_figure, is_number, is_text
from ..sheet import Row, Sheet, Value
from .frames import Frame, possible_frames
from .sums import may_be_total


def numbered_frame(sheet: Sheet) -> Frame | None:
    """The frame of such a chart, with the names put on both axes."""
    for frame in possible_frames(sheet):
        headings, labels = [*frame.headings().values()], frame.labels()
        across = bool(_counted(headings))
        numbers, names = (headings, labels) if across else (labels, headings)
        count = _counted(numbers)
        # One more line may be the total, but not another number.
        if count < 2 or sum(map(is_number, numbers)) > count or len(names) < count:
            continue
        names = names[:count]
        if any(map(is_text, names)) and _is_top_left(sheet, frame) and _is_square(frame, count):
            return _named_across(frame, names) if across else _named_down(frame, names)
    return None


def _counted(values: list[Value]) -> int:
    """How many of the first values count up from 1, or from 0 as pandas does."""
    first = 0 if values and key(values[0]) == "0" else 1
    steps = itertools.takewhile(lambda step: key(step[1]) == str(step[0]), enumerate(values, first))
    return sum(1 for _ in steps)


def check_in_order(sheet: Sheet, frame: Frame) -> None:
    """Beside "D3, D1, D2", the numbers 1, 2, 3 could count the lines, or mean those names."""
    headings = set(frame.headings().values())
    names = [name for name in frame.labels() if name in headings and not may_be_total(name)]
    found = [re.findall(r"\d{1,9}", str(name)) for name in names]
    own = [int(numbers[0]) for numbers in found if len(numbers) == 1]
    if sorted(own) == [*range(1, len(names) + 1)] != own:
        place = next(place for place, number in enumerate(own, 1) if place != number)
        raise sheet.error(
            frame.header.number,
            frame.column,
            f"{shown(names[place - 1])} stands in place {place}, so the numbers could count the "
            "lines or mean the names; put the names on both axes",
        )


def _is_top_left(sheet: Sheet, frame: Frame) -> bool:
    """Whether the frame is a table's edge, and not a row and a column inside it."""
    if is_number(frame.corner) or min(frame.header.cells) < frame.column:
        return False
    headings = frame.headings()
    return not any(sum(c in headings for c in row.cells) > 1 for row in frame.rows_above(sheet))


def _is_square(frame: Frame, count: int) -> bool:
    """Whether ``count`` columns of numbers begin right under the header."""
    columns, rows = [*frame.headings()], frame.named_rows()[:count]
    if rows[0] is not frame.body[0]:
        return False
    first_cells = map(rows[0].cells.get, columns[1:count])
    if any(is_text(value) and len(str(value)) > 3 for value in first_cells):
        return False
    further = [c for c in columns[count:] if any(is_figure(row.cells.get(c)) for row in rows)]
    return len(further) <= 1


def _named_across(frame: Frame, names: list[Value]) -> Frame:
    cells = frame.header.cells | dict(zip(frame.headings(), names, strict=False))
    return frame._replace(header=Row(frame.header.number, cells), numbered=True)


def _named_down(frame: Frame, names: list[Value]) -> Frame:
    named = {row.number: name for row, name in zip(frame.named_rows(), names, strict=False)}
    body = [
        Row(number, cells | {frame.column: named[number]} if number in named else cells)
        for number, cells in frame.body
    ]
    return frame._replace(body=body, numbered=True)
