"""The options that give a site without a file, for graphs and lists that hold only flows."""

from __future__ import annotations

import math
import re
from typing import Annotated

import numpy as np
from typer import Option

from .._common.errors import ArgumentError
from .._problems.sites import MAX_DIMENSIONS, Hierarchy, Metric, Points
from .._problems.sparse import check_side
from .objectives import number

Grid = Annotated[
    str | None,
    Option(
        metavar="SIDES",
        help="The site is a grid, such as 32x32 or 8x8x8. It is rectilinear unless --metric says.",
    ),
]
Levels = Annotated[
    str | None,
    Option(
        metavar="SIZES",
        help="The site is nested groups, innermost first, such as 16:4:8 for cores, nodes, racks.",
    ),
]
LevelDistances = Annotated[
    str | None,
    Option(metavar="LIST", help="With --hierarchy: the distance at each level, such as 1:10:100."),
]


def grid_of(sides: str, metric: Metric | None) -> Points:
    """Points one step apart. The first axis runs fastest."""
    sizes = _sizes(sides, "--grid", "32x32")
    if len(sizes) > MAX_DIMENSIONS:
        raise ArgumentError("--grid", f"has at most {MAX_DIMENSIONS} sides, not {len(sizes)}")
    strides = np.cumprod([1, *sizes[:-1]])
    coordinates = np.arange(math.prod(sizes))[:, np.newaxis] // strides % sizes
    return Points(coordinates, metric or "rectilinear")


def hierarchy_of(sizes: str | None, distances: str | None) -> Hierarchy:
    """From both options."""
    if sizes is None or distances is None:
        raise ValueError(
            "--hierarchy and --level-distances go together, as in "
            "--hierarchy 16:4:8 --level-distances 1:10:100"
        )
    levels = _sizes(sizes, "--hierarchy", "16:4:8")
    # With colons between the levels, a comma could only be a decimal mark, and is refused.
    words = distances.split(":" if ":" in distances else ",")
    if len(words) != len(levels):
        reason = f"must have one number per level ({len(levels)}), but has {len(words)}"
        raise ArgumentError("--level-distances", reason)
    try:
        return Hierarchy(levels, [number(word, "--level-distances") for word in words])
    except ArgumentError as error:
        raise error.renamed("--level-distances") from None


def _sizes(text: str, option: str, example: str) -> list[int]:
    words = [word.strip() for word in re.split("[:,xX\u00d7]", text)]
    if not all(re.fullmatch("0*[1-9][0-9]{0,17}", word) for word in words):
        raise ArgumentError(option, f"takes whole numbers from 1, as in {example}, not {text!r}")
    sizes = list(map(int, words))
    check_side(math.prod(sizes), option)
    return sizes
