"""Finds the title above a table."""

from __future__ import annotations

import itertools
import re

from ..numerals import is_text
from ..sheet import HEADER_ROWS, Row, Value
from .direction import is_banner
from .listings import REMARK


def title_of(rows: list[Row]) -> str:
    """The last line of text above a table, unless that is a remark and there is another."""
    lone = itertools.takewhile(lambda row: len(row.cells) == 1, rows[:HEADER_ROWS])
    lines = [str(row.first) for row in lone if _may_be_title(row.first)]
    plain = [line for line in lines if not REMARK.search(line.rstrip(":"))]
    return " ".join((plain or lines or [""])[-1].split()).rstrip(":")


def _may_be_title(value: Value) -> bool:
    return is_year(value) or (is_text(value) and not is_banner(value))


def is_year(value: Value) -> bool:
    """Whether a cell could be a year, which is the one kind of number that serves as a title."""
    return bool(re.fullmatch(r"(19|20)\d\d", str(value)))
