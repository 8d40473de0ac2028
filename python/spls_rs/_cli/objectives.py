"""Reads the options that give a number for each objective, or for some by name."""

from __future__ import annotations

import re

# A name may hold commas and equals signs. A number holds neither, so it marks the name's end.
_PAIR = re.compile(r"(.+?)=\s*([-+.0-9][^=,]*)(?:,|$)")
# One that ends a number, and is no part of a name.
_PER_CENT = re.compile(r"([0-9.])\s*%(?=\s*(?:,|$))")


def per_objective(
    texts: list[str], labels: list[str], option: str
) -> list[float] | dict[int, float]:
    """From ``2,1``, or from ``NAME=2,NAME=1``."""
    if any("=" in text for text in texts):
        return by_name(texts, labels, option)
    return [number(word, option) for word in ",".join(texts).split(",")]


def weights_in(texts: list[str], labels: list[str]) -> list[float] | dict[int, float]:
    """The same, or a ratio such as ``3:1``. All numbers or none may be in per cent."""
    text = ",".join(texts)
    if "=" not in text and ":" in text:
        # Beside colons, a comma could only be a decimal mark, and is refused.
        if "," in text:
            forms = "3:1, 3,1 or NAME=3,NAME=1"
            raise ValueError(f"--weights takes colons or commas, as in {forms}, not {text!r}")
        texts = text.split(":")
    plain, counts = zip(*(_PER_CENT.subn(r"\1", part) for part in texts), strict=True)
    weights = per_objective(list(plain), labels, "--weights")
    if sum(counts) not in (0, len(weights)):
        raise ValueError(f"--weights takes all numbers in per cent or none, not {text!r}")
    return weights


def by_name(texts: list[str], labels: list[str], option: str) -> dict[int, float]:
    """From ``NAME=VALUE`` pairs, by the objective's index."""
    values = {}
    for text in texts:
        pairs = list(_PAIR.finditer(text))
        if not pairs or pairs[-1].end() < len(text):
            raise ValueError(
                f"{option} takes NAME=VALUE, with a plain number such as 5000 or 2.5, not {text!r}"
            )
        for pair in pairs:
            if (k := _objective(pair[1], labels, option)) in values:
                raise ValueError(f"{option} gives {labels[k]!r} twice")
            values[k] = number(pair[2], option)
    return values


def _objective(name: str, labels: list[str], option: str) -> int:
    """By exact name, else by name in any case and spacing, else by number, else by a part."""

    def folded(text: str) -> str:
        return "".join(text.casefold().split())

    numbers = [str(k + 1) for k in range(len(labels))]
    for key, known in ((name, labels), (folded(name), [*map(folded, labels)]), (name, numbers)):
        if known.count(key.strip()) == 1:
            return known.index(key.strip())
    # A number that is out of range is a slip, even if some name has those digits.
    is_part = folded(name) and not folded(name).isdecimal()
    fitting = [label for label in labels if is_part and folded(name) in folded(label)]
    if len(fitting) == 1:
        return labels.index(fitting[0])
    if fitting:
        raise ValueError(f"{option}: {name!r} could mean {' or '.join(map(repr, fitting))}")
    raise ValueError(f"{option}: {name!r} is not one of the objectives: {', '.join(labels)}")


def number(text: str, option: str) -> float:
    """An integer, or else a float."""
    for kind in (int, float):  # As a float, an integer past 2^53 would be rounded.
        try:
            return kind(text)
        except ValueError:
            continue
    raise ValueError(f"{option}: {text!r} is not a number")
