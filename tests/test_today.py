"""Today's layout in results, choices, files and pictures."""

import json
import pickle
import random
import re
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from matplotlib import pyplot

import spls_rs as spls
from made_results import assert_same, made_result, named_result, site_result
from spls_rs._common import display
from spls_rs._views import captions
from spls_rs._views.page import page as html
from test_result_file import loads_or_is_refused, mutated

FIXTURE = Path(__file__).parent / "fixtures" / "result-v1-today.json"


def problem():
    """Three facilities on a line of four rooms. Today the two that talk most are furthest apart."""
    return spls.QAP(
        [[abs(x - y) for x in range(4)] for y in range(4)],
        {"Walk (m)": [[0, 10, 0], [0, 0, 1], [0, 0, 0]], "Moves": spls.Relocation()},
        current={"Ward": "A", "Lab": "D", "Stores": "C"},
        fixed={"Stores": "C"},
        allowed={"Ward": ["A", "B"]},
        rules=[spls.Near("Lab", "Stores", 1)],
        facility_names=["Ward", "Lab", "Stores"],
        location_names=list("ABCD"),
        coordinates=[[0, 0], [1, 0], [0, 0], [1, 0]],
        floors=[0, 0, 1, 1],
    )


@pytest.fixture
def result():
    yield spls.solve(problem(), seed=1)
    pyplot.close("all")


def test_a_layout_knows_its_moves_and_its_change(result):
    assert result.objectives.tolist() == [[11, 1], [31, 0]]
    best, today = (result.pick(index=row) for row in range(2))
    assert (best.moves, today.moves) == ([("Lab", "D", "B")], [])
    np.testing.assert_equal([best.change, today.change], [[-20 / 31, np.nan], [0, 0]])
    assert str(best).startswith("Layout 1: Walk (m) = 11 (-64.5%), Moves = 1 (+1)")
    assert str(best).endswith("Lab       D     B")
    assert named_result().pick().moves is named_result().pick().change is None


@pytest.mark.parametrize(
    ("new", "old", "text"),
    [
        (-5, -10, "+50.0%"),
        (99_999, 100_000, "-0.001%"),
        (0.3, 0.1 + 0.2, "+0.0%"),
        (-2.5, 0.0, "-2.5"),
    ],
)
def test_a_change_is_printed_with_its_true_sign(new, old, text):
    assert display.change(new, old) == text


@pytest.mark.parametrize("seed", range(4))
def test_nobody_moves_for_nothing(seed):
    rng, flows = np.random.default_rng(seed), np.zeros((11, 11), int)
    flows[:4, :4] = rng.integers(1, 9, (4, 4))
    site = spls.Points([(i % 4, i // 4) for i in range(12)], "rectilinear")
    today = rng.permutation(12)[:11]
    qap = spls.QAP(site, flows, current=today, rules=[spls.Near(9, 10, 1)])
    found = spls.solve(qap, max_swaps=100_000, seed=seed).pick()
    assert qap.evaluate(found.permutation) == found.objectives
    assert qap.violations(found.permutation) == []
    # One that has no flow and no rule is away only if its room has gone to one that has.
    needed = found.permutation[[0, 1, 2, 3, 9, 10]]
    assert all(found.permutation[f] == today[f] or today[f] in needed for f in range(4, 9))


def test_files_and_pickles_keep_it_all(result, tmp_path):
    result.save(tmp_path / "front.json")
    assert_same(result, spls.load_result(tmp_path / "front.json"))
    assert_same(result, pickle.loads(pickle.dumps(result)))
    assert pickle.loads(pickle.dumps(problem())).floors == ("0", "0", "1", "1")
    saved = spls.load_result(FIXTURE)
    assert (saved.title, saved.floors, saved._snapshot) == ("Wing", result.floors, result._snapshot)
    assert saved.pick(index=0).moves == [("Lab", "D", "B")]


def test_an_edit_of_today_or_the_problem_is_noticed(tmp_path):
    for old, new in (('"current": [1, 4', '"current": [2, 4'), ("[0,10,0]", "[0,11,0]")):
        (tmp_path / "front.json").write_text(FIXTURE.read_text().replace(old, new))
        with pytest.raises(ValueError, match="no longer fits its checksum"):
            spls.load_result(tmp_path / "front.json")


def test_any_mutation_gives_a_usable_result_or_a_value_error(tmp_path):
    rng, document = random.Random(1), json.loads(FIXTURE.read_text())
    del document["checksum"]
    found = set()
    for _ in range(300):
        part = json.dumps({key: document[key] for key in ("problem", "current", "floors")})
        try:
            content = json.dumps(document | json.loads(mutated(rng, part.encode()))).encode()
        except (ValueError, TypeError):
            continue
        found.add(loads := loads_or_is_refused(content, tmp_path / "front.json"))
        if loads and rng.random() < 0.1:
            assert html(spls.load_result(tmp_path / "front.json"))
    assert found == {True, False}


def sheets(path):
    return {s.title: list(map(list, s.values)) for s in openpyxl.load_workbook(path)}


def test_pick_and_the_workbooks_list_moves_and_changes(result, cli):
    result.save("front.json")
    picked = json.loads(cli.ok("pick front.json --layout 1 --json -o chosen.xlsx").out)
    assert picked["moves"] == [{"facility": "Lab", "from": "D", "to": "B"}]
    assert picked["change"] == [-20 / 31, None]
    chosen = sheets("chosen.xlsx")
    assert chosen["costs"][1:] == [
        ["Walk (m)", 11, 31, pytest.approx(-20 / 31)],
        ["Moves", 1, 0, None],
    ]
    assert chosen["moves"] == [["facility", "from", "to"], ["Lab", "D", "B"]]
    result.save("front.xlsx")
    front = sheets("front.xlsx")
    assert [row[:4] for row in front["change"][1:]] == [
        ["today", 0, 31, 0],
        [1, 1, 11, 1],
        [2, 0, 31, 0],
    ]
    assert front["change"][2][4] == pytest.approx(-20 / 31)
    assert front["moves"][1:] == [[1, "Lab", "D", "B"]]
    named_result().save("front.json")
    picked = json.loads(cli.ok("pick front.json --json").out)
    assert picked["moves"] is picked["change"] is None


def test_the_examples_summary_compares_with_today(cli):
    out = cli.ok("solve --example --max-swaps 100000 --seed 1").out
    assert re.search(r"\n today +42944 +17480\n +1 +\d+ +-\d\d\.\d% ", out)
    assert re.search(r"\n1\d of the 18 move from today's layout:\n\nfacility +from +to\n", out)


def test_every_picture_marks_today(result):
    def marked(figure):
        (line,) = (line for line in figure.axes[0].lines if line.get_label().startswith("Today"))
        return np.ravel(line.get_ydata()).tolist()

    assert marked(result.plot()) == [0] and marked(result.plot("parallel")) == [1, 0]
    assert marked(result.plot("progress"))[0] == np.prod(result.history_reference - [31, 0])
    alone = made_result([[5]], current=np.arange(6), current_objectives=np.array([8]))
    assert marked(alone.plot()) == [8, 8]


def test_plans_show_floors_moves_pins_and_flows(result):
    figure = result.plot("side-by-side", layout=result.pick(index=0), title="Wing")
    today, choice = ([text.get_text() for text in axes.texts] for axes in figure.axes)
    assert today == ["Floor 0", "A", "Ward", "B", "empty", "Floor 1", "C", "Stores", "D", "Lab"]
    assert choice == ["Floor 0", "A", "Ward", "B", "Lab", "Floor 1", "C", "Stores", "D", "empty"]
    legend = [text.get_text() for text in figure.legends[0].texts]
    assert legend == ["Moves", "Pinned", "Heaviest flows: Walk"] and figure.get_suptitle() == "Wing"
    assert [line.get_linewidth() for line in figure.axes[0].patches[4:]] == [5, pytest.approx(1.4)]
    assert "Walk 11 m (-64.5%)" in figure.axes[1].get_title()
    with pytest.raises(ValueError, match="needs today's layout"):
        named_result().plot("today")


def test_one_objective_is_drawn_as_its_plan_and_no_word_is_split():
    result = site_result(objectives=1)
    texts = [text.get_text().split() for text in result.plot().axes[0].texts]
    assert all(name.split() in texts for name in result.facility_names)
    pyplot.close("all")


@pytest.mark.parametrize(
    ("name", "values", "unit", "shown"),
    [
        ("Walk (m per day)", [1234567, 2], "m per day", "1,234,567"),
        ("Rent [€]", [1234.5, 1299.25], "€", "1,234.5"),
        ("Walk (staff)", [123456.789, 99999.1], "", "123,457"),
        ("Goods (T wing)", [1, 2], "", "1"),
        ("Goods (tonne-km)", [1, 2], "tonne-km", "1"),
        ("Noise", [0.00123456, 0.002], "", "0.001235"),
        ("Close", [1000.00121, 1000.00346], "", "1,000.00121"),
        ("Vast", [1.5e300, 1e299], "", "1.5000e+300"),
    ],
)
def test_units_and_digits(name, values, unit, shown):
    (scale,) = captions.scales(made_result([[x] for x in values], objective_names=(name,)))
    assert (scale.unit, scale.figure(values[0])) == (unit, shown)


def test_a_sheet_gives_floors_a_unit_and_a_title(cli):
    Path("north_wing").mkdir()
    Path("north_wing/Locations.csv").write_text("name,x,y,floor\nA,0,0,1\nB,5,0,1\nC,0,0,0\n")
    Path("north_wing/Walking (km).csv").write_text("from,to,trips\nWard,Lab,3\nLab,Stores,1\n")
    read = pickle.loads(pickle.dumps(spls.read_instance("north_wing", floor_distance=4)))
    result = spls.solve(read)
    assert (result.title, result.floors) == ("North wing", ("1", "1", "0"))
    assert captions.scales(result)[0][:2] == ("Walking", "km")
    cli.ok("solve north_wing --floor-distance 4 -o front.json --title Mine")
    assert spls.load_result("front.json").title == "Mine"


@pytest.mark.parametrize("floors", ["0011", [0, 1], [0, 0, 1, None], [0, 0, 1, np.nan], 3])
def test_floors_are_checked(floors):
    with pytest.raises(ValueError, match=r"floors must have a number or a name per location \(4\)"):
        spls.QAP(np.ones((4, 4)), [[0]], floors=floors)
