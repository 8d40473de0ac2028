"""What a plan marks besides the rooms: the heaviest flows, and the pins."""

from __future__ import annotations

from typing import NamedTuple

from .._problems.snapshot import HEAVIEST
from .._results.data import ResultData

# Dark, and unlike the rooms' blue and orange. Dashes tell them apart in grey too.
STYLES = [("#00684A", ()), ("#8E2F72", (3, 1.5)), ("#333333", (1, 1.5)), ("#8A6100", (5, 1, 1, 1))]


class Line(NamedTuple):
    """A flow between two facilities."""

    a: int
    b: int
    share: float
    """Of its objective's heaviest."""


def flow_lines(result: ResultData) -> dict[int, list[Line]]:
    """For each objective that has any, the heaviest first."""
    lists = (result._snapshot or {}).get("heaviest_flows") or ()
    return {
        k: [Line(a - 1, b - 1, amount / max(flow[2] for flow in flows)) for a, b, amount in flows]
        for k, flows in enumerate(lists)
        if flows
    }


def overview(lines: dict[int, list[Line]]) -> dict[int, list[Line]]:
    """A few of each of the first objectives: no more than one plan can show."""
    first = list(lines)[: len(STYLES)]
    return {k: lines[k][: HEAVIEST // len(first)] for k in first}


def pins_of(result: ResultData) -> dict[int, int]:
    """The location of each pinned facility."""
    return {facility - 1: at - 1 for facility, at in (result._snapshot or {}).get("pins", ())}
