"""Matches names as people type them: in any case and spacing."""

from __future__ import annotations

import difflib
import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import lru_cache

_SPACING = re.compile(r"[\s\u00ad\u200b-\u200f\u2060\ufeff]+")
_TYPOGRAPHY = str.maketrans("\u2018\u2019\u201c\u201d\u2010\u2013\u2014", "''\"\"---")
_BRACKETS = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")
_TOTAL = re.compile(
    r"(grand|sub|row|column)?(totals?|sums?)|all|\u03c3|\u2211|summe|gesamt|totaal|totale|somme"
)


@lru_cache(maxsize=1 << 14, typed=True)
def key(name: object) -> str:
    """What two spellings of one name have in common."""
    plain = unicodedata.normalize("NFKC", str(name)).casefold()
    return _SPACING.sub("", plain).translate(_TYPOGRAPHY).removesuffix(".")


def words(heading: object) -> list[str]:
    """The words of a heading, without what it has in brackets: a unit, say."""
    plain = unicodedata.normalize("NFKC", str(heading)).casefold()
    return re.findall(r"[^\W_]+", _BRACKETS.sub(" ", plain))


def is_total(label: object) -> bool:
    """Whether a label says "total" and no more."""
    return isinstance(label, str) and bool(_TOTAL.fullmatch(key(label).rstrip(":")))


def mentions_total(label: object) -> bool:
    """Whether a label could be a total's, as "Total trips" and "Total care unit" both could."""
    return is_total(label) or not {"total", "totals", "subtotal", "sum"}.isdisjoint(words(label))


def shown(value: object) -> str:
    """A cell's content, quoted and short enough for a message."""
    text = str(value)
    return repr(text if len(text) <= 60 else text[:57] + "...")


def some(items: Sequence[str]) -> str:
    """The first few items, for a message."""
    return ", ".join(items[:4]) + (f" and {len(items) - 4} more" if len(items) > 4 else "")


def suggestion(name: object, known: Iterable[object]) -> str:
    """The end of a message about an unknown name: the nearest known one, if any is near."""
    spellings = {key(other)[:100]: other for other in known}
    near = difflib.get_close_matches(key(name)[:100], spellings, n=1)
    return f"; did you mean {shown(spellings[near[0]])}?" if near else ""


class Names:
    """The facilities or the locations of a problem, to be looked up by name."""

    def __init__(self, kind: str, names: Sequence[str] | None, count: int = 0) -> None:
        self.kind = kind
        self.given = names
        self.all = [str(i + 1) for i in range(count)] if names is None else list(names)
        self._exact = {name: i for i, name in enumerate(self.all)}
        self._loose: dict[str, int | None] = {}
        for i, name in enumerate(self.all):
            self._loose[key(name)] = None if key(name) in self._loose else i

    def __len__(self) -> int:
        return len(self.all)

    def __contains__(self, name: object) -> bool:
        return self.find(name) is not None

    def find(self, name: object) -> int | None:
        """The index of a name, if it is one of these."""
        return self._exact.get(str(name), self._loose.get(key(name)))

    def unknown(self, name: object) -> str:
        """The cause to give when ``name`` is not one of these."""
        return f"{shown(name)} is not a known {self.kind}{suggestion(name, self.all)}"
