"""Problems that are Python functions."""

import weakref
from itertools import permutations

import numpy as np
import pytest

import brute_force
import spls_rs as spls
from spls_rs import testing

QAP = spls.generate_uniform(11, seed=1)
SEARCHES = [spls.solve, spls.gpls, spls.mpls, spls.pls]
BEST = {"improvement": "best", "max_swaps": 3000, "seed": 1}


@pytest.mark.parametrize("improvement", ["best", "first", "neutral"])
@pytest.mark.parametrize("forms", [{}, {"batch": QAP.evaluate}, {"delta": QAP.delta}], ids=list)
def test_every_form_searches_as_the_built_in_problem_does(forms, improvement):
    problem = spls.PermutationProblem(11, QAP.evaluate, **forms)
    options = {"improvement": improvement, "max_swaps": 3000, "seed": 1, "initial_restarts": 1}
    ours, theirs = spls.gpls(problem, **options), spls.gpls(QAP, **options)
    assert ours.permutations.tolist() == theirs.permutations.tolist()
    assert (ours.swaps, ours.objectives.dtype) == (theirs.swaps, np.int64)
    testing.assert_valid_front(problem, spls.solve(problem, max_swaps=3000, seed=1))


def test_a_tiny_problem_is_solved_exactly_in_its_own_signs():
    def costs(p):
        return p @ np.arange(5) / 4, np.abs(np.diff(p)).sum()

    result = spls.solve(spls.PermutationProblem(5, costs, maximise=[False, True]))
    everything = [costs(np.array(p)) for p in permutations(range(5))]
    assert result.objectives.tolist() == brute_force.nondominated(everything, [False, True])


def test_costs_that_turn_decimal_are_not_truncated():
    problem = spls.PermutationProblem(4, lambda p: 7 if p[0] == 0 else p[0] / 2)
    assert spls.solve(problem).objectives.tolist() == [[0.5]]


@pytest.mark.parametrize("form", ["batch", "delta"])
def test_rough_shortcuts_leave_integer_costs_exact(form):
    def costs(p):
        return QAP.evaluate(p) + 10**17

    shortcuts = {"batch": lambda ps: costs(ps) * 1.0, "delta": lambda *a: QAP.delta(*a) + 1e-7}
    rough, exact = (
        spls.mpls(spls.PermutationProblem(11, costs, maximise=[True, False], **forms), **BEST)
        for forms in ({form: shortcuts[form]}, {})
    )
    assert rough.objectives.tolist() == exact.objectives.tolist()
    assert rough.objectives.dtype == np.int64


@pytest.mark.parametrize("search", SEARCHES)
def test_a_drifting_delta_never_reaches_the_front(search):
    def drifting(p, i, j):
        return QAP.delta(p, i, j) / 10 - 1e-9

    problem = spls.PermutationProblem(11, lambda p: QAP.evaluate(p) / 10, delta=drifting)
    testing.assert_valid_front(problem, search(problem, max_swaps=3000, seed=1))


@pytest.mark.parametrize("search", SEARCHES)
@pytest.mark.parametrize("form", ["evaluate", "batch", "delta"])
def test_an_exception_reaches_the_caller_unchanged(search, form):
    failure, calls = LookupError("no such part"), []

    def failing(*arguments):
        calls.append(arguments)
        if len(calls) == 4:
            raise failure
        return (QAP.delta if form == "delta" else QAP.evaluate)(*arguments)

    with pytest.raises(LookupError) as caught:
        search(spls.PermutationProblem(11, **{"evaluate": QAP.evaluate, form: failing}), seed=1)
    assert caught.value is failure and len(calls) == 4


@pytest.mark.parametrize("later", [(1, np.nan), (1, 2, 3), "cheap", None])
def test_a_malformed_result_is_named(later):
    problem = spls.PermutationProblem(5, lambda p: (1, 2) if p[0] == 0 else later)
    with pytest.raises(ValueError, match="evaluate's result"):
        spls.solve(problem)


def test_a_function_may_keep_or_change_its_argument():
    def careless(p):
        costs = QAP.evaluate(p)
        p[:] = 0
        return costs

    result = spls.solve(spls.PermutationProblem(11, careless), max_swaps=2000, seed=1)
    testing.assert_valid_front(QAP, result)


def test_an_argument_that_is_weakly_kept_is_not_passed_again():
    references = []

    def costs(p):
        assert all(reference() is not p for reference in references)
        references.append(weakref.ref(p))
        return 0

    spls.solve(spls.PermutationProblem(4, costs))
    assert len(references) >= 24


@pytest.mark.parametrize("search", SEARCHES)
def test_most_of_a_batch_is_used(search):
    qap, rows = spls.generate_uniform(60, seed=1), []
    batch = lambda layouts: rows.append(len(layouts)) or qap.evaluate(layouts)  # noqa: E731
    result = search(spls.PermutationProblem(60, qap.evaluate, batch=batch), max_swaps=5000, seed=1)
    assert 0 < sum(rows) <= 2 * result.swaps


@pytest.mark.parametrize(
    "shaped",
    [
        tuple,
        lambda costs: costs.tolist(),
        lambda costs: costs / 4,
        lambda costs: costs * 1.0,
        lambda costs: (int(costs[0]), costs[1] / 3),
        lambda costs: (int(costs[0]) + 2**53 + 1, float(costs[1])),
        lambda costs: costs + 2**60,
        lambda costs: np.repeat(costs, 2)[::-2],
        lambda costs: costs.astype(">i8"),
        lambda costs: costs.astype(np.float32),
        lambda costs: costs[0],
        lambda costs: costs[0] / 8,
        lambda costs: [costs[0] % 2 == 0, costs[1]],
    ],
)
def test_the_engine_reads_each_kind_of_result_as_evaluate_does(shaped):
    qap = spls.generate_uniform(4, seed=2)
    problem = spls.PermutationProblem(4, lambda p: shaped(qap.evaluate(p)), maximise=True)
    result = spls.solve(problem)
    assert result.objectives.tolist() == problem.evaluate(result.permutations).tolist()


@pytest.mark.parametrize(
    "abuse",
    [
        lambda p, kept: kept.append((p, p.tolist())),
        lambda p, kept: kept.append((p[:], p.tolist())),
        lambda p, kept: p.fill(7),
        lambda p, kept: p.setflags(write=False),
        lambda p, kept: p.resize(1, refcheck=False),
        lambda p, kept: p.resize((2, 2), refcheck=False),
    ],
)
def test_an_argument_that_was_kept_or_altered_is_not_used_again(abuse):
    kept, seen = [], set()

    def costs(p):
        assert p.shape == (4,) and p.flags.writeable
        seen.add(tuple(p))
        abuse(p, kept)
        return 0

    spls.solve(spls.PermutationProblem(4, costs))
    assert len(seen) == 24 and all(array.tolist() == entries for array, entries in kept)
