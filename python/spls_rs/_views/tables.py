"""Writes tables in which names stay text and numbers lose nothing."""

from __future__ import annotations

import csv
import io
import math
import re
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from .._common.arguments import PathLike
from .._common.extras import require
from .._common.files import write_atomically
from .._common.ownership import sealed
from .._readers.spreadsheets.sheet import column_letters

# Apostrophes count too, so that reading can always take exactly one away.
_LIKE_A_FORMULA = re.compile(r"\s*('*[=+\-@])")
_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_EXCEL_DIGITS = 15
_EXCEL_ROWS = 1 << 20


class Share(float):
    """A fraction that a workbook shows as a change in per cent."""


def _plain(rows: Iterable[Iterable[object]]) -> list[list[Any]]:
    return [[v.item() if isinstance(v, np.generic) else v for v in row] for row in rows]


def _protected(value: object) -> object:
    risky = isinstance(value, str) and _LIKE_A_FORMULA.match(value)
    return "'" + str(value).lstrip() if risky else value


def csv_cell(text: str) -> str:
    """A name as `write_csv` writes it."""
    output = io.StringIO()
    csv.writer(output).writerow([_protected(text)])
    return output.getvalue().removesuffix("\r\n")


def write_csv(path: PathLike, rows: Iterable[Iterable[object]]) -> None:
    """Writes UTF-8 CSV atomically. Text that looks like a formula gets a leading apostrophe."""
    output = io.StringIO()
    csv.writer(output).writerows(map(_protected, row) for row in _plain(rows))
    text = output.getvalue()
    # Without a byte-order mark, Excel reads accents in the local code page.
    write_atomically(path, text.encode("ascii" if text.isascii() else "utf-8-sig", "replace"))


def write_workbook(
    path: PathLike, sheets: Mapping[str, Iterable[Iterable[object]]], *, export: bool = False
) -> None:
    """Writes an .xlsx workbook atomically, with each sheet's first row as its header.

    ``None`` is an empty cell. An integer with more digits than Excel keeps is written as text.
    An ``export`` can be made again, so a later one may replace it.
    """
    require("spreadsheets", "openpyxl")
    from openpyxl import Workbook
    from openpyxl.styles import Font

    book = Workbook()
    book.properties.creator = "spls-rs"
    book.remove(book.worksheets[0])
    for title, table in sheets.items():
        rows = _plain(table)
        if len(rows) > _EXCEL_ROWS:
            raise ValueError(f"{len(rows):,} rows are more than a worksheet holds; write CSV")
        sheet = book.create_sheet(re.sub(r"[\\/*?:\[\]\0-\x1f]", " ", title)[:31])
        widths: dict[int, int] = {}
        for number, row in enumerate(rows, 1):
            for column, value in enumerate(row):
                if value is not None:
                    _fill(sheet.cell(number, column + 1), value)
                    length = len(f"{value:.10g}" if isinstance(value, float) else str(value))
                    widths[column] = max(widths.get(column, 6), length)
        for column, width in widths.items():
            sheet.column_dimensions[column_letters(column)].width = min(width + 3, 110)
            sheet.cell(1, column + 1).font = Font(name="Calibri", size=11, bold=True)
        sheet.freeze_panes = "B2" if len(widths) > 3 else "A2"
    output = io.BytesIO()
    book.save(output)
    write_atomically(path, sealed(output.getvalue()) if export else output.getvalue())


def _fill(cell: Any, value: object) -> None:
    if isinstance(value, Share):
        cell.value, cell.number_format = float(value), "+0.0%;-0.0%;0.0%"
        return
    if isinstance(value, bool) or (isinstance(value, int) and abs(value) < 10**_EXCEL_DIGITS):
        cell.value = value
        return
    # Left to itself, openpyxl rounds floats to 16 digits and takes "=..." for a formula.
    cell.value = _NOT_IN_XML.sub("\ufffd", str(value))
    cell.data_type = "n" if isinstance(value, float) and math.isfinite(value) else "s"
    if isinstance(value, str) and _LIKE_A_FORMULA.match(value):
        cell.quotePrefix = True  # It stays text even after the cell is edited.
