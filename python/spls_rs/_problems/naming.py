"""Facilities and locations, as users give them and as messages show them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .._common import arguments as check
from .._common.arguments import Indices
from .._common.warning import warn

Key: TypeAlias = int | str
"""A name, or an index from 0."""

_MOST_LISTED = 30


@dataclass(frozen=True)
class Naming:
    """The facilities, or the locations."""

    kind: str
    names: tuple[str, ...] | None
    size: int

    @cached_property
    def indices(self) -> dict[str, int]:
        """The index of each name."""
        return {name: i for i, name in enumerate(self.names or ())}

    @cached_property
    def _has_numerals(self) -> bool:
        return any(map(str.isdecimal, self.indices))

    def index_of(self, key: object, argument: str) -> int:
        """The index that a key stands for. ``argument`` may name a part after a colon."""
        subject = f"{argument}{',' if ':' in argument else ':'} {self.kind}"
        index = check.position(key, self.indices, self.size, subject)
        if not isinstance(key, str) and self.indices.get(str(key), index) != index:
            warn(
                f"{argument}: {key} is an index from 0, and so means {self.key(index)!r}; "
                f"for the name, write {str(key)!r}"
            )
        return index

    def indices_of(self, keys: Sequence[object] | NDArray[Any], argument: str) -> Indices:
        """`index_of` for each, and all at once for an array of plain indices."""
        if isinstance(keys, np.ndarray) and keys.dtype.kind in "iu" and not self._has_numerals:
            for odd in keys[(keys < 0) | (keys >= self.size)][:1]:
                self.index_of(odd, argument)
            return keys.astype(np.int64)
        return np.array([self.index_of(key, argument) for key in keys], np.int64)

    def key(self, index: Key) -> Key:
        """The name where there is one, since an index could look like a name that is a number."""
        return index if self.names is None else self.names[int(index)]

    def keys(self, indices: Indices) -> Indices | list[Key]:
        """Likewise, but indices stay an array unless they could look like names."""
        return [self.key(index) for index in indices.tolist()] if self._has_numerals else indices

    def shown(self, index: Key) -> str:
        """The name, or else the kind and the number from 1, as everything printed counts."""
        return f"{self.kind} {int(index) + 1}" if self.names is None else self.names[int(index)]

    def listed(self, indices: Sequence[int]) -> str:
        """``A, B and C``. A long list ends in a count."""
        others = [self.shown(index) for index in indices[:_MOST_LISTED]]
        more = len(indices) - len(others)
        last = f"{more:,} more" if more else others.pop()
        return f"{', '.join(others)} and {last}" if others else last
