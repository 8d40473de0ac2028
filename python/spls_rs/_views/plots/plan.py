"""Draws a layout on the floor plan."""

from __future__ import annotations

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from matplotlib.text import Text

from ..._common import display
from ..._results.data import ResultData
from ..._results.layout import Layout
from .axes import wrapped
from .fonts import fit_fonts
from .rooms import rooms
from .style import COLOURS

_ROOM_INCHES = 1.25
_FONT_POINTS = 10


def draw(figure: Figure, result: ResultData, layout: Layout) -> set[str]:
    """A box for each location, with its name and its facility's. Empty ones are dashed."""
    assert result.coordinates is not None
    plan = rooms(result.coordinates)
    width, height = plan.size
    inches = np.clip(_ROOM_INCHES / width, 3, 18)
    heading = wrapped(layout._heading(), int(max(7, inches * plan.site[0]) * 10), 12)
    margin = 0.45 + 0.22 * heading.count("\n")
    figure.set_size_inches(max(7, inches * plan.site[0] + 0.2), inches * plan.site[1] + margin)
    figure.suptitle(heading)
    axes = figure.subplots()
    axes.set(xlim=(0, plan.site[0]), ylim=(0, plan.site[1]), aspect="equal")
    axes.set_axis_off()
    occupants = {place: facility for facility, place in enumerate(layout.permutation.tolist())}
    labels: list[tuple[Text, float]] = []
    for (x, y), places in zip(plan.centres, plan.locations, strict=True):
        box = Rectangle((x - width / 2, y - height / 2), width, height)
        if occupants.keys().isdisjoint(places):
            box.set(facecolor="white", edgecolor="0.55", linestyle="--")
        else:
            box.set(facecolor=(COLOURS[5], 0.25), edgecolor=COLOURS[0])
        axes.add_patch(box)
        site = " / ".join(str(display.label(result.location_names, p)) for p in places)
        unit = " / ".join(
            str(display.label(result.facility_names, occupants[p])) if p in occupants else "empty"
            for p in places
        )
        for text, rise, room, colour, points in (
            (wrapped(site, 24, 2), 0.33, 0.28, "0.3", 0.8 * _FONT_POINTS),
            (wrapped(unit, 16, 4), -0.12, 0.62, "black", _FONT_POINTS),
        ):
            label = axes.text(x, y + rise * height, text, ha="center", va="center")
            label.set(color=colour, fontsize=points, in_layout=False)
            labels.append((label, room))
    missing = fit_fonts(figure)
    figure.draw_without_rendering()
    pixels = axes.get_window_extent().width / plan.site[0]
    for label, room in labels:
        _shrink_to_fit(label, 0.9 * width * pixels, room * height * pixels)
    return missing


def _shrink_to_fit(label: Text, width: float, height: float) -> None:
    extent = label.get_window_extent()
    excess = max(extent.width / width, extent.height / height, 1)
    label.set_fontsize(max(1, float(label.get_fontsize()) / excess))
