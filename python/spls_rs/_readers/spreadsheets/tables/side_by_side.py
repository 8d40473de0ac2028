"""Finds the columns at which another table begins."""

from __future__ import annotations

import itertools

from ..names import key
from ..numerals import has_figure, is_text
from ..sheet import HEADER_ROWS, Row, Sheet
from .frames import is_chart
from .listings import pairs_header, placements_header, points_header
from .pairs import guessed_pairs

_FAR_RIGHT = 1 << 30


def side_by_side(sheet: Sheet, rows: list[Row]) -> list[list[Row]]:
    """The rows of each table, from left to right."""
    cuts = (_cut(sheet, rows, edges(rows)) for edges in (_gaps, _second_lists, _second_charts))
    return next(filter(None, cuts), [rows])


def _gaps(rows: list[Row]) -> set[int]:
    # A title may run over the gap between two tables, so lone cells do not fill it.
    used = sorted({column for row in rows if len(row.cells) > 1 for column in row.cells})
    return {a + 1 for a, b in itertools.pairwise(used) if b > a + 1}


def _second_lists(rows: list[Row]) -> set[int]:
    """Where a further list begins with no gap before it: its two headings are the first's."""
    listing = pairs_header(rows) or placements_header(rows)
    if listing is None:
        return set()
    cells, (first, second) = listing.header.cells, sorted(listing.columns)
    again = (c for c in cells if c > second and key(cells[c]) == key(cells[first]))
    return {c for c in again if key(cells.get(c + second - first)) == key(cells[second])}


def _second_charts(rows: list[Row]) -> set[int]:
    """Where a further chart begins with no gap before it: with the first one's names again."""
    top = rows[:HEADER_ROWS]
    for header, row in itertools.pairwise(top):
        if len(header.cells) < 4 or has_figure(header) or not has_figure(row):
            continue
        again = {c for c, value in row.cells.items() if value == row.first} - {min(row.cells)}
        if row.first not in header.cells.values():
            break
        return {c for c in again if header.cells.get(c + 1) == header.cells.get(min(row.cells) + 1)}
    return set()


def _cut(sheet: Sheet, rows: list[Row], edges: set[int]) -> list[list[Row]]:
    """The parts, if any of these columns begins a table."""
    parts, start = [], 0
    for edge, stop in itertools.pairwise([*sorted(edges), _FAR_RIGHT]):
        right = _between(rows, edge, stop)
        if _has_own_names(sheet, right) and _is_whole(left := _between(rows, start, edge), right):
            parts.append(left)
            start = edge
    return [*parts, _between(rows, start, _FAR_RIGHT)] if parts else []


def _between(rows: list[Row], start: int, stop: int) -> list[Row]:
    parts = (Row(n, {c: v for c, v in cells.items() if start <= c < stop}) for n, cells in rows)
    return [row for row in parts if row.cells]


def _has_own_names(sheet: Sheet, rows: list[Row]) -> bool:
    wide = [row for row in rows if len(row.cells) > 1]
    if len(wide) < 2:
        return False
    side = min(min(row.cells) for row in wide)
    if 2 * sum(is_text(row.cells.get(side)) for row in wide) > len(wide):
        return True
    is_square_block = len(wide) == len(wide[0].cells) and has_figure(wide[0])
    if is_square_block and len(rows[0].cells) == 1:
        return True  # Its title stands in for names.
    return _has_header(rows) or bool(guessed_pairs(sheet.part(rows))) or is_chart(sheet, rows)


def _has_header(rows: list[Row]) -> bool:
    return bool(pairs_header(rows) or points_header(rows) or placements_header(rows))


def _is_whole(left: list[Row], right: list[Row]) -> bool:
    """Whether the left part does without the right one."""
    listing = pairs_header(left, least=2)
    if listing is None:
        return any(len(row.cells) > 1 for row in left)
    if len(listing.header.cells) == 2:
        return False  # Its amounts are on the right.
    if [row.number for row in right] != [row.number for row in (listing.header, *listing.body)]:
        return True
    # Rows that go on to the right, without a "from" and "to" of their own, are the same list's.
    names = {key(row.cells.get(c)) for row in listing.body for c in listing.columns}
    return _has_header(right) or sum(key(v) in names for v in right[-1].cells.values()) > 1
