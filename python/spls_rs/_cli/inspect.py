"""``spls inspect``."""

from json import dumps
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from .._common import display
from .inputs import (
    Distances,
    FloorDistance,
    Flows,
    Maximise,
    MetricOption,
    Relocation,
    Sheets,
    read_problem,
    reading_options,
)
from .sites import Grid, LevelDistances, Levels

if TYPE_CHECKING:
    from .._readers.spreadsheets import Survey

_COLUMNS = ("sheet", "cells", "title", "role", "why")


def inspect(
    file: Annotated[
        Path | None, Argument(metavar="FILE", help="A workbook, a folder of CSV files, or a graph.")
    ] = None,
    *,
    distances: Distances = None,
    flows: Flows = None,
    sheet: Sheets = None,
    relocation: Relocation = False,
    metric: MetricOption = None,
    floor_distance: FloorDistance = None,
    grid: Grid = None,
    hierarchy: Levels = None,
    level_distances: LevelDistances = None,
    maximise: Maximise = False,
    json: Annotated[bool, Option("--json", help="Print JSON, in place of the table.")] = False,
) -> None:
    """Show each table that is found, its role and why, without solving."""
    if file is None and distances is None and not flows:
        raise ValueError("give one problem: FILE, or --distances with --flows")
    rows: list[tuple[str | None, ...]] = []

    def show(survey: "Survey") -> None:
        for table, (role, why, *_) in survey.decisions.items():
            rows.append((table.source.label, table.cells, table.title, role, why))
        if json:
            print(dumps({"tables": [dict(zip(_COLUMNS, row, strict=True)) for row in rows]}))
        else:
            cells = [["unclear" if cell is None else cell for cell in row] for row in rows]
            print(display.table([_COLUMNS, *cells]), end="\n\n")

    read_problem(
        file,
        distances,
        flows,
        False,
        sheet,
        reading_options(
            relocation, metric, floor_distance, grid, hierarchy, level_distances, maximise
        ),
        show,
    )
    if not rows:
        print(dumps({"tables": []}) if json else f"{file} is a benchmark instance, without sheets.")
