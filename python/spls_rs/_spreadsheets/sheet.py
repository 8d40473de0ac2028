"""The filled cells of one CSV file or worksheet, and messages that point at them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from .._engine import MAX_LOCATIONS
from .names import mentions_total, some

HEADER_ROWS = 60
"""How many filled rows may come before a table's header."""


@dataclass(frozen=True)
class Unreadable:
    """A cell that is neither a name nor a number. It is an error only where a table needs it."""

    cause: str


Value: TypeAlias = str | int | float | Unreadable


class Row(NamedTuple):
    """A row's 1-based number, and its filled cells by 0-based column, from left to right."""

    number: int
    cells: dict[int, Value]


class Label(NamedTuple):
    """A name, and the cell that holds it."""

    name: str
    row: int
    column: int


def column_letters(column: int) -> str:
    """A, B, ..., Z, AA and so on."""
    rest, last = divmod(column, 26)
    return (column_letters(rest - 1) if rest else "") + chr(ord("A") + last)


def address(row: int, column: int) -> str:
    """A cell's address, such as B7."""
    return f"{column_letters(column)}{row}"


class Sheet:
    """Only filled cells are kept, so one that lies far away costs nothing.

    Args:
        where: The file and sheet, for errors.
        title: The sheet's or the file's name, for notes.
        rows: Read one at a time, so that a sheet past the limit is refused at its first rows.
        separator: A CSV file's, which hints at how it writes numbers.
    """

    def __init__(self, where: str, title: str, rows: Iterable[Row], separator: str = "") -> None:
        self.where = where
        self.title = title
        self.separator = separator
        self.notes: list[str] = []
        self.rows: list[Row] = []
        widest = MAX_LOCATIONS + 1
        for row in rows:
            if len(row.cells) >= MAX_LOCATIONS and widest == MAX_LOCATIONS + 1:
                widest += sum(map(mentions_total, set(row.cells.values())))
            if len(row.cells) > widest:
                raise self.past_limit(row.number, max(row.cells))
            if row.cells:
                self.rows.append(row)

    def error(self, row: int, column: int, cause: str) -> ValueError:
        """An error about one cell."""
        return ValueError(f"{self.where}, cell {address(row, column)}: {cause}")

    def past_limit(self, row: int, column: int) -> ValueError:
        """The error for a table with too many names."""
        return self.error(row, column, f"the table passes the limit of {MAX_LOCATIONS} locations")

    def note(self, assumption: str) -> None:
        """Records something that was assumed."""
        self.notes.append(assumption)

    def note_ignored(self, cells: Sequence[tuple[int, int]]) -> None:
        """Records the cells that lie outside the table."""
        if cells:
            self.note(f"ignored {some([address(*cell) for cell in cells])}, outside the table")

    def label(self, row: Row, column: int) -> Label:
        """The name that a cell must hold."""
        value = row.cells.get(column)
        if value is None:
            raise self.error(row.number, column, "a name is missing")
        if isinstance(value, Unreadable):
            raise self.error(row.number, column, value.cause)
        return Label(" ".join(str(value).split()), row.number, column)
