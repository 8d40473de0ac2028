"""Naive answers, in Python's own numbers, to hold the engine against."""

from itertools import permutations

import numpy as np

import spls_rs as spls


def term_cost(problem, term, layout):
    distances = problem.distances.tolist()
    if isinstance(term, spls.Relocation):
        moves = zip(
            problem.current, layout, term.cost.tolist(), term.per_distance.tolist(), strict=True
        )
        return sum(
            cost + rate * distances[old][new] for old, new, cost, rate in moves if old != new
        )
    flows, own = (
        term.flows.tolist(),
        distances if term.distances is None else term.distances.tolist(),
    )
    return sum(flows[i][j] * own[x][y] for i, x in enumerate(layout) for j, y in enumerate(layout))


def costs(problem, layout):
    totals = [sum(term_cost(problem, term, layout) for term in terms) for terms in problem.terms]
    for k, linear in enumerate([] if problem.linear is None else problem.linear.tolist()):
        totals[k] += sum(row[location] for row, location in zip(linear, layout, strict=True))
    return totals


def nondominated(points, maximise):
    """Sorted, without repeats."""
    points = np.unique(np.array(points), axis=0)
    signed = points * np.where(maximise, -1, 1)
    return points[[(signed <= point).all(axis=1).sum() == 1 for point in signed]].tolist()


def keeps(problem, rule, layout):
    x, y = layout[rule.a], layout[rule.b]
    if isinstance(rule, spls.Linked):
        return rule.allowed[x, y]
    ways = problem.distances[x, y], problem.distances[y, x]
    return max(ways) <= rule.distance if isinstance(rule, spls.Near) else min(ways) >= rule.distance


def broken(problem, layout):
    """How many pins, allowed locations and rules a layout breaks."""
    kept = [layout[facility] == location for facility, location in problem.fixed.items()]
    kept += [] if problem.allowed is None else list(problem.allowed[range(len(layout)), layout])
    return sum(not holds for holds in [*kept, *(keeps(problem, r, layout) for r in problem.rules)])


def layouts(problem):
    everyone = permutations(range(problem.n_locations), problem.size)
    return (layout for layout in everyone if not broken(problem, layout))


def front(problem):
    return nondominated([costs(problem, layout) for layout in layouts(problem)], problem.maximise)
