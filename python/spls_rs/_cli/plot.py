"""``spls plot``."""

from enum import Enum
from pathlib import Path
from typing import Annotated, get_args

from typer import Option

from .._common.files import write_atomically
from .._result import load_result
from .._views.plots import PICTURE_FORMATS, PlotKind, save_picture
from .choice import Limit, Number, Weights, chosen, wishes
from .inputs import SavedResult
from .outputs import OUTPUT, Title, check_outputs
from .terminal import note

Kind = Enum("Kind", {name: name for name in get_args(PlotKind)})  # type: ignore[misc]


def plot(
    file: SavedResult,
    *,
    output: Annotated[
        list[Path],
        Option(
            *OUTPUT, metavar="FILE", help="A .png, .svg or .pdf, or an .html page; repeat for more."
        ),
    ],
    kind: Annotated[
        Kind | None,
        Option(help="What a picture shows. Default: front, or for one objective, plan."),
    ] = None,
    weights: Weights = None,
    limit: Limit = None,
    number: Number = None,
    title: Title = None,
) -> None:
    """Draw the front, the search's progress, or a floor plan.

    The layout that is marked or drawn is chosen as 'spls pick' chooses it.
    """
    check_outputs(output, (*PICTURE_FORMATS, ".html"), [file])
    pages = [path for path in output if path.suffix.lower() == ".html"]
    if kind is not None and pages == output:
        raise ValueError("--kind is for pictures: an .html page has both the front and the plan")
    result = load_result(file)._titled(title)
    layout = chosen(result, weights, limit, number)
    for path in output:
        if path in pages:
            from .._views.page import page

            write_atomically(path, page(result, layout, *wishes(result, weights, limit)))
        else:
            save_picture(result, kind.value if kind else "front", layout, path)
        note(f"Wrote {path}")
