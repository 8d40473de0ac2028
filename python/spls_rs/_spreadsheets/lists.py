"""Reads lists: a header, then one record per row."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._engine import MAX_LOCATIONS
from .names import is_total, key, mentions_total, shown, some, words
from .numerals import is_dash, is_figure, is_number, read_numbers
from .sheet import HEADER_ROWS, Label, Row, Sheet, Value, column_letters

_FROM, _TO = ("from", "origin", "source"), ("to", "destination", "target")
_NOT_AMOUNTS = re.compile(r"|id|no|nr|index|row|unnamed0|date|year|(note|comment|remark|unit)s?")


@dataclass
class Listing:
    """A list's header, the columns that were looked for, and the rows below."""

    header: Row
    columns: tuple[int, ...]
    body: list[Row]


def find_header(sheet: Sheet, *wanted: Collection[str], least: int = 2) -> Listing | None:
    """The first row of at least ``least`` cells with a heading of each kind, by its first word."""
    for i, row in enumerate(sheet.rows[:HEADER_ROWS]):
        headings = {column: words(value) for column, value in row.cells.items()}
        # Of "Location number" and "Location", the shorter is meant.
        order = sorted(filter(headings.get, headings), key=lambda column: len(headings[column]))
        columns = [next((c for c in order if headings[c][0] in kind), -1) for kind in wanted]
        if -1 not in columns and len(set(columns)) == len(wanted) and len(row.cells) >= least:
            return Listing(row, tuple(columns), sheet.rows[i + 1 :])
    return None


def records(sheet: Sheet, listing: Listing, names: Sequence[int], data: Sequence[int]) -> list[Row]:
    """The rows that are records: not totals, remarks or the header again."""
    kept, ignored = [], []
    width = max([*listing.header.cells, *names, *data]) + 1
    for row in listing.body:
        labels = [row.cells[column] for column in names if column in row.cells]
        figures = any(is_figure(row.cells.get(column)) for column in data)
        if row.cells == listing.header.cells:
            continue
        if any(map(mentions_total if len(labels) < len(names) else is_total, labels)):
            sheet.note(f"left out the totals in row {row.number}")
        elif not figures and len(labels) < 2:
            ignored.append((row.number, min(row.cells)))
        elif is_number(row.cells.get(width)):
            # An unquoted 1,200 splits in two, and pushes the row's last number out to here.
            raise sheet.error(row.number, width, "this number's column has no heading")
        else:
            kept.append(row)
    sheet.note_ignored(ignored)
    return kept


@dataclass
class Pairs:
    """A ``from, to, amount`` list. Each row has two indices into ``names`` and some amounts."""

    names: list[Label]
    rows: list[Row]
    ends: NDArray[np.intp]
    headings: list[Label]
    values: NDArray[Any]
    given: NDArray[np.bool_]


def headed_pairs(sheet: Sheet) -> Pairs | None:
    """The sheet's list, if it has columns headed "from" and "to"."""
    listing = find_header(sheet, _FROM, _TO, least=3)
    if listing is None:
        return None
    # A matrix with "From" in its corner may have a "Target lab", which then heads a row as well.
    end = listing.columns[1]
    heading = key(listing.header.cells[end])
    for row in listing.body[: 2 * MAX_LOCATIONS]:
        column, first = next(iter(row.cells.items()))
        if column != end and key(first) == heading:
            return None
    return _pairs(sheet, listing)


def unheaded_pairs(sheet: Sheet) -> Pairs | None:
    """The sheet's list, if rows start with two names of one kind and a number."""
    for i, row in enumerate(sheet.rows[:HEADER_ROWS]):
        if list(map(is_number, row.cells.values()))[:3] != [False, False, True]:
            continue
        first, second, *rest = row.cells
        body = sheet.rows[i:]
        starts, ends = ({key(r.cells[c]) for r in body if c in r.cells} for c in (first, second))
        if all(is_dash(name) or is_number(name) for name in starts & ends):
            return None
        header = sheet.rows[i - 1]
        if not i or not set(row.cells) <= set(header.cells):
            header = Row(row.number, {c: f"column {column_letters(c)}" for c in rest})
        letters = f"{column_letters(first)} and {column_letters(second)}"
        sheet.note(f'took columns {letters} for "from" and "to"')
        return _pairs(sheet, Listing(header, (first, second), body))
    return None


def _pairs(sheet: Sheet, listing: Listing) -> Pairs:
    others = [column for column in listing.header.cells if column not in listing.columns]
    rows = records(sheet, listing, listing.columns, others)
    if not rows:
        raise sheet.error(listing.header.number, listing.columns[0], "the list has no rows")
    amounts = _amount_columns(sheet, listing.header, others, rows)
    index: dict[str, int] = {}
    names: list[Label] = []
    ends = []
    for row in rows:
        for column in listing.columns:
            name = key(row.cells.get(column))
            if name not in index or column not in row.cells:
                index[name] = len(names)
                names.append(sheet.label(row, column))
                if len(names) > MAX_LOCATIONS:
                    raise sheet.past_limit(row.number, column)
            ends.append(index[name])
    headings = [sheet.label(listing.header, column) for column in amounts]
    pairs = np.array(ends, np.intp).reshape(-1, 2)
    return Pairs(names, rows, pairs, headings, *read_numbers(sheet, rows, amounts))


def _amount_columns(sheet: Sheet, header: Row, others: list[int], rows: list[Row]) -> list[int]:
    def is_amount(value: Value | None) -> bool:
        # "12 kg" counts, so that it is reported and not passed over as a remark.
        return is_figure(value) or is_dash(value) or str(value)[0].isdigit()

    amounts = [
        column
        for column in others
        if not _NOT_AMOUNTS.fullmatch("".join(words(header.cells[column])))
        and any(is_amount(row.cells.get(column)) for row in rows)
    ]
    amounts = [column for column in amounts if not is_total(header.cells[column])] or amounts
    if not amounts:
        raise sheet.error(header.number, others[0], "the list has no column of amounts")
    if left := [shown(header.cells[column]) for column in others if column not in amounts]:
        sheet.note(f"left out the column{'s' * (len(left) > 1)} {some(left)}")
    used = {column for row in rows for column in row.cells}
    for column in sorted(used - set(header.cells)):
        figures = [row.number for row in rows if is_number(row.cells.get(column))]
        if figures and min(header.cells) < column < max(header.cells):
            raise sheet.error(figures[0], column, "this number's column has no heading")
    return amounts
