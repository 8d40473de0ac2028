"""Tells the kinds of file apart by their content, so that a mix-up gets a useful message."""

from __future__ import annotations

import os
import re
from enum import Enum
from pathlib import Path

from .arguments import PathLike

ZIP, OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
WORKBOOK_EXTENSIONS = (".xlsx", ".xlsm", ".xls", ".ods")
MATRIX_MARKET_EXTENSIONS = (".mtx", ".mm")
PACKED_EXTENSIONS = (".gz", ".bz2", ".xz")
_GRAPH_EXTENSIONS = (*MATRIX_MARKET_EXTENSIONS, ".graph", ".metis", ".chaco")

_SOLVE_TAKES_IT = "'spls solve' takes it, or read_instance in Python"


class FileKind(Enum):
    """What a file is, and where it belongs."""

    WORKBOOK = ("a workbook", f"if it holds a problem, {_SOLVE_TAKES_IT}")
    TABLE = ("a CSV file", f"if it is part of a problem, {_SOLVE_TAKES_IT}")
    INSTANCE = ("a benchmark instance", _SOLVE_TAKES_IT)
    GRAPH = ("a graph", f"with a site such as --grid 32x32, {_SOLVE_TAKES_IT}")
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
    start = _first_bytes(file)
    if start.startswith((ZIP, OLD_OFFICE)):
        return FileKind.WORKBOOK
    if start.startswith(b"spls checkpoint\n"):
        return FileKind.CHECKPOINT
    text = _as_ascii(start)
    if text.startswith(b"{") and b'"spls-result"' in text:
        return FileKind.RESULT
    if text[:14].lower() == b"<!doctype html":
        return FileKind.PAGE
    if is_graph(file):
        return FileKind.GRAPH
    if file.suffix.lower() in (".csv", ".tsv"):
        return FileKind.TABLE
    return FileKind.INSTANCE if re.match(rb"facilities\s*[=:]|\d+\s+\d", text) else None


def is_graph(path: PathLike) -> bool:
    """Whether a file says that it is Matrix Market or METIS, by its extension or its banner."""
    file = Path(path)
    name = file.with_suffix("") if file.suffix.lower() in PACKED_EXTENSIONS else file
    return not file.is_dir() and (name.suffix.lower() in _GRAPH_EXTENSIONS or has_banner(file))


def has_banner(file: Path) -> bool:
    """Whether it begins as Matrix Market files do."""
    return start_of(file).lower().startswith((b"%%matrixmarket", b"%matrixmarket"))


def start_of(file: Path) -> bytes:
    """A file's first text. A pipe is left unread."""
    return _as_ascii(_first_bytes(file)) if file.is_file() else b""


def _first_bytes(file: Path) -> bytes:
    with open(file, "rb") as stream:
        return stream.read(4096)


def _as_ascii(start: bytes) -> bytes:
    """Without NULs and byte-order marks, ASCII reads alike in UTF-8 and UTF-16."""
    return start.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
