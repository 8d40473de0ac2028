"""Standard output and error, messages, and exit statuses."""

from __future__ import annotations

import errno
import io
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from typing import Any, TextIO

from .._common.display import printable

RUNS_FAILED = 1
BAD_INPUT = 2
INFEASIBLE = 3
INTERRUPTED = 130


def note(message: str) -> None:
    """Tells the user something, away from the results."""
    print(*map(printable, message.split("\n")), sep="\n", file=sys.stderr)


def described(error: Exception) -> str:
    """An error's cause, without Python's notation."""
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}" if error.filename else error.strerror
    return "there is not enough memory" if isinstance(error, MemoryError) else str(error)


@contextmanager
def forgiving_streams() -> Iterator[None]:
    """Lets a command finish, and write its files, after a reader such as ``head`` has left."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A name that the terminal's encoding lacks must not cost the rest of the output.
        sys.stdout.reconfigure(errors="backslashreplace")
    output: Any = _Forgiving(sys.stdout or io.StringIO(), _reader_left)
    messages: Any = _Forgiving(sys.stderr or io.StringIO(), lambda _: True)
    with redirect_stdout(output), redirect_stderr(messages):
        yield


def _reader_left(error: OSError) -> bool:
    # Windows reports a closed pipe as an invalid argument.
    on_windows = sys.platform == "win32" and error.errno == errno.EINVAL
    return isinstance(error, BrokenPipeError) or on_windows


class _Forgiving:
    """An unbuffered view of a stream that raises no ``harmless`` error."""

    def __init__(self, stream: TextIO, harmless: Callable[[OSError], bool]) -> None:
        self._stream, self._harmless = stream, harmless

    def write(self, text: str) -> int:
        try:
            self._stream.write(text)
            self._stream.flush()
        except OSError as error:
            # Later writes, and Python's own flush on exit, would fail again.
            with open(os.devnull, "w") as nowhere:
                os.dup2(nowhere.fileno(), self._stream.fileno())
            if not self._harmless(error):
                raise
        return len(text)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)
