"""Untidy tables give the tidy problem. Damaged ones give a problem or a message, never a crash."""

import csv
import io
import os
import random
import zipfile

import spls_rs as spls
from spls_rs._readers.spreadsheets import read_layout
from spls_rs._views.tables import write_workbook

ROUNDS = int(os.environ.get("SPLS_FUZZ_ROUNDS", "300"))
TABLES = {
    "distances": [
        ",A,B,C,Total\nA,0,1,2,3\nB,1,0,3,4\nC,2,3,0,5\nTotal,3,4,5,12",
        ",B,C\nA,1,2\nB,,3",
        ",1,2,3\n1,,4,5\n2,4,,6\n3,5,6,",
        "0,1,2\n1,0,3\n2,3,0",
        "from,to,m\nA,B,1\nA,C,2.5\nB,C,3",
        "name,x,y,floor\nA,0,0,1\nB,3,4,1\nC,1,1,1",
        "A,0,0\nB,3,4\nC,1,1",
    ],
    "locations": ["name,x,y\nA,0,0\nB,3,4\nC,1,1", "Rooms"],
    "walking": [
        "Title\n,P,Q\nP,0,4\nQ,-,0",
        "from,to,a,b (max),note\nP,Q,1,2,hi\nQ,P,3,\nTotal,,4,2",
        "P,Q,1\nQ,P,2",
        "P,Q\n0,1\n2,0",
    ],
    "rent (linear)": [",A,B,C\nP,1,2,3\nQ,4,5,6", ",P,Q\nA,1,2\nB,3,4\nC,5,6"],
    "pins": ["facility,location\nP,A", "Q,2"],
    "layout": ["facility,location\nP,A\nQ,B", "A,P\nC,Q"],
}
RULES = {
    "locations": [
        "name,x,y,area,floor\nA,0,0,5,0\nB,3,4,9,0\nC,0,0,7,1",
        "name,area\nA,5\nB,9\nC,7",
    ],
    "facilities": ["name,area,moving cost\nP,6,2\nQ,,3", "name\nP\nQ\nR"],
    "allowed": ["facility,location\nP,B\nP,C", ",A,B,C\nP,,x,x\nQ,1,1,0", "P,B,C"],
    "forbidden": ["facility,location\nQ,C", ",P,Q\nA,yes,no\nB,,"],
    "rules": ["facility,other,at least,at most\nP,Q,1,9"],
    "near": [",P,Q\nP,-,A\nQ,X,-", "from,to,rating\nP,Q,A", "P,Q,A\nQ,P,X"],
    "ratings": ["letter,value\nA,5\nX,-5"],
    "walking (distances)": TABLES["distances"][:5],
}
CELLS = [
    *["", "", "", "-", "x", "y", "z", "A", "a", "B", "P", "Q", "Total", "total A", "from", "to"],
    *["0", "1", "2", "-3", "1.200", '"1,234"', "1e999", "1e-999", "9" * 19, "9" * 500, "nan", "²"],
    *['"', "'=", '=""', "\0", ";", "\t", "\r", "\u200b", "\u2003", "()", "٣", "facility", "room"],
]


def untidy(rng, names, matrix, blank):
    """The matrix as someone might have typed it, with several habits at once."""
    separator, mark = rng.choice([",.", ";,", ";.", "\t,", "\t."])
    group = rng.choice(["", " ", {".": ",", ",": "."}[mark]])
    spelling = str.maketrans({",": group, ".": mark})
    order = rng.sample(range(len(names)), len(names))
    table = [[row[j] for j in order] for row in matrix]
    across, down = [names[j].upper() for j in order], list(names)
    if rng.random() < 0.4:
        table, across = [[*row, sum(row)] for row in table], [*across, "Total"]
    if rng.random() < 0.4:
        table, down = [*table, list(map(sum, zip(*table, strict=True)))], [*down, "Total"]
    rows = [[rng.choice(["", "From / to"]), *across]]
    for name, row in zip(down, table, strict=True):
        rows.append([name, *(f"{x:,.2f}".translate(spelling) if x else blank for x in row)])
        rows += [[]] * (rng.random() < 0.1)
    titles = rng.sample(
        [["Survey"], [], ["Year", "2024"], ["", "To"], ["a; b, c"]], rng.randrange(3)
    )
    margin = [""] * rng.randrange(3)
    rows = [*titles, *rows, *[["Source: counts"]] * rng.randrange(2)]
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows([*margin, *row, *margin] for row in rows)
    return text.getvalue().encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))


def test_untidy_tables(tmp_path):
    rng = random.Random(3)
    pools = [["Café", "Ward, east", "X", "Y", "Lab 1", "Lab 2", "7"], list("1234567")]
    for _ in range(ROUNDS // 2):
        n = rng.randint(2, 7)
        amounts = rng.choice([(1, 2, 3), (1, 2.5, 1200, 12345.75)])
        names, matrices = {}, {}
        for name, least in (("distances", ()), ("walking", (0, 0, 0))):
            names[name] = rng.sample(rng.choice(pools), n)
            cells = range(n)
            matrices[name] = [
                [rng.choice(amounts + least) * (i != j) for j in cells] for i in cells
            ]
            content = untidy(rng, names[name], matrices[name], rng.choice(["0", "", "-"]))
            (tmp_path / f"{name}.csv").write_bytes(content)
        try:
            problem = spls.read_instance(tmp_path)
        except ValueError as error:
            assert "could be names or amounts" in str(error)
            assert any("".join(own).isdigit() for own in names.values())
            continue
        assert problem.distances.tolist() == matrices["distances"]
        assert problem.flows.tolist() == [matrices["walking"]]
        assert list(problem.facility_names) == names["walking"]


def mutated(rng, text):
    rows = [line.split(",") for line in text.split("\n")]
    for _ in range(rng.choice((1, 1, 2, 4))):
        i = rng.randrange(len(rows))
        j = rng.randint(0, len(rows[i]))
        match rng.randrange(8):
            case 0:
                rows.insert(i, list(rng.choice(rows)))
            case 1:
                rows[i] = []
            case 2:
                rows = [row[:j] + row[j + 1 :] for row in rows]
            case 3:
                rows = [[*row[:j], rng.choice(CELLS), *row[j:]] for row in rows]
            case 4:
                rows = [*rows[:i], rows[i][:j]]
            case _:
                rows[i][j : j + 1] = [rng.choice(CELLS)]
    return "\n".join(map(rng.choice(",,,;\t").join, rows))


def is_read(path):
    try:
        read_layout(path, spls.read_instance(path))
    except ValueError as error:
        assert str(error).startswith(str(path))
        return False
    return True


def test_mutated_tables(tmp_path):
    rng = random.Random(1)
    outcomes = set()
    for _ in range(ROUNDS):
        victim = rng.choice([*TABLES, "distances", "walking"])
        for name, forms in TABLES.items():
            text = mutated(rng, rng.choice(forms)) if name == victim else rng.choice(forms)
            (tmp_path / f"{name}.csv").write_bytes(text.encode())
        outcomes.add(is_read(tmp_path))
    assert outcomes == {True, False}


def test_mutated_rules(tmp_path):
    rng = random.Random(4)
    plain = {name: TABLES[name][:1] for name in ("distances", "walking", "layout")}
    outcomes = set()
    for _ in range(ROUNDS // 15):
        victim = rng.choice([*RULES])
        for name, forms in (plain | RULES).items():
            text = mutated(rng, rng.choice(forms)) if name == victim else rng.choice(forms)
            (tmp_path / f"{name}.csv").write_bytes(text.encode())
        outcomes.add(is_read(tmp_path))
    assert outcomes == {True, False}


def test_mutated_workbooks(tmp_path):
    def cells(line):
        return [int(cell) if cell.isdigit() else cell or None for cell in line.split(",")]

    rng = random.Random(2)
    path = tmp_path / "book.xlsx"
    write_workbook(path, {name: map(cells, forms[0].split("\n")) for name, forms in TABLES.items()})
    original = zipfile.ZipFile(io.BytesIO(path.read_bytes()))
    parts = [name for name in original.namelist() if "theme" not in name and "docProps" not in name]
    pieces = [b"", b"0", b"-1", b"1e999", b"9" * 400, b"A", b"XFD9", b"e", b"b", b"d", b"s", b"<"]
    outcomes = set()
    for _ in range(ROUNDS // 10):
        victim = rng.choice(parts)
        mark = rng.choice((b'"', b">"))
        tokens = original.read(victim).split(mark)
        i = rng.randrange(len(tokens))
        tokens[i] = rng.choice(pieces) + b"".join(tokens[i].partition(b"<")[1:])
        with zipfile.ZipFile(path, "w") as archive:
            for name in original.namelist():
                archive.writestr(name, mark.join(tokens) if name == victim else original.read(name))
        outcomes.add(is_read(path))
    assert outcomes == {True, False}
