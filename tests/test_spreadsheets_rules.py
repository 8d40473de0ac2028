"""Allowed and forbidden locations, areas, and bounds on distances. All sites are invented."""

import pytest

import spls_rs as spls
from sheets import (
    COST,
    HEADER,
    LOADS,
    PAIRS,
    PLAIN,
    ROOMS,
    SHOPS,
    beside,
    chart,
    costs,
    read,
    write,
)

PLACES = ["Facility", "Location"]
BOUNDS = ["Facility", "Other", "At least", "At most"]
LISTED = [PLACES, ["Cut", "B1"], ["Cut", "B3"], ["Weld", "B2"]]
OPEN = [[1, 0, 1, 0], [0, 1, 0, 0], [1, 1, 1, 1]]
SIZES = {"Locations": [["Name", "Area"], *zip(ROOMS, [30, 45.5, 60, 20], strict=True)]}
NEEDS = {"Facilities": [["Name", "Area"], ["Cut", 45.5], ["Weld", 25], ["Coat", None]]}
PLAN = [["Name", "x", "y"], *([room, i, 0] for i, room in enumerate(ROOMS))]
FITS = [[0, 1, 1, 0], [1, 1, 1, 0], [1, 1, 1, 1]]
NUMBERED = {
    "Distances": chart([1, 2, 3], [[0, 1, 2], [1, 0, 1], [2, 1, 0]], corner="Room"),
    "Loads": chart([1, 2, 3], LOADS, corner="Shop"),
}


@pytest.fixture
def load(tmp_path):
    return lambda sheets, roles=None: read(write(tmp_path / "site.xlsx", PLAIN | sheets), roles)


def marks(yes, no):
    return chart(SHOPS, [[yes if x else no for x in row] for row in OPEN], ROOMS, "Facility")


def transposed(rows):
    return [list(row) for row in zip(*rows, strict=True)]


@pytest.mark.parametrize(
    "sheets",
    [
        {"Allowed": LISTED},
        {"Allowed": LISTED[1:]},
        {"Allowed rooms": [row[::-1] for row in LISTED]},
        {"Erlaubt": [["Abteilung", "Raum"], ["cut", "B1; b3"], ["Weld", 2]]},
        {"Allowed": [["Cut", "B1", "B3"], ["Weld", "B2"]]},
        {"Allowed": [["Facility", "Room 1", "Room 2"], ["Cut", "B1", "B3"], ["Weld", "B2"]]},
        {"Allowed": marks("x", None)},
        {"Allowed": [["x = allowed, blank = not allowed"], *marks(1, 0)]},
        {"Allowed": transposed(marks("Yes", "no"))},
        {"Allowed": marks(True, False)},
        {"Allowed": [[None, "B3", "B2", "B1"], ["Cut", "X", "-", "x"], ["Weld", None, "x"]]},
        {"Forbidden": marks(None, "x")},
        {"Allowed": [*LISTED, ["Cut", "B4"]], "Forbidden": [PLACES, ["Cut", "B4"]]},
        {"Rules": [["Allowed"], *LISTED, ["Cut", "B4"], [], ["Forbidden"], PLACES, ["Cut", "B4"]]},
    ],
)
def test_allowed_locations_in_every_form(load, sheets):
    problem, said = load(sheets)
    assert (problem.allowed.tolist(), costs(problem)) == (OPEN, [COST])
    assert "2 of the facilities may take only some locations, which rules out 5 of 12" in said


def test_the_corner_says_which_way_round_numbered_marks_are(load):
    numbers = [[1, 1, 0], [0, 1, 1], [0, 0, 1]]
    for corner, allowed in (("Facility", numbers), ("Room", transposed(numbers))):
        problem, _ = load(NUMBERED | {"Allowed": chart([1, 2, 3], numbers, corner=corner)})
        assert problem.allowed.tolist() == allowed
    with pytest.raises(ValueError, match="cell A1: the rows could be facilities or locations"):
        load(NUMBERED | {"Allowed": chart([1, 2, 3], numbers)})


def test_lists_of_numbers_are_not_taken_for_flows(load):
    problem, _ = load(
        NUMBERED
        | {
            "Rules": [BOUNDS, [1, 2, 1, 2], [2, 3, 1, 1]],
            "Facilities": [["Name", "Area", "Staff"], [1, 2, 9], [2, 3, 9], [3, 1, 9]],
            "Locations": [["Name", "Area", "Floor"], [1, 3, 0], [2, 1, 0], [3, 2, 0]],
        }
    )
    assert (problem.n_objectives, len(problem.rules)) == (1, 4)
    assert problem.allowed.tolist() == [[1, 0, 1], [1, 0, 0], [1, 1, 1]]


@pytest.mark.parametrize(
    "sheets",
    [
        {"Rules": [BOUNDS, ["Cut", "Weld", 6.5, 12], ["Coat", "Cut", None, 6]]},
        {"Sheet3": [[*BOUNDS, "Why"], ["Cut", "Weld", "6,5", 12, "Dust"], ["Coat", "Cut", "-", 6]]},
        {
            "Regeln": [
                ["Nr", "Von", "Nach", "Min (m)", "Max (m)"],
                [1, "Cut", "Weld", 6.5, 12],
                [2, "Coat", "Cut", None, 6],
            ]
        },
    ],
)
def test_bounds(load, sheets):
    problem, said = load(sheets)
    assert problem.rules == (spls.Apart(0, 1, 6.5), spls.Near(0, 1, 12), spls.Near(2, 0, 6))
    assert costs(problem) == [COST] and "2 pairs must be near; 1 pair must be apart" in said


def test_areas(load):
    assert load(SIZES | NEEDS)[0].allowed.tolist() == FITS
    assert (
        load({"Sheet3": SIZES["Locations"], "Sheet4": NEEDS["Facilities"]})[0].allowed.tolist()
        == FITS
    )
    plan = beside(SIZES["Locations"], [["x", "y"], *([i, 0] for i in range(4))], gap=0)
    problem, said = load({"Locations": [plan[0], *plan[:0:-1]]} | NEEDS)
    assert problem.allowed.tolist() == FITS and "not 'Area'" not in said


@pytest.mark.parametrize(("sheets", "sheet"), [(SIZES, "Locations"), (NEEDS, "Facilities")])
def test_areas_on_one_side_get_one_warning(load, sheets, sheet):
    problem, said = load(sheets)
    assert problem.allowed is None and said.count("Warning") == 1
    assert f"sheet '{sheet}', cell B1: these areas limit nothing" in said


@pytest.mark.parametrize(
    "rows", [[["Name"], ["Cut"], ["Store"]], [["Name", "Area"], ["Store", 60]]]
)
def test_a_facility_without_flows_is_real(load, rows):
    problem, said = load(SIZES | {"Departments": rows, "Pins": [PLACES, ["Store", "B3"]]})
    assert (costs(problem, [*SHOPS, "Store"]), problem.fixed) == ([COST], {3: 2})
    assert "added 'Store' to the facilities" in said


@pytest.mark.parametrize(
    ("name", "rows", "cause"),
    [
        ("Allowed", [PLACES, ["Cutt", "B1"]], "A2: 'Cutt' is not a known facility; did you mean"),
        ("Allowed", [PLACES, ["Cut", "B1, B9"]], "B2: 'B9' is not a known location"),
        ("Allowed", [*LISTED, [None, "B4"]], "A5: a name is missing"),
        ("Allowed", marks(2, 0), "B2: '2' is not a mark"),
        ("Allowed", [[None, "B1", "B9"], ["Cut", "x", "x"]], "C1: 'B9' is not a known location"),
        ("Allowed", [*marks("x", None)[:3], ["Caot"]], "A4: 'Caot' is not a known facility"),
        ("Allowed", [[*PLACES, "OK"], ["Cut", "B1", "yes"], ["Cut", "B2", "no"]], "C1: .* switch"),
        ("Allowed", [[*PLACES, "Forbidden"], ["Cut", "B1", "B2"]], "C1: .* both hold locations"),
        ("Allowed", [["Shop", "Size"], ["Cut", "large"]], "B2: 'large' is not a known location"),
        ("Rules", [BOUNDS, ["Cut", "Wled", 6]], "B2: 'Wled' is not a known facility"),
        ("Rules", [BOUNDS, ["Cut", "cut", 6]], "B2: 'Cut' is paired with itself"),
        ("Rules", [BOUNDS[1:], ["Weld", 6]], "A1: expected the header"),
        ("Rules", [BOUNDS, ["Cut", None, 6]], "B2: a name is missing"),
        ("Rules", [BOUNDS, ["Cut", "Weld", 12, 6]], "D2: .* at least 12 and at most 6 apart$"),
        (
            "Rules",
            [BOUNDS, ["Cut", "Weld", 9], ["Weld", "Cut", None, 6]],
            "D3: .*see 'Rules', cell C2",
        ),
        ("Rules", [BOUNDS, ["Cut", "Weld", -1]], "C2: a distance cannot be -1"),
        ("Rules", [BOUNDS, ["Cut", "Weld", "near"]], "C2: 'near' is not a number"),
        ("Rules", [[*BOUNDS[:3], "Up to"], ["Cut", "Weld", 6, 12]], "D2: this could be a bound"),
        ("Facilities", [["Name", "Area"], ["Wled", 25]], "A2: .* did you mean 'Weld'"),
        ("Facilities", [["Name", "Area"], ["Cut", 5], ["Cut", 6]], "A3: 'Cut' is already in A2"),
        ("Facilities", [["Name", "Area"], ["Cut", -5]], "B2: 'Area' cannot be negative"),
        (
            "Facilities",
            [["Name", "Area"], ["Gym", 5], ["Bar", 5]],
            "A2: .* 5 facilities do not fit",
        ),
        ("Locations", SIZES["Locations"][:4], "B1: the location 'B4' has no area"),
        (
            "Pins",
            [PLACES, ["Cut", "B1"]],
            r"B2: .* area of 45.5 \('Facilities', cell B2\).* has 30",
        ),
    ],
)
def test_a_bad_rule_is_refused_at_its_cell(load, name, rows, cause):
    with pytest.raises(ValueError, match=f"sheet '{name}', cell {cause}") as caught:
        load(SIZES | NEEDS | {name: rows})
    assert not isinstance(caught.value, spls.InfeasibleError)


@pytest.mark.parametrize(
    ("sheets", "cause"),
    [
        ({"Allowed": LISTED}, r"is not among its allowed locations \('Allowed', cell A2\)"),
        ({"Forbidden": marks(None, 1)}, "'Forbidden', cell E2 forbids that"),
    ],
)
def test_a_pin_on_a_location_that_is_ruled_out(load, sheets, cause):
    with pytest.raises(
        ValueError, match=f"'Pins', cell B2: 'Cut' is pinned to 'B4', but .*{cause}"
    ):
        load(sheets | {"Pins": [PLACES, ["Cut", "B4"]]})


@pytest.mark.parametrize(
    ("sheets", "cause"),
    [
        ({"Allowed": [*marks("x", None)[:3], ["Coat"]]}, "A4: 'Coat' fits nowhere: .* take it off"),
        ({"Forbidden": marks("x", None)}, "A4: 'Coat' fits nowhere: every location is forbidden"),
        (
            SIZES | {"Facilities": [["Name", "Area"], ["Cut", 61]]},
            "B2: .* the largest, 'B3', has 60",
        ),
        (SIZES | NEEDS | {"Allowed": LISTED[:2]}, "A2: .* 'B1', .* out by 'Facilities', cell B2"),
        (
            {"Allowed": [PLACES, ["Cut", "B2"], ["Coat", "B2"]]},
            r"Cut and Coat have only 1 .*: B2 \(see 'Allowed', cell A2; 'Allowed', cell A3\)",
        ),
    ],
)
def test_rules_that_leave_no_layout(load, sheets, cause):
    with pytest.raises(spls.InfeasibleError, match=cause):
        load(sheets)


@pytest.mark.parametrize(
    ("name", "rows", "role"),
    [("Not allowed", LISTED, "forbidden"), ("Sheet3", marks("x", None), "allowed")],
)
def test_rules_in_doubt_can_be_given_their_role(load, name, rows, role):
    with pytest.raises(ValueError, match=f'--sheet "{name}={role}"'):
        load({name: rows})
    assert load({name: rows}, {name: role})[0].allowed[0, 0] == (role == "allowed")


@pytest.mark.parametrize(
    "sheets",
    [
        {"Rules": [["Keep the doors clear."]], "Allowed": [["Ask the manager"]]},
        {"Allowed": [PLACES], "Rules": [BOUNDS], "Facilities": [["Name", "Area", "Moving cost"]]},
        {"Departments": [["Name", "Area"], ["Cut", 5], ["Cut", "large"]]},
        {"Departments": [["Name", "Head"], ["Sales", "Ann"], ["Legal", "Bo"], ["Cut", "Cy"]]},
        {"Departments": [["Name", "Moving cost"], ["Cut", 5], ["Weld", "ask"]]},
        {"Distances": [["Along the permitted routes"], *PLAIN["Distances"]], "Locations": PLAN},
        {"Pins": [["Not allowed to move"], PLACES, ["Cut", "B1"]]},
        {"Ratings": [["Supplier", "Stars"], ["Acme", 4]]},
        {"Loads": [[*HEADER[:2], "Minimum"], *PAIRS]},
    ],
)
def test_what_states_no_rule_leaves_the_problem_as_it_is(load, sheets):
    problem, _ = load(sheets)
    assert (costs(problem), problem.allowed, problem.rules) == ([COST], None, ())
