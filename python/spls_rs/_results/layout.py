"""One solution of a front."""

from __future__ import annotations

from dataclasses import dataclass

from .._common import display
from .._common.arguments import Costs, Indices


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Layout:
    """One solution of a front. It prints as its costs and a table from facility to location."""

    index: int
    """Its row in the result's arrays. Printed, like all numbering, it counts from 1."""
    objectives: Costs
    """Its ``(m,)`` costs."""
    permutation: Indices
    """``permutation[facility]`` is a location."""
    objective_names: tuple[str, ...] | None = None
    """The problem's objective names, if it had any."""
    facility_names: tuple[str, ...] | None = None
    """The problem's facility names, if it had any."""
    location_names: tuple[str, ...] | None = None
    """The problem's location names, if it had any."""

    @property
    def assignment(self) -> dict[str | int, str | int]:
        """Each facility's location, by name, or by 0-based index where there are no names."""
        facilities = self.facility_names or range(len(self.permutation))
        places = self.permutation.tolist()
        if self.location_names is not None:
            places = [self.location_names[place] for place in places]
        return dict(zip(facilities, places, strict=True))

    def _costs(self) -> dict[str, int | float]:
        labels = display.objective_labels(self.objective_names, len(self.objectives))
        return dict(zip(labels, self.objectives.tolist(), strict=True))

    def _heading(self) -> str:
        costs = ", ".join(f"{name} = {display.number(x)}" for name, x in self._costs().items())
        return display.printable(f"Layout {self.index + 1}: {costs}")

    def _rows(self) -> list[list[str | int]]:
        rows = (
            [
                display.label(self.facility_names, facility),
                display.label(self.location_names, place),
            ]
            for facility, place in enumerate(self.permutation.tolist())
        )
        return [["facility", "location"], *rows]

    def __repr__(self) -> str:
        return f"{self._heading()}\n\n{display.table(self._rows())}"
