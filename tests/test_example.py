"""The example hospital floor."""

import numpy as np

import spls_rs as spls
from spls_rs._problems.example import example_layout, example_problem, example_sheets
from spls_rs._readers.spreadsheets import read_layout
from spls_rs._views.tables import write_workbook


def test_the_workbook_reads_back_as_the_same_problem(tmp_path):
    write_workbook(tmp_path / "hospital.xlsx", example_sheets())
    read, problem = spls.read_instance(tmp_path / "hospital.xlsx"), example_problem()
    np.testing.assert_equal(read.__getstate__(), problem.__getstate__())
    assert read.flows.dtype == np.int64
    assert read_layout(tmp_path / "hospital.xlsx", read).tolist() == example_layout().tolist()


def test_the_objectives_conflict_and_todays_layout_can_be_beaten():
    problem, today = example_problem(), example_layout()
    assert all(today[facility] == room for facility, room in problem.fixed.items())
    front = spls.solve(problem, max_swaps=2_000_000, seed=1).objectives
    assert len(front) >= 20
    assert (front.max(axis=0) > 1.25 * front.min(axis=0)).all()
    assert (front < problem.evaluate(today)).all(axis=1).any()
