"""What totals in charts and in lists have in common: they add up, and may be called so."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from ..names import shown
from ..numerals import amount
from ..sheet import Value
from ..vocabulary import TOTAL, TOTAL_OR_NAME

Sum = tuple[Value | None, Sequence[Value | None]]
"""A cell, and the cells that it may be the sum of."""

ROUNDING = 0.01


class Verdict(NamedTuple):
    """Whether a line is a total."""

    is_total: bool
    doubt: str = ""
    """If set, the file does not settle it."""


def does_not_add_up(label: Value | None) -> Verdict:
    """The doubt about a line that is a total in all but its numbers."""
    return Verdict(
        False,
        f"{shown(label)} looks like a total, but does not add up; correct or remove it, or if it "
        "is a facility, give it another name",
    )


def may_be_total(label: Value | None) -> bool:
    """Whether a label could be a total's, as "Total trips" and "Total care unit" both could."""
    return TOTAL.occurs_in(label) or TOTAL_OR_NAME.occurs_in(label) or label == "\u2211"


def evidence(sums: Callable[[], Iterable[Sum]], *, rounded: bool = False) -> int | None:
    """None unless all the sums are right. Else how many have two or more parts.

    A sum of one part is right by chance too often to show anything.
    """
    for mark in ".,":
        proper, anything = 0, False
        for total, parts in sums():
            stated, found = amount(total, mark), [amount(part, mark) for part in parts]
            whole = all(isinstance(number, int) for number in (stated, *found))
            tolerance = ROUNDING if rounded else 0 if whole else ROUNDING / 10
            if not math.isclose(stated, sum(found), rel_tol=tolerance):
                break
            proper += sum(map(bool, found)) > 1
            anything |= bool(stated)
        else:
            return proper if anything else None
    return None


def strongest(found: Iterable[int | None]) -> int | None:
    """The best ``evidence``, if there is any."""
    return max((count for count in found if count is not None), default=None)
