"""The smaller commands."""

import json
import os
from pathlib import Path

import pytest

import spls_rs as spls
from made_results import AWKWARD_NAMES, awkward_result, named_result


@pytest.fixture
def saved(cli):
    named_result(objective_names=("Patient walking", "Goods, kg=1")).save("f.json")


def test_version_and_help(cli):
    assert cli.ok("--version").out == f"spls {spls.__version__}\n"
    for name in ("solve", "example", "evaluate", "generate", "pick", "plot", "compare", "walk"):
        assert f"  {name} " in cli.ok("--help").out
        assert f"Usage: spls {name}" in cli.ok(f"{name} --help").out


@pytest.mark.parametrize(
    ("options", "number"),
    [
        ([], 2),
        (["--weights", "1,0"], 1),
        (["--weights", "patientWALKING=1"], 1),
        (["--weights", "Goods, kg=1=100, Patient walking=1"], 3),
        (["--weights", "2=100", "--weights", "1=1"], 3),
        (["--limit", "2=4500"], 3),
        (["--limit", "Patient walking = 1.5e1", "--weights", "0,1"], 2),
        (["--layout", "3"], 3),
    ],
)
def test_pick(cli, saved, options, number):
    assert cli.ok("pick f.json", *options).out.startswith(f"Layout {number}: ")


def test_pick_as_json(cli, saved):
    picked = json.loads(cli.ok("pick f.json --json").out)
    assert (picked["layout"], picked["permutation"]) == (2, [4, 1, 2])
    assert picked["assignment"] == {"Ward": "D", "Küche": "A", "Stores": "B"}


def test_names_reach_the_terminal_as_they_are(cli):
    awkward_result().save("f.json")
    out = cli.ok("pick f.json").out
    assert all(name in out for name in AWKWARD_NAMES)
    cli.refuses("pick f.json --limit [/bold]=1", "'[/bold]' is not one of the objectives")


@pytest.mark.parametrize(
    ("name", "start"),
    [("p.png", b"\x89PNG"), ("p.svg", b"<?xml"), ("p.PDF", b"%PDF"), ("p.html", b"<!doctype")],
)
def test_plot_writes_the_format_of_the_extension(cli, saved, name, start):
    cli.ok(f"plot f.json --output {name}")
    assert Path(name).read_bytes().startswith(start)


def test_plot_draws_the_chosen_layout(cli, saved):
    cli.ok("plot f.json --kind plan --layout 3 --output p.svg --output p.html")
    assert all(text in Path("p.svg").read_text("utf-8") for text in ("Layout 3", "walking 20,"))
    assert '"chosen":2' in Path("p.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("flag", "generator"), [("", spls.generate_uniform), ("--structured", spls.generate_structured)]
)
def test_generate_gives_pythons_instance(cli, flag, generator):
    line = f"generate 8 --objectives 3 --correlation -0.5 --seed 4 {flag}"
    cli.ok(f"{line} --output a.dat")
    expected = generator(8, objectives=3, correlation=-0.5, seed=4)
    assert (spls.read_instance("a.dat").flows == expected.flows).all()
    assert cli.ok(line).out == Path("a.dat").read_text()


def test_generate_reports_the_seed_that_it_drew(cli):
    run = cli.ok("generate 5")
    assert cli.ok(f"generate 5 --seed {run.err.split()[-1].rstrip('.')}").out == run.out


def test_example_never_replaces_a_workbook(cli):
    Path("h.xlsx").write_text("mine")
    cli.refuses("example h.xlsx", "already exists")
    assert Path("h.xlsx").read_text() == "mine"


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("pick missing.json", "missing.json: No such file"),
        ("pick f.json --weights 1,2,3", "--weights must have one number per objective (2)"),
        ("pick f.json --weights a,b", "'a' is not a number"),
        ("pick f.json --limit 2=5,000", "plain number"),
        ("pick f.json --limit 5000", "--limit takes NAME=VALUE"),
        ("pick f.json --limit 1=5", "must be at most 5, but the best is 10"),
        ("pick f.json --limit 1=15 --limit 1=16", "twice"),
        ("pick f.json --layout 0", "--layout must be at least 1"),
        ("pick f.json --layout 1 --weights 1,1", "cannot be combined"),
        ("pick f.json --output f.json", "the extension must be one of .csv, .xlsx"),
        ("plot f.json", "Missing option '--output'"),
        ("plot f.json --output p.gif", "the extension must be one of"),
        ("plot f.json --output p.html --kind plan", "--kind is for pictures"),
        ("example h.csv", "the extension must be one of .xlsx"),
        ("generate 0", "n must be at least 1"),
        ("generate 5 --correlation 2", "--correlation"),
        ("generate 5 --output a.xlsx", "plain text"),
        ("generate 5 --output .", "is a folder"),
        ("compare --output study", "give one or more instance files"),
    ],
)
def test_bad_input_gets_one_message(cli, saved, line, message):
    cli.refuses(line, message)
    assert os.listdir() == ["f.json"]
