"""Checks the lists and tables of a JSON document, which anyone may have edited."""

from __future__ import annotations

from itertools import chain
from typing import Any

import numpy as np

from .._common import arguments as check
from .._common.arguments import Costs, Indices

# JSON has no such numbers, yet a hypervolume in many objectives can overflow.
_NOT_FINITE = ("inf", "-inf", "nan")


def listed(value: object, name: str, *kinds: type, length: int | None = None) -> list[Any]:
    """A list of these types. They are exact, or a bool would pass for an integer."""
    if not isinstance(value, list) or not set(map(type, value)) <= set(kinds):
        raise ValueError(f"{name} must be a list of {' or '.join(k.__name__ for k in kinds)}")
    if length not in (None, len(value)):
        raise ValueError(f"{name} has {len(value)} entries, but needs {length}")
    return value


def table(value: object, name: str, shape: tuple[int, int] | None = None) -> Costs:
    """Rows of finite numbers."""
    rows = listed(value, name, list)
    if not set(map(type, chain.from_iterable(rows))) <= {int, float}:
        raise ValueError(f"{name} must hold only numbers")
    if not (found := check.numbers(rows, name)).size:
        raise ValueError(f"{name} is empty")
    if shape not in (None, found.shape):
        raise ValueError(f"{name} must have shape {shape}")
    return found


def vector(value: object, name: str, length: int) -> Costs:
    """So many finite numbers."""
    return check.numbers(listed(value, name, int, float, length=length), name)


def numbers(value: object, name: str) -> Costs:
    """Numbers, of which those that are not finite are spelled out."""
    if isinstance(value, list):
        value = [float(item) if item in _NOT_FINITE else item for item in value]
    items = listed(value, name, int, float)
    return np.array(items, np.float64 if float in map(type, items) else np.int64)


def layouts(value: object, name: str, locations: int) -> Indices:
    """Rows of distinct locations, which the document counts from 1."""
    found = check.indices(table(value, f"{name}s"), f"{name}s", (2,))
    ordered = np.sort(found, axis=1)
    bad = (ordered[:, 0] < 1) | (ordered[:, -1] > locations) | ~np.diff(ordered).all(axis=1)
    if bad.any():
        which = f"{name} {bad.argmax() + 1}" if len(found) > 1 else f"the {name}"
        raise ValueError(f"{which} must hold distinct locations from 1 to {locations}")
    return found - 1
