"""Hands a study's missing runs to workers, and records each as it finishes."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import BrokenExecutor, CancelledError, Future
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import NamedTuple

from .progress import StudyProgress
from .study import Record, Study
from .workers import Workers


class Task(NamedTuple):
    """One run. ``job(*shared)`` has all that it needs, so a worker reads no file."""

    key: str
    description: str
    job: Callable[..., Record]
    shared: tuple[object, ...]
    """The arguments that other runs have too. A cluster is sent each of them once."""
    calls_python: bool


class Runner:
    """Runs batches of tasks under one progress bar, which counts ``keys``."""

    def __init__(
        self,
        study: Study,
        workers: tuple[Workers, Workers],
        title: str,
        keys: Sequence[str],
        progress: bool,
    ) -> None:
        kept = sum(key in study.records for key in keys)
        if kept < len(keys):
            study.require_same_release()
        self._study, self._workers = study, workers
        self._broken = False
        self._progress = StudyProgress(title, len(keys), kept, progress)

    def __enter__(self) -> Runner:
        self._progress.__enter__()
        return self

    def __exit__(self, *_: object) -> None:
        self._progress.__exit__()

    def run(self, tasks: Iterable[Task]) -> None:
        """Runs the tasks that the study lacks. One that fails is noted, and the rest go on.

        If the workers are lost, the tasks that are left fail with that cause.
        """
        missing = [task for task in tasks if task.key not in self._study.records]
        for calls_python, workers in enumerate(self._workers):
            self._run_on(workers, [task for task in missing if task.calls_python == calls_python])

    def fail(self, description: str, cause: str) -> None:
        """Notes a run that gave no result. Repeating the study tries it again."""
        self._study.failures.append((description, cause))
        if not self._study.cut_short:
            self._progress.advance()

    def _run_on(self, workers: Workers, tasks: list[Task]) -> None:
        waiting = tasks[::-1]
        running: dict[Future[Record], Task] = {}
        finished: SimpleQueue[Future[Record]] = SimpleQueue()
        try:
            while (waiting or running) and not self._cut_short(workers):
                if waiting and len(running) < workers.capacity and finished.empty():
                    future = _submit(workers, task := waiting.pop())
                    running[future] = task
                    future.add_done_callback(finished.put)
                    continue
                # Windows delivers Ctrl-C only between waits.
                with suppress(Empty):
                    future = finished.get(timeout=0.1)
                    self._collect(workers, running.pop(future), future)
            while not finished.empty():
                future = finished.get()
                self._collect(workers, running.pop(future), future)
        finally:
            # A broken pool is failing its futures itself, and trips over a cancelled one.
            if not self._broken:
                for future in running:
                    future.cancel()
        for task in [*running.values(), *reversed(waiting)]:
            self.fail(task.description, str(self._study.cut_short))

    def _cut_short(self, workers: Workers) -> str | None:
        self._study.cut_short = self._study.cut_short or workers.loss()
        return self._study.cut_short

    def _collect(self, workers: Workers, task: Task, future: Future[Record]) -> None:
        error = CancelledError() if future.cancelled() else future.exception()
        if error is None:
            self._study.add(task.key, future.result())
            self._progress.advance()
        elif isinstance(error, KeyboardInterrupt):
            raise KeyboardInterrupt
        elif isinstance(error, CancelledError):
            self.fail(task.description, self._cut_short(workers) or "the executor cancelled it")
        elif isinstance(error, BrokenExecutor) and workers.is_broken():
            self._broken = True
            self._study.cut_short = f"the executor broke: {str(error).rstrip('.')}"
            self.fail(task.description, self._study.cut_short)
        else:
            self.fail(task.description, f"{type(error).__name__}: {error}")


def report_failures(study: Study) -> None:
    """Says on standard error that runs failed. A warning could be an error, and lose the rest."""
    if study.cut_short:
        print(study.ending(), file=sys.stderr)
    elif study.failures:
        description, cause = study.failures[0]
        print(
            f"{len(study.failures):,} failed and left out; repeating the study tries again. "
            f"The first: {description}: {cause}",
            file=sys.stderr,
        )


def _submit(workers: Workers, task: Task) -> Future[Record]:
    try:
        return workers.submit(task.job, task.shared)
    except Exception as error:
        refused: Future[Record] = Future()
        refused.set_exception(error)
        return refused
