"""Reads lengths of time as people type them."""

from __future__ import annotations

import re
from typing import Any

from typer import BadParameter, Option

_SECONDS = {
    **dict.fromkeys(("ms", "msec", "millisecond", "milliseconds"), 0.001),
    **dict.fromkeys(("s", "sec", "secs", "second", "seconds"), 1),
    **dict.fromkeys(("m", "min", "mins", "minute", "minutes"), 60),
    **dict.fromkeys(("h", "hr", "hrs", "hour", "hours"), 3600),
}
_PART = r"\s*([0-9]+(?:\.[0-9]*)?|\.[0-9]+)\s*([a-z]+)\s*"


def seconds(text: str) -> float:
    """From a number of seconds, or from parts with units, such as ``1m30s``."""
    try:
        return float(text)
    except ValueError:
        parts = re.findall(_PART, text.lower())
    if re.sub(_PART, "", text.lower()) or not parts or any(u not in _SECONDS for _, u in parts):
        raise BadParameter(f"{text!r} is not a time such as 30, 30s, 500ms, 2m or 1h")
    return sum(float(amount) * _SECONDS[unit] for amount, unit in parts)


def duration(help: str) -> Any:
    """An option that takes such a time, and gives seconds."""
    return Option(metavar="TIME", parser=seconds, help=help)
