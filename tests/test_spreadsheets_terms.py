"""Closeness charts, an objective's own distances, floors and moves. All sites are invented."""

import numpy as np
import pytest

import spls_rs as spls
from sheets import COST, HEADER, LOADS, PAIRS, PLAIN, ROOMS, SHOPS, SITE, chart, costs, read, write

FLOWS = {"Loads": PLAIN["Loads"]}
TRIANGLE = chart(SHOPS, [["-", "A", "X"], [None, "x", "I"], [None, None, "-"]])
RATED = [["Cut", "Weld", "A"], ["Cut", "Coat", "X"], ["Weld", "Coat", "I"]]
CRANE = [[0, 1, 9, 9], [2, 0, 3, 9], [5, 4, 0, 9], [9, 9, 9, 0]]
BY_CRANE = 7 * 1 + 2 * 9 + 4 * 3 + 1 * 5
FLOORS = [["Name", "x", "y", "Floor"], ["B1", 0, 0, 0], ["B2", 3, 4, 0], ["B3", 0, 0, 2]]
TODAY = [["Facility", "Location"], ["Cut", "B2"], ["Weld", "B1"], ["Coat", "B3"]]


@pytest.fixture
def book(tmp_path):
    return lambda sheets: write(tmp_path / "site.xlsx", sheets)


@pytest.mark.parametrize(
    "rows",
    [
        TRIANGLE,
        [[None, "Weld", "Coat"], ["Cut", "a", "X/2"], ["Weld", None, "I (1, 3)"]],
        [[None, "Cut", "Weld"], ["Weld", "A"], ["Coat", "X", "I"], [], ["A", "Essential"]],
        [["From", "To", "Rating", "Reason"], *([*row, 1] for row in RATED)],
        [["Facility", "Other", "Closeness"], *RATED],
        [["Rating", "Other", "Facility"], *(row[::-1] for row in RATED)],
        [[*TRIANGLE[0], "Remark"], *([*row, "agreed"] for row in TRIANGLE[1:])],
        RATED,
    ],
)
def test_closeness_in_every_form(book, rows):
    problem, said = read(book(SITE | {"Nearness": rows}))
    assert (problem.objective_names, costs(problem)) == (("Nearness",), [4 * 6 - 12 + 2 * 6])
    assert "A = 4, E = 3, I = 2, O = 1, U = 0, X = -1" in said


def test_x_pushes_apart_and_ratings_replace_the_numbers(book):
    best = spls.solve(read(book(SITE | {"Near": TRIANGLE}))[0]).pick().permutation
    assert abs(best[0] - best[2]) == 2
    ratings = [
        ["Letter", "Meaning", "Value"],
        ["A", "Must", 10],
        ["i", "Nice", 2.5],
        ["X", "No", -50],
    ]
    problem, said = read(book(PLAIN | {"Near": TRIANGLE, "Ratings": ratings}))
    assert costs(problem) == [COST, 60 - 600 + 15] and "A = 10, I = 2.5, X = -50" in said
    _, said = read(book(SITE | {"Near": TRIANGLE, "Ratings": [["A", 6], ["I", 4], ["X", 1]]}))
    assert "cell B3: X is 1, but only a value below 0 pushes" in said


def test_a_chart_may_rate_only_some_of_the_facilities_in_a_list(book):
    sheets = {"Near": chart(SHOPS[:2], [[None, "E"], []]), "Loads": [HEADER, *PAIRS]}
    assert costs(read(book(SITE | sheets))[0]) == [18, COST]


def test_a_pair_that_alone_counts_twice_is_pointed_out(book):
    problem, said = read(book(SITE | {"Near": [*RATED, ["Weld", "Cut", "A"]]}))
    assert costs(problem) == [48] and "cell C1: this pair is also rated in C4" in said


def test_letters_beside_amounts_and_as_names_are_no_ratings(book):
    classed = [[*HEADER, "Class"], *([*row, "A"] for row in PAIRS)]
    for rows in (classed, classed[1:]):
        assert costs(read(book(SITE | {"Loads": rows}))[0]) == [COST]
    ticks = book(SITE | {"Next to": chart(SHOPS, [["-", "x", "o"], [], []])})
    with pytest.raises(ValueError, match="'x' is not a number"):
        read(ticks)
    assert costs(read(ticks, {"Next to": "closeness"})[0]) == [-6 + 12]
    assert costs(read(book(SITE | {"Loads": chart("AEI", LOADS)}))[0], list("AEI")) == [COST]


@pytest.mark.parametrize(
    ("sheets", "cause"),
    [
        ({"Near": [*RATED, ["Coat", "Weld", "B"]]}, "C4: 'B' is not one of the closeness letters"),
        ({"Near": [*RATED, ["Cut", "Weld", "E"]]}, "C4: this pair is already rated A in row 1"),
        ({"Near": [*RATED, ["Cut", "Cut", "E"]]}, "B4: 'Cut' is paired with itself"),
        ({"Near": [[None, "Cut", "Wled", "Coat"], *TRIANGLE[1:]]}, "A3: .* did you mean 'Wled'"),
        ({"Near (max)": TRIANGLE}, r"A1: \(max\) would put the pairs rated A farthest"),
        ({"Near": TRIANGLE, "Ratings": [["A", 9]]}, "D2: the ratings give X no value"),
        ({"Near": TRIANGLE, "Ratings": [["A", 9], ["B", 1]]}, "A2: 'B' is not one of"),
        ({"Load (distances)": chart(ROOMS, CRANE)}, "no flows are called so; did you mean 'Loads'"),
        ({"Loads (distances)": [HEADER, ["B1", "B2", 3]]}, "A2: .* lack the location 'B3'"),
    ],
)
def test_faulty_terms_are_refused(book, sheets, cause):
    with pytest.raises(ValueError, match=cause):
        read(book(PLAIN | sheets))


def test_an_objective_has_its_own_distances(book):
    backwards = chart(ROOMS[::-1], [row[::-1] for row in CRANE[::-1]])
    sheets = PLAIN | {"Lifts": PLAIN["Loads"]}
    assert costs(read(book(sheets | {"lifts (Distances)": backwards}))[0]) == [COST, BY_CRANE]
    stated = read(book(sheets | {"Crane": backwards}), {"Crane": "distances of Lifts"})[0]
    assert costs(stated) == [COST, BY_CRANE]
    between_facilities = read(book(SITE | {"Walking (distances)": PLAIN["Loads"]}))[0]
    assert costs(between_facilities) == [COST]


@pytest.mark.parametrize(
    ("metric", "first_row"),
    [(None, [0, 5, 20]), ("euclidean", [0, 5, 20]), ("rectilinear", [0, 7, 20])],
)
def test_metrics_and_floors(book, metric, first_row):
    problem = spls.read_instance(
        book({"Locations": FLOORS} | FLOWS), metric=metric, floor_distance=10.0
    )
    assert (problem.distances[0].tolist(), problem.distances.dtype) == (first_row, np.int64)
    assert problem.coordinates[:2].tolist() == [[0, 0], [3, 4]]
    assert problem.coordinates[2, 0] > 3


@pytest.mark.parametrize("metric", ["euclidean", "rectilinear"])
@pytest.mark.parametrize(
    "xs", [(1.1, 4.4, 7.71), (500_001.1, 500_004.4, 500_007.71), (4.9, 8.2, 11.51)]
)
def test_a_bound_that_holds_on_paper_holds(book, metric, xs):
    plan = [["Name", "x", "y"], *([room, x, 0] for room, x in zip(ROOMS, xs, strict=False))]
    rules = [["Facility", "Other", "At least", "At most"], ["Cut", "Weld", 3.3, 3.3]]
    problem = spls.read_instance(book({"Locations": plan, "Rules": rules} | FLOWS), metric=metric)
    assert problem.distances[0, 1] != 3.3
    assert problem.violations([0, 1, 2]) == [] and len(problem.violations([1, 2, 0])) == 1


@pytest.mark.parametrize(
    ("sheets", "options", "cause"),
    [
        ({"Locations": FLOORS}, {}, "D1: .* between floors; give --floor-distance"),
        ({"Locations": [*FLOORS, ["B4", 1, 1, "G"]]}, {"floor_distance": 3}, "D5: a floor must be"),
        (
            {"Locations": [row[:3] for row in FLOORS]},
            {"floor_distance": 3},
            "needs a column 'floor'",
        ),
        ({"Locations": FLOORS}, {"floor_distance": -1}, "floor_distance must be 0 or more"),
        ({"Locations": FLOORS}, {"metric": "taxi"}, "metric must be euclidean or rectilinear"),
        (SITE, {"metric": "euclidean"}, "metric says how .* 'Distances' gives the distances"),
        (SITE, {"relocation": True}, "relocation needs today's layout"),
        (SITE | {"Layout": TODAY, "Moves": FLOWS["Loads"]}, {"relocation": True}, "another name"),
        (
            SITE | {"Layout": TODAY, "Facilities": [["Name", "Moving cost"], ["Cut", 5], ["Weld"]]},
            {"relocation": True},
            "B3: 'Weld' has no moving cost",
        ),
    ],
)
def test_options_that_do_not_fit_are_refused(book, sheets, options, cause):
    with pytest.raises(ValueError, match=cause):
        spls.read_instance(book(sheets | FLOWS), **options)


def test_moves_are_counted_or_priced(book):
    sheets = PLAIN | {"Current layout": TODAY, "Rent": chart(SHOPS, [[2, 3, 4, 5]] * 3, ROOMS)}
    plain = spls.read_instance(book(sheets))
    assert (plain.current.tolist(), costs(plain)) == ([1, 0, 2], [COST, 9])
    counted = spls.read_instance(book(sheets), relocation=True)
    assert (counted.objective_names, costs(counted)) == (("Loads", "Rent", "Moves"), [COST, 9, 2])
    sheets["Departments"] = [["Name", "Moving cost"], ["Coat", 1], ["Cut", 50], ["Weld", 700]]
    assert costs(spls.read_instance(book(sheets), relocation=True)) == [COST, 9, 750]


@pytest.mark.parametrize(
    ("sheets", "cause"),
    [
        ({"Layout": TODAY[:3]}, "the facility 'Coat' has no location"),
        ({"Layout": [*TODAY[:3], ["Coat", "B1"]]}, "cell B4: 'B1' is already taken"),
        ({"Layout": [["To be drawn"]]}, "expected two columns"),
        ({"Layout": TODAY, "Current layout": TODAY}, "both give the layout"),
    ],
)
def test_a_faulty_layout_is_an_error_only_where_it_is_needed(book, sheets, cause):
    problem, said = read(book(PLAIN | sheets))
    assert (costs(problem), problem.current) == ([COST], None) and cause in said
    with pytest.raises(ValueError, match=cause):
        spls.read_instance(book(PLAIN | sheets), relocation=True)
