"""The interactive page, in headless Chromium."""

import base64
import json
import re

import numpy as np
import pytest
from selenium.webdriver import Keys

import spls_rs as spls
from made_results import AWKWARD_NAMES, awkward_result, curved_result, made_result, site_result
from spls_rs._common import display

# Each word of a name lies on one line and inside its room, and nothing is wider than the window.
FAULTS_OF_FIT = r"""
const faults = [];
for (const label of document.querySelectorAll(".room > *")) {
  const room = label.parentNode.getBoundingClientRect();
  if (room.right > innerWidth) faults.push(label.parentNode.title);
  for (const word of label.textContent.matchAll(/\S+/g)) {
    const span = document.createRange();
    span.setStart(label.firstChild, word.index);
    span.setEnd(label.firstChild, word.index + word[0].length);
    const [box, second] = span.getClientRects();
    const isTooWide = box.left < room.left || box.right > room.right;
    if (second || isTooWide || box.top < room.top || box.bottom > room.bottom) faults.push(word[0]);
  }
}
return document.documentElement.scrollWidth > innerWidth ? ["the page"] : faults;
"""


def test_a_planner_chooses_a_layout_and_tries_changes(page, cli):
    cli.ok("example hospital.xlsx")
    cli.ok("solve hospital.xlsx --max-swaps 300000 --seed 1 -o front.json -o front.html")
    problem, result = spls.read_instance("hospital.xlsx"), spls.load_result("front.json")
    page.open("front.html")
    assert page.driver.title == "Hospital"

    page.click_point(0)
    picked = json.loads(cli.ok("pick front.json --layout 1 --json").out)
    moves = [list(move.values()) for move in picked["moves"]]
    assert page.rows("#moves") == moves
    assert sorted(page.texts("#plan-choice .moved span")) == sorted(move[0] for move in moves)
    assert page.texts("#plan-today .pinned span") == ["Reception", "Loading bay"]
    assert len(page.texts("#plan-today path")) == 12
    assert page.rows("#costs")[0] == [
        "Patient walkinglower is better",
        "42,944",
        f"{picked['objectives'][0]:,}",
        f"{picked['change'][0]:+.1%}",
    ]
    assert page.marks() == {
        "Today": [42944, 17480],
        "Knee": result.pick().objectives.tolist(),
        "Layout 1": picked["objectives"],
    }

    def agrees_with_evaluate():
        scored = json.loads(
            cli.ok(f"evaluate hospital.xlsx {page.download('what-if.csv')} --json").out
        )
        assert [row[3] for row in page.rows("#costs")] == [
            f"{x:,}" for x in scored["objectives"][0]
        ]
        assert page.marks()["What if"] == scored["objectives"][0]
        assert page.texts("#broken li") == scored["violations"][0]
        return [place - 1 for place in scored["permutations"][0]]

    def traded(layout, a, b):
        return [{a: b, b: a}.get(place, place) for place in layout]

    first = result.permutations[0].tolist()
    page.drag(first[1], first[-1])  # Emergency, onto the pinned loading bay.
    assert (second := agrees_with_evaluate()) == traded(first, first[1], first[-1])
    assert len(page.texts("#broken li")) >= 2 and page.texts(".unlawful span")
    page.room(6).send_keys(Keys.ENTER)
    page.actions().send_keys(Keys.ARROW_RIGHT, Keys.ARROW_UP, Keys.ENTER).perform()
    assert agrees_with_evaluate() == traded(second, 6, 12)
    page.find("#undo").click()
    assert agrees_with_evaluate() == second
    page.drag(1, 2, "today")  # Emergency, into the empty room beside it.
    assert agrees_with_evaluate() == traded(problem.current.tolist(), 1, 2)
    assert page.rows("#moves") == [["Emergency", "A2", "A3"]]
    assert "keeps every pin and rule" in page.find("#verdict").text
    page.find("#to-knee").click()
    assert page.number == result.pick().index + 1 and "What if" not in page.marks()


@pytest.mark.parametrize("scale", [10**14 + 1, 0.37])
def test_any_layout_is_scored_and_judged_as_in_python(page, scale):
    rng = np.random.default_rng(1)
    small, site = (lambda *shape: rng.integers(-3, 9, shape)), spls.Hierarchy([3, 3], [1, 4])
    problem = spls.QAP(
        small(9, 9),
        [
            [spls.Term(small(7, 7) * scale), spls.Term(small(7, 7), site)],
            [spls.Relocation(small(7), small(7)), spls.Term(small(7, 7), small(9, 9))],
        ],
        linear=small(2, 7, 9),
        current=range(7),
        fixed={5: 1, 2: 3},
        allowed={0: [0, 4], 1: range(7)},
        rules=[
            spls.Near(0, 3, 5.5),
            spls.Apart(1, 4, 1),
            spls.Near(1, 2, np.inf),
            spls.Linked(3, 6, small(9, 9) > 0),
        ],
        maximise=[False, True],
    )
    spls.solve(problem, seed=1).save(page.folder / "front.json")
    page.show(result := spls.load_result(page.folder / "front.json"))
    layouts = [rng.permutation(9)[:7].tolist() for _ in range(60)]
    script = """return arguments[0].map((places) => [
        evaluate(places).map(String),
        violations(places).map((fault) => fault.sentence),
        changeText(0, evaluate(places)[0], today.costs[0]),
    ])"""
    for layout, (costs, sentences, change) in zip(layouts, page.run(script, layouts), strict=True):
        true = problem.evaluate(layout).tolist()
        assert list(map(type(scale), costs)) == (true if scale > 1 else pytest.approx(true, 1e-12))
        assert sentences == problem.violations(layout)
        assert change == display.change(true[0], result.current_objectives[0].item())
    # Without a plan, a change is made from two lists.
    page.choose("#who", "6")
    page.choose("#where", "9")
    page.find("#swap button").click()
    assert (
        page.texts("#broken li")[0] == "facility 6 is pinned to location 2, but is at location 9."
    )


@pytest.mark.parametrize("width", [3, 9])
def test_limits_and_weights_give_the_answer_of_pick(page, width):
    rng, maximise = np.random.default_rng(3), (True, *[False] * (width - 1))
    # Small whole numbers with one sum, so that there are many ties to break.
    points = np.unique(rng.multinomial(24, np.ones(width) / width, 200), axis=0)
    result = made_result(
        points * np.where(maximise, -1, 1) * (1 if width == 3 else 0.1), maximise=maximise
    )
    page.show(result)
    page.find("#limit-1").send_keys(str(limit := result.objectives[5, 1]))
    assert page.number == result.pick(limits={1: limit}).index + 1
    page.find("#weight-0").send_keys("3")
    page.find("#weight-2").send_keys("1")
    assert page.number == result.pick(weights={0: 3, 2: 1}, limits={1: limit}).index + 1
    within = np.flatnonzero(result.objectives[:, 1] <= limit)
    cloud = page.run("return chart.data[0]")
    blue = np.array(cloud["customdata"])[np.array(cloud["marker"]["color"]) == "#0072B2"]
    assert sorted(blue) == within.tolist() and "Knee" in page.marks()
    page.find("#number").send_keys(
        Keys.CONTROL, "a", Keys.NULL, f"{result.objectives[:, 1].argmax() + 1}\n"
    )
    assert page.find("#outside").is_displayed()
    page.find("#slider-0").send_keys(Keys.HOME)
    assert float(page.find("#limit-0").get_property("value")) == pytest.approx(
        result.objectives[:, 0].max()
    )
    page.find("#limit-2").send_keys("-1")
    assert page.find("#narrowed").text == "No layout meets the limits."
    page.find("#clear").click()
    assert page.number == result.pick().index + 1
    page.choose("#up", "objective 3")
    page.wait(lambda: page.texts(".ytitle") == ["objective 3lower is better"])
    assert page.run("return chart.data[0].y") == pytest.approx(result.objectives[:, 2])

    wishes = []
    for row in result.objectives[rng.integers(len(result), size=200)].round(1).tolist():
        weights = [1, *rng.integers(0, 4, width - 1).tolist()] if rng.random() < 0.5 else None
        wishes.append([weights, [x if rng.random() < 0.3 else None for x in row]])
    found = page.run("return arguments[0].map(([w, l]) => pick(within(l), w, l))", wishes)
    assert found == [result.pick(weights=w, limits=limits).index for w, limits in wishes]


@pytest.mark.slow
def test_sixty_long_names_on_two_floors_fit_a_desk_a_phone_and_two_sheets(page):
    result = site_result()
    page.show(result)
    page.choose("#view", "Today and the choice")
    assert page.texts("#plan-today h3") == ["Floor 0", "Floor 1"]
    assert sorted(page.texts("#plan-choice .room span")) == sorted(result.facility_names)
    assert page.run(FAULTS_OF_FIT) == []
    assert page.texts(".xtitle") == ["Walking (m per day)lower is better"]
    pdf = base64.b64decode(page.driver.execute_cdp_cmd("Page.printToPDF", {})["data"])
    assert len(re.findall(rb"/Type\s*/Page\b", pdf)) in (1, 2)
    page.resize(360)
    page.wait(lambda: page.run("return chart.layout.width") < 360)
    assert page.run(FAULTS_OF_FIT) == []
    key = dict(entry.split(" ", 1) for entry in page.texts("#key li"))
    named = [key.get(text, text) for text in page.texts("#plan-choice .room span")]
    assert key and sorted(named) == sorted(result.facility_names)


def test_names_are_only_ever_text(page):
    page.show(awkward_result(title=AWKWARD_NAMES[0]))
    assert page.driver.title == AWKWARD_NAMES[0]
    assert tuple(page.texts("#layout td:first-child")) == AWKWARD_NAMES
    assert page.texts(".xtitle")[0] == AWKWARD_NAMES[1] + "lower is better"
    assert not page.texts("main script") and "bold" not in page.texts("main b")
    assert "this result does not hold its problem" in page.find("#how").text
    assert "'=SUM(A1)," in page.download("choice-2.csv").read_text("utf-8-sig")


@pytest.mark.slow
def test_one_objective_of_a_large_problem(page):
    flows = np.eye(400, k=1, dtype=np.int64) * (2**53 + 1)
    result = spls.solve(spls.QAP(1 - np.eye(400, dtype=np.int64), flows), max_swaps=1, seed=1)
    page.show(result)
    assert page.rows("#costs") == [["objective 1lower is better", f"{399 * (2**53 + 1):,}"]]
    assert page.texts("#layout td:last-child") == list(map(str, result.permutations[0] + 1))
    assert "too large to embed" in page.find("#how").text
    assert not page.find("#swap").is_displayed() and not page.find("#front").is_displayed()


@pytest.mark.slow
def test_every_layout_of_a_huge_front_can_be_reached(page):
    result = curved_result(100_000)
    page.show(result)
    assert "of the 100,000 layouts in view" in page.texts("#hint")[0]
    (left, top), (right, bottom) = result.objectives[[50_000, 50_101]].tolist()
    zoom = {"xaxis.range": [left, right], "yaxis.range": [bottom, top]}
    page.run("Plotly.relayout('front', arguments[0])", zoom)
    page.wait(
        lambda: set(page.run("return chart.data[0].customdata")) >= set(range(50_001, 50_101))
    )
    page.find("#number").send_keys("999999\n")
    assert page.texts("#layout td:last-child") == list(map(str, result.permutations[-1] + 1))
