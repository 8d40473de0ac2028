"""Tells people's own CSV files from the ones that the command line exports."""

from __future__ import annotations

from pathlib import Path

from ..files.csv_files import load_csv
from ..vocabulary import DISTANCES, LAYOUT, PINS, SITE


def is_own_table(path: Path) -> bool:
    """Whether replacing a CSV file would lose a table that cannot be exported again."""
    with open(path, "rb") as file:
        header = file.readline(1 << 16).removeprefix(b"\xef\xbb\xbf")
        first = file.readline(1 << 16)
    if header.startswith(b"layout,") and header.endswith(b"\r\n") and first.startswith(b"1,"):
        return False
    if header in (b"facility,location,left,length\r\n", b"facility,left,bottom,width,height\r\n"):
        return False
    if header == b"facility,location\r\n":
        # Pins and the layout in use have this header too. The latter lies beside the site's file.
        if PINS.occurs_in(path.stem):
            return True
        beside = (
            file.stem for file in path.parent.iterdir() if file.suffix.lower() in (".csv", ".tsv")
        )
        has_site = any(DISTANCES.occurs_in(name) or SITE.occurs_in(name) for name in beside)
        return has_site and LAYOUT.occurs_in(path.stem)
    try:
        rows = load_csv(path).rows
    except ValueError:
        return True
    return len(rows) > 1
