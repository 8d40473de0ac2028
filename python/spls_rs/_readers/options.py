"""What a problem's files leave to their reader."""

from __future__ import annotations

from dataclasses import dataclass

from .._common import arguments as check
from .._common.errors import ArgumentError
from .._problems.sites import Hierarchy, Metric, Points, check_metric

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
    maximise: bool = False
    site: Points | Hierarchy | None = None
    """Stands in for a table of distances."""

    def __post_init__(self) -> None:
        check.flag(self.relocation, "relocation")
        check.flag(self.maximise, "maximise")
        if self.metric is not None:
            check_metric(self.metric)
        floors = self.floor_distance
        if floors is not None and check.real(floors, "floor_distance") < 0:
            raise ArgumentError("floor_distance", f"must be 0 or more, not {floors:g}")

    def refuse_measuring(self, subject: str) -> None:
        """Refuses the options that need coordinates, since ``subject`` has its distances."""
        for name in ("metric", "floor_distance"):
            if getattr(self, name) is not None:
                reason = f"says how coordinates become distances, but {subject} gives the distances"
                raise ArgumentError(name, reason)
