"""Keeps people's own workbooks from being replaced.

An export carries a seal: a digest of its parts, in the zip archive's comment. Once any program
saves the workbook again, the seal is gone or wrong, and the workbook is someone's own work.
"""

from __future__ import annotations

import io
import os
import re
import zipfile
import zlib
from pathlib import Path

from .arguments import PathLike
from .file_kinds import WORKBOOK_EXTENSIONS, FileKind, kind_of

# Exports had no seal at first. Their creator and sheets tell them, until they are edited.
_UNSEALED_EXPORTS = ([b"front", b"run"], [b"layout", b"costs"])


def _seal(archive: zipfile.ZipFile) -> bytes:
    parts = repr(sorted((part.filename, part.CRC) for part in archive.infolist()))
    return b"spls-rs export %08x" % zlib.crc32(parts.encode())


def sealed(workbook: bytes) -> bytes:
    """The workbook, marked as an export that a later one may replace."""
    content = io.BytesIO(workbook)
    with zipfile.ZipFile(content, "a") as archive:
        archive.comment = _seal(archive)
    return content.getvalue()


def _is_export(path: PathLike) -> bool:
    try:
        with zipfile.ZipFile(path) as archive:
            if archive.comment == _seal(archive):
                return True
            with archive.open("docProps/core.xml") as core, archive.open("xl/workbook.xml") as book:
                authors, sheets = core.read(1 << 16), book.read(1 << 16)
    except Exception:  # On a damaged archive zipfile raises almost anything.
        return False
    untouched = b">openpyxl<" in authors and b"lastModifiedBy" not in authors
    return untouched and re.findall(rb'<sheet [^>]*name="([^"]*)"', sheets) in _UNSEALED_EXPORTS


def _is_workbook(path: PathLike) -> bool:
    """Some programs save a web page or XML under a workbook's name, and Excel opens it."""
    file = Path(path)
    if file.suffix.lower() in WORKBOOK_EXTENSIONS and file.is_file() and file.stat().st_size:
        return True
    return kind_of(path) is FileKind.WORKBOOK


def protect_workbook(path: PathLike, override: str = "force=True") -> None:
    """Raises a ``ValueError`` if ``path`` is a workbook other than an unedited export."""
    if _is_workbook(path) and not _is_export(path):
        raise ValueError(
            f"{os.fspath(path)} is a workbook that spls did not export, or that was edited since: "
            f"use another name, or {override} to replace it"
        )
