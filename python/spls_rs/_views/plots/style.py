"""What every plot shares. Imports no plotting library."""

from typing import Any

from ..._common.display import printable

COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#F0E442"]
"""Okabe and Ito's palette, which colour-blind readers can tell apart, strongest colours first."""

MARKERS = ["o", "s", "^", "D", "v", "P", "X", "*"]
"""One Matplotlib marker for each colour, so that nothing rests on colour alone."""


TODAY: dict[str, Any] = {"label": "Today", "marker": "s", "color": "black", "markersize": 7}
"""How Matplotlib marks today's layout."""


def literal(name: str) -> str:
    """``name``, escaped so that Matplotlib shows it as it is."""
    text = printable(name).replace("$", r"\$")
    # A legend leaves out labels that start with an underscore.
    return "\N{ZERO WIDTH SPACE}" + text if text.startswith("_") else text
