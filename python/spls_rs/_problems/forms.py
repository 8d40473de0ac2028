"""The forms that a square matrix may take: dense, sparse, or a rule for distances."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeAlias

import numpy as np

from .. import _engine
from .._common import arguments as check
from .._common.arguments import Costs
from .._common.errors import ArgumentError
from . import sparse
from .labels import Axis, aligned
from .sites import Hierarchy, Points, positions
from .sparse import Sparse

Form: TypeAlias = Costs | Sparse | Points | Hierarchy
"""One that has been checked."""

_NUMBERS = {Sparse: "values", Points: "coordinates", Hierarchy: "distances"}


def is_compact(value: object) -> bool:
    """Whether it is any form but the dense one."""
    return isinstance(value, Points | Hierarchy) or sparse.is_sparse(value)


def check_dense(value: object, subject: str) -> None:
    """Refuses a square matrix, or a stack of them, that is too large, before it is copied."""
    shape: tuple[int, ...] = () if is_compact(value) else getattr(value, "shape", ())
    if len(shape) > 1 and shape[-1] == shape[-2] > _engine.MAX_LOCATIONS:
        raise ArgumentError(
            subject,
            f"has {shape[-1]:,} rows, past the limit of {_engine.MAX_LOCATIONS:,} locations for a "
            "dense matrix: give a sparse one, or for distances, Points or a Hierarchy",
        )


def flows(value: Any, subject: str, axis: Axis) -> Costs | Sparse:
    """A dense or a sparse matrix, in the axis's order. A dense one may have any shape."""
    if isinstance(value, Points | Hierarchy):
        raise ArgumentError(subject, f"must be a matrix: {type(value).__name__} gives distances")
    if sparse.is_sparse(value):
        return sparse.checked(value, subject)
    check_dense(value, subject)
    array = check.numbers(aligned(value, subject, axis, axis), subject)
    check_dense(array, subject)
    return array


def distances(value: Any, subject: str, axis: Axis) -> Form:
    """Likewise, or points or a hierarchy."""
    if isinstance(value, Points):
        lined_up = aligned(value.coordinates, subject, axis)
        return Points(positions(lined_up, value.metric), value.metric)
    if isinstance(value, Hierarchy):
        return Hierarchy(value.sizes, check.numbers(value.distances, subject))
    return flows(value, subject, axis)


def shape_of(form: Form) -> tuple[int, ...]:
    """That of the matrix that it stands for."""
    return form.shape if isinstance(form, np.ndarray) else (len(form), len(form))


def is_symmetric(form: Form) -> bool:
    """Whether the matrix equals its transpose."""
    if isinstance(form, np.ndarray):
        return bool((form == form.T).all())
    return not isinstance(form, Sparse) or form.is_symmetric()


def numbers_in(form: Form) -> Costs:
    """The array whose type is that of the matrix."""
    return form if isinstance(form, np.ndarray) else getattr(form, _NUMBERS[type(form)])


def converted(form: Form, convert: Callable[[Costs], Costs]) -> Form:
    """The same form, with that array converted."""
    if isinstance(form, np.ndarray):
        return convert(form)
    change: dict[str, Any] = {_NUMBERS[type(form)]: convert(numbers_in(form))}
    return replace(form, **change)
