"""Answers "what do five moves buy?" from a front that has the cost of moving as an objective."""

from __future__ import annotations

import numpy as np

from .._common import display
from .._common.arguments import Costs
from .._problems.qap import QAP
from .._readers.options import MOVES
from .._result import Result
from .._results.choosing import minimised
from .summary import spread

_EVERY_STEP = 10
_FURTHER_STEPS = 4


def what_moves_buy(result: Result, problem: QAP) -> str:
    """The best of each other objective within some limits on the last one, against today's."""
    assert problem.current is not None
    spent, today = result.objectives[:, -1], problem.evaluate(problem.current).tolist()
    moved = (result.permutations != problem.current).sum(axis=1)
    is_count = bool((spent == moved).all())
    titles = display.objective_titles(result.objective_names, result.maximise)[:-1]
    costs = minimised(result.objectives, result.maximise)
    header = [f"{MOVES} at most"]
    for title in titles:
        header += [f"best {title}", "change", "layout", *["moved"] * (not is_count)]
    rows = []
    for limit in (limits := _limits(spent, is_count)):
        within, cells = np.flatnonzero(spent <= limit), [display.number(limit)]
        for k in range(len(titles)):
            best = within[np.lexsort((spent[within], costs[within, k]))[0]]
            value = result.objectives[best, k].item()
            cells += [display.number(value), display.change(value, today[k]), str(best + 1)]
            cells += [str(moved[best])] * (not is_count)
        rows.append(cells)
    typical = display.number(limits[min(5, len(limits) - 1)])
    return (
        f"What moving buys, against today's layout:\n\n"
        f"{display.table([header, *rows], range(len(header)))}\n\n"
        f"To choose from a saved front: spls pick FILE --limit {MOVES}={typical}, or --layout N."
    )


def _limits(spent: Costs, is_count: bool) -> list[int | float]:
    """The first few in full, since each further move buys less."""
    levels: list[int | float] = np.unique(spent).tolist()
    if is_count:
        levels = list(range(int(levels[0]), int(levels[-1]) + 1))
    further = spread(range(_EVERY_STEP + 1, len(levels) - 1), _FURTHER_STEPS)
    chosen = {*range(len(levels))[: _EVERY_STEP + 1], *further, len(levels) - 1}
    return [levels[i] for i in sorted(chosen)]
