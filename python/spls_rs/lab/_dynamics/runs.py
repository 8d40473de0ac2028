"""How far apart the outputs of a search's consecutive local searches lie."""

from __future__ import annotations

from concurrent.futures import Executor
from functools import partial
from itertools import pairwise, product

from ... import _engine
from ..._common import arguments as check
from ..._common.arguments import PathLike
from ..._problems.dispatch import Problem
from ..._search.running import search
from .._shared import inputs
from .._shared.algorithms import Algorithm, Algorithms, named_algorithms
from .._shared.executors import stop_if_abandoned, workers
from .._shared.runner import Runner, Task
from .._shared.study import Record, Study, run_key
from .findings import Dynamics


def dynamics(
    instances: inputs.Instances,
    algorithms: Algorithms = ("fMPLS", "fGPLS"),
    *,
    runs: int = 5,
    restarts: int = 100,
    seed: int | None = None,
    output: PathLike | None = None,
    jobs: int | None = None,
    executor: Executor | str | None = None,
    progress: bool = True,
) -> Dynamics:
    """Measures the distances between consecutive PLS outputs (Drugan and Thierens, 2012).

    ``algorithms`` are kinds of MPLS and GPLS, and each run restarts ``restarts`` times.
    The other arguments are `compare`'s.

    >>> from spls_rs import generate_uniform
    >>> len(dynamics(generate_uniform(10, seed=1), "fGPLS", runs=2, restarts=6).steps)
    10
    """
    problems = inputs.named_problems(instances)
    inputs.require_full_permutations(problems, "dynamics")
    chosen = named_algorithms(algorithms)
    if not chosen or any(algorithm.search not in ("mpls", "gpls") for algorithm in chosen):
        raise ValueError("dynamics follows restarts, so algorithms must be kinds of MPLS or GPLS")
    runs, restarts = check.whole(runs, "runs", 1, 100_000), check.whole(restarts, "restarts", 2)
    settings = {
        "instances": inputs.described(problems),
        "algorithms": [algorithm.described() for algorithm in chosen],
        "runs": runs,
        "restarts": restarts,
    }
    with workers(executor, jobs) as pool:
        study = Study.begin(Dynamics._KIND, settings, seed, output)
        tasks = []
        for run, (i, name), (slot, algorithm) in product(
            range(1, runs + 1), enumerate(problems), enumerate(chosen)
        ):
            problem, run_seed = problems[name], study.seed_for(name, algorithm.name, run)
            job = partial(_one_run, restarts=restarts, seed=run_seed)
            description = f"{name}, {algorithm.name}, run {run}"
            shared, calls_python = (problem, algorithm), algorithm.calls_python(problem)
            tasks.append(Task(run_key(i, slot, run), description, job, shared, calls_python))
        with Runner(study, pool, "Dynamics", [task.key for task in tasks], progress) as runner:
            runner.run(tasks)
    return Dynamics._concluded(study, output)


def _one_run(problem: Problem, algorithm: Algorithm, restarts: int, seed: int) -> Record:
    kind = _engine.Algorithm.mpls if algorithm.search == "mpls" else _engine.Algorithm.gpls
    keeping = kind(**algorithm.options, max_restarts=restarts, keep_local=restarts)
    _, outcome = search(problem, algorithm.name, keeping, _engine.Run(seed=seed), stop_if_abandoned)
    fronts, layouts = zip(*outcome.local_fronts, strict=True)
    distances = []
    for earlier, later in pairwise(layouts):
        stop_if_abandoned()
        distances.append(float(_engine.distances(earlier, later).mean()))
    return {"seed": seed, "outputs": [front.tolist() for front in fronts], "distances": distances}
