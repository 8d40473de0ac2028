"""Describes a front in a screenful of text."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from .._common import display
from .._engine import MAX_LOCATIONS
from .._problems.sizes import Floor
from .._result import Result
from .._results.choosing import minimised

MOST_ROWS = 12
_STOPS = {
    "time_limit": "It stopped at the time limit.",
    "max_swaps": "It stopped at the swap budget.",
    "max_restarts": "It stopped at the restart budget.",
    "target": "It reached the target.",
    "stalled": "It stopped because the front had stalled.",
    "interrupted": "It was interrupted.",
    "converged": "It explored every layout on its front.",
    "optimal": "The front is proven optimal.",
}
_ALL_PLANS = "It tried every plan that straight cuts make."


def summary(result: Result, *, is_saved: bool = False) -> str:
    """How the search went, layouts from across the front, and the knee.

    A very long layout is spelled out only if it would otherwise be lost.
    """
    lines = [
        f"A front of {display.counted(len(result), 'layout')}, found by {result.algorithm} in "
        f"{result.seconds:.1f} s and {result.swaps:,} swaps, with seed {result.seed}.",
        (_ALL_PLANS if _has_tried_all_plans(result) else _STOPS[result.stop_reason])
        + (" The front was thinned to keep within --max-front." if result.thinned else ""),
    ]
    knee = result.pick()
    if len(result) > 1 or result.current is not None:
        remarks = {knee.index: ["knee"] * (len(result) > 1)}
        best = minimised(result.objectives, result.maximise).argmin(axis=0).tolist()
        for row, name in zip(best, knee._costs(), strict=True):
            remarks.setdefault(row, []).append(f"best {name}")
        others = [row for row in range(len(result)) if row not in remarks]
        rows = sorted([*remarks, *spread(others, MOST_ROWS - len(remarks))])
        lines += ["", front_table(result, rows, len(result), remarks, against_today=True)]
    if is_saved and len(knee.permutation) > MAX_LOCATIONS:
        return "\n".join([*lines, "", knee._heading(), "Its locations are in the saved front."])
    if knee.facility_names or knee.location_names or result._sizes:
        return "\n".join([*lines, "", str(knee)])
    places = " ".join(map(str, knee.permutation + 1))
    lines += ["", knee._heading(), f"Each facility's location: {places}"]
    return "\n\n".join(["\n".join(lines), *knee._list_of_moves()])


def _has_tried_all_plans(result: Result) -> bool:
    is_floor = isinstance(result._sizes, Floor)
    return is_floor and (result.algorithm, result.stop_reason) == ("solve", "converged")


def spread(rows: Sequence[int], count: int) -> list[int]:
    """At most ``count`` of the rows, evenly spaced."""
    parts = np.array_split(rows, min(count, len(rows))) if count > 0 and rows else []
    return [int(part[len(part) // 2]) for part in parts]


def front_table(
    result: Result,
    rows: Sequence[int],
    total: int,
    remarks: Mapping[int, list[str]],
    *,
    against_today: bool = False,
) -> str:
    """The costs of some layouts out of ``total``, and if asked, how they differ from today's."""
    today = result.current_objectives if against_today else None
    # A heading, today's cell, and the layouts' cells.
    columns: list[list[object]] = [["layout", "today", *(row + 1 for row in rows)]]
    for k, title in enumerate(display.objective_titles(result.objective_names, result.maximise)):
        costs, old = result.objectives[rows, k].tolist(), 0 if today is None else today[k].item()
        columns.append([title, *map(display.number, [old, *costs])])
        if today is not None:
            columns.append(["change", "", *(display.change(cost, old) for cost in costs)])
    if today is not None:
        columns.append(["moved", "", *(result.permutations[rows] != result.current).sum(axis=1)])
    right = range(len(columns))
    if remarks:
        columns.append(["", "", *(", ".join(remarks.get(row, ())) for row in rows)])
    lines = list(zip(*columns, strict=True))
    if today is None:
        del lines[1]
    shown = f"\n({len(rows)} of {total:,} shown)" if len(rows) < total else ""
    return display.table(lines, right) + shown
