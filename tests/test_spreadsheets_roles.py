"""What each table is for: inferred, stated with --sheet, and shown by ``spls inspect``."""

import json

import pytest

import spls_rs as spls
from sheets import (
    COST,
    HEADER,
    LOADS,
    METRES,
    PAIRS,
    PLAIN,
    ROOMS,
    SHOPS,
    SITE,
    beside,
    chart,
    costs,
    read,
    write,
)

PINS = [["Facility", "Location"], ["Cut", "B2"]]
TODAY = [["Department", "Room"], ["Cut", "B1"], ["Weld", "B2"], ["Coat", "B3"]]
POINTS = [["Name", "x", "y"], *([room, 6 * i, 0] for i, room in enumerate(ROOMS))]
MARKS = chart(SHOPS, [[1, 0, 1, 1], [0, 1, 1, 0], [1, 1, 1, 1]], ROOMS)
SAME_SIZE = {"Sheet1": chart(ROOMS[:3], [r[:3] for r in METRES[:3]]), "Sheet2": PLAIN["Loads"]}


@pytest.fixture
def book(tmp_path):
    return lambda sheets, roles=None: read(write(tmp_path / "site.xlsx", sheets), roles)[0]


@pytest.mark.parametrize(
    "sheets",
    [
        {"Sheet1": PLAIN["Loads"], "Sheet2": SITE["Distances"]},
        {"Sheet1": POINTS, "Sheet2": [HEADER, *PAIRS]},
        {"Sheet1": POINTS, "Sheet2": SITE["Distances"], "Sheet3": [HEADER, *PAIRS]},
        {"Entfernungen": SAME_SIZE["Sheet1"], "Fahrten": [["Von", "Nach", "Anzahl"], *PAIRS]},
        {"距离": SAME_SIZE["Sheet1"], "物流": [["从", "到", "数量"], *PAIRS]},
        {"Sheet1": [["Distances in metres"], *SAME_SIZE["Sheet1"]], "Sheet2": PLAIN["Loads"]},
        {"Data": [["Loads"], *PLAIN["Loads"], [], ["Distances"], *SAME_SIZE["Sheet1"]]},
        SITE | {"Walking distance": PLAIN["Loads"]},
        SITE | {"Fixed": PLAIN["Loads"]},
        PLAIN | {"Departments": [["Name", "Area", "Staff"], ["Cut", 40, 2], ["Weld", 30, 1]]},
        PLAIN | {"Belegung heute": TODAY},
        PLAIN | {"Locations": beside(POINTS, [["Occupant"], *zip(SHOPS)], gap=0)},
        PLAIN | {"Locations": beside(POINTS, [["Current"], ["Cut"]], gap=0)},
    ],
)
def test_roles_are_inferred_where_the_content_decides(book, sheets):
    problem = book(sheets)
    assert (costs(problem), problem.fixed) == ([COST], {})


@pytest.mark.parametrize(
    "sheets",
    [
        {"Fixed departments": PINS},
        {"Feste Plätze": [["Abteilung", "Raum"], ["Cut", "B2"]]},
        {"Sheet3": [["Pinned"], ["Cut", "B2"]]},
        {"Pins": [["Nr", "Mikä", "Missä"], [1, "Cut", "B2"]]},
        {"Loads": [["Loads"], *PLAIN["Loads"], [], ["Pins"], *PINS]},
        {"Loads": [HEADER, *PAIRS, [], ["Pins"], ["Cut", "B2"]]},
    ],
)
def test_pins_are_found_under_other_names(book, sheets):
    assert book(PLAIN | sheets).fixed == {0: 1}


def test_two_lists_of_pins_may_touch(book):
    pins = beside(PINS, [PINS[0], ["Weld", "B4"]], gap=0)
    assert book(PLAIN | {"Pins": pins}).fixed == {0: 1, 1: 3}


@pytest.mark.parametrize(
    ("sheets", "message"),
    [
        ({"Locations": beside(POINTS, [["Stays"], [], ["Cut"]], gap=0)}, "D3: .* could hold pins"),
        ({"Loads": beside(PLAIN["Loads"], [["Fixed"], ["B2"]], gap=0)}, "E2: .* could hold pins"),
        ({"Loads": [[*HEADER, "Fixed"], [*PAIRS[0], "B2"], *PAIRS[1:]]}, "D2: .* could hold pins"),
        ({"Loads": [HEADER, *PAIRS, [], ["Cut", "B2"]]}, "A7:B7: .* pins or the layout"),
        ({"Loads": [HEADER, *PAIRS, *PINS]}, "A6:B7: .* pins or the layout"),
        ({"Pins": [["Cutt", "B 22"], ["Weld", "B1"]]}, "A1: 'Cutt' is not a known facility"),
        (
            {"Pins": [["Facility", "Old room", "New room"], ["Cut", "B1", "B2"]]},
            "C1: .* both hold locations",
        ),
    ],
)
def test_pins_are_never_dropped(book, sheets, message):
    with pytest.raises(ValueError, match=message):
        book(PLAIN | sheets)


def test_files_that_share_a_prefix(tmp_path):
    for name, rows in (PLAIN | {"Pins": PINS, "Notes": [["Invented"]]}).items():
        lines = (",".join("" if cell is None else str(cell) for cell in row) for row in rows)
        (tmp_path / f"site-{name}.csv").write_text("\n".join(lines))
    problem = spls.read_instance(tmp_path)
    assert (costs(problem), problem.fixed) == ([COST], {0: 1})


def test_a_folder_is_read_in_one_order_on_every_system(tmp_path):
    for name in ("distances", "a", "B"):
        (tmp_path / f"{name}.csv").write_text("0,1\n2,0\n")
    assert spls.read_instance(tmp_path).objective_names == ("B", "a")


@pytest.mark.parametrize(
    ("name", "rows", "message"),
    [
        ("Sheet3", PINS, "pins or the layout in use"),
        ("Sheet3", [["Cut", "B2"]], "pins or the layout in use"),
        ("Keep", [PINS[0], ["Cutt", "B2"]], "pins or the layout in use"),
        ("Fixed departments", [["Cut", "Bay two"]], "sounds like pins"),
        ("Staff", chart(SHOPS, [[4, 5, 6]] * 3, [1, 2, 3]), "such as shifts"),
        ("Not fixed", PINS, "pins or the layout in use"),
        ("Locations", TODAY, "pins or the layout in use"),
        ("Departments", [["Name", "Area", "Now in"], ["Cut", 40, "B1"]], "pins or the layout"),
        ("Crane distances", [HEADER, ["B1", "B2", 3]], "second table of distances"),
        ("Crane", chart(ROOMS, METRES), "second table of distances"),
        ("Constraints", MARKS, "sounds like rules"),
        ("Sheet3", MARKS, "only marks facilities"),
        ("Sheet3", chart(SHOPS, [["x", None, "x", None]] * 3, ROOMS), "only marks facilities"),
        ("Rules", [["Facility", "Other", "Distance"], *PAIRS], "sounds like rules"),
        ("Neighbours", [["Cut", "Weld"], ["Weld", "Coat"]], "'Neighbours'"),
        ("Budget", chart(SHOPS, LOADS, ["Q1", "Q2", "Q3"]), "no row for 'Q1'"),
    ],
)
def test_a_doubt_is_refused_and_can_be_settled(book, name, rows, message):
    with pytest.raises(ValueError, match=f'{message}.*--sheet "{name}='):
        book(PLAIN | {name: rows})
    problem = book(PLAIN | {name: rows}, {name: "ignore"})
    assert (costs(problem), problem.fixed) == ([COST], {})


def test_each_role_can_be_stated(book):
    with pytest.raises(ValueError, match=r"none of 'Sheet1', 'Sheet2' .*Sheet1=distances"):
        book(SAME_SIZE)
    assert costs(book(SAME_SIZE, {"sheet1": "Distances"})) == [COST]
    assert book(PLAIN | {"Sheet3": PINS}, {"Sheet3": "pins"}).fixed == {0: 1}
    assert costs(book(PLAIN | {"Sheet3": MARKS}, {"Sheet3": "linear"})) == [COST, 3]
    plan = {"Plan": [["Tila", "Itä", "Pohjoinen"], *POINTS[1:]], "Loads": PLAIN["Loads"]}
    assert costs(book(plan, {"Plan": "locations"})) == [COST]
    one_way = {"Goods": [["Mistä", "Mihin", "Kpl"], ["Cut", "Weld", 2]]}
    assert costs(book(PLAIN | one_way, {"Goods": "flows"})) == [COST, 12]
    both = {"Data": [*PLAIN["Loads"], [], *SAME_SIZE["Sheet1"]]}
    assert costs(book(both, {"Data!B7": "distances"})) == [COST]


def test_hidden_pins_and_a_column_of_pins_are_not_passed_over(tmp_path, book):
    def hide(workbook):
        workbook["Pins"].sheet_state = "hidden"

    path = write(tmp_path / "hidden.xlsx", PLAIN | {"Pins": PINS}, hide)
    with pytest.raises(ValueError, match="these pins are hidden"):
        spls.read_instance(path)
    assert spls.read_instance(path, sheets={"Pins": "pins"}).fixed == {0: 1}
    with pytest.raises(ValueError, match=r"cell C1: 'Fixed\?' cannot pin single rows"):
        book(PLAIN | {"Layout": [[*TODAY[0], "Fixed?"], [*TODAY[1], "yes"]]})


def test_lists_with_no_name_in_common_are_refused(book):
    with pytest.raises(ValueError, match="cell A2: neither '1' nor any other name"):
        book(SITE | {"A": [HEADER, ["Cut", "Weld", 1]], "B": [HEADER, [1, 2, 5]]})


def test_inspect_shows_each_table_and_what_is_unclear(cli):
    write(
        "s.xlsx",
        {
            "Data": [["Loads"], *PLAIN["Loads"], [], ["Distances"], *SITE["Distances"]],
            "Sheet3": PINS,
        },
    )
    run = cli.run("inspect s.xlsx")
    rows = [line.split()[:4] for line in run.out.splitlines()[2:5]]
    assert rows[:2] == [
        ["Data", "A1:D5", "Loads", "flows"],
        ["Data", "A7:E12", "Distances", "distances"],
    ]
    assert (rows[2][:3], run.status) == (["Sheet3", "A1:B2", "unclear"], 2)
    run = cli.ok("inspect s.xlsx --sheet Sheet3=pins --json")
    last = {"sheet": "Sheet3", "cells": "A1:B2", "title": "", "role": "pins", "why": "as asked"}
    assert json.loads(run.out)["tables"][-1] == last and "3 facilities (1 pinned)" in run.err


def test_solve_and_evaluate_take_the_roles(cli):
    write("s.xlsx", SAME_SIZE | {"Sheet3": TODAY})
    roles = "--sheet Sheet1=distances --sheet Sheet3=layout"
    assert "proven optimal" in cli.ok(f"solve s.xlsx {roles}").out
    assert json.loads(cli.ok(f"evaluate s.xlsx {roles} --json").out)["objectives"] == [[COST]]
    cli.refuses("solve s.xlsx --sheet Sheet1", "--sheet takes NAME=ROLE")
    cli.refuses("solve s.xlsx --sheet Sheet1=walls", "--sheet: the role of 'Sheet1' must be one of")
    cli.refuses(
        "solve s.xlsx --sheet Shet1=pins", "no sheet or table 'Shet1'; did you mean 'Sheet1'"
    )


def test_the_wrong_kind_of_file_is_told_where_it_belongs(cli):
    write("s.xlsx", PLAIN)
    cli.ok("solve s.xlsx --output f.json --output f.csv --checkpoint state")
    cli.refuses("pick s.xlsx", "s.xlsx is a workbook, not a saved result (.json): if it holds")
    cli.refuses("pick f.csv", "f.csv is a CSV file")
    cli.refuses("plot state --output p.png", "state is a checkpoint")
    cli.refuses("solve f.json", "f.json is a saved result, not a problem: 'spls pick'")
    cli.refuses("inspect state", "as --checkpoint")
