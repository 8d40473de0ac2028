"""The filled cells of one CSV file or worksheet, and messages that point at them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from ..._engine import MAX_LOCATIONS
from .names import Names, shown, some
from .vocabulary import TOTAL

HEADER_ROWS = 60
"""How many filled rows may come before a table's header."""

SPACE = "space"
"""The name of a facility that a cell calls " ", as in a keyboard's letter pairs."""


@dataclass(frozen=True)
class Unreadable:
    """A cell that is neither a name nor a number. It is an error only where a table needs it."""

    cause: str


Value: TypeAlias = str | int | float | Unreadable


class SheetError(ValueError):
    """A fault in what a sheet holds, as opposed to damage to its file."""


class Row(NamedTuple):
    """A row's 1-based number, and its filled cells by 0-based column, from left to right."""

    number: int
    cells: dict[int, Value]

    @property
    def first(self) -> Value:
        """The leftmost cell."""
        return next(iter(self.cells.values()))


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


def within_limits(rows: Iterable[Row], where: str) -> Iterator[Row]:
    """The filled rows. A sheet that is too wide is refused at once, before the rest is read."""
    widest = MAX_LOCATIONS + 1
    for row in rows:
        if len(row.cells) > widest and widest == MAX_LOCATIONS + 1:
            widest += sum(map(TOTAL.occurs_in, set(row.cells.values())))
        if len(row.cells) > widest:
            raise Sheet(where, []).past_limit(row.number, max(row.cells))
        if row.cells:
            yield row


class Sheet:
    """A sheet's cells, or one table's. Only filled ones are kept, so a far one costs nothing.

    Args:
        where: The file and sheet, for errors.
        rows: From top to bottom.
        separator: A CSV file's, which hints at how it writes numbers.
        spaces: The row and column of each cell that holds just a space. It counts as empty,
            except where a name is needed.
    """

    def __init__(
        self,
        where: str,
        rows: list[Row],
        separator: str = "",
        spaces: frozenset[tuple[int, int]] = frozenset(),
    ) -> None:
        self.where = where
        self.rows = rows
        self.separator = separator
        self.spaces = spaces
        self.warnings: list[str] = []
        """What is more likely a slip than meant."""
        self._notes: dict[str, None] = {}
        self._merges: dict[str, None] = {}

    def part(self, rows: list[Row]) -> Sheet:
        """Some of the cells, with nothing noted about them yet."""
        return Sheet(self.where, rows, self.separator, self.spaces)

    @property
    def notes(self) -> list[str]:
        """What was assumed."""
        return [*self._notes, *([f"took {', '.join(self._merges)}"] if self._merges else [])]

    def error(self, row: int, column: int, cause: str) -> ValueError:
        """An error about one cell."""
        return SheetError(f"{self.where}, cell {address(row, column)}: {cause}")

    def warn(self, row: int, column: int, cause: str) -> None:
        """Records a warning about one cell."""
        self.warnings.append(f"{self.error(row, column, cause)}.")

    def past_limit(self, row: int, column: int, limit: int = MAX_LOCATIONS) -> ValueError:
        """The error for a table with too many names."""
        return self.error(row, column, f"the table passes the limit of {limit} locations")

    def note(self, assumption: str) -> None:
        """Records something that was assumed."""
        self._notes[assumption] = None

    def note_spelling(self, spelling: str, name: str) -> None:
        """Records that a name was taken for another, unless they are spelled alike."""
        if spelling != name:
            self._merges[f"{shown(spelling)} for {shown(name)}"] = None

    def note_ignored(self, cells: Sequence[tuple[int, int]]) -> None:
        """Records the cells that lie outside the table."""
        if cells:
            listed = some([address(*cell) for cell in cells[:4]], total=len(cells))
            self.note(f"ignored {listed}, outside the table")

    def label(self, row: Row, column: int) -> Label:
        """The name that a cell must hold."""
        value = row.cells.get(column)
        if value is None:
            raise self.error(row.number, column, "a name is missing")
        if isinstance(value, Unreadable):
            raise self.error(row.number, column, value.cause)
        return Label(" ".join(str(value).split()), row.number, column)

    def find(self, label: Label, names: Names) -> int:
        """The index of a name that must be one of ``names``."""
        index = names.find(label.name)
        if index is None:
            raise self.error(label.row, label.column, names.unknown(label.name))
        self.note_spelling(label.name, names.all[index])
        return index
