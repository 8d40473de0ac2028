"""The assertions catch what they are for, and the strategies shrink."""

from dataclasses import replace

import pytest
from hypothesis import find

import spls_rs as spls
from spls_rs import testing


def test_a_wrong_front_is_caught():
    problem = spls.generate_uniform(5, seed=1)
    result = spls.solve(problem)
    twice = {name: getattr(result, name)[[0, 0]] for name in ("objectives", "permutations")}
    moved = {0: (result.permutations[0, 0] + 1) % 5}
    for wrong_problem, wrong, message in [
        (problem, replace(result, objectives=result.objectives + 1), "is reported at"),
        (problem, replace(result, permutations=result.permutations * 0), "cannot be evaluated"),
        (problem, replace(result, **twice), "dominated or repeated"),
        (spls.QAP(problem.distances, problem.flows, fixed=moved), result, "breaks a pin"),
        (spls.QAP(problem.distances, problem.flows, allowed=moved), result, "breaks a rule"),
    ]:
        with pytest.raises(AssertionError, match=message):
            testing.assert_valid_front(wrong_problem, wrong)


def test_a_wrong_delta_is_caught():
    problem = spls.PermutationProblem(3, lambda p: p[0], delta=lambda p, i, j: p[j] - p[i])
    with pytest.raises(AssertionError, match=r"1, 2\) is \[1\], but should be \[0\]"):
        testing.assert_correct_delta(problem, [0, 1, 2])


def test_examples_shrink_to_the_simplest():
    assert find(testing.permutations(4), lambda p: p[3] != 3).tolist() == [0, 1, 3, 2]
    assert find(testing.fronts(), lambda front: len(front) == 2).tolist() == [[0, 1], [1, 0]]
    problem = find(testing.problems(full_model=True), lambda problem: problem.size > 1)
    assert problem.flows.tolist() == [[[0, 0], [0, 0]]] and not problem.fixed
