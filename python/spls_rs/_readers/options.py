"""What a problem's files leave to their reader."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, TypeAlias, get_args

from .._common import arguments as check
from .._common.errors import ArgumentError

Metric: TypeAlias = Literal["euclidean", "rectilinear"]

MOVES = "Moves"
"""The name of the objective that ``relocation`` adds."""


@dataclass(frozen=True)
class Options:
    """The options of ``read_instance``, checked. None is an option that was not given."""

    relocation: bool = False
    metric: Metric | None = None
    floor_distance: float | None = None
    needs_layout: bool = False
    """A fault in today's layout is an error, and not just a warning."""

    def __post_init__(self) -> None:
        check.flag(self.relocation, "relocation")
        if self.metric not in (None, *get_args(Metric)):
            raise ArgumentError("metric", f"must be euclidean or rectilinear, not {self.metric!r}")
        floors = self.floor_distance
        if floors is not None and check.real(floors, "floor_distance") < 0:
            raise ArgumentError("floor_distance", f"must be 0 or more, not {floors:g}")

    def refuse_measuring(self, subject: str) -> None:
        """Refuses the options that need coordinates, since ``subject`` has its distances."""
        for name in ("metric", "floor_distance"):
            if getattr(self, name) is not None:
                reason = f"says how coordinates become distances, but {subject} gives the distances"
                raise ArgumentError(name, reason)
