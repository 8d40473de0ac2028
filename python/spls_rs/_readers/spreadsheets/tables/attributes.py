"""Finds the headers of lists that say more about facilities, locations, or pairs of facilities."""

from __future__ import annotations

from collections.abc import Callable, Container, Sequence

from ..names import key, shown, some
from ..numerals import has_figure, is_figure, is_text
from ..sheet import HEADER_ROWS, Row, Sheet, Value
from ..vocabulary import (
    AREA,
    AT_LEAST,
    AT_MOST,
    CODE,
    COST,
    FACILITY,
    FROM,
    MOVING,
    NAME,
    NOT_AMOUNTS,
    OTHER,
    TO,
    Words,
    words,
)
from .listings import Listing


def _says(heading: Value, meaning: Words) -> bool:
    """Outside brackets, where "(min)" would be minutes."""
    return isinstance(heading, str) and any(word in meaning for word in words(heading))


def is_area(heading: Value) -> bool:
    """Whether a heading is "Area", "Floor area (m2)" or the like."""
    return _says(heading, AREA) and not (_says(heading, CODE) or _says(heading, COST))


def is_moving_cost(heading: Value) -> bool:
    """Whether a heading is "Moving cost" or the like."""
    return _says(heading, MOVING) and _says(heading, COST)


def is_least(heading: Value) -> bool:
    """Whether a heading is "At least", "Minimum distance" or the like."""
    return _says(heading, AT_LEAST)


def is_most(heading: Value) -> bool:
    """Whether a heading is "At most", "Maximum distance" or the like."""
    return _says(heading, AT_MOST)


def columns_of(listing: Listing, test: Callable[[Value], bool]) -> list[int]:
    """The columns that have such a heading, and some number under it."""
    headed = (c for c, heading in listing.header.cells.items() if test(heading))
    return [c for c in headed if any(is_figure(row.cells.get(c)) for row in listing.body)]


def only_column(sheet: Sheet, listing: Listing, columns: list[int], meaning: str) -> int:
    """The one of these columns that is meant. ``meaning`` is the heading that settles it."""
    headings = listing.header.cells
    plain = [c for c in columns if words(headings[c]) == words(meaning)]
    first, *rest = plain or columns
    if rest:
        both = f"{shown(headings[first])} and {shown(headings[rest[0]])}"
        cause = f'{both} could both be meant; head only the one to be read "{meaning}"'
        raise sheet.error(listing.header.number, rest[0], cause)
    return first


def note_unread(sheet: Sheet, listing: Listing, read: Container[int]) -> None:
    """Names the other columns."""
    headings = listing.header.cells
    filled = sorted({c for row in listing.body for c in row.cells if c not in read})
    if left := [shown(headings[c]) for c in filled if c in headings]:
        sheet.note(f"left out the column{'s' * (len(left) > 1)} {some(left, 20)}")
    unheaded = [c for c in filled if c not in headings]
    sheet.note_ignored([(r.number, c) for r in listing.body for c in unheaded if c in r.cells])


def names_header(rows: Sequence[Row], kind: Words, known: Container[str] = ()) -> Listing | None:
    """A list with a row for each facility, or each location. Its one column is that of the names.

    ``kind`` heads such a column. Of several, the one with most of the ``known`` keys is taken.
    """

    def heads_names(heading: Value) -> bool:
        return NAME.occurs_in(heading) or kind.opens(heading)

    def has_attribute(row: Row) -> bool:
        return any(is_area(cell) or is_moving_cost(cell) for cell in row.cells.values())

    top = rows[:HEADER_ROWS]
    wide = [i for i, row in enumerate(top) if len(row.cells) > 1]
    headed = [i for i in wide if not has_figure(top[i]) and has_attribute(top[i])]
    headed += [i for i in wide[:1] if any(map(heads_names, top[i].cells.values()))]
    lone = [
        i for i, row in enumerate(top) if NAME.is_all_of(row.first) or kind.is_all_of(row.first)
    ]
    # "Department 1, 40" and "Waiting area, Ann" are records, though they read like headers.
    headed = [i for i in headed if not any(key(v) in known for v in top[i].cells.values())]
    start = next(iter(headed or lone[-1:]), None)
    if start is None:
        return None
    header, body = rows[start], list(rows[start + 1 :])
    filled = {*header.cells, *(c for row in body[:1] for c in row.cells)}

    def fitness(column: int) -> tuple[int, bool, bool]:
        cells, heading = [row.cells.get(column) for row in body], header.cells.get(column, "")
        worded = any(map(is_text, cells))
        matches = sum(key(cell) in known for cell in cells) * (worded or heads_names(heading))
        return matches, heads_names(heading), worded

    others = [c for c in sorted(filled) if not has_attribute(Row(0, {c: header.cells.get(c, "")}))]
    return Listing(header, (max(others, key=fitness),), body) if others else None


def bounds_header(rows: Sequence[Row]) -> Listing | None:
    """A list with "at least" or "at most". Its two columns are those of the facilities."""
    for i, row in enumerate(rows[:HEADER_ROWS]):
        others = [c for c, cell in row.cells.items() if not (is_least(cell) or is_most(cell))]
        if has_figure(row) or not 2 <= len(others) < len(row.cells):
            continue
        kinds = (FACILITY, OTHER, FROM, TO)
        named = [c for c in others if any(kind.occurs_in(row.cells[c]) for kind in kinds)]
        rest = [c for c in others if c not in named and not NOT_AMOUNTS.opens(row.cells[c])]
        first, second, *_ = dict.fromkeys([*named, *rest, *others])
        return Listing(row, (min(first, second), max(first, second)), list(rows[i + 1 :]))
    return None
