"""What each part of `solve` contributes: its quality with that part switched off.

python benches/parts.py [INSTANCE ...]

A figure is the share of hypervolume that a run misses, against all runs' fronts together. It is
the mean over the seeds, with its standard error.
"""

import sys

import numpy as np
from common import check_costs, instances, print_header, print_row

import spls_rs as spls
from spls_rs import _engine
from spls_rs._search.running import search

SEEDS, SECONDS = range(1, 7), 1
PARTS = [None, "iterated_tabu", "crossover_tabu", "epsilon_constraint_tabu", "pareto_local_search"]
PARTS += ["aimed_weights", "tuning"]


def front(problem, without, seed):
    algorithm = _engine.Algorithm.solve(threads=1, without=without)
    result, _ = search(problem, "solve", algorithm, _engine.Run(time_limit=SECONDS, seed=seed))
    check_costs(problem, result.objectives, result.permutations)
    return result.objectives


def missed(problem):
    fronts = [[front(problem, part, seed) for part in PARTS] for seed in SEEDS]
    every = np.vstack([points for row in fronts for points in row])
    ref = every.max(axis=0) + 0.1 * np.ptp(every, axis=0)
    volumes = np.array([[spls.hypervolume(points, ref) for points in row] for row in fronts])
    shares = 100 * (1 - volumes / spls.hypervolume(every, ref))
    errors = shares.std(axis=0, ddof=1) / len(SEEDS) ** 0.5
    return [f"{m:.3g} ± {e:.2g} %" for m, e in zip(shares.mean(axis=0), errors, strict=True)]


def main(files):
    generated = {
        "Uniform, n 100": spls.generate_uniform(100, correlation=0.5, seed=1),
        "Structured, n 60": spls.generate_structured(60, seed=1),
        "Structured, n 25": spls.generate_structured(25, correlation=-0.75, seed=1),
    }
    columns = {name: missed(problem) for name, problem in instances(files, generated).items()}
    print_header("Without", *columns)
    for part, *cells in zip(PARTS, *columns.values(), strict=True):
        print_row(f"`{part}`" if part else "Nothing", *cells)


if __name__ == "__main__":
    main(sys.argv[1:])
