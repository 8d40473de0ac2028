"""``spls solve``."""

import inspect
from collections.abc import Callable
from enum import Enum
from pathlib import Path
from typing import Annotated, Any, get_args

from typer import Argument, Exit, Option

from .._common import display
from .._common.errors import InfeasibleError
from .._problems.qap import QAP
from .._result import Result
from .._results.saved_format import to_json
from .._search import SearchInterrupted, searches, strategies
from .._views.exports import RESULT_FORMATS, check_width
from .durations import duration
from .inputs import (
    Distances,
    Example,
    FloorDistance,
    Flows,
    Maximise,
    MetricOption,
    Relocation,
    Seed,
    Sheets,
    flag,
    naming_flags,
    read_problem,
    reading_options,
)
from .layouts import read_layouts
from .moves import what_moves_buy
from .objectives import per_objective
from .outputs import OUTPUT, Force, Title, check_outputs, is_json, rescue, save_all
from .sites import Grid, LevelDistances, Levels
from .summary import summary
from .terminal import BAD_INPUT, INTERRUPTED, note
from .violations import with_closest

_SEARCHES: dict[str, Callable[..., Result]] = {
    "auto": searches.solve,
    "gpls": searches.gpls,
    "mpls": searches.mpls,
    "pls": searches.pls,
}
Algorithm = Enum("Algorithm", {name: name for name in _SEARCHES})  # type: ignore[misc]
Strategy = Enum("Strategy", {name: name for name in get_args(strategies.Strategy)})  # type: ignore[misc]


def solve(
    file: Annotated[
        Path | None,
        Argument(metavar="FILE", help="A workbook, a folder of CSV files, a graph or a benchmark."),
    ] = None,
    *,
    distances: Distances = None,
    flows: Flows = None,
    example: Example = False,
    sheet: Sheets = None,
    relocation: Relocation = False,
    metric: MetricOption = None,
    floor_distance: FloorDistance = None,
    grid: Grid = None,
    hierarchy: Levels = None,
    level_distances: LevelDistances = None,
    maximise: Maximise = False,
    output: Annotated[
        list[Path] | None,
        Option(
            *OUTPUT, metavar="FILE", help="Save as .json, .csv, .xlsx or .html; repeat for more."
        ),
    ] = None,
    force: Force = False,
    title: Title = None,
    json: Annotated[
        bool, Option("--json", help="Print the result as JSON, in place of the summary.")
    ] = False,
    time_limit: Annotated[
        float | None, duration("How long to search: 30s, 2m, 1h. With no budget at all: 5s.")
    ] = None,
    max_swaps: Annotated[
        int | None, Option(metavar="N", help="A budget in swaps, which with a seed is repeatable.")
    ] = None,
    target: Annotated[
        list[str] | None,
        Option(
            metavar="LIST",
            help="Stop once a layout is this good: 33000,12000, or for some only, walking=30000.",
        ),
    ] = None,
    stall_limit: Annotated[float | None, duration("Stop after this long without a gain.")] = None,
    seed: Seed = None,
    initial: Annotated[
        Path | None, Option(metavar="FILE", help="Start from a saved result or a layout file.")
    ] = None,
    algorithm: Annotated[
        Algorithm | None, Option(help="auto, the default, or one of the paper's searches.")
    ] = None,
    threads: Annotated[
        int | None, Option(metavar="N", help="auto: threads to use. Default: one per core.")
    ] = None,
    checkpoint: Annotated[
        Path | None, Option(metavar="FILE", help="auto: keep the state here, and resume from it.")
    ] = None,
    max_front: Annotated[
        int | None,
        Option(metavar="N", help="auto: thin the front past this. Default: up to 100000."),
    ] = None,
    improvement: Annotated[
        Strategy | None, Option(help="gpls, mpls, pls: the strategy. Default: first.")
    ] = None,
    deactivation: Annotated[
        bool | None, Option(help="gpls, mpls: restart against the front. Default: on.")
    ] = None,
    max_restarts: Annotated[
        int | None, Option(metavar="N", help="gpls, mpls: a budget in restarts.")
    ] = None,
    alpha: Annotated[
        float | None, Option(metavar="P", help="gpls: the chance of mutation. Default: 0.5.")
    ] = None,
    initial_restarts: Annotated[
        int | None, Option(metavar="N", help="gpls: restarts from random layouts. Default: 10.")
    ] = None,
    q_range: Annotated[
        tuple[int, int] | None,
        Option(metavar="LOW HIGH", help="gpls: positions to perturb. Default: 3 to n/3."),
    ] = None,
) -> None:
    """Find the front of best trade-offs. Ctrl-C stops early and keeps it."""
    options: dict[str, Any] = {
        "time_limit": time_limit,
        "max_swaps": max_swaps,
        "stall_limit": stall_limit,
        "seed": seed,
        "threads": threads,
        "checkpoint": checkpoint,
        "max_front": max_front,
        "improvement": improvement.value if improvement else None,
        "deactivation": deactivation,
        "max_restarts": max_restarts,
        "alpha": alpha,
        "initial_restarts": initial_restarts,
        "q_range": q_range,
    }
    options = {name: value for name, value in options.items() if value is not None}
    search = _search_taking(algorithm.value if algorithm else "auto", options)
    outputs, inputs = output or [], [file, distances, *(flows or ()), initial]
    check_outputs([checkpoint] if checkpoint else [], inputs=inputs)
    check_outputs(outputs, RESULT_FORMATS, [*inputs, checkpoint], force=force)
    reading = reading_options(
        relocation, metric, floor_distance, grid, hierarchy, level_distances, maximise
    )
    problem = read_problem(file, distances, flows, example, sheet, reading)
    for path in outputs:
        check_width(path, problem.size, problem.n_objectives)
    if target:
        labels = display.objective_labels(problem.objective_names, problem.n_objectives)
        options["target"] = per_objective(target, labels, "--target")
    start = None if initial is None else read_layouts(initial, problem)
    try:
        with naming_flags("initial", *options):
            result = search(problem, initial=start, progress=True, **options)
    except SearchInterrupted as interruption:
        result = interruption.result
    except InfeasibleError as error:
        raise with_closest(error, problem) from None
    result = result._titled(title)
    saved, abandoned = save_all(result, outputs, force)
    failed = len(saved) < len(outputs)
    interrupted = abandoned or result.stop_reason == "interrupted"
    unkept = failed or (interrupted and not outputs)
    if unkept and not (json or any(map(is_json, saved)) or rescue(result)):
        note("No file could be written, so the front follows on standard output.")
        json = True
    print(to_json(result).rstrip() if json else summary(result, is_saved=bool(saved)))
    if relocation and isinstance(problem, QAP) and not json:
        print(f"\n{what_moves_buy(result, problem)}")
    if not (outputs or json or unkept):
        note("\nTo keep the front, add --output front.json (or .csv, .xlsx, .html).")
    if interrupted:
        raise Exit(INTERRUPTED)
    if failed:
        raise Exit(BAD_INPUT)


def _search_taking(algorithm: str, options: dict[str, Any]) -> Callable[..., Result]:
    """The search, unless it would have to ignore an option."""
    for option in options:
        takers = [
            name for name, f in _SEARCHES.items() if option in inspect.signature(f).parameters
        ]
        if algorithm not in takers:
            raise ValueError(f"{flag(option)} needs --algorithm {' or '.join(takers)}")
    return _SEARCHES[algorithm]
