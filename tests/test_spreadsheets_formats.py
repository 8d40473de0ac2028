"""Each workbook format, as other programs write it."""

import datetime
import shutil
import subprocess
import zipfile

import pytest

import spls_rs as spls
from sheets import (
    COST,
    HEADER,
    LOADS,
    PAIRS,
    PLAIN,
    SHOPS,
    SITE,
    chart,
    costs,
    read,
    rewrite,
    write,
)

FORMATS = ["xlsx", "ods", "xls"]
NAMES = ["Cut  & trim", "Schweißen", "塗装"]
BOOKS = {
    "formulas": SITE
    | {"Loads": chart(NAMES, [[0, "=3+4", 2], ['=IF(1,"",1)', 0, "4"], [1, 0, 0]])},
    "merged": SITE | {"Loads": [HEADER, *PAIRS], "Old": PLAIN["Loads"]},
    "error": SITE | {"Loads": chart(SHOPS, [[0, "=1/0", 2], *LOADS[1:]])},
    "date": SITE | {"Loads": chart(SHOPS, [[0, datetime.date(2025, 1, 7), 2], *LOADS[1:]])},
    "truth": SITE | {"Loads": chart(SHOPS, [[0, True, 2], *LOADS[1:]])},
    "keys": SITE | {"Loads": [HEADER, ["a", " ", 9], [" ", "b", 4]]},
}


def merge_and_hide(book):
    if "Old" in book:
        book["Loads"].merge_cells("A2:A3")
        book["Old"].sheet_state = "hidden"


@pytest.fixture(scope="module", params=FORMATS)
def saved(request, tmp_path_factory):
    """The path of each of BOOKS, once LibreOffice has calculated and saved it."""
    if not shutil.which("soffice"):
        pytest.skip("needs LibreOffice")
    folder = tmp_path_factory.mktemp("office")
    files = [write(folder / f"{name}.xlsx", book, merge_and_hide) for name, book in BOOKS.items()]
    options = [f"-env:UserInstallation={(folder / 'profile').as_uri()}", "--headless"]
    command = ["soffice", *options, "--convert-to", request.param, "--outdir", folder / "out"]
    subprocess.run([*command, *files], check=True, capture_output=True)
    return lambda name: folder / "out" / f"{name}.{request.param}"


def test_workbooks_that_libreoffice_saved(saved):
    assert costs(read(saved("formulas"))[0], ["Cut & trim", *NAMES[1:]]) == [COST]
    assert costs(read(saved("keys"))[0], ["a", "space", "b"]) == [78]
    problem, notes = read(saved("merged"))
    assert costs(problem) == [COST] and "'Old' (hidden)" in notes
    for name, cause in {"error": "the error #DIV/0!", "date": "a date", "truth": "TRUE"}.items():
        with pytest.raises(ValueError, match=f"sheet 'Loads', cell C2: the cell holds {cause}"):
            spls.read_instance(saved(name))


@pytest.mark.parametrize(
    "edits",
    [
        [
            (
                b"schemas.openxmlformats.org/spreadsheetml/2006",
                b"purl.oclc.org/ooxml/spreadsheetml",
            ),
            (
                b"schemas.openxmlformats.org/officeDocument/2006",
                b"purl.oclc.org/ooxml/officeDocument",
            ),
        ],
        [
            (
                b"</sheets>",
                b"</sheets><definedNames>"
                b'<definedName name="_xlnm.Print_Area">#REF!</definedName></definedNames>',
            )
        ],
        [(b'patternType="gray125"', b'patternType="tartan"')],
        [(b"</styleSheet>", b"")],
        [(b"<pageMargins ", b'<pageSetup scale="many"/><pageMargins ')],
    ],
    ids=["strict", "print area", "unknown style", "broken styles", "page set-up"],
)
def test_what_is_no_cell_does_not_matter(tmp_path, edits):
    path = rewrite(write(tmp_path / "site.xlsx", PLAIN), *edits)
    assert costs(spls.read_instance(path)) == [COST]


@pytest.mark.parametrize("cell", [b't="str"><f>3+4</f>', b't="n"><f>3+4</f><v>0</v>'])
def test_one_formula_without_its_value_is_enough_for_a_refusal(tmp_path, cell):
    path = write(tmp_path / "site.xlsx", PLAIN)
    rewrite(path, (b't="n"><v>7</v>', cell), (b"<v>4</v>", b"<f>2+2</f><v>4</v>"))
    with pytest.raises(ValueError, match="cell C2: the formula has no saved value"):
        spls.read_instance(path)


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        ('table:formula="of:=3+4"', "cell B2: the formula has no saved value"),
        (
            'office:value-type="float" office:value="1" table:number-columns-repeated="999999999"',
            "too large",
        ),
    ],
)
def test_ods_files_that_no_spreadsheet_wrote(tmp_path, cell, message):
    names = " ".join(
        f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"'
        for n in ("office", "table", "text")
    )
    a, b = (f"<table:table-cell><text:p>{name}</text:p></table:table-cell>" for name in "AB")
    rows = (f"<table:table-cell/>{a}{b}", f"{a}<table:table-cell {cell}/>", b)
    table = "".join(f"<table:table-row>{row}</table:table-row>" for row in rows)
    with zipfile.ZipFile(tmp_path / "site.ods", "w") as archive:
        archive.writestr("META-INF/manifest.xml", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr(
            "content.xml", f'<table:table {names} table:name="Distances">{table}</table:table>'
        )
    with pytest.raises(ValueError, match=message):
        spls.read_instance(tmp_path / "site.ods")
