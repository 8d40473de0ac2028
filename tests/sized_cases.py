"""Invented rows and floors, and naive answers for them."""

from itertools import combinations

import numpy as np

import spls_rs as spls


def flows(size, seed, objectives=2):
    return np.random.default_rng(seed).integers(0, 9, (objectives, size, size))


def names(size):
    return [f"Unit {i}" for i in range(size)]


def row(size=12, seed=1, objectives=2, **options):
    lengths = np.random.default_rng(seed).integers(1, 9, size)
    return spls.RowLayout(lengths, flows(size, seed, objectives), **options)


def floor(size=9, seed=1, objectives=2, spare=0.1, **options):
    areas = np.random.default_rng(seed).integers(4, 20, size)
    side = (areas.sum() * (1 + spare)) ** 0.5
    options = {"width": side * 1.25, "height": side / 1.25, "max_aspect": 3} | options
    return spls.BlockLayout(areas, flows(size, seed, objectives), **options)


def costs_of(problem, rectangles):
    centres = rectangles[:, :2] + rectangles[:, 2:] / 2
    return (problem.flows * np.abs(centres - centres[:, None]).sum(axis=2)).sum(axis=(1, 2))


def has_lawful_shapes(problem, rectangles):
    short, long = np.sort(rectangles[:, 2:]).T
    return (long / short <= problem.max_aspect + 1e-8).all() and (
        short >= problem.min_side - 1e-8
    ).all()


def assert_true_plans(problem, result):
    assert result.rectangles.shape == (len(result), problem.size, 4)
    for costs, boxes in zip(result.objectives, result.rectangles, strict=True):
        low, high = boxes[:, :2], boxes[:, :2] + boxes[:, 2:]
        shared = (np.minimum(high, high[:, None]) - np.maximum(low, low[:, None])).min(axis=2)
        assert (np.triu(shared, 1) < 1e-9).all() and (low >= 0).all()
        np.testing.assert_allclose(costs, costs_of(problem, boxes), 1e-9, 1e-6)
        if isinstance(problem, spls.RowLayout):
            assert (boxes[:, 2] == problem.lengths).all() and high[:, 0].max() == boxes[:, 2].sum()
        else:
            np.testing.assert_allclose(boxes[:, 2] * boxes[:, 3], problem.areas)
            assert (high <= np.array([problem.width, problem.height]) + 1e-8).all()
            assert has_lawful_shapes(problem, boxes)


def tilings(areas, members, box):
    """Every way to cut a box up, as a mapping from each member to its rectangle."""
    if len(members) == 1:
        yield {members[0]: box}
    for count in range(1, len(members)):
        for first in combinations(members, count):
            rest = [member for member in members if member not in first]
            share, (x, y, w, h) = areas[list(first)].sum() / areas[list(members)].sum(), box
            for a, b in (
                ((x, y, w * share, h), (x + w * share, y, w * (1 - share), h)),
                ((x, y, w, h * share), (x, y + h * share, w, h * (1 - share))),
            ):
                for one in tilings(areas, first, a):
                    yield from (one | other for other in tilings(areas, rest, b))


def front_of(costs, maximise):
    signed = np.unique(np.round(costs, 6) * np.where(maximise, -1, 1), axis=0)
    kept = [point for point in signed if (signed <= point).all(axis=1).sum() == 1]
    return np.unique(kept * np.where(maximise, -1, 1), axis=0)
