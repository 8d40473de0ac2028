"""Cuts a sheet into its tables, which may stand side by side or one under another.

An empty row or column alone proves nothing, since people leave them inside tables too. A cut also
needs what follows to begin as a table does: with names of its own, a header or a title.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterator

from ..names import key, shown
from ..numerals import is_figure, is_text
from ..sheet import HEADER_ROWS, Row, Sheet, Value
from ..vocabulary import FROM, TO
from .direction import is_banner, says_direction
from .frames import square_frame
from .listings import REMARK, pairs_header, placements_header, points_header
from .pairs import guessed_pairs
from .totals import may_be_total


def split(sheet: Sheet) -> Iterator[list[Row]]:
    """The rows of each table with its titles and remarks, in reading order."""
    pending = [sheet.rows] if sheet.rows else []
    while pending:
        rows = pending.pop()
        parts = _side_by_side(sheet, rows)
        if len(parts) == 1:
            parts = _stacked(sheet, rows)
        if len(parts) == 1:
            yield rows
        else:
            pending += reversed(parts)


def title_of(rows: list[Row]) -> str:
    """The last line of text above a table, unless that is a remark and there is another."""
    lone = itertools.takewhile(lambda row: len(row.cells) == 1, rows[:HEADER_ROWS])
    lines = [str(value) for row in lone for value in row.cells.values() if _may_be_title(value)]
    plain = [line for line in lines if not REMARK.search(line.rstrip(":"))]
    return " ".join((plain or lines or [""])[-1].split()).rstrip(":")


def _may_be_title(value: Value) -> bool:
    return is_text(value) and not is_banner(value)


def _has_figure(row: Row) -> bool:
    return any(map(is_figure, row.cells.values()))


def _between(rows: list[Row], start: int, stop: int) -> list[Row]:
    parts = (Row(n, {c: v for c, v in cells.items() if start <= c < stop}) for n, cells in rows)
    return [row for row in parts if row.cells]


def _side_by_side(sheet: Sheet, rows: list[Row]) -> list[list[Row]]:
    # A title may run over the gap between two tables, so lone cells do not fill it.
    used = sorted({column for row in rows if len(row.cells) > 1 for column in row.cells})
    gaps = {a + 1 for a, b in itertools.pairwise(used) if b > a + 1}
    return _cut(sheet, rows, gaps) or _cut(sheet, rows, _second_headers(rows)) or [rows]


def _cut(sheet: Sheet, rows: list[Row], edges: set[int]) -> list[list[Row]]:
    """The parts, if any of these columns begins a table."""
    parts, start = [], 0
    for edge, stop in itertools.pairwise([*sorted(edges), 1 << 30]):
        right = _between(rows, edge, stop)
        if _has_own_names(sheet, right) and _is_whole(left := _between(rows, start, edge), right):
            parts.append(left)
            start = edge
    return [*parts, _between(rows, start, 1 << 30)] if parts else []


def _second_headers(rows: list[Row]) -> set[int]:
    """Where a further list begins with no gap before it: its "from" and "to" are the first's."""
    listing = pairs_header(rows)
    if listing is None:
        return set()
    cells, (first, second) = listing.header.cells, sorted(listing.columns)
    again = (c for c in cells if c > second + 1 and key(cells[c]) == key(cells[first]))
    return {c for c in again if key(cells.get(c + second - first)) == key(cells[second])}


def _has_own_names(sheet: Sheet, rows: list[Row]) -> bool:
    wide = [row for row in rows if len(row.cells) > 1]
    if len(wide) < 2:
        return False
    side = min(min(row.cells) for row in wide)
    if 2 * sum(is_text(row.cells.get(side)) for row in wide) > len(wide):
        return True
    titled_block = (
        len(rows[0].cells) == 1 and len(wide) == len(wide[0].cells) and _has_figure(wide[0])
    )
    return (
        titled_block
        or _has_header(rows)
        or bool(guessed_pairs(sheet.part(rows)))
        or _is_chart(sheet, rows)
    )


def _has_header(rows: list[Row]) -> bool:
    return bool(pairs_header(rows) or points_header(rows) or placements_header(rows))


def _is_chart(sheet: Sheet, rows: list[Row]) -> bool:
    try:
        return square_frame(sheet.part(rows)) is not None
    except ValueError:
        return True


def _is_whole(left: list[Row], right: list[Row]) -> bool:
    """Whether the left part does without the right one."""
    listing = pairs_header(left, least=2)
    if listing is None:
        return any(len(row.cells) > 1 for row in left)
    # Rows that go on to the right, without a "from" and "to" of their own, are the same list's.
    same_rows = [row.number for row in right] == [
        listing.header.number,
        *(row.number for row in listing.body),
    ]
    names = {key(row.cells.get(c)) for row in listing.body for c in listing.columns}
    own = _has_header(right) or sum(key(v) in names for v in right[-1].cells.values()) > 1
    return len(listing.header.cells) > 2 and (own or not same_rows)


def _stacked(sheet: Sheet, rows: list[Row]) -> list[list[Row]]:
    cuts, header = [0], None
    for i, row in enumerate(rows):
        if len(row.cells) == 1:
            continue
        if header is None:
            header = i
        elif i > header + 1 and (
            row.number > rows[i - 1].number + 1
            or len(rows[i - 1].cells) == 1
            or not _has_figure(row)
        ):
            table = _Above(rows, cuts[-1], header, i)
            if table.ends(sheet):
                cuts.append(table.stop)
                header = i
    return [rows[start:stop] for start, stop in itertools.pairwise([*cuts, len(rows)])]


class _Above:
    """The table from ``start`` on, as far as row ``at``, which may begin another."""

    def __init__(self, rows: list[Row], start: int, header: int, at: int) -> None:
        self._rows, self._start, self._at = rows, start, at
        self._header = rows[header]
        self._first = header
        # A lone cell is the next table's title, unless it is the name on an empty row.
        self.stop = at
        while self.stop > header + 1 and self._is_title(rows[self.stop - 1]):
            self.stop -= 1
            if rows[self.stop].number > rows[self.stop - 1].number + 1:
                break
        self._gap = rows[self.stop].number > rows[self.stop - 1].number + 1
        self._title = title_of(rows[self.stop : at])

    def _is_title(self, row: Row) -> bool:
        if len(row.cells) > 1:
            return False
        (value,) = row.cells.values()
        headings = self._header.cells.values()
        return is_text(value) and (is_banner(value) or key(value) not in map(key, headings))

    def ends(self, sheet: Sheet) -> bool:
        """Whether row ``at`` begins another table."""
        row = self._rows[self._at]
        ahead = self._rows[self._at : self._at + len(row.cells) + 3]
        if len(ahead) < 2 and not self._title:
            return False
        if row.cells == self._header.cells and not _has_figure(row):
            return self._is_new_under_same_header(sheet, ahead)
        if self._is_header(row, ahead):
            return True
        if (
            not (self._title and self._gap)
            or REMARK.search(self._title)
            or may_be_total(self._title)
        ):
            return False
        # Under a title there need be no header, if the table above has a title too.
        first = key(next(iter(row.cells.values())))
        continues = (
            is_text(first)
            and first in map(key, self._header.cells.values())
            and first not in self._labels()
            and not _has_figure(self._header)
        )
        return (
            _has_figure(row)
            and not continues
            and bool(title_of(self._rows[self._start : self._first]))
        )

    def _labels(self) -> set[str]:
        return {
            key(next(iter(row.cells.values()))) for row in self._rows[self._first + 1 : self.stop]
        }

    def _is_header(self, row: Row, ahead: list[Row]) -> bool:
        if not _has_figure(row) and len(ahead) > 1:
            listing = pairs_header(ahead) or points_header(ahead)
            if listing is not None and listing.header is row and _has_figure(ahead[1]):
                return True
        if not (self._gap or self._title):
            return False
        listing = placements_header(ahead)
        if (
            listing is not None
            and listing.header is row
            and not any(str(v)[-1].isdigit() for v in row.cells.values())
        ):
            return True
        if self._starts_chart(row, ahead):
            return True
        # Words over numbers, which could also be a record with a word for an amount.
        if _has_figure(row) or not any(
            is_text(v) and is_figure(r.cells.get(c))
            for c, v in row.cells.items()
            for r in ahead[1:3]
        ):
            return False
        no_corner = min(row.cells) > min(ahead[1].cells)
        same_start = [*row.cells.items()][:2] == [*self._header.cells.items()][
            :2
        ] and not _has_figure(self._header)
        known = key(next(iter(row.cells.values()))) in self._labels() | set(
            map(key, self._header.cells.values())
        )
        return no_corner or same_start or (bool(self._title) and not known)

    def _starts_chart(self, row: Row, ahead: list[Row]) -> bool:
        """Whether its cells name the rows below. A row of numbers may do that by chance."""
        names = [key(value) for value in row.cells.values()]
        if len(set(names)) < len(names) or not any(map(_has_figure, ahead[1:])):
            return False
        corner = row.cells.get(min(ahead[1].cells))
        if _has_figure(row) and not self._title:
            numbered = all(map(is_figure, [*row.cells.values()][corner is not None : -1]))
            if not numbered or not (corner is None or says_direction(corner)):
                return False
        side = min(min(below.cells) for below in ahead[1:])
        labels = {key(below.cells[side]) for below in ahead[1:] if side in below.cells}
        shared = len(labels.intersection(names[corner is not None :]))
        return shared > 1 and 2 * shared > len(names) - (corner is not None)

    def _is_new_under_same_header(self, sheet: Sheet, ahead: list[Row]) -> bool:
        """A header comes again on each page of one table, and on each table of one kind."""
        if self._title and not REMARK.search(self._title):
            own = title_of(self._rows[self._start : self._first])
            return not (
                (own and key(self._title).startswith(key(own) + "("))
                or key(self._title) == key(own)
            )
        values = self._header.cells.values()
        if not any(map(FROM.opens, values)) or not any(map(TO.opens, values)):
            repeats = any(
                key(next(iter(row.cells.values()))) in self._labels() for row in ahead[1:2]
            )
            if (
                _is_chart(
                    sheet, [self._header, *self._rows[self._first + 1 : self.stop], *ahead[1:]]
                )
                or not any(map(_has_figure, ahead))
                or points_header(ahead)
            ):
                return repeats and any(map(_has_figure, ahead))
        if self._gap:
            ((column, heading), *_) = ahead[0].cells.items()
            raise sheet.error(
                ahead[0].number,
                column,
                f"the header that starts with {shown(heading)} comes again, over another "
                "objective or more of the same; give each list a title, or remove this row",
            )
        return False
