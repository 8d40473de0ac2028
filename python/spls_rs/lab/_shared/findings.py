"""What the results of all three kinds of study have in common."""

from __future__ import annotations

import copy
import textwrap
from abc import ABC, abstractmethod
from collections.abc import Iterator
from pathlib import Path
from typing import Any, ClassVar, TypeVar

import pandas as pd

from ..._common import display
from ..._common.arguments import PathLike
from ..._common.files import write_atomically
from ..._views.plots.fonts import warn_of
from ..._views.tables import write_csv
from . import html_report
from .runner import report_failures
from .study import Record, Study

F = TypeVar("F", bound="Findings")


class Findings(ABC):
    """The tables, plots and report of a study. They are worked out from its records alone."""

    _KIND: ClassVar[str]
    _TITLE: ClassVar[str]
    _TABLES: ClassVar[tuple[str, ...]]

    def __init__(self, study: Study) -> None:
        self._study = study
        self._instances = {entry["name"]: entry for entry in study.settings["instances"]}
        self._tabulate()

    @classmethod
    def load(cls: type[F], folder: PathLike) -> F:
        """Opens a study folder without running anything. An unfinished one gives what it has.

        Raises:
            ValueError: If a file is damaged, or is in a later release's format.
        """
        return cls(Study.load(cls._KIND, folder))

    @classmethod
    def _concluded(cls: type[F], study: Study, output: PathLike | None) -> F:
        findings = cls(study)
        report_failures(study)
        if output is not None:
            findings.export(output)
        return findings

    @property
    def seed(self) -> int:
        """The seed that was given or drawn."""
        return self._study.seed

    @property
    def settings(self) -> dict[str, Any]:
        """What was asked for, as the folder records it."""
        return copy.deepcopy(self._study.settings)

    @property
    def failures(self) -> pd.DataFrame:
        """Each ``run`` that failed in this call, with its ``cause``."""
        return pd.DataFrame(self._study.failures, columns=["run", "cause"])

    def export(self, folder: PathLike) -> None:
        """Writes each table as CSV, each plot to ``plots/`` as PNG, and ``report.html``."""
        Path(folder, "plots").mkdir(parents=True, exist_ok=True)
        for name in self._TABLES:
            table = getattr(self, name)
            cells = table.astype(object).where(table.notna(), "")
            write_csv(Path(folder, f"{name}.csv"), [list(table), *cells.to_numpy().tolist()])
        parts = [*map(html_report.Text, self._verdict()), self._overview(), *self._parts()]
        plots = [part for part in parts if isinstance(part, html_report.Plot)]
        for plot in plots:
            write_atomically(Path(folder, "plots", f"{plot.name}.png"), plot.png)
        write_atomically(Path(folder, "report.html"), html_report.page(self._TITLE, parts))
        warn_of({character for plot in plots for character in plot.missing_characters})

    def _verdict(self) -> list[str]:
        """The paragraphs that say what was found, where a study tests for something."""
        return []

    def _overview(self) -> html_report.Part:
        text = f"{self._design()} Seed {self.seed}; spls-rs {self._study.version}."
        if not self._study.failures:
            return html_report.Text(text)
        if self._study.cut_short:
            text += f" The study ended early, because {self._study.cut_short}."
        count = len(self._study.failures)
        text += f" Failed and left out: {count:,}" + (", beginning with:" if count > 50 else ".")
        return html_report.Table(text, self.failures.head(50).set_index(["run", "cause"]))

    def _required(self, rows: list[Record]) -> list[Record]:
        """The rows of the study's main table, unless there are none."""
        if rows:
            return rows
        if self._study.cut_short:
            raise ValueError(f"there is nothing to report yet. {self._study.ending()}")
        if self._study.failures:
            raise ValueError("no run succeeded. {}: {}".format(*self._study.failures[0]))
        raise ValueError("the study has no finished run yet")

    @abstractmethod
    def _tabulate(self) -> None:
        """Sets the tables."""

    @abstractmethod
    def _design(self) -> str:
        """The settings, in a sentence or two."""

    @abstractmethod
    def _parts(self) -> Iterator[html_report.Part]:
        """The body of the report."""

    @abstractmethod
    def _headline(self) -> pd.DataFrame:
        """The table that stands for the study in a terminal or a notebook."""

    def __repr__(self) -> str:
        headline = self._headline()
        numeric = [k for k, dtype in enumerate(headline.dtypes) if dtype.kind in "if"]
        rows = [
            [f"{value:.3f}" if isinstance(value, float) else value for value in row]
            for row in headline.to_numpy(object)
        ]
        verdict = [
            textwrap.fill(
                display.printable(text), 100, break_long_words=False, break_on_hyphens=False
            )
            for text in self._verdict()
        ]
        table = display.table([list(headline), *rows], numeric)
        return "\n\n".join([f"{self._TITLE}, seed {self.seed}", *verdict, table])

    def _repr_html_(self) -> str:
        table = self._headline().to_html(index=False, float_format="{:.3f}".format, na_rep="-")
        return "".join(html_report.Text(text).html() for text in self._verdict()) + table
