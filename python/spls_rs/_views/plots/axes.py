"""Gives Matplotlib axes their common look."""

from __future__ import annotations

import textwrap

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator
from rich.cells import cell_len

from ..._common.display import printable
from .style import literal


def wrapped(text: str, width: int, lines: int = 3) -> str:
    """A name, escaped, on a few lines of ``width`` characters."""
    text = printable(text)
    if cell_len(text) > len(text):  # Chinese characters, among others, are twice as wide.
        width = width * len(text) // cell_len(text)
    parts = textwrap.wrap(text, width, max_lines=lines, placeholder="…")
    return "\n".join(map(literal, parts))


def tidy(axes: Axes, x: str, y: str, width: int = 50) -> None:
    """Labels the axes, with ticks that give whole values and leave each other room."""
    axes.set_xlabel(wrapped(x, width))
    axes.set_ylabel(wrapped(y, width))
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(color="0.92")
    axes.set_axisbelow(True)
    axes.xaxis.set_major_locator(MaxNLocator(width // 9 + 1, steps=[1, 2, 5, 10]))
    axes.ticklabel_format(useOffset=False, scilimits=(-4, 6))
