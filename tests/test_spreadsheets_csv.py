"""CSV files as people save them give the clean file's problem, or name the cell at fault."""

import subprocess
import sys

import numpy as np
import pytest

import spls_rs as spls
from spls_rs._readers.instances import read_described

DISTANCES = ",Café,East,West\nCafé,0,2.5,1200\nEast,2.5,0,7\nWest,1200,7,0\n"
FLOWS = ",Lab,Ward A,X-ray\nLab,0,4,0\nWard A,1,0,1500\nX-ray,0,6,0\n"
D = [[0, 2.5, 1200], [2.5, 0, 7], [1200, 7, 0]]
F = [[0, 4, 0], [1, 0, 1500], [0, 6, 0]]
WHOLE = ",A,B,C\nA,0,1,2\nB,1,0,3\nC,2,3,0\n"


@pytest.fixture
def read(tmp_path):
    def read(distances=DISTANCES, walking=FLOWS, **others):
        for name, content in {"site": distances, "walking": walking, **others}.items():
            data = content.encode() if isinstance(content, str) else content
            (tmp_path / f"{name}.csv").write_bytes(data)
        flows = [tmp_path / f"{name}.csv" for name in ("walking", *others)]
        problem, notes, warnings = read_described(distances=tmp_path / "site.csv", flows=flows)
        return problem, " ".join(notes + warnings)

    return read


def european(text):
    return text.replace(",", ";").replace(".", ",")


def each_line(text, form):
    return "".join(form.format(line) + "\n" for line in text.splitlines())


SAVED_AS = {
    "clean": lambda t: t,
    "byte-order mark": lambda t: t.encode("utf-8-sig"),
    "utf-16": lambda t: t.replace(",", "\t").encode("utf-16"),
    "utf-16 without a mark": lambda t: t.encode("utf-16-be"),
    "utf-32": lambda t: t.encode("utf-32"),
    "windows-1252": lambda t: t.encode("cp1252"),
    "crlf": lambda t: t.replace("\n", "\r\n"),
    "cr": lambda t: t.replace("\n", "\r"),
    "tabs": lambda t: t.replace(",", "\t"),
    "bars": lambda t: t.replace(",", "|"),
    "decimal commas": european,
    "declared separator": lambda t: "sep=;\n" + european(t),
    "thousands commas": lambda t: t.replace("1200", '"1,200"').replace("1500", '"1,500"'),
    "thousands points": lambda t: european(t).replace("1200", "1.200").replace("1500", "1.500"),
    "thousands spaces": lambda t: t.replace("1200", "1\u202f200").replace("1500", "1'500"),
    "fixed decimals": lambda t: t.replace("1200", "1.2E+03").replace("1500", "1500.00"),
    "padding": lambda t: t.replace(",", " , "),
    "all quoted": lambda t: each_line(t.replace(",", '","'), '"{}"'),
    "title": lambda t: "Floor 2; north, south\nYear,2024\n\n" + t,
    "banner": lambda t: ",,To\n" + each_line(t, "From,{}"),
    "corner": lambda t: "From \\ to" + t,
    "no corner": lambda t: t[1:],
    "empty rows": lambda t: "\n,,,\n" + t.replace("\n", "\n\n,,,\n"),
    "empty columns": lambda t: each_line(t, ",,{},,,"),
    "footnote": lambda t: t + "\nSource: a survey\n",
    "remarks": lambda t: each_line(t, "{},checked"),
}


@pytest.mark.parametrize("form", SAVED_AS)
def test_every_way_of_saving_gives_the_same_problem(read, form):
    problem, _ = read(SAVED_AS[form](DISTANCES), SAVED_AS[form](FLOWS))
    assert problem.distances.tolist() == D
    assert problem.flows.tolist() == [F]
    assert problem.location_names == ("Café", "East", "West")
    assert problem.facility_names == ("Lab", "Ward A", "X-ray")
    assert problem.objective_names == ("walking",)


def with_totals(label):
    return (
        f",Lab,Ward A,X-ray,{label}\nLab,0,4,0,4\nWard A,1,0,1500,1501\nX-ray,0,6,0,6\n"
        f"{label},1,10,1500,1511\n"
    )


@pytest.mark.parametrize(
    ("text", "note"),
    [
        *((with_totals(label), "totals") for label in ("Total", "SUM:", "Total trips", "")),
        (FLOWS + "Razem,1,10,1500\n", "totals in row 5"),
        (",x-RAY, lab ,warda\nWard  A,1500,1,0\nLAB,0,0,4\nX\u2013ray,0,0,6\n", ""),
        (",Lab,Ward A,X-ray\nLab,x,4,\nWard A,1,,1500\nX-ray,\u2013,6,-\n", "no flow"),
        ("X-ray,Ward A,Lab.,Unit\n0,4,0,Lab\n1500,0,1,Ward A\n0,6,0,X-ray\n", ""),
        ("Lab,Ward A,X-ray\n0,4,0\n1,0,1500\n0,6,0\n", ""),
        ("Lab,0,4,0\nWard A,1,0,1500\nX-ray,0,6,0\n", ""),
        ("0,4,0\n1,0,1500\n0,6,0\n", "has no names"),
        ("0 4 0\n1 0 1500\n0 6 0\n", "has no names"),
        ("from,to,trips\nLab,Ward A,4\nward a,lab,1\nWard A,X-ray,1500\nX-ray,Ward A,6\n", "once"),
        ("Lab,Ward A,4\nWard A,Lab,1\nWard A,X-ray,1500\nX-ray,Ward A,6\n", "columns A and B"),
        ("von;nach;Menge\nLab;Ward A;4\nWard A;Lab;1\nWard A;X-ray;1500\nX-ray;Ward A;6\n", "once"),
        (
            "Survey\nID,Amount,To,From,Comment\n1,3,Ward A,Lab,am\n2,1,Ward A,Lab,pm\n"
            "3,1,Lab,Ward A\n4,1500,X-ray,Ward A\n5,6,Ward A,X-ray\n,1511,,Total\n",
            "added up",
        ),
    ],
)
def test_every_form_of_flows_lines_up_by_name(read, text, note):
    problem, notes = read(other=text)
    assert problem.flows.tolist() == [F, F]
    assert note in notes


@pytest.mark.parametrize(
    "text",
    [
        ",A,B,C\nA,,1,2\nB,,,3\nC,,,\n",
        ",A,B,C\nA,0\nB,1,0\nC,2,3,0\n",
        ",A,B,C\nA,0,1,2\nB,0,0,3\nC,0,0,0\n",
        ",A,B,C\nA,-,1,2\nB,-,-,3\nC,-,-,-\n",
        ",B,C\nA,1,2\nB,,3\n",
        ",A,B\nB,1\nC,2,3\n",
        "from,to,metres\nA,B,1\nA,C,2\nC,B,3\n",
    ],
)
def test_a_triangle_of_distances_is_mirrored(read, text):
    problem, notes = read(text)
    assert problem.distances.tolist() == [[0, 1, 2], [1, 0, 3], [2, 3, 0]]
    assert problem.location_names == ("A", "B", "C")
    assert "mirrored" in notes


def test_a_triangle_of_flows_is_counted_once(read):
    problem, notes = read(WHOLE, ",P,Q,R\nP,,5,1\nQ,,,2\nR,,,\n")
    assert problem.evaluate([0, 1, 2]).tolist() == [5 * 1 + 1 * 2 + 2 * 3]
    assert "counted once" in notes


def test_a_list_has_one_objective_per_column(read):
    problem, _ = read(WHOLE, "From,To,Patients,Contact (max),Total\nP,Q,5,,5\nQ,R,-,2,2\n")
    assert problem.objective_names == ("Patients", "Contact")
    assert problem.maximise == (False, True)
    assert problem.evaluate([0, 1, 2]).tolist() == [5, 6]


def test_lists_that_share_headings_are_told_apart_by_their_files(read):
    text = "from,to,day,night\nP,Q,1,2\n"
    problem, _ = read(WHOLE, text, goods=text)
    names = ("walking: day", "walking: night", "goods: day", "goods: night")
    assert problem.objective_names == names


def test_stray_quotation_marks_swallow_no_rows(read):
    with pytest.raises(ValueError, match="row 2: a quotation mark takes the next rows"):
        read(walking='from,to,trips,note\na,b,3,"big\nb,c,4,\nc,a,5,pipe 12"\n')
    problem, _ = read(walking='from,to,trips,note\na,b,3,"big,\nheavy"\nb,c,4,\n')
    assert problem.flows.sum() == 7


def test_a_likely_misspelling_in_a_list_is_pointed_out(read):
    _, notes = read(WHOLE, "from,to,trips\nPharmacy,Lab,1\nLab,Pharmcy,2\n")
    assert "'Pharmcy' and 'Pharmacy'" in notes


@pytest.mark.parametrize(
    "text",
    [
        "name,x,y\nA,0,0\nB,3,4\nC,-1.5,0\n",
        "Plan\nY (m);Room;X (m);Area\n0;A;0;12\n4;B;3;9\n0;C;\u22121,5;7\n",
        "A,0,0\nB,3,4\nC,-1.5,0\n",
    ],
)
def test_coordinates_give_straight_lines_and_a_plan(read, text):
    problem, notes = read(text)
    assert problem.coordinates.tolist() == [[0, 0], [3, 4], [-1.5, 0]]
    assert problem.distances[0].tolist() == [0, 5, 1.5]
    assert "straight lines" in notes


@pytest.mark.parametrize(
    ("header", "names"),
    [
        (",X,Y,Z", "XYZ"),
        (",1,2,3", "123"),
        ("Room,9,7,8", "978"),
        (",A,B,Total care", None),
        ("From,A,Target lab,C", None),
    ],
)
def test_unusual_names_are_still_names(read, header, names):
    names = tuple(names or header.split(",")[1:])
    rows = zip(names, (",5,6", "5,,20", "6,20,"), strict=True)
    problem, _ = read(header + "".join(f"\n{name},{row}" for name, row in rows))
    assert problem.location_names == names
    assert problem.distances.tolist() == [[0, 5, 6], [5, 0, 20], [6, 20, 0]]


def test_whole_numbers_give_an_exact_integer_problem(read):
    problem, _ = read(WHOLE.replace("3", "3.0"), f",P,Q\nP,0,{2**53 + 1}\nQ,0,0\n")
    assert problem.flows.dtype == np.int64
    assert problem.evaluate([0, 1]).tolist() == [2**53 + 1]


@pytest.mark.parametrize(
    "text",
    [
        ",C,A,B\nward a,9,7,8\nLab,3,1,\n",
        "Rent\n,Lab,Ward A\nA,1,7\nB,-,8\nC,3,9\nTotal,4,24\n",
    ],
)
def test_facilities_by_locations_is_a_linear_cost(read, text):
    problem, _ = read(WHOLE, rent=text, **{"Walking (linear)": text})
    assert problem.objective_names == ("walking", "rent")
    assert problem.linear.tolist() == [[[1, 0, 3], [7, 8, 9], [0, 0, 0]]] * 2
    assert problem.flows.tolist() == [F, np.zeros((3, 3)).tolist()]


@pytest.mark.parametrize(
    "text", ["Facility,Location\nx-ray,café\nLab,\n", "X-ray,Café\n", "Room,Department\n1,3\n"]
)
def test_pins(read, text):
    assert read(pins=text)[0].fixed == {2: 0}


@pytest.mark.parametrize(
    ("file", "text", "message"),
    [
        ("distances", WHOLE.replace("B,1,0,3", "B,1,0,"), "cell D3: the distance from 'B' to 'C'"),
        ("distances", WHOLE.replace("3", "-"), "cell D3: .* is missing"),
        ("distances", ",A,B,C\nA,,1,\nB,,,3\nC,,,\n", "cell D2: .* is missing"),
        ("distances", "from,to,m\nA,B,1\nB,C,1\n", "'A' to 'C' is missing"),
        ("distances", "from,to,m\nA,B,1\nA,B,2\n", "cell C3: this pair already"),
        ("distances", "name,x,y\nA,0,0\nB,1,\nC,2,2\n", "cell C3: a coordinate is missing"),
        ("distances", "name,x,y\nA,0,0\nB,1,1\nC,2,2\nD,,\n", "cell B5: a coordinate is missing"),
        ("distances", "name,x,y,floor\nA,0,0,1\nB,0,0,2\n", "cell D1: .* between floors"),
        ("distances", "name,x,y\nA,0,0\na,1,1\n", "cell A3: 'a' is already in A2"),
        ("distances", ",7,5\n7,,3\n5,3,\n", "cell A1: .* names or amounts"),
        ("distances", ",A,B\nA,0,1\nB,1,0\n", "3 facilities do not fit on 2 locations"),
        ("distances", WHOLE.replace("B", "Склад").encode("cp1251"), "line 1: .* save it as"),
        ("distances", DISTANCES.encode() + b"\xa0", "line 1: .* neither all UTF-8"),
        ("walking", ",Q,R,S\nQ,0,4,5\nR,6,0,7\nP,1,2,\n", "cell A4: there is no column for 'P'"),
        ("distances", "", "found no distances"),
        ("distances", b"\x89PNG\0\0\x81\x8d" + bytes(range(1, 99)), "not text"),
        ("walking", european(FLOWS).replace("1500", "1.234"), "cell D3: .* 1.234 or 1234"),
        ("walking", european(FLOWS).replace("1500", "1,500"), "cell D3: .* 1.5 or 1500"),
        ("walking", FLOWS.replace("1500", "1,500"), "cell E3: this number's column has no name"),
        ("walking", "from,to,n\nP,Q,1,500\n", "cell D2: this number's column has no heading"),
        ("walking", "from,to,n\nP,,3\n", "cell B2: a name is missing"),
        ("walking", "from,to,a,b\nP,Q,3,12 kg\n", "cell D2: '12 kg' is not a number"),
        *(
            ("walking", FLOWS.replace("1500", word), f"cell D3: '{word}' is not a number")
            for word in ("many", "nan", "inf", "#REF!", "15²", "1_500", "1.2.3")
        ),
        ("walking", FLOWS.replace("1500", str(2**63)), "cell D3: .* too large"),
        ("distances", WHOLE.replace("3", str(2**62)), "overflow"),
        ("walking", FLOWS.replace("\nLab", "\nLabs"), "cell A2: .* did you mean 'Lab'"),
        ("walking", FLOWS + "lab,1,2,3\n", "cell A5: 'lab' is already in A2"),
        ("walking", FLOWS + ",1,2,3\n", "cell A5: this row has numbers but no name"),
        ("walking", 'from,to,n,note\nP,Q,1,"wet\nQ,R,2,\n', "row 2: a quotation mark"),
        ("walking", ",5,7\n,,3\n", "found no matrix"),
        ("other", "from,to,n\nLab,Wart A,1\n", "cell B2: .* did you mean 'Ward A'"),
        ("pins", "Facility,Location\nLab,East\nX-ray,East\n", "cell B3: .* taken by 'Lab'"),
        ("pins", "Lap,East\nX-ray,West\n", "cell A1: 'Lap' is not a known facility"),
    ],
)
def test_a_faulty_file_is_named_with_its_cell_and_cause(read, file, text, message):
    with pytest.raises(ValueError, match=message) as caught:
        read(**{file: text})
    assert {"distances": "site"}.get(file, file) + ".csv" in str(caught.value)


def test_a_folder_or_a_list_of_files_goes_by_their_names(tmp_path, caplog):
    caplog.set_level("INFO", "spls_rs")
    files = {"Floor distances": WHOLE, "Walking (max)": FLOWS, "layout": "Lab,A\n", "notes": "Hi"}
    for name, text in files.items():
        (tmp_path / f"{name}.csv").write_text(text)
    for path in (tmp_path, sorted(tmp_path.iterdir())):
        problem = spls.read_instance(path)
        assert (problem.flows.tolist(), problem.maximise) == ([F], (True,))
    assert "Skipped 'notes' (notes)." in caplog.messages


def test_incomplete_arguments_are_explained(tmp_path):
    path = tmp_path / "distances.csv"
    path.write_text(WHOLE)
    for arguments, message in [
        ({}, "give a file"),
        ({"path": []}, "empty"),
        ({"distances": path}, "both distances and flows"),
        ({"path": path, "flows": path}, "not both"),
        ({"path": path}, "not a whole problem"),
        ({"path": tmp_path}, "found no flows"),
    ]:
        with pytest.raises(ValueError, match=message):
            spls.read_instance(**arguments)
    with pytest.raises(FileNotFoundError):
        spls.read_instance(distances=path, flows=tmp_path / "absent.csv")


def test_limits(read):
    names = [f"R{i}" for i in range(2049)]
    # The open quote at the end shows that the reader stopped before it got there.
    wide = "," + ",".join(names) + "\nR0" + ",1" * 2049 + '\n"'
    with pytest.raises(ValueError, match="limit of 2048 locations"):
        read(wide)
    many = "\n".join(f"R{i}" for i in range(50_001))
    with pytest.raises(ValueError, match="limit of 50000 locations"):
        read("name,x,y\n" + each_line(many, "{},1,2"))
    with pytest.raises(ValueError, match="limit of 50000 locations"):
        read(walking="from,to,n\n" + each_line(many, "R0,{},2"))
    with pytest.raises(ValueError, match="limit of 16 objectives"):
        read(**dict.fromkeys(names[:16], FLOWS))
    assert read(**dict.fromkeys(names[:15], FLOWS))[0].n_objectives == 16


def test_csv_and_the_example_need_no_extras(read, tmp_path):
    read()
    script = (
        "import sys, spls_rs, spls_rs._problems.example as example\n"
        "example.example_problem()\n"
        "assert 'spls_rs._readers.spreadsheets' not in sys.modules\n"
        "spls_rs.read_instance(distances='site.csv', flows='walking.csv')\n"
        "print('openpyxl' in sys.modules or 'pandas' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path).strip() == b"False"
