"""A study on a real Dask cluster that loses its scheduler, or its only copy of an instance."""

import logging
import os
import signal
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from functools import partial

import cloudpickle
import distributed
import pytest

import spls_rs as spls
from loopback_cluster import loopback_cluster, wait_until
from spls_rs import lab
from spls_rs.lab import _paper
from spls_rs.lab._shared import dask
from spls_rs.lab._shared.study import Study

PROBLEM = spls.generate_uniform(12, seed=1)
pytestmark = [
    pytest.mark.skipif(os.name != "posix", reason="sends POSIX signals"),
    pytest.mark.usefixtures("blank_pictures"),
]


@pytest.fixture
def cluster(tmp_path):
    with loopback_cluster(tmp_path / "elsewhere") as cluster:
        yield cluster


def after_two_runs(monkeypatch, action):
    """Calls ``action`` as the study records its second run."""
    add = Study.add

    def add_and_act(study, key, record):
        add(study, key, record)
        if len(study.records) == 2:
            action()

    monkeypatch.setattr(Study, "add", add_and_act)


def held_after_two_runs(folder):
    """An algorithm whose later runs wait for the file ``go``."""

    def held(problem, **budget):
        if marker := next((m for m in (folder / "1", folder / "2") if not m.exists()), None):
            marker.touch()
        while not (marker or (folder / "go").exists()):
            time.sleep(0.01)
        return spls.gpls(problem, **budget)

    return held


@pytest.mark.parametrize(
    ("fate", "given", "jobs", "cause"),
    [
        ("killed", "address", 2, "the connection to the Dask scheduler was lost"),
        ("killed", "executor", 2, "the connection to the Dask scheduler was lost"),
        ("killed", "address", None, "the connection to the Dask scheduler was lost"),
        ("frozen", "address", 2, "the Dask scheduler has not answered"),
        ("frozen", "executor", None, "the Dask scheduler has not answered"),
    ],
)
def test_a_study_outlives_its_scheduler(
    cluster, tmp_path, monkeypatch, capsys, fate, given, jobs, cause
):
    def end_the_scheduler():
        os.kill(cluster.scheduler.pid, signal.SIGKILL if fate == "killed" else signal.SIGSTOP)
        if fate == "frozen":
            monkeypatch.setattr(dask, "_SILENT_SECONDS", 0.5)

    compare = partial(
        lab.compare, PROBLEM, held_after_two_runs(tmp_path), runs=8, max_swaps=999, seed=1
    )
    monkeypatch.setattr(lab.Comparison, "_parts", lambda _: [])  # Plots take most of the time.
    cluster.add_worker()
    with ExitStack() as stack, monkeypatch.context() as patch:
        executor = cluster.address
        if given == "executor":
            executor = stack.enter_context(distributed.Client(executor)).get_executor()
        after_two_runs(patch, end_the_scheduler)
        study = compare(executor=executor, jobs=jobs, output=tmp_path / "study")
    assert len(study.runs) == 2
    assert [text[: len(cause)] for text in study.failures["cause"]] == [cause] * 6
    assert f"The study ended early, because {cause}" in capsys.readouterr().err
    assert cause in (tmp_path / "study" / "report.html").read_text("utf-8")

    (tmp_path / "go").touch()
    continued = compare(output=tmp_path / "study")
    assert "2 of 8 done" in capsys.readouterr().err
    assert continued.runs.drop(columns="seconds").equals(compare().runs.drop(columns="seconds"))


def test_the_papers_study_ends_with_the_part_that_loses_the_scheduler(
    cluster, cli, monkeypatch, caplog
):
    monkeypatch.setattr(logging.getLogger("distributed.client"), "handlers", [caplog.handler])
    monkeypatch.setattr(_paper, "_QUICK", _paper._Extent((12,), 2, 3, 1, 12, 1, 4))
    monkeypatch.setattr(lab.Comparison, "_parts", lambda _: [])
    after_two_runs(monkeypatch, cluster.scheduler.kill)
    after_two_runs(monkeypatch, cluster.scheduler.join)
    cluster.add_worker()
    run = cli.run(f"compare --paper --quick --output study --jobs 1 --scheduler {cluster.address}")
    assert run.status == 1 and run.out.count("Report: ") == 1
    assert "kept in study: repeat the study to continue" in run.err
    assert not [r for r in caplog.records if r.name == "distributed.client" and r.exc_info]
    assert len(lab.Comparison.load("study").runs) == 2


def test_an_instance_is_sent_once_and_outlives_every_worker(cluster, tmp_path, monkeypatch):
    problem, algorithm = spls.generate_uniform(100, seed=1), held_after_two_runs(tmp_path)

    def task_sizes(dask_scheduler):
        return [len(cloudpickle.dumps(task.run_spec)) for task in dask_scheduler.tasks.values()]

    def replace_the_worker():
        cluster.processes[-1].kill()
        cluster.processes[-1].join()
        (tmp_path / "go").touch()
        cluster.add_worker()

    after_two_runs(monkeypatch, replace_the_worker)
    with ThreadPoolExecutor(1) as thread, distributed.Client(cluster.address) as client:
        sizes = partial(client.run_on_scheduler, task_sizes)
        options = {"runs": 20, "max_swaps": 9, "executor": client.get_executor()}
        study = thread.submit(lab.compare, problem, algorithm, **options)
        wait_until(lambda: len(sizes()) >= 20)
        assert 1 < sum(sizes()) / len(cloudpickle.dumps(problem)) < 2
        cluster.add_worker()
        assert study.result().failures.empty and len(study.result().runs) == 20
        wait_until(lambda: not sizes())
