"""Hands a study's missing runs to workers, and records each as it finishes."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Future
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import NamedTuple

from .._engine import __version__
from ._executors import Workers
from ._progress import StudyProgress
from ._study import Record, Study


class Task(NamedTuple):
    """One run. ``job`` holds all that it needs, so a worker reads no file."""

    key: str
    description: str
    job: Callable[[], Record]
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
        self._progress = StudyProgress(title, len(keys), kept, progress)

    def __enter__(self) -> Runner:
        self._progress.__enter__()
        return self

    def __exit__(self, *_: object) -> None:
        self._progress.__exit__()

    def run(self, tasks: Iterable[Task]) -> None:
        """Runs the tasks that the study lacks. One that fails is noted, and the rest go on."""
        missing = [task for task in tasks if task.key not in self._study.records]
        for calls_python, workers in enumerate(self._workers):
            self._run_on(workers, [task for task in missing if task.calls_python == calls_python])

    def fail(self, description: str, cause: str) -> None:
        """Notes a run that gave no result. Repeating the study tries it again."""
        self._study.failures.append((description, cause))
        self._progress.advance()

    def _run_on(self, workers: Workers, tasks: list[Task]) -> None:
        waiting = tasks[::-1]
        running: dict[Future[Record], Task] = {}
        finished: SimpleQueue[Future[Record]] = SimpleQueue()
        try:
            while waiting or running:
                if waiting and len(running) < workers.capacity and finished.empty():
                    future = _submit(workers, task := waiting.pop())
                    running[future] = task
                    future.add_done_callback(finished.put)
                    continue
                # Windows delivers Ctrl-C only between waits.
                with suppress(Empty):
                    future = finished.get(timeout=0.1)
                    self._collect(running.pop(future), future)
        finally:
            for future in running:
                future.cancel()

    def _collect(self, task: Task, future: Future[Record]) -> None:
        if future.cancelled():
            self.fail(task.description, "the executor cancelled it")
        elif isinstance(error := future.exception(), KeyboardInterrupt):
            raise KeyboardInterrupt
        elif error is not None:
            self.fail(task.description, f"{type(error).__name__}: {error}")
        else:
            self._study.add(task.key, future.result())
            self._progress.advance()


def report_failures(study: Study) -> None:
    """Says on standard error that runs failed. A warning could be an error, and lose the rest."""
    if study.failures:
        description, cause = study.failures[0]
        print(
            f"{len(study.failures):,} failed and left out; repeating the study tries again. "
            f"The first: {description}: {cause}",
            file=sys.stderr,
        )


def _submit(workers: Workers, task: Task) -> Future[Record]:
    try:
        return workers.executor.submit(_run_in_release, __version__, task.job)
    except Exception as error:
        refused: Future[Record] = Future()
        refused.set_exception(error)
        return refused


def _run_in_release(version: str, job: Callable[[], Record]) -> Record:
    if version != __version__:
        raise RuntimeError(f"a worker has spls-rs {__version__}, but the study needs {version}")
    return job()
