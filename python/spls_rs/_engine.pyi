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
    "MAX_BLOCKS",
    "MAX_FILE_BYTES",
    "MAX_LOCATIONS",
    "MAX_OBJECTIVES",
    "MAX_SPARSE_LOCATIONS",
    "Algorithm",
    "Archive",
    "Blocks",
    "Custom",
    "Outcome",
    "Qap",
    "Row",
    "Run",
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
MAX_BLOCKS: int
MAX_FILE_BYTES: int
MAX_LOCATIONS: int
MAX_OBJECTIVES: int
MAX_SPARSE_LOCATIONS: int

# A matrix is an array, or has `side`, `rows`, `columns` and `values`. Distances may also have
# `coordinates` and `metric`, or `sizes` and `distances`. All their numbers have one type.
@final
class Qap:
    def __new__(
        cls,
        distances: object,
        objectives: Sequence[Sequence[object]],
        linear: _Costs | None,
        maximise: Sequence[bool],
        pins: Sequence[tuple[int, int]],
        allowed: NDArray[np.bool_] | Sequence[tuple[int, _Indices]] | None,
        rules: Sequence[tuple[int, int, _Costs, bool]],
        current: Sequence[int] | None,
    ) -> Qap: ...
    def shape(self) -> tuple[int, int, int]: ...
    def distance(self, x: int, y: int) -> int | float: ...
    def distances(self) -> _Costs: ...
    def flows(self) -> _Costs: ...
    def violations(self, layout: _Indices) -> tuple[list[int], list[int], list[int]]: ...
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
        # The function, and what turns any but a plain result into costs, or a violation.
        evaluate: tuple[Callable[[_Indices], object], Callable[[Any], _Costs | float]],
        batch: Callable[[_Indices], _Costs] | None,
        delta: Callable[[_Indices, int, int], _Costs] | None,
        moves: Sequence[str],
    ) -> Custom: ...

@final
class Row:
    def __new__(cls, lengths: _Costs, flows: Sequence[_Costs], maximise: Sequence[bool]) -> Row: ...
    def evaluate(self, layouts: _Indices) -> _Costs: ...

@final
class Blocks:
    def __new__(
        cls,
        areas: Sequence[float],
        flows: Sequence[_Costs],
        maximise: Sequence[bool],
        floor: tuple[float, float],
        max_aspects: Sequence[float],
        min_sides: Sequence[float],
    ) -> Blocks: ...
    def evaluate(self, layouts: _Indices) -> _Costs: ...
    def rectangles(self, layouts: _Indices) -> NDArray[np.float64]: ...
    def is_lawful(self, layout: _Indices) -> bool: ...

@final
class Archive:
    def __new__(cls, size: int, objectives: int, integer: bool) -> Archive: ...
    def __len__(self) -> int: ...
    def add(self, costs: _Costs, permutation: _Indices, visited: bool) -> bool: ...
    def mark_visited(self, costs: _Costs) -> bool: ...
    def deactivate(self, costs: _Costs, permutation: _Indices) -> Archive: ...
    def members(self) -> tuple[_Costs, _Indices, list[bool]]: ...

# The time counts from when it is made. `plain` takes the path without fast kernels.
@final
class Run:
    def __new__(
        cls,
        *,
        time_limit: float | None = None,
        max_swaps: int | None = None,
        seed: int | None = None,
        initial: _Indices | None = None,
        plain: bool = False,
        ignore_current: bool = False,
        target: _Costs | None = None,
        stall_limit: float | None = None,
    ) -> Run: ...
    def also_from(self, layout: Sequence[int]) -> Run: ...
    @property
    def time_limit(self) -> float | None: ...
    @property
    def max_swaps(self) -> int | None: ...
    @property
    def stall_limit(self) -> float | None: ...

@final
class Algorithm:
    # `without` switches off one method, for a benchmark.
    @staticmethod
    def solve(
        *,
        threads: int | None = None,
        checkpoint: _Path | None = None,
        max_front: int | None = None,
        without: str | None = None,
    ) -> Algorithm: ...
    # `against` is a front that the single start is deactivated against.
    @staticmethod
    def pls(improvement: str, *, against: _Indices | None = None) -> Algorithm: ...
    # `keep_local` first restarts leave their final archives in the outcome's `local_fronts`.
    @staticmethod
    def mpls(
        improvement: str,
        *,
        deactivation: bool = True,
        max_restarts: int | None = None,
        keep_local: int = 0,
    ) -> Algorithm: ...
    @staticmethod
    def gpls(
        improvement: str,
        *,
        deactivation: bool = True,
        max_restarts: int | None = None,
        keep_local: int = 0,
        alpha: float | None = None,
        initial_restarts: int | None = None,
        q_range: tuple[int, int] | None = None,
    ) -> Algorithm: ...

@final
class Outcome:
    objectives: _Costs
    permutations: _Indices
    seed: int
    stop_reason: str
    swaps: int
    restarts: int
    explorations: int
    seconds: float
    mean_local_size: float
    thinned: bool
    history: list[tuple[float, int, int, float]]
    history_reference: _Costs
    local_fronts: list[tuple[_Costs, _Indices]]
    checkpoint_error: str | None

def search(
    problem: Qap | Row | Blocks | Custom,
    algorithm: Algorithm,
    run: Run,
    report: Callable[[float, int, int, int, int, list[int] | list[float]], bool] | None,
) -> Outcome: ...
def improve(
    problem: Qap | Row | Blocks | Custom,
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
