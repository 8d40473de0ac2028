"""Tells totals from facilities: by whether they add up, and only then by what they are called."""

from __future__ import annotations

import math
from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from typing import NamedTuple

from ..names import key, shown
from ..numerals import amount, is_dash, is_figure
from ..sheet import Row, Sheet, Unreadable, Value
from ..vocabulary import TOTAL, TOTAL_OR_NAME

Sum = tuple[Value | None, Sequence[Value | None]]
"""A cell, and the cells that it may be the sum of."""

_ROUNDING = 0.01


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
            decimal = not all(isinstance(number, int) for number in (stated, *found))
            if not math.isclose(stated, sum(found), rel_tol=_ROUNDING * (rounded or decimal / 10)):
                break
            proper += sum(map(bool, found)) > 1
            anything |= bool(stated)
        else:
            return proper if anything else None
    return None


def _strongest(found: Iterable[int | None]) -> int | None:
    return max((count for count in found if count is not None), default=None)


class Axis(NamedTuple):
    """The rows or the columns of a chart."""

    labels: Mapping[int, Value | None]
    """By the position of the line, in order."""
    cell: Callable[[int, int], Value | None]
    """Takes the position of one of these lines, and of one that crosses it."""
    known: Container[Value] = ()
    """Names that are facilities or locations, whatever their numbers."""


class Verdict(NamedTuple):
    """Why a line is, or may be, a total."""

    is_total: bool
    doubt: str = ""
    """If set, the file does not settle it."""


def chart_totals(axis: Axis, other: Axis) -> dict[int, Verdict]:
    """The verdict on each line of ``axis`` that is a total, or is too like one to go on."""
    twins = {key(label): at for at, label in other.labels.items() if label is not None}
    filled = (
        at
        for at in reversed([*axis.labels])
        if any(is_figure(axis.cell(at, c)) for c in other.labels)
    )
    last = next(filled, None)
    verdicts: dict[int, Verdict] = {}
    plain: list[int] = []
    since_total = 0
    for at, label in axis.labels.items():
        verdict = None
        if (at == last or label is None or may_be_total(label)) and label not in axis.known:
            # A total that comes first sums what follows, and a subtotal its own group.
            rest = [
                line for line, name in axis.labels.items() if line > at and not may_be_total(name)
            ]
            groups = [plain or rest, plain[since_total:]]
            verdict = _judged(
                axis, other, at, None if label is None else twins.get(key(label)), groups
            )
        if verdict is None:
            plain.append(at)
        else:
            verdicts[at], since_total = verdict, len(plain)
    return verdicts


def _adds_up(
    axis: Axis, crossing: Iterable[int], at: int, parts: list[int], rounded: bool
) -> int | None:
    def sums() -> Iterable[Sum]:
        return ((axis.cell(at, c), [axis.cell(part, c) for part in parts]) for c in crossing)

    return evidence(sums, rounded=rounded)


def _judged(
    axis: Axis, other: Axis, at: int, twin: int | None, groups: list[list[int]]
) -> Verdict | None:
    """``twin`` is the line of the same name on the other axis, if there is one."""
    label = axis.labels[at]
    corner = None if twin is None else axis.cell(at, twin)
    # Where totals meet, there is a grand total or nothing.
    sums = {
        c for c, name in other.labels.items() if c == twin or name is None or may_be_total(name)
    }
    crossing = [c for c in other.labels if c not in sums or is_figure(axis.cell(at, c))]
    worded = may_be_total(label)
    found = _strongest(_adds_up(axis, crossing, at, parts, worded) for parts in groups)
    if found is not None and (label is None or (worded and twin is None) or TOTAL.is_all_of(label)):
        return Verdict(True)
    if found is not None and twin is not None:
        before = [c for c in other.labels if c < twin]
        plain = [c for c in before if not may_be_total(other.labels[c])]
        across = _strongest(_adds_up(other, groups[0], twin, p, worded) for p in (before, plain))
        if across is not None and (worded or amount(corner) or found + across > 1):
            return Verdict(True)
        if across is not None and corner is None and len(groups[0]) > 2:
            return Verdict(False, _could_be_total(label))
    if worded:
        if twin is None:
            return Verdict(True) if TOTAL.occurs_in(label) else None
        if not TOTAL.is_all_of(label):
            return None
        cells = [axis.cell(at, c) for c in other.labels]
        unread = any(isinstance(cell, Unreadable) for cell in cells)
        if amount(corner) or unread or not any(map(amount, cells)):
            return Verdict(True)
        return Verdict(False, _does_not_add_up(label))
    if twin is None:
        if found == 0:
            return Verdict(False, _could_be_total(label))
        return None if found is None else Verdict(True)
    return _stale_total(axis, other, at, twin, groups[0])


def _stale_total(axis: Axis, other: Axis, at: int, twin: int, lines: list[int]) -> Verdict | None:
    """The only number on the diagonal, and larger than all in its line, is a grand total's."""
    corner = amount(axis.cell(at, twin))
    if len(lines) < 2 or not all(
        corner > abs(amount(axis.cell(at, c))) for c in other.labels if c != twin
    ):
        return None
    places = {key(label): c for c, label in other.labels.items()}
    diagonal = ((line, places.get(key(axis.labels[line]))) for line in lines)
    if any(c is not None and amount(axis.cell(line, c)) for line, c in diagonal):
        return None
    stated = sum(amount(axis.cell(at, c)) for c in other.labels if c != twin)
    return Verdict(False, _does_not_add_up(axis.labels[at])) if 0.5 < stated / corner < 2 else None


def _could_be_total(label: Value | None) -> str:
    return (
        f"{shown(label)} could be a total; if it is, call it 'Total', and if not, give it a row, a "
        "column, and 0 where they meet"
    )


def _does_not_add_up(label: Value | None) -> str:
    return (
        f"{shown(label)} looks like a total, but does not add up; correct or remove it, or if it "
        "is a facility, give it another name"
    )


def list_totals(
    sheet: Sheet, rows: list[Row], ends: Sequence[int], amounts: Sequence[int]
) -> set[int]:
    """The numbers of the rows that are totals. The list's names are in the columns ``ends``."""
    totals: set[int] = set()
    plain: list[Row] = []
    since_total = 0
    # "Total care" is a facility if it has flows both ways.
    starts, stops = ({key(r.cells[c]) for r in rows if set(ends) <= set(r.cells)} for c in ends)
    for i, row in enumerate(rows):
        labels = [row.cells[column] for column in ends if column in row.cells]
        worded = [label for label in labels if may_be_total(label)]
        worded = [
            w
            for w in worded
            if TOTAL.is_all_of(w) or not (key(w) in starts and key(w) in stops) or labels == [w, w]
        ]
        last = row is rows[-1] and len(labels) == len(ends) and _stands_apart(row, plain, ends)
        if last or worded or len(labels) < len(ends):
            own = [r for r in plain if any(r.cells.get(c) == row.cells.get(c) for c in ends)]
            groups = (plain or rows[i + 1 :], plain[since_total:], own)
            found = _strongest(_sums_rows(row, parts, amounts, bool(worded)) for parts in groups)
            verdict = _judged_row(labels, worded, found, is_known=bool(own), is_last=last)
            if verdict.doubt:
                raise sheet.error(row.number, ends[0], verdict.doubt)
            if verdict.is_total:
                totals.add(row.number)
                since_total = len(plain)
                continue
        plain.append(row)
    return totals


def _judged_row(
    labels: list[Value], worded: list[Value], found: int | None, *, is_known: bool, is_last: bool
) -> Verdict:
    """``found`` is the evidence that it sums all rows, the last few, or those of one name."""
    word = next(filter(TOTAL.is_all_of, worded), None)
    named = {key(label) for label in labels if not ((word or is_last) and is_dash(label))}
    if len(named) == 2:
        if word:
            return Verdict(False, _does_not_add_up(word)) if found is None else Verdict(True)
        cause = "this row could be a total; if it is, call it 'Total', and if not, move it up"
        return Verdict(False, cause if found else "")
    if any(map(TOTAL.occurs_in, worded)):
        return Verdict(True)
    # With a name that the list has, and one row's amount, it is a row that lacks its other name.
    return Verdict(bool(found) or (found == 0 and not (is_known and named)))


def _stands_apart(row: Row, others: list[Row], ends: Sequence[int]) -> bool:
    """Whether no other row has any of its names."""
    names = {key(row.cells[c]) for c in ends}
    return not any(key(other.cells.get(c)) in names for other in others for c in ends)


def _sums_rows(
    total: Row, parts: Sequence[Row], columns: Sequence[int], rounded: bool
) -> int | None:
    def sums() -> Iterable[Sum]:
        stated = (c for c in columns if is_figure(total.cells.get(c)))
        return ((total.cells[c], [row.cells.get(c) for row in parts]) for c in stated)

    return evidence(sums, rounded=rounded)
