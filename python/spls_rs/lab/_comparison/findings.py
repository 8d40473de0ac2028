"""The result of a comparison."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from ..._common import arguments as check
from ..._common.arguments import Costs
from .._shared.figures import on_screen
from .._shared.findings import Findings
from .._shared.html_report import Part
from .._shared.quality import indicators
from .._shared.study import Record, run_key
from . import attainment, plots, report, statistics
from .attainment import PERCENTILES
from .verdict import verdict

COUNTERS = ("swaps", "restarts", "explorations", "mean_local_size")


class Comparison(Findings):
    """What `compare` found. ``instance`` may be left out of a call if there is only one."""

    _KIND = "comparison"
    _TITLE = "Comparison of algorithms"
    _TABLES = ("summary", "runs", "tests")

    runs: pd.DataFrame
    """One row per run: its seed, indicators and effort."""
    summary: pd.DataFrame
    """One row per instance and algorithm: means, deviations, wins and ranks."""
    tests: pd.DataFrame
    """One Wilcoxon rank-sum test per instance, indicator and pair of algorithms."""

    def _tabulate(self) -> None:
        self._fronts: dict[str, dict[str, list[Costs]]] = {}
        rows = []
        for i, (name, instance) in enumerate(self._instances.items()):
            if not (found := list(self._finished(i))):
                continue
            fronts = [np.array(record["objectives"]) for _, _, record in found]
            given = self._study.records.get(run_key(i, "reference"))
            reference = None if given is None else np.array(given["objectives"])
            scores = indicators(fronts, reference, instance["maximise"])
            for (algorithm, run, record), front, score in zip(found, fronts, scores, strict=True):
                self._fronts.setdefault(name, {}).setdefault(algorithm, []).append(front)
                labels = {"instance": name, "algorithm": algorithm, "run": run}
                rows.append(labels | {"seed": record.get("seed")} | score | _effort(record))
        counts = ("seed", "swaps", "restarts", "explorations")
        self.runs = pd.DataFrame(self._required(rows)).astype(dict.fromkeys(counts, "Int64"))
        self.tests = statistics.pairwise_tests(self.runs)
        self.summary = statistics.summarised(self.runs, self.tests)

    def _finished(self, i: int) -> Iterator[tuple[str, int, Record]]:
        settings = self._study.settings
        entries = [(entry["name"], settings["runs"]) for entry in settings["algorithms"]]
        entries += [(entry["name"], entry["runs"][i]) for entry in settings["fronts"]]
        for slot, (name, runs) in enumerate(entries):
            for run in range(1, runs + 1):
                if record := self._study.records.get(run_key(i, slot, run)):
                    yield name, run, record

    def fronts(self, algorithm: str, *, instance: str | None = None) -> list[Costs]:
        """The objectives that each run found, unscaled, in the order of the table `runs`."""
        found = self._fronts[self._instance(instance)]
        if algorithm not in found:
            raise ValueError(f"algorithm must be one of {list(found)}, not {algorithm!r}")
        return [front.copy() for front in found[algorithm]]

    def attainment(
        self,
        algorithm: str,
        *,
        instance: str | None = None,
        percentiles: Sequence[float] = PERCENTILES,
    ) -> pd.DataFrame:
        """The corners ``x``, ``y`` of the region that each ``percentile`` of the runs attains."""
        levels = check.numbers(percentiles, "percentiles").reshape(-1)
        if not len(levels) or levels.min() <= 0 or levels.max() > 100:
            raise ValueError("percentiles must be above 0 and at most 100")
        maximise = self._planar(instance)["maximise"]
        fronts = self.fronts(algorithm, instance=instance)
        surfaces = attainment.surfaces(fronts, maximise, levels.tolist())
        table = pd.DataFrame(np.concatenate(surfaces), columns=["x", "y"])
        return table.assign(percentile=np.repeat(levels, list(map(len, surfaces))))

    def attainment_difference(
        self, first: str, second: str, *, instance: str | None = None
    ) -> pd.DataFrame:
        """The share of ``first``'s runs that attain each corner ``x``, ``y``, less ``second``'s."""
        maximise = self._planar(instance)["maximise"]
        ours, theirs = (self.fronts(name, instance=instance) for name in (first, second))
        corners = attainment.differences(ours, theirs, maximise)
        return pd.DataFrame(corners, columns=["x", "y", "difference"])

    def plot(self, measure: str = "hypervolume") -> Figure:
        """Box plots of one column of `runs`, with a panel per instance."""
        if measure not in plots.LABELS:
            known = ", ".join(plots.LABELS)
            raise ValueError(f"measure must be one of {known}, not {measure!r}")
        return on_screen(plots.boxes, self.runs, measure)

    def plot_attainment(self, *, instance: str | None = None) -> Figure:
        """Attainment surfaces at 2, 25, 50, 75 and 100 %, with a panel per algorithm."""
        entry = self._planar(instance)
        return on_screen(plots.surfaces, entry, self._fronts[entry["name"]])

    def plot_attainment_difference(
        self, first: str, second: str, *, instance: str | None = None
    ) -> Figure:
        """Where each of two algorithms attains objective space more often than the other."""
        entry = self._planar(instance)
        sides = [(name, self.fronts(name, instance=instance)) for name in (first, second)]
        return on_screen(plots.difference, entry, *sides)

    def _instance(self, name: str | None) -> str:
        if name is None and len(self._fronts) == 1:
            return next(iter(self._fronts))
        if name is None or name not in self._fronts:
            raise ValueError(f"instance must be one of {list(self._fronts)}, not {name!r}")
        return name

    def _planar(self, name: str | None) -> Record:
        entry: Record = self._instances[self._instance(name)]
        if (count := len(entry["maximise"])) != 2:
            raise ValueError(f"attainment needs two objectives, but {entry['name']} has {count}")
        return entry

    def _headline(self) -> pd.DataFrame:
        quality = ["hypervolume_mean", "hypervolume_sd", "wins", "rank"]
        return self.summary[["instance", "algorithm", *quality]]

    def _verdict(self) -> list[str]:
        return verdict(self.summary, self.tests)

    def _design(self) -> str:
        return report.design(self._study.settings)

    def _parts(self) -> Iterator[Part]:
        yield from report.overall(self.runs, self.summary)
        for number, (name, fronts) in enumerate(self._fronts.items(), 1):
            yield from report.details(
                number, self._instances[name], fronts, self.summary, self.tests
            )


def _effort(record: Record) -> dict[str, Any]:
    """Another tool's run has no counters."""
    swaps, restarts, explorations, local_size = (record.get(name) for name in COUNTERS)
    return {
        "front_size": len(record["objectives"]),
        "seconds": record.get("seconds", math.nan),
        "swaps": swaps,
        "restarts": restarts,
        "explorations": explorations,
        "explorations_per_restart": explorations / restarts if restarts else math.nan,
        "local_size": local_size or math.nan,
    }
