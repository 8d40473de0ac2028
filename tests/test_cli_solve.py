import json
import os
import signal
from pathlib import Path

import pytest

import spls_rs as spls

SOLVE = "solve a.dat --max-swaps 30000 --seed 3"


@pytest.fixture
def problem(cli):
    problem = spls.generate_uniform(14, seed=1)
    spls.write_instance(problem, "a.dat")
    return problem


@pytest.mark.parametrize(
    ("flags", "search", "options"),
    [
        ("", spls.solve, {}),
        ("--threads 1 --max-front 5", spls.solve, {"max_front": 5}),
        ("--algorithm pls --improvement best", spls.pls, {"improvement": "best"}),
        (
            "--algorithm mpls --no-deactivation --max-restarts 2",
            spls.mpls,
            {"deactivation": False, "max_restarts": 2},
        ),
        (
            "--algorithm gpls --alpha 0.2 --initial-restarts 1 --q-range 4 6",
            spls.gpls,
            {"alpha": 0.2, "initial_restarts": 1, "q_range": (4, 6)},
        ),
    ],
)
def test_json_is_the_saved_document_and_pythons_result(cli, problem, flags, search, options):
    run = cli.ok(f"{SOLVE} --json --output f.json {flags}")
    expected = search(problem, max_swaps=30_000, seed=3, **options)
    assert run.out == Path("f.json").read_text()
    assert json.loads(run.out)["objectives"] == expected.objectives.tolist()
    assert json.loads(run.out)["permutations"] == (expected.permutations + 1).tolist()


def test_the_summary_shows_the_ends_the_knee_and_the_seed(cli, problem):
    run = cli.ok(f"{SOLVE} --output f.json")
    result = spls.load_result("f.json")
    assert f"A front of {len(result)} layouts" in run.out and "seed 3" in run.out
    for k, best in enumerate(result.objectives.min(axis=0), 1):
        (line,) = (line for line in run.out.splitlines() if f"best objective {k}" in line)
        assert line.split()[k] == str(best)
    assert " ".join(map(str, result.pick().permutation + 1)) in run.out
    assert "14" in run.err.splitlines()[0] and len(run.out.splitlines()) < 25


def test_the_example_and_its_workbook_give_one_front_in_every_format(cli):
    cli.ok("example h.xlsx")
    budget = "--max-swaps 30000 --seed 1"
    outputs = [f"f.{extension}" for extension in ("csv", "html", "json", "xlsx")]
    extras = ("Departments", "Allowed", "Forbidden", "Rules")
    plain = [f"--sheet={name}=ignore" for name in extras]
    line = " --output ".join([f"solve h.xlsx {budget}", *outputs])
    assert "Reception" in cli.ok(line, *plain).out
    assert sorted(os.listdir()) == [*outputs, "h.xlsx"]
    bundled = json.loads(cli.ok(f"solve --example {budget} --json").out)
    assert bundled["objectives"] == spls.load_result("f.json").objectives.tolist()


def test_csv_files_in_place_of_a_workbook(cli):
    Path("d.csv").write_text(",A,B\nA,0,2.5\nB,4,0\n")
    Path("walk.csv").write_text(",x,y\nx,0,1\ny,3,0\n")
    out = cli.ok("solve --distances d.csv --flows walk.csv").out
    assert "walk = 11.5" in out and "proven optimal" in out


def test_a_warm_start_is_never_worse(cli, problem):
    cli.ok(f"{SOLVE} --output f.json")
    again = json.loads(cli.ok("solve a.dat --initial f.json --max-swaps 1 --json").out)
    for old in spls.load_result("f.json").objectives:
        assert (again["objectives"] <= old).all(axis=1).any()


def test_a_checkpoint_continues(cli, problem):
    cli.ok(f"{SOLVE} --checkpoint state")
    longer = "solve a.dat --max-swaps 3000000 --seed 3 --json"
    resumed, whole = (json.loads(cli.ok(longer + s).out) for s in (" --checkpoint state", ""))
    assert Path("state").exists() and resumed["objectives"] == whole["objectives"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("", "give one problem"),
        ("a.dat --example", "give one problem"),
        ("--flows a.dat", "--distances and --flows go together"),
        ("missing.dat", "missing.dat"),
        ("a.dat --algorithm tabu", "'tabu' is not one of"),
        ("a.dat --alpha 0.1", "--alpha needs --algorithm gpls"),
        ("a.dat --algorithm mpls --checkpoint c", "--checkpoint needs --algorithm auto"),
        ("a.dat --max-swaps 0", "--max-swaps must be at least 1"),
        ("a.dat --time-limit -1", "--time-limit must"),
        ("a.dat --output f.txt", "f.txt: the extension must be one of"),
        ("a.dat --output no/f.json", "the folder no does not exist"),
        ("a.dat --output f.json --output ./f.json", "given twice"),
        ("a.dat --output f.json --checkpoint f.json", "would be overwritten"),
        (". --output f.csv", "among the problem's own CSV files"),
        ("a.dat --checkpoint a.dat", "would be overwritten"),
        ("--distances d.csv --flows f.csv --output f.csv", "would be overwritten"),
    ],
)
def test_bad_input_is_refused_before_the_search(cli, problem, arguments, message):
    assert "Searching" not in cli.refuses(f"solve {arguments}", message).err
    assert os.listdir() == ["a.dat"]


def test_an_input_is_recognised_through_a_link(cli, problem):
    os.link("a.dat", "f.json")
    cli.refuses(f"{SOLVE} --output f.json", "would be overwritten")


@pytest.fixture
def full_disk(monkeypatch):
    save = spls.Result.save

    def save_unless_full(result, path, **options):
        if path.stem == "full":
            raise OSError(28, "No space left on device", str(path))
        save(result, path, **options)

    monkeypatch.setattr(spls.Result, "save", save_unless_full)


def test_one_failed_write_does_not_stop_the_others(cli, problem, full_disk):
    run = cli.run(f"{SOLVE} --output full.json --output f.json")
    assert run.status == 2 and "full.json could not be written: No space left" in run.err
    assert sorted(os.listdir()) == ["a.dat", "f.json"]


def test_the_front_is_saved_elsewhere_if_its_write_fails(cli, problem, full_disk):
    run = cli.run(f"{SOLVE} --output full.csv")
    (rescued,) = Path().glob("spls-front-*.json")
    assert run.status == 2 and rescued.name in run.err
    assert spls.load_result(rescued).seed == 3


def test_ctrl_c_abandons_a_slow_export_but_never_the_json(cli, problem, monkeypatch):
    save = spls.Result.save

    def save_after_ctrl_c(result, path, **options):
        signal.raise_signal(signal.SIGINT)
        save(result, path, **options)

    monkeypatch.setattr(spls.Result, "save", save_after_ctrl_c)
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        assert cli.run(f"{SOLVE} --output f.xlsx --output f.json").status == 130
    finally:
        signal.signal(signal.SIGINT, previous)
    assert sorted(os.listdir()) == ["a.dat", "f.json"]


def test_the_front_is_printed_if_nothing_can_be_written(cli, problem, monkeypatch):
    def refuse(*_, **__):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(spls.Result, "save", refuse)
    run = cli.run(f"{SOLVE} --output full.json")
    assert (run.status, json.loads(run.out)["seed"]) == (2, 3)
