"""Matches names as people type them, and points out likely slips."""

from __future__ import annotations

import difflib
import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache

_INVISIBLE = re.compile(r"[\u00ad\u200b-\u200f\u2060\ufeff]")
# Between digits a space counts: bay 1 12 is not bay 11 2.
_SPACING = re.compile(r"(?<!\d) | (?!\d)")
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_TYPOGRAPHY = str.maketrans("\u2018\u2019\u201c\u201d\u2010\u2011\u2013\u2014", "''\"\"----")
_WHOLE_NUMBER = re.compile(r"(\d+)\.0+")
# Ward 1 and Ward 2, or Lab A and Lab B, are meant to look alike.
_NUMBERING = re.compile(r"\d+|\b(?:\w|[ivx]+)\b")


@lru_cache(maxsize=1 << 17, typed=True)
def key(name: object) -> str:
    """What two spellings of one name have in common."""
    text = " ".join(_INVISIBLE.sub("", unicodedata.normalize("NFC", str(name))).split())
    # In a word, a dash is a dash however long. On its own, as on a keyboard, each is another name.
    if len(text) < 2 or not any(map(str.isalnum, text)):
        return text.lower()
    text = _SPACING.sub("", text.translate(_FULL_WIDTH | _TYPOGRAPHY).casefold())
    return whole[1] if (whole := _WHOLE_NUMBER.fullmatch(text)) else text.removesuffix(".")


def shown(value: object) -> str:
    """A cell's content, quoted and short enough for a message."""
    text = str(value)
    return repr(text if len(text) <= 60 else text[:57] + "...")


def some(items: Sequence[str], most: int = 4, total: int = 0) -> str:
    """The first few items, for a message. ``total`` counts them, if not all are given."""
    more = max(total, len(items)) - most
    return ", ".join(items[:most]) + (f" and {more} more" if more > 0 else "")


def suggestion(name: object, known: Iterable[object]) -> str:
    """The end of a message about an unknown name: the nearest known one, if any is near."""
    spellings = {key(other)[:100]: other for other in known}
    near = difflib.get_close_matches(key(name)[:100], spellings, n=1)
    return f"; did you mean {shown(spellings[near[0]])}?" if near else ""


def _shortenings(text: str) -> set[str]:
    """The text, and the text less any one letter. Two texts one edit apart share one of these."""
    return {text, *(text[:i] + text[i + 1 :] for i in range(min(len(text), 100)))}


def one_edit_apart(first: str, second: str) -> bool:
    """Whether one letter added, dropped or changed, or two swapped, turn a name into the other."""
    a, b = sorted((key(first), key(second)), key=len)
    at = next((i for i, (x, y) in enumerate(zip(a, b, strict=False)) if x != y), len(a))
    swapped = b[:at] + b[at : at + 2][::-1] + b[at + 2 :]
    return a != b and (a[at:] == b[at + 1 :] or a[at + 1 :] == b[at + 1 :] or a == swapped)


def likely_slips(rare: Iterable[str], names: Sequence[str]) -> Iterator[tuple[str, str]]:
    """Each of the ``rare`` names that is one edit from another name, with that other."""
    by_shortening: dict[str, list[str]] = {}
    rare = list(rare)
    for name in names if rare else ():
        for short in _shortenings(key(name)):
            by_shortening.setdefault(short, []).append(name)
    for name in rare:
        near = {other for short in _shortenings(key(name)) for other in by_shortening[short]}
        for other in sorted(near):
            stems = {_NUMBERING.sub("", each.casefold()).strip() for each in (name, other)}
            if len(stems) == 2 and max(len(name), len(other)) > 2 and one_edit_apart(name, other):
                yield name, other
                break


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
        found = self._exact.get(str(name))
        return self._loose.get(key(name)) if found is None else found

    def find_slip(self, name: object) -> str | None:
        """The one of these that ``name`` is a likely slip for, if any."""
        slips = likely_slips([str(name)], [*self.all, str(name)])
        return next((meant for _, meant in slips), None)

    def argument(self, index: int) -> str | int:
        """As ``QAP`` takes it: by name, since an index could look like a name that is a number."""
        return self.given[index] if self.given else index

    def unknown(self, name: object) -> str:
        """The cause to give when ``name`` is not one of these."""
        return f"{shown(name)} is not a known {self.kind}{suggestion(name, self.all)}"
