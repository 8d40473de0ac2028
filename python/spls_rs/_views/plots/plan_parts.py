"""What plans of rooms and plans of sizes share: headings, lines of flow, and labels that fit."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import FancyArrowPatch
from matplotlib.text import Text

from ..._common.arguments import Costs
from ..._results.data import ResultData
from ..._results.layout import Layout
from .. import captions, marks
from .axes import wrapped


class Label(NamedTuple):
    """A text, and the room that it has in the plan's units."""

    text: Text
    width: float
    height: float


def heading_of(result: ResultData, layout: Layout, side: str, width: int) -> str:
    """The name and the costs of ``today`` or the ``choice``, in lines of this width."""
    costs, changes = layout.objectives, layout._changes()
    name = f"Layout {layout.index + 1}"
    if side == "today" and result.current_objectives is not None:
        name, costs, changes = "Today", result.current_objectives, []
    elif result.current is not None:
        name += f": {layout._count_of_moves()}"
    parts = [
        f"{scale.name} {scale.figure(cost)} {scale.unit}".strip()
        for scale, cost in zip(captions.scales(result), costs.tolist(), strict=True)
    ]
    for k, change in enumerate(changes):
        parts[k] += f" ({change})"
    return f"{wrapped(name, width)}\n{wrapped(', '.join(parts), width, 12)}"


def draw_flows(axes: Axes, result: ResultData, centres: Costs, reach: float) -> dict[str, Artist]:
    """Between each facility's centre, bent by at most ``reach``. Returns the legend's entries."""
    entries: dict[str, Artist] = {}
    scales, shown = captions.scales(result), marks.overview(marks.flow_lines(result))
    for turn, (k, lines) in enumerate(shown.items()):
        colour, dashes = marks.STYLES[turn]
        style: dict[str, Any] = {"color": colour, "linestyle": (0, dashes) if dashes else "-"}
        for a, b, share in lines:
            ends = list(map(tuple, centres[[a, b]]))
            # Curved, so that lines along a corridor do not coincide, but not out of its rooms.
            rad = min(0.2 + 0.15 * (turn // 2), reach / (math.dist(*ends) or 1))
            bend = f"arc3,rad={(-1) ** turn * rad}"
            line = FancyArrowPatch(*ends, arrowstyle="-", connectionstyle=bend, **style)
            line.set(linewidth=1 + 4 * share, alpha=0.6, zorder=2, in_layout=False, capstyle="butt")
            axes.add_artist(line)
        name = wrapped(f"Heaviest flows: {scales[k].name}", 40, 2)
        entries[name] = Line2D([], [], linewidth=2.5, alpha=0.6, **style)
    return entries


def shrink_to_fit(label: Text, width: float, height: float) -> None:
    """Makes the font smaller, if the text is larger than so many pixels."""
    extent = label.get_window_extent()
    excess = max(extent.width / width, extent.height / height, 1)
    label.set_fontsize(max(1, float(label.get_fontsize()) / excess))
