"""What a problem means: every feature of the model, against brute force."""

from itertools import product

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import brute_force
import spls_rs as spls
from spls_rs import testing

SEARCHES = [spls.solve, spls.gpls, spls.mpls, spls.pls]
FEATURES = ("decimals", "asymmetric", "pins", "spare", "linear", "maximise")


def featured(decimals, asymmetric, pins, spare, linear, maximise):
    random = np.random.default_rng(1)

    def draw(*shape):
        # Eighths, so that a naive float sum is exact too.
        return random.integers(-9, 40, shape) / 8 if decimals else random.integers(-9, 40, shape)

    size = 4 if spare else 6
    distances, flows = draw(6, 6), draw(2, size, size)
    if not asymmetric:
        distances, flows = distances + distances.T, flows + flows.transpose(0, 2, 1)
    return spls.QAP(
        distances,
        flows,
        linear=20 * draw(2, size, 6) if linear else None,
        fixed={2: 5} if pins else None,
        maximise=[maximise, False],
    )


@pytest.mark.parametrize("flags", [*product([False, True], repeat=len(FEATURES))], ids=str)
def test_every_combination_of_features_agrees_with_brute_force(flags):
    problem = featured(**dict(zip(FEATURES, flags, strict=True)))
    exact = brute_force.front(problem)
    for search in (spls.solve, spls.gpls, spls.mpls):
        result = search(problem, max_swaps=300_000, seed=1)
        testing.assert_valid_front(problem, result)
        assert result.objectives.tolist() == exact


@given(st.data(), testing.problems(max_size=5, full_model=True))
def test_small_problems_are_solved_exactly(data, problem):
    result = spls.solve(problem)
    assert (result.stop_reason, result.objectives.tolist()) == (
        "optimal",
        brute_force.front(problem),
    )
    layout = data.draw(testing.permutations(problem))
    assert problem.evaluate(layout).tolist() == brute_force.costs(problem, layout)
    testing.assert_correct_delta(problem, layout)


@pytest.mark.parametrize("search", SEARCHES)
@pytest.mark.parametrize("step", [2.5, 0.1, np.pi])
def test_decimals_are_never_truncated(search, step):
    whole = spls.generate_uniform(25, seed=1)
    distances, flows = whole.distances % 4 * step, whole.flows % 3 / 10
    problem = spls.QAP(distances, flows)
    result = search(problem, max_swaps=300_000, seed=1)
    testing.assert_valid_front(problem, result)
    plain = [(flows * distances[np.ix_(p, p)]).sum(axis=(1, 2)) for p in result.permutations]
    np.testing.assert_allclose(result.objectives, plain, rtol=1e-13)
    assert spls.pls(problem, time_limit=60, seed=1).stop_reason == "converged"


@pytest.mark.parametrize("search", SEARCHES)
@pytest.mark.parametrize("largest", [2**17, 2**26 + 1])
def test_large_costs_are_exact(search, largest):
    random = np.random.default_rng(1)
    problem = spls.QAP(
        random.integers(0, largest, (12, 12)), random.integers(0, largest, (2, 12, 12))
    )
    result = search(problem, max_swaps=50_000, seed=1)
    assert result.objectives.dtype == np.int64 and result.objectives.min() > 2 * largest**2
    assert result.objectives.tolist() == [
        brute_force.costs(problem, p) for p in result.permutations
    ]


def test_costs_that_could_overflow_are_refused():
    for distances in (np.full((4, 4), 2**31), [[2**64] * 4] * 4, np.full((4, 4), 1e300)):
        with pytest.raises(ValueError, match="overflow"):
            spls.QAP(distances, np.full((4, 4), 2**31))


def test_the_answer_is_the_permutation_and_not_its_inverse():
    flows = np.array([[0, 9, 1], [0, 0, 4], [2, 0, 0]])
    distances = np.empty((3, 3), int)
    distances[np.ix_([1, 2, 0], [1, 2, 0])] = 9 - flows
    assert spls.solve(spls.QAP(distances, flows)).permutations.tolist() == [[1, 2, 0]]


@pytest.mark.parametrize("search", SEARCHES)
@pytest.mark.parametrize("free", [0, 1, 2, 9])
def test_pins_are_kept_in_any_order(search, free):
    plain, random = spls.generate_uniform(14, seed=1), np.random.default_rng(free)
    fixed = dict(zip(random.permutation(14)[free:], random.permutation(14), strict=False))
    problem = spls.QAP(plain.distances, plain.flows, fixed=fixed)
    testing.assert_valid_front(problem, search(problem, max_swaps=20_000, seed=1))
    if free < 2:
        assert search(problem, time_limit=600).stop_reason in ("optimal", "converged")


def test_spare_locations_stay_empty():
    site, keys = spls.generate_uniform(30, seed=1), spls.generate_uniform(26, seed=2)
    problem = spls.QAP(site.distances, keys.flows)
    for search in SEARCHES:
        result = search(problem, max_swaps=50_000, seed=1)
        testing.assert_valid_front(problem, result)
        assert {len(set(range(30)) - set(layout)) for layout in result.permutations} == {4}
    with pytest.raises(ValueError, match=r"30 facilities.*26 locations"):
        spls.QAP(keys.distances, site.flows)


def test_a_maximised_objective_keeps_its_sign():
    plain = spls.generate_uniform(15, seed=1)
    mixed = spls.QAP(plain.distances, plain.flows, maximise=[False, True])
    negated = spls.QAP(plain.distances, plain.flows * [[[1]], [[-1]]])
    ours, theirs = (spls.gpls(p, max_swaps=50_000, seed=1) for p in (mixed, negated))
    assert ours.objectives.tolist() == (theirs.objectives * [1, -1]).tolist()
    volume = spls.hypervolume(ours.objectives, ours.history_reference, maximise=mixed.maximise)
    assert volume == pytest.approx(ours.history["hypervolume"][-1]) and volume > 0


@pytest.mark.parametrize("search", [spls.solve, spls.gpls, spls.mpls])
@pytest.mark.parametrize("size", [1, 2, 3, 5])
def test_degenerate_problems_get_their_exact_front(search, size):
    plain = spls.generate_uniform(size, seed=1)
    first = plain.flows[0]
    for flows in (plain.flows, first, [first, first], 0 * plain.flows):
        problem = spls.QAP(plain.distances, flows)
        result = search(problem, max_swaps=20_000, seed=1)
        assert result.objectives.tolist() == brute_force.front(problem)


def test_all_zero_flows_end_at_the_budget():
    problem = spls.QAP(spls.generate_uniform(30, seed=1).distances, np.zeros((2, 30, 30), int))
    for search in SEARCHES:
        assert search(problem, max_swaps=200_000).objectives.tolist() == [[0, 0]]


def read_only(array):
    return np.lib.stride_tricks.as_strided(array, writeable=False)


@pytest.mark.parametrize(
    "form",
    [
        np.ndarray.tolist,
        pd.DataFrame,
        np.asfortranarray,
        read_only,
        lambda array: array.astype(np.uint8),
        lambda array: array.astype(">i4"),
        lambda array: array.repeat(2, axis=1)[:, ::2],
    ],
)
def test_every_kind_of_array_gives_the_same_front(form):
    distances, *flows = np.random.default_rng(1).integers(0, 250, (3, 12, 12))
    plain, other = spls.QAP(distances, flows), spls.QAP(form(distances), [*map(form, flows)])
    expected, found = (spls.gpls(p, max_swaps=20_000, seed=1) for p in (plain, other))
    assert found.objectives.dtype == np.int64
    assert found.permutations.tolist() == expected.permutations.tolist()


def test_data_frames_are_lined_up_by_name():
    rooms, units = ["north", "hall", "south"], ["lab", "ward"]
    distances = pd.DataFrame([[0, 1, 5], [2, 0, 3], [7, 4, 0]], rooms, rooms)
    staff = pd.DataFrame([[0, 3], [1, 0]], units, units)
    flows = {"staff": staff, "goods": staff.loc[::-1, ::-1]}
    problem = spls.QAP(distances[rooms[::-1]], flows, fixed={"ward": "south"})
    assert problem.distances.tolist() == distances.to_numpy().tolist()
    assert problem.flows.tolist() == [staff.to_numpy().tolist()] * 2
    assert (problem.objective_names, problem.fixed) == (("staff", "goods"), {1: 2})
    assert spls.solve(problem).permutations.tolist() == [[1, 2]]
