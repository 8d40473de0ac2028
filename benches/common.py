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


def millions(rate):
    return f"{rate / 1e6:,.0f}" if rate >= 1e7 else f"{rate / 1e6:.2g}"


def print_header(*columns):
    print()
    print_row(*columns)
    print("|---" * len(columns) + "|")


def print_row(*cells):
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def nsga2(problem, seconds, seed):
    """The front, and the evaluations made. It gets our batch evaluation, which is its fastest."""
    shape = problem.size, problem.n_objectives
    objectives, layouts, count = nsga2_on(
        lambda p: {"F": problem.evaluate(p)}, shape, seconds, seed
    )
    check_costs(problem, objectives, layouts)
    return objectives, count


def nsga2_on(evaluate, shape, seconds, seed):
    """The lawful front, its permutations and the evaluations made.

    ``evaluate`` gives a batch's costs under "F", and any constraint under "G".
    """

    class Wrapped(Problem):
        def _evaluate(self, layouts, out):
            out.update(evaluate(layouts))

    algorithm = NSGA2(
        sampling=PermutationRandomSampling(),
        crossover=OrderCrossover(),
        mutation=InversionMutation(),
    )
    size, count = shape
    constraints = len(evaluate(np.arange(size)[None])) - 1
    wrapped = Wrapped(n_var=size, n_obj=count, n_ieq_constr=constraints, xl=0, xu=size - 1)
    deadline = time.perf_counter() + seconds
    algorithm.setup(wrapped, termination=("n_gen", 10**9), seed=seed)
    algorithm.next()
    while time.perf_counter() < deadline:
        algorithm.next()
    objectives, layouts, violations = algorithm.opt.get("F", "X", "CV")
    lawful = violations.ravel() <= 0
    return objectives[lawful], layouts[lawful], algorithm.evaluator.n_eval
