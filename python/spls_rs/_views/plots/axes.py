"""Gives Matplotlib axes their common look."""

from __future__ import annotations

import re
import textwrap

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator, ScalarFormatter
from rich.cells import cell_len

from ..._common.display import printable
from ..captions import Scale
from .style import literal

_LONGEST_WORD = 40


def wrapped(text: str, width: int, lines: int = 3, *, split: bool = True) -> str:
    """A name, escaped, on a few lines of ``width`` characters, or longer words unless ``split``."""
    text = printable(text)
    if cell_len(text) > len(text):  # Chinese characters, among others, are twice as wide.
        width = width * len(text) // cell_len(text)
        split = True  # They need no space to break at, either.
    if not split:
        width = max([width, *(min(len(word), _LONGEST_WORD) for word in text.split())])
    parts = textwrap.wrap(text, width, max_lines=lines, placeholder="…")
    return "\n".join(map(literal, parts))


class _Grouped(ScalarFormatter):
    """Ticks with thousands separators."""

    def __call__(self, x: float, pos: int | None = None) -> str:
        whole, point, decimals = super().__call__(x, pos).partition(".")
        return re.sub(r"(?<=\d)(?=(\d{3})+$)", ",", whole) + point + decimals


def tidy(axes: Axes, x: str | Scale, y: str | Scale, width: int = 50) -> None:
    """Labels the axes, with ticks that give whole values and leave each other room."""
    for axis, label in ((axes.xaxis, x), (axes.yaxis, y)):
        if isinstance(label, Scale):
            axis.set_label_text(f"{wrapped(label.title, width)}\n({label.direction})")
        else:
            axis.set_label_text(wrapped(label, width))
        axis.set_major_formatter(_Grouped())
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(color="0.92")
    axes.set_axisbelow(True)
    axes.xaxis.set_major_locator(MaxNLocator(width // 9 + 1, steps=[1, 2, 5, 10]))
    axes.yaxis.set_major_locator(MaxNLocator("auto", steps=[1, 2, 5, 10]))
    axes.ticklabel_format(useOffset=False, scilimits=(-4, 9))
