"""One table, and what its shape alone says."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Literal, TypeAlias

from ..files.sources import Source
from ..names import key
from ..numerals import is_figure, is_text
from ..sheet import Row, Sheet, address, column_letters
from .blocks import bare_chart
from .charts import Chart, square_chart
from .closeness import Closeness, find_closeness, read_closeness
from .frames import square_frame
from .listings import Listing, pairs_header, placements_header, points_header
from .numbered import check_in_order, numbered_frame
from .pairs import Pairs, guessed_pairs, read_pairs
from .points import Points, guessed_points, read_points
from .ready_made import ReadyMade
from .splitting import split
from .titles import title_of

Shape = Literal["chart", "list", "coordinates", "closeness", "ready-made", "other"]
Content: TypeAlias = Chart | Pairs | Points | Closeness | ReadyMade


class Table:
    """Some cells of a sheet, read as far as that is possible without the other tables."""

    def __init__(self, source: Source, sheet: Sheet, rows: list[Row], *, alone: bool) -> None:
        self.source = source
        self.alone = alone
        """Whether it is its sheet's only table."""
        self.sheet = sheet.part(rows)
        self._inherited = sheet.notes + ["read although it is hidden"] * source.hidden
        self.title = title_of(rows) if any(len(row.cells) > 1 for row in rows) else ""
        columns = set().union(*(row.cells for row in rows))
        self.corners = (
            (rows[0].number, min(columns), rows[-1].number, max(columns)) if rows else None
        )
        self.shape: Shape = "other"
        self.content: Content | None = None
        self.fault: ValueError | None = None
        """Why there is no content. It matters only if the table gets a role that needs it."""

    def read(self, *, insist: bool = False) -> Table:
        """Sets the shape and the content. If the caller insists, less is enough for a list."""
        self.start_afresh()
        try:
            self.content = self._content(self.sheet, insist)
        except ValueError as error:
            self.fault = error
        return self

    def start_afresh(self) -> Sheet:
        """Forgets one reading, and what it assumed, and returns the cells for another."""
        self.sheet = self.sheet.part(self.sheet.rows)
        self.content = self.fault = None
        return self.sheet

    def _content(self, sheet: Sheet, insist: bool) -> Content | None:
        if self.source.matrix is not None:
            self.shape = "ready-made"
            sheet.warnings += self.source.load().warnings
            return ReadyMade(self.source.matrix)
        if lettered := find_closeness(sheet):
            self.shape = "closeness"
            return read_closeness(sheet, lettered)
        if listing := pairs_header(sheet.rows):
            self.shape = "list"
            return read_pairs(sheet, listing)
        if listing := points_header(sheet.rows):
            self.shape = "coordinates"
            return read_points(sheet, listing)
        self.shape = "chart"
        if frame := square_frame(sheet):
            return square_chart(sheet, frame)
        self.shape = "other"
        if frame := numbered_frame(sheet):
            chart, self.shape = square_chart(sheet, frame), "chart"
            check_in_order(sheet, frame)
            return chart
        if not placements_header(sheet.rows) and (listing := guessed_pairs(sheet, insist=insist)):
            return self._guessed_list(sheet, listing)
        if block := bare_chart(sheet):
            self.shape = "chart"
        return block

    def _guessed_list(self, sheet: Sheet, listing: Listing) -> Pairs:
        top, first = listing.body[0], listing.columns[0]
        if len(listing.body) == len(top.cells) and not is_text(top.cells[first]):
            cause = 'this could be a matrix or a list; add names, or the header "from, to, amount"'
            raise sheet.error(top.number, first, cause)
        self.shape = "list"
        letters = " and ".join(map(column_letters, listing.columns))
        sheet.note(f'took columns {letters} for "from" and "to"')
        return replace(read_pairs(sheet, listing), guessed=True)

    def read_as_coordinates(self) -> bool:
        """Takes rows of a name and two numbers for coordinates, and says whether it could."""
        listing = guessed_points(self.sheet) if self.shape == "other" else None
        if listing is not None:
            self.start_afresh().note("took the three columns for name, x and y")
            self.shape, self.content = "coordinates", read_points(self.sheet, listing)
        return listing is not None

    def read_as_edges(self) -> None:
        """Takes rows of just two names for flows of 1 each, if there is no other reading."""
        rows = self.sheet.rows
        if self.content is not None or max((len(row.cells) for row in rows), default=0) != 2:
            return
        listing, column = pairs_header(rows, least=2), max(max(row.cells) for row in rows) + 1
        for row in (row for row in rows if len(row.cells) == 2):
            row.cells[column] = "amount" if listing and row is listing.header else 1
        self.read(insist=True).sheet.note("counted each row as a flow of 1")

    def read_as_closeness(self) -> None:
        """Takes letters for ratings, even if they could be ticks."""
        if self.shape != "closeness" and (lettered := find_closeness(self.sheet, insist=True)):
            self.shape, self.content = "closeness", read_closeness(self.start_afresh(), lettered)

    @property
    def cells(self) -> str:
        """Its range, such as A1:D5."""
        if self.corners is None:
            return ""
        top, left, bottom, right = self.corners
        return f"{address(top, left)}:{address(bottom, right)}"

    def error(self, cause: str) -> ValueError:
        """An error about the whole table, at its first cell."""
        top, left, *_ = self.corners or (1, 0)
        return self.sheet.error(top, left, cause)

    @property
    def handle(self) -> str:
        """The name by which ``--sheet`` means this table."""
        return (
            self.source.label
            if self.alone
            else f"{self.source.label}!{self.cells.partition(':')[0]}"
        )

    @property
    def where(self) -> str:
        """The file, the sheet and if need be the cells, for errors."""
        return self.source.where if self.alone else f"{self.source.where}, cells {self.cells}"

    @property
    def notes(self) -> list[str]:
        """What was assumed in reading it."""
        return self._inherited + self.sheet.notes

    @property
    def keys(self) -> set[str]:
        """The keys of its facilities or locations. A matrix without names has none."""
        content = self.content
        if content is None or (isinstance(content, Chart | ReadyMade) and not content.named):
            return set()
        return {key(label.name) for label in content.names}

    def has_figures(self) -> bool:
        """Whether it has enough numbers to be an objective."""
        wide = (row.cells.values() for row in self.sheet.rows if len(row.cells) > 2)
        return sum(any(map(is_figure, cells)) for cells in wide) > 1


def find_tables(source: Source) -> Iterator[Table]:
    """The tables of a sheet, not yet read. An empty sheet has one without cells."""
    sheet = source.load()
    parts = list(split(sheet)) or [[]]
    for rows in parts:
        yield Table(source, sheet, rows, alone=len(parts) == 1)
