"""Says which pins and rules some layouts break."""

from __future__ import annotations

import numpy as np

from .._common import display
from .._common.arguments import Indices
from .._common.errors import InfeasibleError
from .._problems.dispatch import LayoutProblem
from .._problems.qap import QAP
from .._results.layout import Layout

_MOST_LAYOUTS = 10


def broken_pins(layouts: Indices, problem: LayoutProblem) -> list[str]:
    """A sentence for each pin that any of the layouts breaks."""
    if not isinstance(problem, QAP):
        return []
    messages = []
    for facility, location in problem.fixed.items():
        if len(rows := np.flatnonzero(layouts[:, facility] != location)):
            subject = "This layout" if len(layouts) == 1 else f"Layout {rows[0] + 1}"
            others = f" So do {len(rows) - 1} more." if len(rows) > 1 else ""
            messages.append(
                f"{subject} breaks a pin: {display.label(problem.facility_names, facility)} is "
                f"pinned to {display.label(problem.location_names, location)}, but is at "
                f"{display.label(problem.location_names, layouts[rows[0], facility])}.{others}"
            )
    return messages


def violations(layouts: Indices, problem: LayoutProblem) -> list[list[str]]:
    """What each layout breaks, pins first."""
    has_any = not isinstance(problem, QAP) or problem.fixed or problem._has_rules
    return [problem.violations(layout) if has_any else [] for layout in layouts]


def broken_rules(layouts: Indices, found: list[list[str]], problem: LayoutProblem) -> list[str]:
    """A line for each of the violations that were ``found``, other than those of pins."""
    pins = problem.fixed if isinstance(problem, QAP) else {}
    counts = (layouts[:, list(pins)] != list(pins.values())).sum(axis=1)
    broken = {row: each[counts[row] :] for row, each in enumerate(found) if each[counts[row] :]}
    lines = [
        f"{'This layout' if len(layouts) == 1 else f'Layout {row + 1}'} breaks a rule: {sentence}"
        for row in list(broken)[:_MOST_LAYOUTS]
        for sentence in broken[row]
    ]
    more = len(broken) - _MOST_LAYOUTS
    return lines + [f"Rules are broken by {more:,} more; --json lists them all."] * (more > 0)


def with_closest(error: InfeasibleError, problem: LayoutProblem) -> InfeasibleError:
    """A search's error, followed by the layout that came closest."""
    if error.closest is None:
        return error
    layout = Layout(
        index=0,
        objectives=problem.evaluate(error.closest),
        permutation=error.closest,
        facility_names=problem.facility_names,
        location_names=problem.location_names if isinstance(problem, QAP) else None,
        _sizes=None if isinstance(problem, QAP) else problem._sizes,
    )
    return error._reworded(f"{error}\n\nThe closest layout:\n\n{layout._table()}")
