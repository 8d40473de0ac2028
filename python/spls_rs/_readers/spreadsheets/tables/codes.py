"""The signs that a list's column of numbers holds codes, and not amounts."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Sequence

from ..names import key
from ..numerals import amount
from ..sheet import Row, Value
from ..vocabulary import CODE, FROM, NOT_AMOUNTS, TO, words
from .listings import Listing


def names_a_code(heading: Value) -> bool:
    """Whether a heading says that its numbers are no amounts."""
    found = words(heading)
    if not found or str(heading).endswith("#") or NOT_AMOUNTS.is_all_of(heading):
        return True
    if len(found) > 2 and found[1] in ("of", "de", "di"):
        return False  # "No. of trips" is an amount.
    if CODE.closes(heading) or (len(found) > 1 and found[-1] == "number"):
        return True
    # "Code A" is a code, and "No. trips" is not.
    return len(found) == 2 and CODE.opens(heading) and found[0] not in ("no", "nr", "num")


def name_codes(listing: Listing, rows: list[Row], columns: Sequence[int]) -> set[int]:
    """The columns that only give the two names again, as numbers."""
    found = {c for c in columns if c < max(columns) and _is_headed_like_a_name(listing, c)}
    start, end = listing.columns
    if len(columns) > 2 and not _names(rows, start).isdisjoint(_names(rows, end)):
        for a, b in itertools.permutations(columns, 2):
            if _one_to_one(rows, (start, a), (end, b)):
                found |= {a, b}
    return found


def _is_headed_like_a_name(listing: Listing, column: int) -> bool:
    heading = listing.header.cells[column]
    beside = min(abs(column - end) for end in listing.columns) == 1
    return beside and (FROM.opens(heading) or TO.opens(heading))


def _names(rows: list[Row], column: int) -> set[str]:
    return set(map(key, {row.cells[column] for row in rows if column in row.cells}))


def _one_to_one(rows: list[Row], *columns: tuple[int, int]) -> bool:
    """Whether names and numbers stand for each other, in these pairs of columns."""
    code_of: dict[str, str] = {}
    name_of: dict[str, str] = {}
    pairs = ((row.cells.get(a), row.cells.get(b)) for row in rows for a, b in columns)
    return all(
        code is not None
        and code_of.setdefault(key(name), key(code)) == key(code)
        and name_of.setdefault(key(code), key(name)) == key(name)
        for name, code in pairs
    )


def repeats_a_name(rows: list[Row], names: int, column: int) -> bool:
    """Whether each name has a number of its own, and often enough for that not to be chance."""
    return _one_to_one(rows, (names, column)) and len(rows) - 3 >= len(_names(rows, names)) > 1


def counts_up(cells: Sequence[Value | None]) -> bool:
    """Whether they are 1, 2, 3 and so on, or count from 0."""
    first = amount(cells[0])
    in_step = (amount(cell) == first + i for i, cell in enumerate(cells))
    return len(cells) > 1 and first in (0, 1) and all(in_step)


def goes_in_steps(cells: Sequence[Value | None]) -> bool:
    """Whether each is larger than the last by one same step, as in 10, 20, 30."""
    step = amount(cells[1]) - amount(cells[0])
    return step > 0 and all(amount(b) - amount(a) == step for a, b in itertools.pairwise(cells))


def look_like_serials(cells: Sequence[Value | None], others: Iterable[Value | None]) -> bool:
    """Leading zeros, or long unrounded numbers of one length beside amounts that are short."""
    texts = set(map(str, cells))
    if not all(map(str.isdecimal, texts)):
        return False
    if any(len(text) > 1 and text[0] == "0" for text in texts):
        return True
    lengths = set(map(len, texts))
    if len(cells) < 2 or len(lengths) > 1 or min(lengths) < 4:
        return False
    rounded = all(text.endswith("0") for text in texts)
    return not rounded and all(abs(amount(cell)) < 1000 for cell in others)
