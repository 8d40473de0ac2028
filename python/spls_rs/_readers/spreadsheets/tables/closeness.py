"""Reads closeness ratings: the letters A, E, I, O, U and X, in a chart or a list."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import NamedTuple

from ..names import key, shown, suggestion
from ..numerals import has_figure, is_dash, is_diagonal_mark, is_figure
from ..sheet import HEADER_ROWS, Label, Row, Sheet, Unreadable, Value
from ..vocabulary import CODE, FACILITY, RATING, REASON
from .attributes import note_unread
from .charts import distinct
from .frames import Frame, square_frame
from .listings import Listing, pairs_header, partners_header, placements_header

# Planners put the reasons for a rating after it, by number: A/1, or E (2, 3).
_RATING = re.compile(r"([AEIOUX])(?:\s*[/(]\s*\d[\d\s,;]*\)?)?", re.IGNORECASE)
NO_LETTER = "is not one of the closeness letters A, E, I, O, U and X"


class Rated(NamedTuple):
    """Two indices into the table's names, their letter, and its cell."""

    start: int
    end: int
    letter: str
    row: int
    column: int


@dataclass
class Closeness:
    """How much pairs of facilities should be near one another."""

    names: list[Label]
    pairs: list[Rated]
    is_chart: bool


def letter_of(value: Value | None) -> str | None:
    """The rating in a cell, if it holds one."""
    match = _RATING.fullmatch(value.strip()) if isinstance(value, str) else None
    return match[1].upper() if match else None


def _are_ratings(cells: list[Value | None], insist: bool) -> bool:
    """X and O alone prove nothing, since people also write yes and no so."""
    letters = [letter_of(cell) for cell in cells if cell is not None and not is_dash(cell)]
    telling = set(letters) - {None} - (set() if insist else {"X", "O"})
    return bool(telling) and 2 * letters.count(None) < len(letters)


def find_closeness(sheet: Sheet, *, insist: bool = False) -> Listing | Frame | None:
    """The list or the chart, if the table's amounts are letters."""
    top = sheet.rows[: 2 * HEADER_ROWS]
    cells = {value for row in top for value in row.cells.values()}
    if not any(_are_ratings([cell], insist) for cell in cells):
        return None
    if listing := _listing(sheet.rows, insist):
        return listing
    try:
        frame = square_frame(sheet.part(sheet.rows))
    except ValueError:
        return None
    if frame is None:
        return None
    top, labels = frame.named_rows()[:HEADER_ROWS], set(map(key, frame.labels()))
    headings = {
        column: heading
        for column, heading in frame.headings().items()
        if key(heading) in labels or any(letter_of(row.cells.get(column)) for row in top)
    }
    body = [
        row.cells.get(column)
        for row in top
        for column, heading in headings.items()
        if key(heading) != key(row.cells[frame.column])
    ]
    return frame if _are_ratings(body, insist) else None


def _listing(rows: list[Row], insist: bool) -> Listing | None:
    """Its columns are the two of names, and the one of letters."""
    listing = pairs_header(rows) or partners_header(rows) or _guessed(rows, insist)
    if listing is None:
        return None
    header, top = listing.header.cells, listing.body[:HEADER_ROWS]
    others = sorted({c for row in top for c in row.cells} - set(listing.columns))
    for column in others:
        is_remark = REASON.occurs_in(header.get(column)) or CODE.occurs_in(header.get(column))
        if column in header and not is_remark and any(is_figure(r.cells.get(column)) for r in top):
            return None  # These are flows, and the letters are some class of theirs.
    found = [c for c in others if _are_ratings([row.cells.get(c) for row in top], insist)]
    return Listing(listing.header, (*listing.columns, *found), listing.body) if found else None


def _guessed(rows: list[Row], insist: bool) -> Listing | None:
    """Rows of two names and a letter, under any header or none."""
    start = next((i for i, row in enumerate(rows[:HEADER_ROWS]) if len(row.cells) > 2), None)
    if start is None or placements_header(rows):
        return None
    header = rows[start]
    if any(min(row.cells) < min(header.cells) < max(row.cells) for row in rows[start : start + 2]):
        return None  # A chart's empty corner.
    first, second, third, *_ = header.cells
    if letter_of(header.cells[third]) and not FACILITY.opens(header.first):
        header, start = Row(header.number, {}), start - 1
    body = rows[start + 1 :]
    starts, ends = ([r.cells[c] for r in body if c in r.cells] for c in (first, second))
    says_so = insist or any(map(RATING.is_all_of, header.cells.values()))
    # In a chart the second column has letters too, and the header has the rows' names.
    names = [end for end in ends if not (letter_of(end) or is_dash(end))]
    heads_rows = len(set(map(key, header.cells.values())) & set(map(key, starts))) > 1
    shared = set(map(key, starts)) & set(map(key, names))
    if heads_rows or 2 * len(names) <= len(ends) or not (shared or says_so):
        return None
    is_rated = _are_ratings([row.cells.get(third) for row in body[:HEADER_ROWS]], insist)
    return Listing(header, (first, second), body) if is_rated else None


def read_closeness(sheet: Sheet, found: Listing | Frame) -> Closeness:
    """The names, and each pair's letter."""
    return _from_list(sheet, found) if isinstance(found, Listing) else _from_chart(sheet, found)


def _letter(sheet: Sheet, row: Row, column: int) -> str | None:
    value = row.cells.get(column)
    if value is None or is_dash(value):
        return None
    if (letter := letter_of(value)) is None:
        cause = value.cause if isinstance(value, Unreadable) else f"{shown(value)} {NO_LETTER}"
        raise sheet.error(row.number, column, cause)
    if len(str(value).strip()) > 1:
        sheet.note("left out the reasons after the letters")
    return letter


def _from_list(sheet: Sheet, listing: Listing) -> Closeness:
    header, (first, second, column, *further) = listing.header, listing.columns
    if further:
        cause = "this is a second column of closeness letters; give it a list of its own"
        raise sheet.error(header.number, further[0], cause)
    names: dict[str, Label] = {}
    index: dict[str, int] = {}
    pairs: dict[tuple[int, int], Rated] = {}
    sheet.note_ignored([(row.number, min(row.cells)) for row in listing.body if len(row.cells) < 2])
    for row in (row for row in listing.body if len(row.cells) > 1 and row.cells != header.cells):
        labels = sheet.label(row, first), sheet.label(row, second)
        for label in labels:
            sheet.note_spelling(label.name, names.setdefault(key(label.name), label).name)
        start, end = (index.setdefault(key(label.name), len(index)) for label in labels)
        if (letter := _letter(sheet, row, column)) is None:
            continue
        if start == end:
            raise sheet.error(row.number, second, f"{shown(labels[0].name)} is paired with itself")
        earlier = pairs.setdefault((start, end), Rated(start, end, letter, row.number, column))
        if earlier.row != row.number:
            cause = f"this pair is already rated {earlier.letter} in row {earlier.row}"
            raise sheet.error(row.number, column, cause)
    note_unread(sheet, listing, listing.columns)
    return Closeness(distinct(sheet, list(names.values())), list(pairs.values()), False)


def _from_chart(sheet: Sheet, frame: Frame) -> Closeness:
    rows, columns = _lines(sheet, frame)
    down = distinct(sheet, [sheet.label(row, frame.column) for row in rows])
    across = distinct(sheet, [sheet.label(frame.header, column) for column in columns])
    _check_same_names(sheet, down, across)
    names: dict[str, Label] = {}
    for label in down + across:
        sheet.note_spelling(label.name, names.setdefault(key(label.name), label).name)
    index = {name: i for i, name in enumerate(names)}
    pairs = []
    for row, label in zip(rows, down, strict=True):
        for name, _, column in across:
            start, end = index[key(label.name)], index[key(name)]
            if start != end and (letter := _letter(sheet, row, column)):
                pairs.append(Rated(start, end, letter, row.number, column))
            elif (own := row.cells.get(column)) and not (is_dash(own) or is_diagonal_mark(own)):
                sheet.note("left out the diagonal")
    return Closeness(distinct(sheet, list(names.values())), pairs, True)


def _lines(sheet: Sheet, frame: Frame) -> tuple[list[Row], list[int]]:
    """The rows and the columns that have a letter, or a name that is on both axes."""
    headings, labels = frame.headings(), set(map(key, frame.labels()))
    tops = set(map(key, headings.values()))
    rows, strays = [], []
    for row in (row for row in frame.body if row.cells != frame.header.cells):
        name = row.cells.get(frame.column)
        if key(name) in tops or any(letter_of(row.cells.get(c)) for c in headings):
            rows.append(row)
        elif letter_of(name) and has_figure(row):
            cause = "this seems to give a letter its number; list those on a sheet called Ratings"
            raise sheet.error(row.number, frame.column, cause)
        else:
            strays.append((row.number, min(row.cells)))
    filled = {c for row in rows for c in row.cells if frame.holds(c)} | set(headings)
    lettered = {c for row in rows for c, value in row.cells.items() if letter_of(value)}
    columns = [c for c in sorted(filled) if c in lettered or key(headings.get(c)) in labels]
    unread = sorted(filled - set(columns))
    strays += [(r.number, c) for r in (frame.header, *rows) for c in unread if c in r.cells]
    sheet.note_ignored(strays)
    return rows, columns


def _check_same_names(sheet: Sheet, down: list[Label], across: list[Label]) -> None:
    """Only a triangle lacks names: the first on one axis, and the last on the other."""

    def lone(own: list[Label], others: list[Label], spared: int) -> list[Label]:
        known = {key(other.name) for other in others}
        return [x for x in own if key(x.name) not in known and x is not own[spared]]

    upper = lone(down, across, 0) + lone(across, down, -1)
    if not upper or not lone(down, across, -1) + lone(across, down, 0):
        return
    name, row, column = upper[0]
    others, line = (across, "column") if upper[0] in down else (down, "row")
    advice = suggestion(name, [other.name for other in others])
    raise sheet.error(row, column, f"there is no {line} for {shown(name)}{advice}")
