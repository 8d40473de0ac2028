"""Draws how a search's front grew."""

from __future__ import annotations

import math

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ..._common.arguments import Costs
from ..._results.choosing import minimised
from ..._results.data import ResultData
from .. import captions
from .axes import tidy, wrapped
from .fonts import fit_fonts
from .style import COLOURS, TODAY


def draw(figure: Figure, result: ResultData) -> set[str]:
    """Hypervolume and front size against time; with one objective, the best cost."""
    history, width = result.history, len(result.maximise)
    seconds, heading = history["seconds"], "Progress of the search"
    series: dict[str | captions.Scale, Costs]
    if width == 1:
        (scale,) = captions.scales(result)
        best = result.objectives[0, 0].item()
        # In one dimension the hypervolume is the distance from the reference to the best cost.
        gains = history["hypervolume"] * (1 if result.maximise[0] else -1)
        series = {scale: np.append(result.history_reference[0] + gains, best)}
        seconds = np.append(seconds, result.seconds)
        heading = f"Best {scale.name}: {scale.figure(best)} {scale.unit}".strip()
    else:
        volume = "hypervolume" if width <= 3 else "hypervolume (estimated)"
        series = {volume: history["hypervolume"], "front size": history["front_size"]}
    figure.set_size_inches(7, 4.6)
    grid = figure.subplots(len(series), sharex=True, squeeze=False)[:, 0]
    for axes, (name, values) in zip(grid, series.items(), strict=True):
        axes.step(seconds, values, ".-", where="post", color=COLOURS[0], markersize=4)
        tidy(axes, "seconds", name)
        axes.label_outer()
    if (today := result.current_objectives) is not None:
        label = "Today" if width == 1 else "Today's layout alone"
        level = today[0] if width == 1 else _hypervolume_of(today, result)
        grid[0].axhline(level, color=TODAY["color"], linestyle="--", label=label)
        grid[0].legend()
    if width > 1:
        grid[1].yaxis.set_major_locator(MaxNLocator(5, integer=True))
        grid[1].set_ylim(bottom=0)
    figure.align_ylabels()
    figure.suptitle(wrapped(f"{result.title}. {heading}" if result.title else heading, 70))
    return fit_fonts(figure)


def _hypervolume_of(costs: Costs, result: ResultData) -> float:
    sides = minimised(result.history_reference - costs.astype(np.float64), result.maximise)
    return math.prod(sides.tolist()) if (sides > 0).all() else 0.0
