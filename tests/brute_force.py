"""Naive answers, in Python's own numbers, to hold the engine against."""

from itertools import permutations

import numpy as np


def costs(problem, layout):
    distances, flows = problem.distances.tolist(), problem.flows.tolist()
    pairs = [(i, j) for i in range(problem.size) for j in range(problem.size)]
    totals = [sum(f[i][j] * distances[layout[i]][layout[j]] for i, j in pairs) for f in flows]
    for k, linear in enumerate([] if problem.linear is None else problem.linear.tolist()):
        totals[k] += sum(row[location] for row, location in zip(linear, layout, strict=True))
    return totals


def nondominated(points, maximise):
    """Sorted, without repeats."""
    points = np.unique(np.array(points), axis=0)
    signed = points * np.where(maximise, -1, 1)
    return points[[(signed <= point).all(axis=1).sum() == 1 for point in signed]].tolist()


def layouts(problem):
    for layout in permutations(range(problem.n_locations), problem.size):
        if all(layout[facility] == location for facility, location in problem.fixed.items()):
            yield layout


def front(problem):
    return nondominated([costs(problem, layout) for layout in layouts(problem)], problem.maximise)
