"""The compiled engine. Arrays that go in are C-contiguous int64 or float64."""

from collections.abc import Callable, Sequence
from os import PathLike
from typing import Any, TypeAlias, final

import numpy as np
from numpy.typing import NDArray

_Costs: TypeAlias = NDArray[Any]
_Indices: TypeAlias = NDArray[np.int64]
_Path: TypeAlias = str | PathLike[str]

__all__ = [
    "DEFAULT_SECONDS",
    "MAX_FILE_BYTES",
    "MAX_LOCATIONS",
    "MAX_OBJECTIVES",
    "Archive",
    "Custom",
    "Qap",
    "__version__",
    "cycles",
    "distances",
    "expected_evaluations",
    "generate_structured",
    "generate_uniform",
    "hypervolume",
    "improve",
    "instruction_set",
    "normalise",
    "perturb",
    "read_fronts",
    "read_instance",
    "search",
]

__version__: str
DEFAULT_SECONDS: float
MAX_FILE_BYTES: int
MAX_LOCATIONS: int
MAX_OBJECTIVES: int

@final
class Qap:
    def __new__(
        cls,
        distances: _Costs,
        flows: _Costs,
        linear: _Costs | None,
        pins: Sequence[tuple[int, int]],
        maximise: Sequence[bool],
    ) -> Qap: ...
    def shape(self) -> tuple[int, int, int]: ...
    def distances(self) -> _Costs: ...
    def flows(self) -> _Costs: ...
    def linear(self) -> _Costs | None: ...
    def evaluate(self, layouts: _Indices) -> _Costs: ...
    def delta(self, layout: _Indices, i: int, j: int) -> _Costs: ...
    def to_text(self) -> str: ...

@final
class Custom:
    def __new__(
        cls,
        size: int,
        maximise: Sequence[bool],
        integer: bool,
        evaluate: Callable[[_Indices], _Costs],
        batch: Callable[[_Indices], _Costs] | None,
        delta: Callable[[_Indices, int, int], _Costs] | None,
    ) -> Custom: ...

@final
class Archive:
    def __new__(cls, size: int, objectives: int, integer: bool) -> Archive: ...
    def __len__(self) -> int: ...
    def add(self, costs: _Costs, permutation: _Indices, visited: bool) -> bool: ...
    def mark_visited(self, costs: _Costs) -> bool: ...
    def deactivate(self, costs: _Costs, permutation: _Indices) -> Archive: ...
    def members(self) -> tuple[_Costs, _Indices, list[bool]]: ...

def search(
    problem: Qap | Custom,
    algorithm: str,
    options: dict[str, Any],
    report: Callable[[float, int, int, int, int], bool] | None,
) -> dict[str, Any]: ...
def improve(
    problem: Qap | Custom,
    layout: _Indices,
    improvement: str,
    others: _Costs,
    order: Sequence[tuple[int, int]] | None,
    seed: int,
) -> tuple[_Costs, _Indices, int]: ...
def expected_evaluations(size: int, improving: int) -> float: ...

# `operator` is mutation, path, random_mutation or random_path; the two paths need `guide`.
def perturb(
    operator: str, permutation: _Indices, guide: _Indices | None, exchanges: int, seed: int
) -> _Indices: ...
def cycles(first: _Indices, second: _Indices) -> list[list[int]]: ...

# The distance from each row of `first` to each row of `second`.
def distances(first: _Indices, second: _Indices) -> _Indices: ...
def hypervolume(points: _Costs, reference: _Costs, maximise: Sequence[bool]) -> float: ...
def normalise(
    points: _Costs, lower: _Costs | None, upper: _Costs | None, to_range: tuple[float, float]
) -> NDArray[np.float64]: ...
def read_instance(path: _Path) -> Qap: ...

# The runs of a .PO, Paquete or moocore file: the points, and 0-based permutations if it has them.
def read_fronts(path: _Path) -> list[tuple[_Costs, _Indices | None]]: ...
def generate_uniform(size: int, objectives: int, correlation: float, seed: int) -> Qap: ...
def generate_structured(
    size: int,
    objectives: int,
    correlation: float,
    seed: int,
    overlap: float,
    flow_exponents: tuple[float, float],
    cluster_size: int,
    site_radius: float,
    cluster_radius: float,
) -> Qap: ...
def instruction_set() -> str: ...
