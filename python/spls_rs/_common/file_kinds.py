"""Tells the kinds of file apart by their content, so that a mix-up gets a useful message."""

from __future__ import annotations

import os
import re
from enum import Enum
from pathlib import Path

from .arguments import PathLike

ZIP, OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
WORKBOOK_EXTENSIONS = (".xlsx", ".xlsm", ".xls", ".ods")

_SOLVE_TAKES_IT = "'spls solve' takes it, or read_instance in Python"


class FileKind(Enum):
    """What a file is, and where it belongs."""

    WORKBOOK = ("a workbook", f"if it holds a problem, {_SOLVE_TAKES_IT}")
    TABLE = ("a CSV file", f"if it is part of a problem, {_SOLVE_TAKES_IT}")
    INSTANCE = ("a benchmark instance", _SOLVE_TAKES_IT)
    RESULT = ("a saved result", "'spls pick' and 'spls plot' take it, or load_result in Python")
    CHECKPOINT = ("a checkpoint", "give it to 'spls solve' as --checkpoint, with its problem")
    PAGE = ("a web page", "open it in a browser")
    STUDY = ("a study folder", "open its report.html, or give it to 'spls compare' as --output")

    def mistaken(self, path: PathLike, wanted: str) -> ValueError:
        """The error for a file of this kind, given where ``wanted`` was needed."""
        name, advice = self.value
        return ValueError(f"{os.fspath(path)} is {name}, not {wanted}: {advice}")


def kind_of(path: PathLike) -> FileKind | None:
    """The kind of a file or folder, if it shows. A pipe is left unread."""
    file = Path(path)
    if file.is_dir():
        return FileKind.STUDY if (file / "study.json").is_file() else None
    if not file.is_file():
        return None
    with open(file, "rb") as stream:
        start = stream.read(4096)
    if start.startswith((ZIP, OLD_OFFICE)):
        return FileKind.WORKBOOK
    if start.startswith(b"spls checkpoint\n"):
        return FileKind.CHECKPOINT
    # Without NULs and byte-order marks, ASCII reads alike in UTF-8 and UTF-16.
    text = start.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    if text.startswith(b"{") and b'"spls-result"' in text:
        return FileKind.RESULT
    if text[:14].lower() == b"<!doctype html":
        return FileKind.PAGE
    if file.suffix.lower() in (".csv", ".tsv"):
        return FileKind.TABLE
    return FileKind.INSTANCE if re.match(rb"facilities\s*[=:]|\d+\s+\d", text) else None
