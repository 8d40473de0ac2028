"""The arguments that name a problem or a result, which several commands share."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from enum import Enum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, get_args

from typer import Argument, Option

from .._common.errors import ArgumentError
from .._common.file_kinds import is_graph
from .._problems.dispatch import LayoutProblem
from .._problems.sites import Hierarchy, Metric, Points
from .._readers import instances
from .._readers.options import Options
from .sites import grid_of, hierarchy_of
from .terminal import note

if TYPE_CHECKING:
    from .._readers.spreadsheets import Survey

Distances = Annotated[
    Path | None,
    Option(metavar="FILE", help="A CSV file of distances or locations, or a graph as a matrix."),
]
Flows = Annotated[
    list[Path] | None,
    Option(
        metavar="FILE", help="A CSV file or a graph of flows, in place of FILE; repeat for more."
    ),
]
Example = Annotated[
    bool, Option("--example", help="The bundled hospital example, in place of FILE.")
]
Sheets = Annotated[
    list[str] | None,
    Option(
        "--sheet",
        metavar="NAME=ROLE",
        help="Say what a sheet or table is: distances, locations, flows, linear, closeness, "
        "ratings, 'distances of OBJECTIVE', pins, layout, allowed, forbidden, rules, facilities, "
        "areas, floor or ignore; repeat for more.",
    ),
]
Relocation = Annotated[
    bool,
    Option(
        "--relocation",
        help="Add the objective Moves: how many leave their place in today's layout, or what that "
        "costs.",
    ),
]
MetricName = Enum("MetricName", {name: name for name in get_args(Metric)})  # type: ignore[misc]
MetricOption = Annotated[
    MetricName | None, Option(help="How coordinates become distances. Default: euclidean.")
]
FloorDistance = Annotated[
    float | None, Option(metavar="D", help="With coordinates: the distance to add for each floor.")
]
Maximise = Annotated[
    bool, Option("--maximise", help="Maximise the graphs' objectives, as to match two graphs.")
]
Seed = Annotated[int | None, Option(metavar="N", help="Drawn and reported if not given.")]
SavedResult = Annotated[
    Path, Argument(metavar="RESULT", help="A .json file from 'spls solve --output'.")
]


def roles(pairs: list[str] | None) -> dict[str, str]:
    """The role of each sheet that ``--sheet`` names."""
    found: dict[str, str] = {}
    for pair in pairs or ():
        name, _, role = pair.rpartition("=")
        if not (name and role):
            raise ValueError(f"--sheet takes NAME=ROLE, not {pair!r}")
        if found.setdefault(name, role) != role:
            raise ValueError(f"--sheet gives {name!r} two roles")
    return found


def reading_options(
    relocation: bool,
    metric: MetricName | None,
    floor_distance: float | None,
    grid: str | None,
    hierarchy: str | None,
    level_distances: str | None,
    maximise: bool,
    *,
    needs_layout: bool = False,
) -> Options:
    """The options that every command that reads a problem has."""
    measure, levels = metric.value if metric else None, (hierarchy, level_distances)
    site: Points | Hierarchy | None = None
    if grid is not None and levels != (None, None):
        raise ValueError("give one site: --grid or --hierarchy")
    if grid is not None:
        site, measure = grid_of(grid, measure), None
    elif levels != (None, None):
        site = hierarchy_of(*levels)
    with naming_flags("floor_distance"):
        return Options(relocation, measure, floor_distance, needs_layout, maximise, site)


def read_problem(
    file: Path | None,
    distances: Path | None,
    flows: list[Path] | None,
    example: bool,
    sheets: list[str] | None,
    options: Options,
    surveyed: Callable[[Survey], object] = lambda survey: None,
) -> LayoutProblem:
    """Reads the problem from the one source given, and says what was read and assumed."""
    _check_one_problem(file, distances, flows, example, options)
    if example and (sheets or options.maximise):
        raise ValueError(f"{'--sheet' if sheets else '--maximise'} does not apply to --example")
    if example:
        from .._problems.example import example_problem

        with naming_flags("metric", "floor_distance"):
            options.refuse_measuring("--example")
        hospital = example_problem(relocation=options.relocation)
        note(
            f"The example is a hospital floor: {hospital.size} departments, "
            f"{hospital.n_locations} rooms, {hospital.n_objectives} objectives."
        )
        return hospital
    with naming_flags("sheets", "relocation", "metric", "floor_distance", "maximise"):
        problem, notes, warnings = instances.read_described(
            file,
            distances=distances,
            flows=flows or (),
            sheets=roles(sheets),
            options=options,
            surveyed=surveyed,
        )
    for line in (*notes, *(f"Warning: {warning}" for warning in warnings)):
        note(line)
    return problem


def _check_one_problem(
    file: Path | None,
    distances: Path | None,
    flows: list[Path] | None,
    example: bool,
    options: Options,
) -> None:
    if options.site is not None and (distances or example):
        other = "--distances" if distances else "--example"
        raise ValueError(f"{other} gives the site already: leave out --grid and --hierarchy")
    if file is not None and is_graph(file) and not flows:
        flows, file = [file], None
    if [file is not None, bool(distances or flows), example].count(True) != 1:
        raise ValueError("give one problem: FILE, or --distances with --flows, or --example")
    if flows and all(map(is_graph, flows)):
        return  # Their reader says how to give a site.
    if file is None and bool(distances or options.site) != bool(flows):
        raise ValueError("--distances and --flows go together: give both")


def flag(argument: str) -> str:
    """The option that stands for a Python argument."""
    return "--sheet" if argument == "sheets" else "--" + argument.replace("_", "-")


@contextmanager
def naming_flags(*arguments: str) -> Iterator[None]:
    """Makes an error that is about one of these Python arguments name its option instead."""
    try:
        yield
    except ArgumentError as error:
        if error.argument not in arguments:
            raise
        raise error.renamed(flag(error.argument)) from None
