"""One solution of a front."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._common import display
from .._common.arguments import Costs, Indices
from .._problems.sizes import Floor, Sizes

MOVES_HEADER = ("facility", "from", "to")
ROW_HEADER = ("facility", "location", "left", "length")
SIDES = ("left", "bottom", "width", "height")


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Layout:
    """One solution of a front. It prints as its costs, its locations, and what moves from today."""

    index: int
    """Its row in the result's arrays. Printed, like all numbering, it counts from 1."""
    objectives: Costs
    """Its ``(m,)`` costs."""
    permutation: Indices
    """``permutation[facility]`` is a location; but see `Result.permutations`."""
    objective_names: tuple[str, ...] | None = None
    """The problem's objective names, if it had any."""
    facility_names: tuple[str, ...] | None = None
    """The problem's facility names, if it had any."""
    location_names: tuple[str, ...] | None = None
    """The problem's location names, if it had any."""
    current: Indices | None = None
    """Today's layout, if the problem had one."""
    current_objectives: Costs | None = None
    """The costs of today's layout."""
    _sizes: Sizes | None = None

    @property
    def rectangles(self) -> NDArray[np.float64] | None:
        """``(n, 4)``: each facility's left, bottom, width and height. None unless they have sizes.

        A row starts at the origin, and is 1 high.
        """
        return None if self._sizes is None else self._sizes.rectangles(self.permutation[None])[0]

    @property
    def assignment(self) -> dict[str | int, Any]:
        """Each facility's location, by name, or by 0-based index where there are no names.

        In a row it is the place from the left, and on a floor the rectangle.
        """
        places = (self.permutation.argsort() if self._sizes else self.permutation).tolist()
        if isinstance(self._sizes, Floor):
            places = list(map(tuple, self._sizes.rectangles(self.permutation[None])[0].tolist()))
        if self.location_names is not None:
            places = [self.location_names[place] for place in places]
        return dict(zip(self.facility_names or range(len(places)), places, strict=True))

    @property
    def moves(self) -> list[tuple[str | int, str | int, str | int]] | None:
        """Who moves, from where and to where, named as in `assignment`. None without `current`."""
        return None if self.current is None else self._moves(first=0)

    @property
    def change(self) -> NDArray[np.float64] | None:
        """Each objective's change, as a fraction of today's cost. None without `current`.

        A rise is positive, also in a maximised objective. A change from 0 is NaN.
        """
        if self.current_objectives is None:
            return None
        return changes(self.objectives, self.current_objectives)

    def _moves(self, first: int = 1) -> list[tuple[str | int, str | int, str | int]]:
        label = partial(display.label, first=first)
        assert self.current is not None
        ends = enumerate(zip(self.current.tolist(), self.permutation.tolist(), strict=True))
        who, where = self.facility_names, self.location_names
        return [(label(who, f), label(where, a), label(where, b)) for f, (a, b) in ends if a != b]

    def _changes(self) -> list[str]:
        """As they are printed. None at all without today's layout."""
        today = [] if self.current_objectives is None else self.current_objectives.tolist()
        return list(map(display.change, self.objectives.tolist(), today))

    def _costs(self) -> dict[str, int | float]:
        labels = display.objective_labels(self.objective_names, len(self.objectives))
        return dict(zip(labels, self.objectives.tolist(), strict=True))

    def _heading(self) -> str:
        costs = [f"{name} = {display.number(x)}" for name, x in self._costs().items()]
        for k, change in enumerate(self._changes()):
            costs[k] += f" ({change})"
        return display.printable(f"Layout {self.index + 1}: {', '.join(costs)}")

    def _count_of_moves(self) -> str:
        if not (count := len(self._moves())):
            return "Nothing moves from today's layout"
        verb = "moves" if count == 1 else "move"
        return f"{count:,} of the {len(self.permutation):,} {verb} from today's layout"

    def _list_of_moves(self) -> list[str]:
        """A paragraph, if today's layout is known."""
        if self.current is None:
            return []
        moves = self._moves()
        table = f":\n\n{display.table([MOVES_HEADER, *moves])}" if moves else "."
        return [self._count_of_moves() + table]

    def _rows(self) -> list[list[Any]]:
        """Its table, under a header. A row's runs from left to right."""
        if (rectangles := self.rectangles) is not None:
            who, boxes = partial(display.label, self.facility_names), rectangles.tolist()
            if isinstance(self._sizes, Floor):
                return [["facility", *SIDES], *([who(f), *box] for f, box in enumerate(boxes))]
            order = enumerate(self.permutation.tolist(), 1)
            return [[*ROW_HEADER], *([who(f), at, *boxes[f][::2]] for at, f in order)]
        rows = (
            [
                display.label(self.facility_names, facility),
                display.label(self.location_names, place),
            ]
            for facility, place in enumerate(self.permutation.tolist())
        )
        return [["facility", "location"], *rows]

    def _table(self) -> str:
        rows = [[f"{x:.6g}" if isinstance(x, float) else x for x in row] for row in self._rows()]
        return display.table(rows, range(1, 5) if self._sizes else ())

    def __repr__(self) -> str:
        return "\n\n".join([self._heading(), self._table(), *self._list_of_moves()])


def changes(costs: Costs, today: Costs) -> NDArray[np.float64]:
    """See `Layout.change`. ``costs`` may have a row for each of several layouts."""
    # The engine refuses a problem in which a difference of two costs could overflow.
    with np.errstate(all="ignore"):
        shares = (costs - today) / np.abs(today)
    is_level = (costs == today) | (costs.dtype.kind == "f") & (np.abs(shares) <= display.NOISE)
    return np.where(is_level, 0.0, np.where(np.isfinite(shares), shares, np.nan))
