"""Tells a list's columns of amounts from its codes, running numbers, totals and remarks."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ..names import key, shown, some
from ..numerals import amount, is_dash, is_figure, is_number
from ..sheet import Row, Sheet, Value
from ..vocabulary import CODE, FROM, NOT_AMOUNTS, TO, TOTAL, tags, words
from .listings import Listing
from .totals import Sum, evidence, may_be_total

# Fewer rows than this count up by chance too often.
_SURE_RUN = 5


def amount_columns(sheet: Sheet, listing: Listing, rows: list[Row]) -> list[int]:
    """The columns that are objectives. The others are named in a note."""
    header = listing.header
    others = [column for column in header.cells if column not in listing.columns]
    numeric = [c for c in others if any(_is_amount(row.cells.get(c)) for row in rows)]
    # A column with a tag is an objective, whatever it looks like.
    tagged = [c for c in numeric if tags(str(header.cells[c]))]
    amounts = [c for c in numeric if c in tagged or not _names_a_code(header.cells[c])]
    # Where all are left out by name, one called "Units" or "No." is the amount after all.
    if not amounts:
        amounts = [
            c
            for c in numeric
            if c > max(listing.columns) and words(header.cells[c]) in (("units",), ("no",))
        ]
    if not amounts:
        raise sheet.error(header.number, others[0], "the list has no column of amounts")
    codes = _codes(listing, rows, amounts)
    for column in [c for c in amounts if c not in tagged]:
        rest = [c for c in amounts if c != column]
        if rest and (column in codes or _is_left_out(sheet, listing, rows, column, rest)):
            amounts.remove(column)
    if left := [shown(header.cells[column]) for column in others if column not in amounts]:
        advice = "; put (min) in a heading to make it an objective" * (numeric != amounts)
        sheet.note(f"left out the column{'s' * (len(left) > 1)} {some(left, 20)}{advice}")
    for column in sorted({column for row in rows for column in row.cells} - set(header.cells)):
        figures = [row.number for row in rows if is_number(row.cells.get(column))]
        if figures and min(header.cells) < column < max(header.cells):
            raise sheet.error(figures[0], column, "this number's column has no heading")
        sheet.note_ignored([(row.number, column) for row in rows if column in row.cells])
    return amounts


def _is_amount(value: Value | None) -> bool:
    # "12 kg" counts, so that it is reported and not passed over as a remark.
    return is_figure(value) or is_dash(value) or str(value)[0].isdigit()


def _names_a_code(heading: Value) -> bool:
    found = words(heading)
    counts = len(found) > 2 and found[1] in ("of", "de", "di")  # "No. of trips" is an amount.
    coded = (
        CODE.closes(heading)
        or (found[-1:] == ("number",) and len(found) > 1)
        or (len(found) == 2 and CODE.opens(heading) and found[0] not in ("no", "nr", "num"))
    )
    return (
        not found
        or str(heading).endswith("#")
        or NOT_AMOUNTS.is_all_of(heading)
        or (coded and not counts)
    )


def _codes(listing: Listing, rows: list[Row], columns: Sequence[int]) -> set[int]:
    """The columns that only give the two names again, as numbers."""
    start, end = listing.columns
    found = {
        c
        for c in columns
        if any(kind.opens(listing.header.cells[c]) for kind in (FROM, TO))
        and min(abs(c - start), abs(c - end)) == 1
        and c < max(columns)
    }
    names = [{key(row.cells[c]) for row in rows if c in row.cells} for c in (start, end)]
    if names[0] & names[1]:
        for a in columns:
            for b in columns:
                pairs = (
                    (row.cells.get(n), row.cells.get(c))
                    for row in rows
                    for n, c in ((start, a), (end, b))
                )
                if a != b and len(columns) > 2 and _one_to_one(pairs):
                    found |= {a, b}
    return found


def _one_to_one(pairs: Iterable[tuple[Value | None, Value | None]]) -> bool:
    code_of: dict[str, str] = {}
    name_of: dict[str, str] = {}
    return all(
        code is not None
        and code_of.setdefault(key(name), key(code)) == key(code)
        and name_of.setdefault(key(code), key(name)) == key(name)
        for name, code in pairs
    )


def _is_left_out(
    sheet: Sheet, listing: Listing, rows: list[Row], column: int, rest: list[int]
) -> bool:
    """Whether a column among other amounts is a total or a running number. A doubt is an error."""
    heading = listing.header.cells[column]
    cells = [row.cells.get(column) for row in rows]

    def sums() -> Iterable[Sum]:
        return (
            (row.cells.get(column), [row.cells.get(c) for c in rest if c < column]) for row in rows
        )

    if TOTAL.is_all_of(heading):
        return True
    if (
        len(rest) > 1
        and (found := evidence(sums)) is not None
        and (may_be_total(heading) or found > 1 or len(rows) > 2)
    ):
        return True
    numbers = list(map(amount, cells))
    counts = (
        len(rows) > 1
        and numbers[0] in (0, 1)
        and all(n == numbers[0] + i for i, n in enumerate(numbers))
    )
    early = column < max(listing.columns) < max(rest)
    if counts and (early or len(rows) >= _SURE_RUN):
        return True
    repeats_name = any(
        len(rows) - 3 >= len({key(row.cells.get(end)) for row in rows}) > 1
        and _one_to_one((row.cells.get(end), row.cells.get(column)) for row in rows)
        for end in listing.columns
    )
    if (
        early
        or repeats_name
        or (counts and len(rows) > 2 and numbers[0] == 1)
        or _look_like_serials(cells, rows, rest)
    ):
        raise sheet.error(
            listing.header.number,
            column,
            f"the numbers under {shown(heading)} could be amounts or codes; add (min) to the "
            "heading if they are an objective, and 'code' if not",
        )
    return False


def _look_like_serials(cells: list[Value | None], rows: list[Row], rest: list[int]) -> bool:
    """Leading zeros, or long unrounded numbers of one length beside amounts that are short."""
    texts = list(map(str, cells))
    if not all(map(str.isdecimal, texts)):
        return False
    if any(len(text) > 1 and text[0] == "0" for text in texts):
        return True
    lengths = set(map(len, texts))
    short = all(abs(amount(row.cells.get(c))) < 1000 for row in rows for c in rest)
    return (
        len(texts) > 1
        and len(lengths) == 1
        and min(lengths) > 3
        and short
        and not all(text.endswith("0") for text in texts)
    )
