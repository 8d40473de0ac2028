"""Plots quality against time on one thread: `solve`, fGPLS, and NSGA-II or SciPy.

python benches/anytime.py PICTURE [INSTANCE ...]

Each point is the mean of three seeds' runs, each with that time limit.
"""

import sys
import time

import matplotlib.pyplot as plt
import numpy as np
from common import check_costs, instances, nsga2
from scipy.optimize import quadratic_assignment

import spls_rs as spls

SECONDS = (0.03, 0.1, 0.3, 1, 3)
SEEDS = (1, 2, 3)
STYLES = (("#0072B2", "o"), ("#E69F00", "s"), ("#009E73", "^"))


def ours(search, **options):
    def front(problem, seconds, seed):
        result = search(problem, time_limit=seconds, seed=seed, **options)
        check_costs(problem, result.objectives, result.permutations)
        return result.objectives

    return front


def scipy_restarts(problem, seconds, seed):
    options = {"P0": "randomized", "rng": np.random.default_rng(seed)}
    layouts, deadline = [], time.perf_counter() + seconds
    while time.perf_counter() < deadline:
        found = quadratic_assignment(problem.flows[0], problem.distances, options=options)
        layouts.append(found.col_ind)
    return problem.evaluate(layouts).min(axis=0, keepdims=True)


def measure(problem):
    solvers = {"solve": ours(spls.solve, threads=1), "fGPLS": ours(spls.gpls)}
    if problem.n_objectives == 1:
        solvers["SciPy FAQ, restarted"] = scipy_restarts
    else:
        solvers["pymoo NSGA-II"] = lambda *arguments: nsga2(*arguments)[0]
    fronts = {
        name: [[run(problem, limit, seed) for seed in SEEDS] for limit in SECONDS]
        for name, run in solvers.items()
    }
    best = np.vstack([front for runs in fronts.values() for front in runs[-1]])
    if problem.n_objectives == 1:

        def score(front):
            return 100 * (front.min() / best.min() - 1)
    else:
        # The two best solvers set the scale: a distant one would flatten the differences.
        near = np.vstack(fronts["solve"][-1] + fronts["fGPLS"][-1])
        ref = near.max(axis=0) + 0.1 * np.ptp(near, axis=0)

        def score(front):
            return spls.hypervolume(front, ref) / spls.hypervolume(best, ref)

    return {name: [np.mean([*map(score, r)]) for r in runs] for name, runs in fronts.items()}


def draw(axes, scores):
    for (name, values), (colour, marker) in zip(scores.items(), STYLES, strict=True):
        axes.semilogx(SECONDS, values, color=colour, marker=marker, label=name)
        print(f"  {name}:", *(f"{value:.3f}" for value in values), flush=True)
    axes.set_xlabel("Seconds")
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.18), ncols=3, fontsize=8, frameon=False)


def main(picture, *files):
    generated = {
        "Uniform, n 75": spls.generate_uniform(75, correlation=0.5, seed=1),
        "Structured, n 60": spls.generate_structured(60, seed=1),
        "Structured, n 100, one objective": spls.generate_structured(100, objectives=1, seed=1),
    }
    problems = instances(files, generated)
    size = (4.2 * len(problems), 3.6)
    figure, row = plt.subplots(1, len(problems), figsize=size, layout="constrained", squeeze=False)
    for axes, (name, problem) in zip(row[0], problems.items(), strict=True):
        print(name)
        axes.set_title(name)
        single = problem.n_objectives == 1
        axes.set_ylabel("Cost above the best found (%)" if single else "Share of best hypervolume")
        draw(axes, measure(problem))
    figure.savefig(picture, dpi=100)


if __name__ == "__main__":
    main(*sys.argv[1:])
