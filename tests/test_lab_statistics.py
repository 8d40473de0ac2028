"""The lab's numbers, against cases worked out by hand or by brute force."""

import math
from itertools import combinations, product

import numpy as np
import pytest

import spls_rs as spls
from spls_rs import lab
from spls_rs.lab._comparison.statistics import holm, rank_sum


def compared(fronts, maximise=(False, False), **options):
    problem = spls.QAP(np.ones((2, 2)), np.ones((len(maximise), 2, 2)), maximise=maximise)
    return lab.compare(problem, [], fronts=fronts, **options)


def diagonal(values):
    """One-point fronts, whose hypervolume falls as the value rises."""
    return [[[value, value]] for value in values]


def test_indicators_of_two_small_fronts():
    # Scaled, a is (1, 2), (2, 1) and b is (1.5, 1.5); together they are the reference set.
    runs = compared({"a": [[[0, 100], [10, 0]]], "b": [[[5, 50]]]}).runs
    assert runs["hypervolume"].tolist() == pytest.approx([2 * 1.1 * 0.1 - 0.1 * 0.1, 0.6 * 0.6])
    assert runs["igd_plus"].tolist() == pytest.approx([0.5 / 3, (0.5 + 0.5) / 3])
    assert runs["epsilon"].tolist() == pytest.approx([0.5, 0.5])


def test_a_reference_set_joins_the_scale_and_is_the_target():
    runs = compared({"a": diagonal([5, 10])}, reference=[[0, 0]]).runs
    assert runs["hypervolume"].tolist() == pytest.approx([0.36, 0.01])
    assert runs["igd_plus"].tolist() == pytest.approx([math.sqrt(0.5), math.sqrt(2)])
    assert runs["epsilon"].tolist() == pytest.approx([0.5, 1])


def test_one_and_three_objectives():
    single = compared({"a": [[[0]], [[4]], [[8]]]}, maximise=[True]).runs
    assert single["hypervolume"].tolist() == pytest.approx([0.1, 0.6, 1.1])
    assert single["igd_plus"].tolist() == pytest.approx([1, 0.5, 0])
    assert single["epsilon"].tolist() == pytest.approx([1, 0.5, 0])
    triple = compared({"a": [[[0, 0, 0]], [[1, 1, 1]]]}, maximise=[False] * 3)
    assert triple.runs["hypervolume"].tolist() == pytest.approx([1.1**3, 0.1**3])
    with pytest.raises(ValueError, match="attainment needs two objectives"):
        triple.attainment("a")


def test_rank_sum_matches_enumerating_every_split():
    first, second = np.array([1.0, 4, 6, 9, 12]), np.array([3.0, 10, 11, 14, 15, 20])
    pooled = [*first, *second]

    def larger_pairs(chosen):
        return sum(a > b for a in chosen for b in pooled if b not in chosen)

    observed = larger_pairs(list(first))
    splits = [abs(larger_pairs(c) - 15) >= abs(observed - 15) for c in combinations(pooled, 5)]
    assert rank_sum(first, second) == pytest.approx((observed / 30, np.mean(splits)))


def test_rank_sum_with_ties_matches_the_normal_approximation():
    first, second = np.repeat([1.0, 2], [7, 3]), np.repeat([1.0, 2], [2, 8])
    u = 3 * 2 + (7 * 2 + 3 * 8) / 2
    variance = 10 * 10 / 12 * (21 - (9**3 - 9 + 11**3 - 11) / (20 * 19))
    z = (abs(u - 50) - 0.5) / math.sqrt(variance)
    assert rank_sum(first, second) == pytest.approx((u / 100, math.erfc(z / math.sqrt(2))))
    assert rank_sum(np.ones(20), np.ones(20)) == (0.5, 1)


def test_holm_steps_down_and_stays_monotone():
    assert holm([0.01, 0.04, 0.03, 0.005]) == pytest.approx([0.03, 0.06, 0.06, 0.02])
    assert holm([0.7, 0.6]).tolist() == [1, 1]


def test_wins_and_ranks_with_and_without_holm():
    # Four runs wholly ahead of four give p = 2 / C(8, 4) = 0.029, which six tests do not survive.
    values = {"slow": [20, 22, 24, 26], "a": [1, 3, 5, 7], "b": [2, 4, 6, 8], "mid": range(10, 14)}
    study = compared({name: diagonal(runs) for name, runs in values.items()})
    assert study.summary["wins"].tolist() == [0, 2, 2, 1]
    assert study.summary["rank"].tolist() == [4, 1, 1, 3]
    assert study.summary["wins_holm"].tolist() == [0] * 4
    assert study.summary["rank_holm"].tolist() == [1] * 4
    tests = study.tests.query("first == 'slow' and second == 'a'")
    assert tests["indicator"].tolist() == ["hypervolume", "igd_plus", "epsilon"]
    assert tests["winner"].tolist() == ["a"] * 3
    assert tests["p"].tolist() == pytest.approx([2 / 70] * 3)
    assert tests["p_holm"].tolist() == pytest.approx([12 / 70] * 3)
    volumes = [(1.1 - (value - 1) / 25) ** 2 for value in values["a"]]
    row = study.summary.iloc[1]
    assert row["hypervolume_mean"] == pytest.approx(np.mean(volumes))
    assert row["hypervolume_sd"] == pytest.approx(np.std(volumes, ddof=1))


@pytest.mark.parametrize("maximise", [(False, False), (True, False), (True, True)])
def test_attainment_matches_counting_runs(maximise):
    rng = np.random.default_rng(1)
    flip = np.where(maximise, -1, 1)
    fronts = {"a": list(rng.integers(0, 9, (4, 3, 2))), "b": list(rng.integers(0, 9, (5, 3, 2)))}
    study = compared(fronts, maximise)

    def attains(front, point):
        return (front * flip <= point * flip).all(axis=1).any()

    def percent(name, point):
        return 100 * sum(attains(front, point) for front in fronts[name]) / len(fronts[name])

    surfaces = study.attainment("a").groupby("percentile")
    assert list(surfaces.groups) == [2, 25, 50, 75, 100]
    for (level, corners), point in product(surfaces, product(range(9), repeat=2)):
        assert attains(corners[["x", "y"]].to_numpy(), point) == (percent("a", point) >= level)
    differences = study.attainment_difference("a", "b").to_numpy()
    assert differences[:, 2].any()
    for *point, difference in differences:
        assert 100 * difference == pytest.approx(percent("a", point) - percent("b", point))


def test_maximising_negated_objectives_changes_nothing():
    fronts = np.random.default_rng(2).integers(0, 99, (6, 4, 2))
    plain = compared({"a": list(fronts)}).runs
    mirrored = compared({"a": list(fronts * [1, -1])}, (False, True)).runs
    assert plain.equals(mirrored)
