"""The example hospital floor."""

import numpy as np

import spls_rs as spls
from spls_rs._problems.example import example_layout, example_problem, example_sheets
from spls_rs._readers.spreadsheets import read_layout
from spls_rs._views.tables import write_workbook


def test_the_workbook_is_the_same_problem_with_rules_that_today_keeps(tmp_path):
    path = tmp_path / "hospital.xlsx"
    write_workbook(path, example_sheets())
    read, problem = spls.read_instance(path), example_problem()
    plain = {"allowed": None, "rules": [], "title": "An invented hospital floor"}
    np.testing.assert_equal(read.__getstate__() | plain, problem.__getstate__())
    assert read.flows.dtype == np.int64
    assert read_layout(path, read).tolist() == read.current.tolist() == example_layout().tolist()
    assert len(read.rules) == 2 and not read.allowed.all()
    assert read.violations(read.current) == []


def test_the_workbooks_closeness_chart_works_once_renamed(tmp_path):
    sheets = example_sheets()
    sheets["Closeness"] = sheets.pop("Notes on closeness")
    write_workbook(tmp_path / "hospital.xlsx", sheets)
    read = spls.read_instance(tmp_path / "hospital.xlsx", relocation=True)
    assert read.objective_names[2:] == ("Closeness", "Moves")
    layout = np.arange(read.size)
    expected = example_problem(relocation=True).evaluate(layout)
    assert read.evaluate(layout)[[0, 1, 3]].tolist() == expected.tolist()


def test_the_objectives_conflict_and_todays_layout_can_be_beaten():
    problem, today = example_problem(), example_layout()
    assert all(today[facility] == room for facility, room in problem.fixed.items())
    front = spls.solve(problem, max_swaps=2_000_000, seed=1).objectives
    assert len(front) >= 20
    assert (front.max(axis=0) > 1.25 * front.min(axis=0)).all()
    assert (front < problem.evaluate(today)).all(axis=1).any()
