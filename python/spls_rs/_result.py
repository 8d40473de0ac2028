"""The outcome of a search."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _choosing
from ._arguments import Costs, Indices, PathLike
from ._choosing import Layout, PerObjective

if TYPE_CHECKING:
    import pandas
    from matplotlib.figure import Figure

PlotKind: TypeAlias = Literal["front", "pairs", "parallel", "progress", "plan"]

HISTORY = np.dtype(
    [("seconds", "f8"), ("swaps", "i8"), ("front_size", "i8"), ("hypervolume", "f8")]
)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Result:
    """A front of mutually incomparable solutions, and what it took to find it."""

    objectives: Costs
    """``(k, m)``, in the problem's own signs, sorted by the first objective."""
    permutations: Indices
    """``(k, n)``: ``permutations[s, facility]`` is a location."""
    algorithm: str
    """``solve``, or the paper's name for the search, such as ``fGPLS``."""
    seed: int
    """The seed that was given or drawn."""
    stop_reason: str
    """``time_limit``, ``max_swaps``, ``max_restarts``, ``callback``, ``interrupted``,
    ``converged`` (a lone PLS ended) or ``optimal`` (the front is proven optimal)."""
    swaps: int
    """The neighbours evaluated, plus the exchanges that perturbations made."""
    restarts: int
    """The local searches that were run."""
    explorations: int
    """The neighbourhoods that were explored."""
    seconds: float
    """The time taken, over all resumptions."""
    mean_local_size: float
    """The mean size of a PLS's final archive."""
    thinned: bool
    """Whether solutions were dropped to keep within ``max_front``."""
    history: NDArray[np.void]
    """At most 200 records of ``seconds``, ``swaps``, ``front_size`` and ``hypervolume``.
    The hypervolume is exact up to three objectives, and an estimate above."""
    history_reference: Costs
    """The reference point of the history's hypervolume."""
    maximise: tuple[bool, ...]
    """Whether each objective is maximised."""
    n_locations: int
    """The number of locations, used or not."""
    objective_names: tuple[str, ...] | None = None
    """The problem's objective names, if it had any."""
    facility_names: tuple[str, ...] | None = None
    """The problem's facility names, if it had any."""
    location_names: tuple[str, ...] | None = None
    """The problem's location names, if it had any."""
    coordinates: NDArray[np.float64] | None = None
    """The problem's ``(L, 2)`` location coordinates, if it had any."""

    def __len__(self) -> int:
        return len(self.objectives)

    def __repr__(self) -> str:
        return (
            f"Result({len(self)} solutions, {self.algorithm}, seed={self.seed}, "
            f"swaps={self.swaps}, seconds={self.seconds:.2f}, stop_reason={self.stop_reason!r})"
        )

    def pick(
        self,
        *,
        weights: PerObjective | None = None,
        limits: PerObjective | None = None,
        index: int | None = None,
    ) -> Layout:
        """Chooses one layout: by default the knee, where the front bulges furthest.

        Each objective is scaled from 0, its best value on the front, to 1, its worst, so
        units do not matter.

        Args:
            weights: One per objective, or a mapping by name or index, in which those left
                out count as 0. The layout with the least largest weighted shortfall wins, so
                equal weights give a balanced compromise on a front of any shape.
            limits: The worst acceptable values, given like the weights: a ceiling, or a floor
                for a maximised objective. Without weights, the objectives that have no limit
                decide among the layouts that remain.
            index: Takes this row of the front, in place of choosing.

        Raises:
            ValueError: If no layout meets the limits, or an argument is malformed.

        >>> from spls_rs import generate_uniform, solve
        >>> result = solve(generate_uniform(6, seed=1))
        >>> result.pick(weights=[1, 0]).index
        0
        """
        return _choosing.pick(self, weights, limits, index)

    def plot(self, kind: PlotKind = "front", *, layout: Layout | None = None) -> Figure:
        """Draws on a new pyplot figure, and returns it. Needs the ``plots`` extra.

        Args:
            kind: ``front`` suits the number of objectives: progress for one, a scatter plot
                for two, ``pairs`` up to four, and ``parallel`` coordinates above. ``progress``
                is the history, and ``plan`` a floor plan, which needs coordinates.
            layout: The one to mark on the front, or to draw on the plan, which otherwise
                shows the knee.
        """
        from . import _plots

        return _plots.plot(self, kind, layout)

    def save(self, path: PathLike, *, force: bool = False) -> None:
        """Writes the result atomically, in the format that the extension names.

        ``.json`` keeps everything, and `load_result` reads it. ``.csv`` and ``.xlsx`` have a
        row for each layout. ``.html`` is an interactive page that works offline. Files give
        names, or else count from 1.

        Raises:
            ValueError: If ``path`` is a workbook other than an unedited export, unless ``force``.
        """
        from . import _exports

        _exports.save(self, path, force)

    def to_pandas(self) -> pandas.DataFrame:
        """A row for each layout: its objectives, then each facility's location.

        Locations are names, or else 0-based indices. Needs the ``spreadsheets`` extra.
        """
        from . import _exports

        return _exports.to_pandas(self)
