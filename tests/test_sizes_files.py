"""Rows and block layouts in workbooks, saved results, pictures and the command line."""

import csv
import json
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pytest

import spls_rs as spls
from sheets import LOADS, PLAIN, SHOPS, chart, read, write
from sized_cases import costs_of, floor, names, row

FIXTURES = Path(__file__).parent / "fixtures"
FLOWS = {"Loads": chart(SHOPS, LOADS)}
LENGTHS = {"Facilities": [["Name", "Length"], ["Coat", 5], ["Cut", 2], ["Weld", 3]]}
HEADER = ["Department", "Area (m2)", "Max aspect ratio", "Side at least (m)"]
AREAS = {"Departments": [HEADER, ["Cut", 8, 2], ["Coat", 6, None, 2], ["Weld", 10]]}
FLOOR = {"Floor": [["Width", "Height"], [7, 5]]}


def test_lengths_make_a_row_with_any_kind_of_objective(tmp_path):
    closeness = {
        "Closeness": [["Facility", "Other", "Rating"], ["Cut", "Coat", "X"], ["Cut", "Weld", "A"]]
    }
    machines = {"Machines": [*LENGTHS["Facilities"], ["Spare", 1]]}
    problem, said = read(write(tmp_path / "a.xlsx", machines | FLOWS | closeness))
    assert problem.evaluate([*SHOPS, "Spare"]).tolist() == [
        7 * 2.5 + 3 * 6.5 + 4 * 4,
        4 * 2.5 - 6.5,
    ]
    assert "4 facilities in a row of length 11" in said and "'Spare' too, without any flows" in said


@pytest.mark.parametrize(
    "rows",
    [
        [["Width", "Height", "Max aspect"], [7, 5, 4]],
        [["Width", "Height"], [7, 5], [], ["Max aspect", 4], ["Utilisation ratio", 1.1]],
        [["Width", 7], ["Depth", 5], ["Aisle width", 2], ["Ceiling height", 9], ["Aspect"], [4]],
        [["Our hall"], ["Length (m)", 5], ["Width (m)", 7], ["Aspect", 4]],
        [["Name", "Breite", "Tiefe", "Seitenverhältnis"], ["Halle 1", 7, 5, 4]],
    ],
)
def test_areas_and_a_floor_make_blocks(tmp_path, rows):
    problem, said = read(write(tmp_path / "a.xlsx", FLOWS | AREAS | {"Sheet3": rows}))
    assert (problem.width, problem.height, problem.areas.tolist()) == (7, 5, [8, 10, 6])
    assert (problem.max_aspect.tolist(), problem.min_side.tolist()) == ([2, 4, 4], [0, 0, 2])
    assert "68.6% of a floor of 7 by 5" in said


def test_with_locations_it_stays_a_qap(tmp_path):
    assert isinstance(read(write(tmp_path / "a.xlsx", PLAIN | LENGTHS | FLOOR))[0], spls.QAP)


def records(path):
    return list(csv.DictReader(path.read_text().splitlines()))


def with_cut(*cells):
    return {"Departments": [HEADER, ["Cut", *cells], *AREAS["Departments"][2:]]} | FLOOR


@pytest.mark.parametrize(
    ("sheets", "flags", "message"),
    [
        (AREAS, "", 'add a sheet "Floor"'),
        (LENGTHS | FLOOR, "", 'each facility needs an "area"'),
        (with_cut(None), "", "cell B2: 'Cut' needs its 'Area (m2)'"),
        (with_cut(-8), "", "cell B2: 'Area (m2)' cannot be negative"),
        (with_cut(8, 0.5), "", "cell C2: 'Max aspect ratio' must be at least 1"),
        (with_cut(8, "3:1"), "", "cell C2"),
        (with_cut(80), "", "areas add up to 96, but a floor of 7 by 5 has only 35"),
        (AREAS | {"Floor": [["Width (ft)", "Height (ft)"], [7, 5]]}, "", "must be in one unit"),
        (AREAS | {"Floor": [["Width", 7, "m"], ["Height", 5, "ft"]]}, "", "must be in one unit"),
        (AREAS | {"Floor": []}, "", 'the floor needs a "width"'),
        (AREAS | {"Floor": [["Width", "Height"], [7, None]]}, "", 'the floor needs a "height"'),
        (AREAS | {"Floor": [["Width", "Height"], [7, 5], [9, 9]]}, "", "one floor"),
        (
            LENGTHS | {"Pins": [["Facility", "Location"], ["Cut", 1]]},
            "",
            "pins do not apply to a row",
        ),
        (LENGTHS, "--relocation", "--relocation does not apply"),
        (AREAS | FLOOR, "--floor-distance 0", "--floor-distance does not apply"),
    ],
)
def test_what_is_wrong_or_does_not_apply_is_named(cli, sheets, flags, message):
    write("a.xlsx", FLOWS | sheets)
    cli.refuses(f"solve a.xlsx {flags}", message)


def test_limits_that_cannot_be_met_exit_with_3(cli):
    write("a.xlsx", FLOWS | with_cut(8, None, 3))
    status, _, said = cli.run("solve a.xlsx")
    assert status == 3 and "row 2: no layout is possible: Cut has an area of 8" in said
    write("b.xlsx", FLOWS | with_cut(8, 1) | {"Floor": [["Width", "Height"], [6, 4]]})
    status, _, said = cli.run("solve b.xlsx")
    assert status == 3 and "loosen the limits" in said and "bottom" in said


@pytest.mark.parametrize("kind", ["row", "blocks"])
def test_from_the_template_to_a_chosen_plan(cli, kind):
    cli.ok(f"example a.xlsx --kind {kind}")
    said = cli.ok("solve a.xlsx --max-swaps 30000 --seed 1 -o f.json -o f.csv -o f.xlsx")
    problem, result = spls.read_instance("a.xlsx"), spls.load_result("f.json")
    assert "Warning" not in said.err and str(result.pick()) in said.out
    assert result.to_pandas().equals(spls.solve(problem, max_swaps=30000, seed=1).to_pandas())
    for _ in range(2):  # An export may be replaced.
        chosen = json.loads(cli.ok("pick f.json --weights 3:1 --json -o c.csv").out)
    np.testing.assert_allclose(
        costs_of(problem, np.array(chosen["rectangles"])), chosen["objectives"]
    )
    lefts = {cells["facility"]: float(cells["left"]) for cells in records(Path("c.csv"))}
    assert [*map(lefts.get, problem.facility_names)] == [box[0] for box in chosen["rectangles"]]
    given = "c.csv" if kind == "row" else " ".join(map(str, chosen["permutation"]))
    scored = json.loads(cli.ok(f"evaluate a.xlsx {given} --result f.json --json").out)
    assert (scored["objectives"], scored["beaten_by"]) == ([chosen["objectives"]], [])
    cli.ok("solve a.xlsx --initial f.json --algorithm pls --max-swaps 100")
    cli.refuses("evaluate a.xlsx", "give a layout to score")
    cli.refuses("plot f.json --kind today -o a.png", "needs today's layout")


@pytest.mark.parametrize("kind", ["row", "blocks"])
def test_version_2_keeps_opening(kind, tmp_path):
    """The rectangles are not saved, so this also holds what a permutation means."""
    path = FIXTURES / f"result-v2-{kind}.json"
    result, wanted = spls.load_result(path), json.loads(path.read_text())
    np.testing.assert_allclose(result.rectangles, wanted["rectangles for the test"], atol=1e-6)
    result.save(tmp_path / "again.json")
    again = json.loads((tmp_path / "again.json").read_text())
    assert (again["version"], again["sizes"]) == (2, wanted["sizes"])
    for key, sizes in wanted["sizes"].items():
        for damaged in (None, -1, [1], np.add(np.array(sizes, float), 0.5).tolist()):
            edited = wanted | {"sizes": wanted["sizes"] | {key: damaged}}
            (tmp_path / "damaged.json").write_text(json.dumps(edited))
            with pytest.raises(ValueError, match="damaged"):
                spls.load_result(tmp_path / "damaged.json")


@pytest.mark.parametrize(
    "problem", [floor(5, objectives=1), row(27, objectives=1)], ids=["floor", "row"]
)
def test_a_picture_is_to_scale(problem):
    result = spls.solve(problem, max_swaps=2000, seed=1)
    (axes,) = (figure := result.plot()).axes
    drawn = np.array([p.get_bbox().bounds for p in axes.patches if isinstance(p, plt.Rectangle)])
    columns = slice(None) if isinstance(problem, spls.BlockLayout) else 2
    np.testing.assert_allclose(drawn[:, columns], result.pick().rectangles[:, columns])
    assert axes.get_aspect() == 1 and (drawn[:, 0] + drawn[:, 2] <= axes.get_xlim()[1] + 1e-9).all()
    plt.close(figure)


def on_the_page(page):
    rooms = "[...document.querySelectorAll('.room')]"
    found = page.run(f"return {rooms}.map(e => [e.title, e.getBoundingClientRect().toJSON()])")
    boxes = {title.partition(":")[0]: box for title, box in found}
    sides = ("left", "bottom", "width", "height")
    return np.array([[boxes[name][side] for side in sides] for name in names(len(boxes))])


@pytest.mark.parametrize("make", [row, floor])
def test_the_page_draws_the_chosen_plan_to_scale(page, make):
    result = spls.solve(make(9, facility_names=names(9)), max_swaps=9000, seed=1, max_front=4)
    page.show(result)
    page.click_point(0)
    drawn, layout = on_the_page(page), result.pick(index=0)
    drawn[:, :2] = np.abs(drawn[:, :2] - [drawn[:, 0].min(), drawn[:, 1].max()])
    sides = [0, 2] if make is row else [0, 1, 2, 3]
    scale = drawn[:, 2].sum() / layout.rectangles[:, 2].sum()
    np.testing.assert_allclose(drawn[:, sides], scale * layout.rectangles[:, sides], atol=0.5)
    header, *rows = layout._rows()
    table = records(page.download("choice-1.csv"))
    assert [[c["facility"], *(float(c[side]) for side in header[1:])] for c in table] == rows
