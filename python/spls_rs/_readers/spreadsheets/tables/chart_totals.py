"""Tells a chart's totals from its facilities: by whether they add up, and then by their names."""

from __future__ import annotations

import math
from collections.abc import Callable, Container, Iterable, Mapping
from functools import cached_property
from statistics import fmean
from typing import NamedTuple

from ..names import key, shown
from ..numerals import amount, is_figure
from ..sheet import Unreadable, Value
from ..vocabulary import PIVOT_BLANK, STATISTIC, TOTAL
from .sums import ROUNDING, Sum, Verdict, does_not_add_up, evidence, may_be_total, strongest

_TOTAL = Verdict(True)


class Axis(NamedTuple):
    """The rows or the columns of a chart."""

    labels: Mapping[int, Value | None]
    """By the position of the line, in order."""
    cell: Callable[[int, int], Value | None]
    """Takes the position of one of these lines, and of one that crosses it."""
    known: Container[Value] = ()
    """Names that are facilities or locations, whatever their numbers."""

    def adds_up(
        self, at: int, parts: list[int], crossing: list[int], *, rounded: bool
    ) -> int | None:
        """The evidence that one line is the sum of some others, where these lines cross it."""

        def sums() -> Iterable[Sum]:
            return ((self.cell(at, c), [self.cell(part, c) for part in parts]) for c in crossing)

        return evidence(sums, rounded=rounded)


def chart_totals(axis: Axis, other: Axis) -> dict[int, Verdict]:
    """The verdict on each line of ``axis`` that is a total, or is too like one to go on."""
    twins = {key(label): at for at, label in other.labels.items() if label is not None}
    first = _first_filled(axis.labels, axis, other)
    ordinary = [at for at, label in axis.labels.items() if not _is_summary_word(label)]
    last = _first_filled(reversed(ordinary), axis, other)
    verdicts: dict[int, Verdict] = {}
    plain: list[int] = []
    since_total = 0
    for at, label in axis.labels.items():
        verdict = None
        suspect = at == last or label is None or may_be_total(label) or _is_summary_word(label)
        if (suspect or at == first) and label not in axis.known:
            line = _Line(axis, other, at, None if label is None else twins.get(key(label)))
            # A total that comes first sums what follows, and a subtotal its own group.
            lines = plain or _plain_after(axis, at)
            verdict = line.verdict(lines, plain[since_total:]) if suspect else line.leading(lines)
        if verdict is None:
            plain.append(at)
        else:
            verdicts[at], since_total = verdict, len(plain)
    return verdicts


def _is_summary_word(label: Value | None) -> bool:
    return STATISTIC.is_all_of(label) or _is_pivot_blank(label)


def _is_pivot_blank(label: Value | None) -> bool:
    text = str(label)
    return text.startswith("(") and PIVOT_BLANK.is_all_of(text.strip("()"))


def _first_filled(lines: Iterable[int], axis: Axis, other: Axis) -> int | None:
    return next(
        (at for at in lines if any(is_figure(axis.cell(at, c)) for c in other.labels)), None
    )


def _plain_after(axis: Axis, at: int) -> list[int]:
    return [line for line, name in axis.labels.items() if line > at and not may_be_total(name)]


class _Line:
    """A row or column that may be a total. ``twin`` is its namesake on the other axis, if any."""

    def __init__(self, axis: Axis, other: Axis, at: int, twin: int | None) -> None:
        self._axis, self._other, self._at, self._twin = axis, other, at, twin
        self._label = axis.labels[at]
        self._worded = may_be_total(self._label)
        self._cells = {c: axis.cell(at, c) for c in other.labels}
        self._corner = None if twin is None else axis.cell(at, twin)

    def verdict(self, lines: list[int], group: list[int]) -> Verdict | None:
        """None for a facility. It may be the total of all ``lines``, or of a ``group`` of them."""
        if _is_pivot_blank(self._label) and not any(map(amount, self._cells.values())):
            return _TOTAL
        if STATISTIC.is_all_of(self._label):
            # Max is a name too, so the numbers must agree.
            return _TOTAL if any(self._is(kind, lines) for kind in (fmean, max, min)) else None
        found = strongest(map(self._sums, (lines, group)))
        if found is not None and (self._label is None or TOTAL.is_all_of(self._label)):
            return _TOTAL
        if self._twin is None:
            return self._on_one_axis(found)
        if found is not None and (verdict := self._on_both_axes(self._twin, found, lines)):
            return verdict
        return self._by_name() if self._worded else self._average(lines) or self._stale(lines)

    def leading(self, lines: list[int]) -> Verdict | None:
        """For a first line whose name says nothing. It is a total only if all the signs agree."""
        if self._twin is None or not amount(self._corner) or not self._sums(lines):
            return None
        after = _plain_after(self._other, self._twin)
        return _TOTAL if self._other.adds_up(self._twin, after, lines, rounded=False) else None

    def _is(self, statistic: Callable[[list[float]], float], lines: list[int]) -> bool:
        """Whether each of its cells is this statistic of the numbers that cross it."""
        varied = 0
        for c, name in self._other.labels.items():
            cells = (self._axis.cell(line, c) for line in lines)
            parts = [float(amount(cell)) for cell in cells if is_figure(cell)]
            if not parts or c == self._twin or may_be_total(name) or _is_summary_word(name):
                continue
            if not math.isclose(amount(self._cells[c]), statistic(parts), rel_tol=2 * ROUNDING):
                return False
            varied += len(set(parts)) > 1
        return varied > 1

    def _average(self, lines: list[int]) -> Verdict | None:
        """Whole numbers are the means of others by chance, as in distances along a corridor."""
        if not any(amount(cell) % 1 for cell in self._cells.values()) or len(lines) < 3:
            return None
        cause = (
            f"{shown(self._label)} could be an average; if it is, call it 'Average', and if not, "
            "move it up"
        )
        return Verdict(False, cause) if self._is(fmean, lines) else None

    def _sums(self, parts: list[int]) -> int | None:
        # Where totals meet, there is a grand total or nothing.
        crossing = [c for c, cell in self._cells.items() if is_figure(cell) or not self._meets(c)]
        return self._axis.adds_up(self._at, parts, crossing, rounded=self._worded)

    def _meets(self, crossing: int) -> bool:
        """Whether a line that crosses this one could be a total too."""
        name = self._other.labels[crossing]
        if crossing == self._twin or name is None or may_be_total(name):
            return True
        return crossing == self._last_alone

    @cached_property
    def _last_alone(self) -> int | None:
        """The last line across, if it and this one are on one axis each, as "Out" and "In" are."""
        last, name = [*self._other.labels.items()][-1]
        is_alone = key(name) not in map(key, self._axis.labels.values())
        return last if is_alone and self._twin is None and name not in self._other.known else None

    def _on_one_axis(self, found: int | None) -> Verdict | None:
        if found is None:
            return _TOTAL if TOTAL.occurs_in(self._label) else None
        return _TOTAL if found or self._worded else self._could_be_total()

    def _on_both_axes(self, twin: int, found: int, lines: list[int]) -> Verdict | None:
        """For a line that adds up: by whether its twin does too."""
        before = [c for c in self._other.labels if c < twin]
        plain = [c for c in before if not may_be_total(self._other.labels[c])]
        across = strongest(
            self._other.adds_up(twin, parts, lines, rounded=self._worded)
            for parts in (before, plain)
        )
        if across is None:
            return None
        if self._worded or amount(self._corner) or found + across > 1:
            return _TOTAL
        return self._could_be_total() if self._corner is None and len(lines) > 2 else None

    def _by_name(self) -> Verdict | None:
        """For a line that is called a total, and does not add up."""
        if not TOTAL.is_all_of(self._label):
            return None
        cells = self._cells.values()
        unread = any(isinstance(cell, Unreadable) for cell in cells)
        if amount(self._corner) or unread or not any(map(amount, cells)):
            return _TOTAL
        return does_not_add_up(self._label)

    def _stale(self, lines: list[int]) -> Verdict | None:
        """The only number on the diagonal, and larger than all in its line, is a grand total's."""
        corner = amount(self._corner)
        rest = [amount(cell) for c, cell in self._cells.items() if c != self._twin]
        if len(lines) < 2 or corner <= max(map(abs, rest), default=0) or self._has_diagonal(lines):
            return None
        return does_not_add_up(self._label) if 0.5 < sum(rest) / corner < 2 else None

    def _has_diagonal(self, lines: list[int]) -> bool:
        places = {key(label): c for c, label in self._other.labels.items()}
        diagonal = ((line, places.get(key(self._axis.labels[line]))) for line in lines)
        return any(c is not None and amount(self._axis.cell(line, c)) for line, c in diagonal)

    def _could_be_total(self) -> Verdict:
        return Verdict(
            False,
            f"{shown(self._label)} could be a total; if it is, call it 'Total', and if not, give "
            "it a row, a column, and 0 where they meet",
        )
