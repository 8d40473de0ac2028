"""The sizes of a row or a floor in a saved result."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from .._common import arguments as check
from .._problems.sizes import Floor, Row, Sizes
from .saved_values import listed, vector


def to_plain(sizes: Sizes) -> dict[str, Any]:
    """As JSON holds them. It has no infinity, so no limit is null."""
    plain = {key: np.asarray(value).tolist() for key, value in vars(sizes).items()}
    if isinstance(sizes, Floor):
        plain["max_aspect"] = [None if math.isinf(x) else x for x in plain["max_aspect"]]
    return plain


def from_plain(plain: object, entries: int) -> Sizes:
    """For permutations of so many entries. Raises a ``ValueError`` or a ``KeyError`` if faulty."""
    if not isinstance(plain, dict):
        raise ValueError("sizes must be a dict")
    if "lengths" in plain:
        if ((lengths := vector(plain["lengths"], "lengths", entries)) <= 0).any():
            raise ValueError("lengths must be above 0")
        return Row(lengths)
    count = len(listed(plain["areas"], "areas", int, float))
    aspects = listed(plain["max_aspect"], "max_aspect", int, float, type(None), length=count)
    floor = Floor(
        vector(plain["areas"], "areas", count).astype(np.float64),
        check.real(plain["width"], "width"),
        check.real(plain["height"], "height"),
        np.array([math.inf if limit is None else limit for limit in aspects], np.float64),
        vector(plain["min_side"], "min_side", count).astype(np.float64),
    )
    if floor.entries != entries:
        raise ValueError(f"{count} areas need permutations of {floor.entries}, not {entries}")
    floor.engine()
    return floor
