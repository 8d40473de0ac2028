"""Runs instances by algorithms by runs."""

from __future__ import annotations

import math
import time
from collections.abc import Iterator, Mapping
from concurrent.futures import Executor
from functools import partial
from itertools import product
from typing import Any

from ..._common import arguments as check
from ..._common.arguments import PathLike
from ..._engine import MAX_LOCATIONS
from ..._problems.dispatch import Problem
from ..._problems.qap import QAP
from ..._result import Result
from .._shared import inputs
from .._shared.algorithms import PAPER_ALGORITHMS, Algorithm, Algorithms, named_algorithms
from .._shared.executors import workers
from .._shared.runner import Runner, Task
from .._shared.study import Record, Study, digest, run_key
from .findings import COUNTERS, Comparison

_PACER = Algorithm("bMPLS", "mpls", {"improvement": "best"})


def compare(
    instances: inputs.Instances,
    algorithms: Algorithms = PAPER_ALGORITHMS,
    *,
    runs: int = 50,
    restarts: int | None = None,
    max_swaps: int | None = None,
    time_limit: float | None = None,
    fronts: Mapping[str, Any] | None = None,
    reference: Any = None,
    seed: int | None = None,
    output: PathLike | None = None,
    jobs: int | None = None,
    executor: Executor | str | None = None,
    progress: bool = True,
) -> Comparison:
    """Compares algorithms as Drugan and Thierens (2012, Sect. 5) do.

    Without ``time_limit``, the results do not depend on where or in what order the runs happen.

    Args:
        instances: Problems or instance files: one, several, or a mapping from name.
        algorithms: Names such as ``"fGPLS"``, ``"solve"`` and ``"fGPLS(deactivation=False)"``,
            or functions; a mapping renames them. A function is called as ``function(problem,
            seed=..., max_swaps=..., time_limit=...)``, and returns a `Result` or objectives.
        runs: Per instance and algorithm.
        restarts: The paper's budget rule, which is the default: bMPLS restarts this many times
            (100), and the others get as many swaps as it used on average.
        max_swaps: The same swaps for every run instead.
        time_limit: The same seconds for every run instead.
        fronts: Other tools' runs, by tool: a file in moocore's format, or a list of fronts.
            For several instances, put ``{instance}`` in the path or give a mapping from name.
        reference: A reference set for IGD+ and epsilon, given like one tool's fronts.
            By default it is the best of all runs.
        seed: Gives every run its own. If not given, it is the folder's, or else drawn.
        output: A folder for each run as it finishes, and then the tables, plots and report.
            If it holds this study already, only what is missing is run.
        jobs: How many runs go on at a time; by default, one per core.
        executor: Where to run in place of local threads, or a Dask scheduler's address.
        progress: Whether to show progress on standard error.

    >>> from spls_rs import generate_uniform
    >>> study = compare(generate_uniform(10, seed=1), ["fMPLS", "fGPLS"], runs=3, restarts=5)
    >>> study.summary["algorithm"].tolist()
    ['fMPLS', 'fGPLS']
    """
    problems = inputs.named_problems(instances)
    chosen = named_algorithms(algorithms)
    tools, imported = _imported(fronts, problems, chosen)
    references = _references(reference, problems)
    settings = {
        "instances": inputs.described(problems),
        "algorithms": [algorithm.described() for algorithm in chosen],
        "runs": check.whole(runs, "runs", 1, 100_000),
        **_budget(restarts, max_swaps, time_limit),
        "fronts": tools,
        "reference": digest(references) if references else None,
    }
    if settings["restarts"] is not None and chosen:
        _check_paceable(problems)
    with workers(executor, jobs) as pool:
        study = Study.begin(Comparison._KIND, settings, seed, output)
        for key, record in (imported | references).items():
            study.add(key, record)
        plan = _Plan(study, problems, chosen)
        with Runner(study, pool, "Comparison", plan.keys(), progress) as runner:
            runner.run(plan.pacing())
            runner.run(plan.paced(runner))
    return Comparison._concluded(study, output)


def _check_paceable(problems: dict[str, Problem]) -> None:
    for name, problem in problems.items():
        if isinstance(problem, QAP) and problem.n_locations - len(problem.fixed) > MAX_LOCATIONS:
            raise ValueError(
                f"{name} has over {MAX_LOCATIONS:,} free locations, too many for bMPLS to set the "
                "budget: compare solve, with a budget in swaps or seconds"
            )


class _Plan:
    """The runs of a comparison: first those that set the budget, then those that get it."""

    def __init__(self, study: Study, problems: dict[str, Problem], chosen: list[Algorithm]) -> None:
        self._study, self._problems = study, list(problems.items())
        self._runs = range(1, study.settings["runs"] + 1)
        self._paced: dict[int | str, Algorithm] = dict(enumerate(chosen))
        self._pacer: dict[int | str, Algorithm] = {}
        if study.settings["restarts"] is not None and chosen:
            # bMPLS sets the budget even when it is not one of those compared.
            slot = next((s for s, a in self._paced.items() if a[1:] == _PACER[1:]), "budget")
            self._pacer = {slot: self._paced.pop(slot, _PACER)}

    def keys(self) -> list[str]:
        return [run_key(i, slot, run) for run, i, slot in self._grid(self._pacer | self._paced)]

    def pacing(self) -> Iterator[Task]:
        budget = {"max_restarts": self._study.settings["restarts"]}
        for run, i, slot in self._grid(self._pacer):
            yield self._task(i, slot, run, budget)

    def paced(self, runner: Runner) -> Iterator[Task]:
        budgets = [self._budget_for(i) for i in range(len(self._problems))]
        for run, i, slot in self._grid(self._paced):
            task = self._task(i, slot, run, budgets[i])
            if budgets[i]:
                yield task
            elif task.key not in self._study.records:
                runner.fail(task.description, "its budget is unknown until all bMPLS runs are done")

    def _grid(self, slots: Mapping[int | str, Algorithm]) -> Iterator[tuple[int, int, int | str]]:
        # Mixing small and large instances keeps the estimate of the time remaining honest.
        return product(self._runs, range(len(self._problems)), slots)

    def _budget_for(self, i: int) -> Record:
        if not self._pacer:
            return {name: self._study.settings[name] for name in ("max_swaps", "time_limit")}
        keys = [run_key(i, *self._pacer, run) for run in self._runs]
        if any(key not in self._study.records for key in keys):
            return {}
        swaps = sum(self._study.records[key]["swaps"] for key in keys)
        return {"max_swaps": max(1, round(swaps / len(keys))), "time_limit": None}

    def _task(self, i: int, slot: int | str, run: int, budget: Record) -> Task:
        (name, problem), algorithm = self._problems[i], (self._pacer | self._paced)[slot]
        seed = self._study.seed_for(name, algorithm.name, run)
        return Task(
            run_key(i, slot, run),
            f"{name}, {algorithm.name}, run {run}",
            partial(_one_run, budget=budget | {"seed": seed}),
            (problem, algorithm),
            algorithm.calls_python(problem),
        )


def _one_run(problem: Problem, algorithm: Algorithm, budget: Record) -> Record:
    started = time.perf_counter()
    found = algorithm.run(problem, **budget)
    record = budget | {"seconds": time.perf_counter() - started}
    if isinstance(found, Result):
        record |= {name: getattr(found, name) for name in COUNTERS}
    points = inputs.points_of(found, problem, f"the front that {algorithm.name} returned")
    return record | {"objectives": points.tolist()}


def _budget(restarts: int | None, max_swaps: int | None, time_limit: float | None) -> Record:
    if max_swaps is None and time_limit is None:
        restarts = check.whole(100 if restarts is None else restarts, "restarts", 1)
    elif restarts is not None:
        raise ValueError("give either restarts, or max_swaps and time_limit: each sets the budget")
    if max_swaps is not None:
        max_swaps = check.whole(max_swaps, "max_swaps", 1)
    if time_limit is not None:
        time_limit = check.real(time_limit, "time_limit")
        if not 0 < time_limit < math.inf:
            raise ValueError(f"time_limit must be a positive number of seconds, not {time_limit}")
    return {"restarts": restarts, "max_swaps": max_swaps, "time_limit": time_limit}


def _imported(
    fronts: Mapping[str, Any] | None, problems: dict[str, Problem], chosen: list[Algorithm]
) -> tuple[list[Record], dict[str, Record]]:
    """A description of each other tool, and its runs, numbered after our algorithms."""
    if not isinstance(fronts, Mapping | None):
        raise ValueError("fronts must be a mapping from a tool's name to its fronts")
    names = [*(algorithm.name for algorithm in chosen), *(fronts or {})]
    if not check.names(names, "algorithms and fronts", len(names)):
        raise ValueError("there is nothing to compare: give algorithms or fronts")
    tools = []
    records: dict[str, Record] = {}
    for slot, (tool, source) in enumerate((fronts or {}).items(), len(chosen)):
        label = f"fronts for {tool}"
        sources = inputs.per_instance(source, problems, label)
        found = [
            [run.tolist() for run in inputs.runs_of(sources[name], problem, label)]
            if name in sources
            else []
            for name, problem in problems.items()
        ]
        tools.append({"name": str(tool), "runs": list(map(len, found)), "content": digest(found)})
        for i, runs in enumerate(found):
            records |= {run_key(i, slot, n): {"objectives": run} for n, run in enumerate(runs, 1)}
    return tools, records


def _references(reference: Any, problems: dict[str, Problem]) -> dict[str, Record]:
    sources = inputs.per_instance(reference, problems, "reference")
    return {
        run_key(i, "reference"): {
            "objectives": [
                point
                for run in inputs.runs_of(sources[name], problem, "reference")
                for point in run.tolist()
            ]
        }
        for i, (name, problem) in enumerate(problems.items())
        if name in sources
    }
