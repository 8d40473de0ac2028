"""Runs the landscape study."""

from __future__ import annotations

from collections.abc import Iterator
from concurrent.futures import Executor
from functools import partial
from itertools import product
from typing import Any

from ... import _engine, load_result
from ..._common import arguments as check
from ..._common.arguments import PathLike
from ..._common.files import read_bytes
from ..._problems.custom import PermutationProblem
from ..._problems.dispatch import Problem
from ..._problems.qap import QAP
from ..._results.renumbering import layouts_for
from .._shared import inputs
from .._shared.executors import workers
from .._shared.runner import Runner, Task
from .._shared.study import Record, Study, digest, run_key
from .findings import RandomWalk, walk_lengths
from .runs import OPERATORS, found_front, parents_in, walk_step


def random_walk(
    instances: inputs.Instances,
    *,
    children: int = 100,
    step: int = 1,
    front: Any = None,
    seed: int | None = None,
    output: PathLike | None = None,
    jobs: int | None = None,
    executor: Executor | str | None = None,
    progress: bool = True,
) -> RandomWalk:
    """The landscape study of Drugan and Thierens (2012, Sect. 6).

    The parents are the two most distant members of a good front. Each of four operators makes
    children of the first, at ever more exchanges, and a PLS runs from each child, with and
    without deactivation against the front. The arguments not listed are `compare`'s.

    Args:
        children: Per operator and number of exchanges.
        step: The numbers of exchanges are 1, ``1 + step`` and so on, up to the parents' distance.
        front: A `Result`, permutations, a saved result or a ``.PO`` file. For several instances,
            put ``{instance}`` in the path or give a mapping from name. By default, runs of
            fGPLS find one.

    >>> from spls_rs import generate_uniform
    >>> walk = random_walk(generate_uniform(10, seed=1), children=2, step=3, seed=1)
    >>> walk.children["operator"].nunique()
    4
    """
    problems = inputs.named_problems(instances)
    inputs.require_full_permutations(problems, "a walk")
    for name, problem in problems.items():
        if problem.n_objectives < 2:
            raise ValueError(f"a walk needs a front of two or more objectives, but {name} has one")
        if isinstance(problem, QAP) and problem.fixed:
            raise ValueError(f"a walk moves every facility, but {name} has pinned ones")
        if isinstance(problem, QAP) and problem._has_rules:
            raise ValueError(f"a walk moves facilities freely, but {name} has rules")
    sources = inputs.per_instance(front, problems, "front")
    given = {
        run_key(i, "front"): _given_front(sources[name], problem, name)
        for i, (name, problem) in enumerate(problems.items())
        if name in sources
    }
    settings = {
        "instances": inputs.described(problems),
        "children": check.whole(children, "children", 1, 100_000),
        "step": check.whole(step, "step", 1),
        "front": digest(given) if given else None,
    }
    with workers(executor, jobs) as pool:
        study = Study.begin(RandomWalk._KIND, settings, seed, output)
        for key, record in given.items():
            study.add(key, record)
        # How far the walks go is known only once the fronts are.
        for title, plan in (("Fronts", _front_tasks), ("Walks", _walk_tasks)):
            tasks = list(plan(study, problems))
            with Runner(study, pool, title, [task.key for task in tasks], progress) as runner:
                runner.run(tasks)
    return RandomWalk._concluded(study, output)


def _given_front(source: Any, problem: Problem, name: str) -> Record:
    if inputs.is_path(source) and read_bytes(source).lstrip().startswith(b"{"):
        source = load_result(source)
    elif inputs.is_path(source):
        runs = _engine.read_fronts(source)
        if len(runs) != 1 or runs[0][1] is None:
            raise ValueError(f"{source} has no permutations: give a saved result or a .PO file")
        source = runs[0][1]
    permutations = check.indices(layouts_for(problem, source, "front"), "front", (2,))
    if not len(permutations) or permutations.shape[1] != problem.size:
        raise ValueError(f"the front of {name} must hold permutations of size {problem.size}")
    record = parents_in(problem, permutations)
    if not record["distance"]:
        raise ValueError(f"the front of {name} has only one member, and a walk needs two")
    return record


def _front_tasks(study: Study, problems: dict[str, Problem]) -> Iterator[Task]:
    for i, (name, problem) in enumerate(problems.items()):
        job = partial(found_front, seed=study.seed_for(name, "front"))
        calls_python = isinstance(problem, PermutationProblem)
        yield Task(run_key(i, "front"), f"{name}, its front", job, (problem,), calls_python)


def _walk_tasks(study: Study, problems: dict[str, Problem]) -> Iterator[Task]:
    for operator, (i, (name, problem)) in product(OPERATORS, enumerate(problems.items())):
        if (front := study.records.get(run_key(i, "front"))) is None:
            continue
        for exchanges in walk_lengths(front, study.settings):
            seed, count = study.seed_for(name, operator, exchanges), study.settings["children"]
            yield Task(
                run_key(i, operator, exchanges),
                f"{name}, {operator}, {exchanges} exchanges",
                partial(walk_step, operator=operator, exchanges=exchanges, count=count, seed=seed),
                (problem, front),
                isinstance(problem, PermutationProblem),
            )
