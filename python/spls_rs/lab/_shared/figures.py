"""The grid of panels, and the look, that the lab's plots share."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from rich.cells import cell_len

from ..._views.plots.axes import wrapped
from ..._views.plots.fonts import fit_fonts, warn_of
from ..._views.plots.style import COLOURS, MARKERS

_PANEL_INCHES = (3.2, 2.7)
_DASHES = ("-", "--", "-.", ":")


def on_screen(draw: Callable[..., Figure], *arguments: Any) -> Figure:
    """Draws on a figure that pyplot shows. Reports use bare ones, which need no display."""
    from matplotlib import pyplot

    figure = draw(pyplot.figure(), *arguments)
    warn_of(fit_fonts(figure))
    return figure


def grid(
    figure: Figure,
    titles: Sequence[str],
    labels: Sequence[str],
    columns: int = 3,
    *,
    shared: bool = False,
) -> list[Axes]:
    """Fills a figure with one panel per title. ``labels`` are for the two axes."""
    x_label, y_label = labels
    columns = min(columns, len(titles))
    rows = math.ceil(len(titles) / columns)
    width, height = (inches * (1, 1.6, 1.3)[columns % 3] for inches in _PANEL_INCHES)
    figure.set_size_inches(width * columns, height * rows + 0.5)
    figure.set_layout_engine("constrained", hspace=0.06, wspace=0.04)
    panels: list[Axes] = []
    for index, title in enumerate(titles):
        leader = panels[0] if shared and panels else None
        panel = figure.add_subplot(rows, columns, index + 1, sharex=leader, sharey=leader)
        panel.set_title(wrapped(title, 36 if columns == 3 else 48), fontsize=10)
        panel.tick_params(labelsize=8)
        panel.locator_params(axis="x", nbins=5)
        panel.spines[["top", "right"]].set_visible(False)
        for axis in (panel.xaxis, panel.yaxis):
            axis.get_offset_text().set_fontsize(8)
        if index + columns >= len(titles):
            # Shared panels have a power of ten in the corner, which a wide label would cover.
            panel.set_xlabel(wrapped(x_label, 24 if shared else 40), fontsize=9, labelpad=6)
        if index % columns == 0:
            panel.set_ylabel(wrapped(y_label, 40), fontsize=9)
        if shared:
            panel.tick_params(labelleft=index % columns == 0)
            panel.tick_params(labelbottom=index + columns >= len(titles))
        panels.append(panel)
    return panels


def colour(index: int) -> Any:
    """The colour of the ``index``-th series."""
    return COLOURS[index % len(COLOURS)]


def marker(index: int) -> Any:
    """Its marker, so that colour is never the only difference."""
    return MARKERS[index % len(MARKERS)]


def dashes(index: int) -> Any:
    """Its line style."""
    return _DASHES[index % len(_DASHES)]


def legend(figure: Figure, entries: dict[str, Any]) -> None:
    """One legend for all panels, above them."""
    labels = [wrapped(label, 28) for label in entries]
    longest = min(28, max(map(cell_len, entries)))
    fitting = max(1, int(figure.get_figwidth() / (0.6 + 0.07 * longest)))
    figure.legend(
        entries.values(),
        labels,
        loc="outside upper center",
        ncols=fitting,
        frameon=False,
        fontsize=9,
    )
