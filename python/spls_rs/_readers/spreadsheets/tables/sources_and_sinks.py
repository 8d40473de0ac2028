"""Judges the names that a chart has on one axis only.

Textbooks leave out the column of a source and the row of a sink. But such a name can also be a
misspelling, or head figures that are no flows, such as areas.
"""

from __future__ import annotations

import difflib
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..names import key, one_edit_apart, shown, some, suggestion
from ..sheet import Label, Sheet
from ..vocabulary import ATTRIBUTE, SOURCE_OR_SINK
from .frames import Frame


def check_one_sided(
    sheet: Sheet, frame: Frame, rows: list[Label], columns: list[Label], values: NDArray[Any]
) -> None:
    """Refuses such names, unless they are clearly sources and sinks."""
    down, across = ([key(label.name) for label in axis] for axis in (rows, columns))
    shared = set(down) & set(across)
    sources, sinks = (
        [i for i, name in enumerate(axis) if name not in shared] for axis in (down, across)
    )
    if not (sources or sinks) or (not frame.numbered and _is_stepped(down, across, values)):
        return
    # A slip may lie in a line without numbers, which is not part of the chart.
    spare_rows, spare_columns = (
        [str(name) for name in names if key(name) not in shared]
        for names in (frame.labels(), frame.headings().values())
    )
    in_order = [n for n in down if n in shared] == [n for n in across if n in shared]
    textbook = (
        in_order
        and sources == [*range(len(sources))]
        and sinks == [*range(len(shared), len(across))]
    )
    for lines, labels, numbers, others, opposite, axis in (
        (sources, rows, values, sinks, spare_columns, "column"),
        (sinks, columns, values.T, sources, spare_rows, "row"),
    ):
        for i in lines:
            name, row, column = labels[i]
            if textbook:
                slip = any(one_edit_apart(name, other) for other in opposite)
            else:
                # Two spellings of one name would meet on the diagonal, where nothing flows.
                slip = any(not numbers[i, j] for j in others) or any(
                    _alike(name, o) for o in opposite
                )
            flows = _are_flows(labels, i, numbers[i], facing=textbook and bool(others))
            if frame.numbered or slip or not flows:
                advice = f"; if it is a facility, give it an empty {axis}"
                cause = (
                    f"there is no {axis} for {shown(name)}{suggestion(name, opposite) or advice}"
                )
                raise sheet.error(row, column, cause)
    for lines, labels, what in ((sources, rows, "to"), (sinks, columns, "from")):
        if names := [shown(labels[i].name) for i in lines]:
            sheet.note(f"took nothing to flow {what} {some(names)}, on one axis only")


def _are_flows(labels: list[Label], i: int, numbers: NDArray[Any], *, facing: bool) -> bool:
    """Tells a source or a sink from a footnote, or from figures such as areas.

    It is ``facing`` if sources come first and sinks last, and the chart has both.
    """
    name = labels[i].name
    if ATTRIBUTE.is_all_of(name):
        return False
    if facing:
        return True
    if ":" in name or _is_set_apart(labels, i):
        return False
    if SOURCE_OR_SINK.occurs_in(name):
        return True
    # "Year, 2024" under a chart fills the first column only.
    is_footnote = i > 0 and labels[i].row > labels[0].row and not numbers[1:].any()
    # Nearly always something is blank in a line of flows, and nothing in one of areas.
    return not (np.all(numbers) or is_footnote or ATTRIBUTE.occurs_in(name))


def _is_set_apart(labels: list[Label], i: int) -> bool:
    """Whether an empty line comes before this one, in a chart that does not start so."""
    steps = np.diff([label.row + label.column for label in labels[: i + 1]])
    return i > 1 and bool(steps[-1] > steps[0])


def _alike(first: str, second: str) -> bool:
    return difflib.SequenceMatcher(None, key(first)[:100], key(second)[:100]).ratio() >= 0.6


def _is_stepped(down: list[str], across: list[str], values: NDArray[Any]) -> bool:
    """Whether a triangle leaves out its empty row and column: rows B to D, columns A to C."""
    if len(across) < 2:
        return False
    if down[:-1] == across[1:]:
        return not np.triu(values, 1).any()
    return down[1:] == across[:-1] and not np.tril(values, -1).any()
