"""The commands that run studies."""

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Exit, Option

from .._common import arguments as check
from .._readers.options import Options
from .durations import duration
from .inputs import FloorDistance, Maximise, MetricOption, Relocation, read_problem, reading_options
from .outputs import OUTPUT
from .sites import Grid, LevelDistances, Levels
from .terminal import RUNS_FAILED

if TYPE_CHECKING:
    from ..lab._shared.findings import Findings

Output = Annotated[
    Path,
    Option(*OUTPUT, metavar="FOLDER", help="The study folder. If it exists, the study continues."),
]
Seed = Annotated[int | None, Option(metavar="N", help="Drawn and recorded if not given.")]
Jobs = Annotated[int | None, Option(metavar="N", help="Runs at a time. Default: one per core.")]
Scheduler = Annotated[
    str | None, Option(metavar="ADDRESS", help="Run on the Dask cluster with this scheduler.")
]


def compare(
    files: Annotated[list[Path] | None, Argument(metavar="FILE...", help="Instances.")] = None,
    *,
    output: Output,
    algorithm: Annotated[
        list[str] | None,
        Option(
            metavar="NAME",
            help="Such as fGPLS, solve or 'fGPLS(deactivation=False)'; repeat for more. "
            "Default: the paper's six.",
        ),
    ] = None,
    runs: Annotated[
        int | None, Option(metavar="N", help="Runs per instance and algorithm. Default: 50.")
    ] = None,
    restarts: Annotated[
        int | None,
        Option(metavar="N", help="Give all the swaps of this many bMPLS restarts. Default: 100."),
    ] = None,
    max_swaps: Annotated[
        int | None, Option(metavar="N", help="Give every run this many swaps instead.")
    ] = None,
    time_limit: Annotated[
        float | None, duration("Give every run this long instead: 30s, 2m.")
    ] = None,
    fronts: Annotated[
        list[str] | None,
        Option(
            metavar="NAME=FILE",
            help="Another tool's runs in moocore's format; repeat for more. "
            "{instance} in FILE stands for each instance's name.",
        ),
    ] = None,
    reference: Annotated[
        str | None, Option(metavar="FILE", help="A reference set; FILE may hold {instance}.")
    ] = None,
    relocation: Relocation = False,
    metric: MetricOption = None,
    floor_distance: FloorDistance = None,
    grid: Grid = None,
    hierarchy: Levels = None,
    level_distances: LevelDistances = None,
    maximise: Maximise = False,
    paper: Annotated[
        bool, Option("--paper", help="Run the paper's whole study on generated instances.")
    ] = False,
    quick: Annotated[bool, Option("--quick", help="With --paper: a small version.")] = False,
    seed: Seed = None,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
) -> None:
    """Compare algorithms over many runs, with statistics, plots and a report."""
    given: dict[str, Any] = {
        "algorithms": algorithm or None,
        "runs": runs,
        "restarts": restarts,
        "max_swaps": max_swaps,
        "time_limit": time_limit,
        "fronts": _named_files(fronts) if fronts else None,
        "reference": reference,
    }
    design = {name: value for name, value in given.items() if value is not None}
    options = reading_options(
        relocation, metric, floor_distance, grid, hierarchy, level_distances, maximise
    )
    if paper and (files or design or options != Options()):
        raise ValueError(
            "--paper sets the instances, algorithms and budgets itself: "
            "it takes only --output, --quick, --seed, --jobs and --scheduler"
        )
    if quick and not paper:
        raise ValueError("--quick is a setting of --paper")
    if not (files or paper):
        raise ValueError("give one or more instance files, or --paper")

    from .. import lab
    from ..lab._paper import paper_study

    where: dict[str, Any] = {"seed": seed, "jobs": jobs, "executor": scheduler}
    if files:
        _show([(lab.compare(_instances(files, options), output=output, **design, **where), output)])
    else:
        _show(paper_study(output, quick=quick, **where))


def walk(
    files: Annotated[list[Path], Argument(metavar="FILE...", help="Instances.")],
    *,
    output: Output,
    children: Annotated[
        int, Option(metavar="N", help="Children per operator and number of exchanges.")
    ] = 100,
    step: Annotated[int, Option(metavar="N", help="Try every Nth number of exchanges.")] = 1,
    front: Annotated[
        str | None,
        Option(
            metavar="FILE",
            help="A saved result or .PO file to take the parents from; FILE may hold {instance}. "
            "Default: a front found by fGPLS.",
        ),
    ] = None,
    seed: Seed = None,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
) -> None:
    """Study the landscape: walk from a good solution, and run a local search from each step."""
    from ..lab import random_walk

    where: dict[str, Any] = {"seed": seed, "jobs": jobs, "executor": scheduler, "output": output}
    _show([(random_walk(files, children=children, step=step, front=front, **where), output)])


def _instances(files: list[Path], options: Options) -> Any:
    """The files, or the problems in them where the lab's own reading would not do."""
    if options == Options():
        return files
    names = [file.name if file.is_dir() else file.stem for file in files]
    check.names(names, "instances", len(names))
    problems = (read_problem(file, None, None, False, None, options) for file in files)
    return dict(zip(names, problems, strict=True))


def _named_files(pairs: list[str]) -> dict[str, str]:
    files = {}
    for pair in pairs:
        name, _, file = pair.partition("=")
        if not (name and file):
            raise ValueError(f"--fronts takes NAME=FILE, not {pair!r}")
        if name in files:
            raise ValueError(f"--fronts names {name!r} twice")
        files[name] = file
    return files


def _show(parts: Iterable[tuple["Findings", Path]]) -> None:
    """Prints each part of a study as it ends. A failed run sets the status after the last."""
    failed = False
    for findings, folder in parts:
        print(f"{findings}\n\nReport: {folder / 'report.html'}\n", flush=True)
        failed |= not findings.failures.empty
    if failed:
        raise Exit(RUNS_FAILED)
