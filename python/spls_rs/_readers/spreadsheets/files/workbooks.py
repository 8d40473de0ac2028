"""Opens a workbook in whichever format its content has."""

from __future__ import annotations

import io
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ...._common.extras import require
from ...._common.file_kinds import OLD_OFFICE
from ...._common.files import read_bytes
from ...._engine import MAX_FILE_BYTES
from ..sheet import SheetError
from .ods import Ods
from .worksheet import Workbook
from .xlsx import Xlsx

_RESAVE = "save it as .xlsx, .ods or .xls without a password, or as CSV files"


@contextmanager
def reporting_damage(where: object) -> Iterator[None]:
    """Turns whatever a damaged file makes its reader raise into one kind of error."""
    try:
        yield
    except (MemoryError, SheetError):
        raise
    except Exception as error:
        cause = str(error).partition("\n")[0][:100] or type(error).__name__
        raise ValueError(f"{where}: the workbook is damaged ({cause})") from error


def open_workbook(path: Path) -> Workbook:
    """The workbook in a file."""
    data = read_bytes(path)
    if data.startswith(OLD_OFFICE):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise ValueError(f"{path}: the workbook has a password; {_RESAVE}")
        require("spreadsheets", "xlrd")
        from .xls import Xls

        with reporting_damage(path):
            return Xls(data)
    with reporting_damage(path):
        archive = zipfile.ZipFile(io.BytesIO(data))
    # zipfile never unpacks more than a member declares, so the declared sizes are a bound.
    if sum(member.file_size for member in archive.infolist()) > MAX_FILE_BYTES:
        raise ValueError(f"{path}: the workbook unpacks to more than the limit of 1 GiB")
    parts = {name.lower().replace("\\", "/") for name in archive.namelist()}
    with reporting_damage(path):
        if "meta-inf/manifest.xml" in parts:
            manifest = archive.read("META-INF/manifest.xml")
            if b"opendocument.spreadsheet" in manifest and b"encryption-data" not in manifest:
                return Ods(archive)
        elif "xl/workbook.bin" not in parts and any(part.startswith("xl/") for part in parts):
            return Xlsx(archive)
    raise ValueError(f"{path}: this is not a workbook that can be read; {_RESAVE}")
