"""Tables are found and read by their content, or refused with the cell and the cause."""

import datetime

import numpy as np
import pytest

import spls_rs as spls
from sheets import (
    COST,
    HEADER,
    LOADS,
    METRES,
    PAIRS,
    ROOMS,
    SHOPS,
    SITE,
    beside,
    chart,
    costs,
    read,
    write,
)

PEOPLE = [["Cut", "Coat", 3], ["Coat", "Weld", 5]]
PEOPLE_CHART = [[0, 0, 3], [0, 0, 0], [0, 5, 0]]
PEOPLE_COST = 3 * 12 + 5 * 6
ONE_WAY = {"Distances": chart(ROOMS[:3], [[0, 1, 2], [30, 0, 4], [50, 60, 0]])}
ONE_WAY_COST = 7 * 1 + 2 * 2 + 4 * 4 + 1 * 50
TURNED = np.transpose(LOADS).tolist()


@pytest.fixture
def flows(tmp_path):
    return lambda rows, site=SITE: read(write(tmp_path / "site.xlsx", site | {"Flows": rows}))


def totalled(word, corner=14):
    sums = [*([*row, sum(row)] for row in LOADS), [1, 7, 6, corner]]
    return chart([*SHOPS, word], sums)


def summarised(rows, word, statistic):
    """A chart with one more row and column, each a statistic of the shops' lines."""
    wider = [[*rows[0], word], *([*row, statistic(row[1:4])] for row in rows[1:])]
    return [*wider, [word, *map(statistic, [*zip(*wider[1:4], strict=True)][1:])]]


def mean(numbers):
    return sum(numbers) / len(numbers)


def with_column(heading, *cells):
    return [[*row, cell] for row, cell in zip(chart(SHOPS, LOADS), [heading, *cells], strict=True)]


def extended(*columns):
    """The list of pairs with more columns, each a position, a heading and its cells."""
    rows = [list(row) for row in [HEADER, *PAIRS]]
    for at, *cells in columns:
        for row, cell in zip(rows, cells, strict=True):
            row.insert(at, cell)
    return rows


ONE_OBJECTIVE = {
    **{
        f"totals called {word}": totalled(word)
        for word in ("Gesamtergebnis", "合计", "Yhteensä", "Σ", "All")
    },
    "totals without a corner": totalled("Kopā", None),
    "a column of totals": [row for row in totalled("Viso")[:-1]],
    "totals that come first": chart(
        ["Kokku", *SHOPS], [[14, 1, 7, 6], *([sum(row), *row] for row in LOADS)]
    ),
    "totals called In and Out": [*with_column("Out", 9, 4, 1), ["In", 1, 7, 6]],
    "averages": summarised(chart(SHOPS, LOADS), "Mittelwert", mean),
    "maxima": summarised(chart(SHOPS, LOADS), "Max", max),
    "totals and averages": summarised(totalled("Kokku"), "Average", mean),
    "a pivot table's blank": [*with_column("(blank)", None, None, None), ["(blank)"]],
    "a list's total first": [HEADER, ["Kokku", "Kokku", 14], *PAIRS],
    "a signature": [HEADER, *PAIRS, [], ["Prepared by", "Ann"]],
    "a remark on the next page": [["Loads"], HEADER, *PAIRS[:2], ["By: Ann"], HEADER, *PAIRS[2:]],
    "shifts and ranks": extended((3, "Shift", 1, 2, 1, 3), (4, "Rank", 1, 3, 2, 4)),
    "a list's total": [HEADER, *PAIRS, ["Yhteensä", None, 14]],
    "a list's total twice named": [HEADER, *PAIRS, ["Kokku", "Kokku", 14]],
    "subtotals": [
        HEADER,
        *PAIRS[:2],
        ["Cut Ergebnis", None, 9],
        PAIRS[2],
        ["Weld", "Total", 4],
        PAIRS[3],
    ],
    "numbered columns": chart(SHOPS, LOADS, [1, 2, 3]),
    "numbered rows": chart([1, 2, 3], LOADS, SHOPS, "No."),
    "marks on the diagonal": chart(SHOPS, [["inf", 7, 2], [0, "∞", 4], [1, 0, "X"]]),
    "spaces between cells": [["Cut Weld Coat"], ["Cut 0 7 2"], ["Weld 0 0 4"], ["Coat 1 0 0"]],
    "a list with spaces": [[" ".join(map(str, row))] for row in [HEADER, *PAIRS]],
    "a header on each page": [HEADER, *PAIRS[:2], HEADER, *PAIRS[2:]],
    "titled pages": [["Loads"], HEADER, *PAIRS[:2], [], ["Loads (continued)"], HEADER, *PAIRS[2:]],
    "empty rows and columns": [
        [r[0], None, r[1], None, r[2]] for p in [HEADER, *PAIRS] for r in (p, [None] * 3)
    ],
    "a legend beside": beside(chart(SHOPS, LOADS), [["Shift", "early"], ["Rate", 12]]),
    "codes": extended((0, "From code", 10, 10, 20, 30), (2, "To code", 20, 30, 30, 10)),
    "codes in any language": extended((3, "K1", 10, 10, 20, 30), (4, "K2", 20, 30, 30, 10)),
    "a running number": extended((0, "Järj", 1, 2, 3, 4)),
    "part numbers": extended((3, "Part no.", 4711, 815, 33, 4711)),
    "part numbers in German": extended((3, "Teilenummer", 4711, 815, 33, 4711)),
    "today's distances": extended((3, "Distance (m)", 12, 30, 18, 30)),
    "an escaped line break": [HEADER, ["Cut_x000D_\n", "Weld", 7], *PAIRS[1:]],
}


@pytest.mark.parametrize("rows", ONE_OBJECTIVE.values(), ids=ONE_OBJECTIVE)
def test_untidy_flows_cost_what_tidy_ones_do(flows, rows):
    assert costs(flows(rows)[0]) == [COST]


TWO_OBJECTIVES = {
    "lists side by side": beside([HEADER, *PAIRS], [["From", "To", "People"], *PEOPLE]),
    "lists with no gap": beside([HEADER, *PAIRS], [["From", "To", "People"], *PEOPLE], gap=0),
    "stacked lists": [HEADER, *PAIRS, ["From", "To", "People"], *PEOPLE],
    "titled lists": [["Loads"], HEADER, *PAIRS, [], ["People"], HEADER, *PEOPLE],
    "titles without a gap": [["Loads"], HEADER, *PAIRS, ["People"], HEADER, *PEOPLE],
    "titles without headers": [["Loads"], *PAIRS, [], ["People"], *PEOPLE],
    "unknown headers": [
        ["Loads"],
        ["Mistä", "Mihin", "Kpl"],
        *PAIRS,
        [],
        ["People"],
        ["Mistä", "Mihin", "Kpl"],
        *PEOPLE,
    ],
    "titled charts": [["Loads"], *chart(SHOPS, LOADS), [], ["People"], *chart(SHOPS, PEOPLE_CHART)],
    "charts side by side": beside(
        [["Loads"], *chart(SHOPS, LOADS)], [["People"], *chart(SHOPS, PEOPLE_CHART)]
    ),
    "named corners": [
        *chart(SHOPS, LOADS, corner="Loads"),
        [],
        *chart(SHOPS, PEOPLE_CHART, corner="People"),
    ],
    "charts with no gap beside": beside(
        chart(SHOPS, LOADS, corner="Loads"), chart(SHOPS, PEOPLE_CHART, corner="People"), gap=0
    ),
    "charts with no gap below": [
        *chart(SHOPS, LOADS, corner="Loads"),
        *chart(SHOPS, PEOPLE_CHART, corner="People"),
    ],
    "a chart and a list": beside(
        [["Loads"], *chart(SHOPS, LOADS)], [[], ["People"], HEADER, *PEOPLE]
    ),
    "a sum of columns": [
        [*HEADER, "People", "Kokku"],
        ["Cut", "Weld", 7, 0, 7],
        ["Cut", "Coat", 2, 3, 5],
        ["Weld", "Coat", 4, 0, 4],
        ["Coat", "Cut", 1, 0, 1],
        ["Coat", "Weld", 0, 5, 5],
    ],
}


@pytest.mark.parametrize("rows", TWO_OBJECTIVES.values(), ids=TWO_OBJECTIVES)
def test_each_table_on_a_sheet_is_an_objective(flows, rows):
    problem, _ = flows(rows)
    assert (costs(problem), problem.objective_names) == ([COST, PEOPLE_COST], ("Loads", "People"))


@pytest.mark.parametrize(
    "rows",
    [
        chart(SHOPS, TURNED, corner="To \\ From"),
        chart(SHOPS, TURNED, corner="Nach/Von"),
        chart(SHOPS, TURNED, corner="From → To ↓"),
        chart(SHOPS, LOADS, corner="To → From ↓"),
        [[None, "From"], *chart(SHOPS, TURNED)],
        [[None, "To"], *chart(SHOPS, LOADS, corner="From")],
        [["Nach", "Von", "Anzahl"], *([b, a, n] for a, b, n in PAIRS)],
        [["Empfänger", "Absender", "Anzahl"], *([b, a, n] for a, b, n in PAIRS)],
        [["Do", "Z", "Ile"], *([b, a, n] for a, b, n in PAIRS)],
        [["A", "De", "Viajes"], *([b, a, n] for a, b, n in PAIRS)],
    ],
)
def test_the_direction_is_as_the_table_says(flows, rows):
    assert costs(flows(rows, ONE_WAY)[0]) == [ONE_WAY_COST]


@pytest.mark.parametrize(
    "titles", [(2023, 2024), ("By: truck", "By: foot"), ("Loads on a day", "People on a day")]
)
def test_years_and_long_lines_are_titles_too(flows, titles):
    problem, _ = flows([[titles[0]], HEADER, *PAIRS, [titles[1]], HEADER, *PEOPLE])
    assert costs(problem) == [COST, PEOPLE_COST]
    assert problem.objective_names == tuple(map(str, titles))


def test_a_column_that_is_called_an_amount_is_no_code(flows):
    problem, _ = flows(extended((3, "Cost", 1201, 3405, 2207, 1109), (4, "Trips", 1, 2, 3, 4)))
    assert problem.objective_names == ("Loads", "Cost", "Trips")


def test_an_unclear_direction_is_refused_only_if_it_matters(flows):
    rows = chart(SHOPS, LOADS, corner="To\nFrom")
    assert costs(flows(rows)[0]) == [COST]
    with pytest.raises(ValueError, match='cell A1: the rows could be "from" or "to"'):
        flows(rows, ONE_WAY)


@pytest.mark.parametrize(
    ("rows", "names", "cost"),
    [
        (
            chart(
                ["In", "Cut", "Weld"],
                [[5, None, None], [None, 3, None], [1, None, 2]],
                ["Cut", "Weld", "Out"],
            ),
            ["In", "Cut", "Weld", "Out"],
            66,
        ),
        (
            chart(["Cut", "Weld"], [[0, 3, None], [1, 0, 2]], ["Cut", "Weld", "Dock"]),
            ["Cut", "Weld", "Dock"],
            36,
        ),
        ([["source", "dest", "amount"], [0, 1, 3], [1, 2, 5], [2, 3, 4]], ["0", "1", "2", "3"], 72),
        ([["i", "j", "w"], [1, 2, 3], [2, 3, 5], [1, 3, 4], [3, 1, 1]], ["1", "2", "3"], 108),
        ([HEADER, ["\u03b1", "\u03c3", 9], ["\u03c3", "τ", 9]], ["\u03b1", "\u03c3", "τ"], 108),
        ([HEADER, ["2", "²", 9], ["-", "\u2013", 4]], ["2", "²", "-", "\u2013"], 78),
        ([HEADER, ["'", "\u2019", 9], [".", ",", 4]], ["'", "\u2019", ".", ","], 78),
        ([HEADER, ["a", "A", 9], ["A", "b", 4]], ["a", "A", "b"], 78),
        ([HEADER, ["a", " ", 9], [" ", "b", 4]], ["a", "space", "b"], 78),
        (chart(["a", " ", "-"], LOADS), ["a", "space", "-"], COST),
        (chart(["Cut", "Weld", "Total care"], LOADS), ["Cut", "Weld", "Total care"], COST),
        (chart(["Media", "Weld", "Max"], LOADS), ["Media", "Weld", "Max"], COST),
        ([HEADER, ["a", '"', 9], ['"', "b", 4]], ["a", '"', "b"], 78),
        (chart(SHOPS, [[0, 1, 1], [0, 0, 0], [0, 1, 0]]), SHOPS, 24),
    ],
)
def test_names_are_neither_merged_nor_invented(flows, rows, names, cost):
    assert costs(flows(rows)[0], names) == [cost]


def test_a_space_is_a_name_in_csv_too(tmp_path):
    (tmp_path / "distances.csv").write_text("0 1 2\n1 0 1\n2 1 0\n")
    (tmp_path / "pairs.csv").write_text('from,to,count\na, ,9\n" ",b,4\n')
    assert costs(spls.read_instance(tmp_path), ["a", "space", "b"]) == [13]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (chart(SHOPS, LOADS, ["CT", "WLD", "COA"]), "cell B1: there is no row for 'CT'"),
        (chart(SHOPS, LOADS, ["Q1", "Q2", "Q3"]), "cell B1: there is no row for 'Q1'"),
        (chart(SHOPS, LOADS, [2022, 2023, 2024]), "'Flows'"),
        (chart(SHOPS, LOADS, [3, 1, 2]), "'Flows'"),
        (chart(SHOPS, LOADS, ["Cut", "Weld", "Paint"]), "cell A4: there is no column for 'Coat'"),
        (
            chart(SHOPS, [[*r, 40 + i] for i, r in enumerate(LOADS)], [*SHOPS, "Pinta-ala"]),
            "cell E1: there is no row for 'Pinta-ala'",
        ),
        ([*totalled("Kokku")[:-1], ["Kokku", 1, 7, 5, 14]], "cell A5: 'Kokku' looks like a total"),
        (summarised(chart(SHOPS, LOADS), "Keskmine", mean), "A5: 'Keskmine' could be an average"),
        ([HEADER, *PAIRS, ["Kokku", "Kokku", 15]], "cell A6: 'Kokku' looks like a total"),
        (
            [HEADER, *PAIRS[:2], ["Cut", "Kokku", 9], PAIRS[2], ["Weld", "Kokku", 4]],
            "cell B6: 'Kokku' could be a total",
        ),
        ([*chart(SHOPS, LOADS), [], ["Source: count", 2023]], "A6: there is no column for"),
        ([*chart(SHOPS, LOADS), ["Aasta", 2023]], "cell A5: there is no column for 'Aasta'"),
        (with_column("Floor area", 40, None, 25), "cell E1: there is no row for 'Floor area'"),
        (chart(["D3", "D1", "D2"], LOADS, [1, 2, 3]), "'D3' stands in place 1"),
        ([HEADER, PAIRS[0], ['"', "Coat", 2], *PAIRS[2:]], "cell A3: .* ditto mark"),
        (
            extended((3, "To 2", "Coat", None, "Cut", None), (4, "Loads 2", 3, None, 1, None)),
            "cell D1: 'To 2' seems to start another list",
        ),
        (
            [[*HEADER, "Rida"], *([*row, 10 * i] for i, row in enumerate(PAIRS + PEOPLE, 1))],
            "cell D1: .* amounts or codes",
        ),
        ([HEADER, *PAIRS, [datetime.date(2024, 2, 1)], HEADER, *PEOPLE], "A7: .* comes again"),
        ([["Loads"], HEADER, *PAIRS, ["Loads (night)"], HEADER, *PEOPLE], "A8: .* comes again"),
        ([HEADER, *PAIRS, ["Cut", "Sum", 3]], "'Sum' looks like a total"),
        ([HEADER, *PAIRS[:1], ["Cut", None, 7]], "cell B3: a name is missing"),
        ([HEADER, *PAIRS[:2], [], HEADER, *PAIRS[2:]], "cell A5: .* give each list a title"),
        ([HEADER, ["Early"], *PAIRS[:2], ["Late"], *PAIRS[2:]], "cell A5: 'Late' could start"),
        (beside([HEADER, *PAIRS], [HEADER, *PEOPLE]), "another name or title"),
        (extended((0, "Osa", 51, 17, 33, 90)), "cell A1: .* amounts or codes"),
        (extended((3, "Osa", 47112, 81537, 33018, 47113)), "cell D1: .* amounts or codes"),
        ([["i", "j", "w"], [1, 2, 3], [2, 3, 5], [1, 3, 4]], "a matrix or a list"),
        ([["Cut Weld Coat"], ["Cut 0 7 2"], ["Weld 0 4"], ["Coat 1 0 0"]], "spaces cannot show"),
        (
            [HEADER, *PAIRS, ["Cut", "Pack", 1], ["Pack", "Wled", 1]],
            "5 facilities do not fit .*'Wled' and 'Weld'",
        ),
    ],
)
def test_what_the_file_does_not_settle_is_refused(flows, rows, message):
    with pytest.raises(ValueError, match=message):
        flows(rows)


def test_whatever_is_left_out_or_merged_is_reported(flows):
    _, notes = flows(
        [*extended((0, "ID", 8, 3, 9, 1)), [None, "cut", "WELD", 0], [None, "Total", None, 14]]
    )
    for part in (
        "left out the column 'ID'",
        "'cut' for 'Cut', 'WELD' for 'Weld'",
        "totals in row 7",
    ):
        assert part in notes


def test_a_tag_makes_any_column_an_objective(flows):
    problem, _ = flows(extended((0, "Order (min)", 1, 2, 3, 4)))
    assert problem.objective_names == ("Order", "Loads")


def test_a_likely_misspelling_is_a_warning(tmp_path, caplog):
    rows = [HEADER, *PAIRS, ["Caot", "Weld", 1]]
    spls.read_instance(write(tmp_path / "site.xlsx", SITE | {"Flows": rows}))
    (record,) = caplog.records
    assert record.levelname == "WARNING" and "cell A6: took 'Caot' and 'Coat'" in record.message
    caplog.clear()
    rows = [HEADER, ["Lab A", "Lab B", 1], ["Ward 11", "Ward 12", 1]]
    spls.read_instance(write(tmp_path / "site.xlsx", SITE | {"Flows": rows}))
    assert not caplog.records


@pytest.mark.parametrize("heading", ["Building", "Etage", "Kerros"])
def test_a_column_that_alone_parts_two_rooms_is_not_dropped(flows, heading):
    rooms = [["Name", "x", "y", heading], ["B1", 0, 0, 0], ["B2", 6, 0, 0], ["B3", 0, 0, 1]]
    with pytest.raises(ValueError, match=r"cell D1: .*add a column z"):
        flows(chart(SHOPS, LOADS), {"Locations": rooms})


def test_distances_as_textbooks_print_them(flows, tmp_path):
    endless = [[metres or "inf" for metres in row] for row in METRES]
    for site in (chart(ROOMS, endless), endless):
        assert costs(flows(chart(SHOPS, LOADS), {"Distances": site})[0]) == [COST]
    (tmp_path / "distances.csv").write_text(
        "    B 1   B 2   B 3\nB 1   0     6,0   12\nB 2   6     0     6\nB 3   12    6     0\n"
    )
    (tmp_path / "loads.csv").write_text(
        "    Cut Weld Coat\nCut  -   7    2\nWeld 0   -    4\nCoat 1   0    -\n"
    )
    assert costs(spls.read_instance(tmp_path)) == [COST]
