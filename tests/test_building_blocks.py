import pickle
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, precondition, rule

import brute_force
import spls_rs as spls
from spls_rs import testing


def covers(a, b):
    return all(x <= y for x, y in zip(a, b, strict=True))


class ArchiveAgainstAList(RuleBasedStateMachine):
    @initialize(objectives=st.integers(1, 4))
    def start(self, objectives):
        self.fronts = testing.fronts(objectives=objectives, elements=st.integers(0, 6))
        self.archive, self.model = spls.Archive(), []

    def solutions(self, data):
        points = data.draw(self.fronts).tolist()
        layouts = testing.permutations(3).map(np.ndarray.tolist)
        return [[point, data.draw(layouts), data.draw(st.booleans())] for point in points]

    def offer(self, solution):
        if any(covers(member[0], solution[0]) for member in self.model):
            return False
        kept = [member for member in self.model if not covers(solution[0], member[0])]
        self.model = sorted([*kept, solution])
        return True

    @rule(data=st.data())
    def add(self, data):
        point, layout, visited = solution = self.solutions(data)[0]
        assert self.archive.add(point, layout, visited=visited) == self.offer(solution)

    @rule(data=st.data())
    def merge(self, data):
        other, solutions = spls.Archive(), self.solutions(data)
        for point, layout, visited in solutions:
            other.add(point, layout, visited=visited)
        assert self.archive.merge(other) == sum(map(self.offer, solutions))

    @rule(data=st.data())
    def deactivate(self, data):
        point, layout, _ = self.solutions(data)[0]
        self.archive = self.archive.deactivate(point, layout)
        apart = [m for m in self.model if not covers(m[0], point) and not covers(point, m[0])]
        self.model = sorted([[point, layout, False], *([*m[:2], True] for m in apart)])

    @precondition(lambda self: self.model)
    @rule(data=st.data())
    def visit(self, data):
        index = data.draw(st.integers(0, len(self.model) - 1))
        self.archive.mark_visited(index)
        self.model[index][2] = True

    @rule()
    def pickle(self):
        self.archive = pickle.loads(pickle.dumps(self.archive))

    @invariant()
    def holds_the_same(self):
        columns = (self.archive.objectives, self.archive.permutations, self.archive.visited)
        assert [list(row) for row in zip(*(c.tolist() for c in columns), strict=True)] == self.model


TestArchive = ArchiveAgainstAList.TestCase
TestArchive.settings = settings(max_examples=40, stateful_step_count=25)


def test_an_archive_widens_to_decimals():
    archive = spls.Archive()
    assert archive.add([1, 4], [0, 1]) and archive.add([1.5, 2], [1, 0])
    assert archive.objectives.tolist() == [[1, 4], [1.5, 2]]


@given(st.data(), testing.permutations(9), testing.permutations(9), st.integers(0, 99))
def test_operators_keep_their_distances(data, parent, guide, seed):
    apart = spls.distance(parent, guide)
    assert apart == sum(len(cycle) - 1 for cycle in spls.cycles(parent, guide))
    exchanges = data.draw(st.integers(1, 8))
    assert spls.distance(parent, spls.mutate(parent, exchanges, seed=seed)) == exchanges
    if exchanges <= apart:
        child = spls.path_mutate(parent, guide, exchanges, seed=seed)
        assert spls.distance(parent, child) == exchanges
        assert spls.distance(guide, child) == apart - exchanges


@given(testing.problems(min_size=5, max_size=5), testing.permutations(5))
def test_strategies_do_what_their_definitions_say(problem, layout):
    order, start = list(combinations(range(5), 2)), problem.evaluate(layout).tolist()
    neighbours = [(start + problem.delta(layout, *pair)).tolist() for pair in order]
    stops = {
        "best": lambda costs: False,
        "first": lambda costs: spls.dominates(costs, start),
        "neutral": lambda costs: not covers(start, costs),
        "hypervolume": lambda costs: not covers(start, costs),
    }
    for strategy, stop in stops.items():
        count = next((n for n, costs in enumerate(neighbours, 1) if stop(costs)), len(order))
        front = brute_force.nondominated([start, *neighbours[:count]], False)
        found = spls.improve(problem, layout, improvement=strategy, order=order)
        assert found.evaluated == count
        assert found.objectives.tolist() == [costs for costs in front if costs != start]


@pytest.mark.parametrize("size", [8, 30])
def test_first_evaluates_as_many_neighbours_as_expected(size):
    problem, layout = spls.generate_uniform(size, seed=1), range(size)
    deltas = [problem.delta(layout, *pair) for pair in combinations(layout, 2)]
    better = sum(spls.dominates(delta, [0, 0]) for delta in deltas)
    counts = [spls.improve(problem, layout, seed=seed).evaluated for seed in range(3000)]
    assert np.mean(counts) == pytest.approx(spls.expected_evaluations(size, better), rel=0.06)
