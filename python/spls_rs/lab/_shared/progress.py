"""Shows how much of a study is done, and how long the rest will take."""

from __future__ import annotations

import sys
import time
from datetime import timedelta

from rich import console, progress

_SECONDS_BETWEEN_LOG_LINES = 10.0


class StudyProgress:
    """Counts runs on standard error: a live bar on a terminal, else a line now and then."""

    def __init__(self, title: str, total: int, kept: int, shown: bool) -> None:
        self._title, self._total, self._kept, self._done = title, total, kept, kept
        self._started = self._logged = time.monotonic()
        self._shown = shown and kept < total and sys.stderr is not None
        self._bar = progress.Progress(
            progress.BarColumn(20),
            progress.TextColumn("{task.description}", markup=False),
            console=console.Console(stderr=True, force_jupyter=False),
            redirect_stdout=False,
            redirect_stderr=False,
        )
        self._task = self._bar.add_task(str(self), total=total, completed=kept)

    def __enter__(self) -> StudyProgress:
        if self._shown and sys.stderr.isatty():
            self._bar.start()
        elif self._shown:
            self._log()
        return self

    def __exit__(self, *_: object) -> None:
        if self._bar.live.is_started:
            self._bar.stop()

    def advance(self) -> None:
        """Counts one more run."""
        self._done += 1
        due = time.monotonic() - self._logged >= _SECONDS_BETWEEN_LOG_LINES
        if self._bar.live.is_started:
            self._bar.update(self._task, completed=self._done, description=str(self))
        elif self._shown and (due or self._done == self._total):
            self._log()

    def _log(self) -> None:
        self._logged = time.monotonic()
        print(self, file=sys.stderr, flush=True)

    def __str__(self) -> str:
        text = f"{self._title}: {self._done:,} of {self._total:,} done"
        if self._done in (self._kept, self._total):
            return text
        pace = (time.monotonic() - self._started) / (self._done - self._kept)
        return f"{text}, {timedelta(seconds=round(pace * (self._total - self._done)))} remaining"
