"""Tells a list's totals from its records: by whether they add up, and then by their names."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ..names import key, shown
from ..numerals import amount, is_dash, is_figure
from ..sheet import Row, Sheet, Value
from ..vocabulary import STATISTIC, TOTAL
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
        worded = _worded(labels, total_words) if total_words else []
        last = i in (0, len(rows) - 1) and _could_close(row, rows, plain, ends)
        if last or worded or len(labels) < len(ends):
            own = [r for r in plain if any(r.cells.get(c) == row.cells.get(c) for c in ends)]
            groups = (plain or rows[i + 1 :], plain[since_total:], own)
            found = strongest(_sums_rows(row, parts, amounts, bool(worded)) for parts in groups)
            verdict = _judged(labels, worded, found, is_known=bool(own), is_last=last)
            if last and not verdict.is_total and _is_stale(row, labels, groups[0], amounts):
                verdict = does_not_add_up(labels[0])
            if verdict.doubt:
                raise sheet.error(row.number, ends[0], verdict.doubt)
            if verdict.is_total:
                totals.add(row.number)
                since_total = len(plain)
                continue
        plain.append(row)
    _check_no_subtotals(sheet, plain, ends, amounts)
    return totals


def _check_no_subtotals(
    sheet: Sheet, rows: list[Row], ends: Sequence[int], amounts: Sequence[int]
) -> None:
    """Refuses a last "to" that has, for each "from", the sum of that one's other rows."""
    start, end = ends
    name = rows[-1].cells.get(end) if rows else None
    groups: dict[Value | None, list[Row]] = {}
    for row in rows:
        groups.setdefault(row.cells.get(start), []).append(row)
    closed = all(group[-1].cells.get(end) == name for group in groups.values())
    if name is None or name in groups or len(groups) < 2 or not closed:
        return
    found = [_sums_rows(group[-1], group[:-1], amounts, False) for group in groups.values()]
    if None not in found and any(found):
        cause = f"{shown(name)} could be a total; if it is, call it 'Total', and if not, move it up"
        raise sheet.error(rows[-1].number, end, cause)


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


def _could_close(row: Row, rows: list[Row], plain: list[Row], ends: Sequence[int]) -> bool:
    """Whether the first or the last row could be a total, whatever it is called."""
    if not all(column in row.cells for column in ends):
        return False
    if row is rows[-1]:
        return _stands_apart(row, plain, ends)
    twice_named = len({key(row.cells[column]) for column in ends}) == 1
    return twice_named and len(rows) > 2 and _stands_apart(row, rows[1:], ends)


def _is_stale(row: Row, labels: list[Value], others: list[Row], amounts: Sequence[int]) -> bool:
    """Whether a flow from a name to itself is rather a total that is out of date, or an average."""
    if labels[0] != labels[1] or len(others) < 3 or not amounts:
        return False
    stated = amount(row.cells.get(amounts[-1]))
    total = sum(amount(other.cells.get(amounts[-1])) for other in others)
    return STATISTIC.is_all_of(labels[0]) or 0.8 * total < stated < 1.25 * total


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
