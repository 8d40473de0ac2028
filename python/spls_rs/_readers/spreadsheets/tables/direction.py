"""Whether a chart's rows are where a journey starts, or where it ends."""

from __future__ import annotations

import re
from typing import Literal

from ..sheet import Sheet, Value
from ..vocabulary import FROM, ROMANCE_FROM, ROMANCE_TO, TO, words
from .frames import Frame

Rows = Literal["from", "to", "unclear"]


def _ends(text: Value) -> list[Rows]:
    """The words for "from" and "to" in a text, in order."""
    found = words(text)
    if len(found) == 2 and any(word in ROMANCE_FROM for word in found):
        return [
            "from" if word in ROMANCE_FROM else "to"
            for word in found
            if word in ROMANCE_FROM or word in ROMANCE_TO or word in TO
        ]
    return ["from" if word in FROM else "to" for word in found if word in FROM or word in TO]


def is_banner(text: Value) -> bool:
    """Whether a cell only says which axis is which, as "To" above the columns does."""
    return len(_ends(text)) == 1 and len(words(text)) <= 2 and (FROM.opens(text) or TO.opens(text))


def meaning_of_rows(sheet: Sheet, frame: Frame) -> Rows:
    """From the corner cell, or from banners above the columns and beside the rows."""
    corner = str(frame.header.cells.get(frame.column, ""))
    if len(ends := _ends(corner)) == 2 and ends[0] != ends[1]:
        if down := re.search(r"(\w+)\W*?[\u2193\u25bc]", corner):
            arrow_first = corner.lstrip()[0] in "\u2190\u2192\u2193\u25bc"
            return ends[1] if arrow_first else next(iter(_ends(down[1])), "unclear")
        if "\u2193" in corner or re.search(r"[\\/\u2572]", corner) or ends[0] == "from":
            return ends[0]
        return "unclear"  # A drawn diagonal puts "To" first and upper right, for the columns.
    above = frame.rows_above(sheet)[-1:]
    for row in above:
        banners = [_ends(v)[0] for c, v in row.cells.items() if frame.holds(c) and is_banner(v)]
        if len(set(banners)) == 1:
            return "to" if banners[0] == "from" else "from"
    beside = (
        value
        for row in frame.body
        for column, value in row.cells.items()
        if column < frame.column or (row is frame.body[0] and len(row.cells) == 1)
    )
    headings = set(frame.headings().values())
    for value in beside:
        if value not in headings and is_banner(value):
            return _ends(value)[0]
    # A lone "To" may head the names beside it, or those below it.
    return "unclear" if ends == ["to"] and is_banner(corner) else "from"


def says_direction(text: Value) -> bool:
    """Whether a corner cell has a word for "from" or "to"."""
    return bool(_ends(text))
