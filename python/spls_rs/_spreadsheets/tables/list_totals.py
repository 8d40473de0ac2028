"""Tells a list's totals from its records: by whether they add up, and then by their names."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ..names import key
from ..numerals import is_dash, is_figure
from ..sheet import Row, Sheet, Value
from ..vocabulary import TOTAL
from .sums import Sum, Verdict, does_not_add_up, evidence, may_be_total, strongest


def list_totals(
    sheet: Sheet, rows: list[Row], ends: Sequence[int], amounts: Sequence[int]
) -> set[int]:
    """The numbers of the rows that are totals. The list's names are in the columns ``ends``."""
    totals: set[int] = set()
    plain: list[Row] = []
    since_total = 0
    total_words = _total_words(rows, ends)
    for i, row in enumerate(rows):
        labels = [row.cells[column] for column in ends if column in row.cells]
        worded = _worded(labels, total_words)
        last = row is rows[-1] and len(labels) == len(ends) and _stands_apart(row, plain, ends)
        if last or worded or len(labels) < len(ends):
            own = [r for r in plain if any(r.cells.get(c) == row.cells.get(c) for c in ends)]
            groups = (plain or rows[i + 1 :], plain[since_total:], own)
            found = strongest(_sums_rows(row, parts, amounts, bool(worded)) for parts in groups)
            verdict = _judged(labels, worded, found, is_known=bool(own), is_last=last)
            if verdict.doubt:
                raise sheet.error(row.number, ends[0], verdict.doubt)
            if verdict.is_total:
                totals.add(row.number)
                since_total = len(plain)
                continue
        plain.append(row)
    return totals


def _total_words(rows: list[Row], ends: Sequence[int]) -> dict[Value, bool]:
    """The labels that may be a total's, and whether each is rather a facility's.

    "Total care" is a facility if it has flows both ways.
    """
    labels = {row.cells[c] for row in rows for c in ends if c in row.cells}
    worded = list(filter(may_be_total, labels))
    whole = [row for row in rows if all(c in row.cells for c in ends)] if worded else []
    both_ways = set.intersection(*({key(row.cells[c]) for row in whole} for c in ends))
    return {word: key(word) in both_ways and not TOTAL.is_all_of(word) for word in worded}


def _worded(labels: list[Value], total_words: dict[Value, bool]) -> list[Value]:
    """Those of a row's labels that speak of a total."""
    return [w for w in labels if w in total_words and (not total_words[w] or labels == [w, w])]


def _judged(
    labels: list[Value], worded: list[Value], found: int | None, *, is_known: bool, is_last: bool
) -> Verdict:
    """``found`` is the evidence that it sums all rows, the last few, or those of one name."""
    word = next(filter(TOTAL.is_all_of, worded), None)
    named = {key(label) for label in labels if not ((word or is_last) and is_dash(label))}
    if len(named) == 2:
        if word:
            return does_not_add_up(word) if found is None else Verdict(True)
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
