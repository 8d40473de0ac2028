import json
from pathlib import Path

import numpy as np
import pytest

import spls_rs as spls
from made_results import made_result
from spls_rs._problems.example import example_layout, example_problem

CYCLE = [1, 2, 3, 4, 0]


@pytest.fixture
def cost(cli):
    problem = spls.generate_uniform(5, objectives=1, seed=1)
    spls.write_instance(problem, "a.dat")
    cost, inverse = problem.evaluate([CYCLE, np.argsort(CYCLE)]).ravel().tolist()
    assert cost != inverse
    return cost


@pytest.mark.parametrize("layout", [["2", "3", "4", "5", "1"], ["2,3,4,5,1"], ["[2, 3, 4, 5, 1]"]])
def test_numbers_count_from_1(cli, cost, layout):
    assert cli.ok("evaluate a.dat", *layout).out.split()[-1] == str(cost)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
@pytest.mark.parametrize(
    ("name", "content", "remark"),
    [
        ("p.txt", "2\r\n3\r\n4\r\n5\r\n1", None),
        ("p.sln", "5 {cost}\n2 3 4\n5 1\n", None),
        ("p.sln", "5 {cost}\n5,1,2,3,4\n", "holds the inverse permutation"),
        ("p.sln", "5 {cost}\n1 2 3 4 0\n", "counts locations from 0"),
        ("p.sln", "5 1\n2 3 4 5 1\n", "are not what its layouts cost"),
        ("p.csv", "2;3;4;5;1", None),
        ("p.csv", "5,1\n1,2\n2,3\n3,4\n4,5\n", None),
        ("p.csv", "facility,location\n5,1\n1,2\n2,3\n3,4\n4,5\n", None),
    ],
)
def test_layout_files(cli, cost, name, content, remark, encoding):
    Path(name).write_text(content.format(cost=cost), encoding)
    run = cli.ok(f"evaluate a.dat {name} --json")
    assert json.loads(run.out)["objectives"] == [[cost]]
    assert remark in run.err if remark else name not in run.err


def test_every_row_of_a_published_front_is_scored(cli):
    problem = spls.generate_uniform(5, seed=1)
    spls.write_instance(problem, "a.dat")
    layouts = np.array([CYCLE, CYCLE[::-1]])
    np.savetxt("a.PO", np.hstack([layouts + 1, problem.evaluate(layouts)]), "%d")
    run = cli.ok("evaluate a.dat a.PO")
    rows = [list(map(int, line.split()[1:])) for line in run.out.splitlines()[2:]]
    assert rows == problem.evaluate(layouts).tolist() and "Warning" not in run.err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("", "give a layout to score"),
        ("1 2 3", "has 3 locations, but needs one for each of the 5"),
        ("0 1 2 3 4", "holds 0, but locations count from 1 to 5"),
        ("1 2 3 4 4", "uses location 4 twice"),
        ("1 2 x 4 5", "'x' is among several"),
        ("missing.sln", "missing.sln: No such file"),
        ("short.sln", "short.sln has 4 locations"),
        ("other.sln", "other.sln is for 3 facilities"),
        ("1 2 3 4 5 --result six.json", "places 6 facilities on 6 locations"),
        ("1 2 3 4 5 --result five.json", "does not have this problem's costs"),
    ],
)
def test_bad_layouts(cli, cost, arguments, message):
    Path("short.sln").write_text("5 10\n1 2 3 4")
    Path("other.sln").write_text("3 10\n1 2 3")
    made_result([[1]], size=6).save("six.json")
    made_result([[1]], size=5).save("five.json")
    cli.refuses(f"evaluate a.dat {arguments}", message)


def test_the_workbooks_own_layout_and_the_layouts_that_beat_it(cli):
    problem = example_problem()
    today = problem.evaluate(example_layout())
    result = spls.gpls(problem, max_swaps=200_000, seed=1)
    result.save("f.json")
    cli.ok("example h.xlsx")
    better = [row + 1 for row, x in enumerate(result.objectives) if spls.dominates(x, today)]
    for source in ("h.xlsx", "--example"):
        found = json.loads(cli.ok(f"evaluate {source} --result f.json --json").out)
        assert (found["objectives"], found["beaten_by"]) == ([today.tolist()], better)
        assert found["broken_pins"] == []
    assert f"beaten by {len(better)} of" in cli.ok("evaluate h.xlsx --result f.json").out


@pytest.mark.parametrize("name", ["chosen.csv", "chosen.xlsx"])
def test_a_picked_layout_reads_back_and_is_not_beaten(cli, name):
    cli.ok("solve --example --max-swaps 30000 --output f.json")
    picked = json.loads(cli.ok(f"pick f.json --output {name} --json").out)
    scored = json.loads(cli.ok(f"evaluate --example {name} --result f.json --json").out)
    assert (scored["objectives"], scored["beaten_by"]) == ([picked["objectives"]], [])


def test_a_broken_pin_is_named(cli):
    out = cli.ok("evaluate --example", *map(str, [*range(2, 19), 20])).out
    assert "breaks a pin: Reception is pinned to A1, but is at A2." in out
    assert out.count("breaks a pin") == 1


def test_a_result_is_matched_by_name_and_in_the_problems_own_signs(cli):
    Path("d.csv").write_text(",A,B,C\nA,0,1,5\nB,1,0,2\nC,5,2,0\n")
    Path("fun (max).csv").write_text(",x,y,z\nx,0,3,1\ny,3,0,0\nz,1,0,0\n")
    reordered = spls.QAP(
        [[0, 2, 1], [2, 0, 5], [1, 5, 0]],
        [[0, 1, 0], [1, 0, 3], [0, 3, 0]],
        maximise=True,
        facility_names=["z", "x", "y"],
        location_names=["B", "C", "A"],
    )
    spls.solve(reordered).save("f.json")
    line = "evaluate 1 2 3 --result f.json --json --distances d.csv --flows"
    found = json.loads(cli.ok(line, "fun (max).csv").out)
    assert (found["objectives"], found["beaten_by"]) == ([[16]], [1])
