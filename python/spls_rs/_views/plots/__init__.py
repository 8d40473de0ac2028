"""Pictures of a result. The plotting libraries are imported on use."""

from __future__ import annotations

import io
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Literal, TypeAlias, get_args

import numpy as np

from ..._common import extras
from ..._common.arguments import PathLike
from ..._common.files import write_atomically
from ..._engine import MAX_LOCATIONS
from ..._results.choosing import pick
from ..._results.data import ResultData
from ..._results.layout import Layout

if TYPE_CHECKING:
    from matplotlib.figure import Figure

PlotKind: TypeAlias = Literal[
    "front", "pairs", "parallel", "progress", "plan", "today", "side-by-side"
]
PICTURE_FORMATS = (".png", ".svg", ".pdf")
_MOST_OBJECTIVES_IN_PAIRS = 4
_PLANS = {"plan": ["choice"], "today": ["today"], "side-by-side": ["today", "choice"]}


def plot(result: ResultData, kind: str, layout: Layout | None) -> Figure:
    """See `Result.plot`."""
    draw = _drawing(result, kind, layout)
    from matplotlib import pyplot

    from .fonts import warn_of

    figure = pyplot.figure(layout="constrained")
    warn_of(draw(figure))
    return figure


def save_picture(result: ResultData, kind: str, layout: Layout | None, path: PathLike) -> None:
    """Writes a plot atomically. It leaves pyplot alone, and so needs no display."""
    draw = _drawing(result, kind, layout)
    from matplotlib.figure import Figure

    from .fonts import warn_of

    figure = Figure(layout="constrained")
    missing = draw(figure)
    content = io.BytesIO()
    figure.savefig(content, format=Path(path).suffix[1:].lower(), dpi=150)
    write_atomically(path, content.getvalue())
    warn_of(missing)


def _drawing(result: ResultData, kind: str, layout: Layout | None) -> Callable[[Figure], set[str]]:
    """Checks the request before any figure is opened, and returns what draws it.

    That in turn returns the characters for which it found no font.
    """
    width = len(result.maximise)
    if kind not in get_args(PlotKind):
        raise ValueError(f"kind must be one of {', '.join(get_args(PlotKind))}, not {kind!r}")
    if kind in ("pairs", "parallel") and width == 1:
        raise ValueError(f"a {kind} plot needs two or more objectives")
    has_rooms = result.coordinates is not None and result.n_locations <= MAX_LOCATIONS
    has_plan = has_rooms or result._sizes is not None
    kind = "plan" if kind == "front" and width == 1 and has_plan else kind
    if "today" in _PLANS.get(kind, ()) and result.current is None:
        raise ValueError(f"a {kind} plot needs today's layout, and this result has none")
    if kind in _PLANS and not has_plan and result.coordinates is None:
        raise ValueError("a floor plan needs the locations' coordinates, and this problem had none")
    if kind in _PLANS and not has_plan:
        raise ValueError(
            f"a floor plan names each location, and can show {MAX_LOCATIONS:,}, but this problem "
            f"has {result.n_locations:,}"
        )
    if layout is not None and not _belongs(layout, result):
        raise ValueError("layout must be one that this result's pick() returned")
    extras.require("plots", "matplotlib")
    from . import front, plan, progress, sized_plan

    if kind in _PLANS and result._sizes is not None:
        return lambda figure: sized_plan.draw(figure, result, layout or pick(result))
    if kind in _PLANS:
        return lambda figure: plan.draw(figure, result, layout or pick(result), _PLANS[kind])
    if kind == "progress" or width == 1:
        return lambda figure: progress.draw(figure, result)
    if kind == "parallel" or (kind == "front" and width > _MOST_OBJECTIVES_IN_PAIRS):
        return lambda figure: front.draw_parallel(figure, result, layout)
    return lambda figure: front.draw_pairs(figure, result, layout)


def _belongs(layout: object, result: ResultData) -> bool:
    return (
        isinstance(layout, Layout)
        and layout.index < len(result)
        and np.array_equal(layout.permutation, result.permutations[layout.index])
    )
