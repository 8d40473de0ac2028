"""Rules and costs that are written in a way that could be lost or reversed."""

import pytest

import spls_rs as spls
from sheets import COST, LOADS, METRES, PLAIN, ROOMS, SHOPS, chart, costs, read, write

PLACES = ["Facility", "Location"]
TODAY = [PLACES, *zip(SHOPS, ROOMS, strict=False)]
MARKS = [[None, *ROOMS], ["Cut", "x", None, "x", None]]
CLOSENESS = {"Closeness": [[None, "Weld", "Coat"], ["Cut", "A", "E"], ["Weld", None, "X"]]}


@pytest.fixture
def site(tmp_path):
    return lambda sheets: write(tmp_path / "site.xlsx", PLAIN | sheets)


@pytest.mark.parametrize(
    ("name", "rows", "cause"),
    [
        (
            "Allowed",
            [["Facility", "Allowed", "Forbidden"], ["Cut", "B1"], ["Weld", None, "B2"]],
            "C1: 'Forbidden' contradicts",
        ),
        ("Allowed", [[*PLACES, "Status"], ["Cut", "B1", "forbidden"]], "C2: 'forbidden' contra"),
        ("Allowed", [PLACES, ["Cut", "B1"], ["Not allowed:"], ["Cut", "B2"]], "A3: 'Not allowed:'"),
        ("Allowed", [["Forbidden rooms"], PLACES, ["Cut", "B1"]], "A1: 'Forbidden rooms' contra"),
        ("Allowed", [["x = not allowed"], *MARKS], "A1: 'x = not allowed' contradicts"),
        ("Forbidden", [["Allowed?", *ROOMS], MARKS[1]], r"A1: 'Allowed\?' contradicts"),
        ("Never allowed", [PLACES, ["Cut", "B1"]], "allowed locations or the forbidden ones"),
        ("Allowed", [MARKS[0], ["Cut", "\u2713", "x", "x", "x"]], "C2: beside ticks"),
        ("Facilities", [["Name", "Forbidden"], ["Cut", "B1, B2"]], "B1: these rules are not read"),
        (
            "Rules",
            [["Facility", "Other", "At least", "No more than"], ["Cut", "Weld", 6, 12]],
            "D2: this could be a bound",
        ),
    ],
)
def test_a_rule_is_neither_reversed_nor_lost(site, name, rows, cause):
    with pytest.raises(ValueError, match=cause):
        read(site({name: rows}))


@pytest.mark.parametrize(
    "legend", [["x = allowed, blank = forbidden"], ["blank = not allowed"], ["Allowed rooms"]]
)
def test_a_legend_that_agrees_is_no_contradiction(site, legend):
    problem, _ = read(site({"Allowed": [legend, *MARKS]}))
    assert problem.allowed[0].tolist() == [True, False, True, False]


@pytest.mark.parametrize(
    "header", [["From", "To", "At least"], ["Facility", "Other", "Minimum distance"]]
)
def test_bounds_on_a_sheet_of_any_name_are_no_objective(site, header):
    problem, _ = read(site({"Separation": [header, ["Cut", "Weld", 12], ["Cut", "Coat", 6]]}))
    assert (problem.objective_names, len(problem.rules)) == (("Loads",), 2)


@pytest.mark.parametrize(
    "rows",
    [
        [["A", "E", "X"], [9, 5, -9]],
        [["A = 9"], ["E = 5"], ["X = -9"]],
        [["Letter", "Value"], ["A - Always", 9], ["E - Especially", 5], ["X - Never", -9]],
    ],
)
def test_ratings_in_another_form_are_not_skipped(site, rows):
    with pytest.raises(ValueError, match=r"'Ratings', cell .*one column of letters"):
        read(site(CLOSENESS | {"Ratings": rows}))


@pytest.mark.parametrize(
    "sheets",
    [
        {"Moving costs": [["Facility", "Cost"], ["Cut", 5], ["Weld", 7], ["Coat", 9]]},
        {"Current layout": [[*PLACES, "Moving cost"], *([*row, 5] for row in TODAY[1:])]},
    ],
)
def test_moves_are_not_counted_while_their_costs_stand_elsewhere(site, sheets):
    path = site({"Current layout": TODAY} | sheets)
    assert costs(spls.read_instance(path)) == [COST]
    with pytest.raises(ValueError, match=r"cell .1: moving costs are read only"):
        spls.read_instance(path, relocation=True)


def test_a_list_of_departments_without_rules_leaves_the_problem_as_it_is(site):
    staff = [["Name", "Head"], ["Cut", "Ann"], ["Office", "Bo"]]
    path = site({"Departments": staff, "Current layout": TODAY})
    problem, said = read(path)
    assert (costs(problem), problem.current.tolist()) == ([COST], [0, 1, 2])
    assert "left out 'Office'" in said
    assert read(path, {"Departments": "facilities"})[0].facility_names == (*SHOPS, "Office")


def test_distances_that_are_named_after_one_objective_get_a_warning(tmp_path):
    sheets = {
        "Locations": [["Name", "x", "y"], *([room, i, 0] for i, room in enumerate(ROOMS))],
        "Crane distances": chart(ROOMS, METRES),
        "Crane": chart(SHOPS, LOADS),
        "Carts": chart(SHOPS, LOADS),
    }
    assert 'call them "Crane (distances)"' in read(write(tmp_path / "site.xlsx", sheets))[1]
