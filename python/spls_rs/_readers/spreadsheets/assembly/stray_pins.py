"""Refuses pins that are written as a column of another table, where they would be lost."""

from __future__ import annotations

from ..files.worksheet import truth_cell
from ..names import Names, key, shown
from ..numerals import is_diagonal_mark, is_text
from ..sheet import Row, Value
from ..tables.charts import Chart
from ..tables.listings import pairs_header, placements_header, points_header
from ..tables.pairs import Pairs
from ..tables.points import Points
from ..tables.table import Table
from ..vocabulary import LAYOUT, NO, PINS, YES

_ADVICE = "list them on a sheet called Pins"


def check_no_pin_column(table: Table) -> None:
    """Refuses a column that says which rows are pinned, since a list's rows all are, or none is."""
    listing = placements_header(table.sheet.rows)
    if listing is None:
        return
    for column, heading in listing.header.cells.items():
        if column not in listing.columns and PINS.occurs_in(heading):
            cause = f"{shown(heading)} cannot pin single rows; {_ADVICE}"
            raise table.sheet.error(listing.header.number, column, cause)


def check_no_switches(table: Table) -> None:
    """Refuses a column of yes and no beside pins, which may say that only some rows count."""
    listing = placements_header(table.sheet.rows)
    if listing is None:
        return
    for column, heading in listing.header.cells.items():
        cells = [row.cells.get(column) for row in listing.body]
        if column not in listing.columns and all(
            truth_cell(truth) in cells or any(map(answer.is_all_of, cells))
            for truth, answer in ((True, YES), (False, NO))
        ):
            cause = (
                f"{shown(heading)} cannot switch single pins on or off; keep only the rows that "
                "are pins, and remove the column"
            )
            raise table.sheet.error(listing.header.number, column, cause)


def check_no_placements(table: Table, others: Names, facilities: int) -> None:
    """Refuses a column of facilities beside the site's names, or of locations beside the flows'.

    ``others`` are the names of the kind that the table is not about. A column that places all
    the ``facilities``, or is headed as the layout in use, is only a remark.
    """
    content = table.content
    if isinstance(content, Chart) and content.frame:
        header = content.frame.header
        numbers = {label.row for label in content.rows + content.columns} - {header.number}
    elif isinstance(content, Points) and (listing := points_header(table.sheet.rows)):
        header, numbers = listing.header, {label.row for label in content.names}
    elif isinstance(content, Pairs) and (listing := pairs_header(table.sheet.rows)):
        if not any(map(PINS.occurs_in, listing.header.cells.values())):
            return  # Beside a pair, a location could be either one's, and is no pin.
        header, numbers = listing.header, set(content.row_numbers)
    else:
        return
    rows, headings = [row for row in table.sheet.rows if row.number in numbers], header.cells
    own = table.keys
    says_pins = any(PINS.occurs_in(text) and key(text) not in own for text in headings.values())
    for column, cells in _columns_of_text(rows).items():
        names = list(cells.values())
        if not all(name in others and key(name) not in own for name in names):
            continue
        is_remark = len(names) >= facilities or len(set(names)) < len(names)
        if says_pins or not (is_remark or LAYOUT.occurs_in(headings.get(column))):
            cause = (
                f"{shown(names[0])} is a {others.kind}, so this column could hold pins; if it "
                f'does, {_ADVICE}, and if not, head it "Current"'
            )
            raise table.sheet.error(next(iter(cells)), column, cause)


def _columns_of_text(rows: list[Row]) -> dict[int, dict[int, Value]]:
    """By column and row, the cells that hold words."""
    columns: dict[int, dict[int, Value]] = {}
    for row in rows:
        for column, value in row.cells.items():
            if is_text(value) and not is_diagonal_mark(value):
                columns.setdefault(column, {})[row.number] = value
    return columns
