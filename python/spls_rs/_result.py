"""The result as users meet it: its data, with a method for each way to use it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from ._common.arguments import PathLike, PerObjective
from ._common.errors import ArgumentError
from ._results import choosing, saved_format
from ._results.data import ResultData
from ._results.layout import Layout

if TYPE_CHECKING:
    import pandas
    from matplotlib.figure import Figure

    from ._views.plots import PlotKind


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Result(ResultData):
    """A front of mutually incomparable solutions, and what it took to find it."""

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
        return choosing.pick(self, weights, limits, index)

    def plot(
        self, kind: PlotKind = "front", *, layout: Layout | None = None, title: str | None = None
    ) -> Figure:
        """Draws on a new pyplot figure, and returns it. Needs the ``plots`` extra.

        Args:
            kind: ``front`` suits the number of objectives: the plan for one, a scatter plot
                for two, ``pairs`` up to four, and ``parallel`` coordinates above. ``progress``
                is the history. With coordinates or sizes, ``plan`` is a layout's floor plan,
                ``today`` that of today's, and ``side-by-side`` both.
            layout: The one to mark on the front, or to draw on the plan, which otherwise
                shows the knee.
            title: Replaces the result's own.
        """
        from ._views import plots

        return plots.plot(self._titled(title), kind, layout)

    def save(self, path: PathLike, *, force: bool = False, title: str | None = None) -> None:
        """Writes the result atomically, in the format that the extension names.

        ``.json`` keeps everything, and `load_result` reads it. ``.csv`` and ``.xlsx`` have a
        row for each layout. ``.html`` is an interactive page that works offline. Files give
        names, or else count from 1. ``title`` replaces the result's own.

        Raises:
            ValueError: If ``path`` is a workbook other than an unedited export, unless ``force``.
        """
        from ._views import exports

        exports.save(self._titled(title), path, force)

    def to_pandas(self) -> pandas.DataFrame:
        """A row for each layout: its objectives, then each facility's location.

        Locations are names, or else 0-based indices. In a row they count from the left, and on a
        floor each facility has four columns for its rectangle. Needs the ``spreadsheets`` extra.
        """
        from ._views import exports

        return exports.to_pandas(self)

    def _titled(self, title: str | None) -> Result:
        if not isinstance(title, str | None):
            raise ArgumentError("title", f"must be text, not {title!r}")
        return self if title is None else replace(self, title=title)


def load_result(path: PathLike) -> Result:
    """Reads a result that `Result.save` or ``spls solve`` wrote as JSON.

    Raises:
        ValueError: With the file and the cause, if it is no result, is damaged, or comes from
            a newer version.
        OSError: If it cannot be read.
    """
    return Result(**vars(saved_format.read(path)))
