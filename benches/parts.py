"""What each part of `solve` contributes: its quality with that part switched off.

python benches/parts.py [INSTANCE ...]

With one objective, a figure is how far a run's cost lies from the best of all runs. With more, it
is the share of hypervolume that a run misses, against all runs' fronts together. It is the mean
over the seeds, in per cent, with its standard error. Bold ones are worse than the whole solver by
twice the error of the difference.
"""

import sys

import numpy as np
from common import check_costs, instances, print_header, print_row
from problems import campus, cluster, grid, matching, neighbours, office

import spls_rs as spls
from spls_rs import _engine
from spls_rs._search.running import search

SEEDS, SECONDS = range(1, 7), 1
DENSE = ["iterated_tabu", "crossover_tabu", "annealing", "group_moves", "iterated_descent"]
DENSE += ["relaxation", "tuning", "sharing"]
FRONTS = ["epsilon_constraint_tabu", "pareto_local_search", "aimed_weights"]
SPARSE = ["multilevel", "embedding", "candidate_annealing", "relaxation", "sharing"]


def front(problem, without, seed):
    algorithm = _engine.Algorithm.solve(threads=1, without=without)
    result, _ = search(problem, "solve", algorithm, _engine.Run(time_limit=SECONDS, seed=seed))
    if problem.n_locations <= _engine.MAX_LOCATIONS:
        check_costs(problem, result.objectives, result.permutations)
    return result.objectives


def losses(problem, fronts):
    every = np.vstack([points for row in fronts for points in row])
    if problem.n_objectives == 1:
        best = every.max() if problem.maximise[0] else every.min()
        return 100 * np.abs(every.reshape(len(fronts), -1) / best - 1)
    ref = every.max(axis=0) + 0.1 * np.ptp(every, axis=0)
    volumes = np.array([[spls.hypervolume(points, ref) for points in row] for row in fronts])
    return 100 * (1 - volumes / spls.hypervolume(every, ref))


def column(problem, parts):
    shares = losses(problem, [[front(problem, part, seed) for part in parts] for seed in SEEDS])
    means, errors = shares.mean(axis=0), shares.std(axis=0, ddof=1) / len(SEEDS) ** 0.5
    marks = np.where(means - means[0] > 2 * np.hypot(errors, errors[0]), "**", "")
    return [f"{b}{m:.2f} ± {e:.2f}{b}" for m, e, b in zip(means, errors, marks, strict=True)]


def table(problems, parts):
    parts = [None, *parts]
    columns = {name: column(problem, parts) for name, problem in problems.items()}
    print_header("Without", *columns)
    for part, *cells in zip(parts, *columns.values(), strict=True):
        print_row(f"`{part}`" if part else "Nothing", *cells)


def main(files):
    if files:
        return table(instances(files, {}), list(dict.fromkeys(DENSE + FRONTS + SPARSE)))
    single = {
        "Uniform, n 80": spls.generate_uniform(80, objectives=1, seed=1),
        "Grid, n 144": office(12, seed=1),
        "Campus, n 200": campus(20, 10, seed=1),
    }
    table(single, DENSE)
    sparse = {
        "Hierarchy, n 4,096": spls.QAP(cluster(4096), neighbours(4096, seed=1)),
        "Grid, n 4,096": spls.QAP(grid(64, 64), neighbours(4096, seed=1)),
        "Matching, n 300": matching(300, seed=1),
    }
    table(sparse, SPARSE)
    fronts = {
        "Uniform, n 100": spls.generate_uniform(100, correlation=0.5, seed=1),
        "Structured, n 60": spls.generate_structured(60, seed=1),
    }
    table(fronts, [*DENSE[:3], *FRONTS, "tuning", "sharing"])


if __name__ == "__main__":
    main(sys.argv[1:])
