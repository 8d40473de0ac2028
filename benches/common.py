"""What the benchmark scripts share: timing, checking, and pymoo's NSGA-II."""

import statistics
import time
from pathlib import Path

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.problem import Problem
from pymoo.operators.crossover.ox import OrderCrossover
from pymoo.operators.mutation.inversion import InversionMutation
from pymoo.operators.sampling.rnd import PermutationRandomSampling

import spls_rs as spls


def timed(call):
    started = time.perf_counter()
    value = call()
    return value, time.perf_counter() - started


def side_by_side(*measures, seeds=3):
    """Each measure's median over the seeds from 1. They take turns, so noise falls on all alike."""
    values = [[measure(seed) for measure in measures] for seed in range(1, seeds + 1)]
    return [statistics.median(column) for column in zip(*values, strict=True)]


def swaps_per_second(search, problem, seed, **options):
    result, seconds = timed(lambda: search(problem, seed=seed, **options))
    return result.swaps / seconds


def check_costs(problem, objectives, layouts):
    """Holds a sample of a front against NumPy's own evaluation."""
    step = len(layouts) // 200 + 1
    for costs, p in zip(objectives[::step], layouts[::step], strict=True):
        assert (costs == (problem.flows * problem.distances[np.ix_(p, p)]).sum(axis=(1, 2))).all()


def instances(files, generated):
    return {Path(file).name: spls.read_instance(file) for file in files} or generated


def print_header(*columns):
    print()
    print_row(*columns)
    print("|---" * len(columns) + "|")


def print_row(*cells):
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def nsga2(problem, seconds, seed):
    """The front, and the evaluations made. It gets our batch evaluation, which is its fastest."""

    class Wrapped(Problem):
        def _evaluate(self, layouts, out):
            out["F"] = problem.evaluate(layouts)

    algorithm = NSGA2(
        sampling=PermutationRandomSampling(),
        crossover=OrderCrossover(),
        mutation=InversionMutation(),
    )
    wrapped = Wrapped(n_var=problem.size, n_obj=problem.n_objectives, xl=0, xu=problem.size - 1)
    deadline = time.perf_counter() + seconds
    algorithm.setup(wrapped, termination=("n_gen", 10**9), seed=seed)
    algorithm.next()
    while time.perf_counter() < deadline:
        algorithm.next()
    objectives, layouts = algorithm.opt.get("F", "X")
    check_costs(problem, objectives, layouts)
    return objectives, algorithm.evaluator.n_eval
