"""What a search found, and what that took."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .._common.arguments import Costs, Indices
from .._problems.sizes import Sizes
from .._problems.snapshot import Snapshot

HISTORY = np.dtype(
    [("seconds", "f8"), ("swaps", "i8"), ("front_size", "i8"), ("hypervolume", "f8")]
)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class ResultData:
    """The fields of a `Result`, which is all that choosing, saving and drawing need."""

    objectives: Costs
    """``(k, m)``, in the problem's own signs, sorted by the first objective."""
    permutations: Indices
    """``(k, n)``: ``permutations[s, facility]`` is a location. For a `RowLayout` it lists the
    facilities from left to right, and for a `BlockLayout` it stands for the `rectangles`."""
    algorithm: str
    """``solve``, or the paper's name for the search, such as ``fGPLS``."""
    seed: int
    """The seed that was given or drawn."""
    stop_reason: str
    """``time_limit``, ``max_swaps``, ``max_restarts``, ``target``, ``stalled``, ``callback``,
    ``interrupted``, ``converged`` (a lone PLS ended, or a small floor has no more plans) or
    ``optimal`` (the front is proven)."""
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
    """The number of locations, used or not. Without any, the length of a permutation."""
    objective_names: tuple[str, ...] | None = None
    """The problem's objective names, if it had any."""
    facility_names: tuple[str, ...] | None = None
    """The problem's facility names, if it had any."""
    location_names: tuple[str, ...] | None = None
    """The problem's location names, if it had any."""
    coordinates: NDArray[np.float64] | None = None
    """The problem's ``(L, 2)`` location coordinates, if it had any."""
    floors: tuple[str, ...] | None = None
    """The floor of each of the problem's locations, if it had any."""
    current: Indices | None = None
    """Today's layout, if the problem had one: a location per facility."""
    current_objectives: Costs | None = None
    """The ``(m,)`` costs of today's layout."""
    title: str | None = None
    """What heads the page and the pictures: the name of the problem's file, if it had one."""
    _snapshot: Snapshot | None = None
    _sizes: Sizes | None = None

    @property
    def rectangles(self) -> NDArray[np.float64] | None:
        """``(k, n, 4)``: each `Layout.rectangles`, worked out on each call."""
        return None if self._sizes is None else self._sizes.rectangles(self.permutations)

    @property
    def _facilities(self) -> int:
        return len(self.permutations.T if self._sizes is None else self._sizes)

    def __len__(self) -> int:
        return len(self.objectives)
