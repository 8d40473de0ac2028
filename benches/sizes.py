"""Rows, blocks and tours: `solve` beside pymoo's NSGA-II, on one thread and invented problems.

python benches/sizes.py

A figure is the mean over three seeds of a run's hypervolume, as a share of that of all runs
together. Both get the same seconds. NSGA-II searches blocks as flexible bays. The last columns say
how far a front's ends lie above the best of all runs.
"""

from functools import partial

import numpy as np
from common import nsga2_on, print_header, print_row

import spls_rs as spls

SEEDS = (1, 2, 3)


def flows(size, random):
    return np.triu(
        random.integers(1, 10, (2, size, size)) * (random.random((2, size, size)) < 0.3), 1
    )


def row(size):
    random = np.random.default_rng(size)
    problem = spls.RowLayout(random.integers(1, 20, size), flows(size, random))
    return problem, size, lambda orders: {"F": problem.evaluate(orders)}


def in_bays(problem, orders):
    """Entries past the facilities part the bays. The constraint is the excess of the aspects."""
    n, rows = problem.size, np.arange(len(orders))[:, None]
    areas = np.append(problem.areas, np.zeros(orders.shape[1] - n))[orders]
    ends, is_wall = areas.cumsum(axis=1), orders >= n
    before = np.maximum.accumulate(ends * is_wall, axis=1)
    after = np.minimum.accumulate(np.where(is_wall, ends, ends[:, -1:])[:, ::-1], axis=1)[:, ::-1]
    places = np.argsort(orders)[:, :n]
    areas, ends, before, after = (each[rows, places] for each in (areas, ends, before, after))
    width = (after - before) / problem.height
    x, y = before / problem.height + width / 2, (ends - areas / 2 - before) / width
    apart = np.abs(x[:, None] - x[:, :, None]) + np.abs(y[:, None] - y[:, :, None])
    aspects = np.maximum(width**2 / areas, areas / width**2)
    excess = np.maximum(aspects - problem.max_aspect, 0).sum(axis=1)
    return {"F": np.einsum("kij,sij->sk", problem.flows, apart), "G": excess}


def blocks(size):
    random = np.random.default_rng(size)
    areas = random.integers(10, 60, size)
    side = areas.sum() ** 0.5
    problem = spls.BlockLayout(areas, flows(size, random), width=side, height=side, max_aspect=4)
    return problem, size + round(size**0.5), partial(in_bays, problem)


def tour(size, moves):
    cities = np.random.default_rng(size).random((2, size, 2)) * 1000
    legs = np.linalg.norm(cities[:, None] - cities[:, :, None], axis=3).round().astype(int)
    before = np.roll(np.arange(size), 1)
    problem = spls.PermutationProblem(
        size, lambda p: legs[:, p, p[before]].sum(axis=1), moves=moves
    )
    return problem, size, lambda tours: {"F": legs[:, tours, tours[:, before]].sum(axis=2).T}


def compare(name, seconds, problem, entries, evaluate):
    runs = [
        (
            spls.solve(problem, time_limit=seconds, seed=seed, threads=1).objectives,
            nsga2_on(evaluate, (entries, 2), seconds, seed)[0],
        )
        for seed in SEEDS
    ]
    best = np.vstack([ours for ours, _ in runs])
    every = np.vstack([front for pair in runs for front in pair]).astype(float)
    ref = best.max(axis=0) + 0.1 * np.ptp(best, axis=0)
    cells = []
    for fronts in zip(*runs, strict=True):
        share = np.mean([spls.hypervolume(front, ref) for front in fronts])
        cells.append(f"{share / spls.hypervolume(every, ref):.3f}")
    for fronts in zip(*runs, strict=True):
        ends = [(front.min(axis=0) / every.min(axis=0)).mean() for front in fronts if len(front)]
        cells.append(f"{100 * (np.mean(ends) - 1):.1f} %" if ends else "none lawful")
    print_row(name, seconds, *cells)


if __name__ == "__main__":
    print_header("Problem", "Seconds", "`solve`", "NSGA-II", "Ends: `solve`", "Ends: NSGA-II")
    compare("Row, n 20", 1, *row(20))
    compare("Row, n 100", 3, *row(100))
    compare("Row, n 500", 5, *row(500))
    compare("Blocks, n 12", 1, *blocks(12))
    compare("Blocks, n 40", 5, *blocks(40))
    compare('Tour, n 100, `moves="reverse"`', 5, *tour(100, "reverse"))
