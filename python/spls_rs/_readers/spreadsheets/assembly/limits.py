"""Where each facility may be, with the cell that says so for a message to point at."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...._common.errors import InfeasibleError
from ...._problems.naming import Naming
from ..names import Names, shown, some
from ..sheet import address
from ..tables.charts import Cell
from ..tables.table import Table

_MOST_PLACEMENTS = 1 << 24


class Limit(NamedTuple):
    """What one table says about where one facility may be."""

    facility: int
    open: Callable[[], NDArray[np.bool_]]
    """By location. It is made on use, since there may be thousands of limits."""
    table: Table
    cell: Cell
    why_not: Callable[[int], str]
    """Why a location is not open."""
    why_none: str
    """Why none is, should that be so."""

    @property
    def place(self) -> str:
        """Its sheet and cell."""
        return place(self.table, self.cell)


def place(table: Table, cell: Cell) -> str:
    """A cell of another table than the one that a message is about."""
    return f"{shown(table.source.label)}, cell {address(*cell)}"


class Limits:
    """The limits of all tables together.

    Raises:
        InfeasibleError: If they leave a facility no location.
    """

    def __init__(self, limits: list[Limit], facilities: Names, locations: Names) -> None:
        self._limits, self._facilities, self._locations = limits, facilities, locations
        self._open: dict[int, NDArray[np.intp]] = {}
        total = 0
        for i, limit in enumerate(limits):
            marks, before = limit.open(), self._open.get(limit.facility)
            places = np.flatnonzero(marks) if before is None else before[marks[before]]
            if not len(places):
                raise self._fits_nowhere(limit, limits[:i])
            if len(places) < len(locations):
                self._open[limit.facility] = places
                total += len(places) - (0 if before is None else len(before))
            if total > _MOST_PLACEMENTS:
                cause = f"the restricted facilities have over {_MOST_PLACEMENTS:,} locations open"
                raise limit.table.sheet.error(*limit.cell, f"{cause} in all, which is the limit")

    @property
    def allowed(self) -> dict[str | int, Any] | None:
        """As ``QAP`` takes it, or None if every facility may go anywhere."""
        locations = Naming("location", tuple(self._locations.given or ()), len(self._locations))
        found = {self._facilities.argument(f): locations.keys(at) for f, at in self._open.items()}
        return found or None

    def _fits_nowhere(self, limit: Limit, earlier: list[Limit]) -> InfeasibleError:
        cause = limit.why_none
        if limit.open().any():
            others = [
                e.place for e in earlier if e.facility == limit.facility and not e.open().all()
            ]
            left = [shown(self._locations.all[at]) for at in np.flatnonzero(limit.open())]
            cause = f"this leaves it {some(left)}, which is ruled out by {' and '.join(others)}"
        name = shown(self._facilities.all[limit.facility])
        message = limit.table.sheet.error(*limit.cell, f"{name} fits nowhere: {cause}")
        return InfeasibleError(str(message), proven=True, facilities=[limit.facility])

    def objection(self, facility: int, location: int) -> str | None:
        """Why a facility cannot be pinned to a location, if it cannot."""
        if facility not in self._open or location in self._open[facility]:
            return None
        limit = next(x for x in self._limits if x.facility == facility and not x.open()[location])
        unit, site = shown(self._facilities.all[facility]), shown(self._locations.all[location])
        return f"{unit} is pinned to {site}, but {limit.why_not(location)}"

    def places_of(self, facilities: Sequence[int]) -> str:
        """The cells that limit some facilities."""
        wanted = set(facilities)
        own = [x.place for x in self._limits if x.facility in wanted and not x.open().all()]
        return "; ".join(own[:6]) + (f"; and {len(own) - 6} more" if len(own) > 6 else "")
