"""Tells a list's columns of amounts from its codes, running numbers, totals and remarks."""

from __future__ import annotations

from collections.abc import Iterable

from ..names import shown, some
from ..numerals import amount, is_dash, is_figure, is_number
from ..sheet import Row, Sheet, Value
from ..vocabulary import AMOUNTS, TOTAL, Words, tags
from .codes import (
    counts_up,
    goes_in_steps,
    look_like_serials,
    name_codes,
    names_a_code,
    repeats_a_name,
)
from .listings import Listing
from .sums import Sum, evidence, may_be_total

# Fewer rows than this count up by chance too often.
_SURE_RUN = 5
_COUNTS_TOO = Words("units no batch lot shift")


def amount_columns(sheet: Sheet, listing: Listing, rows: list[Row]) -> list[int]:
    """The columns that are objectives. The others are named in a note."""
    header = listing.header
    others = [column for column in header.cells if column not in listing.columns]
    numeric = [c for c in others if any(_is_amount(row.cells.get(c)) for row in rows)]
    # A column with a tag is an objective, whatever it looks like.
    tagged = [c for c in numeric if tags(str(header.cells[c]))]
    amounts = [c for c in numeric if c in tagged or not names_a_code(header.cells[c])]
    amounts = amounts or _amounts_after_all(listing, numeric)
    if not amounts:
        raise sheet.error(header.number, others[0], "the list has no column of amounts")
    codes = name_codes(listing, rows, amounts)
    for column in [c for c in amounts if c not in tagged]:
        rest = [c for c in amounts if c != column]
        if rest and (column in codes or _is_left_out(sheet, listing, rows, column, rest)):
            amounts.remove(column)
    if left := [shown(header.cells[column]) for column in others if column not in amounts]:
        advice = "; put (min) in a heading to make it an objective" * (numeric != amounts)
        sheet.note(f"left out the column{'s' * (len(left) > 1)} {some(left, 20)}{advice}")
    _check_unheaded(sheet, listing, rows)
    return amounts


def _is_amount(value: Value | None) -> bool:
    # "12 kg" counts, so that it is reported and not passed over as a remark.
    return is_figure(value) or is_dash(value) or str(value)[0].isdigit()


def _amounts_after_all(listing: Listing, columns: list[int]) -> list[int]:
    """Where all are left out by name, one such as "Units" or "No." is the amount."""
    late = (column for column in columns if column > max(listing.columns))
    return [c for c in late if _COUNTS_TOO.is_all_of(listing.header.cells[c])]


def _check_unheaded(sheet: Sheet, listing: Listing, rows: list[Row]) -> None:
    header, filled = listing.header, set().union(*(row.cells for row in rows))
    for column in sorted(filled - {*header.cells, *listing.columns}):
        figures = [row.number for row in rows if is_number(row.cells.get(column))]
        if figures and min(header.cells) < column < max(header.cells):
            raise sheet.error(figures[0], column, "this number's column has no heading")
        sheet.note_ignored([(row.number, column) for row in rows if column in row.cells])


def _is_left_out(
    sheet: Sheet, listing: Listing, rows: list[Row], column: int, rest: list[int]
) -> bool:
    """Whether a column among other amounts is a total or a running number. A doubt is an error."""
    heading = listing.header.cells[column]
    if _is_total(heading, rows, column, rest):
        return True
    if AMOUNTS.opens(heading) or AMOUNTS.closes(heading):
        return False
    cells = [row.cells.get(column) for row in rows]
    counts = counts_up(cells)
    before_the_names = column < max(listing.columns) < max(rest)
    if counts and (before_the_names or len(rows) >= _SURE_RUN):
        return True
    if (
        before_the_names
        or (counts and len(rows) > 2 and amount(cells[0]) == 1)
        or (len(rows) >= _SURE_RUN and goes_in_steps(cells))
        or any(repeats_a_name(rows, names, column) for names in listing.columns)
        or look_like_serials(cells, (row.cells.get(c) for row in rows for c in rest))
    ):
        raise sheet.error(
            listing.header.number,
            column,
            f"the numbers under {shown(heading)} could be amounts or codes; add (min) to the "
            "heading if they are an objective, and 'code' if not",
        )
    return False


def _is_total(heading: Value, rows: list[Row], column: int, rest: list[int]) -> bool:
    """Whether it is called a total, or is the sum of the amounts to its left."""

    def sums() -> Iterable[Sum]:
        parts = [c for c in rest if c < column]
        return ((row.cells.get(column), [row.cells.get(c) for c in parts]) for row in rows)

    if TOTAL.is_all_of(heading):
        return True
    found = evidence(sums) if len(rest) > 1 else None
    return found is not None and (may_be_total(heading) or found > 1 or len(rows) > 2)
