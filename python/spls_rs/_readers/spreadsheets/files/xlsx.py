"""Reads the cells of an Office Open XML workbook (ECMA-376), in its usual or its strict form.

The libraries were weighed, and each would misread or refuse files that people have. calamine
gives error cells and uncalculated formulas as blanks, and holds every empty cell up to the
farthest. openpyxl refuses strict files, and print settings and styles that do not matter here.
"""

from __future__ import annotations

import posixpath
import re
import zipfile
from collections.abc import Iterator
from functools import cached_property, lru_cache
from xml.etree.ElementTree import Element, ParseError, fromstring, iterparse

from ..sheet import Row, Sheet, Value
from .worksheet import DATE, UNCALCULATED, Merge, error_cell, number_cell, truth_cell, worksheet

_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")
_ADDRESS = re.compile(r"\$?([A-Z]{1,3})\$?(\d+)")
_BUILT_IN_DATES = {*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59)}
# Quoted text, escaped and padding characters, and colours, conditions and locales in brackets.
_LITERALS = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|standard', re.IGNORECASE)


@lru_cache(maxsize=256)
def local(tag: str) -> str:
    """A tag without its namespace, in which the two forms of the format differ."""
    return tag.rpartition("}")[2]


def _children(parent: Element, *path: str) -> list[Element]:
    return parent.findall("/".join(f"{{*}}{tag}" for tag in path))


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda code: chr(int(code[1], 16)), text)


def _rich_text(string: Element) -> str:
    """Without the phonetic guides that Japanese text carries."""
    pieces = _children(string, "t") + _children(string, "r", "t")
    return _unescaped("".join(piece.text or "" for piece in pieces))


@lru_cache(maxsize=1 << 14)
def _column(letters: str) -> int:
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise ValueError(f"{letters!r} is no column")
    return sum((ord(letter) - 64) * 26**k for k, letter in enumerate(reversed(letters))) - 1


class Xlsx:
    """An open ``.xlsx`` or ``.xlsm`` workbook."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self._members = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
        main = next(part for kind, part in self._links("").values() if kind == "officeDocument")
        book, links = self._root(main), self._links(main)
        self._parts = dict(links.values())
        self._sheets: dict[str, tuple[str, bool]] = {}
        for sheet in _children(book, "sheets", "sheet"):
            kind, part = next(links[link] for name, link in sheet.items() if local(name) == "id")
            if kind == "worksheet":
                hidden = sheet.get("state", "visible") != "visible"
                self._sheets[_unescaped(sheet.attrib["name"])] = part, hidden
        settings = (entry.get("fullCalcOnLoad") for entry in _children(book, "calcPr"))
        self._never_calculated = any(setting in ("1", "true") for setting in settings)

    def _root(self, part: str) -> Element:
        return fromstring(self._archive.read(self._members[part.lower()]))

    def _links(self, part: str) -> dict[str, tuple[str, str]]:
        """The kind and the name of each part that this one refers to, by its identifier."""
        folder, name = posixpath.split(part)
        return {
            link.attrib["Id"]: (
                link.attrib["Type"].rpartition("/")[2],
                posixpath.normpath(posixpath.join("/", folder, link.attrib["Target"])).lstrip("/"),
            )
            for link in self._root(posixpath.join(folder, "_rels", f"{name}.rels"))
        }

    @cached_property
    def _strings(self) -> list[str]:
        return list(map(_rich_text, _children(self._root(self._parts["sharedStrings"]), "si")))

    @cached_property
    def _date_styles(self) -> set[str]:
        """A date is a number like any other, but for its style."""
        try:
            styles = self._root(self._parts["styles"])
        except (KeyError, ParseError):
            return set()
        is_date = dict.fromkeys(map(str, _BUILT_IN_DATES), True)
        for entry in _children(styles, "numFmts", "numFmt"):
            code = _LITERALS.sub("", entry.get("formatCode", ""))
            is_date[entry.get("numFmtId", "")] = bool(re.search("[dmyhs]", code, re.IGNORECASE))
        formats = (entry.get("numFmtId", "") for entry in _children(styles, "cellXfs", "xf"))
        return {str(style) for style, number in enumerate(formats) if is_date.get(number)}

    def titles(self) -> dict[str, bool]:
        """Each sheet's title, and whether it is hidden."""
        return {title: hidden for title, (_, hidden) in self._sheets.items()}

    def load(self, title: str, where: str) -> Sheet:
        """One sheet's cells."""
        merges: list[Merge] = []
        return worksheet(where, self._rows(self._sheets[title][0], merges), merges)

    def _rows(self, part: str, merges: list[Merge]) -> Iterator[Row]:
        number = 0
        with self._archive.open(self._members[part.lower()]) as xml:
            for _, element in iterparse(xml):
                if (tag := local(element.tag)) == "row":
                    number = int(float(element.get("r", number + 1)))
                    yield Row(number, dict(self._cells(element)))
                    element.clear()
                elif tag == "mergeCell" and (ends := _ADDRESS.findall(element.get("ref", ""))):
                    (left, top), (right, bottom) = ends[0], ends[-1]
                    merges.append(Merge(int(top), _column(left), int(bottom), _column(right)))

    def _cells(self, row: Element) -> Iterator[tuple[int, Value]]:
        column = -1
        for cell in row:
            place = cell.get("r")
            column = column + 1 if place is None else _column(place.rstrip("0123456789"))
            if len(cell) and local(cell.tag) == "c":
                yield column, self._value(cell)

    def _value(self, cell: Element) -> Value:
        parts = {local(part.tag): part for part in cell}
        kind, text = cell.get("t", "n"), parts["v"].text or "" if "v" in parts else None
        if "is" in parts:
            return _rich_text(parts["is"])
        if "f" in parts:
            # Programs that cannot calculate save nothing or 0, and ask the next one to do it.
            placeholder = self._never_calculated and text in ("", "0", "0.0")
            if placeholder or text is None or (not text and kind != "str"):
                return UNCALCULATED
        if not text:
            return ""
        if kind == "n":
            return DATE if cell.get("s", "0") in self._date_styles else number_cell(text)
        if kind == "s":
            if not text.strip().isdecimal():
                raise ValueError(f"{text!r} is no string's number")
            return self._strings[int(text)]
        if kind == "b":
            return truth_cell(text in ("1", "true"))
        if kind == "e":
            return error_cell(text)
        return DATE if kind == "d" else _unescaped(text)
