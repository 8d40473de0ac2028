"""Box plots, attainment surfaces and their differences."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator

from ..._common.arguments import Costs
from ..._common.display import objective_titles
from ..._views.plots.axes import wrapped
from .._shared.figures import colour, dashes, grid, legend
from .._shared.quality import signs
from .._shared.study import Record
from . import attainment
from .attainment import PERCENTILES

LABELS = {
    "hypervolume": "Normalised hypervolume",
    "igd_plus": "IGD+",
    "epsilon": "Additive epsilon",
    "front_size": "Front size",
    "seconds": "Seconds",
    "swaps": "Swaps",
    "restarts": "Restarts",
    "explorations": "Explorations",
    "explorations_per_restart": "Explorations per restart",
    "local_size": "Archive size after a PLS",
}
_SPANNING_DECADES = ("restarts", "seconds")
_PIXELS = 600


def boxes(figure: Figure, runs: pd.DataFrame, measure: str) -> Figure:
    """The spread of one measure over the runs."""
    algorithms = list(runs["algorithm"].unique())
    groups = list(runs.groupby("instance", sort=False))
    panels = grid(figure, [str(name) for name, _ in groups], ("", LABELS[measure]))
    labels = [wrapped(name, 26) for name in algorithms]
    # Long slanted names would otherwise take their room from the boxes.
    figure.set_figheight(figure.get_figheight() * (1 + min(26, max(map(len, labels))) / 80))
    values = runs[measure].dropna().to_numpy(float)
    logarithmic = (
        measure in _SPANNING_DECADES and len(values) and 0 < 10 * values.min() < values.max()
    )
    for panel, (_, group) in zip(panels, groups, strict=True):
        for index, name in enumerate(algorithms):
            panel.boxplot(
                group.loc[group["algorithm"] == name, measure].dropna().to_numpy(float),
                positions=[index],
                widths=0.6,
                patch_artist=True,
                boxprops={"facecolor": (colour(index), 0.6), "linewidth": 0.8},
                medianprops={"color": "black"},
                flierprops={"markersize": 3},
            )
        slant: dict[str, Any] = {"rotation": 45, "ha": "right", "rotation_mode": "anchor"}
        panel.set_xticks(range(len(labels)), labels, **slant)
        if logarithmic and group[measure].notna().any():
            panel.set_yscale("log", subs=[])
            panel.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
            panel.yaxis.set_major_formatter("{x:g}")
        panel.grid(axis="y", color="0.9")
        panel.set_axisbelow(True)
    return figure


def surfaces(figure: Figure, instance: Record, fronts: dict[str, list[Costs]]) -> Figure:
    """Each algorithm's attainment surfaces, on the same axes."""
    panels = grid(figure, list(fronts), _axis_labels(instance), shared=True)
    limits = _limits([front for runs in fronts.values() for front in runs])
    lines = {}
    for panel, runs in zip(panels, fronts.values(), strict=True):
        found = attainment.surfaces(runs, instance["maximise"], PERCENTILES)
        for index, (level, corners) in enumerate(zip(PERCENTILES, found, strict=True)):
            look = {"color": colormaps["viridis"](index / 4.8), "linestyle": dashes(index + 2)}
            lines[f"{level} %"] = _staircase(panel, corners, instance["maximise"], limits, look)
    legend(figure, lines)
    return figure


def difference(
    figure: Figure,
    instance: Record,
    first: tuple[str, list[Costs]],
    second: tuple[str, list[Costs]],
) -> Figure:
    """The difference of two attainment functions as shading, under both median surfaces."""
    (panel,) = grid(figure, [""], _axis_labels(instance))
    figure.set_figwidth(6.4)
    maximise, limits = instance["maximise"], _limits(first[1] + second[1])
    x, y = (np.linspace(low, high, _PIXELS) for low, high in limits.T)
    ours, theirs = (attainment.share(runs, maximise, x, y[:, None]) for _, runs in (first, second))
    shading = panel.imshow(
        ours - theirs,
        extent=(x[0], x[-1], y[0], y[-1]),
        origin="lower",
        aspect="auto",
        # The darkest shades would hide the black surfaces.
        cmap=ListedColormap(colormaps["RdBu"](np.linspace(0.14, 0.86, 101))),
        vmin=-1,
        vmax=1,
    )
    bar = figure.colorbar(shading, ticks=[-1, -0.5, 0, 0.5, 1])
    bar.set_label(wrapped(f"Share of runs: {first[0]} less {second[0]}", 50), fontsize=9)
    bar.ax.tick_params(labelsize=8)
    lines = {}
    for index, (name, runs) in enumerate((first, second)):
        (median,) = attainment.surfaces(runs, maximise, [50])
        look = {"color": "black", "linestyle": dashes(index)}
        lines[f"{name}, median"] = _staircase(panel, median, maximise, limits, look)
    legend(figure, lines)
    return figure


def _axis_labels(instance: Record) -> list[str]:
    return objective_titles(instance["objective_names"], instance["maximise"])


def _limits(fronts: Sequence[Costs]) -> Costs:
    """The lowest and the highest corner of a box around all points."""
    points = np.concatenate(fronts).astype(float)
    low, high = points.min(axis=0), points.max(axis=0)
    margin = 0.04 * np.where(high > low, high - low, np.maximum(np.abs(high), 1))
    return np.array([low - margin, high + margin])


def _staircase(
    panel: Axes, corners: Costs, maximise: Sequence[bool], limits: Costs, look: dict[str, Any]
) -> Any:
    """Draws the edge of the region that ``corners`` dominate, out to the limits."""
    x, y = corners[np.argsort(corners[:, 0] * signs(maximise)[0])].T
    worst = np.where(maximise, limits[0], limits[1])
    (line,) = panel.step([x[0], *x, worst[0]], [worst[1], *y, y[-1]], where="post", lw=1.1, **look)
    panel.set(xlim=limits[:, 0], ylim=limits[:, 1])
    panel.ticklabel_format(scilimits=(-3, 4), useOffset=False, useMathText=True)
    return line
