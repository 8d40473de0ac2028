"""Ordinary sheets that could pass for another problem."""

import pytest

from sheets import COST, HEADER, LOADS, PAIRS, PLAIN, ROOMS, SHOPS, SITE, chart, costs, read, write
from spls_rs._readers.spreadsheets import is_own_table

FLOWS = {"Loads": chart(SHOPS, LOADS)}
HALLS = {"Cut": "North", "Weld": "South", "Coat": "South"}
PLACES = ["Facility", "Location"]


@pytest.fixture
def load(tmp_path):
    return lambda sheets: read(write(tmp_path / "site.xlsx", sheets))


def with_halls(header):
    return [header, *([HALLS[a], a, HALLS[b], b, n] for a, b, n in PAIRS)]


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (
            with_halls(["From hall", "From shop", "To hall", "To shop", "Loads"]),
            "B1: 'From hall' and 'From shop' could both hold the names",
        ),
        (
            [["From", "Via", "To", "N"], ["Cut", "Weld", "Coat", 5], ["Weld", None, "Cut", 2]],
            "B1: 'Via' seems to hold further stops",
        ),
        (
            [["From", "To 1", "To 2", "N"], ["Cut", "Weld", "Coat", 5], ["Coat", "Cut", None, 2]],
            "C1: 'To 2' seems to hold further stops",
        ),
        (
            [["Part", "Lot", "1st", "2nd", "3rd"], ["p", 5, *SHOPS], ["q", 2, "Coat", "Cut"]],
            "no matrix",
        ),
        ([HEADER, *PAIRS, ["Weld;Cut;3"]], "A6: 'Weld;Cut;3' seems to be a whole row"),
        (chart([*SHOPS, "Dock"], [*LOADS, ["5 t", "3 t"]], SHOPS), "B5: '5 t' is not a number"),
        (
            chart(SHOPS, [[*row, "5 t"] for row in LOADS], [*SHOPS, "Dock"]),
            "E2: '5 t' is not a number",
        ),
    ],
)
def test_flows_that_would_be_lost_or_merged_are_refused(load, rows, cause):
    with pytest.raises(ValueError, match=cause):
        load(SITE | {"Loads": rows})


def test_plain_headings_settle_which_columns_hold_the_names(load):
    problem, _ = load(SITE | {"Loads": with_halls(["From hall", "From", "To hall", "To", "N"])})
    assert costs(problem) == [COST]


@pytest.mark.parametrize(
    ("headings", "rest", "cause"),
    [
        (["x size", "y size", "x centre", "y centre"], [[1, 2]] * 4, "could both be a coordinate"),
        (["x (m)", "y (cm)"], [[]] * 4, "must be in one unit"),
        (["x", "y", "z"], [[None], [None], [4], [4]], "D2: a coordinate is missing"),
        (["x", "y", "On floor"], [[0], [0], [1], [1]], "between floors"),
        (["x", "y", "Elevation"], [[0], [0], [4], [4]], "between floors"),
    ],
)
def test_coordinates_that_may_not_give_the_distances_are_refused(load, headings, rest, cause):
    rows = [["Name", *headings], *([room, 6 * i, 0, *rest[i]] for i, room in enumerate(ROOMS))]
    with pytest.raises(ValueError, match=cause):
        load({"Locations": rows} | FLOWS)
    if "z" not in headings:
        assert costs(load({"Locations": rows} | PLAIN)[0]) == [COST]


def test_a_distance_of_zero_is_pointed_out(load):
    neighbours = [[6 * (abs(a - b) == 1) for b in range(4)] for a in range(4)]
    _, notes = load({"Distances": chart(ROOMS, neighbours)} | FLOWS)
    assert "took 0, as from 'B1' to 'B3'" in notes


@pytest.mark.parametrize("columns", [SHOPS, ROOMS[:3]])
def test_a_tag_in_the_corner_counts(load, columns):
    problem, _ = load(SITE | {"Light": chart(SHOPS, LOADS, columns, "Light (max)")})
    assert problem.maximise == (True,)


@pytest.mark.parametrize("name", ["Light (max.)", "Light (lux, max)", "Licht maximieren"])
def test_a_word_for_maximum_that_is_no_tag_gets_a_warning(load, name):
    problem, notes = load(SITE | {name: chart(SHOPS, LOADS)})
    assert problem.maximise == (False,)
    assert "is minimised; to maximise it" in notes


@pytest.mark.parametrize(("yes", "no"), [("yes", "no"), ("Ja", "Nein"), (True, False)])
def test_pins_that_may_be_switched_off_are_refused(load, yes, no):
    pins = [[*PLACES, "Active"], ["Cut", "B1", yes], ["Weld", "B2", no]]
    with pytest.raises(ValueError, match="C1: 'Active' cannot switch"):
        load(PLAIN | {"Pins": pins})


@pytest.mark.parametrize("name", ["Fixed cost", "Current rent"])
def test_a_list_of_costs_is_neither_pins_nor_a_layout(load, name):
    with pytest.raises(ValueError, match="could be linear costs"):
        load(PLAIN | {name: [[*PLACES, "Cost"], ["Cut", "B2", 500], ["Weld", "B3", 300]]})


def test_pins_are_no_export_wherever_they_lie(tmp_path):
    for name, is_own in (("pins.csv", True), ("chosen.csv", False)):
        (tmp_path / name).write_bytes(b"facility,location\r\nCut,B1\r\n")
        assert is_own_table(tmp_path / name) is is_own
