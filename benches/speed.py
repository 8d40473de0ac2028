"""Swaps per second on one thread: the vector path, the plain path, and pymoo's NSGA-II.

python benches/speed.py [INSTANCE ...]
"""

import sys
from functools import partial

from common import check_costs, instances, nsga2, print_header, print_row, side_by_side, timed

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
        "structured, n 60": spls.generate_structured(60, seed=1),
        "uniform, n 60, 3 objectives": spls.generate_uniform(60, objectives=3, seed=1),
        "structured, n 60, 4 objectives": spls.generate_structured(60, objectives=4, seed=1),
    }


def rates(problem, algorithm, improvement):
    """Both paths do the same search, and must end with the same front."""
    swaps = {2: 3_000_000, 3: 1_000_000}.get(problem.n_objectives, 200_000)
    fronts = {}

    def rate(plain, seed):
        chosen = getattr(_engine.Algorithm, algorithm)(improvement)
        run = _engine.Run(max_swaps=swaps, seed=seed, plain=plain)
        (result, _), seconds = timed(lambda: search(problem, algorithm, chosen, run))
        check_costs(problem, result.objectives, result.permutations)
        front = result.permutations.tobytes()
        assert fronts.setdefault(seed, front) == front
        return result.swaps / seconds

    vector, plain = side_by_side(partial(rate, False), partial(rate, True))
    return f"{vector / 1e6:.3g} / {plain / 1e6:.2g} ({vector / plain:.0f}x)"


def nsga2_rate(problem, seed):
    (_, evaluations), seconds = timed(lambda: nsga2(problem, 0.5, seed))
    return evaluations / seconds


def main(files):
    print("Millions of swaps a second, vector / plain; NSGA-II in evaluations a second.")
    print_header("Instance", *ALGORITHMS, "NSGA-II")
    for name, problem in instances(files, generated()).items():
        ours = [rates(problem, *algorithm) for algorithm in ALGORITHMS.values()]
        (theirs,) = side_by_side(partial(nsga2_rate, problem))
        print_row(name, *ours, f"{theirs:,.0f}")


if __name__ == "__main__":
    main(sys.argv[1:])
