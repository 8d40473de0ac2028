"""What the graph formats share: numbered lines of numbers, and comments that begin with %."""

from __future__ import annotations

import io
import itertools
import math
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ... import _engine
from ..._common.arguments import Costs, Indices, are_whole
from ..._common.display import number
from ..._common.files import read_bytes, unicode_encoding
from ..._problems.sparse import Sparse

# Words take some fifty times the memory of numbers, so only a block of lines is split at a time.
_BLOCK = 1 << 14
_ONLY_INTEGERS = re.compile(r"[-+0-9\s]*")
_ONLY_NUMBERS = re.compile(r"[-+.0-9eE\s]*")
_FORTRAN_EXPONENT = str.maketrans("dD", "ee")
_INTEGER = re.compile(r"[-+]?[0-9]+")


@dataclass
class Graph:
    """A file's matrix, and what its reader has to say of it."""

    matrix: Sparse
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


class Body(NamedTuple):
    """All the numbers below a header, in one array."""

    values: Costs
    counts: Indices
    """How many each line has."""
    lines: Indices
    """Each line's number in the file."""


class Lines:
    """A file's lines, from the top."""

    def __init__(self, path: Path) -> None:
        self.path = path
        data = read_bytes(path)
        # Only comments can be other than ASCII, so a code page makes no difference.
        text = io.TextIOWrapper(io.BytesIO(data), unicode_encoding(data) or "utf-8", "replace")
        self._rest = enumerate((line.strip("\ufeff\x1a\0\n") for line in text), 1)
        self.at = 1
        """The number of the last line that `words` gave."""

    def error(self, line: int | np.integer, cause: str) -> ValueError:
        """An error about one line."""
        return ValueError(f"{self.path}, line {line}: {cause}")

    def unexpected(self, wanted: str, words: list[str]) -> ValueError:
        """The error for the last line's ``words``."""
        found = f"found {_shown(' '.join(words))}" if words else "the file ends"
        return self.error(self.at, f"expected {wanted}, but {found}")

    def words(self, *, comments: bool = False) -> list[str]:
        """Those of the next line that has any. None are left at the end."""
        for at, line in self._rest:
            self.at = at
            if words := (line if comments else line.partition("%")[0]).split():
                return words
        return []

    def header(self, form: str, least: int, most: int) -> list[int]:
        """The next line's whole numbers, of which the first is the number of vertices."""
        words = self.words()
        if not least <= len(words) <= most or not all(map(_is_count, words)):
            raise self.unexpected(f'"{form}" in whole numbers', words)
        size, limit = int(words[0]), _engine.MAX_SPARSE_LOCATIONS
        if not 1 <= size <= limit:
            cause = (
                f"{size:,} vertices pass the limit of {limit:,}" if size else "it has no vertices"
            )
            raise self.error(self.at, cause)
        return list(map(int, words))

    def body(self) -> Body:
        """The rest. Blank lines are kept, and lines of comment are not."""
        values, counts, numbers = [np.empty(0, np.int64)], [], []
        for block in self._blocks():
            values.append(self._numbers(block))
            counts += [len(line.split()) for _, line in block]
            numbers += [at for at, _ in block]
        return Body(np.concatenate(values), np.array(counts, np.int64), np.array(numbers, np.int64))

    def _blocks(self) -> Iterator[list[tuple[int, str]]]:
        parts = ((at, *line.partition("%")) for at, line in self._rest)
        kept = ((at, line) for at, line, mark, _ in parts if not mark or line.strip())
        while block := list(itertools.islice(kept, _BLOCK)):
            yield block

    def _numbers(self, block: list[tuple[int, str]]) -> Costs:
        text = " ".join(line for _, line in block).translate(_FORTRAN_EXPONENT)
        with suppress(ValueError, OverflowError):
            if _ONLY_INTEGERS.fullmatch(text):
                return np.array(text.split(), np.int64)
            if _ONLY_NUMBERS.fullmatch(text):
                values = np.array(text.split(), np.float64)
                if np.isfinite(values).all():
                    return values
        faults = ((at, _fault(word)) for at, line in block for word in line.split())
        raise self.error(*next((at, fault) for at, fault in faults if fault))

    def vertices(self, values: Costs, lines: Indices, size: int) -> Indices:
        """Indices from 0, for numbers from 1 that stand on these lines."""
        for i in np.flatnonzero((values < 1) | (values > size) | (values % 1 != 0))[:1]:
            cause = f"vertices count from 1 to {size}, but this is {number(values[i].item())}"
            raise self.error(lines[i], cause)
        return values.astype(np.int64) - 1

    def graph(self, size: int, rows: Indices, columns: Indices, values: Costs) -> Graph:
        """From entries in any order. Whole numbers that were written as 1.0 become integers."""
        # A product of two larger ones might overflow, where as decimals it would not.
        if values.dtype.kind == "f" and (are_whole(values) & (np.abs(values) < 2**24)).all():
            values = values.astype(np.int64)
        subject = f"{self.path}: the sum of the entries that repeat a pair"
        graph = Graph(Sparse.summed(size, rows, columns, values, subject))
        if not np.diff(np.sort(rows * size + columns)).all():
            graph.notes.append("added up the entries that repeat a pair")
        if (graph.matrix.values < 0).any():
            graph.notes.append("some values are negative")
        return graph


def _is_count(word: str) -> bool:
    return word.isascii() and word.isdecimal() and len(word) < 19


def _shown(text: str) -> str:
    return repr(text if len(text) <= 60 else f"{text[:57]}...")


def _fault(word: str) -> str | None:
    """Why a word is no number that we can hold, if it is none."""
    too_large = f"{_shown(word)} is too large for 64 bits"
    if _INTEGER.fullmatch(word):
        return too_large if len(word) > 400 or not -(2**63) <= int(word) < 2**63 else None
    with suppress(ValueError):
        if _ONLY_NUMBERS.fullmatch(plain := word.translate(_FORTRAN_EXPONENT)):
            return None if math.isfinite(float(plain)) else too_large
    advice = "; separate numbers by spaces, and write decimals with a point"
    return f"{_shown(word)} is not a number{advice * any(mark in word for mark in ',;')}"
