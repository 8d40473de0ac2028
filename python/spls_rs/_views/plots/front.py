"""Draws a front: each pair of objectives, or parallel coordinates."""

from __future__ import annotations

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from ..._common import display
from ..._results.choosing import shortfalls
from ..._results.data import ResultData
from ..._results.layout import Layout
from .axes import tidy, wrapped
from .fonts import fit_fonts
from .style import COLOURS, MARKERS

# Past these, vector files grow huge, and more lines only paint the plot solid.
_MOST_VECTOR_POINTS = 5_000
_MOST_LINES = 2_000


def draw_pairs(figure: Figure, result: ResultData, layout: Layout | None) -> set[str]:
    """A scatter plot for each pair of objectives."""
    titles = display.objective_titles(result.objective_names, result.maximise)
    side, count = len(titles) - 1, len(result)
    inches = min(3.0 * side + 0.8, 2.0 * side + 3)
    figure.set_size_inches((7, 4.6) if side == 1 else (inches, 0.9 * inches))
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
        if layout is not None:
            (mark,) = axes.plot(
                *layout.objectives[pair],
                MARKERS[3],
                color=COLOURS[1],
                markersize=9,
                markeredgecolor="white",
            )
        tidy(axes, titles[x], titles[row + 1], 50 if side == 1 else 26)
        axes.label_outer()
    if layout is not None:
        entry = [mark], [f"Layout {layout.index + 1}"]
        if side == 1:
            # The corner that is worst in both objectives is the one that a front leaves empty.
            across, up = result.maximise
            corner = f"{'lower' if up else 'upper'} {'left' if across else 'right'}"
            grid[0, 0].legend(*entry, loc=corner)
        else:
            figure.legend(*entry, loc="upper right", bbox_to_anchor=(0.9, 0.9))
    figure.suptitle(_title(result))
    return fit_fonts(figure)


def draw_parallel(figure: Figure, result: ResultData, layout: Layout | None) -> set[str]:
    """A line for each layout across an axis for each objective, with the best at the bottom."""
    titles = display.objective_titles(result.objective_names, result.maximise)
    shares, places = shortfalls(result), np.arange(len(titles))
    best, worst = shares.argmin(axis=0), shares.argmax(axis=0)
    spread = np.linspace(0, len(result) - 1, min(len(result), _MOST_LINES)).round().astype(int)
    shown = shares[np.unique(np.concatenate([spread, best, worst]))]
    figure.set_size_inches(max(7, 1.3 * len(titles)), 4.8)
    axes = figure.subplots()
    lines = [np.column_stack([places, row]) for row in shown]
    opacity = float(np.clip(2.5 / np.sqrt(len(shown)), 0.05, 0.8))
    axes.add_collection(LineCollection(lines, colors=COLOURS[0], linewidths=0.8, alpha=opacity))
    axes.vlines(places, 0, 1, color="0.2", linewidth=1)
    for k in range(len(titles)):
        for row, height in ((best[k], -0.05), (worst[k], 1.04)):
            value = result.objectives[row, k].item()
            text = str(value) if isinstance(value, int) and abs(value) < 1e12 else f"{value:.6g}"
            axes.text(k, height, text, ha="center", va="center", fontsize=9)
    if layout is not None:
        style = {"marker": MARKERS[3], "label": f"Layout {layout.index + 1}"}
        axes.plot(places, shares[layout.index], color=COLOURS[1], linewidth=2.5)[0].set(**style)
        figure.legend(loc="outside lower center", frameon=False)
    axes.set_xticks(places, [wrapped(title, 14, 4) for title in titles])
    axes.set_yticks([0, 1], ["best", "worst"])
    axes.set(xlim=(-0.4, len(titles) - 0.6), ylim=(-0.09, 1.08))
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)
    sample = f", of which {len(shown):,} are drawn" if len(shown) < len(result) else ""
    figure.suptitle(_title(result) + sample)
    return fit_fonts(figure)


def _title(result: ResultData) -> str:
    return f"A front of {display.counted(len(result), 'layout')}"
