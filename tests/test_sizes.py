"""Rows and block layouts: their fronts, their promises, and bad input."""

import pickle
from functools import partial
from itertools import permutations

import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from hypothesis import given, settings
from hypothesis import strategies as st

import spls_rs as spls
from sized_cases import (
    assert_true_plans,
    costs_of,
    floor,
    flows,
    front_of,
    has_lawful_shapes,
    names,
    row,
    tilings,
)
from spls_rs import _engine, lab, testing
from spls_rs._search.running import search

each_kind = pytest.mark.parametrize("make", [row, floor])


def without_enumeration(problem, swaps):
    algorithm = _engine.Algorithm.solve(without="enumeration")
    return search(problem, "solve", algorithm, _engine.Run(max_swaps=swaps, seed=1))[0]


@settings(max_examples=25)
@given(testing.row_layouts())
def test_a_small_row_equals_brute_force(problem):
    def costs(order):
        ends = problem.lengths[order].cumsum()
        centres = (ends - problem.lengths[order] / 2)[np.argsort(order)]
        return (problem.flows * np.abs(centres - centres[:, None])).sum(axis=(1, 2))

    every = [costs(list(order)) for order in permutations(range(problem.size))]
    result = spls.solve(problem)
    assert result.stop_reason == "optimal"
    assert result.objectives.tolist() == front_of(every, problem.maximise).tolist()
    assert (result.objectives.dtype.kind == "f") == bool((np.array(every) % 1).any())
    testing.assert_valid_front(problem, result)
    assert_true_plans(problem, result)


@pytest.mark.parametrize(("size", "seed"), [(1, 1), (3, 1), (4, 2), (4, 3)])
def test_a_small_floor_equals_brute_force(size, seed):
    problem = floor(size, seed, spare=0, maximise=[False, True])
    cut = tilings(problem.areas, range(size), (0, 0, problem.width, problem.height))
    plans = (np.array([plan[f] for f in range(size)]) for plan in cut)
    every = [costs_of(problem, plan) for plan in plans if has_lawful_shapes(problem, plan)]
    result = spls.solve(problem)
    # Plans without straight cuts could be better, so nothing is proven.
    assert result.stop_reason == "converged"
    np.testing.assert_allclose(result.objectives, front_of(every, problem.maximise), atol=1e-5)


@pytest.mark.parametrize("problem", [row(9), floor(6, spare=0)], ids=["row", "floor"])
def test_the_search_finds_what_enumeration_does(problem):
    enumerated = spls.solve(problem, max_swaps=10**7, seed=1)
    assert enumerated.stop_reason in ("optimal", "converged")
    assert np.array_equal(without_enumeration(problem, 150_000).objectives, enumerated.objectives)


@settings(max_examples=30)
@given(st.data(), testing.block_layouts(max_size=7))
def test_every_plan_is_lawful_and_an_unlawful_one_is_explained(data, problem):
    result = spls.solve(problem, max_swaps=15_000, seed=1, max_front=40)
    testing.assert_valid_front(problem, result)
    assert_true_plans(problem, result)
    p = data.draw(testing.permutations(problem))
    assert bool(problem.violations(p)) != problem._engine.is_lawful(p)


def test_room_to_spare_is_used_for_shapes_and_left_outside():
    pair = partial(spls.BlockLayout, [1, 100], [[0, 1], [0, 0]], max_aspect=1)
    for width, height in ((11, 10), (500, 400)):
        layout = spls.solve(pair(width=width, height=height)).pick()
        assert layout.objectives.tolist() == [5.5]
        np.testing.assert_allclose(layout.rectangles[:, 2:], [[1, 1], [10, 10]])
    with pytest.raises(spls.InfeasibleError, match=r"need a floor of 11 by 10, but it is 10.9 by"):
        spls.solve(pair(width=10.9, height=10))


def test_limits_that_no_plan_meets_name_a_facility():
    squares = spls.BlockLayout(
        {"Oven": 1, "Vat": 3}, np.ones((2, 2)), width=2, height=2, max_aspect=2
    )
    with pytest.raises(
        spls.InfeasibleError, match=r"Oven is .*aspect of 4, but .* most 2"
    ) as error:
        spls.solve(squares)
    assert not error.value.proven and squares.violations(error.value.closest)


@each_kind
def test_a_seed_gives_one_result_with_threads_pickles_and_checkpoints(make, tmp_path):
    problem = make(facility_names=names(make().size), maximise=[False, True])
    solve = partial(spls.solve, max_swaps=60_000, seed=3)
    whole = solve(problem, threads=1)
    assert_true_plans(problem, whole)
    solve(problem, max_swaps=25_000, checkpoint=tmp_path / "state")
    for other in (
        solve(problem, threads=3),
        solve(pickle.loads(pickle.dumps(problem))),
        solve(problem, checkpoint=tmp_path / "state"),
        pickle.loads(pickle.dumps(whole)),
    ):
        assert other.to_pandas().equals(whole.to_pandas())
    with pytest.raises(ValueError, match="another problem"):
        solve(make(), checkpoint=tmp_path / "state")


@each_kind
@pytest.mark.parametrize("improvement", ["best", "first", "neutral"])
def test_the_papers_searches_find_the_same_on_the_plain_path(make, improvement):
    problem = make(7 if make is row else 4)
    algorithm = _engine.Algorithm.gpls(improvement, initial_restarts=1)
    fast, plain = (
        search(problem, "GPLS", algorithm, _engine.Run(max_swaps=15_000, seed=1, plain=plain))[0]
        for plain in (False, True)
    )
    assert fast.restarts > 1 and np.array_equal(fast.permutations, plain.permutations)
    assert_true_plans(problem, fast)


@each_kind
def test_a_warm_start_is_lined_up_by_names(make):
    problem = make(facility_names=names(make().size))
    state = problem.__getstate__()
    turned = {key: x[::-1] for key, x in state.items() if np.shape(x) == (problem.size,)}
    state = state | turned | {"flows": problem.flows[:, ::-1, ::-1]}
    del state["_title"]
    first, other = spls.solve(problem, max_swaps=20_000, seed=1), type(problem)(**state)
    again = spls.pls(other, first, max_swaps=1)
    assert len(spls.pls(other, [first.pick(), first.pick(index=0)], max_swaps=1))
    assert all((again.objectives <= costs + 1e-6).all(axis=1).any() for costs in first.objectives)
    np.testing.assert_allclose(other.evaluate(first.pick()), first.pick().objectives)
    for wrong in (
        spls.generate_uniform(problem.size),
        (floor if make is row else row)(problem.size),
    ):
        with pytest.raises(ValueError, match="initial is for"):
            spls.solve(wrong, initial=first)


def test_flows_and_sizes_take_every_form():
    units, amounts = ["a", "b", "c"], flows(3, 1)
    frame = pd.DataFrame(amounts[0], units, units).iloc[::-1, [1, 0, 2]]
    terms = [spls.Term(scipy.sparse.csr_array(amounts[1] - 1)), spls.Term(np.ones((3, 3), int))]
    plain = spls.RowLayout([1, 2, 4], amounts).evaluate([1, 0, 2]).tolist()
    for lengths in ({"c": 4, "a": 1, "b": 2}, pd.Series([2, 1, 4], ["b", "a", "c"])):
        problem = spls.RowLayout(lengths, {"x": frame, "y": terms}, facility_names=units)
        assert problem.evaluate(["b", "a", "c"]).tolist() == plain
    limits = {"max_aspect": {"b": 2}, "min_side": [None, 1, 0.5], "facility_names": units}
    blocks = spls.BlockLayout([1, 2, 4], amounts, width=3, height=3, **limits)
    assert blocks.max_aspect.tolist() == [np.inf, 2, np.inf] and blocks.min_side[2] == 0.5


def test_limits_follow_the_labels_and_the_order_of_the_areas():
    make = partial(spls.BlockLayout, width=9, height=9)
    for limit in ({2: 3}, pd.Series({2: 3})):
        assert make({1: 4, 2: 9, 3: 16}, flows(3, 1), min_side=limit).min_side.tolist() == [0, 3, 0]
    frame = pd.DataFrame(flows(3, 1)[0], list("abc"), list("abc"))
    problem = make({"c": 16, "b": 9, "a": 4}, frame, max_aspect=[1, 2, 3])
    assert (problem.facility_names[0], problem.max_aspect[0]) == ("c", 1)


PAIR = [[0, 1], [0, 0]]
blocks = partial(spls.BlockLayout, areas={"Oven": 4, "Vat": 9}, flows=PAIR, width=5, height=3)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: spls.RowLayout([1, -2], PAIR), r"above 0, not -2 \(for facility 2\)"),
        (lambda: spls.RowLayout([1, 2, 3], PAIR), "lengths has 3 numbers, but flows has 2 rows"),
        (lambda: spls.RowLayout([], PAIR), "the number of lengths"),
        (lambda: spls.RowLayout([1, 2**60], PAIR), "overflow"),
        (lambda: spls.RowLayout([2, 2**62], PAIR), "overflow"),
        (lambda: spls.RowLayout([1, 2], spls.Relocation()), "Relocation, which does not apply"),
        (lambda: spls.RowLayout([1, 2], spls.Term(PAIR, PAIR)), "a Term with distances"),
        (lambda: spls.RowLayout([1, 2], PAIR).evaluate([0, 0]), "not a permutation"),
        (lambda: spls.improve(row(3), [0, 1, 2], order=[(0, 1)]), "order can be given only"),
        (lambda: blocks(areas={"Oven": 4, "Vat": 0}), r"above 0, not 0 \(for Vat\)"),
        (lambda: blocks(width=4), "areas add up to 13, but a floor of 4 by 3 has only 12"),
        (lambda: blocks(height=-3), "height must be finite and above 0"),
        (lambda: blocks(max_aspect=0.5), "max_aspect must be at least 1, not 0.5$"),
        (lambda: blocks(min_side=[1, 1, 1]), r"one per facility \(2\)"),
        (lambda: blocks(min_side=2.5), "Oven has an area of 4, but its least side of 2.5 needs"),
        (lambda: blocks(width=9, height=2, max_aspect=2), "Vat .* 2.121 across, but the floor"),
        (lambda: lab.dynamics(floor()), "means nothing for instance 1, a BlockLayout"),
    ],
)
def test_bad_input_names_its_cause(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_the_lab_takes_both():
    quiet = {"seed": 1, "progress": False, "jobs": 1}
    study = lab.compare([row(8), floor(6)], ["solve", "fGPLS"], runs=2, max_swaps=3000, **quiet)
    assert len(study.runs) == 8
    assert len(lab.random_walk(row(6), children=1, step=9, **quiet).children) > 0
