"""Repeatable, bounded, interruptible, never worse than its start, and plain data."""

import _thread
import json
import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
import threading
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pytest

import spls_rs as spls
from spls_rs import testing

PROBLEM = spls.generate_uniform(40, seed=1)
ENDLESS = [spls.solve, spls.gpls, spls.mpls]
SEARCHES = [*ENDLESS, spls.pls]


def essence(result):
    return result.permutations.tolist(), result.objectives.tolist(), result.swaps, result.restarts


@pytest.mark.parametrize("search", SEARCHES)
def test_a_drawn_seed_repeats_the_run(search):
    first = search(PROBLEM, max_swaps=200_000)
    assert essence(search(PROBLEM, max_swaps=200_000, seed=first.seed)) == essence(first)
    assert essence(search(PROBLEM, max_swaps=200_000, seed=first.seed + 1)) != essence(first)


def test_threads_do_not_change_the_result():
    one, *others = (spls.solve(PROBLEM, max_swaps=9e6, seed=1, threads=t) for t in (1, 2, 7, 500))
    assert all(essence(other) == essence(one) for other in others)


@pytest.mark.parametrize("instructions", ["portable", "avx2", "avx512", "avx512vnni"])
def test_the_command_line_agrees_on_every_instruction_set(instructions, tmp_path):
    spls.write_instance(PROBLEM, tmp_path / "p.dat")
    line = "-m spls_rs solve p.dat --max-swaps 3000000 --seed 1 --json"
    environment = os.environ | {"SPLS_INSTRUCTION_SET": instructions}
    ask = "import spls_rs._engine as engine; print(engine.instruction_set())"
    used = subprocess.check_output([sys.executable, "-c", ask], env=environment, text=True).strip()
    if used != instructions != "portable":
        pytest.skip(f"this processor lacks {instructions}")
    assert used == instructions
    printed = subprocess.check_output(
        [sys.executable, *line.split()], cwd=tmp_path, env=environment
    )
    expected = spls.solve(PROBLEM, max_swaps=3_000_000, seed=1)
    assert json.loads(printed)["objectives"] == expected.objectives.tolist()


@pytest.mark.parametrize("search", [spls.gpls, spls.mpls])
def test_the_first_limit_reached_stops_the_search(search):
    by_swaps = search(PROBLEM, max_swaps=50_000, max_restarts=999, time_limit=600)
    assert by_swaps.stop_reason == "max_swaps" and 0 <= by_swaps.swaps - 50_000 < 780 + 40
    by_restarts = search(PROBLEM, max_swaps=10**12, max_restarts=12)
    assert (by_restarts.stop_reason, by_restarts.restarts) == ("max_restarts", 12)


@pytest.mark.parametrize("search", ENDLESS)
@pytest.mark.parametrize("seconds", [1e-9, 0.05])
def test_any_time_limit_leaves_a_valid_front(search, seconds):
    result = search(PROBLEM, time_limit=seconds, max_swaps=10**15)
    testing.assert_valid_front(PROBLEM, result)
    assert result.stop_reason == "time_limit" and len(result)


@pytest.mark.parametrize("search", ENDLESS)
def test_the_history_follows_the_front(search):
    result = search(PROBLEM, max_swaps=2e7, seed=1)
    volumes, last = result.history["hypervolume"], result.history[-1]
    assert 3 < len(volumes) <= 200 and (np.diff(volumes) >= 0).all() and volumes[0] < volumes[-1]
    assert (last["swaps"], last["front_size"]) == (result.swaps, len(result))
    assert volumes[-1] == pytest.approx(
        spls.hypervolume(result.objectives, result.history_reference)
    )


@pytest.mark.parametrize("search", ENDLESS)
def test_a_callback_sees_progress_and_can_stop_or_fail(search):
    seen = []
    result = search(PROBLEM, time_limit=600, callback=lambda now: seen.append(now) or len(seen) > 4)
    assert (result.stop_reason, len(seen)) == ("callback", 5)
    assert seen[0].swaps < seen[-1].swaps <= result.swaps and seen[-1].front_size
    with pytest.raises(ZeroDivisionError):
        search(PROBLEM, time_limit=600, callback=lambda now: 1 / 0)


@pytest.fixture
def ctrl_c():
    """Presses it from another thread, which can only run if the engine lets go of the GIL."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(0.1, _thread.interrupt_main)
    yield lambda: None if timer.ident else timer.start()
    timer.cancel()
    signal.signal(signal.SIGINT, before)


@pytest.mark.parametrize("search", ENDLESS)
@pytest.mark.parametrize("problem", [PROBLEM, spls.PermutationProblem(40, PROBLEM.evaluate)])
def test_ctrl_c_keeps_the_front(search, problem, ctrl_c):
    with pytest.raises(KeyboardInterrupt) as caught:
        search(problem, time_limit=600, callback=lambda now: ctrl_c())
    result = caught.value.result
    testing.assert_valid_front(PROBLEM, result)
    assert result.stop_reason == "interrupted" and len(result)


def test_ctrl_c_stops_a_hypervolume_that_would_take_years(ctrl_c):
    points = np.random.default_rng(1).dirichlet([1] * 16, 3000)
    with pytest.raises(KeyboardInterrupt):
        ctrl_c()
        spls.hypervolume(points, [1] * 16)


def test_an_error_keeps_its_fields_across_processes():
    with pytest.raises(ValueError) as caught:
        spls.solve(PROBLEM, initial=[range(40), [0] * 40])
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.argument, error.position, str(error)) == ("initial", 1, str(caught.value))


@pytest.mark.parametrize("search", SEARCHES)
@pytest.mark.parametrize("budget", [{"max_swaps": 1}, {"max_swaps": 1e5}, {"time_limit": 1e-9}])
def test_a_result_is_never_worse_than_its_start(search, budget):
    start = spls.solve(PROBLEM, max_swaps=3e6, seed=1)
    given = start.permutations.copy()
    for initial in (start, given):
        front = search(PROBLEM, initial=initial, seed=2, **budget).objectives
        assert all((front <= point).all(axis=1).any() for point in start.objectives)
    assert (given == start.permutations).all()


def test_thinning_is_reported():
    result = spls.solve(PROBLEM, max_swaps=3e6, seed=1, max_front=10)
    whole = spls.solve(PROBLEM, max_swaps=3e6, seed=1)
    assert (result.thinned, len(result), whole.thinned) == (True, 10, False)
    assert (result.objectives.min(axis=0) == whole.objectives.min(axis=0)).all()


def test_a_problem_pickles_whole():
    problem = spls.QAP(
        PROBLEM.distances[:3, :3] / 2,
        PROBLEM.flows[:, :2, :2],
        linear=np.arange(12).reshape(2, 2, 3),
        fixed={"a": "z"},
        maximise=[True, False],
        facility_names=["a", "b"],
        location_names=["x", "y", "z"],
    )
    before, after = spls.solve(problem), spls.solve(pickle.loads(pickle.dumps(problem)))
    assert after.objectives.tolist() == before.objectives.tolist()
    assert (after.location_names, after.maximise) == (("x", "y", "z"), (True, False))


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
def test_process_pools_work_after_a_threaded_run(method):
    start = spls.solve(PROBLEM, max_swaps=2e6, seed=1, threads=2)
    options = {"max_swaps": 2e6, "seed": 2, "threads": 2, "initial": start}
    with ProcessPoolExecutor(1, multiprocessing.get_context(method)) as pool:
        there = pool.submit(spls.solve, PROBLEM, **options).result(timeout=120)
    assert essence(there) == essence(spls.solve(PROBLEM, **options))
