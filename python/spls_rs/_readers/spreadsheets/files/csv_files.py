"""Loads a CSV file, whatever its encoding and separator."""

from __future__ import annotations

import csv
import io
import itertools
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from sys import intern
from typing import Any

from ...._common.files import read_bytes, unicode_encoding
from ..numerals import is_number
from ..sheet import HEADER_ROWS, Row, Sheet, Value, within_limits

# Almost any bytes pass for Windows-1252. But Western words never have four accents in a row,
# as other scripts' code pages seem to, nor the pairs of bytes that are accents in UTF-8.
_NOT_WESTERN = re.compile(rb"([\x80-\xff])(?!\1)[\x80-\xff]{2}[\xa1-\xff]|\xc3[\x80-\xbf]")
_SEPARATORS = "\t;|,"
_DECLARED_SEPARATOR = re.compile(r'"?sep=([^\r\n"])"?(\r\n?|\n)', re.IGNORECASE)
_PROTECTED_TEXT = re.compile(r"""'('*[=+\-@].*)|="([^"]*)\"""", re.DOTALL)
_BLANKS = " \t\r\n\u00a0\u2007\u202f\u3000\u200b\ufeff"
_LAST_LINE = "\uffff"
# Some converters copy a workbook's escaped line breaks as they are.
_LINE_BREAK_ESCAPE = re.compile("_x000[AD]_")
_NO_SEPARATOR = "\x1f"


def load_csv(path: Path) -> Sheet:
    """The file's cells, all as text."""
    text, encoding = _decoded(read_bytes(path), path)
    if declared := _DECLARED_SEPARATOR.match(text):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = _likeliest_separator(text[: 1 << 16])
    rows = list(within_limits(_rows(_LINE_BREAK_ESCAPE.sub(" ", text), separator, path), str(path)))
    sheet = Sheet(str(path), rows, separator, _spaces(text, separator))
    if encoding != "utf-8":
        sheet.note(f"read the text as {encoding.upper().replace('CP', 'Windows-')}")
    return sheet


def _decoded(data: bytes, path: Path) -> tuple[str, str]:
    known = unicode_encoding(data)
    for encoding in [known] if known else ["utf-8", "cp1252"]:
        try:
            text = data.decode(encoding).lstrip("\ufeff").rstrip("\0\x1a")
        except UnicodeError:
            continue
        if "\0" in text:
            raise ValueError(f"{path}: this is not text, since it has NUL characters")
        if encoding == "cp1252" and (odd_bytes := _NOT_WESTERN.search(data)):
            line = data.count(b"\n", 0, odd_bytes.start()) + 1
            raise ValueError(
                f"{path}, line {line}: the text is neither all UTF-8 nor Windows-1252; "
                "save it as CSV in UTF-8"
            )
        return text, encoding
    raise ValueError(f"{path}: this is not text in a known encoding; save it as CSV in UTF-8")


def _records(text: str, separator: str) -> Any:
    return csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)


def _likeliest_separator(sample: str) -> str:
    """The one that leaves most cells clean. ``csv.Sniffer`` trips on titles and decimal commas."""

    def clean_cells(separator: str) -> int:
        records = (record for record in _records(sample, separator) if len(record) > 1)
        return sum(
            is_number(cell) or set(cell).isdisjoint(_SEPARATORS)
            for record in itertools.islice(records, 2 * HEADER_ROWS)
            for cell in record
        )

    # Lines that end in two numbers with only spaces between are left whole, for `split_at_spaces`.
    lines = [line.split(" ") for line in re.sub(" +", " ", sample).splitlines()[:HEADER_ROWS]]
    spaced = [
        all(is_number(word) for word in [*filter(None, line)][-2:])
        for line in lines
        if len(line) > 2
    ]
    if 2 * sum(spaced) > len(lines) and not re.search(r"[\t;|]|, |,\D|\D,", sample):
        return _NO_SEPARATOR
    return max(_SEPARATORS, key=clean_cells) if set(sample) & set(_SEPARATORS) else ","


def _spaces(text: str, separator: str) -> frozenset[tuple[int, int]]:
    """The cells that hold just a space, in rows that are not padded with spaces."""
    edge = re.escape(separator)
    if " " not in text or not re.search(rf'(^|{edge})"? "?({edge}|\r|$)', text, re.MULTILINE):
        return frozenset()
    records = csv.reader(io.StringIO(text, newline=""), delimiter=separator)
    with suppress(csv.Error):
        return frozenset(
            (number, column)
            for number, record in enumerate(records, 1)
            if not any(cell.startswith(" ") and cell.strip() for cell in record)
            for column, cell in enumerate(record)
            if cell == " "
        )
    return frozenset()


def _rows(text: str, separator: str, path: Path) -> Iterator[Row]:
    # An open quote swallows the rest of the file, and then this added line never arrives.
    records = _records(f"{text}\n{_LAST_LINE}", separator)
    number, line, record = 0, 0, [""]
    try:
        for number, record in enumerate(records, 1):
            if record and not record[-1].endswith(_LAST_LINE):
                if records.line_num > line + 1 and _swallows_a_row(record, separator):
                    raise ValueError(
                        f"{path}, row {number}: a quotation mark takes the next rows into one "
                        "cell; remove it, or write that cell on one line"
                    )
                # A long list repeats few names, which are far quicker to look up once shared.
                cells: dict[int, Value] = {}
                for column, padded in enumerate(record):
                    if cell := padded.strip(_BLANKS):
                        cells[column] = intern(_unprotected(cell) if cell[0] in "'=" else cell)
                yield Row(number, cells)
            line = records.line_num
    except csv.Error as error:
        raise ValueError(f"{path}, row {number + 1}: this is not valid CSV ({error})") from None
    if record != [_LAST_LINE]:
        raise ValueError(f"{path}, row {number}: a quotation mark is never closed")


def _swallows_a_row(record: list[str], separator: str) -> bool:
    """Whether a cell has a further line that is as wide as the row, and holds a number."""
    lines = (line.split(separator) for cell in record for line in cell.splitlines()[1:])
    return any(len(cells) >= len(record) > 1 and any(map(is_number, cells)) for cells in lines)


def _unprotected(text: str) -> str:
    """Undoes the two usual ways of keeping a spreadsheet from taking text for a formula."""
    match = _PROTECTED_TEXT.fullmatch(text)
    return (match[1] or match[2] or text) if match else text
