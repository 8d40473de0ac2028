"""Swaps per second on one thread, beside plain C++, and the overhead on a Python function.

python benches/speed.py [INSTANCE ...]

The baseline takes two objectives. With more, the engine's own plain path stands in for it.
"""

import sys
from functools import partial

import baseline
import numpy as np
from common import (
    check_costs,
    instances,
    millions,
    nsga2,
    print_header,
    print_row,
    side_by_side,
    timed,
)

import spls_rs as spls
from spls_rs import _engine
from spls_rs._search.running import search

ALGORITHMS = {"bMPLS": ("mpls", "best"), "fGPLS": ("gpls", "first"), "nGPLS": ("gpls", "neutral")}


def generated():
    uniform = {
        f"uniform, n {n}": spls.generate_uniform(n, correlation=0.5, seed=1)
        for n in (25, 50, 75, 100)
    }
    return uniform | {
        "structured, n 25": spls.generate_structured(25, seed=1),
        "structured, n 60": spls.generate_structured(60, seed=1),
        "uniform, n 60, 3 objectives": spls.generate_uniform(60, objectives=3, seed=1),
        "structured, n 60, 4 objectives": spls.generate_structured(60, objectives=4, seed=1),
    }


def rates(problem, algorithm, improvement):
    swaps = {2: 6_000_000, 3: 1_000_000}.get(problem.n_objectives, 200_000)

    def engine(plain, seed):
        chosen = getattr(_engine.Algorithm, algorithm)(improvement)
        run = _engine.Run(max_swaps=swaps, seed=seed, plain=plain)
        (result, _), seconds = timed(lambda: search(problem, algorithm, chosen, run))
        check_costs(problem, result.objectives, result.permutations)
        return result.swaps / seconds

    def compiled(seed):
        run = baseline.run(problem, algorithm, improvement, swaps, seed)
        return run.swaps / run.seconds

    other = compiled if baseline.takes(problem) else partial(engine, True)
    ours, theirs = side_by_side(partial(engine, False), other)
    return f"{millions(ours)} / {millions(theirs)} ({ours / theirs:.1f}x)"


def overhead(seed):
    """A search's time, over that of calling its function as often."""
    weights, calls = np.random.default_rng(seed).integers(0, 99, (2, 50)), []

    def costs(p):
        calls.append(None)
        return weights @ p

    seconds = spls.solve(spls.PermutationProblem(50, costs), max_swaps=200_000, seed=seed).seconds
    p, count = np.arange(50), len(calls)
    return seconds / timed(lambda: any(costs(p) is None for _ in range(count)))[1]


def nsga2_rate(problem, seed):
    (_, evaluations), seconds = timed(lambda: nsga2(problem, 0.5, seed))
    return evaluations / seconds


def main(files):
    print("Millions of swaps a second, engine / baseline; NSGA-II in evaluations a second.")
    print_header("Instance", *ALGORITHMS, "NSGA-II")
    for name, problem in instances(files, generated()).items():
        ours = [rates(problem, *algorithm) for algorithm in ALGORITHMS.values()]
        (theirs,) = side_by_side(partial(nsga2_rate, problem))
        print_row(name, *ours, f"{theirs:,.0f}")
    print(f"\nA search takes {side_by_side(overhead)[0]:.2f} times as long as its Python function.")


if __name__ == "__main__":
    main(sys.argv[1:])
