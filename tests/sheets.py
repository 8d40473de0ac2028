"""A small invented site, and ways to write its workbook."""

import zipfile

import openpyxl

import spls_rs as spls
from spls_rs._readers.instances import read_described

SHOPS, ROOMS = ["Cut", "Weld", "Coat"], ["B1", "B2", "B3", "B4"]
LOADS = [[0, 7, 2], [0, 0, 4], [1, 0, 0]]
METRES = [[6 * abs(a - b) for b in range(4)] for a in range(4)]
COST = 7 * 6 + 2 * 12 + 4 * 6 + 1 * 12
"""Of LOADS, with the shops in the first three rooms."""
PAIRS = [["Cut", "Weld", 7], ["Cut", "Coat", 2], ["Weld", "Coat", 4], ["Coat", "Cut", 1]]
HEADER = ["From", "To", "Loads"]


def chart(rows, numbers, columns=None, corner=None):
    return [
        [corner, *(columns or rows)],
        *([n, *row] for n, row in zip(rows, numbers, strict=True)),
    ]


SITE = {"Distances": chart(ROOMS, METRES)}
PLAIN = SITE | {"Loads": chart(SHOPS, LOADS)}


def beside(*tables, gap=1):
    rows = [[] for _ in range(max(map(len, tables)))]
    for table in tables:
        width = max(map(len, table)) + gap
        for i, row in enumerate(rows):
            row += [*(table[i] if i < len(table) else ()), *[None] * width][:width]
    return rows


def write(path, sheets, edit=None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    if edit:
        edit(book)
    book.save(path)
    return path


def rewrite(path, *replacements):
    """Edits a workbook's XML."""
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    for old, new in replacements:
        assert any(old in content for content in parts.values()), old
        parts = {name: content.replace(old, new) for name, content in parts.items()}
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return path


def read(path, sheets=None):
    """The problem, and all that was said of it."""
    problem, notes, warnings = read_described(path, sheets=sheets)
    notes += [f"Warning: {warning}" for warning in warnings]
    return problem, " ".join(notes)


def costs(problem: spls.QAP, names=SHOPS):
    """With these facilities in the locations in order."""
    assert sorted(problem.facility_names) == sorted(names)
    return problem.evaluate([names.index(name) for name in problem.facility_names]).tolist()
