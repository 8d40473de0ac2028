"""Checkpoints, with real processes, kills and failing writes."""

import os
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

import spls_rs as spls
from spls_rs import testing

FIXTURES = Path(__file__).parent / "fixtures"
PROBLEM = spls.generate_uniform(30, seed=1)
SWAPS = 60_000_000
posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and limits")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    spls.write_instance(PROBLEM, "p.dat")


def command(swaps):
    line = f"solve p.dat --max-swaps {swaps} --seed 1 --checkpoint state --output front.json"
    return [sys.executable, "-m", "spls_rs", *line.split()]


def assert_as_if_uninterrupted(swaps):
    subprocess.run(command(swaps), check=True, capture_output=True)
    resumed, whole = spls.load_result("front.json"), spls.solve(PROBLEM, max_swaps=swaps, seed=1)
    assert resumed.permutations.tolist() == whole.permutations.tolist()
    assert (resumed.swaps, resumed.restarts) == (whole.swaps, whole.restarts)


def saved_swaps():
    shutil.copy("state", "copy")
    return spls.solve(PROBLEM, max_swaps=1, checkpoint="copy").swaps


def test_a_larger_budget_continues_a_finished_run():
    for swaps in (1_234_567, 7_654_321, SWAPS):
        assert_as_if_uninterrupted(swaps)


@posix
def test_a_run_survives_kills_and_ctrl_c():
    # The callback dawdles, so that the run is long in seconds and short in swaps.
    script = """
import signal, time, spls_rs as spls
signal.signal(signal.SIGINT, signal.default_int_handler)
dawdle = lambda now: print(flush=True) or time.sleep(1)
spls.solve(spls.read_instance("p.dat"), max_swaps=1e15, seed=1, checkpoint="state", callback=dawdle)
"""
    spent = [0]
    for ending, after_a_save in [
        (signal.SIGKILL, False),
        (signal.SIGKILL, True),
        (signal.SIGINT, False),
    ]:
        streams = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
        with subprocess.Popen([sys.executable, "-c", script], **streams) as process:
            process.stdout.readline()
            while after_a_save and saved_swaps() <= spent[-1] and process.poll() is None:
                time.sleep(0.1)
            process.send_signal(ending)
        spent.append(saved_swaps())
    assert spent[1] < spent[2] < spent[3]
    assert_as_if_uninterrupted(spent[-1] + SWAPS)


@posix
def test_a_failing_write_costs_neither_the_front_nor_the_old_checkpoint():
    spls.solve(PROBLEM, max_swaps=1000, seed=1, checkpoint="state")
    before = Path("state").read_bytes()
    script = f"""
import resource, spls_rs as spls
resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))
result = spls.solve(spls.read_instance("p.dat"), max_swaps={SWAPS}, checkpoint="state")
print(result.objectives.tolist())
"""
    done = subprocess.run([sys.executable, "-B", "-c", script], capture_output=True, text=True)
    assert done.stdout == f"{spls.solve(PROBLEM, max_swaps=SWAPS, seed=1).objectives.tolist()}\n"
    assert "the checkpoint could not be saved" in done.stderr
    assert Path("state").read_bytes() == before and sorted(os.listdir()) == ["p.dat", "state"]


def test_what_is_not_this_runs_checkpoint_is_refused_and_left_alone():
    spls.solve(PROBLEM, max_swaps=1e6, checkpoint="state")
    intact = Path("state").read_bytes()
    for content, problem, message in [
        (intact[:-9], PROBLEM, "damaged"),
        (intact[:99] + bytes([intact[99] ^ 1]) + intact[100:], PROBLEM, "damaged"),
        (b"my notes", PROBLEM, "not a checkpoint"),
        (intact[:16] + b"\x63" + intact[17:], PROBLEM, "newer release"),
        (intact, spls.generate_uniform(30, seed=2), "another problem"),
    ]:
        Path("state").write_bytes(content)
        with pytest.raises(ValueError, match=f"state: .*{message}"):
            spls.solve(problem, max_swaps=1e6, checkpoint="state")
        assert Path("state").read_bytes() == content


@pytest.mark.parametrize("version", [1, 2])
def test_each_format_version_opens_whole_and_continues(version):
    problem = spls.generate_uniform(14, seed=1)
    saved = spls.load_result(FIXTURES / f"checkpoint-v{version}.json")
    shutil.copy(FIXTURES / f"checkpoint-v{version}.bin", "state")
    opened = spls.solve(problem, max_swaps=1, checkpoint="state")
    assert opened.permutations.tolist() == saved.permutations.tolist()
    assert (opened.seed, opened.swaps, opened.restarts) == (saved.seed, saved.swaps, saved.restarts)
    continued = spls.solve(problem, max_swaps=3 * saved.swaps, checkpoint="state")
    testing.assert_valid_front(problem, continued)
    assert continued.swaps >= 3 * saved.swaps
