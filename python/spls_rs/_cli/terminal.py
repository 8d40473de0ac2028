"""Messages on standard error, and exit statuses."""

from __future__ import annotations

import os
import sys
from typing import TextIO

from .._text import printable

BAD_INPUT = 2
INTERRUPTED = 130


def note(message: str) -> None:
    """Tells the user something, away from the results. A closed stream stops nothing."""
    if sys.stderr is None:
        return
    try:
        print(*map(printable, message.split("\n")), sep="\n", file=sys.stderr, flush=True)
    except OSError:
        silence(sys.stderr)


def silence(stream: TextIO) -> None:
    """Discards what is still written to a broken stream, including the flush on exit."""
    with open(os.devnull, "w") as nowhere:
        os.dup2(nowhere.fileno(), stream.fileno())


def described(error: Exception) -> str:
    """An error's cause, without Python's notation."""
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}" if error.filename else error.strerror
    return "there is not enough memory" if isinstance(error, MemoryError) else str(error)
