"""The command line takes what people type."""

import json
import re
import shlex

import pytest

from made_results import curved_result
from spls_rs import _cli
from spls_rs._cli.durations import seconds

pytestmark = pytest.mark.usefixtures("blank_pictures")

COMMANDS = [command.__name__ for command in _cli._COMMANDS]


@pytest.mark.parametrize("command", ["", *COMMANDS])
def test_every_example_in_the_help_runs(command, cli):
    text = cli.ok(f"{command} --help").out
    assert cli.ok(f"help {command}").out == text
    examples = re.findall(r"^ +spls (.*)", text.partition("Examples:")[2], re.M)
    assert any(line.startswith(command) for line in examples)
    for line in examples:
        # A shorter search writes the same files.
        cli.ok("", *shlex.split(line.replace("--time-limit 1s", "--max-swaps 500000 --seed 1")))


def test_help_names_the_commands_if_one_is_unknown(cli):
    cli.refuses("help slove", "'slove' is not one of the commands: solve, inspect")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("2", 2),
        ("1e-1", 0.1),
        ("1s", 1),
        ("2m", 120),
        ("500ms", 0.5),
        ("1.5 H", 5400),
        ("1m30s", 90),
    ],
)
def test_times_take_units(text, expected):
    assert seconds(text) == expected


@pytest.mark.parametrize("text", ["2d", "s", "1m30", "1,5s", "-1s", "1:30"])
def test_other_times_are_refused(text, cli):
    cli.refuses(f"solve --example --time-limit={text}", f"{text!r} is not a time such as")


@pytest.fixture
def picked(cli):
    names = ("Staff walking", "Patient walking 2026", "Rent, 10%")
    (result := curved_result(200, 3, objective_names=names)).save("front.json")
    return result, lambda *words: json.loads(cli.ok("pick front.json --json", *words).out)["layout"]


@pytest.mark.parametrize(
    "weights",
    [
        "3:1:0",
        "75%,25%,0%",
        "75 % : 25 % : 0%",
        "staff=3,PATIENT=1",
        "st=75%,2=25%",
        "1=3,tw=1,10%=0",
    ],
)
def test_weights_as_a_ratio_in_per_cent_or_by_part_of_a_name(weights, picked):
    result, pick = picked
    assert pick("--weights", weights) == result.pick(weights=[3, 1, 0]).index + 1


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--weights 75%,1,1", "all numbers in per cent or none"),
        ("--weights 1,5:1:1", "takes colons or commas"),
        ("--limit walking=5", "could mean 'Staff walking' or 'Patient walking 2026'"),
        ("--limit 6=5", "'6' is not one of the objectives"),
        ("--limit staff=5%", "'5%' is not a number"),
    ],
)
def test_what_could_be_misread_is_refused(options, message, picked, cli):
    cli.refuses(f"pick front.json {options}", message)
