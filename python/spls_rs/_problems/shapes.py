"""Says in the user's own names why a block layout's limits are not met."""

from __future__ import annotations

import math

import numpy as np

from .._common.errors import InfeasibleError
from .naming import Naming
from .sizes import Floats, Floor

# Below the engine's, so that whatever it calls unlawful gets a sentence.
_TOLERANCE = 0.9e-10
_MOST_LISTED = 5


def _apart(first: float, second: float) -> tuple[str, str]:
    """Both numbers, with digits enough to tell them apart."""
    pairs = ((f"{first:.{digits}g}", f"{second:.{digits}g}") for digits in (4, 6, 9, 12))
    return next((pair for pair in pairs if pair[0] != pair[1]), (repr(first), repr(second)))


def impossible(floor: Floor, facility: int, names: Naming) -> str:
    """Why no rectangle suits a facility."""
    area, side = float(floor.areas[facility]), float(floor.min_side[facility])
    who = f"{names.shown(facility)} has an area of {area:.12g}"
    if side * side > area * (1 + _TOLERANCE):
        return f"{who}, but its least side of {side:.12g} needs {side * side:.12g}"
    aspect = float(floor.max_aspect[facility])
    needed, across = _apart(max(side, math.sqrt(area / aspect)), min(floor.width, floor.height))
    why = "its least side" if side * side >= area / aspect else f"its aspect of {aspect:.12g}"
    return f"{who}, and {why} makes it at least {needed} across, but the floor is only {across}"


def faults(floor: Floor, rectangles: Floats, names: Naming) -> list[str]:
    """What an unlawful plan breaks."""
    sentences = []
    for facility, (width, height) in enumerate(rectangles[:, 2:].tolist()):
        short, long = sorted((width, height))
        who = f"{names.shown(facility)} is {width:.4g} by {height:.4g}"
        if short < floor.min_side[facility] * (1 - _TOLERANCE):
            _, least = _apart(short, float(floor.min_side[facility]))
            sentences.append(f"{who}, but its sides must be at least {least}.")
        elif long / short > floor.max_aspect[facility] * (1 + 2 * _TOLERANCE):
            found, most = _apart(long / short, float(floor.max_aspect[facility]))
            sentences.append(f"{who}, an aspect of {found}, but may have at most {most}.")
    if sentences:
        return sentences
    extent = np.max(rectangles[:, :2] + rectangles[:, 2:], axis=0).tolist()
    (x, width), (y, height) = (
        _apart(needed, side) if needed > side * (1 + _TOLERANCE) else (f"{needed:.4g}", f"{side:g}")
        for needed, side in zip(extent, (floor.width, floor.height), strict=True)
    )
    return [f"The shapes need a floor of {x} by {y}, but it is {width} by {height}."]


def nothing_fits(error: InfeasibleError, broken: list[str]) -> InfeasibleError:
    """The engine's error for a search that found no lawful plan, with what its closest breaks."""
    more = [f"It breaks {len(broken) - _MOST_LISTED} more."] * (len(broken) > _MOST_LISTED)
    return error._reworded(
        "the search found no plan of straight cuts that keeps every shape within its limits and "
        "fits the floor: loosen the limits or enlarge the floor, unless a longer search will "
        "do. In the closest that was found: " + " ".join([*broken[:_MOST_LISTED], *more])
    )
