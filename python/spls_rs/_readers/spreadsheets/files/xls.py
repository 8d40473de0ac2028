"""Reads the cells of an Excel 97 workbook through xlrd."""

from __future__ import annotations

import io
from typing import Any

import xlrd

from ..sheet import Row, Sheet, Value
from .worksheet import DATE, UNCALCULATED, Merge, error_cell, number_cell, truth_cell, worksheet


class Xls:
    """An open ``.xls`` workbook."""

    def __init__(self, data: bytes) -> None:
        self._book = xlrd.open_workbook(
            file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
        # xlwt cannot calculate, and saves empty text for every formula. It signs its files so.
        self._never_calculated = self._book.user_name == "None"

    def titles(self) -> dict[str, bool]:
        """Each sheet's title, and whether it is hidden."""
        return {sheet.name: bool(sheet.visibility) for sheet in self._book.sheets()}

    def load(self, title: str, where: str) -> Sheet:
        """One sheet's cells."""
        sheet = self._book.sheet_by_name(title)
        rows = (
            Row(i + 1, dict(enumerate(map(self._value, sheet.row(i))))) for i in range(sheet.nrows)
        )
        merges = [
            Merge(top + 1, left, end, stop - 1) for top, end, left, stop in sheet.merged_cells
        ]
        return worksheet(where, rows, merges)

    def _value(self, cell: Any) -> Value:
        if cell.ctype == xlrd.XL_CELL_NUMBER:
            return number_cell(cell.value)
        if cell.ctype == xlrd.XL_CELL_TEXT:
            return UNCALCULATED if self._never_calculated and not cell.value else str(cell.value)
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return error_cell(xlrd.error_text_from_code.get(cell.value, cell.value))
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return truth_cell(bool(cell.value))
        return DATE if cell.ctype == xlrd.XL_CELL_DATE else ""
