"""No finding rests on rounding or on too few runs, and a comparison says what it found."""

import re
from itertools import combinations

import numpy as np
import pytest
from scipy import stats

import spls_rs as spls
from spls_rs import lab
from spls_rs.lab._comparison.statistics import rank_sum
from spls_rs.lab._shared.rounding import merged

pytestmark = pytest.mark.usefixtures("blank_pictures")

INDICATORS = ["hypervolume", "igd_plus", "epsilon"]


def compared(fronts, width=2, **options):
    problem = spls.QAP(np.ones((2, 2)), np.ones((width, 2, 2)))
    return lab.compare(problem, [], fronts=fronts, **options)


def ranked(**values):
    """A comparison of one-point fronts, in which a smaller value is better."""
    return compared({name: [[[v, v]] for v in runs] for name, runs in values.items()})


def said(study):
    return " ".join(str(study).split())


def assert_all_tie(study):
    assert study.runs[INDICATORS].nunique().tolist() == [1, 1, 1]
    assert study.summary[[f"{name}_mean" for name in INDICATORS]].nunique().tolist() == [1, 1, 1]
    assert study.tests["p"].eq(1).all() and study.tests["winner"].isna().all()


def test_a_copy_of_solves_front_in_another_order_ties_with_it():
    rng = np.random.default_rng(1)
    problem = spls.QAP(rng.integers(1, 6, (7, 7)), rng.integers(0, 6, (3, 7, 7)))
    copies = {"copy": [spls.solve(problem).objectives[::-1]] * 10}
    assert_all_tie(lab.compare(problem, "solve", runs=10, max_swaps=10**6, seed=1, fronts=copies))


@pytest.mark.parametrize("whole", [True, False])
@pytest.mark.parametrize("width", [1, 2, 3, 4, 5])
def test_order_duplicates_dominated_rows_and_rounding_change_nothing(width, whole):
    rng = np.random.default_rng(width)
    front = 1000 + 30 * rng.dirichlet(np.ones(width), 40)
    front = front.astype(int) if whole else front
    fronts = {
        "plain": [front] * 10,
        "shuffled": [rng.permutation(front) for _ in range(7)],
        "padded": [np.concatenate([front[:9] + 1, front[::-1], front[:20]])] * 11,
        "floats": [front.astype(float)] * 6,
        "rounded": [np.nextafter(front, np.inf)] * 10,
        "printed": [np.char.mod("%.12g", front).astype(float)] * 10,
    }
    if whole:
        assert_all_tie(compared({k: v for k, v in fronts.items() if k != "rounded"}, width))
    assert_all_tie(compared(fronts, width))
    assert_all_tie(compared(fronts, width, reference=front[::3] - 2))


def test_rounding_is_not_stretched_over_the_scale():
    study = compared({"a": [[[0.1 + 0.2, 5]]] * 9, "b": [[[0.3, 5]]] * 9})
    assert_all_tie(study)
    assert not study.attainment_difference("a", "b")["difference"].any()


@pytest.mark.parametrize("offset", [0, 0.1, 1e6 + 0.1])
def test_mirror_images_tie(offset):
    for seed in range(5):
        front = np.random.default_rng(seed).integers(0, 97, (30, 3))
        images = {str(k): [np.roll(front, k, 1) + offset * np.arange(3)] * 6 for k in range(3)}
        assert_all_tie(compared(images, 3))


@pytest.mark.parametrize(("low", "high"), [(2**60, 2**60 + 1), (1e14, 1e14 + 1), (0.5, 0.5 + 1e-9)])
def test_a_small_real_difference_still_wins(low, high):
    assert ranked(a=[high] * 5, b=[low] * 5).tests["winner"].tolist() == ["b"] * 3


def test_many_small_steps_are_not_merged():
    assert merged([9, 0, 1, 2, 3, 8, 9], 1).tolist() == [8, 0, 1, 2, 3, 8, 8]


def test_dynamics_finds_no_correlation_in_the_order_of_a_front():
    problem = spls.generate_uniform(6, objectives=3, seed=1)
    study = lab.dynamics(problem, "fMPLS", runs=1, restarts=30, seed=1)._study
    rng = np.random.default_rng(1)
    front = rng.dirichlet(np.ones(3), 50)
    study.records["0-0-1"]["outputs"] = [rng.permutation(front).tolist() for _ in range(30)]
    found = lab.Dynamics(study)
    assert found.steps[["objective_distance", "hypervolume"]].nunique().tolist() == [1, 1]
    assert found.summary.filter(like="_vs_").isna().all(axis=None)


def test_with_ties_a_small_sample_is_significant_only_if_every_split_agrees():
    rng = np.random.default_rng(1)
    overruled = 0
    for _ in range(100):
        first, second = (rng.integers(low, low + 2, rng.integers(2, 7)) for low in (0, 1))
        ranks = stats.rankdata([*first, *second])
        sums = np.array([sum(chosen) for chosen in combinations(ranks, len(first))])
        tail = min(np.mean(sums <= sums[0]), np.mean(sums >= sums[0]))
        approximate, p = stats.mannwhitneyu(first, second).pvalue, rank_sum(first, second)[1]
        if approximate < 0.05:
            assert p == pytest.approx(max(approximate, 2 * tail))
            overruled += p >= 0.05
        else:
            assert p >= 0.05
    assert overruled


@pytest.mark.parametrize(("a", "b"), [([1, 2, 3], [7, 8, 9]), ([1, 1, 1], [7, 7, 7])])
def test_three_runs_decide_nothing_and_the_verdict_says_so(a, b):
    study = ranked(a=a, b=b)
    assert study.tests["p"].tolist() == pytest.approx([0.1] * 3)
    assert "too few runs for any test to be significant, so the ranks mean nothing" in said(study)
    assert "No exact p can be below 0.1," in said(study) and "at least 4 runs" in said(study)


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"a": [1, 2]}, "only a has runs"),
        ({"a": [5] * 4, "b": [1] * 4}, "b is significantly better than a in hypervolume"),
        ({"a": [1, 3, 5, 7], "b": [2, 4, 6, 8]}, "no algorithm is significantly better"),
        ({"a": [1] * 4, "b": [2] * 4, "c": [3] * 4}, "too few .* after Holm's .* at least 5 runs"),
        ({"a": [1] * 5, "b": [2] * 5, "c": [3] * 5}, "a is significantly better than b and c"),
        ({"a": [1] * 5, "b": [1] * 5, "c": [3] * 5}, "a and b are .* than c .* No algorithm beats"),
        ({"a": [1] * 9, "b": [2] * 9, "c": [0]}, "too few runs to tell a from c and b from c"),
        (
            {
                "a": [1, 2, 3, 4, 6],
                "b": [5, 7, 8, 9, 10],
                "c": [0, 5, 5, 5, 11],
                "d": [0, 5, 5, 5, 11],
            },
            "no algorithm is .* wins without it may be chance",
        ),
    ],
)
def test_the_verdict(values, words):
    assert re.search(words, said(ranked(**values)))


def test_the_verdict_comes_first_everywhere_and_names_the_instances(tmp_path):
    problem = spls.generate_uniform(4, objectives=1, seed=1)
    good, bad = [[[1]]] * 4, [[[2]]] * 4
    fronts = {"<a>": {"x": good, "y": bad, "z": good}, "b": {"x": bad, "y": good, "z": bad}}
    study = lab.compare(dict.fromkeys("xyz", problem), [], fronts=fronts, output=tmp_path)
    first, second = str(study).split("\n\n")[1:3]
    assert first.startswith("Verdict on x and z: <a> is significantly better than b")
    assert second.startswith("Verdict on y: b is significantly better than <a>")
    opening = "<p>Verdict on x and z: &lt;a&gt; is"
    assert f"</h1>\n{opening}" in (tmp_path / "report.html").read_text("utf-8")
    assert study._repr_html_().startswith(opening)
