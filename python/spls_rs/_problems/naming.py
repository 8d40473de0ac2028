"""Facilities and locations, as users give them and as messages show them."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from .._common import arguments as check

Key: TypeAlias = int | str
"""A name, or an index from 0."""


class Naming(NamedTuple):
    """The facilities, or the locations."""

    kind: str
    names: tuple[str, ...] | None
    size: int

    def index_of(self, key: object, argument: str) -> int:
        """The index that a key stands for. ``argument`` may name a part after a colon."""
        subject = f"{argument}{',' if ':' in argument else ':'} {self.kind}"
        index = check.position(key, self.names, self.size, subject)
        names = self.names or ()
        if not isinstance(key, str) and str(key) in names and names[index] != str(key):
            warnings.warn(
                f"{argument}: {key} is an index from 0, and so means {names[index]!r}; "
                f"for the name, write {str(key)!r}",
                stacklevel=4,
            )
        return index

    def key(self, index: Key) -> Key:
        """The name where there is one, since an index could look like a name that is a number."""
        return index if self.names is None else self.names[int(index)]

    def shown(self, index: Key) -> str:
        """The name, or else the kind and the number from 1, as everything printed counts."""
        return f"{self.kind} {int(index) + 1}" if self.names is None else self.names[int(index)]

    def listed(self, indices: Sequence[int]) -> str:
        """``A, B and C``."""
        *others, last = map(self.shown, indices)
        return f"{', '.join(others)} and {last}" if others else last
