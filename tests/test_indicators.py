import moocore
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import spls_rs as spls
from spls_rs import testing


@pytest.mark.parametrize(
    ("objectives", "count"), [(2, 3000), (3, 3000), (4, 300), (5, 80), (7, 25)]
)
def test_hypervolume_agrees_with_moocore(objectives, count):
    points = np.abs(np.random.default_rng(objectives).normal(size=(count, objectives)))
    points[::2] /= np.linalg.norm(points[::2], axis=1, keepdims=True)
    maximise = [True] + [False] * (objectives - 1)
    ref = [0.01] + [1.5] * (objectives - 1)
    expected = moocore.hypervolume(points, ref=ref, maximise=maximise)
    assert spls.hypervolume(points, ref, maximise=maximise) == pytest.approx(expected, rel=1e-12)


@given(
    st.integers(2, 5).flatmap(lambda m: testing.fronts(objectives=m, elements=st.integers(0, 5)))
)
def test_hypervolume_counts_the_dominated_cells(front):
    objectives = front.shape[1]
    cells = np.indices([5] * objectives).reshape(objectives, -1).T
    covered = (front[:, np.newaxis] <= cells).all(axis=2).any(axis=0).sum()
    padded = np.vstack([front, front, front + 1, [-1] * (objectives - 1) + [5]])
    assert spls.hypervolume(front, [5] * objectives) == covered
    assert spls.hypervolume(padded, [5] * objectives) == covered


def test_no_points_have_no_volume():
    assert spls.hypervolume([], [1, 1]) == spls.hypervolume(np.empty((0, 3)), [1, 1, 1]) == 0


def test_integer_volumes_pass_64_bits():
    assert spls.hypervolume([[0, 0, 0]], [2**40] * 3) == 2.0**120
    assert spls.hypervolume([[-(2**62), 0]], [2**62, 2]) == 2.0**64
    assert spls.hypervolume([[2**60, 2**60]], [2**60 + 1, 2**60 + 3]) == 3


def test_fronts_are_scaled_together():
    low, high = spls.normalise([[[0, 10]], [[5, 30], [10, 20]]])
    assert (low.tolist(), high.tolist()) == ([[1, 1]], [[1.5, 2], [2, 1.5]])
    assert spls.normalise([[5, 5]], to_range=(0, 1), lower=0, upper=[10, 20]).tolist() == [
        [0.5, 0.25]
    ]


def test_a_constant_objective_gets_the_lower_bound():
    assert spls.normalise([[3, 4]]).tolist() == [[1, 1]]
    assert spls.normalise([[3, 4], [3, 6]], to_range=(5, 7)).tolist() == [[5, 5], [5, 7]]


def test_dominance_follows_the_senses():
    assert spls.dominates([1, 5], [1, 4], maximise=[False, True])
    assert not spls.dominates([1, 5], [1, 4]) and not spls.dominates([2**53 + 1], [2**53])
