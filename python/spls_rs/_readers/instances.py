"""Reads a problem from any kind of file, and writes one in a benchmark format."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from .. import _engine
from .._common.arguments import PathLike
from .._common.display import counted, number
from .._common.errors import ArgumentError
from .._common.file_kinds import FileKind, is_graph, kind_of, start_of
from .._common.files import write_atomically
from .._problems.allowed import ruled_out
from .._problems.blocks import BlockLayout
from .._problems.dispatch import LayoutProblem
from .._problems.qap import QAP
from .._problems.row import RowLayout
from .._problems.rules import Near
from .._problems.sites import Hierarchy, Metric, Points
from .graphs import read_graph
from .options import Options

if TYPE_CHECKING:
    from .spreadsheets import Survey

# No benchmark instance opens with three numbers on a line, or with four lines of two.
_LIST_ROW = re.compile(rb"(\d+[ \t]+){2}\S+[ \t]*[\r\n]|(\d+[ \t]+\d+\s*[\r\n]){4}")


def read_instance(
    path: PathLike | Sequence[PathLike] | None = None,
    *,
    distances: PathLike | Points | Hierarchy | None = None,
    flows: PathLike | Sequence[PathLike] = (),
    sheets: Mapping[str, str] | None = None,
    relocation: bool = False,
    metric: Metric | None = None,
    floor_distance: float | None = None,
    maximise: bool = False,
) -> LayoutProblem:
    """Reads a problem from a benchmark file, a workbook, CSV files or graphs.

    Each table in a workbook or in CSV files gets a role from its content, and where that leaves
    a choice, from its name. ``docs/spreadsheets.md`` gives every form. What was assumed goes to
    the ``spls_rs`` logger at level INFO, and a likely misspelling at level WARNING.

    It is a `QAP`, unless there are no locations and the facilities have sizes: lengths make a
    `RowLayout`, and areas with a floor a `BlockLayout`.

    Args:
        path: A Knowles-Corne, Paquete, Garrett or QAPLIB file or an ``.xlsx``, ``.ods`` or
            ``.xls`` workbook, recognised by its content; or a list or a folder of CSV files. A
            Matrix Market or METIS graph holds only flows, and needs ``distances`` too.
        distances: The site: `Points`, a `Hierarchy`, a CSV file of distances or coordinates, or a
            second graph.
        flows: With ``distances`` and in place of ``path``, one CSV file or graph, or several.
        sheets: Settles doubts. It maps a sheet's or a file's name, a table's title, or a cell
            such as ``"Data!E1"`` to a role: ``distances``, ``locations``, ``flows``, ``linear``,
            ``closeness``, ``ratings``, ``distances of OBJECTIVE``, ``pins``, ``layout``,
            ``allowed``, ``forbidden``, ``rules``, ``facilities``, ``areas``, ``floor`` or
            ``ignore``.
        relocation: Adds the objective "Moves" after the others: the number of facilities that
            leave their place in the current layout, or their moving costs if there are any.
        metric: How coordinates become distances: ``euclidean``, the default, or ``rectilinear``.
        floor_distance: Is added to those distances for each floor between two locations.
        maximise: Maximises the graphs' objectives, as matching two graphs needs.

    Raises:
        ValueError: With the file, the line or cell and the cause, if a file is malformed or
            could mean more than one problem, or if an option would have no effect.
        InfeasibleError: If some facilities have too few locations that they may take.
        OSError: If one cannot be read.
    """
    import logging  # Only here, because it is slow to import.

    site = None
    if isinstance(distances, Points | Hierarchy):
        site, distances = distances, None
    elif not isinstance(distances, str | os.PathLike | None):
        reason = f"must be a file, Points or a Hierarchy, not {type(distances).__name__}"
        raise ArgumentError("distances", reason)
    options = Options(relocation, metric, floor_distance, maximise=maximise, site=site)
    problem, notes, warnings = read_described(
        path, distances=distances, flows=flows, sheets=sheets, options=options
    )
    for level, lines in ((logging.INFO, notes), (logging.WARNING, warnings)):
        for line in lines:
            logging.getLogger("spls_rs").log(level, line)
    return problem


def read_described(
    path: PathLike | Sequence[PathLike] | None = None,
    *,
    distances: PathLike | None = None,
    flows: PathLike | Sequence[PathLike] = (),
    sheets: Mapping[str, str] | None = None,
    options: Options | None = None,
    surveyed: Callable[[Survey], object] = lambda survey: None,
) -> tuple[LayoutProblem, list[str], list[str]]:
    """As ``read_instance``, with sentences on what was read and assumed, and with warnings.

    ``surveyed`` sees the tables and their roles, even if they turn out to make no problem.
    """
    from . import spreadsheets

    files, lone_file, options = _paths(flows), False, options or Options()
    site = options.site if distances is None else distances
    if path is None:
        if not files or (site is None and not all(map(is_graph, files))):
            raise ValueError("give a file to read, or both distances and flows")
    elif files or (distances is not None and not all(map(is_graph, _paths(path)))):
        raise ValueError("give either a file to read, or distances and flows, but not both")
    elif not (files := _paths(path)):
        raise ValueError("the list of files to read is empty")
    elif isinstance(path, str | os.PathLike) and not spreadsheets.holds_sheets(path):
        # The numbers of a short list may happen to add up to a benchmark instance.
        is_flows = is_graph(path) or (site is not None and _LIST_ROW.match(start_of(Path(path))))
        if not is_flows and (benchmark := _read_benchmark(path, sheets, options)):
            benchmark._stated.title = _title(files)
            return benchmark, [_summary(benchmark)], []
        lone_file = True
    survey = spreadsheets.survey(files, site, sheets)
    surveyed(survey)
    if lone_file and len(survey.decisions) == 1:
        raise ValueError(
            f"{survey.where}: one table is not a whole problem; give the distances and the flows "
            "as separate files, or the folder that holds them, or add a site such as "
            "--grid 32x32"
        )
    problem, notes, warnings = spreadsheets.assemble(survey, options)
    if not isinstance(problem, QAP):
        problem._title = _title(files)
        return problem, [_summary(problem), *notes], warnings
    problem._stated.title = _title(files)
    return problem, [_summary(problem), *_rules_read(problem), *notes], warnings


def _title(files: list[PathLike]) -> str | None:
    """The name of the one file or folder, or of the folder that several are in."""
    path = Path(os.path.abspath(files[0]))
    name = path.parent.name if len(files) > 1 else path.name if path.is_dir() else path.stem
    name = name.replace("_", " ").strip()
    # A name such as tai50a is no word.
    return (name.capitalize() if name.islower() and name.split()[0].isalpha() else name) or None


def _paths(value: PathLike | Sequence[PathLike] | None) -> list[PathLike]:
    return [value] if isinstance(value, str | os.PathLike) else list(value or ())


def _read_benchmark(
    path: PathLike, sheets: Mapping[str, str] | None, options: Options
) -> QAP | None:
    """None for a file that is no benchmark instance, but may be a table or a graph."""
    try:
        problem = QAP._wrap(_engine.read_instance(path))
    except ValueError:
        kind = kind_of(path)
        if kind is FileKind.TABLE:
            return None
        if kind is None or kind is FileKind.INSTANCE:
            if options.site is not None or read_graph(path) is not None:
                return None
            raise
        raise kind.mistaken(path, "a problem") from None
    benchmark = f"{os.fspath(path)}, a benchmark instance"
    for name, given in (("sheets", sheets), ("maximise", options.maximise)):
        if given:
            raise ArgumentError(name, f"does not apply to {benchmark}")
    if options.site is not None:
        raise ValueError(f"{benchmark}, has its own distances, and takes no other site")
    if options.relocation:
        raise ArgumentError("relocation", f"needs today's layout, and {benchmark}, has none")
    options.refuse_measuring(f"{benchmark},")
    return problem


def _summary(problem: LayoutProblem) -> str:
    def count(number: int, one: str, many: str) -> str:
        return f"{number} {one if number == 1 else many}"

    text = f"Read {count(problem.size, 'facility', 'facilities')}"
    if isinstance(problem, RowLayout):
        text += f" in a row of length {number(float(problem.lengths.sum(dtype=float)))}"
    elif isinstance(problem, BlockLayout):
        share = problem.areas.sum() / (problem.width * problem.height)
        text += f" that fill {share:.1%} of a floor of {number(problem.width)} by "
        text += f"{number(problem.height)},"
    else:
        text += f" ({len(problem.fixed)} pinned)" * bool(problem.fixed)
        text += f", {count(problem.n_locations, 'location', 'locations')}"
    text += f" and {count(problem.n_objectives, 'objective', 'objectives')}"
    if problem.objective_names:
        senses = zip(problem.objective_names, problem.maximise, strict=True)
        text += ": " + ", ".join(name + " (maximised)" * most for name, most in senses)
    return text + "."


def _rules_read(problem: QAP) -> list[str]:
    """What the rules come to, and whether today's layout keeps them."""
    parts, lines = [], []
    if (allowed := problem._stated.allowed) is not None:
        closed = ruled_out(allowed, problem.n_locations)
        parts.append(
            f"{np.count_nonzero(closed):,} of the facilities may take only some locations, "
            f"which rules out {closed.sum():,} of {problem.size * problem.n_locations:,} placements"
        )
    near = sum(isinstance(rule, Near) for rule in problem.rules)
    for count, what in ((near, "near"), (len(problem.rules) - near, "apart")):
        parts += [f"{counted(count, 'pair')} must be {what}"] * bool(count)
    if parts:
        lines.append(f"Rules: {'; '.join(parts)}.")
    if problem.current is not None and (broken := problem.violations(problem.current)):
        more = [f"It breaks {len(broken) - 5} more."] * (len(broken) > 5)
        lines.append(" ".join(["Today's layout breaks the rules:", *broken[:5], *more]))
    elif problem.current is not None and parts:
        lines.append("Today's layout keeps every rule.")
    return lines


def write_instance(problem: QAP, path: PathLike, *, force: bool = False) -> None:
    """Writes a problem's matrices in the Knowles-Corne format, atomically. Names are left out.

    Raises:
        ValueError: If the problem has what the format cannot hold: pins, rules, spare
            locations, further terms, linear or relocation costs, maximised objectives, or more
            than 2,048 locations. Also if ``path`` is someone's workbook, unless ``force``.
    """
    if not isinstance(problem, QAP):
        raise TypeError(f"problem must be a QAP, not {type(problem).__name__}")
    if not force:
        from .._common.ownership import (
            protect_workbook,  # Only here, because zipfile is slow to import.
        )

        protect_workbook(path)
    write_atomically(path, problem._engine.to_text())
