import pickle

import numpy as np
import pandas as pd
import pytest

from made_results import AWKWARD_NAMES, awkward_result, curved_result, made_result, named_result

STEPS = np.linspace(0, 1, 101)
SHAPES = {
    "convex": (1 - np.cos(STEPS * np.pi / 2), 1 - np.sin(STEPS * np.pi / 2)),
    "straight": (STEPS, 1 - STEPS),
    "concave": (np.sin(STEPS * np.pi / 2), np.cos(STEPS * np.pi / 2)),
}


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("weights", [None, [1, 1], [1e308, 1e308]])
def test_equal_weights_and_the_knee_are_balanced_whatever_the_scales(shape, weights):
    result = made_result(np.column_stack(SHAPES[shape]) * [1e9, 1e-3] + [5e9, 1])
    assert result.pick(weights=weights).index == 50


@pytest.mark.parametrize("shape", SHAPES)
def test_more_weight_moves_the_choice_steadily_towards_that_objective(shape):
    result = made_result(np.column_stack(SHAPES[shape]))
    chosen = [result.pick(weights=[w, 1 - w]).index for w in np.linspace(0, 1, 11)]
    assert (chosen[0], chosen[-1]) == (100, 0)
    assert (np.diff(chosen) < 0).all()


def test_the_knee_is_the_bend_even_away_from_the_middle():
    result = made_result([[0, 100], [2, 50], [40, 40], [70, 20], [100, 0]])
    assert (result.pick().index, result.pick(weights=[1, 1]).index) == (1, 2)


@pytest.mark.parametrize(
    "weights", [[0, 1], np.array([0, 3]), {"goods": 1}, {1: 2.5}, pd.Series({"goods": 1})]
)
def test_weights_by_list_name_or_index(weights):
    assert named_result().pick(weights=weights).index == 2


@pytest.mark.parametrize("options", [{}, {"weights": [3, 1, 2]}, {"weights": [0, 1, 0]}])
def test_maximising_a_negated_objective_changes_nothing(options):
    plain = curved_result(200, 3)
    negated = made_result(plain.objectives * [1, -1, 1], maximise=(False, True, False))
    assert negated.pick(**options).index == plain.pick(**options).index
    floor, ceiling = {"limits": {1: -300}}, {"limits": {1: 300}}
    assert negated.pick(**options, **floor).index == plain.pick(**options, **ceiling).index


def test_a_limit_alone_gives_the_best_of_the_other_objective():
    result = named_result()
    assert [result.pick(limits={"goods": x}).index for x in (9000, 5000, 4999.5)] == [0, 1, 2]
    assert result.pick(limits=[None, 5000]).index == 1
    assert result.pick(limits=[20, 9000]).index == result.pick().index == 1
    assert result.pick(weights={"goods": 1}, limits={"walking": 19}).index == 1


def test_rounding_noise_does_not_break_a_limit():
    result = made_result([[1, 0.1 + 0.2], [2, 0.1]])
    assert [result.pick(limits={1: limit}).index for limit in (0.3, 0.299999999999)] == [0, 1]


def test_integers_past_two_to_the_53_are_told_apart():
    big = 2**60
    result = made_result([[big, big + 9], [big + 1, big + 1], [big + 9, big]])
    assert result.pick().index == 1
    assert result.pick(limits={1: big + 8}).index == 1
    assert result.pick(limits={1: float(big)}).index == 2


def test_one_layout_and_constant_objectives():
    assert made_result([[5]]).pick().objectives.tolist() == [5]
    result = made_result([[0, 7, 9], [2, 7, 2], [9, 7, 0]], maximise=(False, True, False))
    assert result.pick().index == result.pick(weights=[1, 9, 1]).index == 1


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"weights": [1]}, r"weights must have one number per objective \(2\)"),
        ({"weights": 3}, "weights must have one number"),
        ({"weights": "12"}, "weights must have one number"),
        ({"weights": [0, 0]}, "at least one above zero"),
        ({"weights": [-1, 2]}, "not negative"),
        ({"weights": [np.inf, 2]}, "finite"),
        ({"weights": [np.nan, 2]}, "weights: walking must be a number"),
        ({"weights": {"noise": 1}}, "'noise' is not one of the objectives.*walking"),
        ({"weights": {"goods": 1, 1: 2}}, "'goods' twice"),
        ({"limits": {2: 1}}, "limits: an objective's index must be at most 1"),
        ({"limits": {"goods": 10}}, "goods must be at most 10, but the best is 4000"),
        ({"limits": [11, 5000]}, "the best within the other limits is 9000"),
        ({"index": 3}, "index must be at most 2"),
        ({"index": 0, "weights": [1, 1]}, "cannot be combined"),
    ],
)
def test_bad_choices_name_their_cause(options, message):
    with pytest.raises(ValueError, match=message):
        named_result().pick(**options)


def test_a_layout_prints_by_name():
    layout = pickle.loads(pickle.dumps(named_result().pick()))
    assert layout.assignment == {"Ward": "D", "Küche": "A", "Stores": "B"}
    assert str(layout).splitlines() == [
        "Layout 2: walking = 12, goods = 5000",
        "",
        "facility  location",
        "--------  --------",
        "Ward      D",
        "Küche     A",
        "Stores    B",
    ]


def test_without_names_data_counts_from_0_and_print_from_1():
    layout = named_result(facility_names=None, location_names=None).pick(index=2)
    assert layout.assignment == {0: 2, 1: 3, 2: 0}
    assert str(layout).split()[-6:] == ["1", "3", "2", "4", "3", "1"]


def test_names_print_as_they_are_but_cannot_steer_the_terminal():
    assert all(name in str(awkward_result().pick()) for name in AWKWARD_NAMES)
    assert "a [2J b" in str(named_result(facility_names=("a\x1b[2J\nb", "c", "d")).pick())


def test_changing_a_layout_leaves_the_result_alone():
    result = named_result()
    result.pick().permutation[:] = 0
    assert result.permutations[1].tolist() == [3, 0, 1]
