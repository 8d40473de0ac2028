"""Runs on a Dask cluster: sends each instance once, and notices when the scheduler is gone."""

from __future__ import annotations

import asyncio
import logging
import pickle
import time
import warnings
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError, Executor, Future
from contextlib import contextmanager, suppress
from typing import Any

import cloudpickle
import distributed

from ..._engine import __version__
from .study import Record
from .workers import Workers, run_in_release

_CONNECT_SECONDS = 10
_CLOSE_SECONDS = 2
_PING_SECONDS = 1.0
_SILENT_SECONDS = 30.0


@contextmanager
def connected(address: str) -> Iterator[Executor]:
    """The executor of a new client."""
    connect: Any = distributed.Client
    try:
        client = connect(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise OSError(f"cannot reach a Dask scheduler at {address!r}: {error}") from None
    try:
        yield client.get_executor()
    finally:
        _close(client)


def _close(client: Any) -> None:
    """Closes a client promptly and quietly, even if its scheduler is gone."""
    # Dask logs a traceback when it stops trying to reconnect.
    log = logging.getLogger("distributed.client")
    was_disabled, log.disabled = log.disabled, True
    try:
        with suppress(OSError, asyncio.TimeoutError):
            client.close(timeout=_CLOSE_SECONDS)
    finally:
        log.disabled = was_disabled


class DaskWorkers(Workers):
    """Uses the client behind a Dask executor, whose own futures hang once the scheduler is gone."""

    def __init__(self, executor: Any, capacity: int) -> None:
        super().__init__(executor, capacity)
        self._client = executor._client
        self._options = executor._kwargs | {"pure": False}
        # By identity, so each entry keeps its object alive.
        self._sent: dict[int, tuple[object, Any]] = {}
        self._ping: Future[Any] | None = None
        self._checked, self._silence = time.monotonic(), 0.0

    def submit(self, job: Callable[..., Record], shared: Sequence[object]) -> Future[Record]:
        parts = map(self._on_cluster, shared)
        run = self._client.submit(run_in_release, __version__, _run, job, *parts, **self._options)
        outcome: Future[Record] = self._in_background(_outcome(run))
        # Releasing a run cancels it, and unlike cancelling it awaits no answer.
        outcome.add_done_callback(lambda _: run.release())
        return outcome

    def _on_cluster(self, value: object) -> Any:
        """A task that gives ``value``, pickled. Scattered data would die with its worker."""
        if id(value) not in self._sent:
            with warnings.catch_warnings():
                warnings.filterwarnings("ignore", "Sending large graph")
                task = self._client.submit(bytes, cloudpickle.dumps(value), **self._options)
            self._sent[id(value)] = value, task
        return self._sent[id(value)][1]

    def release(self) -> None:
        """Lets the cluster forget what was sent to it."""
        for _, task in self._sent.values():
            task.release()
        if self._ping is not None:
            self._ping.cancel()

    def loss(self) -> str | None:
        stream = self._client.scheduler_comm
        if self._client.status != "running" or stream is None or stream.closed():
            return "the connection to the Dask scheduler was lost"
        if any(task.cancelled() for _, task in self._sent.values()):
            return "the Dask scheduler was restarted, or dropped the study"
        if self._seconds_of_silence() > _SILENT_SECONDS:
            return f"the Dask scheduler has not answered for {_SILENT_SECONDS:g} s"
        return None

    def _seconds_of_silence(self) -> float:
        """A frozen scheduler, or one whose machine is cut off, closes no connection."""
        if (now := time.monotonic()) - self._checked >= _PING_SECONDS:
            # Time that this process spent suspended is not held against the scheduler.
            self._silence += min(now - self._checked, 2 * _PING_SECONDS)
            self._checked = now
            if self._ping is None or self._ping.done():
                if self._ping is None or self._ping.result():
                    self._silence = 0.0
                self._ping = self._in_background(_answers(self._client))
        return self._silence

    def _in_background(self, coroutine: Any) -> Future[Any]:
        return asyncio.run_coroutine_threadsafe(coroutine, self._client.loop.asyncio_loop)


async def _answers(client: Any) -> bool:
    try:
        await client.scheduler.echo()
    except Exception:
        return False
    return True


async def _outcome(run: Any) -> Any:
    try:
        return await run
    except CancelledError:
        raise asyncio.CancelledError from None
    except (KeyboardInterrupt, SystemExit) as error:
        # Either would end the client's event loop.
        raise RuntimeError(f"the run raised {error!r}") from None


def _run(job: Callable[..., Record], *shared: bytes) -> Record:
    # Each run gets its own copy, as a user's function may keep state.
    return job(*map(pickle.loads, shared))
