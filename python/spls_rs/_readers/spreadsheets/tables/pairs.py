"""Reads ``from, to, amount`` lists."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...._engine import MAX_SPARSE_LOCATIONS
from ..names import key, shown, some
from ..numerals import amount, is_diagonal_mark, is_figure, is_number, is_text, read_numbers
from ..sheet import HEADER_ROWS, SPACE, Label, Row, Sheet, Value, column_letters
from ..vocabulary import DITTO, FROM, TO, VIA
from .amounts import amount_columns
from .list_totals import list_totals
from .listings import Listing, records


@dataclass
class Pairs:
    """A ``from, to, amount`` list. Each row has two indices into ``names`` and some amounts."""

    names: list[Label]
    row_numbers: list[int]
    ends: NDArray[np.intp]
    headings: list[Label]
    values: NDArray[Any]
    given: NDArray[np.bool_]
    guessed: bool = False
    """No heading says that its first two columns are "from" and "to"."""


def guessed_pairs(sheet: Sheet, *, insist: bool = False) -> Listing | None:
    """The list whose rows start with two names of one kind and a number, under any header.

    Unless the caller insists, some name must be in both columns.
    """
    for i, row in enumerate(sheet.rows[:HEADER_ROWS]):
        if len(row.cells) < 3 or not is_number([*row.cells.values()][2]):
            continue
        first, second, *rest = row.cells
        body = sheet.rows[i:]
        starts, ends = (_keys_in(body, column) for column in (first, second))
        shared = {name for name in starts & ends if not is_diagonal_mark(name)}
        if all(map(is_number, (row.cells[first], row.cells[second]))):
            likely = bool(insist or shared) and _are_numbered_pairs(body, first, second)
        else:
            likely = insist and is_text(row.cells[second])
        # Rows above with numbers in these columns would be lost.
        above = (r.cells for r in sheet.rows[:i])
        if any(is_figure(cells.get(rest[0])) for cells in above) or not (
            likely or any(map(is_text, shared))
        ):
            return None
        header = sheet.rows[i - 1]
        if not i or not set(row.cells) <= set(header.cells):
            header = Row(row.number, {c: f"column {column_letters(c)}" for c in rest})
        return Listing(header, (first, second), body)
    return None


def _keys_in(rows: list[Row], column: int) -> set[str]:
    return set(map(key, {row.cells[column] for row in rows if column in row.cells}))


def _are_numbered_pairs(rows: list[Row], first: int, second: int) -> bool:
    """Whether every row is as long, and starts with two whole numbers that differ.

    A long list may have a few flows from a facility to itself.
    """
    rows = [row for row in rows if first in row.cells and second in row.cells]
    pairs = [(key(row.cells.get(first)), key(row.cells.get(second))) for row in rows]
    square, is_long = len(rows) == len(rows[0].cells), len(rows) > HEADER_ROWS
    diagonal = (amount(row.cells.get(c)) for row, c in zip(rows, rows[0].cells, strict=False))
    return (
        all(a.isdecimal() and b.isdecimal() for a, b in pairs)
        and sum(a == b for a, b in pairs) <= (len(pairs) // 2 if is_long else 0)
        and len({len(row.cells) for row in rows}) == 1
        and not (square and (len(rows) > 4 or not any(diagonal)))
    )


def read_pairs(sheet: Sheet, listing: Listing) -> Pairs:
    """The list's names and amounts."""
    others = [column for column in listing.header.cells if column not in listing.columns]
    rows = records(sheet, _with_spaces(sheet, listing), listing.columns, others)
    summed = [c for c in others if any(is_figure(row.cells.get(c)) for row in rows)]
    if totals := list_totals(sheet, rows, listing.columns, summed):
        sheet.note(f"left out the totals in {some([f'row {n}' for n in sorted(totals)])}")
        rows = [row for row in rows if row.number not in totals]
    if not rows:
        raise sheet.error(listing.header.number, listing.columns[0], "the list has no rows")
    names, ends = _names(sheet, rows, listing.columns)
    _check_no_ditto(sheet, names)
    amounts = amount_columns(sheet, listing, rows)
    _check_no_second_list(sheet, listing, rows, names, amounts)
    _check_no_other_ends(sheet, listing, rows, names)
    headings = [sheet.label(listing.header, column) for column in amounts]
    numbers = [row.number for row in rows]
    return Pairs(names, numbers, ends, headings, *read_numbers(sheet, rows, amounts))


def _check_no_ditto(sheet: Sheet, names: list[Label]) -> None:
    """Only on a keyboard, where most names are single characters, is a quotation mark a name."""
    marks = [label for label in names if label.name.lower() in DITTO]
    if marks and 2 * sum(len(label.name) > 1 for label in names) > len(names):
        name, row, column = marks[0]
        raise sheet.error(row, column, f"{shown(name)} is a ditto mark; write the name out")


def _check_no_second_list(
    sheet: Sheet, listing: Listing, rows: list[Row], names: list[Label], amounts: list[int]
) -> None:
    """Amounts that follow another "to" belong to its names, and not to the first two."""
    known = {key(label.name) for label in names}
    for column, heading in listing.header.cells.items():
        between = amounts[0] < column < amounts[-1] and column not in (*amounts, *listing.columns)
        if not between or not (FROM.occurs_in(heading) or TO.occurs_in(heading)):
            continue
        if any(key(row.cells[column]) in known for row in rows if column in row.cells):
            cause = (
                f"{shown(heading)} seems to start another list; give that its own "
                '"from" and "to", and an empty column before it'
            )
            raise sheet.error(listing.header.number, column, cause)


def _check_no_other_ends(
    sheet: Sheet, listing: Listing, rows: list[Row], names: list[Label]
) -> None:
    """Refuses a column of a route's further stops, or one that splits a "from" or a "to"."""
    known = {key(label.name) for label in names}
    header = listing.header
    for column, heading in header.cells.items():
        if column in listing.columns or not any(w.occurs_in(heading) for w in (FROM, TO, VIA)):
            continue
        filled = [row.cells for row in rows if is_text(row.cells.get(column))]
        for cells in filled:
            if key(cells[column]) in known - {key(cells[end]) for end in listing.columns}:
                cause = (
                    f"{shown(heading)} seems to hold further stops; give each leg a row of its "
                    "own, or head the column 'Note'"
                )
                raise sheet.error(header.number, column, cause)
        for end, meaning in zip(listing.columns, (FROM, TO), strict=True):
            chosen = header.cells.get(end)
            if chosen is None or meaning.is_all_of(chosen) or not meaning.occurs_in(heading):
                continue
            # "From building" would merge the departments in "From department".
            both = {(key(cells[end]), key(cells[column])) for cells in filled}
            if len(both) > len(dict(both)):
                cause = (
                    f"{shown(chosen)} and {shown(heading)} could both hold the names; head the "
                    'two columns to be read just "From" and "To"'
                )
                raise sheet.error(header.number, column, cause)


def _with_spaces(sheet: Sheet, listing: Listing) -> Listing:
    """Among names that are single characters, a space is one too."""
    cells = [(row, c) for row in listing.body for c in listing.columns] if sheet.spaces else []
    lengths = [len(str(row.cells[c])) for row, c in cells if c in row.cells]
    if 2 * lengths.count(1) > len(lengths):
        for row, column in cells:
            if (row.number, column) in sheet.spaces and len(row.cells) > 1:
                row.cells[column] = SPACE
                sheet.note(f"called the space {SPACE!r}")
    return listing


def _differ_in_case(a: Value | None, b: Value | None) -> bool:
    return isinstance(a, str) and len(a) == 1 and isinstance(b, str) and a != b and key(a) == key(b)


def _names(
    sheet: Sheet, rows: list[Row], columns: tuple[int, ...]
) -> tuple[list[Label], NDArray[np.intp]]:
    """The distinct names, and each row's two."""
    # A flow from "a" to "A" shows that these are keys of a keyboard, on which case counts.
    start, end = columns
    cased = any(_differ_in_case(row.cells.get(start), row.cells.get(end)) for row in rows)
    by_cell: dict[object, int] = {}
    by_key: dict[str, int] = {}
    names: list[Label] = []
    ends = []
    for row in rows:
        for column in columns:
            if (value := row.cells.get(column)) not in by_cell:
                label = sheet.label(row, column)
                name = label.name if cased and len(label.name) == 1 else key(label.name)
                by_cell[value] = by_key.setdefault(name, len(names))
                if by_cell[value] == len(names):
                    names.append(label)
                if len(names) > MAX_SPARSE_LOCATIONS:
                    raise sheet.past_limit(row.number, column, MAX_SPARSE_LOCATIONS)
                sheet.note_spelling(label.name, names[by_cell[value]].name)
            ends.append(by_cell[value])
    return names, np.array(ends, np.intp).reshape(-1, 2)
