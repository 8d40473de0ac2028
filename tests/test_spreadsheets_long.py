"""Lists with more names than a matrix may have. The site is invented."""

import json
from pathlib import Path

import numpy as np
import pytest

import spls_rs as spls
from sheets import write

SIZE = 2060
RNG = np.random.default_rng(1)
SPOTS = np.array([(i % 50, i // 50 % 21, i // 1050) for i in range(SIZE)])
STARTS = np.r_[np.arange(SIZE), 0]
ENDS, LOADS = (STARTS + 7) % SIZE, RNG.integers(1, 90, SIZE + 1)
LAYOUT = RNG.permutation(SIZE)
STEPS = np.abs(SPOTS[LAYOUT[STARTS]] - SPOTS[LAYOUT[ENDS]])
PAIRS = [[f"u{a}", f"u{b}", w] for a, b, w in zip(STARTS, ENDS, LOADS.tolist(), strict=True)]
ROOMS = [[f"R{i}", *spot] for i, spot in enumerate(SPOTS.tolist())]
SITE = {
    "Flows": [["From", "To", "Loads"], *PAIRS],
    "Locations": [["Name", "x", "y", "z"], *ROOMS],
}


def text(rows, separator=","):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def folder(path, sheets):
    for name, rows in sheets.items():
        (path / f"{name}.csv").write_text(text(rows))
    return path


def placed(problem):
    return LAYOUT[[int(name.lstrip("u")) for name in problem.facility_names]]


def test_a_workbook_stays_sparse(tmp_path):
    problem = spls.read_instance(write(tmp_path / "site.xlsx", SITE))
    assert isinstance(problem.site, spls.Points) and len(problem.terms[0][0].flows.values) == SIZE
    cost = LOADS @ np.sqrt((STEPS**2).sum(axis=1))
    assert problem.evaluate(placed(problem)).tolist() == [pytest.approx(cost, rel=1e-9)]


@pytest.mark.parametrize("separator", " \t")
def test_an_edge_list_of_numbers_with_comments_and_a_loop(separator, tmp_path, caplog):
    rows = [*zip(STARTS, ENDS, LOADS, strict=True), (5, 5, 1)]
    (tmp_path / "edges.txt").write_text(f"# Nodes: {SIZE} Edges: 9\n{text(rows, separator)}")
    with caplog.at_level("INFO"):
        problem = spls.read_instance(
            tmp_path / "edges.txt", distances=spls.Points(SPOTS, "rectilinear")
        )
    assert problem.evaluate(placed(problem)).tolist() == [LOADS @ STEPS.sum(axis=1)]
    assert "outside the table" not in caplog.text


def test_a_short_list_is_not_taken_for_a_benchmark(tmp_path):
    (tmp_path / "edges.txt").write_text("1 2 3\n1 3 12\n2 3 2\n3 5 9\n4 1 7\n5 4 2\n")
    problem = spls.read_instance(tmp_path / "edges.txt", distances=spls.Hierarchy([5], [1]))
    assert problem.evaluate(range(5)).tolist() == [35]


@pytest.mark.parametrize("header", ["", "source target\n"])
def test_pairs_without_amounts_count_as_1_when_asked(header, tmp_path):
    path, site = tmp_path / "edges.txt", spls.Points(range(5), "rectilinear")
    path.write_text(header + "1 2\n1 3\n2 3\n3 4\n4 5\n1 5\n1 2\n")
    with pytest.raises(ValueError, match=r"edges\.txt=ignore. or =flows"):
        spls.read_instance(path, distances=site)
    problem = spls.read_instance(path, distances=site, sheets={"edges": "flows"})
    assert problem.evaluate(range(5)).tolist() == [11]


def test_floors_rules_and_own_distances(tmp_path):
    sheets = SITE | {
        "Locations": [["Name", "x", "y", "Floor", "Area"], *([*r, 9 + r[3]] for r in ROOMS)],
        "Crane": [["From", "To", "Lifts"], ["u3", "u1", 2]],
        "Crane (distances)": [
            ["Name", "x", "y", "Floor"],
            *([n, 3 * x, *r] for n, x, *r in ROOMS[::-1]),
        ],
        "Facilities": [["Name", "Area"], ["u4", 10]],
        "Allowed": [["Facility", "Location"], ["u1", "R7"]],
        "Forbidden": [["Facility", "Location"], ["u2", f"R{LAYOUT[2]}"]],
        "Rules": [["Facility", "Other", "At least", "At most"], ["u5", "u6", "", 1]],
        "Current layout": [
            ["Facility", "Location"],
            *([f"u{i}", f"R{at}"] for i, at in enumerate(LAYOUT)),
        ],
    }
    options = {"metric": "rectilinear", "floor_distance": 20, "relocation": True}
    problem = spls.read_instance(folder(tmp_path, sheets), **options)
    crane = 2 * np.abs(SPOTS[LAYOUT[3]] - SPOTS[LAYOUT[1]]) @ [3, 1, 20]
    assert problem.evaluate(problem.current).tolist() == [crane, LOADS @ STEPS @ [1, 1, 20], 0]
    broken = {sentence.split()[0] for sentence in problem.violations(problem.current)}
    assert broken == {"u1", "u2", "u5"} | ({"u4"} if LAYOUT[4] < 1050 else set())
    with pytest.raises(ValueError, match="floor_distance needs the rectilinear metric"):
        spls.read_instance(tmp_path, floor_distance=20)


def test_distances_that_would_be_a_matrix_are_refused(tmp_path):
    sheets = {"Distances": [["From", "To", "Metres"], *PAIRS], "Flows": SITE["Flows"][:3]}
    with pytest.raises(ValueError, match=r"limit of 2048 locations; give their coordinates"):
        spls.read_instance(folder(tmp_path, sheets))


def test_a_long_layout_is_printed_only_if_it_is_not_saved(cli):
    Path("flows.csv").write_text(text(SITE["Flows"]))
    problem = "flows.csv --grid 50x42"
    solve = f"solve {problem} --max-swaps 1000 --seed 1"
    assert len(cli.ok(solve).out.splitlines()) > SIZE
    assert "in the saved front" in cli.ok(f"{solve} --output front.json").out
    picked = json.loads(cli.ok("pick front.json --json --output chosen.csv").out)
    scored = json.loads(cli.ok(f"evaluate {problem} chosen.csv --json").out)
    assert scored["objectives"] == [picked["objectives"]]
