"""Loads the sheets of an Excel workbook through openpyxl."""

from __future__ import annotations

import bisect
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from .._engine import MAX_FILE_BYTES
from .._extras import require
from .._files import read_bytes
from .numerals import is_number
from .sheet import Row, Sheet, Unreadable, Value

_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_FORMULA = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}f"
_RESAVE = "save it as an Excel workbook (.xlsx), or as CSV files"
_UNCALCULATED = "the formula has no saved value; open the workbook, recalculate it and save it"


def is_workbook(path: Path) -> bool:
    """Whether the content is a workbook's, old or new. A pipe is left unread."""
    if not path.is_file():
        return False
    with open(path, "rb") as file:
        return file.read(4) in (_ZIP, _OLD_OFFICE)


@contextmanager
def _reporting_damage(where: object) -> Iterator[None]:
    # On a damaged file openpyxl and zipfile raise almost anything. They also warn of features,
    # such as validation rules, that only matter to a program that saves the workbook again.
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")
            yield
    except Exception as error:
        if str(error).startswith(f"{where},"):
            raise
        cause = str(error).partition("\n")[0][:100] or type(error).__name__
        raise ValueError(f"{where}: the workbook is damaged ({cause})") from error


class Workbook:
    """An open workbook, whose sheets are loaded one at a time."""

    def __init__(self, path: Path) -> None:
        self._path = path
        data = read_bytes(path)
        if data.startswith(_OLD_OFFICE):
            raise ValueError(f"{path}: this is an old .xls file or has a password; {_RESAVE}")
        with _reporting_damage(path):
            archive = zipfile.ZipFile(io.BytesIO(data))
        # zipfile never unpacks more than a member declares, so the declared sizes are a bound.
        if sum(member.file_size for member in archive.infolist()) > MAX_FILE_BYTES:
            raise ValueError(f"{path}: the workbook unpacks to more than the limit of 1 GiB")
        parts = archive.namelist()
        if "[Content_Types].xml" not in parts or "xl/workbook.bin" in parts:
            kind = "an OpenDocument (.ods) file" if "mimetype" in parts else "not an .xlsx workbook"
            raise ValueError(f"{path}: this is {kind}; {_RESAVE}")
        require("spreadsheets", "openpyxl")
        import openpyxl

        with _reporting_damage(path):
            self._book: Any = openpyxl.load_workbook(
                io.BytesIO(data), read_only=True, data_only=True, keep_links=False
            )
            settings = archive.read("xl/workbook.xml") if "xl/workbook.xml" in parts else b""
        self._never_calculated = bool(re.search(rb'fullCalcOnLoad="(1|true)"', settings))

    def titles(self) -> dict[str, bool]:
        """Each sheet's title, and whether it is hidden."""
        return {sheet.title: sheet.sheet_state != "visible" for sheet in self._book.worksheets}

    def load(self, title: str) -> Sheet:
        """One sheet's cells."""
        # openpyxl's public readers either fill in every empty cell up to the farthest one, or
        # hide merges and formulas. The parser beneath them gives just what the file holds.
        from openpyxl.worksheet._reader import WorkSheetParser

        formulas: list[dict[str, Any]] = []

        class Parser(WorkSheetParser):
            def parse_cell(self, element: Any) -> Any:
                cell: Any = super().parse_cell(element)
                if element.find(_FORMULA) is not None:
                    formulas.append(cell)
                    if cell["value"] is None and cell["data_type"] != "str":
                        cell["value"] = Unreadable(_UNCALCULATED)
                return cell

        where = f"{self._path}, sheet {title!r}"
        with _reporting_damage(where), self._book[title]._get_source() as xml:
            parser = Parser(
                xml,
                self._book[title]._shared_strings,
                data_only=True,
                date_formats=self._book._date_formats,
            )
            sheet = Sheet(where, f"Sheet {title!r}", (_row(*row) for row in parser.parse()))
            sheet.rows.sort(key=lambda row: row.number)
            # Programs that cannot calculate save 0 for every formula, and ask Excel to do it.
            if self._never_calculated and all(cell["value"] == 0 for cell in formulas):
                _mark_uncalculated(sheet, formulas)
            _unmerge(sheet, parser.merged_cells.mergeCell if parser.merged_cells else ())
        return sheet


def _row(number: int, cells: list[dict[str, Any]]) -> Row:
    values = {cell["column"] - 1: _value(cell) for cell in cells if cell["value"] is not None}
    return Row(number, {column: value for column, value in sorted(values.items()) if value != ""})


def _value(cell: dict[str, Any]) -> Value:
    value = cell["value"]
    if isinstance(value, Unreadable):
        return value
    if cell["data_type"] == "e":
        return Unreadable(f"the cell holds the error {value}")
    if isinstance(value, bool):
        return Unreadable(f"the cell holds {str(value).upper()}, not a number or a name")
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, int | float):
        return int(value) if isinstance(value, float) and value.is_integer() else value
    return Unreadable("the cell holds a date or a time; format it as a number or as text")


def _mark_uncalculated(sheet: Sheet, formulas: list[dict[str, Any]]) -> None:
    rows = dict(sheet.rows)
    for cell in formulas:
        rows[cell["row"]][cell["column"] - 1] = Unreadable(_UNCALCULATED)


def _unmerge(sheet: Sheet, ranges: Any) -> None:
    """A name merged down several rows is each row's. A merged number could be shared or not."""
    numbers = [row.number for row in sheet.rows]
    for merged in ranges:
        first = bisect.bisect_left(numbers, merged.min_row)
        rows = sheet.rows[first : bisect.bisect_right(numbers, merged.max_row)]
        column = merged.min_col - 1
        if not rows or rows[0].number != merged.min_row or column not in rows[0].cells:
            continue
        value = rows[0].cells[column]
        if is_number(value) and merged.size != {"columns": 1, "rows": 1}:
            value = Unreadable(f"the number is merged over {merged.coord}; give each cell its own")
        for row in rows:
            cells = sorted({**row.cells, column: value}.items())
            row.cells.clear()
            row.cells.update(cells)
