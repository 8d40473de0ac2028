"""The JSON document that keeps a result."""

from __future__ import annotations

import json
import math
import os
import zlib
from dataclasses import fields
from itertools import chain
from typing import Any

import numpy as np

from .._common import arguments as check
from .._common.arguments import Costs, Indices, PathLike, are_whole
from .._common.file_kinds import FileKind, kind_of
from .._common.files import read_bytes
from .._engine import MAX_OBJECTIVES, __version__
from .data import HISTORY, ResultData

_FORMAT = "spls-result"
_VERSION = 1
# JSON has no such numbers, yet a hypervolume in many objectives can overflow.
_NOT_FINITE = ("inf", "-inf", "nan")
# What the checksum covers. A key that is added later must stay out, or older releases would
# compute another sum.
_CHECKED = (
    *("objectives", "permutations", "algorithm", "seed", "stop_reason", "swaps", "restarts"),
    *("explorations", "seconds", "mean_local_size", "thinned", "history", "history_reference"),
    *("maximise", "n_locations", "objective_names", "facility_names", "location_names"),
    "coordinates",
)


def to_json(result: ResultData) -> str:
    """The document, as ASCII, with a line for each field and for each row of a table."""
    document = {"format": _FORMAT, "version": _VERSION, "written_by": f"spls-rs {__version__}"}
    document |= {field.name: getattr(result, field.name) for field in fields(result)}
    document["history"] = {
        column: list(map(_spelled, result.history[column].tolist()))
        for column in HISTORY.names or ()
    }
    document["history_reference"] = list(map(_spelled, result.history_reference.tolist()))
    document["mean_local_size"] = _spelled(result.mean_local_size)
    # The long tables come last, so that the top of the file describes the run.
    document["objectives"] = document.pop("objectives")
    del document["permutations"]
    document["permutations"] = result.permutations + 1
    document["checksum"] = _checksum(result)
    lines = (f' "{key}": {_encoded(value)}' for key, value in document.items())
    return "{\n" + ",\n".join(lines) + "\n}\n"


def _checksum(result: ResultData) -> str:
    """Of the values, not the text: a tool may change the spacing, or write 1.0 as 1."""
    values = {key: getattr(result, key) for key in _CHECKED}
    # A float field that was written as a whole number is read back as an integer.
    for key in ("seconds", "mean_local_size", "history_reference"):
        values[key] = np.asarray(values[key], np.float64)
    costs = result.objectives
    if costs.dtype.kind == "f" and are_whole(costs).all():
        values["objectives"] = costs.astype(np.int64)
    text = json.dumps(values, sort_keys=True, separators=(",", ":"), default=np.ndarray.tolist)
    return f"{zlib.crc32(text.encode()):08x}"


def _spelled(value: float) -> float | str:
    return value if math.isfinite(value) else str(value)


def _encoded(value: object) -> str:
    if isinstance(value, np.ndarray):
        return "[\n" + ",\n".join(f"  {json.dumps(row.tolist())}" for row in value) + "\n ]"
    return json.dumps(value)


def read(path: PathLike) -> ResultData:
    """See `load_result`."""
    if (kind := kind_of(path)) is not None and kind is not FileKind.RESULT:
        raise kind.mistaken(path, "a saved result (.json)")
    content = read_bytes(path)
    try:
        document = _document(content)
        try:
            result = _result(document)
            if "checksum" in document and document["checksum"] != _checksum(result):
                raise ValueError(
                    'it no longer fits its checksum; if the edit is meant, remove "checksum"'
                )
            return result
        except KeyError as error:
            raise ValueError(f"the result is damaged: it has no {error}") from None
        except (ValueError, OverflowError) as error:
            raise ValueError(f"the result is damaged: {error}") from None
    except ValueError as error:
        raise ValueError(f"{os.fspath(path)}: {error}") from None


def _document(content: bytes) -> dict[str, Any]:
    try:
        document = json.loads(content, object_pairs_hook=_without_repeats)
    except (ValueError, RecursionError) as error:
        raise ValueError(f"this is not a result saved as JSON, or is damaged ({error})") from None
    if not isinstance(document, dict) or document.get("format") != _FORMAT:
        raise ValueError(f'this is not a saved result: it lacks "format": "{_FORMAT}"')
    version = check.whole(document.get("version"), "the result's version", 1)
    if version > _VERSION:
        raise ValueError(
            f"the result has format version {version}, which is newer than this release reads "
            f"({_VERSION}): upgrade spls-rs"
        )
    return document


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(found := dict(pairs)) < len(pairs):
        raise ValueError("a key is repeated")
    return found


def _result(document: dict[str, Any]) -> ResultData:
    def typed(key: str, kind: type) -> Any:
        if not isinstance(document[key], kind):
            raise ValueError(f"{key} must be a {kind.__name__}")
        return document[key]

    def names(key: str, count: int) -> tuple[str, ...] | None:
        given = None if document[key] is None else _list(document[key], key, str)
        return check.names(given, key, count)

    objectives = _table(document["objectives"], "objectives")
    width = check.whole(objectives.shape[1], "the number of objectives", 1, MAX_OBJECTIVES)
    locations = check.whole(document["n_locations"], "n_locations", 1, 2**32)
    permutations = _permutations(document["permutations"], len(objectives), locations)
    reference = _numbers(document["history_reference"], "history_reference")
    if reference.shape != (width,):
        raise ValueError(f"history_reference must have one number per objective ({width})")
    coordinates = document["coordinates"]
    if coordinates is not None:
        coordinates = _table(coordinates, "coordinates").astype(np.float64)
        if coordinates.shape != (locations, 2):
            raise ValueError(f"coordinates must have shape ({locations}, 2)")
    seconds = check.real(document["seconds"], "seconds")
    if not 0 <= seconds < math.inf:
        raise ValueError(f"seconds cannot be {seconds}")
    return ResultData(
        objectives=objectives,
        permutations=permutations,
        algorithm=typed("algorithm", str),
        seed=check.whole(document["seed"], "seed", most=2**64 - 1),
        stop_reason=typed("stop_reason", str),
        swaps=check.whole(document["swaps"], "swaps"),
        restarts=check.whole(document["restarts"], "restarts"),
        explorations=check.whole(document["explorations"], "explorations"),
        seconds=seconds,
        mean_local_size=float(_numbers([document["mean_local_size"]], "mean_local_size")[0]),
        thinned=typed("thinned", bool),
        history=_history(typed("history", dict)),
        history_reference=reference,
        maximise=check.senses(_list(document["maximise"], "maximise", bool), width),
        n_locations=locations,
        objective_names=names("objective_names", width),
        facility_names=names("facility_names", permutations.shape[1]),
        location_names=names("location_names", locations),
        coordinates=coordinates,
    )


def _list(value: object, name: str, *kinds: type) -> list[Any]:
    # Exact types, because a bool would otherwise pass for an integer.
    if not isinstance(value, list) or not set(map(type, value)) <= set(kinds):
        raise ValueError(f"{name} must be a list of {' or '.join(k.__name__ for k in kinds)}")
    return value


def _table(value: object, name: str) -> Costs:
    rows = _list(value, name, list)
    if not set(map(type, chain.from_iterable(rows))) <= {int, float}:
        raise ValueError(f"{name} must hold only numbers")
    if not (table := check.numbers(rows, name)).size:
        raise ValueError(f"{name} is empty")
    return table


def _numbers(value: object, name: str) -> Costs:
    if isinstance(value, list):
        value = [float(item) if item in _NOT_FINITE else item for item in value]
    items = _list(value, name, int, float)
    return np.array(items, np.float64 if float in map(type, items) else np.int64)


def _permutations(value: object, count: int, locations: int) -> Indices:
    table = check.indices(_table(value, "permutations"), "permutations", (2,))
    if len(table) != count:
        raise ValueError(f"it has {count} rows of objectives, but {len(table)} permutations")
    ordered = np.sort(table, axis=1)
    bad = (ordered[:, 0] < 1) | (ordered[:, -1] > locations) | ~np.diff(ordered).all(axis=1)
    if bad.any():
        raise ValueError(
            f"permutation {bad.argmax() + 1} must hold distinct locations from 1 to {locations}"
        )
    return table - 1


def _history(columns: dict[str, Any]) -> Costs:
    found = {key: _numbers(columns[key], f"history: {key}") for key in HISTORY.names or ()}
    history = np.zeros(len(found["seconds"]), HISTORY)
    for key, column in found.items():
        if len(column) != len(history):
            raise ValueError("the columns of history differ in length")
        if HISTORY[key].kind == "i":
            history[key] = [check.whole(item, f"history: {key}") for item in column.tolist()]
        else:
            history[key] = column
    return history
