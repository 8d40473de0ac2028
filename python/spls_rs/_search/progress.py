"""What a running search reports, and the progress line that shows it."""

from __future__ import annotations

import math
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from .._common.display import number

_SECONDS_BETWEEN_LOG_LINES = 5.0


@dataclass(frozen=True)
class Progress:
    """How far a search has come."""

    seconds: float
    """The time spent."""
    swaps: int
    """The effort spent."""
    restarts: int
    """The local searches finished."""
    explorations: int
    """The neighbourhoods explored."""
    front_size: int
    """The number of solutions on the front."""
    best: tuple[int | float, ...] = ()
    """The best value so far of each objective. Empty until a lawful layout is found."""

    def __str__(self) -> str:
        effort = f"{self.seconds:.1f} s, {self.swaps:,} swaps"
        if len(self.best) == 1:
            return f"{effort}, best {number(self.best[0])}"
        return f"{effort}, {self.front_size:,} on the front"


@contextmanager
def progress_line(share: Callable[[Progress], float]) -> Iterator[Callable[[Progress], None]]:
    """Shows progress on standard error: a live bar on a terminal, else a line now and then."""
    if not (sys.stderr and sys.stderr.isatty()):
        last = -math.inf

        def log(progress: Progress) -> None:
            nonlocal last
            if progress.seconds - last >= _SECONDS_BETWEEN_LOG_LINES:
                last = progress.seconds
                print(f"Searching: {progress}", file=sys.stderr, flush=True)

        yield log
        return

    from rich import console, progress

    columns = (progress.BarColumn(20), progress.TextColumn("{task.description}"))
    with progress.Progress(
        *columns, console=console.Console(stderr=True), transient=True, redirect_stdout=False
    ) as display:
        task = display.add_task("starting", total=1)
        yield lambda now: display.update(task, completed=share(now), description=str(now))
