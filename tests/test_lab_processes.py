"""Studies as real processes: the commands, kills, Ctrl-C, pools and a Dask cluster."""

import os
import signal
import subprocess
import sys
import time
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from contextlib import contextmanager
from functools import partial
from itertools import count
from multiprocessing import get_context
from pathlib import Path

import distributed
import pandas as pd
import pytest

import spls_rs as spls
from loopback_cluster import loopback_cluster, wait_until
from spls_rs import lab
from spls_rs.lab import _paper
from spls_rs.lab._comparison import compare
from spls_rs.lab._walks import random_walk

pytestmark = pytest.mark.usefixtures("blank_pictures")

PROBLEM = spls.generate_uniform(20, correlation=0.5, seed=1)
posix_only = pytest.mark.skipif(os.name != "posix", reason="sends POSIX signals")


@pytest.fixture(autouse=True)
def in_a_folder_with_an_instance(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    spls.write_instance(PROBLEM, "uni.dat")


@contextmanager
def started(line):
    command = [sys.executable, "-m", "spls_rs", *line.split()]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    # A process that is started in the background inherits an ignored SIGINT.
    heed = partial(signal.signal, signal.SIGINT, signal.SIG_DFL) if os.name == "posix" else None
    with subprocess.Popen(command, preexec_fn=heed, **pipes) as process:
        try:
            yield process
        finally:
            process.kill()


def finished(line):
    with started(line) as process:
        output, errors = process.communicate(timeout=300)
    return process.returncode, output, errors


def outcomes(study):
    return study.runs.drop(columns="seconds")


def test_a_killed_study_does_only_what_is_missing(tmp_path):
    line = "compare uni.dat --output study --runs 30 --restarts 150 --algorithm fGPLS"
    runs = tmp_path / "study" / "runs"
    with started(line) as process:
        wait_until(lambda: any(runs.glob("0-*.json")))
        process.kill()
    before = {file: file.stat().st_mtime_ns for file in runs.glob("0-*.json")}
    assert 0 < len(before) < 60

    status, output, errors = finished(line)
    assert status == 0, errors
    assert f"{len(before)} of 60 done" in errors
    assert "fGPLS" in output
    assert before == {file: file.stat().st_mtime_ns for file in before}
    resumed = lab.Comparison.load("study")
    whole = lab.compare("uni.dat", "fGPLS", runs=30, restarts=150, seed=resumed.seed, jobs=1)
    assert outcomes(resumed).equals(outcomes(whole))
    columns = {"instance", "algorithm", "hypervolume_mean", "hypervolume_sd", "rank"}
    assert columns <= set(pd.read_csv("study/summary.csv"))


@posix_only
def test_ctrl_c_stops_runs_that_would_take_hours():
    with started("compare uni.dat --output study --time-limit 10000 --jobs 2") as process:
        assert "0 of 300 done" in process.stderr.readline()
        time.sleep(0.3)  # Lets the runs begin.
        process.send_signal(signal.SIGINT)
        _, errors = process.communicate(timeout=120)
    assert process.returncode == 130
    assert "Traceback" not in errors


def test_the_walk_command_takes_a_saved_front(cli, tmp_path):
    result = spls.gpls(PROBLEM, max_restarts=20, seed=1)
    result.save("front.json")
    assert "random_path" in cli.ok("walk uni.dat --output w --children 2 --front front.json").out
    assert pd.read_csv("w/parents.csv")["front_size"].tolist() == [len(result)]
    assert (tmp_path / "w" / "plots" / "hypervolume.png").exists()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("", "give one or more instance files"),
        ("uni.dat --paper", "--paper sets the instances"),
        ("uni.dat --quick", "--quick is a setting of --paper"),
        ("uni.dat --fronts runs.txt", "NAME=FILE"),
        ("missing.dat", "missing.dat"),
    ],
)
def test_bad_usage_gets_one_message(cli, arguments, message):
    cli.refuses(f"compare --output study {arguments}", message)


@pytest.fixture
def small_paper(monkeypatch):
    monkeypatch.setattr(_paper, "_QUICK", _paper._Extent((12,), 2, 3, 1, 12, 1, 4))
    monkeypatch.setattr(_paper, "_CORRELATIONS", (0.5,))
    monkeypatch.setattr(_paper, "_WALK_CORRELATIONS", (0.25,))


def test_the_papers_study_has_three_parts_with_one_seed(tmp_path, small_paper):
    parts = list(_paper.paper_study(tmp_path / "paper", quick=True, seed=None, progress=False))
    assert [type(findings) for findings, _ in parts] == [
        lab.Comparison,
        lab.Dynamics,
        lab.RandomWalk,
    ]
    assert len({findings.seed for findings, _ in parts}) == 1
    for findings, folder in parts:
        assert type(findings).load(folder).summary.equals(findings.summary)


@pytest.mark.parametrize(
    ("line", "module", "job", "reports"),
    [
        ("compare uni.dat --algorithm fGPLS --runs 2 --max-swaps 99", compare, "_one_run", 1),
        ("compare --paper --quick", compare, "_one_run", 3),
        ("walk uni.dat --children 1 --step 20", random_walk, "walk_step", 1),
    ],
)
def test_a_failed_run_gives_status_1_after_everything_is_written(
    cli, tmp_path, monkeypatch, small_paper, line, module, job, reports
):
    real, calls = getattr(module, job), count()

    def first_fails(*arguments, **options):
        if not next(calls):
            raise RuntimeError("no licence")
        return real(*arguments, **options)

    monkeypatch.setattr(module, job, first_fails)
    for kind in (lab.Comparison, lab.Dynamics, lab.RandomWalk):
        monkeypatch.setattr(kind, "_parts", lambda _: [])  # Plots take most of the time.
    run = cli.run(f"{line} --output study --seed 1")
    assert run.status == 1 and "no licence" in run.err
    assert run.out.count("Report: ") == len(list(tmp_path.rglob("report.html"))) == reports


def exits_on_the_third_call(problem, **budget):
    for marker in map(Path, ("first", "second")):
        if not marker.exists():
            marker.touch()
            return spls.gpls(problem, **budget)
    os._exit(1)


def test_a_broken_process_pool_ends_the_study_and_keeps_its_runs(capsys):
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        study = lab.compare(
            PROBLEM, exits_on_the_third_call, runs=9, max_swaps=99, executor=pool, jobs=2
        )
    assert study.runs["run"].tolist() == [1, 2]
    assert study.failures["cause"].str.startswith("the executor broke").tolist() == [True] * 7
    assert "The study ended early, because the executor broke" in capsys.readouterr().err


def test_a_pool_that_breaks_inside_a_run_costs_only_that_run():
    calls = count()

    def has_a_pool(problem, **_):
        if not next(calls):
            raise BrokenExecutor
        return [[1, 2]]

    assert lab.compare(PROBLEM, has_a_pool, runs=3, max_swaps=9).runs["run"].tolist() == [2, 3]


def test_a_process_pool_gives_the_same_results():
    settings = {"algorithms": ["solve", "nGPLS"], "runs": 3, "restarts": 3, "seed": 1}
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        pooled = lab.compare(PROBLEM, executor=pool, **settings)
    assert outcomes(pooled).equals(outcomes(lab.compare(PROBLEM, jobs=3, **settings)))


@posix_only
@pytest.mark.slow
def test_a_dask_cluster_that_loses_a_worker_gives_the_same_results(tmp_path):
    marker = tmp_path / "killed"

    def fatal_once(problem, **budget):
        try:
            marker.touch(exist_ok=False)
        except FileExistsError:
            return spls.gpls(problem, **budget)
        os.kill(os.getpid(), signal.SIGKILL)

    settings = {"algorithms": ["bMPLS", "nGPLS", fatal_once], "runs": 5, "restarts": 5, "seed": 1}
    with loopback_cluster(tmp_path / "elsewhere") as cluster:
        address, workers = cluster.address, [cluster.add_worker(), cluster.add_worker()]
        remote = lab.compare("uni.dat", executor=address, **settings)
        wait_until(lambda: any(worker.exitcode for worker in workers))
        assert {worker.exitcode for worker in workers} == {None, -signal.SIGKILL}
        with distributed.Client(address) as client:
            walk = lab.random_walk(PROBLEM, children=2, step=9, executor=client.get_executor())
        status, _, errors = finished(
            f"compare uni.dat --output study --runs 5 --restarts 5 --seed 1 --scheduler {address} "
            "--algorithm nGPLS"
        )
    assert remote.failures.empty
    assert outcomes(remote).equals(outcomes(lab.compare("uni.dat", **settings)))
    assert walk.children.equals(
        lab.random_walk(PROBLEM, children=2, step=9, seed=walk.seed).children
    )
    assert status == 0, errors
    assert (
        lab.Comparison.load("study").runs["swaps"].tolist() == remote.runs["swaps"].tolist()[5:10]
    )
