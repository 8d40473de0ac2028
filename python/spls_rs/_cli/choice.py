"""The options that choose a layout from a result."""

from __future__ import annotations

from typing import Annotated

from typer import Option

from .._common import arguments as check
from .._common import display
from .._result import Result
from .._results.layout import Layout
from .inputs import naming_flags
from .objectives import by_name, weights_in

Weights = Annotated[
    list[str] | None,
    Option(
        metavar="LIST", help="How much each objective matters: 3:1, 75%,25% or walking=3,goods=1."
    ),
]
Limit = Annotated[
    list[str] | None,
    Option(
        metavar="NAME=VALUE",
        help="The worst acceptable value of an objective, as in goods=13000; repeat for more.",
    ),
]
Number = Annotated[
    int | None,
    Option("--layout", metavar="N", help="Take the layout with this number, counting from 1."),
]


def chosen(
    result: Result, weights: list[str] | None, limits: list[str] | None, number: int | None
) -> Layout:
    """The layout that the options ask for: without any, the knee."""
    if number is not None:
        if weights or limits:
            raise ValueError("--layout cannot be combined with --weights or --limit")
        return result.pick(index=check.whole(number, "--layout", 1, len(result)) - 1)
    shares, bounds = wishes(result, weights, limits)
    with naming_flags("weights"):
        return result.pick(weights=shares, limits=bounds)


def wishes(
    result: Result, weights: list[str] | None, limits: list[str] | None
) -> tuple[list[float] | dict[int, float] | None, dict[int, float]]:
    """The weights, if there are any, and the limits."""
    labels = display.objective_labels(result.objective_names, len(result.maximise))
    shares = weights_in(weights, labels) if weights else None
    return shares, by_name(limits or [], labels, "--limit")
