"""The result of a study of dynamics."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import pandas as pd
import scipy  # It loads a subpackage on first use, which saves each worker seconds.
from matplotlib.figure import Figure

from .._shared.figures import colour, grid, legend, marker, on_screen
from .._shared.findings import Findings
from .._shared.html_report import Part, Plot, Table
from .._shared.quality import Scale, scaled_hypervolume
from .._shared.study import Record, run_key

_LABELS = {
    "solution_distance": "Distance in solution space",
    "objective_distance": "Distance in objective space",
    "hypervolume": "Hypervolume of the later output",
}
_PAIRS = {
    "solution_vs_objective": ("solution_distance", "objective_distance"),
    "solution_vs_hypervolume": ("solution_distance", "hypervolume"),
    "objective_vs_hypervolume": ("objective_distance", "hypervolume"),
}


class Dynamics(Findings):
    """What `dynamics` found."""

    _KIND = "dynamics"
    _TITLE = "Dynamics of the search"
    _TABLES = ("summary", "steps")

    steps: pd.DataFrame
    """One row per restart after the first: the distances to the output before it."""
    summary: pd.DataFrame
    """One row per instance and algorithm: means, and Spearman's correlations."""

    def _tabulate(self) -> None:
        rows = [row for i in range(len(self._instances)) for row in self._rows(i)]
        self.steps = pd.DataFrame(self._required(rows))
        self.summary = pd.DataFrame(
            {"instance": instance, "algorithm": algorithm}
            | {f"{measure}_mean": group[measure].mean() for measure in _LABELS}
            | {name: _correlation(group[list(pair)]) for name, pair in _PAIRS.items()}
            for (instance, algorithm), group in self.steps.groupby(
                ["instance", "algorithm"], sort=False
            )
        )

    def _rows(self, i: int) -> Iterator[Record]:
        settings = self._study.settings
        instance = settings["instances"][i]
        found = [
            ({"instance": instance["name"], "algorithm": algorithm["name"], "run": run}, record)
            for slot, algorithm in enumerate(settings["algorithms"])
            for run in range(1, settings["runs"] + 1)
            if (record := self._study.records.get(run_key(i, slot, run)))
        ]
        if not found:
            return
        scale = Scale([f for _, record in found for f in record["outputs"]], instance["maximise"])
        rows, distances, volumes = [], [], []
        for labels, record in found:
            for step, (earlier, later) in enumerate(pairwise(map(scale, record["outputs"]))):
                exchanges = record["distances"][step]
                rows.append(labels | {"restart": step + 2, "solution_distance": exchanges})
                # Sorted, so that the sum does not depend on the order of the members.
                distances.append(
                    np.sort(scipy.spatial.distance.cdist(earlier, later), axis=None).mean()
                )
                volumes.append(scaled_hypervolume(later))
        if not rows:
            return
        # Spearman's correlation would rank rounding noise.
        tied = scale.tied_distances(distances), scale.tied_volumes(volumes)
        for row, distance, volume in zip(rows, *tied, strict=True):
            yield row | {"objective_distance": distance, "hypervolume": volume}

    def plot(self, x: str = "solution_distance", y: str = "objective_distance") -> Figure:
        """Two of the measures in `steps` against each other, with a panel per instance."""
        if x not in _LABELS or y not in _LABELS:
            raise ValueError(f"x and y must each be one of {', '.join(_LABELS)}")
        return on_screen(self._draw, x, y)

    def _draw(self, figure: Figure, x: str, y: str) -> Figure:
        instances = list(self.steps["instance"].unique())
        panels = grid(figure, instances, (_LABELS[x], _LABELS[y]))
        marks = {}
        for index, (name, steps) in enumerate(self.steps.groupby("algorithm", sort=False)):
            for panel, instance in zip(panels, instances, strict=True):
                shown = steps[steps["instance"] == instance]
                look = {"color": colour(index), "marker": marker(index), "ls": "", "mew": 0}
                panel.plot(shown[x], shown[y], markersize=3, alpha=0.5, **look)
                (marks[str(name)],) = panel.plot([], [], **look)
        legend(figure, marks)
        return figure

    def _headline(self) -> pd.DataFrame:
        return self.summary[["instance", "algorithm", *_PAIRS]]

    def _design(self) -> str:
        settings = self._study.settings
        return (
            f"Runs per instance and algorithm: {settings['runs']}, each of {settings['restarts']} "
            "restarts. The final archive of each Pareto local search is compared with the one "
            "before, by the mean distance between their members: in exchanges, and Euclidean in "
            "objective space. All outputs of an instance are scaled together to [1, 2]."
        )

    def _parts(self) -> Iterator[Part]:
        means = ["Solution distance", "Objective distance", "Hypervolume"]
        pairs = [name.replace("_vs_", " with ").capitalize() for name in _PAIRS]
        table = self.summary.set_axis(["Instance", "Algorithm", *means, *pairs], axis=1)
        caption = "Means over all restarts, and Spearman's correlations between the three."
        yield Table(caption, table.set_index(["Instance", "Algorithm"]), decimals=3)
        for name, (x, y) in _PAIRS.items():
            caption = f"{_LABELS[y]} against {_LABELS[x].lower()}, with a point per restart."
            yield Plot(name, caption, self._draw(Figure(), x, y))


def _correlation(pair: pd.DataFrame) -> float:
    values = pair.to_numpy()
    if not np.ptp(values, axis=0).all():
        return math.nan
    return float(scipy.stats.spearmanr(values[:, 0], values[:, 1]).statistic)
