"""Checks the snapshot of a problem in a saved result, on which plans and the page then rely."""

from __future__ import annotations

from typing import Any

from .._problems.snapshot import Snapshot
from .data import ResultData
from .saved_values import listed, table, vector

_NONE = type(None)


def check_snapshot(snapshot: Snapshot, result: ResultData) -> None:
    """Raises a ``ValueError`` or a ``KeyError`` unless it fits the rest of the result."""
    size, width = result._facilities, len(result.maximise)
    for pin in listed(snapshot["pins"], "pins", list):
        _check_counted(listed(pin, "a pin", int, length=2)[:1], "a pin", size)
        _check_counted(pin[1:], "a pin", result.n_locations)
    if snapshot["heaviest_flows"] is not None:
        for flows in listed(snapshot["heaviest_flows"], "heaviest_flows", list, length=width):
            for flow in listed(flows, "heaviest_flows", list):
                if vector(flow, "a heavy flow", 3)[2] <= 0:
                    raise ValueError("a heavy flow must be above 0")
                _check_counted(flow[:2], "a heavy flow", size)
    if (model := snapshot["model"]) is not None:
        if not isinstance(model, dict):
            raise ValueError("model must be a dict")
        _check_costs(model, result)
        _check_rules(model, size, result.n_locations)


def _check_counted(values: object, name: str, count: int) -> None:
    if not all(1 <= value <= count for value in listed(values, name, int)):
        raise ValueError(f"{name} must count from 1 to {count}")


def _check_costs(model: dict[str, Any], result: ResultData) -> None:
    size, width = result.permutations.shape[1], len(result.maximise)
    site = (result.n_locations, result.n_locations)
    table(model["distances"], "distances", site)
    for terms in listed(model["terms"], "terms", list, length=width):
        for term in listed(terms, "terms", dict):
            if "flows" in term:
                table(term["flows"], "flows", (size, size))
                if term["distances"] is not None:
                    table(term["distances"], "a term's distances", site)
            elif result.current is None:
                raise ValueError("a relocation term needs current")
            else:
                for key in ("cost", "per_distance"):
                    vector(term[key], key, size)
    if model["linear"] is not None:
        for rows in listed(model["linear"], "linear", list, length=width):
            table(rows, "linear", (size, result.n_locations))


def _check_rules(model: dict[str, Any], size: int, locations: int) -> None:
    for places in listed(model["allowed"], "allowed", list, _NONE, length=size):
        _check_counted(places or [], "allowed", locations)
    for rule in listed(model["rules"], "rules", dict):
        _check_counted([rule["a"], rule["b"]], "a rule's facilities", size)
        if "allowed" in rule:
            table(rule["allowed"], "a rule's matrix", (locations, locations))
        else:
            listed([rule["at_most" if "at_most" in rule else "at_least"]], "a bound", int, float)
