"""Whatever carries labels is lined up by them, or refused."""

import pickle

import numpy as np
import pandas as pd
import pytest

import spls_rs as spls

DISTANCES = np.array([[0, 1, 7], [2, 0, 30], [50, 400, 0]])
FLOWS = np.array([[0, 3, 0], [1, 0, 9], [5, 0, 0]])
RENT = np.array([[1, 20, 300], [4000, 5, 60], [700, 8000, 9]])
UNITS, ROOMS, MIXED = ["lab", "ward", "shop"], ["north", "hall", "south"], [2, 0, 1]
LAYOUT = [1, 2, 0]
COST = spls.QAP(DISTANCES, FLOWS).evaluate(LAYOUT).item()
RENTED = COST + 20 + 60 + 700


def frame(values, rows=None, columns=None, mix_rows=False, mix_columns=False):
    table = pd.DataFrame(values, rows, rows if columns is None else columns)
    return table.iloc[MIXED if mix_rows else slice(None), MIXED if mix_columns else slice(None)]


@pytest.mark.parametrize("labels", [None, [1, 2, 3], [101, 7, 55], [1.0, 2.0, 3.0], UNITS])
@pytest.mark.parametrize("rows", [False, True])
def test_a_second_matrix_follows_the_first(labels, rows):
    flows = [frame(FLOWS, labels), frame(FLOWS, labels, mix_rows=rows, mix_columns=True)]
    assert spls.QAP(DISTANCES, flows).evaluate(LAYOUT).tolist() == [COST, COST]


@pytest.mark.parametrize("labels", [[0, 1, 2], [1, 2, 3]])
def test_beside_a_plain_matrix_counting_labels_are_positions(labels):
    problem = spls.QAP(DISTANCES, [frame(FLOWS, labels, None, True, True), FLOWS])
    assert (problem.evaluate(LAYOUT).tolist(), problem.facility_names) == ([COST, COST], None)


def test_numbers_that_came_back_from_csv_as_text():
    flows = frame(FLOWS, [101, 7, 55], ["101", "7", "55"], mix_columns=True)
    problem = spls.QAP(DISTANCES, flows)
    assert (problem.evaluate(LAYOUT).item(), problem.facility_names) == (COST, ("101", "7", "55"))


def test_names_that_are_given_set_the_order_or_else_rename():
    mixed = frame(FLOWS, UNITS, None, True, True)
    assert spls.QAP(DISTANCES, mixed, facility_names=UNITS).evaluate(LAYOUT).item() == COST
    renamed = spls.QAP(DISTANCES, frame(FLOWS, UNITS), facility_names=["x", "y", "z"])
    assert (renamed.evaluate(LAYOUT).item(), renamed.facility_names) == (COST, ("x", "y", "z"))
    goals = spls.QAP(DISTANCES, {"a": FLOWS, "b": 2 * FLOWS}, objective_names=["b", "a"])
    assert goals.evaluate(LAYOUT).tolist() == [2 * COST, COST]


def test_linear_costs_coordinates_senses_and_layouts():
    points = pd.DataFrame({"y": [10, 11, 12], "x": [0, 1, 2]}, ROOMS).iloc[MIXED]
    problem = spls.QAP(
        DISTANCES,
        {"a": FLOWS, "b": FLOWS},
        linear=[frame(RENT, UNITS, ROOMS, True, True), RENT],
        coordinates=points,
        maximise=pd.Series({"b": True, "a": False}),
        facility_names=UNITS,
        location_names=ROOMS,
    )
    for same in (problem, pickle.loads(pickle.dumps(problem))):
        assert same.evaluate(pd.Series(LAYOUT, UNITS).iloc[MIXED]).tolist() == [RENTED, RENTED]
        assert (same.coordinates.tolist(), same.maximise) == (
            [[0, 10], [1, 11], [2, 12]],
            (False, True),
        )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"flows": frame(FLOWS, [1, 2, 3], [2, 3, 4])}, "flows must have the same names"),
        ({"flows": frame(FLOWS, UNITS, ["Q1", "Q2", "Q3"])}, "flows must have the same names"),
        ({"flows": frame(FLOWS, UNITS), "facility_names": ["ward", "lab", "x"]}, "must agree"),
        ({"linear": frame(RENT, UNITS, UNITS), "location_names": ROOMS}, "linear must have"),
        (
            {"coordinates": pd.DataFrame([[0, 0]] * 3, UNITS), "location_names": ROOMS},
            "coordinates",
        ),
    ],
)
def test_labels_that_do_not_fit_are_refused(arguments, message):
    with pytest.raises(ValueError, match=message):
        spls.QAP(**{"distances": DISTANCES, "flows": FLOWS} | arguments)


@pytest.mark.parametrize("search", [spls.solve, spls.gpls, spls.mpls, spls.pls])
def test_a_start_is_lined_up_by_its_names(search):
    base = spls.generate_uniform(15, objectives=1, seed=1)
    names, rooms = (np.array([f"{letter}{k}" for k in range(15)]) for letter in "fr")

    def problem(f, r, names=names):
        matrices = base.distances[np.ix_(r, r)], base.flows[0][np.ix_(f, f)]
        return spls.QAP(*matrices, facility_names=names[f], location_names=rooms[r])

    before = spls.solve(problem(*[np.arange(15)] * 2), max_swaps=10**6, seed=1)
    orders = [np.random.default_rng(seed).permutation(15) for seed in (1, 2)]
    after = search(problem(*orders), initial=before, max_swaps=1, seed=1)
    assert after.objectives[0, 0] <= before.objectives[0, 0]
    with pytest.raises(ValueError, match="initial is for another problem"):
        search(problem(*orders, names=rooms), initial=before)


@pytest.mark.parametrize(("how", "dtype"), [("sum", int), ("mean", float), ("sum", "Int64")])
def test_a_pivot_tables_margins_are_no_facility(how, dtype):
    trips = pd.DataFrame({"from": UNITS, "to": np.roll(UNITS, 1), "count": [3, 9, 5]})
    options = {"index": "from", "columns": "to", "values": "count", "fill_value": 0}
    pivot = trips.pivot_table(**options, aggfunc=how, margins=True).astype(dtype)
    with pytest.raises(ValueError, match="'All' that seem to be margins"):
        spls.QAP(np.ones((4, 4)), pivot)
    assert spls.QAP(np.ones((4, 4)), pivot.to_numpy(float)).size == 4


@pytest.mark.filterwarnings("error")
def test_a_pin_that_could_be_an_index_or_a_name_is_pointed_out():
    table = pd.DataFrame(np.ones((3, 3)), index=[2, 3, 4], columns=[2, 3, 4])
    with pytest.warns(UserWarning, match="2 is an index from 0, and so means '4'"):
        problem = spls.QAP(table, table, fixed={2: "2"})
    assert pickle.loads(pickle.dumps(problem)).fixed == problem.fixed == {2: 0}


@pytest.mark.parametrize(
    "argument",
    [{"fixed": {1: 0}}, {"allowed": {1: [0]}}, {"rules": [spls.Near(1, "1", 5)]}],
    ids=lambda argument: next(iter(argument)),
)
def test_that_warning_names_the_callers_line(argument):
    ones = np.ones((3, 3), int)
    with pytest.warns(UserWarning, match="1 is an index from 0") as caught:
        spls.QAP(ones, [ones], facility_names=["1", "2", "3"], **argument)
    assert [warning.filename for warning in caught] == [__file__]
