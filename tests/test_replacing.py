"""People's own files are not replaced, and what is replaced keeps its permissions."""

import os
from pathlib import Path

import openpyxl
import pytest

import spls_rs as spls
from made_results import named_result
from sheets import PLAIN, write


@pytest.fixture(autouse=True)
def saved(cli):
    named_result().save("f.json")


def edited_export(cli):
    cli.ok("pick f.json --output mine.xlsx")
    book = openpyxl.load_workbook("mine.xlsx")
    book["layout"]["B2"] = "C"
    book.save("mine.xlsx")


OWN_WORKBOOKS = {
    "a problem": lambda cli: write("mine.xlsx", PLAIN),
    "the example": lambda cli: cli.ok("example mine.xlsx"),
    "an edited export": edited_export,
}


@pytest.mark.parametrize("make", OWN_WORKBOOKS.values(), ids=OWN_WORKBOOKS)
@pytest.mark.parametrize("command", ["pick f.json", "solve --example --max-swaps 100"])
def test_a_workbook_of_ones_own_needs_force(cli, command, make):
    make(cli)
    before = Path("mine.xlsx").read_bytes()
    assert "Searching" not in cli.refuses(f"{command} --output mine.xlsx", "--force").err
    with pytest.raises(ValueError, match="force=True"):
        named_result().save("mine.xlsx")
    with pytest.raises(ValueError, match="force=True"):
        spls.write_instance(spls.generate_uniform(3), "mine.xlsx")
    assert Path("mine.xlsx").read_bytes() == before
    cli.ok(f"{command} --output mine.xlsx --force")
    assert Path("mine.xlsx").read_bytes() != before


@pytest.mark.parametrize("name", ["out.xlsx", "layout.csv"])
def test_an_export_is_replaced_by_the_next(cli, name):
    named_result().save(name)
    for number in (1, 3):
        before = Path(name).read_bytes()
        cli.ok(f"pick f.json --layout {number} --output {name}")
        assert Path(name).read_bytes() != before


def test_an_export_from_before_the_seal_is_replaced_too(cli):
    write("out.xlsx", {"layout": [["facility", "location"]], "costs": [["objective", "value"]]})
    cli.ok("pick f.json --output out.xlsx")
    assert openpyxl.load_workbook("out.xlsx")["layout"]["A2"].value == "Ward"


@pytest.mark.parametrize("name", ["distances.csv", "pins.csv"])
def test_a_problems_csv_files_need_force(cli, name):
    Path("distances.csv").write_bytes(b",A,B\r\nA,0,1\r\nB,1,0\r\n")
    Path("pins.csv").write_bytes(b"facility,location\r\nWard,A\r\n")
    before = Path(name).read_bytes()
    cli.refuses(f"pick f.json --output {name}", "--force")
    assert Path(name).read_bytes() == before


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("mine.csv", b"layout,owner\r\nNorth wing,Ann\r\n"),
        ("mine.xlsx", b"<html><table><tr><td>7</td></tr></table></html>"),
    ],
)
def test_a_file_that_only_resembles_an_export_needs_force(cli, name, content):
    Path(name).write_bytes(content)
    cli.refuses(f"pick f.json --output {name}", "--force")
    assert Path(name).read_bytes() == content


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX permissions")
@pytest.mark.parametrize("mode", [0o600, 0o664])
def test_permissions_are_kept(cli, mode):
    names = ["state", "a.json", "a.csv", "a.xlsx"]
    line = "solve --example --seed 1 --checkpoint " + " --output ".join(names)
    cli.ok(f"{line} --max-swaps 100")
    for name in names:
        os.chmod(name, mode)
    cli.ok(f"{line} --max-swaps 200")
    assert [os.stat(name).st_mode & 0o777 for name in names] == [mode] * len(names)
