"""Turns the letters of a closeness chart into flows."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...._common.display import number
from ..names import shown
from ..numerals import Number, has_figure, is_figure, read_numbers
from ..sheet import address
from ..tables.closeness import NO_LETTER, Closeness, letter_of
from ..tables.table import Table

USUAL: dict[str, Number] = {"A": 4, "E": 3, "I": 2, "O": 1, "U": 0, "X": -1}
"""Flows times distances are minimised, so a negative flow pushes two facilities apart."""


def read_ratings(tables: list[Table]) -> dict[str, Number]:
    """The number of each letter: the usual ones, unless a table gives others."""
    if not tables:
        return USUAL
    if len(tables) > 1:
        raise ValueError(f"{tables[0].where} and {tables[1].where} both give the ratings; keep one")
    sheet = tables[0].start_afresh()
    rows = [row for row in sheet.rows if any(map(letter_of, row.cells.values())) or has_figure(row)]
    rows = [row for row in rows if len(row.cells) > 1 or letter_of(row.first)]
    letters = sorted({c for row in rows for c, value in row.cells.items() if letter_of(value)})
    values = sorted({c for row in rows for c, value in row.cells.items() if is_figure(value)})
    if len(letters) != 1 or len(values) != 1:
        cause = 'expected one column of letters and one of numbers, headed "letter" and "value"'
        raise tables[0].error(cause)
    numbers, given = read_numbers(sheet, rows, values)
    ratings: dict[str, Number] = {}
    for row, value, is_given in zip(rows, numbers[:, 0].tolist(), given[:, 0], strict=True):
        name = sheet.label(row, letters[0]).name
        if (letter := letter_of(name)) is None:
            raise sheet.error(row.number, letters[0], f"{shown(name)} {NO_LETTER}")
        if letter in ratings or not is_given:
            cause = f"{letter} {'already has a' if is_given else 'has no'} value"
            raise sheet.error(row.number, values[0], cause)
        if letter == "X" and value >= 0:
            cause = f"X is {number(value)}, but only a value below 0 pushes two facilities apart"
            sheet.warn(row.number, values[0], cause)
        ratings[letter] = value
    return ratings


def rated_flows(table: Table, chart: Closeness, ratings: dict[str, Number]) -> NDArray[Any]:
    """The flows between the table's own names."""
    sheet = table.sheet
    flows = np.zeros((len(chart.names),) * 2, np.array(list(ratings.values())).dtype)
    for start, end, letter, row, column in chart.pairs:
        if letter not in ratings:
            raise sheet.error(row, column, f"the ratings give {letter} no value; add it to them")
        flows[start, end] = ratings[letter]
    listed = ", ".join(f"{letter} = {number(value)}" for letter, value in ratings.items())
    advice = " (a sheet called Ratings replaces these)" * (ratings is USUAL)
    sheet.note(f"read closeness as flows of {listed} and blank = 0{advice}")
    _note_counting(table, chart, ratings)
    return flows


def _note_counting(table: Table, chart: Closeness, ratings: dict[str, Number]) -> None:
    """Closeness has no direction, so a pair that is written twice may not be meant to count so."""
    cells = {(pair.start, pair.end): pair for pair in chart.pairs}
    counting = [pair for pair in chart.pairs if ratings[pair.letter]]
    twice = [pair for pair in counting if (pair.end, pair.start) in cells]
    table.sheet.note(
        "counted each letter once" + ", and so a pair that is rated both ways twice" * bool(twice)
    )
    if 0 < len(twice) < len(counting):
        first = twice[0]
        other = cells[first.end, first.start]
        cause = (
            f"this pair is also rated in {address(other.row, other.column)}, and so counts twice, "
            "while others count once"
        )
        table.sheet.warn(first.row, first.column, cause)
