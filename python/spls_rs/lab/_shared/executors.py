"""Where runs happen: the calling thread, local threads, or a Dask cluster."""

from __future__ import annotations

import os
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Executor, Future, ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any, TypeVar

from ..._common import arguments as check
from ..._common.extras import require
from .workers import Workers

T = TypeVar("T")

_REMOTE_RUNS_AT_A_TIME = 256

_worker = threading.local()


class _CallingThread(Executor):
    """Runs each call at once, where Ctrl-C reaches it."""

    def submit(self, fn: Callable[..., T], /, *args: Any, **kwargs: Any) -> Future[T]:
        future: Future[T] = Future()
        try:
            future.set_result(fn(*args, **kwargs))
        except Exception as error:
            future.set_exception(error)
        return future


def stop_if_abandoned(_: object = None) -> None:
    """A search callback that ends a local thread's run once nothing waits for it."""
    abandoned = getattr(_worker, "abandoned", None)
    if abandoned is not None and abandoned.is_set():
        raise CancelledError


@contextmanager
def workers(executor: Executor | str | None, jobs: int | None) -> Iterator[tuple[Workers, Workers]]:
    """The workers for runs that stay in the engine, and those for runs that call Python code."""
    jobs = None if jobs is None else check.whole(jobs, "jobs", 1)
    if isinstance(executor, str):
        require("cluster", "distributed")
        from .dask import connected

        with connected(executor) as cluster, workers(cluster, jobs) as both:
            yield both
    elif isinstance(executor, Executor):
        with _given(executor, jobs or _REMOTE_RUNS_AT_A_TIME) as given:
            yield given, given
    elif executor is None:
        # On threads, Python code would share the GIL and global random state with its rivals,
        # and Ctrl-C could not stop it.
        with _threads(jobs or _cores()) as threads:
            yield threads, Workers(_CallingThread(), 1)
    else:
        raise ValueError(
            "executor must be a concurrent.futures.Executor, such as a Dask client's "
            f"get_executor(), or a scheduler's address, not {type(executor).__name__}"
        )


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@contextmanager
def _threads(count: int) -> Iterator[Workers]:
    abandoned = threading.Event()
    pool = ThreadPoolExecutor(count, "spls-lab", lambda: setattr(_worker, "abandoned", abandoned))
    try:
        yield Workers(pool, 4 * count)
    finally:
        abandoned.set()
        pool.shutdown(cancel_futures=True)


@contextmanager
def _given(executor: Executor, capacity: int) -> Iterator[Workers]:
    # Whoever has a Dask executor has imported its module.
    dask = sys.modules.get("distributed.cfexecutor")
    if dask is None or not isinstance(executor, dask.ClientExecutor):
        yield Workers(executor, capacity)
        return
    from .dask import DaskWorkers

    cluster = DaskWorkers(executor, capacity)
    try:
        yield cluster
    finally:
        cluster.release()
