"""Lists the sheets in workbooks, CSV files and folders."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from ...._common.arguments import PathLike
from ...._common.file_kinds import WORKBOOK_EXTENSIONS, FileKind, kind_of
from ...._problems.sites import Hierarchy, Points
from ...._problems.sparse import Sparse
from ...graphs import Graph, read_graph
from ..sheet import Sheet
from ..vocabulary import NO_MEANING
from .csv_files import load_csv
from .spacing import split_at_spaces
from .workbooks import open_workbook, reporting_damage
from .worksheet import Workbook


@dataclass(eq=False)
class Source:
    """A worksheet or a CSV file that has not been loaded yet, or else a whole matrix."""

    name: str
    """The sheet's title, or the file's name without its extension."""
    label: str
    """What the user calls it: the sheet's title, or the file's whole name."""
    where: str
    loader: Callable[[], Sheet] | None
    """None for a workbook that lies in a folder of CSV files, and is not read."""
    is_worksheet: bool = False
    hidden: bool = False
    chosen: bool = False
    """The user named this very file, so it is never skipped."""
    matrix: Sparse | Points | Hierarchy | None = None
    """What a graph, or a site that is no file, has in place of cells."""

    def load(self) -> Sheet:
        """Its cells."""
        return Sheet(self.where, []) if self.loader is None else split_at_spaces(self.loader())


def holds_sheets(path: PathLike) -> bool:
    """Whether a path is a workbook or a folder, either of which can hold a whole problem."""
    return Path(path).is_dir() or kind_of(path) is FileKind.WORKBOOK


def list_sources(paths: Iterable[PathLike]) -> list[Source]:
    """Every sheet of each workbook, each CSV file or graph, and the CSV files in each folder."""
    sources = []
    for path in map(Path, paths):
        kind = kind_of(path)
        if kind is FileKind.WORKBOOK:
            sources += _worksheets(path)
        elif kind not in (None, FileKind.TABLE, FileKind.INSTANCE, FileKind.GRAPH):
            raise kind.mistaken(path, "a problem")
        elif path.is_dir():
            sources += _folder(path)
        elif graph := read_graph(path):
            sources.append(_graph(path, graph))
        else:
            sources.append(_csv(path, chosen=True))
    return sources


def site_source(site: Points | Hierarchy) -> Source:
    """For a site that the caller gives in place of a file."""
    name = "the hierarchy" if isinstance(site, Hierarchy) else "the site"
    return Source(name, name, name, partial(Sheet, name, []), chosen=True, matrix=site)


def _graph(path: Path, graph: Graph) -> Source:
    sheet = Sheet(str(path), [])
    sheet.warnings += graph.warnings
    for note in graph.notes:
        sheet.note(note)
    return Source(path.stem, path.name, str(path), lambda: sheet, chosen=True, matrix=graph.matrix)


def _folder(path: Path) -> list[Source]:
    sources = []
    # By name and not as paths, which Windows sorts without regard to case.
    for file in sorted(path.iterdir(), key=lambda file: file.name):
        # Office programs and macOS leave lock and metadata files beside the real ones.
        if file.name.startswith((".", "~")):
            continue
        if file.suffix.lower() in (".csv", ".tsv"):
            sources.append(_csv(file))
        elif file.suffix.lower() in WORKBOOK_EXTENSIONS:
            sources.append(Source(file.name, file.name, str(file), None))
    return sources


def _csv(path: Path, *, chosen: bool = False) -> Source:
    return Source(path.stem, path.name, str(path), partial(load_csv, path), chosen=chosen)


def _worksheets(path: Path) -> list[Source]:
    book, sources = open_workbook(path), []
    for title, hidden in book.titles().items():
        where = f"{path}, sheet {title!r}"
        loader = partial(_load, book, title, where)
        sources.append(Source(title, title, where, loader, is_worksheet=True, hidden=hidden))
    if len(sources) == 1:
        only = sources[0]
        only.chosen = True
        if NO_MEANING.is_all_of(only.name.replace(" ", "")):
            only.name = path.stem
    return sources


def _load(book: Workbook, title: str, where: str) -> Sheet:
    with reporting_damage(where):
        return book.load(title, where)
