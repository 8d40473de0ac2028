"""``spls evaluate``."""

from json import dumps
from pathlib import Path
from typing import Annotated, Any

import numpy as np
from typer import Argument, Option

from .._common import display
from .._common.arguments import Costs, Indices
from .._common.file_kinds import FileKind, is_graph, kind_of
from .._problems.dispatch import LayoutProblem
from .._problems.qap import QAP
from .._readers.options import MOVES
from .._result import Result, load_result
from .._results.choosing import minimised
from .inputs import (
    Distances,
    Example,
    FloorDistance,
    Flows,
    Maximise,
    MetricOption,
    Relocation,
    Sheets,
    read_problem,
    reading_options,
    roles,
)
from .layouts import from_numbers, from_result, integers, read_layouts
from .sites import Grid, LevelDistances, Levels
from .summary import MOST_ROWS, front_table, spread
from .terminal import note
from .violations import broken_pins, broken_rules, violations


def evaluate(
    arguments: Annotated[
        list[str] | None,
        Argument(
            metavar="FILE LAYOUT",
            help="The problem, then each facility's location counting from 1 (in a row, the "
            "facilities from left to right), or a file: a table by name, "
            "a .sln, a .PO or a saved result. Default: the workbook's current layout.",
        ),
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
    result: Annotated[
        Path | None, Option(metavar="FILE", help="Show which layouts of this saved result beat it.")
    ] = None,
    json: Annotated[bool, Option("--json", help="Print JSON, in place of the tables.")] = False,
) -> None:
    """Score a layout, such as the one in use today."""
    words = list(arguments or ())
    has_file = words and not (example or flows) and (not distances or is_graph(words[0]))
    file = Path(words.pop(0)) if has_file else None
    options = reading_options(
        relocation,
        metric,
        floor_distance,
        grid,
        hierarchy,
        level_distances,
        maximise,
        needs_layout=not words,
    )
    problem = read_problem(file, distances, flows, example, sheet, options)
    layouts = _given(words, problem) if words else _current(file, example, problem, sheet)
    costs = problem.evaluate(layouts)
    pins, broken = broken_pins(layouts, problem), violations(layouts, problem)
    document: dict[str, Any] = {
        "objective_names": problem.objective_names,
        "objectives": costs.tolist(),
        "permutations": (layouts + 1).tolist(),
        "broken_pins": pins,
        "violations": broken,
    }
    parts = [_scores(costs, problem), *map(display.printable, pins)]
    if rules := broken_rules(layouts, broken, problem):
        parts.append("\n".join(map(display.printable, rules)))
    if result is not None:
        if len(layouts) > 1:
            raise ValueError(f"--result compares with one layout, but {len(layouts)} were given")
        front = _front_for(result, problem)
        better = _beating(front, costs[0])
        document["beaten_by"] = [row + 1 for row in better]
        parts.append(_comparison(front, better, costs[0]))
    print(dumps(document) if json else "\n\n".join(parts))


def _given(words: list[str], problem: LayoutProblem) -> Indices:
    if (numbers := integers(" ".join(words))) is not None:
        return from_numbers(numbers, problem, "the layout")
    if len(words) > 1:
        odd = next(word for word in words if integers(word) is None)
        raise ValueError(f"a layout is whole numbers or one file, but {odd!r} is among several")
    return read_layouts(Path(words[0]), problem)


def _current(
    file: Path | None, example: bool, problem: LayoutProblem, sheets: list[str] | None
) -> Indices:
    if not isinstance(problem, QAP):
        raise ValueError(f"give a layout to score: {problem._sizes.KIND} has none for today")
    if problem.current is not None:
        note(f"Scoring the layout in {'the example' if example else file or 'these files'}.")
        return np.atleast_2d(problem.current)
    from .._readers.spreadsheets import holds_sheets, read_layout

    if file is None or not (holds_sheets(file) or kind_of(file) is FileKind.TABLE):
        raise ValueError("give a layout to score: each facility's location from 1, or a file")
    layout = read_layout(file, problem, roles(sheets), note)
    note(f"Scoring the layout in {file}.")
    return np.atleast_2d(layout)


def _scores(costs: Costs, problem: LayoutProblem) -> str:
    titles = display.objective_titles(problem.objective_names, problem.maximise)
    rows = [list(map(display.number, row)) for row in costs.tolist()]
    if len(rows) == 1:
        return display.table([("objective", "value"), *zip(titles, rows[0], strict=True)], [1])
    numbered = ([number, *row] for number, row in enumerate(rows, 1))
    return display.table([["layout", *titles], *numbered], range(len(titles) + 1))


def _front_for(path: Path, problem: LayoutProblem) -> Result:
    """The saved result, if its costs are this problem's: any others would not compare."""
    front = load_result(path)
    sample = spread(range(len(front)), 100)
    layouts = from_result(front, problem, path)[sample]
    costs = problem.evaluate(layouts)
    if len(front.maximise) == problem.n_objectives + 1 and MOVES in (front.objective_names or ()):
        raise ValueError(f"{path} also has the objective {MOVES}: add --relocation")
    if front.maximise != problem.maximise or not _equal(costs, front.objectives[sample]).all():
        raise ValueError(f"{path} does not have this problem's costs: solve the problem again")
    if any(violations(layouts, problem)):
        note(f"Warning: layouts in {path} break this problem's pins or rules: solve it again.")
    return front


def _equal(first: Costs, second: Costs) -> Costs:
    """Equality, up to the rounding of floats that were summed in another order."""
    if first.dtype.kind == second.dtype.kind == "i":
        return np.asarray(first == second)
    return np.isclose(first, second, rtol=1e-12, atol=0)


def _beating(front: Result, costs: Costs) -> list[int]:
    """The rows that dominate ``costs``."""
    level = _equal(front.objectives, costs)
    better = minimised(front.objectives, front.maximise) < minimised(costs, front.maximise)
    return np.flatnonzero((better | level).all(axis=1) & ~level.all(axis=1)).tolist()


def _comparison(front: Result, better: list[int], costs: Costs) -> str:
    if not better:
        return f"No layout of the result's {len(front):,} beats it in every objective."
    rows, today = spread(better, MOST_ROWS), costs.tolist()
    changes = {row: [*map(display.change, front.objectives[row].tolist(), today)] for row in rows}
    return (
        f"It is beaten by {len(better):,} of the result's {display.counted(len(front), 'layout')} "
        f"(better in some objective, and worse in none):\n\n"
        + front_table(front, rows, len(better), changes)
    )
