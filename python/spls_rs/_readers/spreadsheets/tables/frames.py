"""Finds the row and the column that hold a chart's names."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from typing import NamedTuple

from ...._engine import MAX_LOCATIONS
from ..names import Names, key
from ..numerals import is_dash, is_diagonal_mark, is_number, is_text
from ..sheet import HEADER_ROWS, SPACE, Row, Sheet, Value


class Frame(NamedTuple):
    """Where a chart's names are. Its numbers lie below the header, from column ``start`` on."""

    header: Row
    column: int
    start: int
    body: list[Row]
    numbered: bool = False
    """One axis only counted its lines, and has been given the other's names."""

    @property
    def corner(self) -> Value | None:
        """The cell above the names that run down the side."""
        return self.header.cells.get(self.column)

    def rows_above(self, sheet: Sheet) -> list[Row]:
        """The rows above the header."""
        return [row for row in sheet.rows[:HEADER_ROWS] if row.number < self.header.number]

    def named_rows(self) -> list[Row]:
        """The rows that have a name."""
        return [row for row in self.body if self.column in row.cells]

    def holds(self, column: int) -> bool:
        """Whether a column may have the chart's numbers."""
        return column >= self.start and column != self.column

    def headings(self) -> dict[int, Value]:
        """The names across the top, by column."""
        return {c: value for c, value in self.header.cells.items() if self.holds(c)}

    def labels(self) -> list[Value]:
        """The names down the side, as far down as a chart could reach."""
        rows = self.body[: 2 * MAX_LOCATIONS]
        return [row.cells[self.column] for row in rows if self.column in row.cells]


def possible_frames(sheet: Sheet) -> Iterator[Frame]:
    """Each place where the names could be: titles may lie above, and numbering to the left."""
    top = sheet.rows[: 2 * HEADER_ROWS]
    columns = sorted({column for row in top for column in itertools.islice(row.cells, 3)})[:4]
    for i, header in enumerate(top[:HEADER_ROWS]):
        body = sheet.rows[i + 1 :]
        if _starts_diagonal(header, body):
            return
        yield from (Frame(header, column, column + 1, body) for column in columns)
        cells = body[0].cells if body else {}
        texts = [c for c, value in cells.items() if is_text(value)]
        if len(texts) == 1 and texts[0] > min(header.cells):
            yield Frame(header, texts[0], 0, body)  # The names are on the right.
        if sum(map(is_number, header.cells.values())) > 3:
            return


def _starts_diagonal(row: Row, below: list[Row]) -> bool:
    """Whether this is the first row of a matrix that has marks on its diagonal, and no names."""
    (column, mark), *rest = row.cells.items()
    if not (below and is_diagonal_mark(mark) and all(is_number(value) for _, value in rest)):
        return False
    return below[0].cells.get(column + 1) == mark and is_number(below[0].cells.get(column))


def is_chart(sheet: Sheet, rows: list[Row]) -> bool:
    """Whether some of a sheet's rows are a square chart, even a faulty one."""
    try:
        return square_frame(sheet.part(rows)) is not None
    except ValueError:
        return True


def square_frame(sheet: Sheet) -> Frame | None:
    """The frame whose headings are mostly the same names as its labels."""
    best, best_score = None, (0, 0)
    for frame in possible_frames(sheet):
        if (score := _score(frame)) > best_score:
            best, best_score = frame, score
    if best is None or not (best_score[0] or _numbers_are_names(sheet, best)):
        return None
    return _with_space(sheet, _with_corner(best))


def _score(frame: Frame) -> tuple[int, int]:
    """How many words, and how many names of any kind, the axes share, if they share most."""
    labels = set(map(key, frame.labels()))
    headings = [v for v in frame.headings().values() if key(v) in labels or not is_dash(v)]
    shared = {key(value): value for value in headings if key(value) in labels}
    # One shared name in two could be a list's row, "Lab, Ward, 5", unless neither is a number.
    if 2 * len(shared) < len(headings) + any(map(is_number, headings)):
        return 0, 0
    return sum(is_text(v) and not is_diagonal_mark(v) for v in shared.values()), len(shared)


def _with_corner(frame: Frame) -> Frame:
    """R leaves out the corner cell, which puts every heading one column too far left."""
    number, cells = frame.header
    unheaded = set(map(key, frame.labels())) - set(map(key, frame.headings().values()))
    if frame.corner is None or key(frame.corner) not in unheaded:
        return frame
    beyond = max(cells) + 1
    if not any(beyond in row.cells for row in frame.body):
        return frame
    return frame._replace(header=Row(number, {c + 1: value for c, value in cells.items()}))


def _with_space(sheet: Sheet, frame: Frame) -> Frame:
    """A space that heads both a row and a column is a keyboard's space bar."""
    header, side = frame.header, frame.column
    across = [c for row, c in sheet.spaces if row == header.number and frame.holds(c)]
    down = [row for row, c in sheet.spaces if c == side and row > header.number]
    if len(across) != 1 or len(down) != 1 or any(len(str(n)) > 1 for n in frame.labels()[:2]):
        return frame
    if not any(row.number in down or across[0] in row.cells for row in frame.body):
        return frame
    rows = {row.number: row.cells for row in frame.body}
    rows[down[0]] = {side: SPACE, **rows.get(down[0], {})}
    sheet.note(f"called the space {SPACE!r}")
    return frame._replace(
        header=Row(header.number, dict(sorted({**header.cells, across[0]: SPACE}.items()))),
        body=[Row(*row) for row in sorted(rows.items())],
    )


def _numbers_are_names(sheet: Sheet, frame: Frame) -> bool:
    """Tells room numbers from the first row and column of a matrix that has no names."""
    header, column, _, body, _ = frame
    corner, headings = frame.corner, frame.headings()
    names = list(map(key, headings.values()))
    if is_number(corner) or len(set(names)) < len(names) or min(header.cells) < column:
        return False
    numbers_above = (sum(map(is_number, row.cells.values())) for row in frame.rows_above(sheet))
    if max(numbers_above, default=0) >= max(2, len(names)):
        return False
    diagonal = [row.cells.get(c) for row, c in zip(body, headings, strict=False)]
    # A matrix without names would have the same in its corner as on the rest of its diagonal.
    differs = any(is_number(cell) or (cell is not None and cell != corner) for cell in diagonal)
    if differs or is_text(corner):
        return True
    # With an empty diagonal, a symmetric matrix without names looks just the same.
    if names != sorted(names, key=lambda name: (len(name), name)):
        raise sheet.error(
            header.number,
            column,
            "the numbers in this row could be names or amounts; if they are names, type a word "
            "in this cell, and if not, type 0",
        )
    sheet.note(f"took the numbers in row {header.number} for names")
    return True


def location_frame(sheet: Sheet, locations: Names) -> tuple[Frame, bool] | None:
    """The frame that has locations on one axis, and whether that is the one down the side."""
    frames = [frame for frame in possible_frames(sheet) if frame.body and frame.headings()]
    for frame in frames:
        headings = frame.headings().values()
        found = len({locations.find(value) for value in headings} - {None})
        named = frame.column in frame.body[0].cells
        if named and 2 * found > max(len(headings), len(locations)):
            return frame, False
    for frame in frames:
        found = len({locations.find(value) for value in frame.labels()} - {None})
        if frame.body[0].cells.get(frame.column, "") in locations and 2 * found > len(locations):
            return frame, True
    return None
