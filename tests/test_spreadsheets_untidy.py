"""A random problem in random untidy forms gives its own costs or a refusal, never other costs."""

import csv
import os
import random

import numpy as np

import spls_rs as spls
from sheets import beside, write

ROUNDS = int(os.environ.get("SPLS_FUZZ_ROUNDS", "300"))
FACILITIES = [
    ["Cut", "Weld", "Coat", "Target lab", "X-ray", "Total care", "Café, east"],
    ["a", "\u03c3", "2", "²", "-", "\u2013", "e"],
    [1, 2, 3, 4, 5, 6, 7],
    ["受付", "薬局", "検査", "Склад", "Küche", "Lab 1", "Lab 2"],
]
LOCATIONS = [
    [f"Bay {i}" for i in range(1, 10)],
    list("ABCDEFGHJ"),
    [*range(101, 110)],
    [*range(1, 10)],
]
HEADERS = [
    ("From", "To"),
    ("source", "dest"),
    ("Von", "Nach"),
    ("起点", "终点"),
    ("Mistä", "Mihin"),
]
TOTALS = ["Total", "Gesamtergebnis", "合計", "Yhteensä", "Σ", None]


def as_chart(rng, names, matrix, is_flows):
    corner = rng.choice([None, None, "From \\ To", "To \\ From"])
    numbers = matrix.T if corner == "To \\ From" else matrix
    down, across = (rng.sample(range(len(names)), len(names)) for _ in range(2))
    across = down if rng.random() < 0.6 else across
    nothing = rng.choice([0, None, "-"])
    diagonal = rng.choice([0, None, "-", "x", "inf"])
    body = [[diagonal if i == j else numbers[i, j].item() or nothing for j in across] for i in down]
    top, side = [names[j] for j in across], [names[i] for i in down]
    if across is down and corner is None and isinstance(names[0], str) and rng.random() < 0.15:
        top = [*range(1, len(names) + 1)]
    word = rng.choice(TOTALS)
    sums = rng.choice(["", "", "rows", "columns", "both"]) if is_flows else ""
    if sums in ("rows", "both"):
        top.append(word)
        body = [[*row, numbers[i].sum().item()] for i, row in zip(down, body, strict=True)]
    if sums in ("columns", "both"):
        side.append(word)
        grand = [rng.choice([numbers.sum().item()] * 3 + [None])] * (sums == "both")
        body.append([*(numbers[:, j].sum().item() for j in across), *grand])
    return [[corner, *top], *([name, *row] for name, row in zip(side, body, strict=True))]


def as_list(rng, names, matrix, is_flows):
    pairs = [(i, j) for i, j in np.argwhere(matrix).tolist()]
    rng.shuffle(pairs)
    ends = rng.choice(HEADERS)
    rows = [[*ends, rng.choice(["Trips", "Anzahl", "数量"]) if is_flows else "m"]]
    rows += [[names[i], names[j], matrix[i, j].item()] for i, j in pairs]
    if ends != HEADERS[-1]:
        if rng.random() < 0.2:
            rows = [[b, a, n] for a, b, n in rows]
        extras = {
            "Comment": [rng.choice(["ok", None]) for _ in pairs],
            "Part no.": [rng.randrange(100, 9999) for _ in pairs],
            "Rivi": [*range(1, len(pairs) + 1)],
        }
        if rng.random() < 0.4:
            heading = rng.choice(list(extras))
            first = heading == "Rivi" or rng.random() < 0.5
            for row, cell in zip(rows, [heading, *extras[heading]], strict=True):
                row.insert(0 if first else 3, cell)
            return rows
    if is_flows and rng.random() < 0.3:
        rows.append([rng.choice(TOTALS), None, matrix.sum().item()])
    return rows


def untidy(rng, names, matrix, is_flows):
    rows = rng.choice([as_chart, as_list])(rng, names, matrix, is_flows)
    if rng.random() < 0.15:
        rows = [line for row in rows for line in [row, []][: rng.choice([1, 1, 2])]]
    return [*rows, *[["Source: invented"]] * (rng.random() < 0.15)]


def random_problem(rng):
    size = rng.randint(3, 6)
    facilities = rng.sample(rng.choice(FACILITIES), size)
    locations = rng.choice(LOCATIONS)[: size + rng.choice([0, 0, 2])]
    amounts = rng.choice([(1, 2), (3, 5, 8, 13, 40), (0.5, 2.25, 1500)])

    def matrix(side, density):
        cells = [
            [rng.choice(amounts) * (rng.random() < density) for _ in range(side)]
            for _ in range(side)
        ]
        found = np.array(cells) * (1 - np.eye(side, dtype=int))
        for i in range(side):  # A chain through all, so that every table names each of them.
            found[i, (i + 1) % side] = rng.choice(amounts)
        return found

    flows = {name: matrix(size, 0.5) for name in ("Loads", "People")[: rng.randint(1, 2)]}
    pins = dict(zip(facilities[:1], locations[-1:], strict=True)) if rng.random() < 0.3 else {}
    return facilities, locations, matrix(len(locations), 1), flows, pins


def sheets_of(rng, facilities, locations, distances, flows, pins):
    site = rng.choice(["Distances", "Entfernungen", "Floor distances", "Sheet1"])
    tables = {site: untidy(rng, locations, distances, False)}
    tables |= {name: untidy(rng, facilities, matrix, True) for name, matrix in flows.items()}
    if pins:
        title = rng.choice(["Pins", "Fixed departments", "Sheet9"])
        tables[title] = [["Facility", "Location"], *map(list, pins.items())]
    together = rng.choice([[], [], list(flows), list(tables)])
    titled = [[[name], *tables.pop(name)] for name in together]
    if titled:
        stacked = [row for table in titled for row in [*table, *[[]] * rng.randint(0, 2)]]
        tables["Data"] = rng.choice([stacked, beside(*titled, gap=rng.randint(1, 2))])
    margin = [None] * rng.randrange(2)
    return {name: [[*margin, *row] for row in rows] for name, rows in tables.items()}


def saved(rng, folder, sheets):
    folder.mkdir()
    if rng.random() < 0.25:
        return write(folder / "site.xlsx", sheets)
    for name, rows in sheets.items():
        with open(folder / f"{name}.csv", "w", newline="", encoding="utf-8") as file:
            csv.writer(file, delimiter=rng.choice(",;\t")).writerows(rows)
    return folder


def test_the_costs_are_the_true_ones_or_the_file_is_refused(tmp_path):
    refused = 0
    for seed in range(ROUNDS):
        rng = random.Random(seed)
        facilities, locations, distances, flows, pins = truth = random_problem(rng)
        sheets = sheets_of(rng, *truth)
        try:
            problem = spls.read_instance(saved(rng, tmp_path / str(seed), sheets))
        except ValueError:
            refused += 1
            continue
        story = seed, sheets
        assert sorted(problem.facility_names) == sorted(map(str, facilities)), story
        assert sorted(problem.location_names) == sorted(map(str, locations)), story
        places = rng.sample(range(len(locations)), len(facilities))
        at = {
            str(name): str(locations[place]) for name, place in zip(facilities, places, strict=True)
        }
        layout = [problem.location_names.index(at[name]) for name in problem.facility_names]
        expected = [(matrix * distances[np.ix_(places, places)]).sum() for matrix in flows.values()]
        assert sorted(problem.evaluate(layout)) == sorted(expected), story
        pinned = {
            problem.facility_names[f]: problem.location_names[p] for f, p in problem.fixed.items()
        }
        assert pinned == {str(f): str(p) for f, p in pins.items()}, story
    # Some of the forms cannot be settled, but a reader that refused everything would be no use.
    assert refused < ROUNDS / 2
