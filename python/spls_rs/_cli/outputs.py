"""Checks where results will go before any work is done, and makes sure that a front is kept."""

from __future__ import annotations

import os
import signal
import tempfile
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager, nullcontext, suppress
from pathlib import Path
from typing import Annotated

from typer import Option

from .._common.file_kinds import FileKind, kind_of
from .._common.ownership import protect_workbook
from .._result import Result
from .._views.exports import checked_format
from .terminal import described, note

OUTPUT = ("--output", "-o")
Title = Annotated[
    str | None,
    Option(metavar="TEXT", help="Heads the page and the pictures. Default: the problem's file."),
]
Force = Annotated[
    bool, Option("--force", help="Replace a workbook or a table that spls did not export.")
]


def check_outputs(
    outputs: Sequence[Path],
    formats: Collection[str] | None = None,
    inputs: Iterable[Path | None] = (),
    *,
    force: bool = True,
) -> None:
    """Refuses a file that could not be written, or that the command also reads.

    Without ``force`` it also refuses to replace people's own workbooks and tables.
    """
    sources = [path for path in inputs if path is not None]
    for index, path in enumerate(outputs):
        if formats is not None:
            checked_format(path, formats)
        if any(_same(path, source) for source in sources):
            raise ValueError(f"{path} is also an input, and would be overwritten: use another name")
        if path.suffix.lower() == ".csv" and any(_same(path.parent, source) for source in sources):
            raise ValueError(f"{path} is among the problem's own CSV files: use another folder")
        if any(_same(path, earlier) for earlier in outputs[:index]):
            raise ValueError(f"{path} is given twice as a file to write")
        _check_writable(path)
        if not force:
            protect_workbook(path, "--force")
            _protect_table(path)


def _protect_table(path: Path) -> None:
    if kind_of(path) is FileKind.TABLE:
        from .._readers.spreadsheets import is_own_table

        if is_own_table(path):
            raise ValueError(
                f"{path} holds a table that spls did not export, or that is part of a problem: "
                "use another name, or --force to replace it"
            )


def _same(first: Path, second: Path) -> bool:
    if first.exists() and second.exists():
        return first.samefile(second)
    return os.path.realpath(first) == os.path.realpath(second)


def _check_writable(path: Path) -> None:
    if path.is_dir():
        raise ValueError(f"{path} is a folder, but a file's name is needed")
    if path.exists() and not os.access(path, os.W_OK):
        raise ValueError(f"{path} is read-only")
    if path.exists() and not path.is_file():
        return  # A pipe or a device is written in place.
    # Not by tempfile, which on Windows retries a denied folder almost for ever.
    probe = Path(os.path.realpath(path)).with_name(f".spls-{os.urandom(4).hex()}.tmp")
    try:
        probe.touch(exist_ok=False)
        probe.unlink()
    except OSError as error:
        cause = "does not exist" if isinstance(error, FileNotFoundError) else "cannot be written to"
        raise ValueError(f"{path}: the folder {path.parent} {cause}") from None


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Ignores Ctrl-C, so that an impatient second one does not cost the front."""
    previous = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)


def save_all(result: Result, outputs: Sequence[Path], force: bool) -> tuple[list[Path], bool]:
    """Writes every file that it can. Returns those, and whether Ctrl-C abandoned the rest."""
    saved: list[Path] = []
    # JSON goes first: it is quick, and every other format can be made from it.
    for path in sorted(outputs, key=lambda path: not is_json(path)):
        try:
            with _uninterrupted() if is_json(path) else nullcontext():
                result.save(path, force=force)
        except KeyboardInterrupt:
            note(f"Interrupted while writing {path}.")
            return saved, True
        except (OSError, ValueError, ImportError, MemoryError) as error:
            cause = described(error).removeprefix(f"{path}: ")
            note(f"Error: {path} could not be written: {cause}")
        else:
            saved.append(path)
            note(f"Wrote {path}")
    return saved, False


def is_json(path: Path) -> bool:
    """Whether ``path`` names the format that keeps a whole result."""
    return path.suffix.lower() == ".json"


@_uninterrupted()
def rescue(result: Result) -> bool:
    """Saves a front that has no file in the current or the temporary folder, if it can."""
    for folder in (os.getcwd, tempfile.gettempdir):
        with suppress(OSError):
            path = Path(folder(), f"spls-front-{os.urandom(4).hex()}.json")
            result.save(path)
            note(f"The front is safe in {path}")
            return True
    return False
