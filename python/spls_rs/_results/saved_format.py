"""The JSON document that keeps a result."""

from __future__ import annotations

import json
import math
import os
import zlib
from dataclasses import replace
from typing import Any

import numpy as np

from .._common import arguments as check
from .._common.arguments import Costs, PathLike, are_whole
from .._common.file_kinds import FileKind, kind_of
from .._common.files import read_bytes
from .._engine import MAX_OBJECTIVES, __version__
from . import saved_sizes
from .data import HISTORY, ResultData
from .saved_snapshot import check_snapshot
from .saved_values import layouts, listed, numbers, table, vector

_FORMAT = "spls-result"
# Version 2 adds sizes, which change what a permutation means. A result without them is written as
# version 1, so that earlier releases can still read it.
_VERSION = 2
# What the checksum covers. A key that is added later must stay out, or older releases would
# compute another sum.
_CHECKED = (
    *("objectives", "permutations", "algorithm", "seed", "stop_reason", "swaps", "restarts"),
    *("explorations", "seconds", "mean_local_size", "thinned", "history", "history_reference"),
    *("maximise", "n_locations", "objective_names", "facility_names", "location_names"),
    "coordinates",
)
_ONLY_WITH_LOCATIONS = ("location_names", "coordinates", "floors", "current")


def to_json(result: ResultData) -> str:
    """The document, as ASCII, with a line for each field and for each row of a table."""
    version = 1 if result._sizes is None else _VERSION
    document = {"format": _FORMAT, "version": version, "written_by": f"spls-rs {__version__}"}
    document |= {key: getattr(result, key) for key in _CHECKED}
    document["history"] = {
        column: list(map(_spelled, result.history[column].tolist()))
        for column in HISTORY.names or ()
    }
    document["history_reference"] = list(map(_spelled, result.history_reference.tolist()))
    document["mean_local_size"] = _spelled(result.mean_local_size)
    # The long tables come last, so that the top of the file describes the run.
    further = _further(result)
    document |= {key: value for key, value in further.items() if key != "problem"}
    document["objectives"] = document.pop("objectives")
    del document["permutations"]
    document["permutations"] = result.permutations + 1
    document["problem"] = further["problem"]
    document["checksum"], document["further_checksum"] = _checksum(result), _digest(further)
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


def _further(result: ResultData) -> dict[str, Any]:
    """The keys that a document may lack."""
    today, costs = result.current, result.current_objectives
    return {
        "title": result.title,
        "floors": result.floors,
        "current": None if today is None else (today + 1).tolist(),
        "current_objectives": None if costs is None else costs.tolist(),
        "problem": result._snapshot,
    } | ({} if result._sizes is None else {"sizes": saved_sizes.to_plain(result._sizes)})


def _digest(values: dict[str, Any]) -> str:
    """Their checksum, to which a whole float is the same as an integer."""

    def plain(text: str) -> int | float:
        return int(value) if (value := float(text)).is_integer() else value

    alike = json.loads(json.dumps(values), parse_float=plain)
    return f"{zlib.crc32(json.dumps(alike, sort_keys=True).encode()):08x}"


def _spelled(value: float) -> float | str:
    return value if math.isfinite(value) else str(value)


def _encoded(value: object) -> str:
    if isinstance(value, np.ndarray):
        return "[\n" + ",\n".join(f"  {json.dumps(row.tolist())}" for row in value) + "\n ]"
    # A snapshot is long, and nobody reads it.
    is_snapshot = isinstance(value, dict) and "model" in value
    return json.dumps(value, separators=(",", ":") if is_snapshot else None)


def read(path: PathLike) -> ResultData:
    """See `load_result`."""
    if (kind := kind_of(path)) is not None and kind is not FileKind.RESULT:
        raise kind.mistaken(path, "a saved result (.json)")
    content = read_bytes(path)
    try:
        document = _document(content)
        try:
            result = _with_further(_result(document), document)
            if not _fits_checksums(result, document):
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


def _fits_checksums(result: ResultData, document: dict[str, Any]) -> bool:
    if "checksum" not in document:
        return True
    digest = _digest(_further(result))
    is_further_whole: bool = document.get("further_checksum", digest) == digest
    return is_further_whole and document["checksum"] == _checksum(result)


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
        given = None if document[key] is None else listed(document[key], key, str)
        return check.names(given, key, count)

    objectives = table(document["objectives"], "objectives")
    width = check.whole(objectives.shape[1], "the number of objectives", 1, MAX_OBJECTIVES)
    locations = check.whole(document["n_locations"], "n_locations", 1, 2**32)
    permutations = layouts(document["permutations"], "permutation", locations)
    if len(permutations) != len(objectives):
        raise ValueError(
            f"it has {len(objectives)} rows of objectives, but {len(permutations)} permutations"
        )
    sizes = None
    if document["version"] > 1 or "sizes" in document:
        sizes = saved_sizes.from_plain(document["sizes"], permutations.shape[1])
        if locations != sizes.entries or any(document.get(key) for key in _ONLY_WITH_LOCATIONS):
            raise ValueError("it has both sizes and locations")
    reference = numbers(document["history_reference"], "history_reference")
    if reference.shape != (width,):
        raise ValueError(f"history_reference must have one number per objective ({width})")
    coordinates = document["coordinates"]
    if coordinates is not None:
        coordinates = table(coordinates, "coordinates", (locations, 2)).astype(np.float64)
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
        mean_local_size=float(numbers([document["mean_local_size"]], "mean_local_size")[0]),
        thinned=typed("thinned", bool),
        history=_history(typed("history", dict)),
        history_reference=reference,
        maximise=check.senses(listed(document["maximise"], "maximise", bool), width),
        n_locations=locations,
        objective_names=names("objective_names", width),
        facility_names=names("facility_names", len(sizes or permutations.T)),
        location_names=names("location_names", locations),
        coordinates=coordinates,
        _sizes=sizes,
    )


def _with_further(result: ResultData, document: dict[str, Any]) -> ResultData:
    title, floors, snapshot = map(document.get, ("title", "floors", "problem"))
    if not isinstance(title, str | None) or not isinstance(snapshot, dict | None):
        raise ValueError("title must be a str, and problem a dict")
    if floors is not None:
        floors = tuple(listed(floors, "floors", str, length=result.n_locations))
    result = replace(result, title=title, floors=floors, _snapshot=snapshot)
    if document.get("current") is not None:
        today = listed(document["current"], "current", int, length=result.permutations.shape[1])
        costs = vector(document["current_objectives"], "current_objectives", len(result.maximise))
        result = replace(
            result,
            current=layouts([today], "current layout", result.n_locations)[0],
            current_objectives=costs.astype(np.result_type(costs, result.objectives)),
        )
    if snapshot is not None:
        check_snapshot(snapshot, result)
    return result


def _history(columns: dict[str, Any]) -> Costs:
    found = {key: numbers(columns[key], f"history: {key}") for key in HISTORY.names or ()}
    history = np.zeros(len(found["seconds"]), HISTORY)
    for key, column in found.items():
        if len(column) != len(history):
            raise ValueError("the columns of history differ in length")
        if HISTORY[key].kind == "i":
            history[key] = [check.whole(item, f"history: {key}") for item in column.tolist()]
        else:
            history[key] = column
    return history
