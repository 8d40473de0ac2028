"""A function's own rules: `Infeasible`, and infinite costs."""

import numpy as np
import pytest

import spls_rs as spls
from spls_rs import testing

SIZE = 10


def late(p):
    """The rule is that the large half comes first, so the identity is as bad as can be."""
    return int((p[: SIZE // 2] < SIZE // 2).sum())


def costs(p):
    return spls.Infeasible(late(p)) if late(p) else [int(p @ np.arange(SIZE)), int(p[0])]


def delta(p, i, j):
    after = p.copy()
    after[[i, j]] = p[[j, i]]
    return spls.Infeasible() if late(after) else np.subtract(costs(after), costs(p))


@pytest.mark.parametrize("search", [spls.solve, spls.gpls, spls.pls])
@pytest.mark.parametrize("aid", [{}, {"delta": delta}, {"batch": lambda ps: list(map(costs, ps))}])
def test_the_search_works_its_way_to_lawful_permutations(search, aid):
    problem = spls.PermutationProblem(SIZE, costs, **aid)
    result = search(problem, max_swaps=2000, seed=1)
    testing.assert_valid_front(problem, result)
    assert result.objectives.dtype == np.int64
    assert result.objectives[0].tolist() == costs(np.arange(SIZE)[::-1])


@pytest.mark.parametrize("maximise", [False, True])
def test_an_infinite_cost_is_unlawful(maximise):
    sign = -1 if maximise else 1

    def batch(ps):
        return sign * np.where(ps[:, 0] < 2, np.inf, ps[:, 0] + 0.5)

    problem = spls.PermutationProblem(12, lambda p: batch(p[None]), batch=batch, maximise=maximise)
    assert spls.solve(problem, max_swaps=1000, seed=1).objectives.tolist() == [[sign * 2.5]]
    assert problem.evaluate(range(12)).tolist() == [sign * np.inf]
    assert problem.violations(range(12)) == ["The function calls it infeasible, by 1."]


def test_the_objectives_are_counted_when_they_are_needed():
    assert spls.PermutationProblem(SIZE, costs).n_objectives == 2
    for stated in ({"maximise": [True, False, True]}, {"objective_names": iter("abc")}):
        assert spls.PermutationProblem(3, lambda _: spls.Infeasible(), **stated).n_objectives == 3


def test_a_lawful_permutation_that_was_seen_is_never_lost():
    result = spls.solve(spls.PermutationProblem(SIZE, costs), max_swaps=1, seed=1)
    assert not late(result.permutations[0])


def test_a_search_starts_again_once_the_objectives_are_counted(tmp_path):
    needle = np.arange(12)[::-1]
    problem = spls.PermutationProblem(12, lambda p: [1, 2] if all(p == needle) else np.inf)
    with pytest.raises(ValueError, match="give the problem objective_names"):
        spls.solve(problem, checkpoint=tmp_path / "state")
    assert spls.solve(problem, initial=needle, max_swaps=99).objectives.tolist() == [[1, 2]]


@pytest.mark.parametrize("names", [None, ["cost"]])
def test_without_a_lawful_permutation_the_closest_is_reported(names):
    problem = spls.PermutationProblem(9, lambda p: spls.Infeasible(2 + p[3]), objective_names=names)
    with pytest.raises(spls.InfeasibleError, match="infeasible, by 2") as caught:
        spls.solve(problem, max_swaps=500, seed=1)
    assert caught.value.closest[3] == 0 and not caught.value.proven


def test_a_checkpoint_resumes_through_unlawful_permutations(tmp_path):
    def solve(swaps, **options):
        return spls.solve(spls.PermutationProblem(SIZE, costs), max_swaps=swaps, seed=1, **options)

    solve(1500, checkpoint=tmp_path / "state")
    staged, whole = solve(4000, checkpoint=tmp_path / "state"), solve(4000)
    assert (staged.permutations.tolist(), staged.swaps) == (
        whole.permutations.tolist(),
        whole.swaps,
    )


@pytest.mark.parametrize("amount", [0, -1, np.nan, "much"])
def test_an_amount_must_be_positive(amount):
    with pytest.raises(ValueError, match="amount must be"):
        spls.Infeasible(amount)
