"""Targets, stall limits, and the best values that progress reports."""

import json

import numpy as np
import pytest

import spls_rs as spls

SEARCHES = [spls.solve, spls.gpls, spls.mpls, spls.pls]
each_search = pytest.mark.parametrize("search", SEARCHES)
BASE = spls.generate_uniform(16, seed=1)
PROBLEM = spls.QAP(BASE.distances, dict(zip("ab", BASE.flows, strict=True)), maximise=[False, True])
START = np.arange(16)
TODAY = PROBLEM.evaluate(START).tolist()
BUDGET = {"max_swaps": 300_000, "seed": 1, "initial": START}


@each_search
def test_a_target_stops_the_search_once_one_layout_meets_all_of_it(search):
    target = [TODAY[0] - 100, TODAY[1] + 100.5]
    result = search(PROBLEM, target=target, **BUDGET)
    assert result.stop_reason == "target" and result.swaps < search(PROBLEM, **BUDGET).swaps
    assert any(a <= target[0] and b >= target[1] for a, b in result.objectives)


@each_search
def test_a_target_out_of_reach_changes_nothing(search):
    result, plain = search(PROBLEM, target=[0, None], **BUDGET), search(PROBLEM, **BUDGET)
    assert result.stop_reason == plain.stop_reason
    assert result.objectives.tolist() == plain.objectives.tolist()


@pytest.mark.parametrize("free", [None, np.inf, "left out"])
def test_an_objective_may_be_left_free(free):
    wanted = TODAY[1] + 1000
    target = {"b": wanted} if free == "left out" else [free, wanted]
    result = spls.solve(PROBLEM, target=target, **BUDGET)
    assert result.stop_reason == "target" and result.objectives[:, 1].max() >= wanted


def test_a_target_past_the_precision_of_floats_is_exact():
    cost = 2**53 + 1
    problem = spls.PermutationProblem(12, lambda p: [cost, 7], maximise=[False, True])
    reasons = [
        spls.gpls(problem, target={0: target}, max_swaps=50, seed=1).stop_reason
        for target in (cost, cost - 1)
    ]
    assert reasons == ["target", "max_swaps"]


@pytest.mark.parametrize("search", [spls.solve, spls.gpls, spls.mpls])
def test_a_front_that_cannot_change_stalls(search, tmp_path):
    """Nothing else could stop these searches, however fast or slow the machine."""
    result = search(spls.PermutationProblem(30, lambda p: 1), stall_limit=0.001, seed=1)
    result.save(tmp_path / "front.json")
    assert spls.load_result(tmp_path / "front.json").stop_reason == "stalled"


def test_progress_has_the_best_of_each_objective_in_its_own_sign():
    seen = []
    result = spls.solve(PROBLEM, seed=1, callback=lambda now: seen.append(now.best) or True)
    lowest, highest = result.objectives[:, 0].min(), result.objectives[:, 1].max()
    assert seen[-1] == (lowest, highest) and all(type(value) is int for value in seen[-1])
    assert spls.Progress(0.5, 4, 3, 2, 1).best == ()
    assert str(spls.Progress(0.5, 4, 3, 2, 1, (6124,))) == "0.5 s, 4 swaps, best 6124"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"target": 5}, r"target must have one number per objective \(2\)"),
        ({"target": {"c": 5}}, "'c' is not one of the objectives"),
        ({"target": [np.nan, 1]}, "target: a must be a number"),
        ({"target": {}}, "at least one objective"),
        ({"stall_limit": 0}, "stall_limit must be above 0"),
        ({"stall_limit": "1"}, "stall_limit must be a number"),
    ],
)
def test_bad_limits_are_named(options, message):
    for search in SEARCHES:
        with pytest.raises(ValueError, match=message):
            search(PROBLEM, **options)


def test_the_flags(cli):
    solve = "solve --example --seed 1 --max-swaps 10000000"
    assert "It reached the target." in cli.ok(solve, "--target", "goods traffic=15000").out
    found = json.loads(cli.ok(f"{solve} --algorithm gpls --target 40000,15000 --json").out)
    assert found["stop_reason"] == "target"
    assert any(a <= 40000 and b <= 15000 for a, b in found["objectives"])
    assert "had stalled" in cli.ok("solve --example --stall-limit 0.001").out
    cli.refuses(f"{solve} --target 5", "--target must have one number per objective (2)")
    cli.refuses(f"{solve} --target noise=5", "--target: 'noise' is not one of the objectives")
    cli.refuses(f"{solve} --stall-limit 0", "--stall-limit must be above 0")
