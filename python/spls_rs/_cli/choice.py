"""The options that choose a layout from a result."""

from __future__ import annotations

import re
from typing import Annotated

from typer import Option

from .._common import arguments as check
from .._common import display
from .._result import Result
from .._results.layout import Layout
from .inputs import naming_flags

Weights = Annotated[
    list[str] | None,
    Option(metavar="LIST", help="How much each objective matters: 2,1 or walking=2,goods=1."),
]
Limit = Annotated[
    list[str] | None,
    Option(
        metavar="NAME=VALUE",
        help="The worst acceptable value of an objective, by name or number; repeat for more.",
    ),
]
Number = Annotated[
    int | None,
    Option("--layout", metavar="N", help="Take the layout with this number, counting from 1."),
]

# A name may hold commas and equals signs. A number holds neither, so it marks the name's end.
_PAIR = re.compile(r"(.+?)=\s*([-+.0-9][^=,]*)(?:,|$)")


def chosen(
    result: Result, weights: list[str] | None, limits: list[str] | None, number: int | None
) -> Layout:
    """The layout that the options ask for: without any, the knee."""
    if number is not None:
        if weights or limits:
            raise ValueError("--layout cannot be combined with --weights or --limit")
        return result.pick(index=check.whole(number, "--layout", 1, len(result)) - 1)
    wishes: list[float] | dict[int, float] | None = None
    if weights and any("=" in text for text in weights):
        wishes = _by_objective(weights, result, "--weights")
    elif weights:
        wishes = [_number(word, "--weights") for word in ",".join(weights).split(",")]
    with naming_flags("weights"):
        return result.pick(weights=wishes, limits=_by_objective(limits or [], result, "--limit"))


def _by_objective(texts: list[str], result: Result, option: str) -> dict[int, float]:
    labels = display.objective_labels(result.objective_names, len(result.maximise))
    values = {}
    for text in texts:
        pairs = list(_PAIR.finditer(text))
        if not pairs or pairs[-1].end() < len(text):
            raise ValueError(
                f"{option} takes NAME=VALUE, with a plain number such as 5000 or 2.5, not {text!r}"
            )
        for pair in pairs:
            if (k := _objective(pair[1], labels, option)) in values:
                raise ValueError(f"{option} gives {labels[k]!r} twice")
            values[k] = _number(pair[2], option)
    return values


def _objective(name: str, labels: list[str], option: str) -> int:
    """By exact name, else by name in any case and spacing, else by number."""

    def folded(text: str) -> str:
        return "".join(text.casefold().split())

    numbers = [str(k + 1) for k in range(len(labels))]
    for key, known in ((name, labels), (folded(name), [*map(folded, labels)]), (name, numbers)):
        if known.count(key.strip()) == 1:
            return known.index(key.strip())
    raise ValueError(f"{option}: {name!r} is not one of the objectives: {', '.join(labels)}")


def _number(text: str, option: str) -> float:
    for kind in (int, float):  # As a float, an integer past 2^53 would be rounded.
        try:
            return kind(text)
        except ValueError:
            continue
    raise ValueError(f"{option}: {text!r} is not a number")
