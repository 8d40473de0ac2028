"""Reads numbers that are written as text, with either decimal mark and thousands separators."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from decimal import Decimal
from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .names import shown
from .sheet import Row, Sheet, Unreadable, Value

Number: TypeAlias = int | float

_MINUS_SIGNS = str.maketrans("\u2212\u2010\u2011\u2012\u2013\u2014\u2015", "-------")
_CURRENCY = " $\u20ac\u00a3\u00a5\u20b9"
_DIAGONAL_MARKS = {
    *("x", "xx", "xxx", "\u00d7", "n/a", "na", "nan", "\\", "/", "*", "\u00b7", "."),
    *("inf", "+inf", "infinity", "\u221e", "m"),
}
_WITH_UNIT = re.compile(r"\d[\d.,]* ?[^\d\s]+")
_OTHER = {".": ",", ",": "."}


def _pattern(mark: str) -> re.Pattern[str]:
    # Groups of two before the last are the Indian way: 1,23,456.
    separator = f"[{_OTHER[mark]} '\u2019]"
    grouped = rf"[1-9]\d{{0,2}}(?:{separator}\d{{3}})+|[1-9]\d?(?:,\d\d)+,\d{{3}}(?!,)"
    return re.compile(
        rf"([+-]?)(?=[{mark}]?\d)(\d*|{grouped})(?:[{mark}](\d*))?([eE][+-]?\d{{1,3}})?", re.ASCII
    )


_PATTERNS = {mark: _pattern(mark) for mark in _OTHER}


def _plain(text: str) -> str:
    # Superscripts would turn into digits, and a footnote mark into part of the number.
    kept = (
        c if unicodedata.category(c) == "No" else unicodedata.normalize("NFKC", c) for c in text
    )
    return (text if text.isascii() else "".join(kept)).translate(_MINUS_SIGNS).strip(_CURRENCY)


@lru_cache(maxsize=1 << 17)
def _readings(text: str) -> dict[str, Number]:
    """The number that the text spells under each decimal mark that fits it."""
    if text.isascii() and text.isdigit() and len(text) < 19:
        return dict.fromkeys(_PATTERNS, int(text))
    found: dict[str, Number] = {}
    plain = _plain(text) if len(text) < 400 else ""
    for mark, pattern in _PATTERNS.items():
        if match := pattern.fullmatch(plain):
            sign, whole, fraction, exponent = match.groups("")
            exact = Decimal(f"{sign}0{re.sub('[^0-9]', '', whole)}.{fraction}{exponent}")
            found[mark] = int(exact) if exact == exact.to_integral_value() else float(exact)
    return found


def is_number(value: Value | None) -> bool:
    """Whether a cell holds a number, under either decimal mark."""
    return bool(_readings(value)) if isinstance(value, str) else isinstance(value, int | float)


def is_figure(value: Value | None) -> bool:
    """Whether a cell holds a number or may be meant to, so that ignoring it could lose data."""
    return isinstance(value, Unreadable) or is_number(value)


def is_quantity(value: Value | None) -> bool:
    """Whether a cell holds a figure, or text such as "12 kg" that is to be refused and not lost."""
    return is_figure(value) or (isinstance(value, str) and bool(_WITH_UNIT.fullmatch(value)))


def has_figure(row: Row) -> bool:
    """Whether any of a row's cells is a figure."""
    return any(map(is_figure, reversed(row.cells.values())))  # Names come first, and numbers last.


def is_dash(value: Value | None) -> bool:
    """Whether a cell holds only a dash, which says "nothing"."""
    return isinstance(value, str) and _plain(value) in ("-", "--", "---")


def is_diagonal_mark(value: Value | None) -> bool:
    """Whether a cell holds what people put where a place meets itself, such as x or inf."""
    return isinstance(value, str) and value.casefold() in _DIAGONAL_MARKS


def is_text(value: Value | None) -> bool:
    """Whether a cell holds words, and so neither an amount nor the lack of one."""
    return isinstance(value, str) and not (is_number(value) or is_dash(value))


def amount(value: Value | None, mark: str = ".") -> Number:
    """A cell's number for a first look, under this decimal mark if it fits. Anything else is 0."""
    if isinstance(value, str):
        readings = _readings(value)
        value = readings.get(mark, next(iter(readings.values()), 0))
    return value if isinstance(value, int | float) and abs(value) < 2**63 else 0


def read_numbers(
    sheet: Sheet, rows: Sequence[Row], columns: Sequence[int]
) -> tuple[NDArray[Any], NDArray[np.bool_]]:
    """A block's numbers, int64 if all are whole, and which are given. Blanks and dashes are 0."""

    def error(value: Value | None, cause: str) -> ValueError:
        row, column = next((r, c) for r in rows for c in columns if r.cells.get(c) is value)
        return sheet.error(row.number, column, cause)

    distinct = dict.fromkeys(value for row in rows for value in map(row.cells.get, columns))
    texts = {value: _readings(value) for value in distinct if isinstance(value, str)}
    unclear = [text for text, readings in texts.items() if len(set(readings.values())) > 1]
    mark = _decimal_mark(texts, unclear, sheet.separator)
    if unclear and mark is None:
        small, large = sorted(texts[unclear[0]].values(), key=abs)
        raise error(
            unclear[0],
            f"{shown(unclear[0])} could be {small} or {large}: write the numbers without "
            "thousands separators, and decimals with other than three places",
        )
    if unclear and mark and (mark == "," or "," in unclear[0]):
        sheet.note(f"read {shown(unclear[0])} as {texts[unclear[0]][mark]}")

    numbers: dict[Value | None, Number] = {}
    for value in distinct:
        if isinstance(value, Unreadable):
            raise error(value, value.cause)
        if value is None or is_dash(value):
            continue
        if not isinstance(value, str):
            number = value
        elif readings := texts[value]:
            number = readings.get(mark or ".", next(iter(readings.values())))
        else:
            raise error(value, f"{shown(value)} is not a number")
        if not abs(number) < 2**63:
            raise error(value, f"{shown(value)} is too large: costs would overflow 64 bits")
        numbers[value] = number

    whole = all(isinstance(number, int) for number in numbers.values())
    values = np.zeros((len(rows), len(columns)), np.int64 if whole else np.float64)
    given = np.zeros(values.shape, np.bool_)
    for j, column in enumerate(columns):
        found = [numbers.get(row.cells.get(column)) for row in rows]
        values[:, j] = [number or 0 for number in found]
        given[:, j] = [number is not None for number in found]
    return values, given


def _decimal_mark(
    texts: dict[str, dict[str, Number]], unclear: list[str], separator: str
) -> str | None:
    """The decimal mark that settles numbers such as 1,234, unless the evidence is mixed."""
    proven = {mark for readings in texts.values() if len(readings) == 1 for mark in readings}
    if proven or not unclear:
        return proven.pop() if len(proven) == 1 else None
    usual = {",": ".", ";": ","}.get(separator)
    used = {mark for mark in _OTHER if any(mark in text for text in unclear)}
    if len(used) == 2:
        return usual
    mark = used.pop()
    # No number format writes both 1.200 and 35 unless the first is twelve hundred.
    groups = any(text.endswith("0") for text in unclear) and any(
        len(text) <= 3 and text.isdigit() and text != "0" for text in texts
    )
    if mark == usual:
        return None if groups else mark
    return _OTHER[mark] if groups or separator == "," else None
