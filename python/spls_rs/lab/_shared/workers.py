"""What a study needs from the place where its runs happen."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from concurrent.futures import Executor, Future
from typing import Any

from ..._engine import __version__
from .study import Record


class Workers:
    """An executor, and how many runs it is given at a time."""

    def __init__(self, executor: Executor, capacity: int) -> None:
        self._executor, self.capacity = executor, capacity

    def submit(self, job: Callable[..., Record], shared: Sequence[object]) -> Future[Record]:
        """Starts ``job(*shared)``. Other runs have the same ``shared``, which may be large."""
        return self._executor.submit(run_in_release, __version__, job, *shared)

    def loss(self) -> str | None:
        """Why no further run will finish, if the executor itself would not say. Never waits."""
        return None

    def is_broken(self) -> bool:
        """Whether the executor refuses all work. A run may also raise that of a pool of its own."""
        try:
            self._executor.submit(int)
        except RuntimeError:
            return True
        return False


def run_in_release(version: str, job: Callable[..., Record], *arguments: Any) -> Record:
    """Calls ``job`` on a worker, unless that has another release than the study."""
    if version != __version__:
        raise RuntimeError(f"a worker has spls-rs {__version__}, but the study needs {version}")
    return job(*arguments)
