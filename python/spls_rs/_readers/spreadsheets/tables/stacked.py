"""Finds the rows at which another table begins."""

from __future__ import annotations

import itertools
from functools import cached_property

from ..names import key, shown
from ..numerals import has_figure, is_diagonal_mark, is_figure, is_text
from ..sheet import Row, Sheet
from ..vocabulary import CONTINUED, FACILITY, FROM, PINS, TO
from .direction import is_banner, says_direction
from .frames import is_chart
from .listings import REMARK, pairs_header, placements_header, points_header
from .sums import may_be_total
from .titles import is_year, title_of


def stacked(sheet: Sheet, rows: list[Row]) -> list[list[Row]]:
    """The rows of each table, from top to bottom."""
    cuts, header = [0], None
    for i, row in enumerate(rows):
        if len(row.cells) == 1:
            continue
        if header is None:
            header = i
        elif i > header + 1 and _breaks_the_run(rows[i - 1], row):
            seam = _Seam(sheet, rows, cuts[-1], header, i)
            if seam.parts_two_tables():
                cuts.append(seam.stop)
                header = i
    return [rows[start:stop] for start, stop in itertools.pairwise([*cuts, len(rows)])]


def _has_gap(above: Row, below: Row) -> bool:
    return below.number > above.number + 1


def _breaks_the_run(above: Row, row: Row) -> bool:
    return _has_gap(above, row) or len(above.cells) == 1 or not has_figure(row)


def _keys(row: Row) -> list[str]:
    return list(map(key, row.cells.values()))


class _Seam:
    """A place where one table may end, and another begin.

    The table above has its titles from index ``start`` on, and its first wide row at ``header``.
    The one below would have its titles from ``stop`` on, and its first wide row at ``at``.
    """

    def __init__(self, sheet: Sheet, rows: list[Row], start: int, header: int, at: int) -> None:
        self._sheet, self._rows = sheet, rows
        self._start, self._top, self._at = start, header, at
        self._header, self._row = rows[header], rows[at]
        self._previous = rows[at - 1]
        self._ahead = rows[at : at + len(self._row.cells) + 3]
        self.stop = at
        while self.stop > header + 1 and self._is_title(rows[self.stop - 1]):
            self.stop -= 1
            if _has_gap(rows[self.stop - 1], rows[self.stop]):
                break
        self._gap = _has_gap(rows[self.stop - 1], rows[self.stop])
        self._title = title_of(rows[self.stop : at])

    def _is_title(self, row: Row) -> bool:
        """A lone cell is the next table's title, unless it is the name on an empty row."""
        if len(row.cells) > 1:
            return False
        if not is_text(row.first):
            # A lone number may also end a triangle, but is then not under the names.
            under_names = min(row.cells) <= min(self._header.cells)
            return is_year(row.first) and under_names and key(row.first) not in _keys(self._header)
        return is_banner(row.first) or key(row.first) not in _keys(self._header)

    @property
    def _title_above(self) -> str:
        return title_of(self._rows[self._start : self._top])

    @property
    def _body_above(self) -> list[Row]:
        return self._rows[self._top + 1 : self.stop]

    @cached_property
    def _labels_above(self) -> set[str]:
        return {key(row.first) for row in self._body_above}

    def parts_two_tables(self) -> bool:
        """Whether another table begins here."""
        if self._is_wordy_tail():
            return True
        if len(self._ahead) < 2 and not self._title:
            return False
        if self._row.cells == self._header.cells and not has_figure(self._row):
            return self._is_new_under_same_header()
        if self._is_list_header() or self._is_same_chart_renamed():
            return True
        if not (self._gap or self._title):
            return FACILITY.is_all_of(self._row.first) and self._is_placements_header()
        return (
            self._is_placements_header()
            or self._is_titled_pins()
            or self._is_chart_header()
            or self._is_words_over_numbers()
            or self._is_titled_without_header()
        )

    def _is_wordy_tail(self) -> bool:
        """Whether pairs of words, such as pins or signatures, end the sheet under some numbers."""
        row = self._row
        if not self._gap or len(row.cells) != 2 or len(self._header.cells) < 3:
            return False
        if not all(is_text(v) and not is_diagonal_mark(v) for v in row.cells.values()):
            return False
        if any(has_figure(self._rows[i]) for i in range(self._at, len(self._rows))):
            return False
        # Where empty rows come all along, one more means nothing.
        above = self._body_above
        return any(map(has_figure, above)) and not any(map(_has_gap, above, above[1:]))

    def _is_list_header(self) -> bool:
        if has_figure(self._row) or len(self._ahead) < 2 or not has_figure(self._ahead[1]):
            return False
        listing = pairs_header(self._ahead) or points_header(self._ahead)
        return listing is not None and listing.header is self._row

    def _is_same_chart_renamed(self) -> bool:
        """Whether it is the header again with another corner, over the same names again."""
        if has_figure(self._row) or len(self._row.cells) < 3 or len(self._ahead) < 2:
            return False
        same_headings = [*self._row.cells.items()][1:] == [*self._header.cells.items()][1:]
        name = key(self._ahead[1].first)
        return same_headings and name in self._labels_above and name in _keys(self._row)

    def _is_titled_pins(self) -> bool:
        """Pins have no numbers, and need no header."""
        is_pair = len(self._row.cells) == 2 and not has_figure(self._row)
        return is_pair and PINS.occurs_in(self._title)

    def _is_placements_header(self) -> bool:
        listing = placements_header(self._ahead)
        # "Department 1, Room 4" is a record, though it starts like a header.
        is_record = any(str(value)[-1].isdigit() for value in self._row.cells.values())
        return listing is not None and listing.header is self._row and not is_record

    def _is_chart_header(self) -> bool:
        """Whether the row's cells name the rows below."""
        row, below, names = self._row, self._ahead[1:], _keys(self._row)
        if len(set(names)) < len(names) or not any(map(has_figure, below)):
            return False
        corner = row.cells.get(min(below[0].cells))
        skip = int(corner is not None)
        # A row of numbers may do that by chance, so its corner must be a header's too.
        if has_figure(row) and not self._title:
            numbered = all(map(is_figure, [*row.cells.values()][skip:-1]))
            if not numbered or not (corner is None or says_direction(corner)):
                return False
        side = min(min(each.cells) for each in below)
        labels = {key(each.cells[side]) for each in below if side in each.cells}
        shared = len(labels.intersection(names[skip:]))
        return shared > 1 and 2 * shared > len(names) - skip

    def _is_words_over_numbers(self) -> bool:
        """Such a row is a header, unless it could be a record with a word for an amount."""
        row, below = self._row, self._ahead[1:3]
        worded = [column for column, value in row.cells.items() if is_text(value)]
        if has_figure(row) or not any(is_figure(r.cells.get(c)) for r in below for c in worded):
            return False
        if min(row.cells) > min(below[0].cells):
            return True  # It has an empty corner.
        same_start = [*row.cells.items()][:2] == [*self._header.cells.items()][:2]
        if same_start and not has_figure(self._header):
            return True
        return bool(self._title) and key(row.first) not in {
            *self._labels_above,
            *_keys(self._header),
        }

    def _is_titled_without_header(self) -> bool:
        """Under a title there need be no header, if the table above has a title too."""
        title = self._title
        if not (title and self._gap) or REMARK.search(title) or may_be_total(title):
            return False
        return has_figure(self._row) and bool(self._title_above) and not self._continues_chart()

    def _continues_chart(self) -> bool:
        """Whether the row has a name that heads a column above, and has had no row yet."""
        name = key(self._row.first)
        if not is_text(name) or has_figure(self._header):
            return False
        return name in _keys(self._header) and name not in self._labels_above

    def _is_new_under_same_header(self) -> bool:
        """A header comes again on each page of one table, and on each table of one kind."""
        title, above = key(self._title), key(self._title_above)
        # "Trips (night)" after "Trips" could be another objective, or its next page.
        qualified = bool(above) and title.startswith(f"{above}(")
        if self._is_titled() and (title == above or CONTINUED.occurs_in(self._title)):
            return False
        if self._is_titled() and not qualified:
            return True
        if self._has_each_name_once():
            repeats = any(key(row.first) in self._labels_above for row in self._ahead[1:2])
            return repeats and any(map(has_figure, self._ahead))
        # A lone date or number above the header is a title, though it can name nothing.
        dated = len(self._previous.cells) == 1 and has_figure(self._previous)
        if self._gap or dated or qualified:
            raise self._sheet.error(
                self._row.number,
                min(self._row.cells),
                f"the header that starts with {shown(self._row.first)} comes again, over another "
                "objective or more of the same; give each list a title of its own, or remove "
                "this row",
            )
        return False

    def _is_titled(self) -> bool:
        """A line like a remark is a title only right above its header, if the first is alike."""
        if not self._title or not REMARK.search(self._title):
            return bool(self._title)
        above = self._title_above
        if not above or not self._title[0].isalnum() or _has_gap(self._previous, self._row):
            return False
        return all((mark in self._title) == (mark in above) for mark in ":.")

    def _has_each_name_once(self) -> bool:
        """Whether the table is of a kind that, unlike a list of pairs, repeats no name."""
        headings = self._header.cells.values()
        if any(map(FROM.opens, headings)) and any(map(TO.opens, headings)):
            return False
        return (
            is_chart(self._sheet, [self._header, *self._body_above, *self._ahead[1:]])
            or not any(map(has_figure, self._ahead))
            or points_header(self._ahead) is not None
        )
