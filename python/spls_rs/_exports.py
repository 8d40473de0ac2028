"""Writes a result in the format that a file's extension asks for."""

from __future__ import annotations

import os
from collections.abc import Collection
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _extras, _text
from ._arguments import PathLike
from ._files import write_atomically
from ._ownership import protect_workbook
from ._result import Result
from ._result_file import to_json

if TYPE_CHECKING:
    import pandas

RESULT_FORMATS = (".json", ".csv", ".xlsx", ".html")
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
        _extras.require(*_EXTRAS[extension])
    return extension


def save(result: Result, path: PathLike, force: bool) -> None:
    """See `Result.save`."""
    extension = checked_format(path, RESULT_FORMATS)
    if not force:
        protect_workbook(path)
    if extension == ".json":
        write_atomically(path, to_json(result))
    elif extension == ".html":
        from ._plots.page import page

        write_atomically(path, page(result))
    else:
        columns = _columns(result, first=1)
        rows = [list(columns), *zip(*(c.tolist() for c in columns.values()), strict=True)]
        write_tables(path, {"front": rows, "run": _run(result)})


def write_tables(path: PathLike, sheets: dict[str, Any]) -> None:
    """Writes a workbook, or just its first sheet as CSV."""
    from . import _spreadsheets

    if Path(path).suffix.lower() == ".csv":
        _spreadsheets.write_csv(path, next(iter(sheets.values())))
    else:
        _spreadsheets.write_workbook(path, sheets, export=True)


def to_pandas(result: Result) -> pandas.DataFrame:
    """See `Result.to_pandas`."""
    _extras.require("spreadsheets", "pandas")
    import pandas

    columns = _columns(result, first=0)
    index = next(iter(columns))
    del columns[index]
    return pandas.DataFrame(columns).rename_axis(index)


def _columns(result: Result, first: int) -> dict[str, Any]:
    """The layouts' numbers, their costs, and each facility's location, numbered from ``first``."""
    count, size = result.permutations.shape
    places = result.permutations + first
    if result.location_names is not None:
        places = np.array(result.location_names, dtype=object)[result.permutations]
    objectives = _text.objective_labels(result.objective_names, len(result.maximise))
    facilities = result.facility_names or [f"facility {i + first}" for i in range(size)]
    columns: dict[str, Any] = {}
    for kind, names, values in (
        ("number", ["layout"], [np.arange(count) + first]),
        ("objective", objectives, result.objectives.T),
        ("facility", facilities, places.T),
    ):
        for name, column in zip(names, values, strict=True):
            # A department and an objective may well both be called "Goods".
            while name in columns:
                name += f" ({kind})"
            columns[name] = column
    return columns


def _run(result: Result) -> list[list[Any]]:
    keys = ("algorithm", "stop_reason", "seconds", "swaps", "restarts", "explorations", "thinned")
    # A spreadsheet would round a long seed.
    return [["seed", str(result.seed)], *([key, getattr(result, key)] for key in keys)]
