"""What only a real process shows: signals, pipes, terminals and imports."""

import json
import os
import signal
import subprocess
import sys

import pytest

import spls_rs as spls
from made_results import named_result

COMMAND = [sys.executable, "-m", "spls_rs"]
QUICK = ["solve", "--example", "--max-swaps", "10000"]
EXTRAS = ("matplotlib", "plotly", "pandas", "openpyxl", "scipy", "moocore", "dask", "hypothesis")
posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and terminals")


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(arguments, **options):
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.run(arguments, text=True, timeout=120, **streams | options)


@posix
@pytest.mark.parametrize("output", [["--output", "f.json"], []])
def test_ctrl_c_writes_the_front_and_exits_with_130(output):
    arguments = [*COMMAND, "solve", "--example", "--time-limit", "100", *output]
    with subprocess.Popen(
        arguments,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        # A process that is started in the background inherits an ignored SIGINT.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        assert any(line.startswith("Searching") for line in process.stderr)
        process.send_signal(signal.SIGINT)
        out, err = process.communicate()
    assert process.returncode == 130 and "It was interrupted" in out and "Traceback" not in err
    (saved,) = os.listdir()
    assert spls.load_result(saved).stop_reason == "interrupted" and saved in err


@posix
@pytest.mark.parametrize("stream", ["stdout", "stderr"])
def test_a_closed_pipe_is_quiet_and_costs_no_file(stream):
    reader, writer = os.pipe()
    os.close(reader)
    for arguments in ([*QUICK, "--output", "f.json"], ["pick", "f.json"]):
        done = run([*COMMAND, *arguments], **{stream: writer})
        assert done.returncode == 0 and "rror" not in (done.stderr or "")
    os.close(writer)


@posix
def test_progress_is_animated_only_on_a_terminal():
    screen, terminal = os.openpty()
    environment = os.environ | {"TERM": "xterm"}
    done = run([*COMMAND, *QUICK, "--json"], stderr=terminal, env=environment)
    os.close(terminal)
    with open(screen, "rb", buffering=0) as shown:
        assert b"\x1b[" in shown.read(1 << 16)
    assert json.loads(done.stdout)["stop_reason"] == "max_swaps"
    assert "\x1b" not in run([*COMMAND, *QUICK], env=environment).stderr


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
def test_a_full_standard_output_gets_one_message():
    named_result().save("f.json")
    with open("/dev/full", "w") as full:
        done = run([*COMMAND, "pick", "f.json"], stdout=full)
    assert (done.returncode, done.stderr) == (2, "Error: No space left on device\n")


def test_a_terminal_without_accents_still_gets_the_table():
    named_result().save("f.json")
    done = run([*COMMAND, "pick", "f.json"], env=os.environ | {"PYTHONIOENCODING": "ascii"})
    assert done.returncode == 0 and r"K\xfcche" in done.stdout


def test_start_up_imports_no_extra():
    script = "import sys, spls_rs; print(*sys.modules); import spls_rs._cli; print(*sys.modules)"
    package, command = map(str.split, run([sys.executable, "-c", script]).stdout.splitlines())
    assert not {*EXTRAS, "rich", "typer"} & set(package)
    assert not set(EXTRAS) & set(command)


def test_the_base_install_does_all_but_workbooks_and_plots():
    script = f"import sys; sys.modules.update(dict.fromkeys({EXTRAS})); import spls_rs._cli as c"
    base = [sys.executable, "-c", f"{script}; c.main()"]
    for arguments in (
        [*QUICK, "--output", "f.json", "--output", "f.csv"],
        ["pick", "f.json", "--output", "p.csv"],
        ["evaluate", "--example", "p.csv", "--result", "f.json"],
    ):
        assert run([*base, *arguments]).returncode == 0
    for name, extra in (("f.html", "plots"), ("f.xlsx", "spreadsheets")):
        done = run([*base, *QUICK, "--output", name])
        (message,) = done.stderr.splitlines()
        assert done.returncode == 2 and f"spls-rs[{extra}]" in message
