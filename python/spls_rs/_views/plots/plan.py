"""Draws layouts on the floor plan, with what is pinned, what moves, and the heaviest flows."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Rectangle

from ..._common import display
from ..._common.arguments import Costs, Indices
from ..._results.data import ResultData
from ..._results.layout import Layout
from .. import captions, marks
from ..rooms import Plan, plan_of
from .axes import wrapped
from .fonts import fit_fonts
from .plan_parts import Label, draw_flows, heading_of, shrink_to_fit
from .style import COLOURS, literal

_ROOM_INCHES = 1.35
_MOST_INCHES = (20, 30)
_FONT_POINTS = 10
# Between panels, and for a panel's title, in rooms.
_GAP = 0.35
_ROOMS: dict[str, dict[str, Any]] = {
    "Stays": {"facecolor": "#DCEEF9", "edgecolor": COLOURS[0]},
    "Moves": {"facecolor": "#FDE3C4", "edgecolor": COLOURS[1], "linewidth": 2},
    "Pinned": {"facecolor": "#DDDDDD", "edgecolor": "black", "linewidth": 2},
    "Moves to its pin": {"facecolor": "#FDE3C4", "edgecolor": "black", "linewidth": 2},
    "Empty": {"facecolor": "white", "edgecolor": "0.55", "linestyle": "--"},
}


def draw(figure: Figure, result: ResultData, layout: Layout, sides: Sequence[str]) -> set[str]:
    """A plan for each of the ``sides``, which are ``today`` and ``choice``."""
    assert result.coordinates is not None
    plan = plan_of(result.coordinates, result.floors)
    corners, extent = _panels(plan, len(sides))
    # Two long corridors go one above the other.
    rows, columns = (len(sides), 1) if extent[0] > 2.5 * extent[1] else (1, len(sides))
    inches = min(_ROOM_INCHES, *(_MOST_INCHES / extent / (columns, rows)))
    width = max(7 / columns, inches * extent[0] + 0.2)
    headings = [heading_of(result, layout, side, int(width * 11)) for side in sides]
    lines = 1 + max(heading.count("\n") for heading in headings)
    figure.set_size_inches(width * columns, rows * (inches * extent[1] + 0.2 * lines + 0.2) + 1)
    figure.suptitle(wrapped(captions.title(result), int(width * columns * 8)), weight="bold")
    kinds = _kinds(result, layout if "choice" in sides else None)
    legend: dict[str, Artist] = {
        k: Patch(**_ROOMS[k]) for k in _ROOMS if k in set(kinds) - {"Stays"}
    }
    labels, centres = [], _centres(result, (plan, corners))
    grid = figure.subplots(rows, columns, squeeze=False).ravel()
    for axes, side, heading in zip(grid, sides, headings, strict=True):
        axes.set_title(heading + "\n" * (lines - 1 - heading.count("\n")), fontsize=11)
        axes.set(xlim=(0, extent[0]), ylim=(0, extent[1]), aspect="equal")
        axes.set_axis_off()
        places = (
            layout.permutation if side == "choice" or result.current is None else result.current
        )
        labels += _draw_rooms(axes, result, (plan, corners), places, kinds)
        legend |= draw_flows(axes, result, centres[places], 0.7 * plan.cell_height)
    if legend or not plan.is_to_scale:
        figure.legend(
            legend.values(),
            legend.keys(),
            loc="outside lower center",
            ncols=max(1, min(len(legend), int(width * columns / 3))),
            frameon=False,
            title=None if plan.is_to_scale else "Not to scale",
        )
    missing = fit_fonts(figure)
    figure.draw_without_rendering()
    pixels = grid[0].get_window_extent().width / extent[0]
    for label in labels:
        shrink_to_fit(label.text, label.width * pixels, label.height * pixels)
    return missing


def _panels(plan: Plan, sides: int) -> tuple[Costs, Costs]:
    """Each floor's lower left corner, and the extent of them all."""
    count = len(plan.floors)
    step = np.array([plan.width + _GAP, plan.height + _GAP * (count > 1)])
    columns = min(count, max(1, round(math.sqrt(1.6 * count * step[1] / step[0] / sides))))
    rows = math.ceil(count / columns)
    cells = [(floor % columns, rows - 1 - floor // columns) for floor in range(count)]
    return step * cells, step * (columns, rows) - (_GAP, 0)


def _kinds(result: ResultData, layout: Layout | None) -> list[str]:
    """For each facility, its key in `_ROOMS`."""
    kinds = ["Stays"] * result.permutations.shape[1]
    for facility in marks.pins_of(result):
        kinds[facility] = "Pinned"
    if layout is not None and result.current is not None:
        for facility in np.flatnonzero(layout.permutation != result.current).tolist():
            kinds[facility] = "Moves to its pin" if kinds[facility] == "Pinned" else "Moves"
    return kinds


def _draw_rooms(
    axes: Axes, result: ResultData, site: tuple[Plan, Costs], places: Indices, kinds: list[str]
) -> list[Label]:
    plan, corners = site
    occupants, labels = {place: facility for facility, place in enumerate(places.tolist())}, []
    for floor, (across, up) in zip(plan.floors, corners, strict=True):
        if floor.title:
            title = axes.text(across + 0.03, up + plan.height + 0.02, literal(floor.title))
            title.set(va="bottom", weight="bold", in_layout=False)
            labels.append(Label(title, plan.width, 0.8 * _GAP))
        for place, (left, bottom, width, height) in zip(floor.locations, floor.boxes, strict=True):
            facility, x, y = occupants.get(place), across + left, up + bottom
            style = _ROOMS["Empty" if facility is None else kinds[facility]]
            axes.add_patch(Rectangle((x, y), width, height, **style))
            room = str(display.label(result.location_names, place))
            name = "empty" if facility is None else display.label(result.facility_names, facility)
            for text, rise, share, colour, points in (
                (wrapped(room, 24, 2, split=False), 0.84, 0.24, "0.3", 0.8 * _FONT_POINTS),
                (wrapped(str(name), 16, 5, split=False), 0.37, 0.62, "black", _FONT_POINTS),
            ):
                label = axes.text(x + width / 2, y + rise * height, text, ha="center", va="center")
                label.set(color=colour, fontsize=points, in_layout=False)
                # The name's own backing keeps a line from striking it out.
                label.set_bbox(
                    {"color": style["facecolor"], "alpha": 0.85, "boxstyle": "square,pad=0"}
                )
                labels.append(Label(label, 0.9 * width, share * height))
    return labels


def _centres(result: ResultData, site: tuple[Plan, Costs]) -> Costs:
    centres = np.zeros((result.n_locations, 2))
    for floor, corner in zip(site[0].floors, site[1], strict=True):
        centres[floor.locations] = corner + floor.boxes[:, :2] + floor.boxes[:, 2:] * (0.5, 0.4)
    return centres
