"""Lists the sheets in workbooks, CSV files and folders, and what their names say they hold."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Literal, TypeAlias

from .._arguments import PathLike
from .csv_files import load_csv
from .names import words
from .sheet import Sheet
from .workbooks import Workbook, is_workbook

Role: TypeAlias = Literal["distances", "locations", "pins", "layout", "notes", "objectives"]

_ROLES: dict[Role, tuple[str, ...]] = {
    "distances": ("distances", "distance", "distancematrix"),
    "locations": ("locations", "location", "coordinates"),
    "pins": ("pins", "pinned", "fixed"),
    "layout": ("layout", "currentlayout"),
    "notes": ("notes", "note", "readme", "about", "instructions"),
}


@dataclass
class Source:
    """A sheet that has not been loaded yet."""

    name: str
    """The sheet's title, or the file's name without its extension."""
    where: str
    load: Callable[[], Sheet]
    role: Role
    hidden: bool = False
    chosen: bool = False
    """The user named this very table, so it is never skipped."""


def _role(name: str) -> Role:
    parts = words(name)
    if parts[:1] == ["notes"]:
        return "notes"
    return next((role for role, names in _ROLES.items() if "".join(parts) in names), "objectives")


def holds_sheets(path: PathLike) -> bool:
    """Whether a path is a workbook or a folder, either of which can hold a whole problem."""
    return Path(path).is_dir() or is_workbook(Path(path))


def list_sources(paths: Iterable[PathLike]) -> list[Source]:
    """Every sheet of each workbook, each CSV file, and the CSV files in each folder."""
    sources = []
    for path in map(Path, paths):
        if path.is_dir():
            # Office programs and macOS leave lock and metadata files beside the real ones.
            files = (
                file for file in sorted(path.iterdir()) if not file.name.startswith((".", "~"))
            )
            sources += [_csv(file) for file in files if file.suffix.lower() in (".csv", ".tsv")]
        elif is_workbook(path):
            sources += _worksheets(path)
        else:
            sources.append(_csv(path, chosen=True))
    return sources


def _csv(path: Path, *, chosen: bool = False) -> Source:
    return Source(path.stem, str(path), partial(load_csv, path), _role(path.stem), chosen=chosen)


def _worksheets(path: Path) -> list[Source]:
    book = Workbook(path)
    sources = [
        Source(title, f"{path}, sheet {title!r}", partial(book.load, title), _role(title), hidden)
        for title, hidden in book.titles().items()
    ]
    if len(sources) == 1:
        only = sources[0]
        only.chosen = True
        if "".join(words(only.name)) in ("sheet", "sheet1"):
            only.name, only.role = path.stem, _role(path.stem)
    return sources


def with_role(sources: Iterable[Source], role: Role) -> Source | None:
    """The one source with a role, if any has it. A hidden one gives way to a visible one."""
    found = [source for source in sources if source.role == role]
    found = [source for source in found if not source.hidden] or found
    if len(found) > 1:
        raise ValueError(f"{found[0].where} and {found[1].where} both give the {role}; keep one")
    return found[0] if found else None
