"""Names, numbers and tables as people read them: 1-based, and never taken for markup."""

from __future__ import annotations

import math
import re
from collections.abc import Container, Iterable, Sequence

# Control characters would steer a terminal, and lone surrogates cannot be encoded.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]")

NOISE = 1e-12
"""Decimal costs that differ by less than this share are equal but for rounding."""


def printable(text: str) -> str:
    """``text`` on one line, with a space for each character that cannot be shown."""
    return _UNPRINTABLE.sub(" ", text)


def label(names: Sequence[str] | None, index: int, first: int = 1) -> str | int:
    """The name of a facility or a location, or else its number, counted from ``first``."""
    return int(index) + first if names is None else names[index]


def objective_labels(names: Sequence[str] | None, count: int) -> list[str]:
    """The objectives' names, or else ``objective 1`` and so on."""
    return [f"objective {k + 1}" for k in range(count)] if names is None else list(names)


def objective_titles(names: Sequence[str] | None, maximise: Sequence[bool]) -> list[str]:
    """The objectives' labels, marked where more is better."""
    return [
        f"{name} (maximised)" if larger else name
        for name, larger in zip(objective_labels(names, len(maximise)), maximise, strict=True)
    ]


def number(value: int | float) -> str:
    """An integer in full, or a float without its rounding noise. Either can be typed back in."""
    return f"{value:.12g}" if isinstance(value, float) else str(value)


def change(new: int | float, old: int | float) -> str:
    """In per cent of the old value, or as a difference if that is 0."""
    if not old:
        return "+" * (new >= 0) + number(new)
    share = (new - old) / abs(old)
    if isinstance(new, float) and abs(share) <= NOISE:
        share = 0
    if 0 < abs(share) < 0.0005:  # One decimal would say that nothing changes.
        return f"{100 * share:+.{-math.floor(math.log10(abs(100 * share)))}f}%"
    return f"{share:+.1%}"


def counted(count: int, noun: str) -> str:
    """``1 layout``, ``2,000 layouts``."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def table(rows: Iterable[Sequence[object]], right: Container[int] = ()) -> str:
    """Aligned columns under a header. Unlike a terminal-wide table, it never cuts a cell short.

    The columns in ``right`` are aligned to the right.
    """
    from rich.cells import cell_len

    cells = [[printable(str(cell)) for cell in row] for row in rows]
    widths = [max(map(cell_len, column)) for column in zip(*cells, strict=True)]
    cells.insert(1, ["-" * width for width in widths])

    def padded(column: int, cell: str) -> str:
        gap = " " * (widths[column] - cell_len(cell))
        return gap + cell if column in right else cell + gap

    return "\n".join("  ".join(padded(*item) for item in enumerate(row)).rstrip() for row in cells)
