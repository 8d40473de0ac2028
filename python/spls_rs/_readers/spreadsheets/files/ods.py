"""Reads the cells of an OpenDocument spreadsheet, which keeps all its sheets in one part."""

from __future__ import annotations

import zipfile
from collections.abc import Iterator
from xml.etree.ElementTree import Element, iterparse

from ..sheet import Row, Sheet, SheetError, Value
from .worksheet import DATE, UNCALCULATED, Merge, error_cell, number_cell, truth_cell, worksheet
from .xlsx import local

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "style", "table", "text")
)
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
# A few bytes can ask for any number of copies of a cell. This is twice the largest chart.
_MOST_COPIES = 1 << 23

_Run = tuple[int, int, Value]
"""A first column, a number of columns, and what each holds."""


class Ods:
    """An open ``.ods`` workbook."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._hidden: dict[str, bool] = {}
        # Each row's number, how often it is repeated, and its cells.
        self._sheets: dict[str, tuple[list[tuple[int, int, list[_Run]]], list[Merge]]] = {}
        hidden_styles = set()
        rows: list[tuple[int, int, list[_Run]]] = []
        merges: list[Merge] = []
        number = 1
        with archive.open("content.xml") as xml:
            for _, element in iterparse(xml):
                if element.tag == f"{_TABLE}table-row":
                    repeats = _count(element, "number-rows-repeated")
                    if runs := list(_runs(element, number, merges)):
                        rows.append((number, repeats, runs))
                    number += repeats
                    element.clear()
                elif element.tag == f"{_TABLE}table":
                    # A table without a name is a chart's data, and a link's is a copy.
                    title = element.get(f"{_TABLE}name", "")
                    if title and not title.startswith("'file:"):
                        self._sheets[title] = rows, merges
                        self._hidden[title] = element.get(f"{_TABLE}style-name") in hidden_styles
                    rows, merges, number = [], [], 1
                elif element.tag == f"{_STYLE}style" and _hides(element):
                    hidden_styles.add(element.get(f"{_STYLE}name"))

    def titles(self) -> dict[str, bool]:
        """Each sheet's title, and whether it is hidden."""
        return self._hidden

    def load(self, title: str, where: str) -> Sheet:
        """One sheet's cells."""
        rows, merges = self._sheets[title]
        copies = (repeats * count - 1 for _, repeats, runs in rows for _, count, _ in runs)
        if sum(copies) > _MOST_COPIES:
            raise SheetError(f"{where}, which repeats over {_MOST_COPIES:,} cells, is too large")
        expanded = (
            Row(number, {c: value for first, n, value in runs for c in range(first, first + n)})
            for top, repeats, runs in rows
            for number in range(top, top + repeats)
        )
        return worksheet(where, expanded, merges)


def _hides(style: Element) -> bool:
    return any(part.get(f"{_TABLE}display") == "false" for part in style)


def _count(element: Element, attribute: str) -> int:
    return max(1, int(element.get(_TABLE + attribute, 1)))


def _runs(row: Element, number: int, merges: list[Merge]) -> Iterator[_Run]:
    column = 0
    for cell in row:
        repeats = _count(cell, "number-columns-repeated")
        if local(cell.tag) == "table-cell" and (value := _value(cell)) != "":
            yield column, repeats, value
            down, across = (_count(cell, f"number-{axis}-spanned") for axis in ("rows", "columns"))
            if down * across > 1:
                merges.append(Merge(number, column, number + down - 1, column + across - 1))
        column += repeats


def _value(cell: Element) -> Value:
    kind, lines = cell.get(f"{_OFFICE}value-type"), cell.findall(f"{_TEXT}p")
    text = "\n".join(map(_text, lines))
    if cell.get(f"{_CALC}value-type") == "error":
        return error_cell(text)
    number = cell.get(f"{_OFFICE}value")
    if f"{_TABLE}formula" in cell.attrib and not lines and kind != "string":
        return UNCALCULATED
    if (formula := cell.get(f"{_TABLE}formula")) in ("of:=TRUE()", "of:=FALSE()"):
        return truth_cell("TRUE" in formula)
    if kind in ("float", "percentage", "currency") and number is not None:
        return number_cell(number)
    if kind == "boolean":
        return truth_cell(cell.get(f"{_OFFICE}boolean-value") == "true")
    return DATE if kind in ("date", "time") else text or cell.get(f"{_OFFICE}string-value", "")


def _text(element: Element) -> str:
    if local(element.tag) in ("s", "tab", "line-break"):
        return (
            "\n"
            if local(element.tag) == "line-break"
            else " " * (1 + (f"{_TEXT}c" in element.attrib))
        )
    return (element.text or "") + "".join(_text(part) + (part.tail or "") for part in element)
