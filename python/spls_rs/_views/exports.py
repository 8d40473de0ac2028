"""Writes a result in the format that a file's extension asks for."""

from __future__ import annotations

import math
import os
from collections.abc import Collection
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from .._common import display, extras
from .._common.arguments import PathLike
from .._common.files import write_atomically
from .._common.ownership import protect_workbook
from .._problems.sizes import Floor, Row
from .._results.choosing import pick
from .._results.data import ResultData
from .._results.layout import MOVES_HEADER, SIDES, Layout, changes
from .._results.saved_format import to_json
from .tables import Share, write_csv, write_workbook

if TYPE_CHECKING:
    import pandas

RESULT_FORMATS = (".json", ".csv", ".xlsx", ".html")
_EXCEL_COLUMNS = 1 << 14
# Past this, a workbook takes long to write and to open.
_MOST_MOVES = 50_000
_EXTRAS = {
    ".xlsx": ("spreadsheets", "openpyxl"),
    ".html": ("plots", "plotly"),
    **dict.fromkeys((".png", ".svg", ".pdf"), ("plots", "matplotlib")),
}


def checked_format(path: PathLike, formats: Collection[str]) -> str:
    """The extension of ``path``, if it is one of ``formats`` and what writes it is installed."""
    extension = Path(path).suffix.lower()
    if extension not in formats:
        raise ValueError(f"{os.fspath(path)}: the extension must be one of {', '.join(formats)}")
    if extension in _EXTRAS:
        extras.require(*_EXTRAS[extension])
    return extension


def check_width(path: PathLike, facilities: int, objectives: int) -> None:
    """Refuses a workbook for a front that has more columns than a worksheet."""
    if Path(path).suffix.lower() == ".xlsx" and 1 + objectives + facilities > _EXCEL_COLUMNS:
        raise ValueError(
            f"{os.fspath(path)}: a column for each of {facilities:,} facilities is more than a "
            "worksheet holds; save the front as .json or .csv, and one layout with 'spls pick'"
        )


def save(result: ResultData, path: PathLike, force: bool) -> None:
    """See `Result.save`."""
    extension = checked_format(path, RESULT_FORMATS)
    check_width(path, result.permutations.shape[1], len(result.maximise))
    if not force:
        protect_workbook(path)
    if extension == ".json":
        write_atomically(path, to_json(result))
    elif extension == ".html":
        from .page import page

        write_atomically(path, page(result))
    else:
        columns = _columns(result, first=1)
        rows = [list(columns), *zip(*(c.tolist() for c in columns.values()), strict=True)]
        today = _against_today(result) if extension == ".xlsx" else {}
        write_tables(path, {"front": rows, **today, "run": _run(result)})


def save_layout(layout: Layout, path: PathLike) -> None:
    """Writes one layout's table, and in a workbook also its costs and its moves."""
    costs: list[list[Any]] = [["objective", "value"], *map(list, layout._costs().items())]
    sheets: dict[str, Any] = {"layout": layout._rows(), "costs": costs}
    if layout.current_objectives is not None and layout.change is not None:
        costs[0] += ["today", "change"]
        for row, *more in zip(costs[1:], layout.current_objectives, layout.change, strict=True):
            row += [more[0], _share(more[1])]
        sheets["moves"] = [MOVES_HEADER, *layout._moves()]
    write_tables(path, sheets)


def _share(change: float) -> Share | None:
    return None if math.isnan(change) else Share(change)


def _against_today(result: ResultData) -> dict[str, list[Any]]:
    """A sheet of each layout's changes, and one of its moves."""
    if result.current_objectives is None:
        return {}
    labels = display.objective_labels(result.objective_names, len(result.maximise))
    moved = (result.permutations != result.current).sum(axis=1)
    shares = changes(result.objectives, result.current_objectives).tolist()
    header = ["layout", "moved", *labels, *(f"{label} (change)" for label in labels)]
    change = [header, ["today", 0, *result.current_objectives]]
    for row, costs in enumerate(result.objectives.tolist()):
        change.append([row + 1, moved[row], *costs, *map(_share, shares[row])])
    is_whole = moved.sum() <= _MOST_MOVES
    layouts = (
        (pick(result, index=row) for row in range(len(result))) if is_whole else [pick(result)]
    )
    moves = [(layout.index + 1, *move) for layout in layouts for move in layout._moves()]
    name = "moves" if is_whole else "moves of the knee"
    return {"change": change, name: [("layout", *MOVES_HEADER), *moves]}


def write_tables(path: PathLike, sheets: dict[str, Any]) -> None:
    """Writes a workbook, or just its first sheet as CSV."""
    if Path(path).suffix.lower() == ".csv":
        write_csv(path, next(iter(sheets.values())))
    else:
        write_workbook(path, sheets, export=True)


def to_pandas(result: ResultData) -> pandas.DataFrame:
    """See `Result.to_pandas`."""
    extras.require("spreadsheets", "pandas")
    import pandas

    columns = _columns(result, first=0)
    index = next(iter(columns))
    del columns[index]
    return pandas.DataFrame(columns).rename_axis(index)


def _columns(result: ResultData, first: int) -> dict[str, Any]:
    """The layouts' numbers, their costs, and each facility's location, numbered from ``first``."""
    objectives = display.objective_labels(result.objective_names, len(result.maximise))
    size = result._facilities
    places: NDArray[Any] = result.permutations + first
    facilities = result.facility_names or [f"facility {i + first}" for i in range(size)]
    if result.location_names is not None:
        places = np.array(result.location_names, dtype=object)[result.permutations]
    elif isinstance(result._sizes, Row):
        places = result.permutations.argsort(axis=1) + first
    elif isinstance(result._sizes, Floor):
        places = result._sizes.rectangles(result.permutations).reshape(len(result), -1)
        facilities = [f"{name} ({side})" for name in facilities for side in SIDES]
    columns: dict[str, Any] = {}
    for kind, names, values in (
        ("number", ["layout"], [np.arange(len(result)) + first]),
        ("objective", objectives, result.objectives.T),
        ("facility", facilities, places.T),
    ):
        for name, column in zip(names, values, strict=True):
            # A department and an objective may well both be called "Goods".
            while name in columns:
                name += f" ({kind})"
            columns[name] = column
    return columns


def _run(result: ResultData) -> list[list[Any]]:
    keys = ("algorithm", "stop_reason", "seconds", "swaps", "restarts", "explorations", "thinned")
    # A spreadsheet would round a long seed.
    return [["seed", str(result.seed)], *([key, getattr(result, key)] for key in keys)]
