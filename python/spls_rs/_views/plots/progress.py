"""Draws how a search's front grew."""

from __future__ import annotations

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ..._common import display
from ..._results.data import ResultData
from .axes import tidy, wrapped
from .fonts import fit_fonts
from .style import COLOURS


def draw(figure: Figure, result: ResultData) -> set[str]:
    """Hypervolume and front size against time; with one objective, the best cost."""
    history, width = result.history, len(result.maximise)
    seconds, heading = history["seconds"], "Progress of the search"
    if width == 1:
        (title,) = display.objective_titles(result.objective_names, result.maximise)
        best = result.objectives[0, 0].item()
        # In one dimension the hypervolume is the distance from the reference to the best cost.
        gains = history["hypervolume"] * (1 if result.maximise[0] else -1)
        series = {title: np.append(result.history_reference[0] + gains, best)}
        seconds = np.append(seconds, result.seconds)
        heading = f"Best {title}: {display.number(best)}"
    else:
        volume = "hypervolume" if width <= 3 else "hypervolume (estimated)"
        series = {volume: history["hypervolume"], "front size": history["front_size"]}
    figure.set_size_inches(7, 4.6)
    grid = figure.subplots(len(series), sharex=True, squeeze=False)[:, 0]
    for axes, (name, values) in zip(grid, series.items(), strict=True):
        axes.step(seconds, values, ".-", where="post", color=COLOURS[0], markersize=4)
        tidy(axes, "seconds", name)
        axes.label_outer()
    if width > 1:
        grid[1].yaxis.set_major_locator(MaxNLocator(5, integer=True))
        grid[1].set_ylim(bottom=0)
    figure.align_ylabels()
    figure.suptitle(wrapped(heading, 70))
    return fit_fonts(figure)
