"""Turns what users pass into what the engine takes, or says which argument is wrong."""

from __future__ import annotations

import math
import operator
import os
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from numbers import Integral, Number, Real
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .errors import ArgumentError

Costs: TypeAlias = NDArray[Any]
"""An int64 or a float64 array."""
Indices: TypeAlias = NDArray[np.int64]
PathLike: TypeAlias = str | os.PathLike[str]
PerObjective: TypeAlias = Mapping[Any, float] | Iterable[float | None]
"""One number per objective, or some of them by name or index."""

_INT64 = np.iinfo(np.int64)


def numbers(value: object, name: str) -> Costs:
    """``value`` as a C-contiguous array: int64 if it holds integers, else finite float64."""
    if np.ma.is_masked(value):
        raise ArgumentError(name, "has masked entries")
    try:
        array = np.asarray(value)
    except ValueError:
        raise ArgumentError(name, "is ragged: its rows must all have the same length") from None
    if array.dtype.kind == "f" and isinstance(value, list | tuple) and _passes_int64(array):
        # NumPy rounds a list of integers to floats when they fit no integer type.
        array = np.asarray(value, dtype=object)
    if array.dtype.kind == "O":
        array = _from_objects(array, name)
    if array.dtype.kind not in "biuf":
        raise ArgumentError(name, f"must hold real numbers, not {array.dtype.name} values")
    if array.dtype.kind == "u" and array.size and int(array.max()) > _INT64.max:
        raise ArgumentError(name, "holds a number that would overflow 64-bit integers")
    if array.dtype.kind != "f":
        return np.require(array, np.int64, ["C", "A"])
    array = np.require(array, np.float64, ["C", "A"])
    if not np.isfinite(array).all():
        raise ArgumentError(name, "holds NaN or infinity")
    return array


def _passes_int64(array: Costs) -> bool:
    return bool(array.size) and bool(np.abs(array).max() >= 2.0**63)


def _from_objects(array: NDArray[np.object_], name: str) -> Costs:
    for item in array.flat:
        if not isinstance(item, Number) or isinstance(item, complex):
            raise ArgumentError(name, f"must hold real numbers, but holds {item!r}")
    whole = all(isinstance(item, Integral) for item in array.flat)
    try:
        return array.astype(np.int64 if whole else np.float64)
    except OverflowError:
        raise ArgumentError(name, "holds a number that would overflow 64 bits") from None


def are_whole(values: Costs) -> NDArray[np.bool_]:
    """Which floats stand for integers. Past 2^53 a float is whole whatever it stands for."""
    whole: NDArray[np.bool_] = (values % 1 == 0) & (np.abs(values) <= 2.0**53)
    return whole


def alike(*arrays: Costs) -> list[Costs]:
    """The arrays with one type: float64 if any of them is."""
    dtype = np.result_type(*arrays)
    return [array.astype(dtype, copy=False) for array in arrays]


def vector(value: ArrayLike, name: str, length: int | None = None) -> Costs:
    """One number per objective."""
    array = numbers(value, name)
    array = array if array.ndim else array.reshape(1)
    if array.ndim != 1 or not array.size or length not in (None, len(array)):
        wanted = "one number per objective" + ("" if length is None else f" ({length})")
        raise ArgumentError(name, f"must have {wanted}, but has shape {array.shape}")
    return array


def rows(value: ArrayLike, name: str, width: int | None = None) -> Costs:
    """A table with one point per row. A single point and no points are tables too."""
    array = numbers(value, name)
    if array.shape == (0,):
        return np.empty((0, width or 0), dtype=np.int64)
    array = np.atleast_2d(array)
    if array.ndim != 2 or width not in (None, array.shape[1]):
        wanted = "one point per row" + ("" if width is None else f", with {width} columns")
        raise ArgumentError(name, f"must have {wanted}, but has shape {array.shape}")
    return array


def indices(value: ArrayLike, name: str, dimensions: Sequence[int] = (1,)) -> Indices:
    """One permutation or several. The engine checks the entries."""
    array = numbers(value, name)
    if array.ndim not in dimensions:
        raise ArgumentError(name, f"is not a permutation: it has shape {array.shape}")
    if array.dtype.kind == "f" and ((array % 1 != 0).any() or _passes_int64(array)):
        raise ArgumentError(name, "is not a permutation: its entries must be whole numbers")
    return array.astype(np.int64, copy=False)


def whole(value: object, name: str, least: int = 0, most: int = _INT64.max) -> int:
    """A whole number in a range. ``1e6`` is one."""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise ArgumentError(name, f"must be a whole number, not {value!r}")
    number = operator.index(value)
    if not least <= number <= most:
        bound = f"at least {least}" if number < least else f"at most {most}"
        raise ArgumentError(name, f"must be {bound}, not {number}")
    return number


def real(value: object, name: str) -> float:
    """A number that is not NaN."""
    try:
        if isinstance(value, Real) and not isinstance(value, bool) and not math.isnan(value):
            return float(value)
    except OverflowError:
        raise ArgumentError(name, "is too large") from None
    raise ArgumentError(name, f"must be a number, not {value!r}")


def flag(value: object, name: str) -> bool:
    """True or False."""
    if value not in (True, False):
        raise ArgumentError(name, f"must be True or False, not {value!r}")
    return bool(value)


def pair(value: Any, name: str) -> tuple[Any, Any]:
    """The two ends of a range."""
    try:
        low, high = value
    except (TypeError, ValueError):
        raise ArgumentError(name, f"must be a pair of numbers, not {value!r}") from None
    return low, high


def seed_or_drawn(seed: int | None) -> int:
    """The seed, checked, or a fresh one that is short enough to type again."""
    if seed is None:
        return int.from_bytes(os.urandom(4), "little")
    return whole(seed, "seed", most=2**64 - 1)


def senses(maximise: bool | Sequence[bool], objectives: int) -> tuple[bool, ...]:
    """Whether each objective is maximised."""
    flags = np.asarray(maximise, dtype=object)
    if flags.shape not in ((), (objectives,)) or any(f not in (True, False) for f in flags.flat):
        raise ArgumentError("maximise", f"must be one bool, or one per objective ({objectives})")
    return tuple(bool(flag) for flag in np.broadcast_to(flags, objectives))


def names(value: Iterable[object] | None, name: str, count: int) -> tuple[str, ...] | None:
    """``count`` distinct names, or None."""
    if value is None:
        return None
    if isinstance(value, str) or not isinstance(value, Iterable):
        raise ArgumentError(name, f"must be a list of names, not {value!r}")
    found = tuple(str(item) for item in value)
    if len(found) != count:
        raise ArgumentError(name, f"has {len(found)} names, but needs {count}")
    if len(set(found)) != count:
        repeated = next(item for item, times in Counter(found).items() if times > 1)
        raise ArgumentError(name, f"holds {repeated!r} twice")
    return found


def position(key: object, known: Mapping[str, int], count: int, name: str) -> int:
    """The index of something given by its name or by its 0-based index."""
    if not isinstance(key, str):
        return whole(key, name, most=count - 1)
    if key not in known:
        raise ArgumentError(name, f"{key!r} is not one of the problem's names")
    return known[key]


def by_objective(given: PerObjective, name: str, labels: list[str]) -> dict[int, int | float]:
    """The numbers that are given, by their objective's index. Integers stay exact."""
    if hasattr(given, "items"):  # A pandas Series is keyed too, without being a Mapping.
        items = list(given.items())
    else:
        items = [] if isinstance(given, str) or not np.iterable(given) else list(enumerate(given))
        if len(items) != len(labels):
            raise ArgumentError(name, f"must have one number per objective ({len(labels)})")
    known = {label: k for k, label in enumerate(labels)}
    found: dict[int, int | float] = {}
    for key, value in items:
        if isinstance(key, str) and key not in known:
            raise ArgumentError(f"{name}: {key!r}", f"is not one of the objectives, {labels}")
        k = position(key, known, len(labels), f"{name}: an objective's index")
        if k in found:
            raise ArgumentError(name, f"gives {labels[k]!r} twice")
        if value is not None:
            rounded = real(value, f"{name}: {labels[k]}")
            found[k] = int(value) if isinstance(value, Integral) else rounded
    return found
