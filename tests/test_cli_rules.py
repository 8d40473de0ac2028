"""Rules and relocation on the command line. All sites are invented."""

import json

import spls_rs as spls
from sheets import PLAIN, write
from spls_rs._problems.example import example_layout, example_problem

PLACES = ["Facility", "Location"]
BOUNDS = ["Facility", "Other", "At least", "At most"]
TODAY = {"Current layout": [PLACES, ["Cut", "B1"], ["Weld", "B4"], ["Coat", "B2"]]}
RULES = {
    "Pins": [PLACES, ["Cut", "B2"]],
    "Forbidden": [PLACES, ["Weld", "B4"]],
    "Rules": [BOUNDS, ["Cut", "Weld", None, 6]],
}


def test_what_todays_layout_breaks_is_named(cli):
    write("s.xlsx", PLAIN | TODAY | RULES)
    broken = spls.read_instance("s.xlsx").violations([0, 3, 1])
    assert len(broken) == 3
    found = json.loads(cli.ok("evaluate s.xlsx --json").out)
    assert found["violations"] == [broken]
    assert found["broken_pins"] == [f"This layout breaks a pin: {broken[0]}"]
    out = cli.ok("evaluate s.xlsx").out
    assert [out.count(sentence) for sentence in broken] == [1, 1, 1]
    assert json.loads(cli.ok("evaluate s.xlsx 2 1 3 --json").out)["violations"] == [[]]
    err = cli.ok("solve s.xlsx").err
    assert "1 pair must be near" in err and f"breaks the rules: {' '.join(broken)}" in err


def test_a_result_from_before_the_rules_gets_a_warning(cli):
    write("s.xlsx", PLAIN | TODAY | {"Rules": [BOUNDS, ["Cut", "Weld", 12]]})
    cli.ok("solve s.xlsx --sheet Rules=ignore --output f.json")
    assert "break this problem's pins or rules" in cli.ok("evaluate s.xlsx --result f.json").err


def test_impossible_rules_exit_with_3(cli):
    write("few.xlsx", PLAIN | {"Allowed": [PLACES, ["Cut", "B1"], ["Weld", "B1"]]})
    run = cli.run("inspect few.xlsx")
    assert run.status == 3 and "Cut and Weld have only 1 location" in run.err
    write("far.xlsx", PLAIN | {"Rules": [BOUNDS, ["Cut", "Weld", 19]]})
    run = cli.run("solve far.xlsx --json")
    assert (run.status, run.out, run.err.count("Error:")) == (3, "", 1)
    message, _, table = run.err.partition("The closest layout:")
    assert "Cut and Weld must be at least 19 apart" in message
    assert [line.split()[0] for line in table.strip().splitlines()[2:]] == ["Cut", "Weld", "Coat"]


def test_what_five_moves_buy(cli):
    out = cli.ok("solve --example --relocation --max-swaps 200000 --seed 1 --output f.json").out
    result, today = spls.load_result("f.json"), example_layout()
    assert result.objective_names[-1] == "Moves"
    assert (result.objectives[:, -1] == (result.permutations != today).sum(axis=1)).all()
    rows = {
        row[0]: row for row in map(str.split, out.partition("What moving")[2].splitlines()) if row
    }
    walking, goods = example_problem().evaluate(today)
    assert rows["0"][1:3] + rows["0"][4:6] == [str(walking), "+0.0%", str(goods), "+0.0%"]
    within = result.objectives[result.objectives[:, -1] <= 5]
    assert [int(rows["5"][1]), int(rows["5"][4])] == within.min(axis=0)[:2].tolist()
    assert result.objectives[int(rows["5"][3]) - 1, 0] == within[:, 0].min() < walking
    picked = json.loads(cli.ok("pick f.json --limit moves=5 --json").out)
    assert 0 < picked["objectives"][-1] <= 5
    cli.refuses("evaluate --example --result f.json", "add --relocation")
    assert "No layout" in cli.ok("evaluate --example --relocation --result f.json").out


def test_moving_costs_are_shown_with_the_number_moved(cli):
    fees = [["Name", "Moving cost"], ["Cut", 100], ["Weld", 30], ["Coat", 5]]
    write("s.xlsx", PLAIN | TODAY | {"Departments": fees})
    table = cli.ok("solve s.xlsx --relocation").out.partition("What moving")[2].splitlines()
    assert table[2].split()[-1] == "moved"
    assert [table[4].split()[i] for i in (0, 1, -1)] == ["0", "192", "0"]
    assert [table[5].split()[i] for i in (0, 1, -1)] == ["5", "186", "1"]


def test_options_without_effect_are_refused(cli):
    write("s.xlsx", PLAIN | {"Layout": TODAY["Current layout"][:3]})
    spls.write_instance(spls.generate_uniform(4, seed=1), "a.dat")
    cli.refuses("solve a.dat --relocation", "--relocation needs today's layout, and a.dat")
    cli.refuses("evaluate a.dat 1 2 3 4 --metric rectilinear", "--metric says how coordinates")
    cli.refuses("solve --example --floor-distance 4", "--floor-distance says how coordinates")
    cli.refuses("solve s.xlsx --floor-distance -4", "--floor-distance must be 0 or more")
    cli.refuses("compare s.xlsx --output study --metric rectilinear", "'Distances' gives the")
    assert cli.refuses("evaluate s.xlsx", "'Coat' has no location").err.count("Coat") == 1
