"""Draws a front: each pair of objectives, or parallel coordinates."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from ..._common import display
from ..._common.arguments import Costs
from ..._results.choosing import minimised, pick
from ..._results.data import ResultData
from ..._results.indicators import normalise
from ..._results.layout import Layout
from .. import captions
from .axes import tidy, wrapped
from .fonts import fit_fonts
from .style import COLOURS, MARKERS, TODAY

# Past these, vector files grow huge, and more lines only paint the plot solid.
_MOST_VECTOR_POINTS = 5_000
_MOST_LINES = 2_000
_CHOSEN = {"marker": MARKERS[3], "color": COLOURS[1], "markersize": 9, "markeredgecolor": "white"}
_KNEE = {"marker": MARKERS[0], "color": "#00684A", "markersize": 15, "fillstyle": "none"}


def _landmarks(result: ResultData, layout: Layout | None) -> list[tuple[Costs, dict[str, Any]]]:
    """The costs and the style of the chosen layout, the knee and today's layout."""
    found: list[tuple[Costs, dict[str, Any]]] = []
    if layout is not None:
        found.append((layout.objectives, {"label": f"Layout {layout.index + 1}", **_CHOSEN}))
    if len(result) > 1:
        knee = pick(result)
        found.append((knee.objectives, {"label": f"Knee (layout {knee.index + 1})", **_KNEE}))
    if result.current_objectives is not None:
        found.append((result.current_objectives, TODAY))
    return found


def draw_pairs(figure: Figure, result: ResultData, layout: Layout | None) -> set[str]:
    """A scatter plot for each pair of objectives."""
    scales, landmarks = captions.scales(result), _landmarks(result, layout)
    side, count = len(scales) - 1, len(result)
    inches = min(3.0 * side + 0.8, 2.0 * side + 3)
    figure.set_size_inches((7, 5) if side == 1 else (inches, 0.9 * inches))
    grid = figure.subplots(side, side, sharex="col", sharey="row", squeeze=False)
    for (row, x), axes in np.ndenumerate(grid):
        if x > row:
            axes.remove()
            continue
        pair = [x, row + 1]
        axes.plot(
            *result.objectives[:, pair].T,
            MARKERS[0],
            color=COLOURS[0],
            markersize=np.clip(60 / np.sqrt(count), 1 if side > 1 else 2, 5),
            markeredgewidth=0,
            alpha=0.9 if side == 1 else np.clip(40 / np.sqrt(count), 0.2, 0.9),
            rasterized=count > _MOST_VECTOR_POINTS,
        )
        for costs, style in landmarks:
            axes.plot(*costs[pair], linestyle="none", **style)
        tidy(axes, scales[x], scales[row + 1], 50 if side == 1 else 26)
        axes.label_outer()
    if landmarks:
        entries = grid[0, 0].lines[1:]
        figure.legend(handles=entries, loc="outside lower center", ncols=3, frameon=False)
    figure.suptitle(wrapped(captions.title(result), 60), weight="bold")
    return fit_fonts(figure)


def draw_parallel(figure: Figure, result: ResultData, layout: Layout | None) -> set[str]:
    """A line for each layout across an axis for each objective, with the best at the bottom."""
    scales, landmarks = captions.scales(result), _landmarks(result, layout)
    # Today's layout may be worse than the whole front, and the axes must reach it.
    costs = np.vstack([result.objectives, *(own for own, _ in landmarks)])
    shares = normalise(minimised(costs, result.maximise), to_range=(0, 1))
    front, places = shares[: len(result)], np.arange(len(scales))
    spread = np.linspace(0, len(result) - 1, min(len(result), _MOST_LINES)).round().astype(int)
    shown = front[np.unique(np.concatenate([spread, front.argmin(axis=0), front.argmax(axis=0)]))]
    figure.set_size_inches(max(7, 1.3 * len(scales)), 5)
    axes = figure.subplots()
    lines = [np.column_stack([places, row]) for row in shown]
    opacity = float(np.clip(2.5 / np.sqrt(len(shown)), 0.05, 0.8))
    axes.add_collection(LineCollection(lines, colors=COLOURS[0], linewidths=0.8, alpha=opacity))
    axes.vlines(places, 0, 1, color="0.2", linewidth=1)
    for k, scale in enumerate(scales):
        for row, height in ((shares[:, k].argmin(), -0.06), (shares[:, k].argmax(), 1.05)):
            text = scale.figure(costs[row, k].item())
            axes.text(k, height, text, ha="center", va="center", fontsize=9)
    for (_, style), own in zip(landmarks, shares[len(result) :], strict=True):
        axes.plot(places, own, linewidth=2, **style)
    if landmarks:
        figure.legend(loc="outside lower center", ncols=3, frameon=False)
    titles = [scale.title + " (maximised)" * scale.is_maximised for scale in scales]
    axes.set_xticks(places, [wrapped(title, 14, 4, split=False) for title in titles])
    axes.set_yticks([0, 1], ["best", "worst"])
    axes.set(xlim=(-0.4, len(scales) - 0.6), ylim=(-0.1, 1.09))
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)
    if len(shown) < len(result):
        drawn = f"{len(shown):,} of the {display.counted(len(result), 'layout')} are drawn"
        axes.set_title(drawn, fontsize=10)
    figure.suptitle(wrapped(captions.title(result), 60), weight="bold")
    return fit_fonts(figure)
