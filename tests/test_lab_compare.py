"""Comparisons: budgets, kinds of algorithm, failures, and what is written."""

import re
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
import pandas as pd
import pytest

import spls_rs as spls
from spls_rs import lab

PROBLEM = spls.generate_uniform(12, correlation=0.5, seed=1)
compare = partial(lab.compare, runs=3, seed=1, progress=False)


def test_the_default_is_the_papers_six_on_its_budget_rule():
    study = compare(PROBLEM)
    names = ["bMPLS", "fMPLS", "nMPLS", "bGPLS", "fGPLS", "nGPLS"]
    assert study.summary["algorithm"].tolist() == names
    pacer, others = study.runs[:3], study.runs[3:]
    assert pacer["restarts"].tolist() == [100] * 3
    overshoot = others["swaps"] - round(pacer["swaps"].mean())
    assert overshoot.between(0, 66 + 12).all()
    assert study.runs["seed"].is_unique


def test_the_budget_is_the_same_when_bmpls_is_not_compared():
    alone = compare(PROBLEM, "fGPLS", restarts=5).runs
    beside = compare(PROBLEM, ["fGPLS", "bMPLS"], restarts=5).runs
    assert alone["algorithm"].tolist() == ["fGPLS"] * 3
    assert alone["swaps"].tolist() == beside["swaps"].tolist()[:3]


def test_a_runs_seed_repeats_it_with_the_variants_options():
    study = compare(PROBLEM, {"v": "nGPLS(deactivation=False, q_range=(3, 5))"}, max_swaps=20_000)
    run = study.runs.iloc[2]
    options = {"improvement": "neutral", "deactivation": False, "q_range": (3, 5)}
    again = spls.gpls(PROBLEM, max_swaps=20_000, seed=run["seed"], **options)
    assert np.array_equal(study.fronts("v")[2], again.objectives)
    assert run["explorations_per_restart"] == again.explorations / again.restarts
    assert run["local_size"] == again.mean_local_size


def test_solve_and_functions_get_equal_time():
    budgets = []

    def identity(problem, *, seed, max_swaps, time_limit):
        budgets.append((max_swaps, time_limit))
        return problem.evaluate(range(problem.size))

    algorithms = ["solve", identity, lambda problem, **budget: spls.mpls(problem, **budget)]
    study = compare(PROBLEM, algorithms, time_limit=0.02)
    assert study.summary["algorithm"].tolist() == ["solve", "identity", "<lambda>"]
    assert budgets == [(None, 0.02)] * 3
    assert study.summary["swaps_mean"].isna().tolist() == [False, True, False]


def test_a_problem_defined_by_a_lambda():
    problem = spls.PermutationProblem(4, lambda p: (p[0], 3 - p[0] + p[1]))
    study = compare(problem, "fGPLS", runs=1, max_swaps=500)
    assert study.fronts("fGPLS")[0].tolist() == [[0, 4], [1, 2], [2, 1], [3, 0]]


def test_other_tools_fronts_and_references_are_read_per_instance(tmp_path):
    for name, text in (("a", "# two runs\n1 9\n9 1\n\n5 5\n"), ("b", "2 2\n")):
        (tmp_path / f"{name}.txt").write_text(text)
    files = tmp_path / "{instance}.txt"
    study = compare({"a": PROBLEM, "b": PROBLEM}, [], fronts={"tool": files}, reference=files)
    assert study.summary["runs"].tolist() == [2, 1]
    assert [f.tolist() for f in study.fronts("tool", instance="a")] == [[[1, 9], [9, 1]], [[5, 5]]]
    with pytest.raises(ValueError, match="instance must be one of"):
        study.fronts("tool")


def test_a_failing_run_is_reported_and_only_it_is_tried_again(tmp_path, capsys, monkeypatch):
    seeds = []

    def flaky(problem, seed, **_):
        seeds.append(seed)
        if len(seeds) == 2:
            raise RuntimeError("out of <licences>")
        return [[1, 2]]

    study = partial(compare, PROBLEM, ["fMPLS", flaky], max_swaps=500, output=tmp_path)
    first = study()
    assert first.summary["runs"].tolist() == [3, 2]
    failure = ["instance 1, flaky, run 2", "RuntimeError: out of <licences>"]
    assert first.failures.to_numpy().tolist() == [failure]
    assert "out of <licences>" in capsys.readouterr().err
    assert "out of &lt;licences&gt;" in (tmp_path / "report.html").read_text("utf-8")
    monkeypatch.setattr(lab.Comparison, "_parts", lambda _: [])  # Plots take most of the time.
    assert study().failures.empty
    assert seeds[3:] == [seeds[1]]


def test_no_run_gets_a_budget_from_only_some_of_the_bmpls_runs():
    class LosesTheFirstRun(ThreadPoolExecutor):
        lost = False

        def submit(self, *call):
            if not self.lost:
                self.lost = True
                raise OSError("no route")
            return super().submit(*call)

    with LosesTheFirstRun(1) as pool:
        study = compare({"a": PROBLEM, "b": PROBLEM}, ["bMPLS", "fGPLS"], restarts=2, executor=pool)
    counts = [["a", "bMPLS", 2], ["b", "bMPLS", 3], ["b", "fGPLS", 3]]
    assert study.summary[["instance", "algorithm", "runs"]].to_numpy().tolist() == counts
    assert study.failures["cause"].str.contains("budget is unknown").tolist() == [0, 1, 1, 1]


def test_a_study_in_which_every_run_fails_names_the_cause():
    with pytest.raises(ValueError, match=r"no run succeeded.*2 columns"):
        compare(PROBLEM, lambda problem, **_: [[1, 2, 3]], max_swaps=10)


@pytest.mark.parametrize(("objectives", "maximise"), [(1, False), (2, [True, False]), (3, False)])
def test_reports_are_self_contained_and_names_stay_text(tmp_path, objectives, maximise):
    plain = spls.generate_uniform(8, objectives=objectives, seed=1)
    name = r"=<b>$\nope$/../x"
    problem = spls.QAP(plain.distances, plain.flows, maximise=maximise)
    study = compare({name: problem}, {name: "fGPLS", "b": "bPLS"}, max_swaps=900, output=tmp_path)
    page = (tmp_path / "report.html").read_text("utf-8")
    assert "<b>" not in page
    sources = re.findall(r'(?:src|href)="([^,]*)', page)
    assert sources == ["data:image/png;base64"] * len(list(tmp_path.glob("plots/*.png")))
    assert len(list(tmp_path.glob("plots/attainment-*"))) == (objectives == 2)
    summary = pd.read_csv(tmp_path / "summary.csv")
    assert summary["algorithm"].tolist() == ["'" + name, "b"]
    assert np.allclose(summary["hypervolume_mean"], study.summary["hypervolume_mean"])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"algorithms": "xGPLS"}, "unknown algorithm 'xGPLS'"),
        ({"algorithms": "fMPLS(alpha=1)"}, "no option 'alpha'"),
        ({"algorithms": "fGPLS(alpha=2)"}, "alpha"),
        ({"algorithms": "fGPLS(alpha="}, "cannot read"),
        ({"algorithms": "fGPLS(alpha=print(1))"}, "cannot read"),
        ({"algorithms": ["fGPLS", "fGPLS"]}, "twice"),
        ({"algorithms": lambda problem: []}, "must take"),
        ({"algorithms": []}, "nothing to compare"),
        ({"instances": []}, "instances is empty"),
        ({"runs": 0}, "runs must be at least 1"),
        ({"jobs": 0}, "jobs must be at least 1"),
        ({"time_limit": -1}, "time_limit must be a positive"),
        ({"restarts": 5, "max_swaps": 5}, "either restarts"),
        ({"fronts": {"fGPLS": [[1, 2]]}}, "twice"),
        ({"fronts": {"x": [[1, 2, 3]]}}, "fronts for x .* 2 columns"),
        ({"reference": {"other": [[1, 2]]}}, "reference names 'other'"),
        ({"instances": [PROBLEM] * 2, "reference": [[1, 2]]}, "which instance"),
        ({"executor": 4}, "executor must be"),
    ],
)
def test_bad_arguments_are_refused_before_a_folder_is_made(tmp_path, arguments, message):
    with pytest.raises(ValueError, match=message):
        compare(**{"instances": PROBLEM, "output": tmp_path / "study"} | arguments)
    assert not (tmp_path / "study").exists()
