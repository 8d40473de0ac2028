"""The result of the landscape study."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from ..._common.arguments import Costs
from .._shared.figures import colour, dashes, grid, legend, marker, on_screen
from .._shared.findings import Findings
from .._shared.html_report import Part, Plot, Table
from .._shared.quality import Scale, scaled_hypervolume
from .._shared.study import Record, run_key
from .runs import DEACTIVATION, OPERATORS, STRATEGIES

_CHILD_LABELS = {
    "objective_distance": "Objective distance to the first parent",
    "incomparable": "Members incomparable with the child",
}
_SEARCH_LABELS = {
    "hypervolume": "Hypervolume of the PLS",
    "explorations": "Explorations of the PLS",
    "archive_size": "Archive size of the PLS",
    **{f"holds_parent_{name}": f"Share holding a parent ({name})" for name in STRATEGIES},
}
_LABELS = _CHILD_LABELS | _SEARCH_LABELS
_OPERATOR_LABELS = ("Mutation", "Path-guided mutation", "Random mutation", "Random path")
_GROUPS = ["instance", "operator", "deactivation"]


def walk_lengths(front: Record, settings: Record) -> range:
    """The numbers of exchanges that are tried."""
    return range(1, front["distance"] + 1, settings["step"])


class RandomWalk(Findings):
    """What `random_walk` found."""

    _KIND = "walk"
    _TITLE = "Random walks"
    _TABLES = ("summary", "children", "parents")

    children: pd.DataFrame
    """Two rows per child, with and without deactivation: where it lies, and what PLS found."""
    summary: pd.DataFrame
    """Means by instance, operator, deactivation and the child's true distance."""
    parents: pd.DataFrame
    """One row per instance: the front's size and hypervolume, and the parents' distance."""

    def _tabulate(self) -> None:
        parents, batches = [], []
        for i, (name, instance) in enumerate(self._instances.items()):
            if (front := self._study.records.get(run_key(i, "front"))) is None:
                continue
            steps = [
                ({"instance": name, "operator": operator, "exchanges": exchanges}, record)
                for operator in OPERATORS
                for exchanges in walk_lengths(front, self._study.settings)
                if (record := self._study.records.get(run_key(i, operator, exchanges)))
            ]
            width = len(instance["maximise"])
            outputs = [
                np.reshape(record[kind]["outputs"], (-1, width))
                for (_, record), kind in product(steps, DEACTIVATION)
            ]
            scale = Scale([front["objectives"], *outputs], instance["maximise"])
            members = scale(front["objectives"])
            parents.append((name, len(members), scaled_hypervolume(members), front["distance"]))
            for (labels, record), kind in product(steps, DEACTIVATION):
                batches.append(labels | _columns(record, kind, scale, members[front["parents"][0]]))
        self.children = pd.concat(map(pd.DataFrame, self._required(batches)), ignore_index=True)
        self.parents = pd.DataFrame(
            parents, columns=["instance", "front_size", "hypervolume", "distance"]
        )
        groups = self.children.groupby([*_GROUPS, "distance"])
        self.summary = (
            groups[list(_LABELS)]
            .mean()
            .assign(hypervolume_sd=groups["hypervolume"].std(), children=groups.size())
            .loc[list(self.children["instance"].unique())]
            .reset_index()
        )

    def plot(self, measure: str = "hypervolume") -> Figure:
        """The mean of a measure against the child's true distance, with a line per operator."""
        if measure not in _LABELS:
            raise ValueError(f"measure must be one of {', '.join(_LABELS)}, not {measure!r}")
        return on_screen(self._draw, measure)

    def _draw(self, figure: Figure, measure: str) -> Figure:
        sides = {False: ", without deactivation", True: ", with deactivation"}
        cases = list(
            product(
                self.summary["instance"].unique(), sides if measure in _SEARCH_LABELS else [True]
            )
        )
        titles = [name + sides[on] * (measure in _SEARCH_LABELS) for name, on in cases]
        panels = grid(figure, titles, ("Distance from the first parent", _LABELS[measure]), 2)
        if measure in _SEARCH_LABELS:
            for left, right in zip(panels[::2], panels[1::2], strict=True):
                right.sharey(left)
        # The controls reach some distances so seldom that a mean there is noise.
        steady = self.summary[self.summary["children"] >= self._study.settings["children"] / 5]
        lines = {}
        for panel, (name, on) in zip(panels, cases, strict=True):
            case = steady[(steady["instance"] == name) & (steady["deactivation"] == on)]
            for index, operator in enumerate(OPERATORS):
                means = case[case["operator"] == operator]
                (lines[_OPERATOR_LABELS[index]],) = panel.plot(
                    means["distance"],
                    means[measure],
                    color=colour(index),
                    marker=marker(index),
                    linestyle=dashes(index // 2),
                    markersize=3,
                    linewidth=1.1,
                )
            panel.locator_params(axis="x", nbins=8, integer=True)
            panel.grid(color="0.92")
        legend(figure, lines)
        return figure

    def _headline(self) -> pd.DataFrame:
        measures = ["hypervolume", "explorations", "archive_size"]
        return self.children.groupby(_GROUPS, sort=False)[measures].mean().reset_index()

    def _design(self) -> str:
        return (
            "The parents are the two most distant members of a good front. For each operator and "
            f"number of exchanges, {self._study.settings['children']} children were made from "
            "the first. A Pareto local search (PLS) ran from each, with best improvement unless "
            "another strategy is named. Its outputs and the front are scaled together to [1, 2]. "
            "Random mutation and random path are controls that ignore cycles. Plots show means "
            "against the true distance in exchanges, wherever at least a fifth of that many "
            "children landed."
        )

    def _parts(self) -> Iterator[Part]:
        names = ["Instance", "Front size", "Its hypervolume", "Distance between the parents"]
        yield Table("The fronts.", self.parents.set_axis(names, axis=1).set_index(names[0]))
        for measure, label in (_SEARCH_LABELS | _CHILD_LABELS).items():
            yield Plot(measure, f"{label}.", self._draw(Figure(), measure))


def _columns(record: Record, kind: str, scale: Scale, parent: Costs) -> Record:
    searches = record[kind]
    outputs = scale(np.reshape(searches["outputs"], (-1, len(parent))))
    fronts = np.split(outputs, np.cumsum(searches["sizes"])[:-1])
    return {
        "child": range(1, len(fronts) + 1),
        "deactivation": DEACTIVATION[kind],
        "distance": record["distance"],
        "objective_distance": np.linalg.norm(scale(record["objectives"]) - parent, axis=1),
        "incomparable": record["incomparable"],
        "hypervolume": list(map(scaled_hypervolume, fronts)),
        "explorations": searches["explorations"],
        "archive_size": searches["sizes"],
        **{f"holds_parent_{name}": np.array(searches[name], dtype=bool) for name in STRATEGIES},
    }
