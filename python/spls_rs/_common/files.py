"""Reads files within the size limit, and writes them whole or not at all."""

from __future__ import annotations

import codecs
import os
import stat
import sys
from contextlib import suppress
from functools import partial
from pathlib import Path

from .._engine import MAX_FILE_BYTES
from .arguments import PathLike

# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}


def read_bytes(path: PathLike) -> bytes:
    """The file's content. A file past the limit is refused unread."""
    with open(path, "rb") as file:
        chunks: list[bytes] = []
        size = os.fstat(file.fileno()).st_size
        read = 0
        # Pipes and devices report no size, so count what arrives as well.
        while max(size, read) <= MAX_FILE_BYTES:
            if not (chunk := file.read(1 << 20)):
                return b"".join(chunks)
            chunks.append(chunk)
            read += len(chunk)
    raise ValueError(f"{os.fspath(path)}: the file is larger than the limit of 1 GiB")


def unicode_encoding(data: bytes) -> str | None:
    """The encoding that a byte-order mark names, or that NULs in every other byte betray."""
    even, odd = data[:2000:2].count(0), data[1:2000:2].count(0)
    is_wide = max(even, odd) * 4 > len(data[:2000])
    unmarked = ("utf-16-be" if even > odd else "utf-16-le") if is_wide else None
    return next((name for mark, name in _MARKS.items() if data.startswith(mark)), unmarked)


def write_atomically(path: PathLike, content: bytes | str) -> None:
    """Replaces ``path`` in one step, so that a failure leaves the old file as it was.

    The new file keeps the old one's permissions.
    """
    data = content.encode() if isinstance(content, str) else content
    target = Path(path)
    if target.exists() and not target.is_file():
        target.write_bytes(data)  # A pipe or a device must not be replaced by a file.
        return
    target = target.resolve()
    temporary = target.with_name(f".{target.name[:64]}.{os.urandom(4).hex()}.tmp")
    try:
        old = target.stat() if target.exists() else None
        # What replaces a file starts out private, so that nobody can open it meanwhile.
        opener = partial(os.open, mode=0o666 if old is None else 0o600)
        with open(temporary, "xb", opener=opener) as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if old is not None:
            _copy_permissions(old, temporary)
        os.replace(temporary, target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(path)) from None
    finally:
        if os.path.lexists(temporary):
            temporary.unlink()


def _copy_permissions(old: os.stat_result, path: Path) -> None:
    """As far as this user may, and as the file system has any."""
    if sys.platform != "win32":
        for owner, group in ((-1, old.st_gid), (old.st_uid, -1)):
            with suppress(OSError):
                os.chown(path, owner, group)
        with suppress(OSError):
            path.chmod(stat.S_IMODE(old.st_mode))
