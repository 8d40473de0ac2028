"""Swaps per second on one thread: the vector path, the plain path, and pymoo's NSGA-II.

python benches/speed.py [INSTANCE ...]
"""

import sys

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
    swaps = 6_000_000 if problem.n_objectives < 3 else 1_000_000
    fronts = []

    def rate(plain):
        chosen = getattr(_engine.Algorithm, algorithm)(improvement)
        run = _engine.Run(max_swaps=swaps, seed=1, plain=plain)
        (result, _), seconds = timed(lambda: search(problem, algorithm, chosen, run))
        check_costs(problem, result.objectives, result.permutations)
        fronts.append(result.permutations.tobytes())
        return result.swaps / seconds

    vector, plain = side_by_side(lambda: rate(False), lambda: rate(True), rounds=3)
    assert len(set(fronts)) == 1
    return f"{vector / 1e6:.0f} / {plain / 1e6:.1f} ({vector / plain:.0f}x)"


def main(files):
    print("Millions of swaps a second, vector / plain; NSGA-II in evaluations a second.")
    print_header("Instance", *ALGORITHMS, "NSGA-II")
    for name, problem in instances(files, generated()).items():
        ours = [rates(problem, *algorithm) for algorithm in ALGORITHMS.values()]
        (_, evaluations), seconds = timed(lambda problem=problem: nsga2(problem, 1))
        print_row(name, *ours, f"{evaluations / seconds:,.0f}")


if __name__ == "__main__":
    main(sys.argv[1:])
