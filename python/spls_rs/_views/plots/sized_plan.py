"""Draws a row, or a floor of blocks, to scale."""

from __future__ import annotations

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from ..._common import display
from ..._problems.sizes import Floats, Floor
from ..._results.data import ResultData
from ..._results.layout import Layout
from .. import captions
from .axes import wrapped
from .fonts import fit_fonts
from .plan_parts import Label, draw_flows, heading_of, shrink_to_fit
from .style import COLOURS

_FILL = "#DCEEF9"
_MOST_IN_A_STRIP = 25
# A strip's height, and the step from one to the next, as shares of its length.
_STRIP, _STEP = 0.11, 0.14
_INCHES = (7, 20)


def draw(figure: Figure, result: ResultData, layout: Layout) -> set[str]:
    """Returns the characters for which it found no font."""
    axes, boxes, sizes = figure.subplots(), layout.rectangles, result._sizes
    assert boxes is not None
    if isinstance(sizes, Floor):
        extent, inches = _floor(axes, sizes), 2.0 * math.sqrt(len(boxes))
    else:
        extent, inches = _strips(axes, boxes, layout), 0.75 * min(len(boxes), _MOST_IN_A_STRIP)
    axes.set(xlim=(0, extent[0]), ylim=(0, extent[1]), aspect="equal")
    width, height = np.clip(inches, *_INCHES) * extent / extent.max()
    width = max(width + 0.6, _INCHES[0])
    heading = heading_of(result, layout, "choice", int(width * 11))
    axes.set_title(heading, fontsize=11)
    figure.set_size_inches(width, height + 1.6 + 0.2 * heading.count("\n"))
    figure.suptitle(wrapped(captions.title(result), int(width * 8)), weight="bold")
    labels = [
        _block(axes, str(display.label(result.facility_names, facility)), box)
        for facility, box in enumerate(boxes)
    ]
    reach = float(np.median(boxes[:, 3]))
    if legend := draw_flows(axes, result, boxes[:, :2] + boxes[:, 2:] / 2, reach):
        columns = max(1, min(len(legend), int(width / 3)))
        figure.legend(
            legend.values(), legend.keys(), loc="outside lower center", ncols=columns, frameon=False
        )
    missing = fit_fonts(figure)
    figure.draw_without_rendering()
    pixels = axes.get_window_extent().width / extent[0]
    for text, across, up in labels:
        size = text.get_window_extent()
        if across * pixels < size.width and up > across:
            text.set_rotation(90)
        shrink_to_fit(text, across * pixels, up * pixels)
    return missing


def _floor(axes: Axes, floor: Floor) -> Floats:
    """What no facility takes stays grey."""
    axes.set_facecolor("0.95")
    axes.spines[:].set(visible=True, linewidth=1.5)
    return np.array([floor.width, floor.height])


def _strips(axes: Axes, boxes: Floats, layout: Layout) -> Floats:
    """Moves a long row's boxes into strips, as text is wrapped. Returns the extent of them all."""
    count = math.ceil(len(boxes) / _MOST_IN_A_STRIP)
    length = boxes[:, 2].sum() / count + boxes[:, 2].max() * (count > 1)
    starts = [0.0]
    for facility in layout.permutation:
        left, _, width, _ = boxes[facility]
        if left + width - starts[-1] > length * (1 + 1e-9):
            starts.append(left)
        boxes[facility] = left - starts[-1], 1 - len(starts), width, _STRIP * length
    boxes[:, 1] = (boxes[:, 1] + len(starts) - 1) * _STEP * length
    middles = (np.arange(len(starts))[::-1] * _STEP + _STRIP / 2) * length
    wraps = len(starts) > 1
    axes.set_yticks(middles[: wraps * len(starts)], [f"from {x:,.6g}" for x in starts] * wraps)
    axes.spines[["left", "right", "top"]].set_visible(False)
    return np.array([length, middles[0] + _STRIP / 2 * length])


def _block(axes: Axes, name: str, box: Floats) -> Label:
    left, bottom, width, height = box.tolist()
    axes.add_patch(Rectangle((left, bottom), width, height, facecolor=_FILL, edgecolor=COLOURS[0]))
    text = wrapped(name, 14, 5, split=False)
    label = axes.text(left + width / 2, bottom + height / 2, text, ha="center", va="center")
    label.set(fontsize=10, in_layout=False)
    # The name's own backing keeps a line from striking it out.
    label.set_bbox({"color": _FILL, "alpha": 0.85, "boxstyle": "square,pad=0"})
    return Label(label, 0.9 * width, 0.9 * height)
