"""Workbooks: their sheets' roles, the cells that only they have, layouts, and writing."""

import datetime
import struct
import zipfile

import numpy as np
import openpyxl
import pytest

import spls_rs as spls
from sheets import rewrite
from spls_rs._readers.instances import read_described
from spls_rs._readers.spreadsheets import NoLayoutError, read_layout
from spls_rs._views.tables import write_csv, write_workbook

DISTANCES = [[None, 101, 102, "103"], [101, 0, 1, 2], ["102", 1, 0, 3], [103, 2, 3.0, 0]]
FLOWS = [[None, "Lab", "Ward"], ["Lab", None, 4], ["Ward", "5", None]]
F = [[[0, 4], [5, 0]]]


@pytest.fixture
def save(tmp_path):
    def save(edit=lambda book: None, **sheets):
        book = openpyxl.Workbook()
        for title, rows in {"Distances (m)": DISTANCES, "Walking": FLOWS, **sheets}.items():
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(row)
        edit(book)
        book.save(tmp_path / "site.data")
        return tmp_path / "site.data"

    return save


def setting(address, value):
    return lambda book: book["Walking"].__setitem__(address, value)


def test_each_sheet_plays_the_part_that_its_name_gives_it(save):
    sheets = {
        "LOCATIONS": [["Name", "X", "Y"], [103, 5, 6], [101, 1, 2], [102, 3, 4]],
        "Daylight (max)": [[None, 101, 102, 103], ["Lab", 1, 2, 3], ["Ward", 4, 5, 6]],
        "Fixed": [["Facility", "Location"], ["ward", 103]],
        "Current layout": [["Facility", "Location"], ["Ward", 103], ["Lab", 102]],
    }
    path = save(**sheets)
    problem = spls.read_instance(path)
    assert problem.location_names == ("101", "102", "103")
    assert problem.objective_names == ("Walking", "Daylight")
    assert (problem.maximise, problem.fixed) == ((False, True), {1: 2})
    assert problem.coordinates.tolist() == [[1, 2], [3, 4], [5, 6]]
    costs = problem.evaluate(read_layout(path, problem))
    assert (costs.tolist(), costs.dtype) == ([27, 8], np.int64)


def test_sheets_that_are_skipped_are_listed(save):
    def hide(book):
        book["Old"].sheet_state = book["Distances (m)"].sheet_state = "hidden"

    sheets = {"Old": FLOWS, "Notes on cost": FLOWS, "Cover": [["Survey"], ["Version", 3]]}
    problem, notes, _ = read_described(save(hide, **sheets))
    assert problem.objective_names == ("Walking",)
    for part in ("'Old' (hidden)", "'Notes on cost' (notes)", "'Cover' (no", "although it is hid"):
        assert part in " ".join(notes)


def test_a_table_that_is_not_understood_is_not_skipped(save):
    with pytest.raises(ValueError, match=r"sheet 'Goods': found no matrix.*Goods=ignore"):
        spls.read_instance(save(Goods=[["a", "b", "c"], ["d", 1, 2], ["e", 3, 4], ["f", 5, 6]]))


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        (setting("C2", "=2+2"), "the formula has no saved value"),
        (setting("C2", "#DIV/0!"), "the cell holds the error #DIV/0!"),
        (setting("C2", datetime.date(2024, 5, 2)), "the cell holds a date"),
        (setting("C2", True), "the cell holds TRUE"),
        (setting("C2", "1.234"), "'1.234' could be"),
        (lambda book: book["Walking"].merge_cells("C2:C3"), "the number is merged over C2:C3"),
    ],
)
def test_a_cell_that_is_no_plain_number_is_reported(save, edit, cause):
    with pytest.raises(ValueError, match=f"site.data, sheet 'Walking', cell C2: {cause}"):
        spls.read_instance(save(edit))


def test_a_formula_gives_its_saved_value_unless_that_is_a_placeholder(save):
    def saved(value):
        path = rewrite(save(setting("C2", 777)), (b"<v>777</v>", b"<f>2+2</f><v>%d</v>" % value))
        return spls.read_instance(path)

    assert saved(4).flows.tolist() == F
    with pytest.raises(ValueError, match="cell C2: the formula has no saved value"):
        saved(0)


def test_totals_and_titles_may_hold_anything(save):
    title = [["Counted on", datetime.date(2024, 5, 2)], ["Walking"], []]
    rows = [*title, *FLOWS, ["Total", "=SUM(B5:B6)", "#REF!"]]
    path = save(lambda book: book["Walking"].merge_cells("A2:C2"), Walking=rows)
    assert spls.read_instance(path).flows.tolist() == F


def test_a_name_merged_down_a_list_is_each_rows(save):
    rows = [["From", "To", "Trips"], ["Lab", "Ward", 3], [None, "Ward", 1], ["Ward", "Lab", 5]]
    path = save(lambda book: book["Walking"].merge_cells("A2:A3"), Walking=rows)
    assert spls.read_instance(path).flows.tolist() == F


def test_a_far_away_cell_or_a_huge_merge_costs_nothing(save):
    path = save(setting("XFD1048576", 9))
    merge = b'</sheetData><mergeCells><mergeCell ref="H9:XFC1048575"/></mergeCells>'
    problem, notes, _ = read_described(rewrite(path, (b"</sheetData>", merge)))
    assert problem.flows.tolist() == F
    assert "ignored XFD1048576" in " ".join(notes)


def test_a_workbook_that_unpacks_past_the_limit_is_refused(save):
    path = save()
    data = bytearray(path.read_bytes())
    struct.pack_into("<I", data, data.rindex(b"PK\x01\x02") + 24, 2**30 + 1)
    path.write_bytes(data)
    with pytest.raises(ValueError, match="limit of 1 GiB"):
        spls.read_instance(path)


def test_other_kinds_of_workbook_get_advice(save, tmp_path):
    old_office = bytes.fromhex("d0cf11e0a1b11ae1") + bytes(500)
    (tmp_path / "old").write_bytes(old_office)
    (tmp_path / "locked").write_bytes(old_office + "EncryptedPackage".encode("utf-16-le"))
    with zipfile.ZipFile(tmp_path / "binary", "w") as archive:
        archive.writestr("xl/workbook.bin", "")
    (tmp_path / "cut").write_bytes(save().read_bytes()[:2000])
    advice = {"old": "damaged", "locked": "password", "binary": r"as \.xlsx", "cut": "damaged"}
    for name, message in advice.items():
        with pytest.raises(ValueError, match=message):
            spls.read_instance(tmp_path / name)


def test_a_workbook_without_a_layout_says_so(save):
    path = save()
    with pytest.raises(NoLayoutError, match="no sheet is called"):
        read_layout(path, spls.read_instance(path))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Lab,101\n", "'Ward' has no location"),
        ("Lab,101\nWard,101\n", "cell B2: '101' is already taken"),
        ("Lab,101\nLab,102\n", "cell A2: 'Lab' already has a location"),
        ("Lab,101\nWard,2\n", "cell B2: '2' is not a known location"),
        ("nothing\n", "expected two columns"),
    ],
)
def test_a_faulty_layout_is_reported(save, tmp_path, text, message):
    (tmp_path / "today.csv").write_text(text)
    with pytest.raises(ValueError, match=message):
        read_layout(tmp_path / "today.csv", spls.read_instance(save()))


def test_a_layout_by_number_counts_from_one(tmp_path):
    (tmp_path / "today.csv").write_text("facility;location\n2;1\n-;2\n1;3\n")
    problem = spls.QAP(np.ones((3, 3)), np.ones((2, 2)))
    assert read_layout(tmp_path / "today.csv", problem).tolist() == [2, 0]


@pytest.mark.parametrize("write", [write_csv, lambda path, rows: write_workbook(path, {"a": rows})])
def test_what_is_written_reads_back(tmp_path, write):
    names = ["=1+1", "+A", "-B", "@C", "'=D", "#N/A", 'Café, "east"', "-", "a", "A"]
    square = np.ones((10, 10))
    problem = spls.QAP(square, square, facility_names=names, location_names=names)
    write(tmp_path / "out", [["facility", "location"], *zip(names, names[::-1], strict=True)])
    assert read_layout(tmp_path / "out", problem).tolist() == list(range(10))[::-1]

    for number in (np.int64(2**53 + 1), 0.1 + 0.2, -7):
        write(tmp_path / "out", [[None, "P", "Q"], ["P", 0, number], ["Q", 1, 0]])
        read = spls.read_instance(distances=tmp_path / "out", flows=ones(tmp_path))
        assert read.distances[0, 1].item() == number


def ones(folder):
    (folder / "ones.csv").write_text("0,1\n1,0\n")
    return folder / "ones.csv"


def test_written_names_are_never_formulas(tmp_path):
    rows = [["=1+1", "@home", -2, "a long name for a column"]]
    write_csv(tmp_path / "out.csv", rows)
    assert (tmp_path / "out.csv").read_text().startswith("'=1+1,'@home,-2,")
    write_workbook(tmp_path / "out.xlsx", {"in/out": rows})
    sheet = openpyxl.load_workbook(tmp_path / "out.xlsx")["in out"]
    assert [(cell.value, cell.data_type) for cell in sheet[1]] == list(
        zip(rows[0], "ssns", strict=True)
    )
    assert sheet.column_dimensions["D"].width > len(rows[0][3])
