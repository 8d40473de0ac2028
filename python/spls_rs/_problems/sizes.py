"""The sizes in a row or on a floor: all that it takes to turn a permutation into rectangles."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .. import _engine
from .._common.arguments import Costs, Indices

Floats: TypeAlias = NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class Row:
    """A permutation lists the facilities from left to right."""

    KIND: ClassVar = "a row layout"
    lengths: Costs

    def __len__(self) -> int:
        return len(self.lengths)

    @property
    def entries(self) -> int:
        """The length of a permutation."""
        return len(self)

    def rectangles(self, layouts: Indices) -> Floats:
        """``(k, n, 4)`` for ``k`` layouts."""
        widths = self.lengths.astype(np.float64)
        found = np.zeros((*layouts.shape, 4))
        np.put_along_axis(found[..., 0], layouts[:, 1:], widths[layouts[:, :-1]].cumsum(1), 1)
        found[..., 2], found[..., 3] = widths, 1
        return found


@dataclass(frozen=True, eq=False)
class Floor:
    """A permutation stands for a slicing tree. Its entries below ``n`` are the facilities."""

    KIND: ClassVar = "a block layout"
    areas: Floats
    width: float
    height: float
    max_aspect: Floats
    min_side: Floats

    def __len__(self) -> int:
        return len(self.areas)

    @property
    def entries(self) -> int:
        """The length of a permutation."""
        return 3 * len(self) + 3

    def engine(self, flows: Sequence[Costs] = (), maximise: Sequence[bool] = ()) -> _engine.Blocks:
        """The engine's problem. Without flows it serves for the geometry."""
        return _engine.Blocks(
            self.areas.tolist(),
            [matrix.astype(np.float64) for matrix in flows] or [np.zeros((len(self),) * 2)],
            maximise or [False],
            (self.width, self.height),
            self.max_aspect.tolist(),
            self.min_side.tolist(),
        )

    def rectangles(self, layouts: Indices) -> Floats:
        """``(k, n, 4)`` for ``k`` layouts."""
        return self.engine().rectangles(np.ascontiguousarray(layouts))


Sizes: TypeAlias = Row | Floor
