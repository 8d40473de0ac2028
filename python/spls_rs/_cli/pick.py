"""``spls pick``."""

from json import dumps
from pathlib import Path
from typing import Annotated

from typer import Option

from .._result import load_result
from .._views.exports import write_tables
from .choice import Limit, Number, Weights, chosen
from .inputs import SavedResult
from .outputs import Force, check_outputs
from .terminal import note


def pick(
    file: SavedResult,
    *,
    weights: Weights = None,
    limit: Limit = None,
    number: Number = None,
    output: Annotated[
        list[Path] | None,
        Option(metavar="FILE", help="Save the layout as .csv or .xlsx; repeat for both."),
    ] = None,
    force: Force = False,
    json: Annotated[bool, Option("--json", help="Print JSON, in place of the table.")] = False,
) -> None:
    """Choose one layout: the knee, or by weights or limits."""
    check_outputs(output or [], (".csv", ".xlsx"), [file], force=force)
    layout = chosen(load_result(file), weights, limit, number)
    rows = layout._rows()
    for path in output or ():
        costs = [["objective", "value"], *map(list, layout._costs().items())]
        write_tables(path, {"layout": rows, "costs": costs})
        note(f"Wrote {path}")
    document = {
        "layout": layout.index + 1,
        "objective_names": layout.objective_names,
        "objectives": layout.objectives.tolist(),
        "permutation": (layout.permutation + 1).tolist(),
        "assignment": {facility: location for facility, location in rows[1:]},
    }
    print(dumps(document) if json else layout)
