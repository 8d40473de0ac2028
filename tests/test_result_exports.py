import csv
import os

import openpyxl
import pytest

from made_results import awkward_result, made_result, named_result

TABLE = [
    ["layout", "walking", "goods", "Ward", "Küche", "Stores"],
    [1, 10, 9000, "A", "B", "C"],
    [2, 12, 5000, "D", "A", "B"],
    [3, 20, 4000, "C", "D", "A"],
]


def saved_csv(result, folder):
    result.save(folder / "front.CSV")
    with open(folder / "front.CSV", encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


def saved_workbook(result, folder):
    result.save(folder / "front.xlsx")
    return openpyxl.load_workbook(folder / "front.xlsx")


def test_csv_has_a_row_for_each_layout(tmp_path):
    assert saved_csv(named_result(), tmp_path) == [list(map(str, row)) for row in TABLE]


def test_a_workbook_has_the_same_rows_and_the_whole_seed(tmp_path):
    book = saved_workbook(named_result(seed=2**64 - 1), tmp_path)
    assert list(map(list, book["front"].values)) == TABLE
    assert dict(book["run"].values)["seed"] == str(2**64 - 1)


def test_pandas_has_the_same_rows_under_the_arrays_index():
    frame = named_result().to_pandas()
    assert [list(frame.columns), *frame.to_numpy().tolist()] == [row[1:] for row in TABLE]
    assert (frame.index.name, list(frame.index)) == ("layout", [0, 1, 2])


def test_without_names_files_count_from_1_and_pandas_from_0(tmp_path):
    result = named_result(objective_names=None, facility_names=None, location_names=None)
    header, first, *_ = saved_csv(result, tmp_path)
    assert (header[1], header[3], first[3:]) == ("objective 1", "facility 1", ["1", "2", "3"])
    assert result.to_pandas()["facility 0"].tolist() == result.permutations[:, 0].tolist()


@pytest.mark.parametrize("cost", [2**62 + 1, 0.1 + 0.2])
def test_costs_lose_no_digit(cost, tmp_path):
    result = made_result([[cost]])
    assert saved_csv(result, tmp_path)[1][1] == str(cost)
    assert str(saved_workbook(result, tmp_path)["front"]["B2"].value) == str(cost)
    assert result.to_pandas()["objective 1"].tolist() == [cost]


def test_names_never_become_formulas(tmp_path):
    assert not any(c.startswith("=") for row in saved_csv(awkward_result(), tmp_path) for c in row)
    sheet = saved_workbook(awkward_result(), tmp_path)["front"]
    assert {c.data_type for row in sheet for c in row if c.value == "=SUM(A1)"} == {"s"}


def test_a_name_that_is_used_twice_keeps_both_columns():
    frame = named_result(facility_names=("goods", "layout", "x")).to_pandas()
    assert list(frame.columns)[1:] == ["goods", "goods (facility)", "layout (facility)", "x"]


def test_an_unknown_extension_is_refused(tmp_path):
    with pytest.raises(ValueError, match=r"front\.txt: the extension must be one of \.json"):
        named_result().save(tmp_path / "front.txt")


@pytest.mark.parametrize("name", ["a.json", "a.csv", "a.xlsx", "a.html"])
def test_a_failed_save_leaves_the_old_file(name, tmp_path, monkeypatch):
    def disk_full(_):
        raise OSError(28, "No space left on device")

    (tmp_path / name).write_text("old")
    monkeypatch.setattr(os, "fsync", disk_full)
    with pytest.raises(OSError, match="No space"):
        named_result().save(tmp_path / name, force=True)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [(name, "old")]
