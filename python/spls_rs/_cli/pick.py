"""``spls pick``."""

import math
from json import dumps
from pathlib import Path
from typing import Annotated

from typer import Option

from .._problems.sizes import Floor
from .._result import load_result
from .._results.layout import MOVES_HEADER
from .._views.exports import save_layout
from .choice import Limit, Number, Weights, chosen
from .inputs import SavedResult
from .outputs import OUTPUT, Force, check_outputs
from .terminal import note


def pick(
    file: SavedResult,
    *,
    weights: Weights = None,
    limit: Limit = None,
    number: Number = None,
    output: Annotated[
        list[Path] | None,
        Option(*OUTPUT, metavar="FILE", help="Save the layout as .csv or .xlsx; repeat for both."),
    ] = None,
    force: Force = False,
    json: Annotated[bool, Option("--json", help="Print JSON, in place of the table.")] = False,
) -> None:
    """Choose one layout: the knee, or by weights or limits. It lists what moves from today."""
    check_outputs(output or [], (".csv", ".xlsx"), [file], force=force)
    layout = chosen(load_result(file), weights, limit, number)
    for path in output or ():
        save_layout(layout, path)
        note(f"Wrote {path}")
    document: dict[str, object] = {
        "layout": layout.index + 1,
        "objective_names": layout.objective_names,
        "objectives": layout.objectives.tolist(),
        "permutation": (layout.permutation + 1).tolist(),
        "assignment": {
            who: place if isinstance(layout._sizes, Floor) else place[0]
            for who, *place in layout._rows()[1:]
        },
        "rectangles": None if (boxes := layout.rectangles) is None else boxes.tolist(),
        "moves": None,
        "change": None,
    }
    if layout.change is not None:
        document["moves"] = [dict(zip(MOVES_HEADER, move, strict=True)) for move in layout._moves()]
        document["change"] = [None if math.isnan(x) else x for x in layout.change.tolist()]
    print(dumps(document) if json else layout)
